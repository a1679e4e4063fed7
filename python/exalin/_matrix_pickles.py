"""The stored form of a Matrix."""

from __future__ import annotations

import contextlib
from typing import TYPE_CHECKING, Any

from exalin import _convert, _core
from exalin._pickling import READERS, reduce
from exalin._ring import Ring

if TYPE_CHECKING:
    from exalin._matrix import Matrix


def reduce_matrix(a: Matrix) -> tuple[Any, ...]:
    """Dense entries go row by row, as bits, as the narrowest type of NumPy's, or as lists."""
    import numpy

    if _core.is_sparse(a):
        return reduce("sparse", a.shape, *_core.to_triples(None, a))
    if a.ring.size == 2:
        bits = numpy.packbits(a.to_numpy("u1"), bitorder="little")
        return reduce("dense", a.ring, a.shape, "bits", bits.tobytes())
    for size in (1, 2, 4, 8):
        encoding = f"<{'u' if a.ring.is_finite else 'i'}{size}"
        with contextlib.suppress(ValueError):
            return reduce("dense", a.ring, a.shape, encoding, a.to_numpy(encoding).tobytes())
    return reduce("dense", a.ring, a.shape, "lists", a.tolist())


def _read_dense(ring: Ring, shape: tuple[int, int], encoding: str, data: Any) -> Matrix:
    import numpy

    if encoding == "lists":
        return _convert.as_matrix(data, ring)
    array = numpy.frombuffer(data, "u1" if encoding == "bits" else encoding)
    if encoding == "bits":
        array = numpy.unpackbits(array, bitorder="little")[: shape[0] * shape[1]]
    return _convert.as_matrix(array.reshape(shape), ring)


def _read_sparse(shape: tuple[int, int], positions: Matrix, values: Matrix) -> Matrix:
    return _core.from_triples(None, *shape, positions, values)


READERS.update(dense=_read_dense, sparse=_read_sparse)
