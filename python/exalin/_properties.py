"""What can be seen in a matrix without elimination."""

from typing import Unpack

from exalin import _core
from exalin._convert import MatrixLike, VectorLike, as_matrix, rows_of
from exalin._options import Options
from exalin._ring import RingLike

__all__ = [
    "count_nonzeros",
    "hadamard_bound",
    "hash_value",
    "is_diagonal",
    "is_identity",
    "is_lower_triangular",
    "is_upper_triangular",
    "is_zero",
]


def count_nonzeros(a: MatrixLike | VectorLike, ring: RingLike | None = None) -> int:
    """For a vector, that is its weight.

    >>> count_nonzeros([1, 2, 3], "GF(2)")
    2
    """
    return _core.count_nonzeros(None, as_matrix(rows_of(a), ring))


def is_zero(a: MatrixLike | VectorLike, ring: RingLike | None = None) -> bool:
    """Whether all entries are zero.

    >>> is_zero([[2, 4]], "GF(2)")
    True
    """
    return count_nonzeros(a, ring) == 0


def is_identity(a: MatrixLike, ring: RingLike | None = None) -> bool:
    """False unless A is square.

    >>> is_identity([[1, 0], [0, 1]]), is_identity([[1, 0]])
    (True, False)
    """
    return _core.is_identity(None, as_matrix(a, ring))


def is_diagonal(a: MatrixLike, ring: RingLike | None = None) -> bool:
    """Whether a[i, j] = 0 for all i != j. A may have any shape.

    >>> is_diagonal([[2, 0, 0], [0, 3, 0]])
    True
    """
    return _core.is_diagonal(None, as_matrix(a, ring))


def is_upper_triangular(a: MatrixLike, ring: RingLike | None = None) -> bool:
    """Whether a[i, j] = 0 for all i > j. A may have any shape.

    >>> is_upper_triangular([[1, 2], [0, 3]])
    True
    """
    return _core.is_upper_triangular(None, as_matrix(a, ring))


def is_lower_triangular(a: MatrixLike, ring: RingLike | None = None) -> bool:
    """Whether a[i, j] = 0 for all i < j. A may have any shape.

    >>> is_lower_triangular([[1, 2], [0, 3]])
    False
    """
    return is_upper_triangular(as_matrix(a, ring).T)


def hash_value(a: MatrixLike, ring: RingLike | None = None) -> int:
    """Over a finite ring: a number that is equal for equal matrices, and the same in every run.

    >>> hash_value([[1, 2]], "GF(3)") == hash_value([[4, -1]], "GF(3)")
    True
    """
    return _core.hash_value(None, as_matrix(a, ring))


def hadamard_bound(a: MatrixLike, **options: Unpack[Options]) -> int:
    """The product of the lengths of the nonzero rows, rounded down. No minor exceeds it in size.

    >>> hadamard_bound([[3, 4], [0, 2]])
    10
    """
    return _core.hadamard_bound(options, as_matrix(a))
