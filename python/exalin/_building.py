"""Making matrices, and taking them apart and to other rings."""

import os
from collections.abc import Iterable
from typing import Unpack

from exalin import _core, _indexing
from exalin._convert import MatrixLike, VectorLike, as_matrix, in_one_ring, rows_of
from exalin._matrix import Matrix, SparseMatrix
from exalin._options import Options
from exalin._results import RowCounts
from exalin._ring import RingLike, as_ring

__all__ = [
    "block_diagonal",
    "change_ring",
    "count_rows",
    "denominator",
    "distinct_rows",
    "identity",
    "lift",
    "random_matrix",
    "submatrix",
    "union_of_columns",
    "union_of_rows",
    "zeros",
]

_ROWS, _COLUMNS, _DIAGONAL = range(3)


def zeros(rows: int, cols: int, ring: RingLike = "ZZ", *, sparse: bool = False) -> Matrix:
    """The zero matrix. Either dimension may be 0.

    >>> zeros(1, 3, "GF(2)")
    Matrix([[0, 0, 0]], 'GF(2)')
    """
    return _core.zeros(None, as_ring(ring), rows, cols, sparse)


def identity(size: int, ring: RingLike = "ZZ", *, sparse: bool = False) -> Matrix:
    """The identity matrix.

    >>> identity(2, sparse=True)
    SparseMatrix([[1, 0], [0, 1]])
    """
    return _core.identity(None, as_ring(ring), size, sparse)


def random_matrix(
    rows: int,
    cols: int,
    ring: RingLike = "ZZ",
    *,
    bits: int | None = None,
    **options: Unpack[Options],
) -> Matrix:
    """Uniform entries: from a finite ring, or integers in [-2^bits, 2^bits], by default for 8 bits.

    Unlike in other functions, the seed is by default a new one at each call.

    >>> random_matrix(3, 5, "GF(4)", seed=1) == random_matrix(3, 5, "GF(4)", seed=1)
    True
    """
    target = as_ring(ring)
    if options.get("seed") is None:
        options["seed"] = int.from_bytes(os.urandom(8))
    if not target.is_finite:
        length = 8 if bits is None else bits
        return as_matrix(_core.random_integer_matrix(options, rows, cols, length), target)
    if bits is not None:
        raise ValueError(f"bits is for ZZ and QQ, not for {target}")
    return _core.random_matrix(options, target, rows, cols)


def change_ring(a: MatrixLike, ring: RingLike, **options: Unpack[Options]) -> Matrix:
    """A over another ring. Integers and fractions go to ZZ, QQ or, as residues, to any finite ring;
    elements of a finite field go to a field that holds it. Only here is 2 the zero of GF(4).

    >>> change_ring([[7, Fraction(1, 2)]], "GF(9)")
    Matrix([[1, 2]], 'GF(3^2)')
    """
    return _core.change_ring(options, as_matrix(a), as_ring(ring))


def lift(
    a: MatrixLike,
    ring: RingLike | None = None,
    *,
    centred: bool = False,
    **options: Unpack[Options],
) -> Matrix:
    """From a finite ring to ZZ: the numbers of the entries, or the residues in (-n/2, n/2].

    >>> lift([[1, 6]], "GF(7)", centred=True)
    Matrix([[1, -1]])
    """
    return (_core.lift_centred if centred else _core.lift)(options, as_matrix(a, ring))


def denominator(a: MatrixLike) -> int:
    """The least positive integer that makes a matrix over QQ integral.

    >>> denominator([[Fraction(1, 4), Fraction(1, 6)]])
    12
    """
    return _core.denominator(None, as_matrix(a))


def submatrix(a: MatrixLike, rows: Iterable[int] | slice, cols: Iterable[int] | slice) -> Matrix:
    """The matrix whose entry (i, j) is a[rows[i], cols[j]]. Positions may be unsorted and repeat.

    >>> submatrix([[1, 2, 3], [4, 5, 6]], [1, 0], [2, 2])
    Matrix([[6, 6], [3, 3]])
    """
    matrix = as_matrix(a)
    selections = (
        _indexing.axis(key if isinstance(key, slice | range) else list(key), size, kind).selection
        for key, size, kind in zip((rows, cols), matrix.shape, ("row", "column"), strict=True)
    )
    return _core.take(None, matrix, *selections)


def _join(parts: list[Matrix], way: int) -> Matrix:
    if not parts:
        raise ValueError("there are no matrices to join")
    if any(isinstance(part, SparseMatrix) for part in parts):
        return _core.join_sparse(None, parts, way)
    if way == _DIAGONAL:
        rows, cols = map(sum, zip(*(part.shape for part in parts), strict=True))
        result, top, left = zeros(rows, cols, parts[0].ring), 0, 0
        for part in parts:
            result[top : (top := top + len(part)), left : (left := left + part.shape[1])] = part
        return result
    if len({part.shape[way == _ROWS] for part in parts}) > 1:
        shapes = ", ".join(str(part.shape) for part in parts[:10])
        raise ValueError(f"the {'widths' if way == _ROWS else 'heights'} differ: {shapes}")
    if way == _COLUMNS:
        return _join([part.T for part in parts], _ROWS).T
    result = parts[0].copy()
    for part in parts[1:]:
        _core.append_rows(result, part)
    return result


def union_of_rows(parts: Iterable[MatrixLike | VectorLike], ring: RingLike | None = None) -> Matrix:
    """One or more matrices or vectors, from top to bottom. The result is sparse if any of them is.

    >>> union_of_rows([identity(2), [7, 8]])
    Matrix([[1, 0], [0, 1], [7, 8]])
    """
    return _join(in_one_ring(map(rows_of, parts), ring), _ROWS)


def union_of_columns(parts: Iterable[MatrixLike], ring: RingLike | None = None) -> Matrix:
    """One or more matrices, from left to right.

    >>> union_of_columns([identity(2), [[7], [8]]])
    Matrix([[1, 0, 7], [0, 1, 8]])
    """
    return _join(in_one_ring(parts, ring), _COLUMNS)


def block_diagonal(parts: Iterable[MatrixLike], ring: RingLike | None = None) -> Matrix:
    """One or more matrices, along the diagonal.

    >>> block_diagonal([[[1, 2]], [[3]]])
    Matrix([[1, 2, 0], [0, 0, 3]])
    """
    return _join(in_one_ring(parts, ring), _DIAGONAL)


def distinct_rows(a: MatrixLike, ring: RingLike | None = None) -> Matrix:
    """Over a finite ring: the first occurrence of each row, in their order.

    >>> distinct_rows([[1, 1], [0, 1], [1, 1]], "GF(2)")
    Matrix([[1, 1], [0, 1]], 'GF(2)')
    """
    return _core.distinct_rows(None, as_matrix(a, ring))


def count_rows(a: MatrixLike, ring: RingLike | None = None) -> RowCounts:
    """Over a finite ring: the distinct rows in ascending order, and how often each occurs.

    >>> count_rows([[1, 1], [0, 1], [1, 1]], "GF(2)")
    RowCounts(rows=Matrix([[0, 1], [1, 1]], 'GF(2)'), counts=[1, 2])
    """
    return _core.count_rows(None, as_matrix(a, ring))
