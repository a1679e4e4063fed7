"""Results with parts. A is the matrix that was given: m x n, and of rank r."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from exalin._bases import SemiEchelonBasis
    from exalin._cyclotomic import Cyclotomic
    from exalin._matrix import Matrix
    from exalin._numbers import Number
    from exalin._polynomial import Polynomial

__all__ = [
    "AbelianGroup",
    "BuildInfo",
    "CleanedRows",
    "ClosestVector",
    "CompanionBasis",
    "Echelon",
    "EchelonWithTransform",
    "ExtendedGcd",
    "GramSchmidt",
    "HermiteWithTransform",
    "HomologyGroup",
    "IntegralEncoding",
    "Integralized",
    "LatticeComplement",
    "LllResult",
    "MatrixFactor",
    "MatrixFile",
    "MatrixPolynomials",
    "ModularRank",
    "OrthogonalEmbeddings",
    "PadicExpansion",
    "PolynomialFactor",
    "PrimePart",
    "ProbableRank",
    "RankProfile",
    "Reduction",
    "ReductionWithTransform",
    "RowCounts",
    "SemiEchelonWithTransform",
    "ShortVectors",
    "ShortestVector",
    "SmithWithTransforms",
    "SolutionWithKernel",
    "SplitAction",
    "SumAndIntersection",
]


class BuildInfo(NamedTuple):
    """The highest instruction set in use, each job's kernel, and the default number of threads."""

    version: str
    isa: str
    kernels: dict[str, str]
    threads: int


class RowCounts(NamedTuple):
    """Distinct rows in ascending order, and how often each occurs."""

    rows: Matrix
    counts: list[int]


class RankProfile(NamedTuple):
    """The rows, and the columns, that are no combination of earlier ones."""

    rows: list[int]
    cols: list[int]


class ProbableRank(NamedTuple):
    """`rank` is never above r, and is below it with a probability of at most `error_bound`."""

    rank: int
    error_bound: float


class Echelon(NamedTuple):
    """An echelon form without zero rows, and the column of each row's first nonzero entry."""

    matrix: Matrix
    pivots: list[int]


class EchelonWithTransform(NamedTuple):
    """left @ A = matrix, and `relations` is the left kernel of A."""

    matrix: Matrix
    pivots: list[int]
    left: Matrix
    relations: Matrix


class Reduction(NamedTuple):
    """A + left @ B = matrix."""

    matrix: Matrix
    left: Matrix


class ReductionWithTransform(NamedTuple):
    """A + left @ B = matrix, and `relations` is the left kernel of B."""

    matrix: Matrix
    left: Matrix
    relations: Matrix


class SumAndIntersection(NamedTuple):
    """Two bases in reduced echelon form."""

    sum: Matrix
    intersection: Matrix


class SemiEchelonWithTransform(NamedTuple):
    """left @ A = basis.vectors, relations @ A = 0, and coordinates @ basis.vectors = A."""

    basis: SemiEchelonBasis
    left: Matrix
    relations: Matrix
    coordinates: Matrix


class CleanedRows(NamedTuple):
    """A = coefficients @ basis.vectors + matrix, and `matrix` is zero in the pivot columns."""

    matrix: Matrix
    coefficients: Matrix


class SplitAction(NamedTuple):
    """For each generator, its action on the reduced echelon basis of the submodule, and on the
    unit vectors of the columns without a pivot."""

    submodule: list[Matrix]
    quotient: list[Matrix]


class PolynomialFactor(NamedTuple):
    """An irreducible factor, and how often it divides."""

    polynomial: Polynomial
    exponent: int


class MatrixFactor(NamedTuple):
    """An irreducible factor, and how often it divides each of a matrix's two polynomials."""

    polynomial: Polynomial
    characteristic_exponent: int
    minimal_exponent: int


class MatrixPolynomials(NamedTuple):
    """`minimal` is a proper divisor of the right one with probability at most `error_bound`."""

    characteristic: Polynomial
    minimal: Polynomial
    factors: list[MatrixFactor]
    error_bound: float


class CompanionBasis(NamedTuple):
    """basis @ A @ basis**-1 is block lower triangular, with the companion matrices of `blocks`."""

    basis: Matrix
    blocks: list[Polynomial]


class HermiteWithTransform(NamedTuple):
    """left @ A = matrix. `left` is unimodular, and its last m - r rows are a basis of the kernel.
    The sign is None unless A is square."""

    matrix: Matrix
    pivots: list[int]
    left: Matrix
    determinant_sign: int | None


class SmithWithTransforms(NamedTuple):
    """left @ A @ right = matrix, and both transforms are invertible over the ring."""

    matrix: Matrix
    rank: int
    left: Matrix
    right: Matrix


class ExtendedGcd(NamedTuple):
    """The sum of the products of the coefficients with the numbers is the gcd."""

    gcd: int
    coefficients: list[int]


class AbelianGroup(NamedTuple):
    """Cyclic summands: their orders (0 for Z), and a generator of each as a row. A vector times
    `coordinates` gives its coordinates in the generators, modulo the orders."""

    orders: list[int]
    generators: Matrix
    coordinates: Matrix


class PrimePart(NamedTuple):
    """`counts` has how many divisors are divisible by p, p^2, ..., without a closing zero."""

    rank: int
    counts: list[int]


class ModularRank(NamedTuple):
    """The rank modulo every prime that divides `factor`."""

    factor: int
    rank: int


class SolutionWithKernel(NamedTuple):
    """The kernel is there also if the solution is None."""

    solution: Matrix | None
    kernel: Matrix


class LatticeComplement(NamedTuple):
    """The rows of `sub`, each divided by its modulus, and those of `complement` are a basis of the
    full lattice."""

    complement: Matrix
    sub: Matrix
    moduli: list[int]


class GramSchmidt(NamedTuple):
    """`mu[i]` has the coefficients `mu[i][j]` for j < i; `norms` are squared lengths."""

    mu: list[list[Fraction]]
    norms: list[Number]


class LllResult(NamedTuple):
    """`left` gives the basis as combinations of the generators, and `relations` is a basis of the
    combinations that vanish. Parts that were not asked for are None."""

    matrix: Matrix
    left: Matrix | None
    relations: Matrix | None
    gram_schmidt: GramSchmidt | None


class ShortVectors(NamedTuple):
    """Rows by rising norm, and in lexicographic order for each norm."""

    vectors: Matrix
    norms: list[Number]


class ShortestVector(NamedTuple):
    """Coordinates in the basis that the Gram matrix belongs to, and the squared length."""

    vector: list[int]
    norm: Number


class ClosestVector(NamedTuple):
    """Coordinates in the basis that the Gram matrix belongs to, and the norm of the difference."""

    vector: list[int]
    squared_distance: Number


class OrthogonalEmbeddings(NamedTuple):
    """The rows x that a solution can have, their values x G^-1 x^T, and for each solution the
    positions of its rows among them."""

    vectors: Matrix
    norms: list[Number]
    solutions: list[list[int]]


class IntegralEncoding(NamedTuple):
    """A row becomes its entries in the integer columns, and then the coordinates of its entry in
    each irrational column on that column's basis."""

    integer_columns: list[int]
    irrational_columns: list[int]
    bases: list[list[Cyclotomic]]


class Integralized(NamedTuple):
    """A matrix over QQ with the same rational relations among its rows as A."""

    matrix: Matrix
    encoding: IntegralEncoding


class PadicExpansion(NamedTuple):
    """b = (sum of p^j digits[j]) @ A + p^k residual, where k is the number of digits."""

    digits: Matrix
    residual: list[int]


class MatrixFile(NamedTuple):
    """The notes say what a user should know, such as that labels were skipped."""

    format: str
    matrices: list[Matrix]
    notes: list[str]


@dataclass(frozen=True)
class HomologyGroup:
    """The Betti number, and the orders above 1 of the finite summands, each dividing the next.

    `cycles`, if asked for, has a row for each summand, the free ones first. `str` gives a name such
    as "Z + Z/2".
    """

    rank: int
    torsion: list[int]
    _name: str = field(default="", repr=False, compare=False)
    cycles: Matrix | None = field(default=None, repr=False, compare=False)

    def __str__(self) -> str:
        return self._name or repr(self)
