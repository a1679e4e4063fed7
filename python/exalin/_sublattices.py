"""Sublattices of Z^n. The lattice of a matrix is that of its rows, which may be dependent."""

from typing import Unpack

from exalin import _core
from exalin._convert import MatrixLike, VectorLike, as_matrix, as_pair, rows_of
from exalin._matrix import Matrix
from exalin._options import Options
from exalin._results import LatticeComplement, SolutionWithKernel

__all__ = [
    "lattice_basis",
    "lattice_complement",
    "lattice_index",
    "lattice_intersection",
    "lattice_saturation",
    "lattice_sum",
    "reduced_left_kernel",
    "reduced_right_kernel",
    "solve_with_kernel",
]


def reduced_left_kernel(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """An LLL-reduced basis of all integer x with xA = 0.

    >>> [abs(x) for x in reduced_left_kernel([[10007], [10009], [10037]])[0]]
    [14, 15, 1]
    """
    return _core.reduced_left_kernel(options, as_matrix(a))


def reduced_right_kernel(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """The X with AX = 0 whose *columns* are an LLL-reduced basis of the integer kernel.

    >>> [abs(x) for x in reduced_right_kernel([[10007, 10009, 10037]])[:, 0]]
    [14, 15, 1]
    """
    return _core.reduced_right_kernel(options, as_matrix(a))


def solve_with_kernel(
    a: MatrixLike, b: MatrixLike | VectorLike, *, lll: bool = False, **options: Unpack[Options]
) -> SolutionWithKernel:
    """`solve` and `left_kernel` over ZZ at the cost of one; with `lll`, both have small entries.

    >>> solve_with_kernel([[2], [3]], [[1]])
    SolutionWithKernel(solution=Matrix([[-1, 1]]), kernel=Matrix([[3, -2]]))
    """
    return _core.solve_with_kernel(options, *as_pair(a, rows_of(b)), lll)


def lattice_basis(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """The Hermite form without its zero rows.

    >>> lattice_basis([[4, 6], [6, 9]])
    Matrix([[2, 3]])
    """
    return _core.lattice_basis(options, as_matrix(a))


def lattice_sum(a: MatrixLike, b: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """The Hermite basis of the sum.

    >>> lattice_sum([[4, 0]], [[6, 0]])
    Matrix([[2, 0]])
    """
    return _core.lattice_sum(options, *as_pair(a, b))


def lattice_intersection(a: MatrixLike, b: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """The Hermite basis of the intersection.

    >>> lattice_intersection([[4, 0]], [[6, 0]])
    Matrix([[12, 0]])
    """
    return _core.lattice_intersection(options, *as_pair(a, b))


def lattice_saturation(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """The Hermite basis of all integer vectors with a nonzero multiple in the lattice.

    >>> lattice_saturation([[4, 6]])
    Matrix([[2, 3]])
    """
    return _core.lattice_saturation(options, as_matrix(a))


def lattice_index(full: MatrixLike, sub: MatrixLike, **options: Unpack[Options]) -> int | None:
    """The index of a sublattice, or None if it is infinite.

    >>> lattice_index(identity(2), [[1, 1], [1, -1]])
    2
    """
    return _core.lattice_index(options, *as_pair(full, sub))


def lattice_complement(
    full: MatrixLike, sub: MatrixLike, **options: Unpack[Options]
) -> LatticeComplement:
    """A basis of the full lattice that is adapted to a sublattice.

    >>> lattice_complement(identity(2), [[2, 4]]).moduli
    [2]
    """
    return _core.lattice_complement(options, *as_pair(full, sub))
