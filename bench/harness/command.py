"""The command line."""

import argparse
import os
import signal
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from harness import machine, report
from harness.chart import draw_chart
from harness.contest import Contest
from harness.model import BenchError, Row, Table
from harness.places import output_of, own_program, say
from harness.report import FAILED, MET, MISSED, Line, Page
from harness.timing import Timer
from tables import TABLES

EPILOG = """A row is picked if each WORD occurs in its name or in its table's key, in any letter
case. In a word, | separates alternatives, and a leading ^ asks that none of them occurs:
./dev bench dense 'GF(2)|GF(3)' ^rank.
The exit status is 1 if a row failed, as by a wrong answer; a missed target is no failure."""


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="./dev bench", description="Measure exalin beside its peers.", epilog=EPILOG
    )
    add = parser.add_argument
    add("words", nargs="*", metavar="WORD", help="picks rows; without any, all are run")
    add("--list", action="store_true", help="name the rows, and stop")
    add("--prepare", action="store_true", help="build the programs and make the inputs, and stop")
    add("--no-peers", action="store_true", help="time only exalin; results are still checked")
    add("--required-only", action="store_true", help="skip the peers that no target names")
    add("--earlier", type=Path, metavar="EXALIN", help="the command of the release d6d0c2e")
    add("--markdown", type=Path, metavar="FILE", help="put the results in this page's tables")
    add("--sweep", action="store_true", help="look for cliffs among sizes and fields, and stop")
    add("--cutoffs", action="store_true", help="measure the cutoffs of the product, and stop")
    add("--chart", type=Path, metavar="SVG", help="draw ratios from the --markdown page, and stop")
    add("--shrink", type=int, default=1, choices=(1, 2, 4, 8, 16), help="divide sizes by this")
    add("--runs", type=int, default=3, choices=(1, 2, 3), help="take the best of so many runs")
    add("--cpu-time", action="store_true", help="count processor time, for a busy machine")
    add("--patience", type=float, default=10, metavar="S", help="seconds a peer always gets (10)")
    add("--time-limit", type=float, default=1800, metavar="S", help="seconds a run may take (1800)")
    add("--verbose", action="store_true", help="show each worker's command and presentation")
    return parser.parse_intermixed_args()


def is_picked(table: Table, row: Row, words: Sequence[str]) -> bool:
    text = f"{table.key} {row.name}".lower()
    return all(
        any(part in text for part in word.lower().removeprefix("^").split("|"))
        != word.startswith("^")
        for word in words
    )


def run_rows(
    picked: Sequence[tuple[Table, list[Row]]], contest: Contest, options: argparse.Namespace
) -> int:
    print(machine.description())
    for moduli, instructions, rate in report.peak_lines():
        print(f"  peak for {moduli:<10} {rate:>6} G multiply-adds a second ({instructions})")
    page = Page(options.markdown) if options.markdown else None
    if page and not os.environ.get("EXALIN_ISA"):
        page.put_peaks()
    results: Counter[str] = Counter()
    for table, rows in picked:
        print(f"\n{table.title}")
        report.show([report.HEADING])
        names = [row.name for row in table.rows(options.shrink)]
        for row in rows:
            try:
                lines = contest.lines(row)
            except BenchError as error:
                say(f"{row.name}: {error}")
                lines = [Line(row.name, result=FAILED)]
            report.show(lines)
            results.update(line.result for line in lines)
            if page:
                page.put_row(table.key, table.title, names, lines)
    print(f"\n{results[MET]} targets met, {results[MISSED]} missed; {results[FAILED]} rows failed")
    return 1 if results[FAILED] else 0


def run_tool(name: str, markdown: Path | None) -> int:
    lines = [f"{machine.description()}.", "", *output_of(own_program(name)).splitlines()]
    print("\n".join(lines))
    if markdown:
        Page(markdown).put(name, name.title(), lines)
    return 0


def run(options: argparse.Namespace) -> int:
    if options.sweep or options.cutoffs:
        return run_tool("sweep" if options.sweep else "cutoffs", options.markdown)
    if options.chart:
        if not options.markdown:
            raise BenchError("--chart needs the --markdown page of an earlier run")
        draw_chart(Page(options.markdown), options.chart)
        return 0
    picked = [
        (table, rows)
        for table in TABLES
        if (rows := [x for x in table.rows(options.shrink) if is_picked(table, x, options.words)])
    ]
    if not picked:
        raise BenchError(f"no row matches {' '.join(options.words)}; --list names the rows")
    if options.list:
        print("\n".join(f"{table.key}: {row.name}" for table, rows in picked for row in rows))
        return 0
    contest = Contest(
        Timer(options.runs, options.cpu_time, options.verbose),
        with_peers=not options.no_peers,
        required_only=options.required_only,
        patience=options.patience,
        time_limit=options.time_limit,
        earlier=options.earlier and options.earlier.resolve(strict=True),
        known_answers={
            row.task: row.known_answer
            for table in TABLES
            for row in table.rows(options.shrink)
            if row.known_answer
        },
    )
    for _, rows in picked:
        for row in rows:
            contest.prepare(row)
    return 0 if options.prepare else run_rows(picked, contest, options)


def main() -> int:
    # Unwinding ends the worker, which could else run on for minutes.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        return run(parse_arguments())
    except (BenchError, OSError) as error:
        say(str(error))
        return 2
    except KeyboardInterrupt:
        return 130
