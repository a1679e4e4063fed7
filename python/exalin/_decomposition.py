"""Vectors as integer combinations of independent rows, such as characters of Brauer characters.

Matrices here may also be nested lists that hold a Cyclotomic.
"""

from typing import Any, SupportsIndex, Unpack

from exalin import _core
from exalin._convert import MatrixLike, VectorLike, as_matrix
from exalin._cyclotomic import Cyclotomic
from exalin._numbers import Number
from exalin._options import Options
from exalin._results import IntegralEncoding, Integralized, PadicExpansion

__all__ = [
    "decompose",
    "independent_columns",
    "integralize",
    "integralize_with_encoding",
    "padic_expansion",
]


def has_cyclotomics(a: MatrixLike) -> bool:
    if isinstance(a, list | tuple):
        rows = (row for row in a if isinstance(row, list | tuple))
        return any(isinstance(x, Cyclotomic) for row in rows for x in row)
    return getattr(a, "dtype", None) == "O" and has_cyclotomics(a.tolist())


def _rows(a: MatrixLike) -> Any:
    return a if has_cyclotomics(a) else as_matrix(a, "QQ").tolist()


def decompose(
    a: MatrixLike,
    b: MatrixLike,
    *,
    nonnegative: bool = False,
    depth: int | None = None,
    **options: Unpack[Options],
) -> list[list[int] | None]:
    """For each row b of B, the integer x with xA = b, or None. The rows of A must be independent.

    Entries may be of type Cyclotomic. `depth` bounds the solutions as in GAP.

    >>> w = Cyclotomic.root_of_unity(3)
    >>> decompose([[1, 1], [1, w]], [[3, 1 + 2 * w], [1, 0]])
    [[1, 2], None]
    """
    if not has_cyclotomics(a) and not has_cyclotomics(b):
        rows, sides = as_matrix(a), as_matrix(b)
        if _core.ring_type(rows) == _core.ring_type(sides) == _core.INTEGER:
            return _core.decompose(options, rows, sides, nonnegative, depth)
    return _core.decompose_cyclotomics(options, _rows(a), _rows(b), nonnegative, depth)


def independent_columns(a: MatrixLike, **options: Unpack[Options]) -> list[int]:
    """The columns that are no combination of earlier ones, over the field of the entries.

    >>> w = Cyclotomic.root_of_unity(3)
    >>> independent_columns([[1, w, 0], [w, w * w, 1]])
    [0, 2]
    """
    if has_cyclotomics(a):
        return _core.independent_columns(options, a)
    return _core.rank_profile(options, as_matrix(a)).cols


def integralize(a: MatrixLike, **options: Unpack[Options]) -> Integralized:
    """A rational matrix with the same rational relations among its rows as one of cyclotomics.

    >>> i = Cyclotomic.root_of_unity(4)
    >>> integralize([[1, i, -i], [2, 1, 1]]).matrix
    Matrix([[1, 0, 1], [2, 1, 0]], 'QQ')
    """
    return _core.integralize(options, _rows(a))


def integralize_with_encoding(
    b: MatrixLike, encoding: IntegralEncoding, **options: Unpack[Options]
) -> list[list[Number] | None]:
    """Each row in an encoding from `integralize`, or None if it has no place in that.

    >>> i = Cyclotomic.root_of_unity(4)
    >>> integralize_with_encoding([[5, 2 + 3 * i], [i, 0]], integralize([[1, i]]).encoding)
    [[5, 2, 3], None]
    """
    integer_columns, irrational_columns, bases = encoding
    return _core.encode_rows(options, _rows(b), integer_columns, irrational_columns, bases)


def padic_expansion(
    a: MatrixLike,
    inverse: MatrixLike,
    b: VectorLike,
    prime: SupportsIndex,
    depth: int,
    **options: Unpack[Options],
) -> PadicExpansion:
    """At most `depth` digits of the x with xA = b, given an inverse of A modulo an odd prime.

    >>> padic_expansion([[2]], inverse_mod([[2]], 5), [14], 5, 10)
    PadicExpansion(digits=Matrix([[2], [1]]), residual=[0])
    """
    return _core.padic_expansion(options, as_matrix(a), as_matrix(inverse), list(b), prime, depth)
