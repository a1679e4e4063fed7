"""Square matrices as linear maps: their polynomials and invariant subspaces."""

from collections.abc import Iterable
from typing import Unpack

from exalin import _core
from exalin._convert import MatrixLike, VectorLike, as_matrix, dense, in_one_ring, rows_of
from exalin._options import Options
from exalin._polynomial import Polynomial
from exalin._results import CompanionBasis, Echelon, MatrixPolynomials, SplitAction
from exalin._ring import RingLike

__all__ = [
    "characteristic_polynomial",
    "companion_basis",
    "factored_polynomials",
    "minimal_polynomial",
    "multiplicative_order",
    "spin",
    "split_action",
]


def characteristic_polynomial(
    a: MatrixLike, ring: RingLike | None = None, **options: Unpack[Options]
) -> Polynomial:
    """det(xI - A), over any ring.

    >>> print(characteristic_polynomial([[1, 2], [3, 4]]))
    x^2 - 5*x - 2
    """
    return _core.characteristic_polynomial(options, as_matrix(a, ring))


def minimal_polynomial(
    a: MatrixLike, ring: RingLike | None = None, **options: Unpack[Options]
) -> Polynomial:
    """The monic f of least degree with f(A) = 0, over ZZ or a field.

    >>> minimal_polynomial([[3, 0], [0, 3]]).coefficients
    (-3, 1)
    """
    return _core.minimal_polynomial(options, as_matrix(a, ring))


def factored_polynomials(
    a: MatrixLike,
    ring: RingLike | None = None,
    *,
    error_bound: float | None = None,
    **options: Unpack[Options],
) -> MatrixPolynomials:
    """Both polynomials and their factors, over a finite field.

    With an `error_bound`, the proof of the minimal polynomial is left out where random vectors
    make an error less likely than that.

    >>> factors = factored_polynomials(identity(3, "GF(2)")).factors
    >>> [(str(f), *exponents) for f, *exponents in factors]
    [('x + 1', 3, 1)]
    """
    if error_bound is None:
        return _core.factored_polynomials(options, as_matrix(a, ring))
    return _core.monte_carlo_polynomials(options, as_matrix(a, ring), error_bound)


def companion_basis(
    a: MatrixLike, ring: RingLike | None = None, **options: Unpack[Options]
) -> CompanionBasis:
    """Over a finite field, a basis of chains u, uA, uA^2, ... that start at random vectors.

    >>> companion_basis([[0, 1], [1, 1]], "GF(2)").blocks
    [Polynomial([1, 1, 1], 'GF(2)')]
    """
    return _core.companion_basis(options, as_matrix(a, ring))


def multiplicative_order(
    a: MatrixLike, ring: RingLike | None = None, **options: Unpack[Options]
) -> int | None:
    """Over a finite field, the least k > 0 with A^k = I; or None if A is singular.

    >>> multiplicative_order([[1, 1], [1, 0]], "GF(5)")
    20
    """
    return _core.multiplicative_order(options, as_matrix(a, ring))


def spin(
    seeds: MatrixLike | VectorLike,
    generators: Iterable[MatrixLike],
    ring: RingLike | None = None,
    **options: Unpack[Options],
) -> Echelon:
    """The least subspace that holds the seeds and that the generators map into itself.

    They act on rows from the right, over a finite field.

    >>> rotation = [[0, 1, 0], [0, 0, 1], [1, 0, 0]]
    >>> spin([1, 1, 0], [rotation], "GF(2)").matrix
    Matrix([[1, 0, 1], [0, 1, 1]], 'GF(2)')
    """
    rows, *maps = map(dense, in_one_ring([rows_of(seeds), *generators], ring))
    return _core.spin(options, rows, maps)


def split_action(
    submodule: MatrixLike,
    generators: Iterable[MatrixLike],
    ring: RingLike | None = None,
    **options: Unpack[Options],
) -> SplitAction:
    """The action of the generators on an invariant row space, and on the quotient by it.

    >>> split_action([[1, 1]], [[[0, 1], [1, 0]]], "GF(3)")
    SplitAction(submodule=[Matrix([[1]], 'GF(3)')], quotient=[Matrix([[2]], 'GF(3)')])
    """
    rows, *maps = map(dense, in_one_ring([submodule, *generators], ring))
    return _core.split_action(options, rows, maps)
