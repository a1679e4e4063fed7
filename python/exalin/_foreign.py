"""The matrices of SymPy, galois and python-flint. None of these is imported here: whoever has
one of their objects has imported them already."""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

from exalin import _ring


class Listing(NamedTuple):
    """The entries of a foreign matrix: rows, or a dict from positions if it is sparse."""

    shape: tuple[int, int]
    entries: list[list[Any]] | dict[tuple[int, int], Any]


def is_a(x: object, module: str, *classes: str) -> bool:
    found = sys.modules.get(module)
    return found is not None and any(isinstance(x, getattr(found, name, ())) for name in classes)


def is_masked(array: Any) -> bool:
    return is_a(array, "numpy.ma", "MaskedArray") and bool(array.mask.any())


@functools.lru_cache(maxsize=64)
def _residue_ring(modulus: int) -> _ring.Ring:
    return _ring.Ring.integers_mod(modulus)


def ring_of_element(x: Any) -> _ring.Ring | None:
    if is_a(x, "galois", "FieldArray"):
        return _ring.galois_ring(type(x)) if x.ndim == 0 else None
    return _residue_ring(x.modulus()) if is_a(x, "flint", "nmod") else None


def ring_of_matrix(a: Any) -> _ring.Ring | None:
    """The ring that a foreign matrix brings, unless it holds plain integers."""
    if is_a(a, "galois", "FieldArray"):
        return _ring.galois_ring(type(a))
    if is_a(a, "flint", "nmod_mat", "fmpz_mod_mat"):
        return _residue_ring(int(a.modulus()))
    if is_a(a, "flint", "fmpq_mat"):
        return _ring.Ring.rationals()
    if is_a(a, "sympy.polys.matrices", "DomainMatrix"):
        if a.domain.is_FiniteField:
            return _residue_ring(int(a.domain.mod))
        return _ring.Ring.rationals() if a.domain.is_QQ else None
    return None


def _mapped(convert: Callable[[Any], int], rows: list[list[Any]]) -> list[list[Any]]:
    return [list(map(convert, row)) for row in rows]


def listing(a: Any) -> Listing | None:
    if is_a(a, "flint", "fmpz_mat", "nmod_mat", "fmpz_mod_mat"):
        return Listing((a.nrows(), a.ncols()), _mapped(int, a.tolist()))
    if is_a(a, "flint", "fmpq_mat"):
        return Listing((a.nrows(), a.ncols()), a.tolist())
    if is_a(a, "sympy", "SparseMatrix", "ImmutableSparseMatrix"):
        return Listing(a.shape, a.todok())
    if is_a(a, "sympy", "MatrixBase"):
        return Listing(a.shape, a.tolist())
    if is_a(a, "sympy.polys.matrices", "DomainMatrix"):
        rows = a.to_list()
        return Listing(a.shape, _mapped(int, rows) if a.domain.is_FiniteField else rows)
    return None
