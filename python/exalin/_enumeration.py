"""Vectors in the lattice Z^n with a positive definite Gram matrix G.

The norm of x is x @ G @ x. Of each pair x, -x only that counts whose first nonzero entry is
positive; with `nonnegative`, only those without a negative entry.
"""

from collections.abc import Callable
from typing import Unpack

from exalin import _core
from exalin._convert import MatrixLike, VectorLike, as_matrix
from exalin._numbers import Number, NumberLike
from exalin._options import Options
from exalin._results import ClosestVector, OrthogonalEmbeddings, ShortestVector, ShortVectors

__all__ = [
    "closest_vector",
    "count_short_vectors",
    "count_short_vectors_by_norm",
    "for_each_short_vector",
    "orthogonal_embeddings",
    "short_vectors",
    "shortest_vector",
]


def short_vectors(
    gram: MatrixLike, bound: NumberLike, *, nonnegative: bool = False, **options: Unpack[Options]
) -> ShortVectors:
    """The nonzero x with x @ gram @ x <= bound, one of each pair x, -x.

    With `nonnegative`, only those without a negative entry.

    >>> short_vectors([[2, -1], [-1, 2]], 2)
    ShortVectors(vectors=Matrix([[0, 1], [1, 0], [1, 1]]), norms=[2, 2, 2])
    """
    return _core.short_vectors(options, as_matrix(gram), bound, nonnegative)


def count_short_vectors(
    gram: MatrixLike, bound: NumberLike, *, nonnegative: bool = False, **options: Unpack[Options]
) -> int:
    """The number of `short_vectors`, for which none is stored.

    >>> count_short_vectors(identity(2), 2)
    4
    """
    return _core.count_short_vectors(options, as_matrix(gram), bound, nonnegative)


def count_short_vectors_by_norm(
    gram: MatrixLike, bound: NumberLike, *, nonnegative: bool = False, **options: Unpack[Options]
) -> dict[Number, int]:
    """Their number for each norm that occurs, by rising norm.

    >>> count_short_vectors_by_norm(identity(2), 4)
    {1: 2, 2: 2, 4: 2}
    """
    return dict(_core.count_short_vectors_by_norm(options, as_matrix(gram), bound, nonnegative))


def for_each_short_vector(
    gram: MatrixLike,
    bound: NumberLike,
    visit: Callable[[list[int], Number], bool | None],
    *,
    nonnegative: bool = False,
    **options: Unpack[Options],
) -> None:
    """Calls `visit(vector, norm)` for the `short_vectors`, in any order, until it gives False.

    >>> for_each_short_vector([[1, 0], [0, 5]], 3, print)
    [1, 0] 1
    """
    if not callable(visit):
        raise TypeError(f"visit: expected a function, not {type(visit).__name__}")
    _core.for_each_short_vector(options, as_matrix(gram), bound, visit, nonnegative)


def shortest_vector(gram: MatrixLike, **options: Unpack[Options]) -> ShortestVector:
    """The first of `short_vectors`, for any bound that admits one.

    >>> shortest_vector([[5, 4], [4, 5]])
    ShortestVector(vector=[1, -1], norm=2)
    """
    return _core.shortest_vector(options, as_matrix(gram))


def closest_vector(
    gram: MatrixLike, target: VectorLike, **options: Unpack[Options]
) -> ClosestVector:
    """The x in Z^n for which x - target has the least norm; of several, the first in order.

    >>> closest_vector(identity(2), [Fraction(7, 3), 1])
    ClosestVector(vector=[2, 1], squared_distance=Fraction(1, 9))
    """
    return _core.closest_vector(options, as_matrix(gram), list(target))


def orthogonal_embeddings(
    gram: MatrixLike,
    *,
    nonnegative: bool = False,
    max_dimension: int | None = None,
    **options: Unpack[Options],
) -> OrthogonalEmbeddings:
    """All integer X without zero rows with X.T @ X = gram, up to the order and signs of the rows.

    >>> found = orthogonal_embeddings([[4]])
    >>> [found.vectors[rows] for rows in found.solutions]
    [Matrix([[2]]), Matrix([[1], [1], [1], [1]])]
    """
    return _core.orthogonal_embeddings(options, as_matrix(gram), nonnegative, max_dimension)
