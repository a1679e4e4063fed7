"""Elementary divisors of matrices over ZZ: the positive entries of the Smith form."""

from typing import SupportsIndex, Unpack

from exalin import _core
from exalin._convert import MatrixLike, as_matrix
from exalin._options import Options
from exalin._results import ModularRank, PrimePart

__all__ = [
    "elementary_divisors",
    "inverse_denominator",
    "largest_divisor",
    "local_divisors",
    "prime_part",
    "rank_modulo",
]


def elementary_divisors(
    a: MatrixLike,
    *,
    rank: int | None = None,
    determinant_multiple: SupportsIndex | None = None,
    **options: Unpack[Options],
) -> list[int]:
    """All of them, ones included: as many as the rank, each dividing the next.

    The rank and a multiple of their product are hints that can save time. They are checked, and a
    wrong one is a ValueError.

    >>> elementary_divisors([[-4, 0, 0, 0], [0, 0, 0, 0], [0, 0, 6, 0], [0, 0, 0, 10]])
    [2, 2, 60]
    """
    if rank is None and determinant_multiple is None:
        return _core.elementary_divisors(options, as_matrix(a))
    found = _core.elementary_divisors_with_hints(options, as_matrix(a), rank, determinant_multiple)
    if found is None:
        raise ValueError("a hint is wrong: the rank, or the multiple of the determinant")
    return found


def local_divisors(
    a: MatrixLike, primes_of: SupportsIndex, **options: Unpack[Options]
) -> list[int]:
    """The elementary divisors, each without the primes that do not divide `primes_of`.

    >>> local_divisors([[2, 0], [0, 60]], 10)
    [2, 20]
    """
    return _core.local_divisors(options, as_matrix(a), primes_of)


def largest_divisor(a: MatrixLike, **options: Unpack[Options]) -> int:
    """The last elementary divisor, or 1 for a zero matrix.

    >>> largest_divisor([[4, 0], [0, 6]])
    12
    """
    return _core.largest_divisor(options, as_matrix(a))


def inverse_denominator(a: MatrixLike, rows: int, **options: Unpack[Options]) -> int | None:
    """The least common denominator of the first rows of the inverse, or None if A is singular.

    >>> inverse_denominator([[4, 0], [0, 6]], 1)
    4
    """
    return _core.inverse_denominator(options, as_matrix(a), rows)


def prime_part(
    a: MatrixLike,
    prime: SupportsIndex,
    *,
    rank: int | None = None,
    max_exponent: int | None = None,
    **options: Unpack[Options],
) -> PrimePart:
    """How many divisors are divisible by p, p^2, and so on.

    The rank and a bound on the exponent of p in the last divisor are hints. They are checked, and
    a wrong one is a ValueError.

    >>> prime_part([[2, 0], [0, 12]], 2)
    PrimePart(rank=2, counts=[2, 1])
    """
    found = _core.prime_part(options, as_matrix(a), prime, rank, max_exponent)
    if found is None:
        raise ValueError("a hint is wrong: the rank, or the bound on the exponent")
    return found


def rank_modulo(
    a: MatrixLike, modulus: SupportsIndex, **options: Unpack[Options]
) -> list[ModularRank]:
    """The ranks modulo the primes of a number that need not be factorable, in ascending order.

    >>> rank_modulo([[1, 0], [0, 3]], 15)
    [ModularRank(factor=3, rank=1), ModularRank(factor=5, rank=2)]
    """
    return _core.rank_modulo(options, as_matrix(a), modulus)
