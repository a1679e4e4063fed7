"""Matrices as they arise in some field of work. README.md describes them."""

import functools
import itertools
import math
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

SparseRows = tuple[int, list[dict[int, int]]]


def odd(bits: int, source: random.Random) -> int:
    return source.getrandbits(bits) | 1 << bits - 1 | 1


def shifts(f: Sequence[int], n: int, m: int, extra: int, x_bits: int) -> Iterator[list[int]]:
    """Coppersmith's rows x^j f^i n^(m - i), one of each degree, with x scaled by 2^x_bits."""
    degree, power = len(f) - 1, [1]
    size = degree * m + extra
    for i in range(m + 1):
        for j in range(degree if i < m else extra):
            row = ([0] * j + [c * n ** (m - i) for c in power] + [0] * size)[:size]
            yield [c << x_bits * k for k, c in enumerate(row)]
        power = [
            sum(c * power[e - k] for k, c in enumerate(f) if 0 <= e - k < len(power))
            for e in range(len(power) + degree)
        ]


def cubic(bits: str, m: str, extra: str, x_bits: str) -> Iterator[list[int]]:
    source = random.Random(1)
    n = odd(int(bits), source)
    return shifts([*(source.randrange(n) for _ in range(3)), 1], n, int(m), int(extra), int(x_bits))


def high_bits(bits: str, m: str, x_bits: str) -> Iterator[list[int]]:
    source, unknown = random.Random(1), int(x_bits)
    p, q = odd(int(bits) // 2, source), odd(int(bits) // 2, source)
    return shifts([p >> unknown << unknown, 1], p * q, int(m), int(m), unknown)


def lwe(*parameters: str) -> list[list[int]]:
    (n, m, q), source = map(int, parameters), random.Random(1)
    a = [[int(i == j) if j < n else source.randrange(q) for j in range(m)] for i in range(n)]
    secret = [source.randrange(q) for _ in a]
    error = [round(source.gauss(0, 3.2)) for _ in range(m)]
    b = [(sum(secret[i] * a[i][j] for i in range(n)) + error[j]) % q for j in range(m)]
    rows = [[q * (i == j) for j in range(m)] for i in range(n, m)] + a
    return [*([*row, 0] for row in rows), [*b, 3]]


def knapsack(size: str, bits: str) -> list[list[int]]:
    n, source = int(size), random.Random(1)
    weights = [source.getrandbits(int(bits)) for _ in range(n)]
    rows = [[2 * (i == j) for j in range(n)] + [n * w] for i, w in enumerate(weights)]
    return [*rows, [1] * n + [n * sum(source.sample(weights, n // 2))]]


def markov(size: str) -> Iterator[list[Fraction]]:
    n, source = int(size), random.Random(1)
    counts = [[source.randrange(100) for _ in range(n)] for _ in range(n)]
    totals = [sum(column) + 1 for column in zip(*counts, strict=True)]
    for i, row in enumerate(counts):
        yield [(i == j) - Fraction(x, totals[j]) for j, x in enumerate(row)]


def pascal(size: str) -> list[list[int]]:
    return [[math.comb(i + j, i) for j in range(int(size))] for i in range(int(size))]


def hilbert(size: str) -> list[list[Fraction]]:
    return [[Fraction(1, i + j + 1) for j in range(int(size))] for i in range(int(size))]


def graph(size: str, degree: str) -> SparseRows:
    n, mean, source = int(size), int(degree), random.Random(1)
    rows: list[dict[int, int]] = [{} for _ in range(n)]
    for u, v in itertools.combinations(range(n), 2):
        if source.random() * (n - 1) < mean:
            rows[u][v] = rows[v][u] = -1
    return n, [{**row, v: len(row)} for v, row in enumerate(rows)]


def graph_minor(size: str, degree: str) -> SparseRows:
    """Without the first vertex of each component, so that the determinant counts forests."""
    n, rows = graph(size, degree)
    unseen, kept = set(range(n)), set(range(n))
    while unseen:
        reached = {min(unseen)}
        kept -= reached
        while reached:
            unseen -= reached
            reached = {w for v in reached for w in rows[v] if w in unseen}
    place = {v: k for k, v in enumerate(sorted(kept))}
    return len(place), [{place[w]: x for w, x in rows[v].items() if w in place} for v in place]


def incidence(vertices: str, edges: str, factor: str = "1") -> SparseRows:
    source, c = random.Random(1), int(factor)
    pairs = (source.sample(range(int(vertices)), 2) for _ in range(int(edges)))
    return int(vertices), [{v: c, w: -c} for v, w in pairs]


def cycle(size: str) -> SparseRows:
    n = int(size)
    return n, [{(v - 1) % n: -1, v: 2, (v + 1) % n: -1} for v in range(n)]


def tridiagonal(size: str) -> SparseRows:
    n = int(size)
    return n, [{j: 2 + (i == j) for j in (i - 1, i, i + 1) if 0 <= j < n} for i in range(n)]


def feynman(dots: str, powers: str) -> SparseRows:
    # A scalar product of the momenta k, l, p is a form in the five denominators and 1, doubled.
    kk, ll, pp = (2, 0, 0, 0, 0, 6), (0, 2, 0, 0, 0, 6), (0, 0, 0, 0, 0, 2)
    kl, kp, lp = (1, 1, 0, 0, -1, 6), (1, 0, -1, 0, 0, 1), (0, 1, 0, -1, 0, 1)
    products = (kk, kl, kp), (kl, ll, lp), (kp, lp, pp)
    lines = (1, 0, 0), (0, 1, 0), (1, 0, -1), (0, 1, -1), (1, -1, 0)
    dimension = Fraction(random.Random(1).randrange(1000, 1200), 313)

    def is_nonzero(a: Sequence[int]) -> bool:
        return (a[0] > 0 or a[2] > 0) + (a[1] > 0 or a[3] > 0) + (a[4] > 0) >= 2

    def laporta_order(a: tuple[int, ...]) -> tuple[int, ...]:
        sector = [x > 0 for x in a]
        return sum(sector), *sector, sum(map(abs, a)), -sum(x for x in a if x < 0), *a

    def is_seed(a: Sequence[int]) -> bool:
        excess, deficit = sum(x - 1 for x in a if x > 0), -sum(x for x in a if x < 0)
        return is_nonzero(a) and excess <= int(dots) and deficit <= int(powers)

    rows = []
    box = itertools.product(range(-int(powers), int(dots) + 2), repeat=5)
    for a in sorted(filter(is_seed, box), key=laporta_order):
        for loop, momentum in itertools.product(range(2), range(3)):
            row = Counter({a: dimension.numerator * (loop == momentum)})
            for (i, line), j in itertools.product(enumerate(lines), range(6)):
                b = tuple(x + (k == i) - (k == j) for k, x in enumerate(a))
                form = sum(line[k] * products[momentum][k][j] for k in range(3))
                row[b] -= dimension.denominator * a[i] * line[loop] * form
            rows.append({b: c for b, c in row.items() if c and is_nonzero(b)})
    integrals = sorted({b for row in rows for b in row}, key=laporta_order, reverse=True)
    place = {b: j for j, b in enumerate(integrals)}
    return len(place), [{place[b]: c for b, c in row.items()} for row in rows if row]


def bicycle(length: str, width: str) -> SparseRows:
    m, n = int(length), int(width)
    terms = (0, 3, 0), (0, 0, 1), (0, 0, 2), (1, 0, 3), (1, 1, 0), (1, 2, 0)
    return 2 * m * n, [
        {(h * m + (i + x) % m) * n + (j + y) % n: 1 for h, x, y in terms}
        for i, j in itertools.product(range(m), range(n))
    ]


@functools.cache
def faces_of_planes(power: int, dimension: int) -> list[tuple[int, ...]]:
    if dimension < 2 * power:
        above = faces_of_planes(power, dimension + 1)
        return sorted({face for top in above for face in itertools.combinations(top, len(top) - 1)})
    plane = [tuple(map(int, str(f))) for f in (123, 134, 145, 156, 126, 235, 346, 245, 356, 246)]
    facets = plane
    for _ in range(power - 1):  # Two simplices give a facet for each staircase through their grid.
        facets = [
            tuple(10 * a[t - (j := sum(s < t for s in steps))] + b[j] for t in range(len(a) + 2))
            for a, b in itertools.product(facets, plane)
            for steps in itertools.combinations(range(len(a) + 1), 2)
        ]
    return sorted(facets)


def planes(power: str, dimension: str) -> SparseRows:
    """A boundary map of a power of the projective plane."""
    k = int(dimension)
    place = {face: j for j, face in enumerate(faces_of_planes(int(power), k - 1))}
    return len(place), [
        {place[face[:i] + face[i + 1 :]]: (-1) ** i for i in range(k + 1)}
        for face in faces_of_planes(int(power), k)
    ]
