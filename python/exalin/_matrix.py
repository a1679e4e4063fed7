"""The matrix classes."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, Self, SupportsIndex, overload

from exalin import (
    _arithmetic,
    _array_protocols,
    _comparison,
    _convert,
    _core,
    _display,
    _export,
    _indexing,
    _matrix_pickles,
    _vector,
)
from exalin._ring import Ring, RingLike, as_ring

if TYPE_CHECKING:
    from numpy.typing import DTypeLike, NDArray

    from exalin._convert import MatrixLike, VectorLike
    from exalin._numbers import Number, NumberLike
    from exalin._vector import Vector

__all__ = ["Matrix", "SparseMatrix"]


class Matrix(_core.Box):
    """A dense matrix over ZZ, QQ, GF(q) or Z/n, which keeps its entries packed between calls.

    The entries come from nested lists, from an array of NumPy or SciPy, or from a matrix of SymPy,
    galois or python-flint. Without a ring, it is that which they bring; else ZZ, or QQ if a
    fraction occurs. Indexing follows NumPy, but gives copies.

    >>> a = Matrix([[1, 2], [3, 4]], "GF(5)")
    >>> a @ a + a.T
    Matrix([[3, 3], [2, 1]], 'GF(5)')
    >>> a**-1 @ a == identity(2, a.ring)
    True
    >>> a[1, 0], a[1], a[:, ::-1]
    (3, Vector([3, 4], 'GF(5)'), Matrix([[2, 1], [4, 3]], 'GF(5)'))
    >>> a[1] -= 3 * a[0]
    >>> print(a)
    [1 2]
    [0 3]
    """

    __slots__ = ()
    ndim = 2
    __array__ = _array_protocols.array
    # So that NumPy leaves `array @ matrix` to us, where nothing overflows.
    __array_ufunc__ = None
    __pandas_priority__ = _op_priority = _array_protocols.OPERATOR_PRIORITY

    def __init__(self, entries: MatrixLike, ring: RingLike | None = None) -> None:
        stored = _convert.sparse if isinstance(self, SparseMatrix) else _convert.dense
        super().__init__(stored(_convert.as_matrix(entries, ring)))

    @property
    def shape(self) -> tuple[int, int]:
        return _core.shape(self)

    @property
    def ring(self) -> Ring:
        return _core.ring_of(self)

    @property
    def T(self) -> Matrix:
        """The transpose, as a new matrix."""
        return _core.transpose(None, self)

    def copy(self) -> Self:
        """Costs nothing until one of the two is changed."""
        twin = _core.Box.__new__(type(self))
        _core.Box.__init__(twin, self)
        return twin

    def append_rows(self, rows: MatrixLike | VectorLike) -> None:
        """Adds rows, or one vector, at the bottom. If dense, in amortised constant time for each.

        >>> a = zeros(0, 2)
        >>> a.append_rows([5, 6])
        >>> a
        Matrix([[5, 6]])
        """
        more = _convert.as_matrix(_convert.rows_of(rows), self.ring)
        if more.shape[1] != self.shape[1]:
            raise ValueError(f"rows of length {more.shape[1]} do not fit the shape {self.shape}")
        stored = _convert.sparse if isinstance(self, SparseMatrix) else _convert.dense
        _core.append_rows(self, stored(more))

    def tolist(self) -> list[list[Any]]:
        """The rows, as lists of Fraction over QQ and of int over any other ring."""
        return _core.to_rows(_convert.dense(self))

    def to_numpy(self, dtype: DTypeLike | None = None) -> NDArray[Any]:
        """A new array, by default of int64. An entry that does not fit is a ValueError.

        >>> Matrix([[1, 2**70]]).to_numpy(object).tolist()
        [[1, 1180591620717411303424]]
        """
        return _export.to_numpy(self, dtype)

    def to_scipy(self, dtype: DTypeLike | None = None) -> Any:
        """A scipy.sparse.csr_array, by default of int64. Errors as for `to_numpy`.

        >>> Matrix([[0, 7], [0, 0]]).to_scipy().nnz
        1
        """
        return _export.to_scipy(self, dtype)

    def __bool__(self) -> bool:
        """Whether an entry is not zero."""
        return _core.count_nonzeros(None, self) != 0

    def __len__(self) -> int:
        return self.shape[0]

    def __iter__(self) -> Iterator[Vector]:
        return (self[i] for i in range(len(self)))

    @overload
    def __getitem__(self, key: int) -> Vector: ...
    @overload
    def __getitem__(self, key: tuple[int, int]) -> Number: ...
    @overload
    def __getitem__(self, key: tuple[int, slice] | tuple[slice, int]) -> Vector: ...
    @overload
    def __getitem__(self, key: slice | tuple[slice, slice]) -> Matrix: ...
    @overload
    def __getitem__(self, key: Any) -> Any: ...
    def __getitem__(self, key: Any) -> Any:
        return _indexing.get(self, key)

    def __setitem__(self, key: Any, value: Any) -> None:
        _indexing.put(self, key, value)

    def __delitem__(self, key: Any) -> None:
        raise TypeError("rows cannot be deleted; select the others, as in a[[0, 2]]")

    def __eq__(self, other: object) -> bool:
        """Equal shapes and entries; 0 equals each zero matrix. Another Matrix must also be over the
        same ring, if either is finite. All else is read as `+` reads it.

        >>> a = Matrix([[1, 2]], "GF(3)")
        >>> a == [[1, -1]], a == Matrix([[1, 2]]), 3 * a == 0
        (True, False, True)
        """
        if isinstance(other, Matrix):
            return _comparison.are_equal(self, other)
        return _comparison.equals_other(self, other)

    def __add__(self, other: MatrixLike) -> Matrix:
        return _arithmetic.entrywise(_core.add, self, other)

    def __radd__(self, other: MatrixLike) -> Matrix:
        return _arithmetic.entrywise(_core.add, other, self)

    def __sub__(self, other: MatrixLike) -> Matrix:
        return _arithmetic.entrywise(_core.subtract, self, other)

    def __rsub__(self, other: MatrixLike) -> Matrix:
        return _arithmetic.entrywise(_core.subtract, other, self)

    def __neg__(self) -> Matrix:
        return _arithmetic.scale(self, -1)

    def __mul__(self, scalar: NumberLike) -> Matrix:
        return _arithmetic.scale(self, scalar)

    __rmul__ = __mul__

    def __truediv__(self, scalar: NumberLike) -> Matrix:
        """Over ZZ, the result is over QQ."""
        return _arithmetic.divide(self, scalar)

    if TYPE_CHECKING:

        @overload
        def __matmul__(self, other: Matrix) -> Matrix: ...
        @overload
        def __matmul__(self, other: Vector) -> Vector: ...
        @overload
        def __matmul__(self, other: Any) -> Any: ...
        def __matmul__(self, other: Any) -> Any: ...
    else:
        __matmul__ = _core.Box._product

    def __rmatmul__(self, other: MatrixLike | VectorLike) -> Any:
        return _vector.product_operator(other, self)

    def __pow__(self, exponent: SupportsIndex) -> Matrix:
        return _arithmetic.power(self, exponent)

    def __repr__(self) -> str:
        return _display.representation(self)

    def __str__(self) -> str:
        return _display.grid(self)

    def _repr_html_(self) -> str:
        return _display.html_table(self)

    def __copy__(self) -> Self:
        return self.copy()

    def __deepcopy__(self, memo: object) -> Self:
        return self.copy()

    def __reduce__(self) -> tuple[Any, ...]:
        return _matrix_pickles.reduce_matrix(self)


class SparseMatrix(Matrix):
    """A Matrix that stores its nonzero entries alone, as those of SciPy become.

    Functions with a sparse method use it and return sparse matrices; the others work on a dense
    copy.

    >>> a = SparseMatrix.from_entries((10**9, 10**9), {(0, 5): 2, (7, 7): 3})
    >>> a, elementary_divisors(a)
    (<SparseMatrix 1000000000 x 1000000000 over ZZ>, [1, 6])
    >>> a.entries()
    [(0, 5, 2), (7, 7, 3)]
    """

    __slots__ = ()

    @staticmethod
    def from_entries(
        shape: tuple[int, int],
        entries: Mapping[tuple[int, int], NumberLike] | Iterable[tuple[int, int, NumberLike]],
        ring: RingLike | None = None,
    ) -> SparseMatrix:
        """From a dict, or from triples (row, column, value) in any order; repeats are added up."""
        target = None if ring is None else as_ring(ring)
        return SparseMatrix(_convert.from_entries(shape, entries, target))

    def entries(self) -> list[tuple[int, int, Any]]:
        """The triples (row, column, value) of the nonzero entries, row by row."""
        positions, values = _core.to_triples(None, self)
        rows, cols = positions.tolist()
        return list(zip(rows, cols, values.tolist()[0], strict=True))
