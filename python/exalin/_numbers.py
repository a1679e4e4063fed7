"""Integers and fractions, from whatever stands for them in other packages."""

from __future__ import annotations

import numbers
import operator
import sys
from fractions import Fraction
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias, Unpack

from exalin import _core, _foreign
from exalin._options import Options

if TYPE_CHECKING:
    from exalin._ring import Ring

__all__ = ["cheap_factors", "is_probable_prime", "reconstruct_rational"]

Number: TypeAlias = int | Fraction
NumberLike: TypeAlias = SupportsIndex | Fraction | float

_CAN_SKIP_GCD = getattr(Fraction, "__slots__", None) == ("_numerator", "_denominator")
_LONGEST_SHOWN_BITS = 128


def reduced_fraction(numerator: int, denominator: int) -> Fraction:
    """For parts in lowest terms. The constructor's gcd takes quadratic time."""
    if not _CAN_SKIP_GCD:
        return Fraction(numerator, denominator)
    fraction = object.__new__(Fraction)
    fraction._numerator, fraction._denominator = numerator, denominator  # type: ignore[attr-defined]
    return fraction


def to_ratio(x: Any, ring: Ring | None) -> tuple[int, int]:
    """The numerator and denominator of an entry of a matrix over `ring`."""
    if isinstance(x, Fraction | int):
        return int(x.numerator), int(x.denominator)
    if (own := _foreign.ring_of_element(x)) is not None:
        if own != ring:
            raise ValueError(f"this is an element of {own}; pass that as the ring")
        return int(x), 1
    numpy = sys.modules.get("numpy")
    if numpy and isinstance(x, numpy.ndarray | numpy.bool_):
        if x.ndim > 0 or _foreign.is_masked(x):
            raise TypeError("expected an integer or a fraction, not an array or a masked entry")
        return to_ratio(x[()] if x.dtype.kind == "f" else x.item(), ring)
    if hasattr(x, "numerator") and hasattr(x, "denominator"):
        top, bottom = (part() if callable(part) else part for part in (x.numerator, x.denominator))
        return operator.index(top), operator.index(bottom)
    if hasattr(x, "__index__"):
        return operator.index(x), 1
    if isinstance(x, numbers.Real):
        return _whole(x), 1
    raise TypeError(f"expected an integer or a fraction, not {type(x).__name__}")


def _whole(x: Any) -> int:
    size = abs(x)
    if x != x or size == float("inf") or size % 1:
        raise ValueError(f"the float {float(x)!r} is no integer; use a Fraction")
    # Where the type of x has no room for the next integer, x may stand for several.
    if size and int((size + size / size) - size) != 1:
        raise ValueError(
            f"the float {x!s} is too large to be exact, and may have been rounded; use integers"
        )
    return int(x)


def to_int(x: Any) -> int:
    numerator, denominator = to_ratio(x, None)
    if denominator != 1:
        raise ValueError(f"expected an integer, not {short_text(Fraction(numerator, denominator))}")
    return numerator


def to_number(x: Any) -> Number:
    numerator, denominator = to_ratio(x, None)
    return numerator if denominator == 1 else Fraction(numerator, denominator)


def short_text(x: Number) -> str:
    """Long parts are given by their length."""
    if x.denominator != 1:
        return f"{short_text(x.numerator)}/{short_text(x.denominator)}"
    bits = x.numerator.bit_length()
    return str(x) if bits <= _LONGEST_SHOWN_BITS else f"{'-' * (x < 0)}<{bits} bits>"


def is_probable_prime(n: SupportsIndex) -> bool:
    """The Baillie-PSW test: a proof below 2^64, and no composite is known to pass it above.

    >>> is_probable_prime(2**61 - 1)
    True
    """
    return _core.is_probable_prime(None, n)


def cheap_factors(n: SupportsIndex, rho_steps: int = 2000, **options: Unpack[Options]) -> list[int]:
    """The factors of n that trial division, roots and so many steps of Pollard's rho reveal.

    >>> cheap_factors(-360)
    [-2, 2, 2, 3, 3, 5]
    """
    return _core.cheap_factors(options, n, rho_steps)


def reconstruct_rational(
    residue: SupportsIndex,
    modulus: SupportsIndex,
    numerator_bound: SupportsIndex,
    denominator_bound: SupportsIndex,
) -> Fraction | None:
    """The one fraction with this residue whose parts are below the bounds in size, or None.

    Twice the product of the bounds may not exceed the modulus.

    >>> reconstruct_rational(34, 101, 7, 7)
    Fraction(1, 3)
    """
    value = _core.reconstruct_rational(None, residue, modulus, numerator_bound, denominator_bound)
    return None if value is None else Fraction(value)
