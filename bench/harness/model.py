"""The terms in which the tables are written."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

FINGERPRINT_PRIME = 2**61 - 1
FINGERPRINT_BASE = 1_000_000_007


class BenchError(Exception):
    """A fault that fails one row, or the set-up."""


def fingerprint(numbers: Iterable[int]) -> int:
    """The same as the workers' Fingerprint."""
    value = 1
    for number in numbers:
        value = (value * FINGERPRINT_BASE + number) % FINGERPRINT_PRIME
    return value


@dataclass(frozen=True)
class Ring:
    """GF(modulus^degree), or Z/modulus, which is Z for the modulus 0."""

    name: str
    modulus: int
    degree: int = 1

    def __str__(self) -> str:
        """As exalin reads it."""
        if self.modulus == 0:
            return self.name
        return f"Z/{self.modulus}" if self.degree == 1 else f"GF({self.modulus}^{self.degree})"


ZZ = Ring("ZZ", 0)
QQ = Ring("QQ", 0)


def gf(prime: int, degree: int = 1, name: str = "") -> Ring:
    size = prime**degree
    return Ring(
        f"GF({name or (size if size <= 256 or degree == 1 else f'{prime}^{degree}')})",
        prime,
        degree,
    )


@dataclass(frozen=True)
class Task:
    """One call to be timed. `topic` names our worker; README.md describes the inputs."""

    topic: str
    job: str
    ring: Ring
    inputs: tuple[str, ...]
    options: tuple[tuple[str, int], ...] = ()
    threads: int = 1


@dataclass(frozen=True)
class Peer:
    """Another library. Of several programs, such as two versions, the fastest counts."""

    name: str
    programs: tuple[str, ...]


@dataclass(frozen=True)
class Versus:
    """We are `factor` times as fast as the peer; without a factor, it is shown for scale."""

    peer: Peer
    factor: float | None = None


@dataclass(frozen=True)
class Faster:
    """The row's task is `factor` times as fast as another of ours."""

    label: str
    baseline: Task
    factor: float


@dataclass(frozen=True)
class Within:
    """The row's task takes at most `factor` times as long as another of ours."""

    label: str
    baseline: Task
    factor: float
    least_seconds: float = 0  # No shorter time misses the goal.


@dataclass(frozen=True)
class Earlier:
    """Our command is `factor` times as fast as that of the release which --earlier names."""

    factor: float


@dataclass(frozen=True)
class Memory:
    """The process stays within `limit` bytes; by default, twice the packed data plus 64 MB."""

    limit: int | None = None


@dataclass(frozen=True)
class MemoryWithin:
    """The process takes at most `factor` times the memory that it takes for another task."""

    label: str
    baseline: Task
    factor: float


@dataclass(frozen=True)
class Bits:
    """No entry of our transforms is longer; without a limit, than those of the row's last peer."""

    limit: int | None = None


@dataclass(frozen=True)
class HermiteFactor:
    """Our basis has at most `factor` times the root Hermite factor of a peer earlier in the row."""

    peer: Peer
    factor: float


@dataclass(frozen=True)
class Rate:
    """The input file is read at so many bytes a second."""

    least: float


@dataclass(frozen=True)
class Work:
    """The multiply-adds of the classical method, on numbers modulo `modulus`."""

    modulus: int
    multiply_adds: int | Fraction


@dataclass(frozen=True)
class Share:
    """The work is done at this part of the processor's peak, or more."""

    work: Work
    least: float


@dataclass(frozen=True)
class Presentations:
    """No presentation takes over `factor` times as long as the plain one; likewise for storage."""

    factor: float
    storage_factor: float


Goal = (
    Rate | Share | Versus | Earlier | Faster | Within | Memory | MemoryWithin | Bits | HermiteFactor
)


@dataclass(frozen=True)
class Row:
    name: str
    task: Task
    goals: Sequence[Goal]
    work: Work | None = None
    known_answer: Callable[[], Iterable[int]] | None = None
    in_turn: bool = False  # Times the task and its baselines in several rounds.
    presentations: Presentations | None = None  # In place of goals.


@dataclass(frozen=True)
class Table:
    """`rows(shrink)` gives the rows, with the sizes divided by that number."""

    key: str
    title: str
    rows: Callable[[int], Iterable[Row]]


@dataclass
class Measurement:
    """If the worker was `stopped`, `seconds` is a lower bound and there is no answer."""

    seconds: float
    stopped: bool = False
    answer: int | None = None
    verified: bool = False
    version: str = ""
    peak_bytes: int = 0
    packed_bytes: int = 0
    input_bytes: int = 0
    bits: int | None = None
    hermite_factor: float | None = None


@dataclass(frozen=True)
class Command:
    arguments: Sequence[str]
    standard_input: str = ""
    environment: dict[str, str] = field(default_factory=dict)
