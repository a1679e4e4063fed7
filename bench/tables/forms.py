"""Hermite and Smith forms."""

from collections.abc import Iterator

from harness.model import ZZ, Bits, Goal, Row, Table, Task, Versus
from harness.programs import FLINT, FLINT_3, GAP, PARI
from tables.integer import random
from tables.rules import two_thread_row

PRIMES = {30: 31, 300: 307, 1000: 1009}


def form(job: str, matrix: str, *goals: Goal) -> Row:
    return Row(f"{job.title()}, {matrix}", Task("form", job, ZZ, (matrix,)), goals)


def transform(title: str, job: str, matrix: str, *goals: Goal, reduced: bool = False) -> Row:
    """No peer's answer says anything about our transform, so that is always verified."""
    options = (("verify", 1),) + (("reduced", 1),) * reduced
    return Row(f"{title}, {matrix}", Task("form", job, ZZ, (matrix,), options), goals)


def rows(shrink: int) -> Iterator[Row]:
    yield form("hermite", random(500 // shrink), Versus(FLINT, 15))
    largest = form("hermite", random(1000 // shrink), Versus(FLINT, 15))
    yield largest
    yield two_thread_row(largest)
    yield form("hermite", "edim-242.txt", Versus(GAP, 10))
    yield form("hermite", "specht 4,3,2,1", Versus(FLINT, 20))

    tall = f"random {300 // shrink} {200 // shrink} 8"
    yield transform("Hermite with transform", "hermite_transform", tall, Versus(FLINT, 3), Bits())
    yield transform("reduced kernel", "reduced_kernel", tall, Versus(GAP, 5), Bits(32))
    smith = ("Smith with transforms", "smith_transforms")
    yield transform(*smith, "edim-242.txt", Versus(FLINT_3, 5), Bits(34))
    yield transform(*smith, random(200 // shrink), Versus(GAP, 5), Bits(2070))
    hermite = ("smallest Hermite transform", "hermite_transform")
    yield transform(*hermite, "edim-34.txt", Bits(10), reduced=True)
    yield transform(*hermite, "edim-242.txt", Versus(FLINT, 3), Bits(15), reduced=True)
    smith = ("smallest Smith transforms", "smith_transforms")
    yield transform(*smith, "edim-34.txt", Bits(15), reduced=True)


def family_rows(shrink: int) -> Iterator[Row]:
    for job in ("hermite", "smith"):
        for n in (size for size in PRIMES if size * shrink <= 1000):
            for matrix in (
                f"random {n} {n // 2} 8",
                f"random {n // 2} {n} 8",
                f"half-rank {n}",
                f"triangular {n}",
                f"nearly-diagonal {n}",
                f"sparse-signs {n}",
                f"powers {PRIMES[n]}",
                f"spikes {n}",
            ):
                yield form(job, matrix, Versus(FLINT, 1), Versus(PARI, 1), Versus(GAP, 1))


TABLE = Table("forms", "Hermite and Smith forms", rows)
FAMILY_TABLE = Table("families", "Forms of structured matrices", family_rows)
