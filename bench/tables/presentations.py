"""Each operation on the same problem, written down in many ways. The worker chooses the sizes."""

from collections.abc import Iterator

from harness.model import QQ, ZZ, Presentations, Ring, Row, Table, Task, gf
from tables.finite import GF2, GF63BIT, GF251

GOAL = Presentations(factor=3, storage_factor=1.5)

# The families for each operation. The worker takes any other pair too.
OVER_INTEGERS = {
    "rank": "random half-rank laplacian boundary sparse",
    "rank_profile": "boundary",
    "det": "random dense-laplacian laplacian sparse banded pascal",
    "inverse": "random laplacian pascal",
    "product": "random sparse",
    "echelon": "random boundary sparse",
    "echelon_transform": "random incidence",
    "kernel": "random boundary incidence sparse banded",
    "solve": "random laplacian boundary",
    "reduce": "random boundary",
    "membership": "random laplacian",
    "charpoly": "random laplacian triangular banded",
    "minpoly": "random laplacian",
    "divisors": "random half-rank dense-laplacian laplacian boundary sparse banded",
    "prime_part": "dense-laplacian laplacian",
    "local_divisors": "sparse",
    "largest_divisor": "laplacian",
    "rank_modulo": "boundary",
    "group": "laplacian",
    "smith": "dense-laplacian",
    "smith_transforms": "random laplacian",
    "hermite": "random half-rank dense-laplacian laplacian boundary",
    "lll": "random",
}
OVER_RATIONALS = {
    "rank": "stochastic hilbert",
    "det": "stochastic hilbert",
    "inverse": "stochastic hilbert",
    "product": "stochastic",
    "echelon": "stochastic",
    "echelon_transform": "stochastic",
    "kernel": "stochastic boundary sparse",
    "solve": "stochastic laplacian",
    "reduce": "stochastic",
    "membership": "stochastic",
    "charpoly": "stochastic",
    "minpoly": "stochastic",
}
OVER_ANY_RING = "det inverse product echelon echelon_transform kernel solve reduce membership"
OVER_FIELDS = f"rank {OVER_ANY_RING} charpoly minpoly".split()
OVER_RESIDUES = f"{OVER_ANY_RING} charpoly divisors smith_transforms".split()
FIELDS = (GF2, GF251, GF63BIT, gf(3, 2))
FINITE_FAMILIES = ("random", "sparse", "boundary", "laplacian", "banded")


def row(job: str, ring: Ring, family: str) -> Row:
    task = Task("presentation", job, ring, (family,))
    return Row(f"{job}, {ring.name}, {family}", task, [], presentations=GOAL)


def rows(_: int) -> Iterator[Row]:
    for ring, choice in ((ZZ, OVER_INTEGERS), (QQ, OVER_RATIONALS)):
        for job, families in choice.items():
            yield from (row(job, ring, family) for family in families.split())
    # The families take turns, so that an operation meets each of them over some ring.
    for turn, ring in enumerate((*FIELDS, Ring("Z/360", 360))):
        for k, job in enumerate(OVER_FIELDS if ring in FIELDS else OVER_RESIDUES):
            yield row(job, ring, FINITE_FAMILIES[(turn + k) % len(FINITE_FAMILIES)])


TABLE = Table("presentations", "The worst presentation and storage, against the plain one", rows)
