"""Ranks, determinants, echelon forms, kernels and solutions, over every ring.

Vectors are rows: a system is XA = B unless the name says "right".
"""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, Literal, SupportsIndex, Unpack, overload

from exalin import _core
from exalin._convert import (
    MatrixLike,
    VectorLike,
    as_matrix,
    as_pair,
    dense,
    dimensions,
    one_row,
    rows_of,
)
from exalin._matrix import Matrix, SparseMatrix
from exalin._numbers import Number
from exalin._options import Options
from exalin._results import Echelon, EchelonWithTransform, RankProfile, ReductionWithTransform
from exalin._ring import RingLike
from exalin._vector import Vector

__all__ = [
    "RationalSolver",
    "determinant",
    "echelon",
    "inverse",
    "inverse_mod",
    "is_in_row_space",
    "left_kernel",
    "rank",
    "rank_profile",
    "reduce",
    "right_kernel",
    "solve",
    "solve_right",
    "solve_triangular",
    "solve_triangular_right",
]


def rank(a: MatrixLike, ring: RingLike | None = None, **options: Unpack[Options]) -> int:
    """The rank; over ZZ, that over QQ. There is none over Z/n for composite n.

    >>> a = [[0, 1, 1], [1, 0, 1], [1, 1, 0]]
    >>> rank(a), rank(a, ring="GF(2)")
    (3, 2)
    """
    return _core.rank(options, as_matrix(a, ring))


def rank_profile(
    a: MatrixLike, ring: RingLike | None = None, **options: Unpack[Options]
) -> RankProfile:
    """The rows, and the columns, that are no combination of earlier ones.

    >>> rank_profile([[0, 1, 2], [0, 2, 4], [0, 0, 1]])
    RankProfile(rows=[0, 2], cols=[1, 2])
    """
    return _core.rank_profile(options, as_matrix(a, ring))


def determinant(a: MatrixLike, ring: RingLike | None = None, **options: Unpack[Options]) -> Number:
    """Of a square matrix: a Fraction over QQ, else an int.

    >>> determinant([[2**32, 1], [-1, 2**32]]) == 2**64 + 1
    True
    """
    matrix = as_matrix(a, ring)
    value = _core.determinant(options, matrix)
    return Fraction(value) if _core.ring_type(matrix) == _core.RATIONAL else value


def inverse(
    a: MatrixLike, ring: RingLike | None = None, **options: Unpack[Options]
) -> Matrix | None:
    """The inverse of a square matrix, or None if it is singular. For one over ZZ, it is over QQ.

    >>> print(inverse([[1, 2], [3, 4]]))
    [ -2    1]
    [3/2 -1/2]
    """
    return _core.inverse(options, as_matrix(a, ring))


def inverse_mod(a: MatrixLike, prime: SupportsIndex, **options: Unpack[Options]) -> Matrix | None:
    """The inverse modulo a prime, over ZZ with entries in (-p/2, p/2]; or None.

    >>> inverse_mod([[1, 2], [3, 4]], 7)
    Matrix([[-2, 1], [-2, 3]])
    """
    return _core.inverse_mod(options, as_matrix(a), prime)


@overload
def echelon(
    a: MatrixLike,
    ring: RingLike | None = None,
    *,
    transform: Literal[False] = False,
    **options: Unpack[Options],
) -> Echelon: ...
@overload
def echelon(
    a: MatrixLike,
    ring: RingLike | None = None,
    *,
    transform: Literal[True],
    **options: Unpack[Options],
) -> EchelonWithTransform: ...
def echelon(
    a: MatrixLike,
    ring: RingLike | None = None,
    *,
    transform: bool = False,
    **options: Unpack[Options],
) -> Echelon | EchelonWithTransform:
    """The reduced row echelon form without zero rows: over QQ for ZZ, and Howell's over Z/n.

    >>> echelon([[4, 1]], "Z/8")
    Echelon(matrix=Matrix([[4, 1], [0, 2]], 'Z/8'), pivots=[0, 1])
    >>> echelon([[2, 4], [1, 2]], transform=True).relations
    Matrix([[1, -2]], 'QQ')
    """
    if transform:
        return _core.echelon_with_transform(options, as_matrix(a, ring))
    return _core.echelon(options, as_matrix(a, ring))


def left_kernel(a: MatrixLike, ring: RingLike | None = None, **options: Unpack[Options]) -> Matrix:
    """The canonical rows that generate all x with xA = 0.

    They are in reduced echelon form over a field, Howell form over Z/n and Hermite form over ZZ.

    >>> left_kernel([[2], [1], [1]])
    Matrix([[1, 0, -2], [0, 1, -1]])
    """
    return _core.left_kernel(options, as_matrix(a, ring))


def right_kernel(a: MatrixLike, ring: RingLike | None = None, **options: Unpack[Options]) -> Matrix:
    """The X with AX = 0 whose *columns* generate the kernel: `left_kernel(a.T).T`.

    >>> right_kernel([[1, 1, 0], [0, 1, 1]], "GF(2)")
    Matrix([[1], [1], [1]], 'GF(2)')
    """
    return _core.right_kernel(options, as_matrix(a, ring))


def _solve(
    job: Callable[..., Matrix | None],
    a: MatrixLike,
    b: MatrixLike | VectorLike,
    ring: RingLike | None,
    is_right: bool,
    options: Options,
    *more: object,
) -> Matrix | Vector | None:
    if dimensions(b) != 1:
        return job(options, *as_pair(a, b, ring), *more)
    matrix, side = as_pair(a, one_row(b), ring)
    solution = job(options, matrix, side.T if is_right else side, *more)
    return None if solution is None else Vector._of(solution.T if is_right else solution)


def solve(
    a: MatrixLike,
    b: MatrixLike | VectorLike,
    ring: RingLike | None = None,
    **options: Unpack[Options],
) -> Any:
    """An X with XA = B, or None if there is none. X is a Vector if B is a vector.

    Over ZZ the solution is in integers; for fractions, pass ring="QQ".

    >>> a = [[2, 0], [0, 3]]
    >>> solve(a, [4, 3]), solve(a, [1, 3])
    (Vector([2, 1]), None)
    >>> solve(a, [[1, 3]], "QQ")
    Matrix([[Fraction(1, 2), 1]], 'QQ')
    """
    return _solve(_core.solve, a, b, ring, False, options)


def solve_right(
    a: MatrixLike,
    b: MatrixLike | VectorLike,
    ring: RingLike | None = None,
    **options: Unpack[Options],
) -> Any:
    """An X with AX = B, or None; otherwise as `solve`.

    >>> solve_right([[1, 2], [3, 4]], [5, 11])
    Vector([1, 2])
    """
    return _solve(_core.solve_right, a, b, ring, True, options)


def solve_triangular(
    t: MatrixLike,
    b: MatrixLike | VectorLike,
    ring: RingLike | None = None,
    *,
    lower: bool = False,
    **options: Unpack[Options],
) -> Any:
    """Over a finite ring, the X with XT = B. Only the upper or the lower triangle of T is read.

    None if an entry on the diagonal is no unit.

    >>> solve_triangular([[1, 2], [0, 3]], [1, 0], "GF(5)")
    Vector([1, 1], 'GF(5)')
    """
    return _solve(_core.solve_triangular, t, b, ring, False, options, lower, False)


def solve_triangular_right(
    t: MatrixLike,
    b: MatrixLike | VectorLike,
    ring: RingLike | None = None,
    *,
    lower: bool = False,
    **options: Unpack[Options],
) -> Any:
    """The same for TX = B.

    >>> solve_triangular_right([[1, 0], [2, 3]], [1, 0], "GF(5)", lower=True)
    Vector([1, 1], 'GF(5)')
    """
    return _solve(_core.solve_triangular, t, b, ring, True, options, lower, True)


def reduce(
    a: MatrixLike | VectorLike,
    b: MatrixLike,
    ring: RingLike | None = None,
    *,
    transform: bool = False,
    **options: Unpack[Options],
) -> Any:
    """The canonical representatives of the rows of A modulo the row space of B.

    Over ZZ that space is the lattice. The result is a Matrix, or a Vector for a vector; with
    `transform`, a ReductionWithTransform.

    >>> reduce([7, 9], [[3, 0], [0, 4]])
    Vector([1, 1])
    >>> reduce([[7, 9]], [[3, 0], [0, 4]], transform=True).left
    Matrix([[-2, -2]])
    """
    rows, space = as_pair(rows_of(a), b, ring)
    if not transform:
        reduced = _core.reduce(options, rows, space)
        return Vector._of(reduced) if dimensions(a) == 1 else reduced
    if _core.ring_type(rows) != _core.INTEGER or _core.ring_type(space) != _core.INTEGER:
        return _core.reduce_with_transform(options, rows, space)
    # Only the sparse method has a transform over ZZ.
    parts = _core.reduce_with_transform(options, SparseMatrix(rows), space)
    is_sparse = isinstance(rows, SparseMatrix) or isinstance(space, SparseMatrix)
    return parts if is_sparse else ReductionWithTransform(*map(dense, parts))


def is_in_row_space(
    a: MatrixLike | VectorLike,
    b: MatrixLike,
    ring: RingLike | None = None,
    **options: Unpack[Options],
) -> bool:
    """Whether every row of A is a combination of the rows of B, with coefficients in the ring.

    >>> is_in_row_space([1, 2], [[2, 4]]), is_in_row_space([1, 2], [[2, 4]], "QQ")
    (False, True)
    """
    return _core.is_in_row_space(options, *as_pair(rows_of(a), b, ring))


class RationalSolver(_core.Box):
    """A matrix over ZZ or QQ, factored once for many later right sides. Threads may share it.

    >>> solver = RationalSolver([[2, 0], [4, 0], [0, 3]])
    >>> solver.rank, solver.independent_rows
    (2, [0, 2])
    >>> solver.solve([1, 3])
    Vector([Fraction(1, 2), 0, 1], 'QQ')
    """

    __slots__ = ()

    def __init__(self, a: MatrixLike, **options: Unpack[Options]) -> None:
        super().__init__(_core.rational_solver(options, as_matrix(a)))

    @property
    def rank(self) -> int:
        return len(self.independent_rows)

    @property
    def independent_rows(self) -> list[int]:
        """The rows that are no combination of earlier ones."""
        return _core.solver_rows(None, self)

    def solve(self, b: MatrixLike | VectorLike, **options: Unpack[Options]) -> Any:
        """As `exalin.solve(a, b, "QQ")`."""
        solution = _core.solver_solve(options, self, as_matrix(rows_of(b)))
        return Vector._of(solution) if solution is not None and dimensions(b) == 1 else solution

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("a RationalSolver cannot be pickled; pickle its matrix")
