"""The results as text for a terminal, and as tables in a Markdown page."""

import itertools
import re
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass
from pathlib import Path

from harness import machine
from harness.inputs import completed_file

MET, MISSED, FAILED = "met", "MISSED", "FAILED"


@dataclass
class Line:
    """One goal of a row. Only a row's first line has its name and its share of the peak."""

    row: str = ""
    ours: str = ""
    against: str = ""
    theirs: str = ""
    ratio: str = ""
    target: str = ""
    result: str = ""
    share: str = ""


HEADING = Line("Row", "exalin", "Against", "Its figure", "Ratio", "Target", "Result", "Of peak")
COLUMNS = "{:<50} {:>9}  {:<29} {:>12} {:>9} {:>7}  {:<7} {:>7}"


def rounded(value: float) -> str:
    return f"{value:.0f}" if value >= 99.95 else f"{value:#.3g}"


def duration(seconds: float, stopped: bool = False) -> str:
    scale, unit = (1e6, "µs") if seconds < 1e-3 else (1e3, "ms") if seconds < 0.1 else (1.0, "s")
    return f"{'over ' * stopped}{rounded(seconds * scale)} {unit}"


def megabytes(size: int) -> str:
    return f"{size / 1e6:.0f} MB"


def show(lines: Iterable[Line]) -> None:
    for line in lines:
        print(COLUMNS.format(*astuple(line)).rstrip(), flush=True)


def peak_lines() -> list[tuple[str, str, str]]:
    return [
        (moduli, machine.peaks()[kind].instructions, rounded(machine.peaks()[kind].rate / 1e9))
        for kind, (_, moduli) in machine.KINDS.items()
        if kind in machine.peaks()
    ]


def markdown_line(cells: Sequence[str]) -> str:
    return "| " + " | ".join(cells) + " |"


class Page:
    """A page in which each table stands between `<!-- table KEY -->` and `<!-- end -->`."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def text(self) -> str:
        return self.path.read_text(encoding="utf-8") if self.path.exists() else ""

    @staticmethod
    def find(key: str, text: str) -> re.Match[str] | None:
        return re.search(rf"<!-- table {key} -->\n(.*?)<!-- end -->", text, re.DOTALL)

    def put(self, key: str, title: str, lines: Iterable[str]) -> None:
        text, body = self.text(), "".join(f"{line}\n" for line in lines)
        if place := self.find(key, text):
            text = text[: place.start(1)] + body + text[place.end(1) :]
        else:
            text += f"\n## {title}\n\n<!-- table {key} -->\n{body}<!-- end -->\n"
        with completed_file(self.path) as file:
            file.write(text)

    def put_peaks(self) -> None:
        heading = ["| Modulus | Instructions | 10⁹ multiply-adds a second |", "|---|---|--:|"]
        lines = [f"{machine.description()}.", "", *heading, *map(markdown_line, peak_lines())]
        self.put("peak", "The processor's peak", lines)

    def first_cells(self, key: str, row: str) -> Line | None:
        place = self.find(key, self.text())
        for line in place.group(1).splitlines() if place else []:
            if line.startswith(f"| {row} |"):
                return Line(*(cell.strip() for cell in line.split("|")[1:-1]))
        return None

    def rows_under(self, key: str, caption: str) -> dict[str, list[str]]:
        place = self.find(key, self.text())
        old = place.group(1).splitlines() if place else []
        rows: dict[str, list[str]] = {}
        if old[:1] == [caption]:
            name = ""
            for line in itertools.islice(filter(lambda x: x.startswith("| "), old), 1, None):
                name = line.split("|")[1].strip() or name
                rows.setdefault(name, []).append(line)
        return rows

    def put_row(self, key: str, title: str, names: Sequence[str], lines: Sequence[Line]) -> None:
        """Keeps the other rows among `names`, if they were measured on the same kind of machine."""
        caption = f"{machine.description()}."
        rows = self.rows_under(key, caption)
        rows[lines[0].row] = [markdown_line(astuple(line)) for line in lines]
        heading = [markdown_line(astuple(HEADING)), "|---|--:|---|--:|--:|--:|---|--:|"]
        body = (line for name in names for line in rows.get(name, []))
        self.put(key, title, [caption, "", *heading, *body])
