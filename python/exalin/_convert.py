"""From all that can stand for a matrix or a vector to a Matrix."""

from __future__ import annotations

import functools
import sys
from array import ArrayType
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from exalin import _core, _foreign
from exalin._ring import Ring, RingLike, as_ring

if TYPE_CHECKING:
    from exalin._matrix import Matrix

# The foreign types cannot be named without depending on their packages.
MatrixLike: TypeAlias = Any
VectorLike: TypeAlias = Any

_TEXT = (str, bytes, bytearray)


class OneRow:
    """The base of Vector, by which conversions know one."""

    __slots__ = ("_row",)
    _row: Matrix

    @property
    def ring(self) -> Ring:
        return self._row.ring


def as_matrix(a: MatrixLike, ring: RingLike | None = None) -> Matrix:
    """The result may be `a` itself."""
    if ring is None:
        if _core.is_matrix(a):
            return a
        target = None
    else:
        target = as_ring(ring)
    packed = _core.from_rows(a, target)
    return _from_other(a, target) if packed is None else packed


def as_matrices(items: Iterable[MatrixLike], ring: RingLike | None = None) -> list[Matrix]:
    """Without a ring, plain integers are read in the finite ring that another item brings."""
    items = list(items)
    if ring is not None:
        return [as_matrix(a, ring) for a in items]
    rings = [_own_ring(a) for a in items]
    shared = next((own for own in rings if own is not None and own.is_finite), None)
    return [as_matrix(a, None if own else shared) for a, own in zip(items, rings, strict=True)]


def as_pair(a: MatrixLike, b: MatrixLike, ring: RingLike | None = None) -> Sequence[Matrix]:
    if ring is None and _core.is_matrix(a) and _core.is_matrix(b):
        return a, b
    if ring is None and not (_is_plain(a) and _is_plain(b)):
        return as_matrices((a, b))
    return as_matrix(a, ring), as_matrix(b, ring)


def in_one_ring(items: Iterable[MatrixLike], ring: RingLike | None = None) -> list[Matrix]:
    matrices = as_matrices(items, ring)
    finite = {a.ring for a in matrices if _core.ring_type(a) == _core.FINITE}
    if len(finite) > 1:
        names = " and ".join(sorted(map(str, finite)))
        raise ValueError(f"the matrices are over different rings: {names}")
    has_fractions = any(_core.ring_type(a) == _core.RATIONAL for a in matrices)
    common = finite.pop() if finite else as_ring("QQ" if has_fractions else "ZZ")
    return [in_ring(a, common) for a in matrices]


def in_ring(a: Matrix, ring: Ring | None) -> Matrix:
    """Entries over ZZ and QQ are read like those of a list."""
    return a if ring is None or a.ring == ring else _core.read_in_ring(None, a, ring)


def dense(a: Matrix) -> Matrix:
    return _core.change_storage(None, a, False) if _core.is_sparse(a) else a


def sparse(a: Matrix) -> Matrix:
    return a if _core.is_sparse(a) else _core.change_storage(None, a, True)


def dimensions(x: Any) -> int:
    """0 for a scalar, 1 for a vector, 2 for a matrix; an empty list is a matrix."""
    if isinstance(x, list | tuple):
        first = x[0] if x else x
        return 2 if isinstance(first, list | tuple) or dimensions(first) > 0 else 1
    if type(x) is int or isinstance(x, _TEXT):
        return 0
    if isinstance(ndim := getattr(x, "ndim", None), int):
        return ndim
    if isinstance(x, Sequence):
        return dimensions(list(x[:1]))
    return 2 if hasattr(x, "shape") or hasattr(x, "nrows") else 0


def one_row(v: VectorLike) -> MatrixLike:
    """A vector as a matrix of one row, not yet converted."""
    if isinstance(v, OneRow):
        return v._row
    if isinstance(v, list | tuple):
        return [v]
    if dimensions(v) != 1 and not (isinstance(v, Sequence) and not isinstance(v, _TEXT)):
        raise TypeError(f"expected a vector, not {type(v).__name__} of {dimensions(v)} dimensions")
    if hasattr(v, "reshape"):
        return v.reshape(1, v.shape[0])
    if hasattr(v, "__array__") or isinstance(v, ArrayType | memoryview):
        import numpy

        return numpy.asarray(v)[None]  # A list would not tell how wide the floats were.
    return [list(v)]


def as_row(v: VectorLike, ring: RingLike | None = None) -> Matrix:
    return dense(as_matrix(one_row(v), ring))


def rows_of(x: MatrixLike | VectorLike) -> MatrixLike:
    return one_row(x) if dimensions(x) == 1 else x


def from_entries(
    shape: tuple[int, int], entries: Mapping[Any, Any] | Iterable[Any], ring: Ring | None
) -> Matrix:
    if isinstance(entries, Mapping):
        entries = ((*position, value) for position, value in entries.items())
    rows, cols, values = [], [], []
    for i, j, value in entries:
        rows.append(i)
        cols.append(j)
        values.append(value)
    height, width = shape
    return _core.from_triples(None, height, width, as_matrix([rows, cols]), as_row(values, ring))


def _is_plain(a: Any) -> bool:
    return type(a) is list and (not a or type(a[0]) is list)


def _own_ring(a: Any) -> Ring | None:
    if _core.is_matrix(a) or isinstance(a, OneRow):
        return a.ring
    if isinstance(a, list | tuple):
        return _own_ring(a[0]) if a and not isinstance(a[0], list | tuple) else None
    return _foreign.ring_of_matrix(a)


def _from_other(a: Any, ring: Ring | None) -> Matrix:
    if _core.is_matrix(a):
        return in_ring(a, ring)
    numpy = sys.modules.get("numpy")
    if numpy and type(a) is numpy.ndarray:
        return _from_array(a, ring)
    own = _foreign.ring_of_matrix(a)
    if _foreign.is_a(a, "scipy.sparse", "sparray", "spmatrix"):
        return _from_scipy(a, ring)
    if (listing := _foreign.listing(a)) is not None:
        return in_ring(_from_listing(listing, own or ring), ring)
    if isinstance(a, OneRow):
        raise ValueError("a matrix has two dimensions, but this is a Vector; put it into a list")
    if numpy and hasattr(a, "__array__") and not isinstance(a, numpy.generic):
        if _foreign.is_masked(a):
            raise ValueError("the array has masked entries")
        return in_ring(_from_array(numpy.asarray(a), own or ring), ring)
    if isinstance(a, Sequence) and not isinstance(a, _TEXT):
        return _from_vectors(a, ring)
    raise TypeError(f"expected a matrix, such as a list of rows, not {type(a).__name__}")


def _from_listing(listing: _foreign.Listing, ring: Ring | None) -> Matrix:
    if isinstance(listing.entries, dict):
        return from_entries(listing.shape, listing.entries, ring)
    if 0 in listing.shape:
        return _core.zeros(None, ring or as_ring("ZZ"), *listing.shape, False)
    return as_matrix(listing.entries, ring)


def _from_vectors(vectors: Sequence[Any], ring: Ring | None) -> Matrix:
    for i, v in enumerate(vectors):
        if not isinstance(v, list | tuple) and dimensions(v) != 1:
            raise TypeError(
                f"a matrix is a list of rows, but row {i} is of type {type(v).__name__}"
            )
    if not vectors:
        return as_matrix([], ring)
    first, *others = map(dense, in_one_ring(map(one_row, vectors), ring))
    result = first.copy()
    for i, row in enumerate(others, 1):
        if row.shape != first.shape:
            raise ValueError(f"row {i} has {row.shape[1]} entries, but row 0 has {first.shape[1]}")
        _core.append_rows(result, row)
    return result


def _from_array(array: Any, ring: Ring | None) -> Matrix:
    if array.ndim != 2:
        raise ValueError(f"a matrix has two dimensions, but the array has {array.ndim}")
    kind = array.dtype.kind
    if kind not in "iubfO":
        raise TypeError(f"expected an array of integers, not of {array.dtype}")
    if array.size == 0:
        return _core.zeros(None, ring or as_ring("ZZ"), *array.shape, False)
    if kind == "f":
        return _from_floats(array, ring)
    if kind == "O":
        return as_matrix(array.tolist(), ring)
    if not array.dtype.isnative:
        array = array.astype(array.dtype.newbyteorder("="))
    if min(array.shape) > 16 and 0 < abs(array.strides[0]) < abs(array.strides[1]):
        return _core.from_array(None, array.T, ring).T
    return _core.from_array(None, array, ring)


@functools.cache
def _exact_word_bound(dtype: Any) -> int:
    import numpy

    return 1 << min(int(numpy.finfo(dtype).nmant) + 1, 63)


def _from_floats(array: Any, ring: Ring | None) -> Matrix:
    bound = _exact_word_bound(array.dtype)
    if -bound < float(array.min()) and float(array.max()) < bound:
        whole = array.astype("int64")
        if (whole == array).all():
            return _from_array(whole, ring)
    return as_matrix([list(row) for row in array], ring)  # Unlike tolist, this keeps the width.


def _from_scipy(a: Any, ring: Ring | None) -> Matrix:
    import numpy

    if a.ndim != 2:
        raise ValueError(f"a matrix has two dimensions, but the array has {a.ndim}")
    triples = a.tocoo(copy=a.dtype == bool)
    if a.dtype == bool:
        triples.sum_duplicates()  # There, True and True make True.
    positions = _from_array(numpy.stack([triples.row, triples.col]), None)
    # SciPy adds up repeats as integers, and the numbers of elements do not add like that.
    values = _from_array(triples.data[None], None if ring and ring.degree > 1 else ring)
    return in_ring(_core.from_triples(None, *a.shape, positions, values), ring)
