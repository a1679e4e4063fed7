"""The functions that only sparse elimination has. They take dense matrices too."""

from collections.abc import Iterable
from typing import Unpack

from exalin import _core
from exalin._convert import MatrixLike, as_matrix, as_pair, in_one_ring
from exalin._matrix import Matrix
from exalin._options import Options
from exalin._results import HomologyGroup, ProbableRank, Reduction
from exalin._ring import RingLike

__all__ = [
    "homology",
    "left_kernel_basis",
    "left_kernel_vectors",
    "probable_rank",
    "rank_up_to",
    "reduce_by_echelon",
]


def homology(
    maps: Iterable[MatrixLike],
    ring: RingLike | None = None,
    *,
    cycles: bool = False,
    **options: Unpack[Options],
) -> list[HomologyGroup]:
    """H_0, ..., H_d of the chain complex with the maps D_1, ..., D_d, over ZZ or a field.

    D_k has a *row* for each k-cell, and a column for each (k-1)-cell.

    >>> klein_bottle = [[[0], [0]], [[2, 0]]]
    >>> [str(group) for group in homology(klein_bottle)]
    ['Z', 'Z + Z/2', '0']
    >>> homology(klein_bottle)[1]
    HomologyGroup(rank=1, torsion=[2])
    >>> homology(klein_bottle, "GF(2)", cycles=True)[2].cycles
    SparseMatrix([[1]], 'GF(2)')
    """
    return _core.homology(options, in_one_ring(maps, ring), cycles)


def rank_up_to(
    a: MatrixLike, bound: int, ring: RingLike | None = None, **options: Unpack[Options]
) -> int:
    """The lesser of the rank and the bound. The work stops once that is reached.

    >>> rank_up_to(identity(5, sparse=True), 3)
    3
    """
    return _core.rank_up_to(options, as_matrix(a, ring), bound)


def probable_rank(
    a: MatrixLike, ring: RingLike | None = None, **options: Unpack[Options]
) -> ProbableRank:
    """`rank`, except that block Wiedemann, where memory calls for it, leaves out its proof.

    >>> probable_rank(identity(5, "GF(3)", sparse=True))
    ProbableRank(rank=5, error_bound=0.0)
    """
    return _core.probable_rank(options, as_matrix(a, ring))


def left_kernel_basis(
    a: MatrixLike, ring: RingLike | None = None, **options: Unpack[Options]
) -> Matrix:
    """Generators of the left kernel as elimination finds them: faster, and often sparser.

    >>> left_kernel_basis([[1], [1]], "GF(2)")
    SparseMatrix([[1, 1]], 'GF(2)')
    """
    return _core.left_kernel_basis(options, as_matrix(a, ring))


def left_kernel_vectors(
    a: MatrixLike, count: int, ring: RingLike | None = None, **options: Unpack[Options]
) -> Matrix:
    """Over a field: `count` independent vectors of the left kernel, or as many as there are.

    >>> left_kernel_vectors([[1], [1], [1], [1]], 2, "GF(2)").shape
    (2, 4)
    """
    return _core.left_kernel_vectors(options, as_matrix(a, ring), count)


def reduce_by_echelon(
    a: MatrixLike, b: MatrixLike, ring: RingLike | None = None, **options: Unpack[Options]
) -> Reduction:
    """Reduces by the rows of B as they are. Each must start where all later ones are zero.

    >>> reduce_by_echelon([[7, 9]], [[3, 0], [0, 4]])
    Reduction(matrix=SparseMatrix([[1, 1]]), left=SparseMatrix([[-2, -2]]))
    """
    return _core.reduce_by_echelon(options, *as_pair(a, b, ring))
