"""Sparse matrices, built from their definitions. Each gives its width and its sparse rows."""

import itertools
import random
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from harness import applications
from harness.applications import SparseRows


def matching_boundary(edges: Sequence[tuple[int, int]], dimension: int) -> SparseRows:
    """A face of dimension k is k + 1 disjoint edges. Faces come in lexicographic order."""
    masks = [1 << v | 1 << w for v, w in edges]
    lower: dict[tuple[int, ...], int] = {}
    covered: dict[tuple[int, ...], int] = {(): 0}
    for _ in range(dimension + 1):
        lower = {face: place for place, face in enumerate(covered)}
        covered = {
            (*face, edge): vertices | masks[edge]
            for face, vertices in covered.items()
            for edge in range(face[-1] + 1 if face else 0, len(masks))
            if not vertices & masks[edge]
        }
    return len(lower), [
        {lower[face[:i] + face[i + 1 :]]: (-1) ** i for i in range(len(face))} for face in covered
    ]


def matching(vertices: str, dimension: str) -> SparseRows:
    return matching_boundary(list(itertools.combinations(range(int(vertices)), 2)), int(dimension))


def chess(ranks: str, files: str, dimension: str) -> SparseRows:
    squares = [(r, int(ranks) + f) for r in range(int(ranks)) for f in range(int(files))]
    return matching_boundary(squares, int(dimension))


def bar(order: str, degree: str) -> SparseRows:
    """A coboundary map of the normalised bar complex of the dihedral group of that order."""
    size, half, k = int(order), int(order) // 2, int(degree)

    def times(g: int, h: int) -> int:
        return (g + h if g < half else g - h) % half + half * ((g < half) != (h < half))

    def cells(length: int) -> Iterator[tuple[int, ...]]:
        return itertools.product(range(1, size), repeat=length)

    rows: dict[tuple[int, ...], dict[int, int]] = {cell: Counter() for cell in cells(k)}
    for col, cell in enumerate(cells(k + 1)):
        merged = ((*cell[:i], times(*cell[i : i + 2]), *cell[i + 2 :]) for i in range(k))
        for i, face in enumerate((cell[1:], *merged, cell[:-1])):
            if face in rows:
                rows[face][col] += (-1) ** i
    return (size - 1) ** (k + 1), list(rows.values())


def shuffled(family: str, *parameters: str) -> SparseRows:
    """Another family's matrix, with its rows and columns in a random order."""
    cols, rows = COMPLEXES[family](*parameters)
    source = random.Random(1)
    places = source.sample(range(cols), cols)
    source.shuffle(rows)
    return cols, [{places[col]: value for col, value in row.items()} for row in rows]


def transposed(family: str, *parameters: str) -> SparseRows:
    cols, rows = COMPLEXES[family](*parameters)
    columns: list[dict[int, int]] = [{} for _ in range(cols)]
    for i, row in enumerate(rows):
        for col, value in row.items():
            columns[col][i] = value
    return len(rows), columns


COMPLEXES: dict[str, Callable[..., SparseRows]] = {
    "matching": matching,
    "chess": chess,
    "bar": bar,
    "shuffled": shuffled,
    "transposed": transposed,
    "graph": applications.graph,
    "graph-minor": applications.graph_minor,
    "incidence": applications.incidence,
    "cycle": applications.cycle,
    "tridiagonal": applications.tridiagonal,
    "feynman": applications.feynman,
    "bicycle": applications.bicycle,
    "planes": applications.planes,
}


def dense_rows(name: str) -> Iterator[list[int]]:
    family, *parameters = name.split()
    cols, rows = COMPLEXES[family](*parameters)
    return ([row.get(col, 0) for col in range(cols)] for row in rows)


def sms_lines(name: str) -> Iterator[str]:
    family, *parameters = name.split()
    cols, rows = COMPLEXES[family](*parameters)
    yield f"{len(rows)} {cols} M\n"
    for i, row in enumerate(rows, 1):
        yield "".join(f"{i} {col + 1} {value}\n" for col, value in sorted(row.items()) if value)
    yield "0 0 0\n"
