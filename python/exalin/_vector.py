"""Rows and columns on their own, and the product, which takes and gives them too."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, SupportsIndex, Unpack, overload

from exalin import _arithmetic, _array_protocols, _comparison, _convert, _core, _display, _pickling
from exalin._options import Options
from exalin._ring import RingLike, as_ring

if TYPE_CHECKING:
    from numpy.typing import DTypeLike, NDArray

    from exalin._convert import MatrixLike, VectorLike
    from exalin._matrix import Matrix
    from exalin._numbers import Number, NumberLike

__all__ = ["Vector", "multiply"]


class Vector(_convert.OneRow):
    """A packed vector. It cannot be changed, so sets and dicts can hold it.

    In a product it is a row on the left of `@`, and a column on the right.

    >>> v = Vector([1, 2, 0], "GF(3)")
    >>> v + v, v @ v
    (Vector([2, 1, 0], 'GF(3)'), 2)
    >>> v @ [[1, 0], [1, 1], [0, 1]]
    Vector([0, 2], 'GF(3)')
    >>> Vector.from_number(v.number(), 3, "GF(3)") in {v}
    True
    """

    __slots__ = ()
    ndim = 1
    __array__ = _array_protocols.array
    __array_ufunc__ = None
    __pandas_priority__ = _op_priority = _array_protocols.OPERATOR_PRIORITY

    def __init__(self, entries: VectorLike, ring: RingLike | None = None) -> None:
        self._row = _convert.as_row(entries, ring)

    @staticmethod
    def _of(row: Matrix) -> Vector:
        vector = object.__new__(Vector)
        vector._row = _convert.dense(row)
        return vector

    @staticmethod
    def from_number(number: SupportsIndex, size: int, ring: RingLike) -> Vector:
        """The inverse of `number`."""
        return Vector._of(_core.vector_from_number(None, as_ring(ring), size, number))

    def number(self) -> int:
        """v[0] + v[1] q + v[2] q^2 + ..., over a finite ring of q elements."""
        return _core.vector_number(None, self._row)

    @property
    def shape(self) -> tuple[int]:
        return (len(self),)

    def tolist(self) -> list[Any]:
        return self._row.tolist()[0]

    def to_numpy(self, dtype: DTypeLike | None = None) -> NDArray[Any]:
        """As for a Matrix."""
        return self._row.to_numpy(dtype).reshape(len(self))

    def __bool__(self) -> bool:
        return bool(self._row)

    def __len__(self) -> int:
        return self._row.shape[1]

    def __iter__(self) -> Iterator[Any]:
        return iter(self.tolist())

    @overload
    def __getitem__(self, key: int) -> Number: ...
    @overload
    def __getitem__(self, key: slice) -> Vector: ...
    @overload
    def __getitem__(self, key: Any) -> Any: ...
    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, tuple):
            raise IndexError(f"a vector has one index, not {len(key)}")
        return self._row[0, key]

    def __setitem__(self, key: Any, value: Any) -> None:
        raise TypeError("a Vector cannot be changed; to change a matrix, write a[i, j] = x")

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Vector):
            return _comparison.are_equal(self._row, other._row)
        return _comparison.equals_other(self._row, other, is_vector=True)

    def __hash__(self) -> int:
        if _core.ring_type(self._row) == _core.FINITE:
            return _core.hash_value(None, self._row)
        return hash(tuple(self))

    def __add__(self, other: VectorLike) -> Vector:
        return Vector._of(self._row + _convert.one_row(other))

    __radd__ = __add__

    def __sub__(self, other: VectorLike) -> Vector:
        return Vector._of(self._row - _convert.one_row(other))

    def __rsub__(self, other: VectorLike) -> Vector:
        return Vector._of(_arithmetic.subtract(_convert.one_row(other), self._row))

    def __neg__(self) -> Vector:
        return Vector._of(-self._row)

    def __mul__(self, scalar: NumberLike) -> Vector:
        return Vector._of(self._row * scalar)

    __rmul__ = __mul__

    def __truediv__(self, scalar: NumberLike) -> Vector:
        return Vector._of(self._row / scalar)

    @overload
    def __matmul__(self, other: Vector) -> Number: ...
    @overload
    def __matmul__(self, other: Matrix) -> Vector: ...
    @overload
    def __matmul__(self, other: Any) -> Any: ...
    def __matmul__(self, other: Any) -> Any:
        return product_operator(self, other)

    def __rmatmul__(self, other: MatrixLike | VectorLike) -> Any:
        return product_operator(other, self)

    def __repr__(self) -> str:
        return _display.representation(self._row, is_vector=True)

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickling.reduce("vector", self._row)


_pickling.READERS["vector"] = Vector._of


def multiply(
    a: MatrixLike | VectorLike,
    b: MatrixLike | VectorLike,
    ring: RingLike | None = None,
    **options: Unpack[Options],
) -> Any:
    """The matrix product `a @ b`: a Matrix, or with vectors a Vector or a scalar.

    >>> multiply([[1, 2], [3, 4]], [[2**70], [1]])
    Matrix([[1180591620717411303426], [3541774862152233910276]])
    >>> multiply([[1, 2], [3, 4]], [1, 1])
    Vector([3, 7])
    """
    is_row, is_column = _convert.dimensions(a) == 1, _convert.dimensions(b) == 1
    left, right = _convert.as_pair(
        _convert.one_row(a) if is_row else a, _convert.one_row(b) if is_column else b, ring
    )
    result = _core.multiply(options, left, right.T if is_column else right)
    if is_row and is_column:
        return result[0, 0]
    if is_row or is_column:
        return Vector._of(result if is_row else result.T)
    if type(left) is type(right):
        return result
    return _arithmetic.stored_like_operands(result, left, right)


def product_operator(a: Any, b: Any) -> Any:
    if _convert.dimensions(a) == 0 or _convert.dimensions(b) == 0:
        return NotImplemented
    return multiply(a, b)
