"""Whole jobs from several fields of work, each called with the default settings."""

import dataclasses
from collections.abc import Iterator

from harness.model import QQ, ZZ, Earlier, Goal, Ring, Row, Table, Task, Versus, Within
from harness.presentations import LEAST_SECONDS
from harness.programs import FLINT, FLINT_3, FPLLL, M4RI, PARI
from tables.finite import GF2, GF31BIT, GF63BIT
from tables.sparse import SMALL_MEMORY, known_divisors

LONG_ENTRIES = ((3, 3, 332_193), (4, 4, 10_000), (6, 9, 10_000))  # The first has 10^5 digits.
LATTICES = ("cubic 1024 5 5 260", "high-bits 1024 10 235", "lwe 55 120 1601", "knapsack 70 120")


def whole(job: str, ring: Ring, *inputs: str) -> Task:
    return Task("whole", job, ring, inputs)


def row(task: Task, *goals: Goal) -> Row:
    return Row(f"{task.job}, {task.ring.name}, {task.inputs[0]}", task, goals)


def known(unchecked: Row, answer: list[int]) -> Row:
    return dataclasses.replace(unchecked, known_answer=lambda: answer)


def stored(task: Task, storage: str, factor: float = 1.5) -> Within:
    """The same job, with that storage asked for."""
    other = dataclasses.replace(task, options=((storage, 1),))
    return Within(f"stored {storage}ly", other, factor, LEAST_SECONDS)


def rewritten(task: Task, label: str, plain: str) -> Within:
    """The same job, on a plainer presentation."""
    return Within(label, dataclasses.replace(task, inputs=(plain,)), 3, LEAST_SECONDS)


def group_rows() -> Iterator[Row]:
    minor = whole("divisors", ZZ, "graph-minor 400 200")
    yield row(whole("divisors", ZZ, "graph 400 200"), Within("the minor", minor, 3), Versus(PARI))
    forests = Within("det of the minor", whole("det", ZZ, "graph-minor 2000 4"), 5)
    yield row(whole("divisors", ZZ, "graph 2000 4"), forests, Versus(PARI))
    for job in ("hermite", "smith"):
        task = whole(job, ZZ, "graph 400 200")
        yield row(task, rewritten(task, "the minor", "graph-minor 400 200"), Versus(PARI))
    task = whole("group", ZZ, "cycle 5000")
    yield known(row(task, stored(task, "dense")), [1] * 4998 + [5000])
    yield known(
        Row("group, ZZ, cycle 5000, dense", stored(task, "dense").baseline, []), [1] * 4998 + [5000]
    )


def divisor_rows() -> Iterator[Row]:
    """None of these may make a sparse matrix dense, which would take 3 GB here."""
    divisors = known_divisors("matching 12 4")
    for job, answer in (
        ("rank_profile", [len(divisors)]),
        ("prime_part", [1] * len(divisors)),
        ("local_divisors", [1] * len(divisors)),
        ("largest_divisor", divisors[-1:]),
        ("rank_modulo", [len(divisors), divisors.count(1)]),
    ):
        yield known(row(whole(job, ZZ, "matching 12 4"), SMALL_MEMORY), answer)


def homology_rows() -> Iterator[Row]:
    """The groups of the third power of the projective plane follow from Künneth's formula."""

    def groups(ranks: list[int], twos: list[int]) -> list[int]:
        return [x for rank, count in zip(ranks, twos, strict=True) for x in (rank, *[2] * count)]

    maps = tuple(f"planes 3 {k}" for k in range(1, 7))
    ranks, twos = [1, 0, 0, 0, 0, 0, 0], [0, 3, 3, 4, 2, 1, 0]
    homology = Task("sparse", "homology", ZZ, maps)
    yield Row("homology, planes 3", homology, [], known_answer=lambda: groups(ranks, twos))
    yield Row(
        "cohomology, planes 3",
        dataclasses.replace(homology, inputs=tuple(f"transposed {x}" for x in reversed(maps))),
        [Within("homology", homology, 3)],
        known_answer=lambda: groups(ranks[::-1], [0, *twos[:-1]][::-1]),
    )


def sparse_rows() -> Iterator[Row]:
    for ring, factor in ((GF63BIT, 40), (GF31BIT, 8), (QQ, 10)):
        yield row(whole("echelon", ring, "feynman 4 4"), Earlier(factor))
    task = whole("kernel", ZZ, "exalin-random 1600 700 0.007 0")
    yield row(task, stored(task, "dense", 1), Versus(PARI))
    task = whole("kernel", ZZ, "incidence 4000 8000 2")
    yield row(task, rewritten(task, "half of it", "incidence 4000 8000"))
    task = whole("kernel", ZZ, "tridiagonal 12000")
    goal = Within("rank", dataclasses.replace(task, job="rank"), 3, LEAST_SECONDS)
    yield known(row(task, goal), [])
    yield known(row(goal.baseline), [12000])
    task = whole("kernel", GF2, "transposed bicycle 60 60")
    yield row(task, stored(task, "dense"), stored(task, "sparse"), Versus(M4RI))


def dense_rows() -> Iterator[Row]:
    yield row(whole("det", QQ, "markov 100"), Earlier(100), Versus(FLINT_3), Versus(PARI))
    yield row(whole("det", ZZ, "pascal 200"), Earlier(15), Versus(FLINT), Versus(PARI))
    yield row(whole("det", QQ, "hilbert 150"), Earlier(15), Versus(FLINT_3), Versus(PARI))
    for ring, matrix in ((ZZ, "triangular 300"), (ZZ, "tridiagonal 500"), (QQ, "markov 60")):
        yield row(whole("charpoly", ring, matrix), Versus(FLINT_3), Versus(PARI))
    task = whole("inverse", ZZ, "exalin-random 300 300")
    yield row(task, rewritten(task, "other random numbers", "random 300 300 8"), Versus(FLINT))


def long_entry_rows() -> Iterator[Row]:
    # The system's FLINT gets the jobs that its worker has, and FLINT 3 the others too.
    both, newer = (Versus(FLINT, 1), Versus(PARI, 1)), (Versus(FLINT_3, 1), Versus(PARI, 1))
    for m, n, bits in LONG_ENTRIES:
        a, tall = f"random {m} {n} {bits}", f"random {n} {m} {bits}"
        yield row(whole("product", ZZ, a, f"{tall} 2", f"random 2 {m} 8 3"), *both)
        for job in ("rank", "divisors", "hermite", "smith"):
            yield row(whole(job, ZZ, a), *both)
        for job in ("echelon", "smith_transforms"):
            yield row(whole(job, ZZ, a), *newer)
        yield row(whole("kernel", QQ, tall), *newer)
        yield row(whole("kernel", ZZ, tall), Versus(PARI, 1))
        yield Row(f"lll, ZZ, {a}", Task("lll", "lll", ZZ, (a,)), newer)
        if m == n:
            for job in ("det", "inverse", "charpoly"):
                yield row(whole(job, ZZ, a), *both)
            yield row(whole("minpoly", ZZ, a), *newer)
            yield row(whole("solve", QQ, a, f"random 1 {n} {bits} 3"), *both)


def rows(_: int) -> Iterator[Row]:
    for part in (group_rows, divisor_rows, homology_rows, sparse_rows, dense_rows, long_entry_rows):
        yield from part()
    for basis in LATTICES:
        yield Row(f"lll, {basis}", Task("lll", "lll", ZZ, (basis,)), [Versus(FPLLL)])


TABLE = Table("jobs", "Whole jobs", rows)
