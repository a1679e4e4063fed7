"""LLL reduction over ZZ and QQ. Every result is proved to be reduced, in exact arithmetic."""

from fractions import Fraction
from typing import Any, Literal, Unpack, overload

from exalin import _core
from exalin._convert import MatrixLike, as_matrix, as_pair
from exalin._matrix import Matrix
from exalin._numbers import NumberLike, to_ratio
from exalin._options import Options
from exalin._results import LllResult

__all__ = ["gram_schmidt_profile", "is_lll_reduced", "lll", "lll_gram", "lll_resume"]

_DELTA = Fraction(99, 100)


def _ratio(delta: NumberLike) -> tuple[int, int]:
    """A float stands for its decimal digits, so that 0.99 is 99/100."""
    exact = Fraction(str(delta)) if isinstance(delta, float) else delta
    return exact.as_integer_ratio() if type(exact) is Fraction else to_ratio(exact, None)


@overload
def lll(
    a: MatrixLike,
    delta: NumberLike = ...,
    *,
    form: MatrixLike | None = None,
    transform: Literal[False] = False,
    gram_schmidt: Literal[False] = False,
    **options: Unpack[Options],
) -> Matrix: ...
@overload
def lll(
    a: MatrixLike,
    delta: NumberLike = ...,
    *,
    form: MatrixLike | None = None,
    transform: Literal[True],
    gram_schmidt: bool = False,
    **options: Unpack[Options],
) -> LllResult: ...
@overload
def lll(
    a: MatrixLike,
    delta: NumberLike = ...,
    *,
    form: MatrixLike | None = None,
    transform: bool = False,
    gram_schmidt: Literal[True],
    **options: Unpack[Options],
) -> LllResult: ...
def lll(
    a: MatrixLike,
    delta: NumberLike = _DELTA,
    *,
    form: MatrixLike | None = None,
    transform: bool = False,
    gram_schmidt: bool = False,
    **options: Unpack[Options],
) -> Matrix | LllResult:
    """A reduced basis of the lattice of the rows, which may be dependent; 1/4 < delta <= 1.

    With a `form`, the scalar product is x @ form @ y. With `transform` or `gram_schmidt`, the
    result is an LllResult.

    >>> lll([[1, 0], [1000, 1]])
    Matrix([[1, 0], [0, 1]])
    >>> lll([[6, 10], [9, 15], [0, 0]], transform=True).relations.shape
    (2, 3)
    """
    settings = *_ratio(delta), transform, gram_schmidt
    if form is None:
        result = _core.lll(options, as_matrix(a), settings)
    else:
        result = _core.lll_with_form(options, *as_pair(a, form), settings)
    return result if transform or gram_schmidt else result.matrix


def lll_gram(
    gram: MatrixLike,
    delta: NumberLike = _DELTA,
    *,
    transform: bool = False,
    gram_schmidt: bool = False,
    **options: Unpack[Options],
) -> Any:
    """`lll` for a positive semidefinite Gram matrix G. It gives that of the reduced basis, which
    is left @ G @ left.T.

    >>> lll_gram([[1, 5], [5, 27]])
    Matrix([[1, 0], [0, 2]])
    """
    result = _core.lll_gram(options, as_matrix(gram), (*_ratio(delta), transform, gram_schmidt))
    return result if transform or gram_schmidt else result.matrix


def lll_resume(
    earlier: LllResult | Matrix,
    more_rows: MatrixLike,
    delta: NumberLike = _DELTA,
    *,
    transform: bool = False,
    gram_schmidt: bool = False,
    **options: Unpack[Options],
) -> Any:
    """Adds generators to a result of `lll` or of this function, without repeating its work.

    A transform refers to all generators so far, and needs one in the earlier result.

    >>> lll_resume(lll([[4]], transform=True), [[6]], transform=True).relations.shape
    (1, 2)
    """
    basis, *transforms = earlier[:3] if isinstance(earlier, LllResult) else (earlier, None, None)
    settings = *_ratio(delta), transform, gram_schmidt
    result = _core.lll_resume(options, as_matrix(basis), transforms, as_matrix(more_rows), settings)
    return result if transform or gram_schmidt else result.matrix


def is_lll_reduced(
    a: MatrixLike, delta: NumberLike = _DELTA, *, gram: bool = False, **options: Unpack[Options]
) -> bool:
    """Whether the rows, or the vectors with this Gram matrix, are independent and reduced.

    >>> is_lll_reduced([[1, 0], [1, 1]]), is_lll_reduced([[2, 1], [1, 2]], gram=True)
    (False, True)
    """
    job = _core.is_lll_reduced_gram if gram else _core.is_lll_reduced
    return job(options, as_matrix(a), Fraction(*_ratio(delta)))


def gram_schmidt_profile(
    a: MatrixLike, *, gram: bool = False, **options: Unpack[Options]
) -> list[float]:
    """log2 of the length of each Gram-Schmidt vector, to about three decimals, and not proved.

    >>> [round(x, 2) for x in gram_schmidt_profile([[8, 0], [5, 2], [1, 1]])]
    [3.0, 1.0, -inf]
    """
    job = _core.gram_schmidt_profile_gram if gram else _core.gram_schmidt_profile
    return job(options, as_matrix(a))
