"""Rational combinations of roots of unity."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from exalin import _core, _pickling
from exalin._numbers import Number, NumberLike, to_int, to_number

__all__ = ["Cyclotomic"]


class Cyclotomic(_core.Box):
    """A rational combination of roots of unity, such as an entry of a character table.

    It is immutable, and kept and printed as in GAP, where E(n) is exp(2 pi i / n).

    >>> w = Cyclotomic.root_of_unity(5)
    >>> golden = -(w**2) - w**3
    >>> golden, golden.conductor
    (-E(5)^2-E(5)^3, 5)
    >>> golden * golden.galois_conjugate(2) == -1
    True
    """

    __slots__ = ()

    def __init__(self, value: Cyclotomic | NumberLike = 0) -> None:
        super().__init__(_core.combine_cyclotomics(None, "+", value, 0))

    @staticmethod
    def root_of_unity(order: int, exponent: int = 1) -> Cyclotomic:
        """E(order)^exponent."""
        return Cyclotomic.from_terms(order, [(exponent, 1)])

    @staticmethod
    def from_terms(order: int, terms: Iterable[tuple[int, NumberLike]]) -> Cyclotomic:
        """The sum of coefficient * E(order)^exponent, over pairs (exponent, coefficient)."""
        period = max(to_int(order), 1)
        return _core.cyclotomic(None, order, [(to_int(k) % period, c) for k, c in terms])

    @property
    def conductor(self) -> int:
        """The least n for which Q(E(n)) holds the number."""
        return _core.conductor(None, self)

    @property
    def terms(self) -> list[tuple[int, Number]]:
        """The pairs (exponent, coefficient) on the Zumbroich basis of that field."""
        return _core.cyclotomic_terms(None, self)

    @property
    def is_integral(self) -> bool:
        """Whether it is an algebraic integer."""
        return all(coefficient.denominator == 1 for _, coefficient in self.terms)

    def to_rational(self) -> Fraction | None:
        """The value, if it is rational."""
        return Fraction(sum(c for _, c in self.terms)) if self.conductor == 1 else None

    def galois_conjugate(self, k: int) -> Cyclotomic:
        """The image under E(n) -> E(n)^k, for k prime to the conductor."""
        return _core.galois_conjugate(None, self, to_int(k) % self.conductor)

    def __add__(self, other: Cyclotomic | NumberLike) -> Cyclotomic:
        return _core.combine_cyclotomics(None, "+", self, other)

    __radd__ = __add__

    def __sub__(self, other: Cyclotomic | NumberLike) -> Cyclotomic:
        return _core.combine_cyclotomics(None, "-", self, other)

    def __rsub__(self, other: NumberLike) -> Cyclotomic:
        return _core.combine_cyclotomics(None, "-", other, self)

    def __neg__(self) -> Cyclotomic:
        return 0 - self

    def __mul__(self, other: Cyclotomic | NumberLike) -> Cyclotomic:
        return _core.combine_cyclotomics(None, "*", self, other)

    __rmul__ = __mul__

    def __truediv__(self, other: NumberLike) -> Cyclotomic:
        if (divisor := to_number(other)) == 0:
            raise ValueError("the divisor is zero")
        return self * (1 / Fraction(divisor))

    def __pow__(self, exponent: int) -> Cyclotomic:
        if (count := to_int(exponent)) < 0:
            raise ValueError("a power of a Cyclotomic needs an exponent from 0 on")
        result = Cyclotomic(1)
        for digit in bin(count)[2:]:
            result = result * result * (self if digit == "1" else 1)
        return result

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Cyclotomic):
            return (self.conductor, self.terms) == (other.conductor, other.terms)
        try:
            return self.to_rational() == to_number(other)
        except (TypeError, ValueError):
            return NotImplemented

    def __hash__(self) -> int:
        value = self.to_rational()
        return hash((self.conductor, *self.terms) if value is None else value)

    def __repr__(self) -> str:
        return _core.cyclotomic_text(None, self)

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickling.reduce("cyclotomic", self.conductor, self.terms)


_pickling.READERS["cyclotomic"] = Cyclotomic.from_terms
