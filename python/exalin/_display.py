"""Matrices for people. A large one shows its corners only."""

from __future__ import annotations

import html
from typing import TYPE_CHECKING

from exalin import _core
from exalin._numbers import Number, short_text

if TYPE_CHECKING:
    from exalin._matrix import Matrix

_MOST_SHOWN = 12
_SHOWN_AT_EACH_END = 4
_LONGEST_LITERAL = 240
_LONGEST_RING_NAME = 60


def _shown(count: int) -> list[int | None]:
    if count <= _MOST_SHOWN:
        return list(range(count))
    return [*range(_SHOWN_AT_EACH_END), None, *range(count - _SHOWN_AT_EACH_END, count)]


def _cells(a: Matrix) -> list[list[str]]:
    rows, cols = map(_shown, a.shape)
    return [
        ["..." if i is None or j is None else short_text(_core.entry(a, i, j)) for j in cols]
        for i in rows
    ]


def _ring_name(a: Matrix) -> str:
    name = a.ring.name
    return name if len(name) <= _LONGEST_RING_NAME else f"{name[:_LONGEST_RING_NAME]}..."


def caption(a: Matrix) -> str:
    return f"{type(a).__name__} {a.shape[0]} x {a.shape[1]} over {_ring_name(a)}"


def _literal(x: Number) -> str:
    if x.denominator == 1:
        return short_text(x)
    return f"Fraction({short_text(x.numerator)}, {short_text(x.denominator)})"


def representation(a: Matrix, is_vector: bool = False) -> str:
    """Code that makes the same matrix, if that is short."""
    rows, cols = a.shape
    if rows <= _MOST_SHOWN and cols <= 2 * _MOST_SHOWN and (rows or not cols):
        lists = [f"[{', '.join(map(_literal, row))}]" for row in a.tolist()]
        ring = "" if _core.ring_type(a) == _core.INTEGER else f", {a.ring.name!r}"
        start = f"Vector({lists[0]}" if is_vector else f"{type(a).__name__}([{', '.join(lists)}]"
        if len(code := f"{start}{ring})") <= _LONGEST_LITERAL:
            return code
    return f"<Vector of length {cols} over {_ring_name(a)}>" if is_vector else f"<{caption(a)}>"


def grid(a: Matrix) -> str:
    if 0 in a.shape:
        return f"<{caption(a)}>"
    cells = _cells(a)
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = [f"[{' '.join(map(str.rjust, row, widths))}]" for row in cells]
    # Without this line, the numbers of elements would be read back as residues.
    return "\n".join([f"<{caption(a)}>", *lines] if a.ring.degree > 1 else lines)


def html_table(a: Matrix) -> str:
    rows = "".join(
        "<tr>" + "".join(f"<td>{html.escape(cell)}</td>" for cell in row) + "</tr>"
        for row in _cells(a)
    )
    return f'<p>{html.escape(caption(a))}</p><table style="text-align: right">{rows}</table>'
