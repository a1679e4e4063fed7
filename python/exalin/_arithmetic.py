"""Sums, multiples and powers. The operators call these; the functions also take options."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, SupportsIndex, Unpack

from exalin import _convert, _core
from exalin._numbers import NumberLike, to_int, to_number, to_ratio
from exalin._options import Options, Steps
from exalin._ring import Ring, RingLike, as_ring

if TYPE_CHECKING:
    from exalin._convert import MatrixLike
    from exalin._matrix import Matrix

__all__ = ["add", "kronecker", "power", "scale", "subtract", "transpose"]


def stored_like_operands(result: Matrix, a: Matrix, b: Matrix) -> Matrix:
    """Sparse only if both are, as in SciPy."""
    is_sparse = _core.is_sparse(a) and _core.is_sparse(b)
    return result if is_sparse else _convert.dense(result)


def entrywise(
    job: Callable[..., Matrix],
    a: MatrixLike,
    b: MatrixLike,
    ring: RingLike | None = None,
    options: Options | None = None,
) -> Matrix:
    left, right = _convert.as_pair(a, b, ring)
    return stored_like_operands(job(options, left, right), left, right)


def element(ring: Ring, scalar: Any) -> int:
    numerator, denominator = to_ratio(scalar, ring)
    value = numerator if denominator == 1 else Fraction(numerator, denominator)
    return _core.element(None, ring, value)


def divide(a: Matrix, scalar: NumberLike) -> Matrix:
    if _core.ring_type(a) == _core.FINITE:
        inverse = a.ring.inverse(element(a.ring, scalar))
        if inverse is None:
            raise ValueError(f"the divisor is no unit of {a.ring}")
        return scale(a, inverse)
    if (divisor := to_number(scalar)) == 0:
        raise ValueError("the divisor is zero")
    return scale(a, 1 / Fraction(divisor), "QQ")


def add(
    a: MatrixLike, b: MatrixLike, ring: RingLike | None = None, **options: Unpack[Options]
) -> Matrix:
    """The sum of two matrices of one shape.

    >>> add([[1, 2]], [[3, 4]], "GF(5)")
    Matrix([[4, 1]], 'GF(5)')
    """
    return entrywise(_core.add, a, b, ring, options)


def subtract(
    a: MatrixLike, b: MatrixLike, ring: RingLike | None = None, **options: Unpack[Options]
) -> Matrix:
    """The difference of two matrices of one shape.

    >>> subtract([[1, 2]], [[3, 1]])
    Matrix([[-2, 1]])
    """
    return entrywise(_core.subtract, a, b, ring, options)


def scale(
    a: MatrixLike, scalar: NumberLike, ring: RingLike | None = None, **options: Unpack[Options]
) -> Matrix:
    """A times a scalar, which is read like an entry. A fraction takes a matrix over ZZ to QQ.

    >>> scale([[2, 3]], Fraction(1, 2))
    Matrix([[1, Fraction(3, 2)]], 'QQ')
    """
    if _convert.dimensions(scalar) != 0:
        raise TypeError("* multiplies by a scalar; the matrix product is @")
    matrix = _convert.as_matrix(a, ring)
    if _core.ring_type(matrix) == _core.FINITE:
        return _core.scale(options, matrix, element(matrix.ring, scalar))
    factor = to_number(scalar)
    if factor.denominator != 1:
        matrix = _convert.in_ring(matrix, as_ring("QQ"))
    return _core.scale(options, matrix, factor)


def kronecker(
    a: MatrixLike, b: MatrixLike, ring: RingLike | None = None, **options: Unpack[Options]
) -> Matrix:
    """The matrix of blocks a[i, j] * B. It is sparse if either is.

    >>> kronecker([[1, 2]], [[1], [10]])
    Matrix([[1, 2], [10, 20]])
    """
    return _core.kronecker(options, *_convert.as_pair(a, b, ring))


def transpose(a: MatrixLike, ring: RingLike | None = None, **options: Unpack[Options]) -> Matrix:
    """The same as `Matrix.T`.

    >>> transpose([[1, 2]])
    Matrix([[1], [2]])
    """
    return _core.transpose(options, _convert.as_matrix(a, ring))


def power(
    a: MatrixLike, exponent: SupportsIndex, ring: RingLike | None = None, **options: Unpack[Options]
) -> Matrix:
    """`a ** exponent`, for a square matrix. A negative power of one over ZZ is over QQ.

    >>> power([[1, 1], [1, 0]], 10)
    Matrix([[89, 55], [55, 34]])
    """
    base, count = _convert.as_matrix(a, ring), to_int(exponent)
    rows, cols = base.shape
    if rows != cols:
        raise ValueError(f"a power needs a square matrix, not {rows} x {cols}")
    is_sparse = _core.is_sparse(base)
    if _core.ring_type(base) == _core.FINITE and not is_sparse:
        return _core.power(options, base, count)
    steps = Steps(options)
    if count < 0:
        inverse = _core.inverse(steps.options(), base)
        if inverse is None:
            raise ValueError("a negative power needs an invertible matrix")
        base = inverse
    result = _core.identity(steps.options(), base.ring, rows, is_sparse)
    for digit in bin(abs(count))[2:]:
        result = _core.multiply(steps.options(), result, result)
        if digit == "1":
            result = _core.multiply(steps.options(), result, base)
    return result
