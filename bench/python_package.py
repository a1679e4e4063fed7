"""Measures the Python package beside galois, SymPy and python-flint.

Each call is timed in a forked process of its own, on one thread, and on the package's own type of
matrix, which is made beforehand. The answers of all peers that finish are compared with ours.
"""

import argparse
import functools
import multiprocessing
import os
import sys
import time
import timeit
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

os.environ.update(NUMBA_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", SYMPY_GROUND_TYPES="python")
# With TBB as its pool, Numba can hang at exit after a fork.
os.environ.update(NUMBA_THREADING_LAYER="workqueue")

import flint
import galois
import numpy
import sympy
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.normalforms import smith_normal_form

import exalin
from harness import machine
from harness.report import Page, duration, markdown_line

SIZES = (10, 100, 1000)
SHORTEST_SECONDS = 0.02
LONG_RUN_SECONDS = 1.0
PEERS = ("galois", "SymPy", "python-flint")

Rows = list[list[int]]


@dataclass(frozen=True)
class Entrant:
    load: Callable[[Rows], Any]
    call: Callable[[Any], Any]
    # From the result to a value that all packages agree on.
    answer: Callable[[Any], Any]


def best_seconds(call: Callable[[], Any]) -> float:
    timer, count = timeit.Timer(call), 1
    while (seconds := timer.timeit(count)) < SHORTEST_SECONDS:
        count *= 2
    return min([seconds, *timer.repeat(4, count)]) / count


def report_run(entrant: Entrant, rows: Rows, pipe: Connection) -> None:
    a = entrant.load(rows)
    pipe.send(None)
    start = time.perf_counter()
    result = entrant.call(a)
    seconds = time.perf_counter() - start
    pipe.send(None)
    if seconds < LONG_RUN_SECONDS:
        seconds = best_seconds(lambda: entrant.call(a))
    pipe.send((seconds, entrant.answer(result)))


def measure(entrant: Entrant, rows: Rows, limit: float) -> tuple[float, Any] | None:
    """The time and the answer, or nothing if the first call takes longer than the limit."""
    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.get_context("fork").Process(
        target=report_run, args=(entrant, rows, theirs)
    )
    process.start()
    theirs.close()
    try:
        ours.recv()
        if not ours.poll(limit):
            return None
        ours.recv()
        outcome: tuple[float, Any] = ours.recv()
        return outcome
    finally:
        process.kill()
        process.join()


def entries(a: Any, p: int = 0) -> Rows:
    rows = a.to_list() if isinstance(a, DomainMatrix) else a.tolist()
    return [[int(x) % p if p else int(x) for x in row] for row in rows]


def entrants(job: str, p: int) -> dict[str, Entrant]:
    """Over GF(p), or over ZZ for p = 0."""
    ring, domain = (f"GF({p})", sympy.GF(p)) if p else ("ZZ", sympy.ZZ)
    loaders: dict[str, Callable[[Rows], Any]] = {
        "exalin": lambda rows: exalin.Matrix(rows, ring),
        "SymPy": lambda rows: DomainMatrix.from_list(rows, domain),
        "python-flint": lambda rows: flint.nmod_mat(rows, p) if p else flint.fmpz_mat(rows),
    }
    jobs: dict[str, dict[str, Callable[[Any], Any]]] = {
        "rank": {
            "exalin": lambda a: exalin.rank(a),
            "galois": lambda a: numpy.linalg.matrix_rank(a),
            "SymPy": lambda a: a.rank(),
            "python-flint": lambda a: a.rank(),
        },
        "product": {
            "exalin": lambda a: a @ a,
            "galois": lambda a: a @ a,
            "SymPy": lambda a: a * a,
            "python-flint": lambda a: a * a,
        },
        "determinant": {
            "exalin": lambda a: exalin.determinant(a),
            "galois": lambda a: numpy.linalg.det(a),
            "SymPy": lambda a: a.det(),
            "python-flint": lambda a: a.det(),
        },
        "Smith form": {
            "exalin": lambda a: exalin.smith_form(a),
            "SymPy": lambda a: smith_normal_form(a),
            "python-flint": lambda a: a.snf(),
        },
        "LLL": {
            "exalin": lambda a: exalin.lll(a),
            "SymPy": lambda a: a.lll(delta=sympy.QQ(99, 100)),
            "python-flint": lambda a: a.lll(delta=0.99),
        },
    }
    answers: dict[str, Callable[[Any], Any]] = {
        "rank": int,
        "product": lambda a: entries(a, p),
        "determinant": lambda x: int(x) % p if p else int(x),
        "Smith form": lambda a: [abs(row[i]) for i, row in enumerate(entries(a))],
        "LLL": lambda a: abs(int(flint.nmod_mat(entries(a), 2**61 - 1).det() ** 2)),
    }
    if p:
        loaders["galois"] = field = galois.GF(p)
        jobs[job]["galois"](field.Random((10, 10)))  # It compiles at the first call.
    return {name: Entrant(load, jobs[job][name], answers[job]) for name, load in loaders.items()}


def peer_line(job: str, p: int, size: int, patience: float) -> list[str]:
    rows = exalin.random_matrix(size, size, f"GF({p})" if p else "ZZ", seed=size).tolist()
    field = entrants(job, p)
    ours = measure(field["exalin"], rows, 250)
    if ours is None:
        return ["over 250 s", *[""] * len(PEERS), "MISSED"]
    cells, is_ahead = [duration(ours[0])], True
    for peer in PEERS:
        limit = max(patience, 1.15 * ours[0])
        if peer not in field:
            cells.append("")
        elif (theirs := measure(field[peer], rows, limit)) is None:
            cells.append(duration(limit, stopped=True))
        elif theirs[1] != ours[1]:
            sys.exit(f"WRONG RESULT: the {job} of size {size} differs from that of {peer}")
        else:
            cells.append(duration(theirs[0]))
            is_ahead &= ours[0] < theirs[0]
    return [*cells, "met" if is_ahead else "MISSED"]


@dataclass(frozen=True)
class Contest:
    name: str
    cells: Callable[[], list[str]]


def peer_contests(patience: float) -> Iterator[Contest]:
    jobs = [(job, p) for p in (2, 251, 0) for job in ("rank", "product", "determinant")]
    for job, p in [*jobs, ("Smith form", 0), ("LLL", 0)]:
        for size in SIZES:
            name = f"{job}, {f'GF({p})' if p else 'ZZ'}, n={size}"
            yield Contest(name, functools.partial(peer_line, job, p, size, patience))


def array_line(p: int, dtype: str) -> list[str]:
    packed = exalin.random_matrix(8192, 8192, f"GF({p})", seed=1)
    array = packed.to_numpy(dtype)
    calls: list[Callable[[], Any]] = [
        lambda: exalin.rank(array, f"GF({p})"),
        lambda: exalin.rank(packed),
        array.max,
    ]
    if calls[0]() != calls[1]():
        sys.exit("WRONG RESULT: the rank of the array differs from that of the packed matrix")
    rounds = [[timeit.timeit(call, number=1) for call in calls] for _ in range(3 if p > 2 else 15)]
    ours, core, reading = map(min, zip(*rounds, strict=True))
    limit = f"{duration(1.5 * core)}: 1.5 × {duration(core)}"
    return [duration(ours), limit, duration(reading), "met" if ours <= 1.5 * core else "MISSED"]


def list_line(function: Callable[..., Any], *more: Any) -> list[str]:
    seconds = best_seconds(functools.partial(function, SMALL, *more))
    return [duration(seconds), duration(1e-5), "", "met" if seconds <= 1e-5 else "MISSED"]


SMALL = [[3, -1, 4, 1], [5, 9, -2, 6], [5, 3, 5, -8], [9, 7, 9, 3]]


def overhead_contests() -> Iterator[Contest]:
    for p in (2, 251):
        for dtype in ("bool", "uint8", "int64") if p == 2 else ("uint8", "int64"):
            name = f"rank, GF({p}), n=8192, from {dtype}"
            yield Contest(name, functools.partial(array_line, p, dtype))
    calls: list[tuple[Any, ...]] = [
        (exalin.rank,),
        (exalin.rank, "GF(2)"),
        (exalin.determinant,),
        (exalin.multiply, SMALL),
        (exalin.inverse, "GF(251)"),
        (exalin.inverse,),
        (exalin.smith_form,),
        (exalin.lll,),
        (exalin.solve, SMALL),
        (exalin.characteristic_polynomial,),
    ]
    for function, *more in calls:
        ring = next((x for x in more if isinstance(x, str)), "ZZ")
        name = f"{function.__name__}, {ring}, 4 × 4 list"
        yield Contest(name, functools.partial(list_line, function, *more))


def run_table(
    key: str, heading: list[str], contests: list[Contest], options: argparse.Namespace
) -> None:
    page = Page(options.markdown) if options.markdown else None
    caption = f"{machine.description()}." if page else ""
    lines = {name: old for name, (old,) in page.rows_under(key, caption).items()} if page else {}
    print(markdown_line(heading))
    for contest in contests:
        if all(word.lower() in f"{key} {contest.name},".lower() for word in options.words):
            lines[contest.name] = markdown_line([contest.name, *contest.cells()])
            print(lines[contest.name], flush=True)
            if page:
                rule = "|---|" + "--:|" * (len(heading) - 2) + "---|"
                body = [lines[x.name] for x in contests if x.name in lines]
                page.put(key, key, [caption, "", markdown_line(heading), rule, *body])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("words", nargs="*", metavar="WORD", help="picks the rows whose names hold all of these")
    add("--markdown", type=Path, metavar="FILE", help="put the results in this page's tables")
    add("--patience", type=float, default=10, metavar="S", help="seconds a peer always gets (10)")
    options = parser.parse_intermixed_args()
    # The operators take no `threads`, so this is what keeps exalin to one.
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
    print(
        exalin.build_info().isa, *(f"{x.__name__} {x.__version__}" for x in (galois, sympy, flint))
    )
    heading = ["Call", "exalin", "At most", "NumPy's `max`", "Result"]
    run_table("python-overhead", heading, list(overhead_contests()), options)
    heading = ["Call", "exalin", *PEERS, "Result"]
    run_table("python-peers", heading, list(peer_contests(options.patience)), options)


if __name__ == "__main__":
    main()
