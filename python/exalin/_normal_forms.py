"""Hermite and Smith forms, and abelian groups. A form has the shape of its matrix.

Transforms are kept about as long as the minors. With `lll=True` they are LLL-reduced instead,
which is slower and gives far shorter entries.
"""

from collections.abc import Iterable
from typing import Literal, SupportsIndex, Unpack, overload

from exalin import _core
from exalin._convert import MatrixLike, VectorLike, as_matrix, dimensions
from exalin._matrix import Matrix
from exalin._options import Options, Steps
from exalin._results import AbelianGroup, ExtendedGcd, HermiteWithTransform, SmithWithTransforms
from exalin._ring import RingLike

__all__ = [
    "abelian_group",
    "abelian_invariants",
    "centred_hermite_form",
    "extended_gcd",
    "hermite_form",
    "smith_diagonal",
    "smith_form",
    "triangular_form",
]


def triangular_form(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """An echelon form over ZZ with positive pivots. The entries above them need not be reduced.

    >>> t = triangular_form([[3, 5], [2, 9]])
    >>> t[0, 0], t[1, 0], t[1, 1]
    (1, 0, 17)
    """
    return _core.triangular_form(options, as_matrix(a))


@overload
def hermite_form(
    a: MatrixLike, *, transform: Literal[False] = False, **options: Unpack[Options]
) -> Matrix: ...
@overload
def hermite_form(
    a: MatrixLike, *, transform: Literal[True], lll: bool = False, **options: Unpack[Options]
) -> HermiteWithTransform: ...
def hermite_form(
    a: MatrixLike, *, transform: bool = False, lll: bool = False, **options: Unpack[Options]
) -> Matrix | HermiteWithTransform:
    """The row echelon form over ZZ whose entries above each pivot h lie in [0, h).

    With `lll`, the transform is LLL-reduced, and the form is the centred one.

    >>> a = [[3, 5], [2, 9]]
    >>> hermite_form(a)
    Matrix([[1, 13], [0, 17]])
    >>> hermite_form(a, transform=True).left @ a
    Matrix([[1, 13], [0, 17]])
    """
    if transform:
        return _core.hermite_form_with_transform(options, as_matrix(a), lll)
    if lll:
        raise ValueError("lll shortens the transform, so it needs transform=True")
    return _core.hermite_form(options, as_matrix(a))


def centred_hermite_form(a: MatrixLike, **options: Unpack[Options]) -> Matrix:
    """The Hermite form whose entries above each pivot h lie in (-h/2, h/2].

    >>> centred_hermite_form([[3, 5], [2, 9]])
    Matrix([[1, -4], [0, 17]])
    """
    return _core.centred_hermite_form(options, as_matrix(a))


@overload
def smith_form(
    a: MatrixLike,
    ring: RingLike | None = None,
    *,
    transforms: Literal[False] = False,
    **options: Unpack[Options],
) -> Matrix: ...
@overload
def smith_form(
    a: MatrixLike,
    ring: RingLike | None = None,
    *,
    transforms: Literal[True],
    lll: bool = False,
    **options: Unpack[Options],
) -> SmithWithTransforms: ...
def smith_form(
    a: MatrixLike,
    ring: RingLike | None = None,
    *,
    transforms: bool = False,
    lll: bool = False,
    **options: Unpack[Options],
) -> Matrix | SmithWithTransforms:
    """The diagonal form in which each entry divides the next, over ZZ or a finite ring.

    With `lll`, the transforms over ZZ are shortened by lattice reduction.

    >>> a = [[2, 4], [6, 8]]
    >>> smith_form(a)
    Matrix([[2, 0], [0, 4]])
    >>> s = smith_form(a, transforms=True)
    >>> s.left @ a @ s.right == s.matrix
    True
    """
    matrix = as_matrix(a, ring)
    if transforms:
        return _core.smith_form_with_transforms(options, matrix, lll)
    if lll:
        raise ValueError("lll shortens the transforms, so it needs transforms=True")
    return _core.smith_form(options, matrix)


def smith_diagonal(
    a: MatrixLike, ring: RingLike | None = None, **options: Unpack[Options]
) -> list[int]:
    """The whole diagonal of the Smith form, zeros included.

    >>> smith_diagonal([[4, 2], [2, 3]], "Z/16"), smith_diagonal([[2, 4], [4, 8]])
    ([1, 8], [2, 0])
    """
    matrix = as_matrix(a, ring)
    if _core.ring_type(matrix) == _core.FINITE and not _core.is_sparse(matrix):
        return _core.smith_diagonal(options, matrix)
    divisors = _core.elementary_divisors(options, matrix)
    return divisors + [0] * (min(matrix.shape) - len(divisors))


def extended_gcd(
    numbers: Iterable[SupportsIndex], *, lll: bool = False, **options: Unpack[Options]
) -> ExtendedGcd:
    """The gcd of any number of integers, and coefficients that give it; with `lll`, small ones.

    >>> extended_gcd([6, 10, 15], lll=True)
    ExtendedGcd(gcd=1, coefficients=[1, 1, -1])
    """
    return _core.extended_gcd(options, list(numbers), lll)


def abelian_invariants(a: MatrixLike | VectorLike, **options: Unpack[Options]) -> list[int]:
    """The orders of the indecomposable summands of a group: prime powers, and 0 for Z.

    The group is given by the orders of cyclic summands, or by a matrix with a column for each
    generator and a row for each relation. This factors numbers; `abelian_group` does not.

    >>> abelian_invariants([4, 6, 0]), abelian_invariants([[6, 0]])
    ([0, 2, 3, 4], [0, 2, 3])
    """
    if dimensions(a) == 1:
        return _core.abelian_invariants(options, list(a))
    relations, steps = as_matrix(a), Steps(options)
    orders = _core.elementary_divisors(steps.options(), relations)
    free = [0] * (relations.shape[1] - len(orders))
    return _core.abelian_invariants(steps.options(), orders + free)


def abelian_group(relations: MatrixLike, **options: Unpack[Options]) -> AbelianGroup:
    """Z^n modulo the lattice of the rows, as a direct sum of cyclic groups with generators.

    >>> abelian_group([[2, 0, 0], [0, 3, 0]]).orders
    [6, 0]
    """
    return _core.abelian_group(options, as_matrix(relations))
