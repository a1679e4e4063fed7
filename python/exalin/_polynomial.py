"""Polynomials in one variable."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from typing import Any, SupportsIndex, Unpack, cast

from exalin import _core, _pickling
from exalin._arithmetic import element
from exalin._convert import MatrixLike, as_matrix, as_row, dimensions
from exalin._numbers import NumberLike, to_number
from exalin._options import Options, Steps
from exalin._results import PolynomialFactor
from exalin._ring import Ring, RingLike

__all__ = ["Polynomial", "evaluate", "factor"]


class Polynomial:
    """An immutable polynomial, from its coefficients with the constant first.

    They are read like the entries of a matrix. There is arithmetic over every ring but QQ.

    >>> f = Polynomial([1, 1], "GF(2)") ** 2
    >>> print(f)
    x^2 + 1
    >>> f.coefficients, f.degree, f(1)
    ((1, 0, 1), 2, 0)
    >>> f % Polynomial([1, 1], "GF(2)")
    Polynomial([], 'GF(2)')
    """

    __slots__ = ("_coefficients", "_ring")

    def __init__(self, coefficients: Iterable[NumberLike], ring: RingLike | None = None) -> None:
        if isinstance(coefficients, Mapping | Set):
            raise TypeError(f"expected coefficients in order, not a {type(coefficients).__name__}")
        row = as_row(coefficients if hasattr(coefficients, "ndim") else list(coefficients), ring)
        entries = row.tolist()[0]
        while entries and not entries[-1]:
            entries.pop()
        self._coefficients, self._ring = tuple(entries), row.ring

    @staticmethod
    def _of(coefficients: list[Any], ring: Ring) -> Polynomial:
        f = object.__new__(Polynomial)
        f._coefficients, f._ring = tuple(coefficients), ring
        return f

    @property
    def coefficients(self) -> tuple[Any, ...]:
        """Constant first. The last one is not zero."""
        return self._coefficients

    @property
    def ring(self) -> Ring:
        return self._ring

    @property
    def degree(self) -> int:
        """-1 for zero."""
        return len(self._coefficients) - 1

    def _combine(self, operation: str, other: Polynomial | NumberLike) -> Polynomial:
        return _core.combine_polynomials(None, operation, self, self._like(other))

    def _like(self, other: Polynomial | NumberLike) -> Polynomial:
        return other if isinstance(other, Polynomial) else Polynomial([other], self._ring)

    def gcd(self, other: Polynomial) -> Polynomial:
        """Monic over a field; over ZZ, with a positive leading coefficient."""
        return self._combine("gcd", other)

    def lcm(self, other: Polynomial) -> Polynomial:
        return self._combine("lcm", other)

    def __add__(self, other: Polynomial | NumberLike) -> Polynomial:
        return self._combine("+", other)

    __radd__ = __add__

    def __sub__(self, other: Polynomial | NumberLike) -> Polynomial:
        return self._combine("-", other)

    def __rsub__(self, other: NumberLike) -> Polynomial:
        return self._like(other) - self

    def __neg__(self) -> Polynomial:
        return 0 - self

    def __mul__(self, other: Polynomial | NumberLike) -> Polynomial:
        return self._combine("*", other)

    __rmul__ = __mul__

    def __floordiv__(self, other: Polynomial | NumberLike) -> Polynomial:
        return self._combine("//", other)

    def __mod__(self, other: Polynomial | NumberLike) -> Polynomial:
        return self._combine("%", other)

    def __pow__(self, exponent: SupportsIndex) -> Polynomial:
        return _core.polynomial_power(None, self, exponent)

    def __call__(self, point: MatrixLike | NumberLike) -> Any:
        return evaluate(self, point)

    def __bool__(self) -> bool:
        return bool(self._coefficients)

    def __eq__(self, other: object) -> bool:
        """As for a Matrix; a scalar is a constant polynomial."""
        if not isinstance(other, Polynomial):
            try:
                other = self._like(cast("NumberLike", other))
            except (TypeError, ValueError):
                return NotImplemented
        is_finite = self._ring.is_finite or other._ring.is_finite
        return self._coefficients == other._coefficients and (
            not is_finite or self._ring == other._ring
        )

    def __hash__(self) -> int:
        return hash(self._coefficients if self.degree > 0 else sum(self._coefficients))

    def __str__(self) -> str:
        text = ""
        for exponent, coefficient in reversed(list(enumerate(self._coefficients))):
            if coefficient:
                size = _core.number_text(None, abs(coefficient))
                variable = f"x^{exponent}" if exponent > 1 else "x"
                text += " - " if coefficient < 0 else " + "
                text += size if exponent == 0 else variable if size == "1" else f"{size}*{variable}"
        return "-" * text.startswith(" -") + text[3:] or "0"

    def __repr__(self) -> str:
        parts = (_core.number_text(None, x).split("/") for x in self._coefficients)
        entries = ", ".join(x[0] if len(x) == 1 else f"Fraction({', '.join(x)})" for x in parts)
        ring = "" if self._ring == Ring.integers() else f", {self._ring.name!r}"
        return f"Polynomial([{entries}]{ring})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _pickling.reduce("polynomial", list(self._coefficients), self._ring)


def _checked(f: object) -> Polynomial:
    if not isinstance(f, Polynomial):
        raise TypeError(f"expected a Polynomial, not {type(f).__name__}")
    return f


def factor(f: Polynomial, **options: Unpack[Options]) -> list[PolynomialFactor]:
    """The distinct irreducible factors of positive degree, over ZZ or a field, ascending.

    >>> [(str(g), exponent) for g, exponent in factor(Polynomial([0, 0, -1, 0, 1]))]
    [('x - 1', 1), ('x', 2), ('x + 1', 1)]
    """
    if _checked(f).ring == Ring.rationals():
        return _core.factor_over_rationals(options, f.coefficients)
    return _core.factor(options, f)


def evaluate(f: Polynomial, point: MatrixLike | NumberLike, **options: Unpack[Options]) -> Any:
    """The value at a scalar or a square matrix; the same as `f(point)`.

    >>> a = Matrix([[1, 2], [3, 4]])
    >>> evaluate(characteristic_polynomial(a), a)
    Matrix([[0, 0], [0, 0]])
    """
    ring = _checked(f).ring
    if dimensions(point) != 0:
        return _at_matrix(f, point, options)
    if ring.is_finite:
        return _core.polynomial_value(options, f, element(ring, point))
    x, value = to_number(point), Fraction(0) if ring.is_field else 0
    for coefficient in reversed(f.coefficients):
        value = value * x + coefficient
    return value


def _at_matrix(f: Polynomial, point: MatrixLike, options: Options) -> Any:
    a = as_matrix(point, f.ring if f.ring.is_finite else None)
    if a.ring.is_finite:
        coefficients = _core.change_ring(None, as_row(f.coefficients, f.ring), a.ring).tolist()[0]
        return _core.evaluate(options, Polynomial(coefficients, a.ring), a)
    rows, cols = a.shape
    if rows != cols:
        raise ValueError(f"a polynomial needs a square matrix, not {rows} x {cols}")
    steps = Steps(options)
    one = _core.identity(steps.options(), f.ring, rows, False)
    value = 0 * a
    for coefficient in reversed(f.coefficients):
        value = _core.multiply(steps.options(), value, a) + coefficient * one
    return value


_pickling.READERS["polynomial"] = Polynomial
