"""Where the entries of a matrix lie."""

from __future__ import annotations

import functools
import sys
from collections.abc import Iterable
from typing import Any, NamedTuple, SupportsIndex, TypeAlias, cast

from exalin import _core, _pickling

__all__ = ["Ring", "conway_polynomial"]


class RingFacts(NamedTuple):
    characteristic: int
    degree: int
    size: int
    is_field: bool
    is_conway: bool
    defining_polynomial: list[int]


class Ring(_core.Box):
    """ZZ, QQ, GF(p^d) or Z/n. Wherever a ring is wanted, its name or a galois field will do.

    An element of a finite ring is an int, its *number*. Over GF(p) and Z/n that is the residue.
    Over GF(p^d) = GF(p)[x]/(f), a0 + a1 x + ... has the number a0 + a1 p + ..., as in galois.

    >>> field = Ring("GF(9)")
    >>> field, field.characteristic, field.defining_polynomial
    (Ring('GF(3^2)'), 3, [2, 2, 1])
    >>> field.multiply(3, 3)
    4
    >>> Ring("GF(3^2, x^2+1)").multiply(3, 3)
    2
    >>> Ring("Z/7") == Ring("GF(7)") == "GF(7)" != "GF(6)"
    True
    """

    __slots__ = ()

    def __init__(self, name: RingLike) -> None:
        super().__init__(as_ring(name))

    @staticmethod
    def integers() -> Ring:
        return as_ring("ZZ")

    @staticmethod
    def rationals() -> Ring:
        return as_ring("QQ")

    @staticmethod
    def finite_field(size: SupportsIndex, degree: int = 1) -> Ring:
        """GF(size), or GF(p^degree) for a prime p, on the Conway polynomial."""
        return _core.finite_field(None, size, degree)

    @staticmethod
    def finite_field_from_polynomial(
        prime: SupportsIndex, coefficients: Iterable[SupportsIndex]
    ) -> Ring:
        """GF(p)[x]/(f), for a monic irreducible f with these coefficients, constant first."""
        return _core.field_from_polynomial(None, prime, list(coefficients))

    @staticmethod
    def integers_mod(modulus: SupportsIndex) -> Ring:
        """Z/n for any n >= 2. The modulus is never factored."""
        return _core.integers_mod(None, modulus)

    @property
    def _facts(self) -> RingFacts:
        return _core.ring_facts(None, self)

    @property
    def name(self) -> str:
        return _core.ring_name(None, self)

    @property
    def characteristic(self) -> int:
        """p for GF(p^d), n for Z/n, 0 for ZZ and QQ."""
        return self._facts.characteristic

    @property
    def degree(self) -> int:
        """d for GF(p^d), else 1."""
        return self._facts.degree

    @property
    def size(self) -> int:
        """The number of elements; 0 for ZZ and QQ."""
        return self._facts.size

    @property
    def is_finite(self) -> bool:
        return self._facts.size != 0

    @property
    def is_field(self) -> bool:
        return self._facts.is_field

    @property
    def is_conway(self) -> bool:
        """False only for a field on another polynomial than Conway's."""
        return self._facts.is_conway

    @property
    def defining_polynomial(self) -> list[int]:
        """The coefficients of f, constant first, if the degree is above 1; else none."""
        return self._facts.defining_polynomial

    @property
    def base_ring(self) -> Ring:
        """GF(p) for GF(p^d); any other ring is its own."""
        return _core.base_ring(None, self)

    def add(self, a: SupportsIndex, b: SupportsIndex) -> int:
        """This and the following methods work on the numbers of elements of a finite ring."""
        return _core.combine_elements(None, self, "+", a, b)

    def subtract(self, a: SupportsIndex, b: SupportsIndex) -> int:
        return _core.combine_elements(None, self, "-", a, b)

    def negate(self, a: SupportsIndex) -> int:
        return self.subtract(0, a)

    def multiply(self, a: SupportsIndex, b: SupportsIndex) -> int:
        return _core.combine_elements(None, self, "*", a, b)

    def inverse(self, a: SupportsIndex) -> int | None:
        """None unless `a` is a unit."""
        return _core.element_inverse(None, self, a)

    def power(self, a: SupportsIndex, exponent: SupportsIndex) -> int:
        return _core.element_power(None, self, a, exponent)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Ring):
            try:
                other = as_ring(cast("RingLike", other))
            except (TypeError, ValueError):
                return NotImplemented
        return _core.same_ring(None, self, other)

    def __hash__(self) -> int:
        return hash(self.size)

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"Ring({self.name!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickling.reduce(
            "ring", self.characteristic, self.is_field, self.defining_polynomial
        )


def _read_ring(characteristic: int, is_field: bool, polynomial: list[int]) -> Ring:
    if polynomial:
        return Ring.finite_field_from_polynomial(characteristic, polynomial)
    if characteristic:
        return Ring.integers_mod(characteristic)
    return Ring.rationals() if is_field else Ring.integers()


_pickling.READERS["ring"] = _read_ring

RingLike: TypeAlias = Ring | str | type[Any]


@functools.lru_cache(maxsize=256)
def _parse(name: str) -> Ring:
    return _core.parse_ring(None, name)


def _is_galois_field(x: object) -> bool:
    galois = sys.modules.get("galois")
    return galois is not None and isinstance(x, type) and issubclass(x, galois.FieldArray)


def galois_ring(field: Any) -> Ring:
    return _galois_ring(field)


@functools.lru_cache(maxsize=64)
def _galois_ring(field: Any) -> Ring:
    if field.degree == 1:
        return Ring.finite_field(field.characteristic)
    coefficients = [int(c) for c in field.irreducible_poly.coeffs]
    return Ring.finite_field_from_polynomial(field.characteristic, coefficients[::-1])


def as_ring(ring: RingLike) -> Ring:
    if isinstance(ring, str):
        return _parse(ring)
    if isinstance(ring, Ring):
        return ring
    if _is_galois_field(ring):
        return galois_ring(ring)
    raise TypeError(
        f"a ring is a name such as 'GF(2)', a Ring or a galois field, not {type(ring).__name__}"
    )


def conway_polynomial(prime: SupportsIndex, degree: int) -> list[int] | None:
    """The coefficients of the Conway polynomial of GF(p^d), constant first, if it is known.

    >>> conway_polynomial(2, 3)
    [1, 1, 0, 1]
    """
    return _core.conway_polynomial(None, prime, degree)
