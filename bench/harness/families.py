"""Integer matrices, built from their definitions. Each family gives a matrix row by row."""

import itertools
import random
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction

from harness import applications
from harness.places import output_of, own_command_line

Rows = Iterable[Iterable[int]]


def standard_tableaux(shape: Sequence[int]) -> Iterator[list[list[int]]]:
    if not any(shape):
        yield [[] for _ in shape]
        return
    for i, length in enumerate(shape):
        if length > (shape[i + 1] if i + 1 < len(shape) else 0):
            for tableau in standard_tableaux([*shape[:i], length - 1, *shape[i + 1 :]]):
                tableau[i].append(sum(shape) - 1)
                yield tableau


def sign(permutation: Sequence[int]) -> int:
    return -1 if sum(a > b for a, b in itertools.combinations(permutation, 2)) % 2 else 1


def specht(partition: str) -> Rows:
    """The Gram matrix of the standard basis of a Specht module."""
    import numpy as np
    import scipy.sparse

    shape = [int(part) for part in partition.split(",")]
    tabloids, signs = [], []
    for tableau in standard_tableaux(shape):
        # A tabloid is the number whose digit x, in base len(shape), is the row that holds x.
        codes, parity = np.zeros(1, np.int64), np.ones(1, np.int64)
        for j in range(shape[0]):
            weights = np.array([len(shape) ** row[j] for row in tableau if j < len(row)])
            moves = list(itertools.permutations(range(len(weights))))
            codes = np.add.outer(codes, np.array(moves) @ weights).ravel()
            parity = np.outer(parity, [sign(move) for move in moves]).ravel()
        tabloids.append(codes)
        signs.append(parity)
    _, columns = np.unique(np.concatenate(tabloids), return_inverse=True)
    starts = np.arange(len(tabloids) + 1) * len(tabloids[0])
    basis = scipy.sparse.csr_matrix((np.concatenate(signs), columns, starts))
    return (row.tolist() for row in (basis @ basis.T).toarray())


def uniform(rows: str, cols: str, bits: str, seed: str = "1") -> Iterator[list[int]]:
    """Entries uniform in [-2^bits, 2^bits]."""
    source, bound = random.Random(int(seed)), 2 ** int(bits)
    for _ in range(int(rows)):
        yield [source.randint(-bound, bound) for _ in range(int(cols))]


def spike(size: str, bits: str) -> Rows:
    """Random entries of 8 bits, but for one of `bits` bits."""
    rows = list(uniform(size, size, "8"))
    rows[len(rows) // 3][len(rows) // 2] = (
        random.Random(2).getrandbits(int(bits)) | 1 << int(bits) - 1
    )
    return rows


def spikes(size: str) -> Rows:
    """Random entries of 8 bits, but for five of 1000 bits."""
    rows, source = list(uniform(size, size, "8")), random.Random(2)
    for _ in range(5):
        source.choice(rows)[source.randrange(len(rows))] = source.getrandbits(1000) | 1 << 999
    return rows


def half_rank(size: str) -> Rows:
    """A product of random n x n/2 and n/2 x n matrices with entries of 4 bits."""
    import numpy as np

    half = str(int(size) // 2)
    left, right = list(uniform(size, half, "4")), list(uniform(half, size, "4", seed="2"))
    return (row.tolist() for row in np.array(left) @ np.array(right))


def triangular(size: str) -> Rows:
    """Random entries of 8 bits, with zeros below the diagonal and none on it."""
    rows = uniform(size, size, "8")
    return ([0] * i + [row[i] or 1] + row[i + 1 :] for i, row in enumerate(rows))


def nearly_diagonal(size: str) -> Rows:
    """Entries from 1 to 256 on the diagonal, and in n/2 random places."""
    n, source = int(size), random.Random(1)
    rows = [[source.randint(1, 256) if i == j else 0 for j in range(n)] for i in range(n)]
    for _ in range(n // 2):
        source.choice(rows)[source.randrange(n)] = source.randint(1, 256)
    return rows


def sparse_signs(size: str) -> Iterator[list[int]]:
    """Five entries 1 or -1 in random places of each row."""
    n, source = int(size), random.Random(1)
    for _ in range(n):
        places = set(source.sample(range(n), 5))
        yield [source.choice((-1, 1)) if j in places else 0 for j in range(n)]


def powers(prime: str) -> Rows:
    """Entry (i, j) is i^j modulo a prime. Over a quarter of the divisors are not 1."""
    p = int(prime)
    return ([pow(i, j, p) for j in range(p)] for i in range(p))


def laplacian(neighbours: Sequence[set[int]]) -> Iterator[list[int]]:
    for v, near in enumerate(neighbours):
        yield [len(near) if w == v else -(w in near) for w in range(len(neighbours))]


def paley(prime: str) -> Iterator[list[int]]:
    """The Laplacian of the Paley graph on a prime that is 1 modulo 4."""
    p = int(prime)
    squares = {x * x % p for x in range(1, p)}
    return laplacian([{(v + s) % p for s in squares} for v in range(p)])


def cube(dimension: str) -> Iterator[list[int]]:
    """The Laplacian of the hypercube."""
    n = int(dimension)
    return laplacian([{v ^ 1 << bit for bit in range(n)} for v in range(2**n)])


def reduced_cube(dimension: str) -> Rows:
    """That Laplacian less its first row and column. The determinant counts spanning trees."""
    return (row[1:] for row in itertools.islice(cube(dimension), 1, None))


def gram_matrix(rows: Sequence[Sequence[int]], divisor: int = 1) -> Rows:
    return [[sum(x * y for x, y in zip(a, b, strict=True)) // divisor for b in rows] for a in rows]


def leech() -> Rows:
    """The Gram matrix of a triangular basis of the Leech lattice, from the cyclic Golay code."""
    golay_powers = (0, 2, 4, 5, 6, 10, 11)
    entries = [{0: 8}, *({0: 4, i: 4} for i in range(1, 12))]
    entries += [{0: 2} | {i + power: 2 for power in golay_powers} for i in range(1, 12)]
    basis = [[row.get(j, 0) for j in range(24)] for row in entries]
    return gram_matrix([*basis, [-3] + [1] * 23], 8)


def scalar(size: str, value: str) -> Rows:
    return [[int(value) * (i == j) for j in range(int(size))] for i in range(int(size))]


def cartan(rows: str, cols: str) -> Rows:
    """X^T X for a random X of zeros and ones, like the Cartan matrix of a block."""
    source = random.Random(1)
    x = [[source.randint(0, 1) for _ in range(int(cols))] for _ in range(int(rows))]
    return gram_matrix(list(zip(*x, strict=True)))


def latticegen(*arguments: str) -> Rows:
    """A basis from fplll's generator, with the seed 1."""
    lines = output_of("latticegen", "-randseed", "1", *arguments).splitlines()
    return (map(int, words) for line in lines if (words := line.strip("[] ").split()))


def exalin_random(rows: str, cols: str, density: str = "", bits: str = "") -> Rows:
    """From our own command: with the seed 1 if it is sparse, and else with all defaults."""
    options = ["--density", density, "--bits", bits, "--seed", "1"] if density else []
    lines = output_of(own_command_line(), "random", rows, cols, *options, "--to", "table")
    return (map(int, line.split()) for line in lines.splitlines() if not line.startswith("#"))


FAMILIES: dict[str, Callable[..., Iterable[Iterable[int | Fraction]]]] = {
    "specht": specht,
    "random": uniform,
    "spike": spike,
    "spikes": spikes,
    "half-rank": half_rank,
    "triangular": triangular,
    "nearly-diagonal": nearly_diagonal,
    "sparse-signs": sparse_signs,
    "powers": powers,
    "latticegen": latticegen,
    "paley": paley,
    "cube": cube,
    "reduced-cube": reduced_cube,
    "leech": leech,
    "scalar": scalar,
    "cartan": cartan,
    "exalin-random": exalin_random,
    "cubic": applications.cubic,
    "high-bits": applications.high_bits,
    "lwe": applications.lwe,
    "knapsack": applications.knapsack,
    "markov": applications.markov,
    "pascal": applications.pascal,
    "hilbert": applications.hilbert,
}
