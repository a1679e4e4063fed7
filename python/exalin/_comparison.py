"""`==` between a Matrix or a Vector and all that can be added to it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from exalin import _convert, _core

if TYPE_CHECKING:
    from exalin._matrix import Matrix


def are_equal(a: Matrix, b: Matrix) -> bool:
    """Two of our own must also agree in their ring if that is finite, as their hashes tell."""
    is_finite = _core.FINITE in (_core.ring_type(a), _core.ring_type(b))
    return (not is_finite or a.ring == b.ring) and _core.equal(None, a, b)


def equals_other(a: Matrix, other: Any, is_vector: bool = False) -> bool:
    """Whether `a - other` is zero, or NotImplemented if that is a TypeError."""
    if type(other) is int and other == 0:
        return not a
    if type(other) is list and not other and not is_vector:
        return len(a) == 0
    try:
        other = _convert.one_row(other) if is_vector else other
        rows = _core.from_rows(other, a.ring if _core.ring_type(a) == _core.FINITE else None)
        left, right = _convert.in_one_ring((a, other)) if rows is None else (a, rows)
    except TypeError:
        return NotImplemented
    except ValueError:
        return _equals_as_floats(a, other)
    return _core.equal(None, left, right)


def _equals_as_floats(a: Matrix, other: Any) -> bool:
    """Over ZZ and QQ, even a float that is refused as an entry has a value, such as 0.5."""
    if _core.ring_type(a) == _core.FINITE or _convert.dimensions(other) != 2:
        return False
    if hasattr(other, "toarray"):
        other = other.toarray()
    rows = other.tolist() if hasattr(other, "tolist") else other
    if not isinstance(rows, list | tuple) or len(rows) != len(a):
        return False
    return all(list(row) == own.tolist() for row, own in zip(rows, a, strict=True))
