"""FLINT 3, through python-flint: over Z and Q, and modulo a word-size prime."""

import ctypes
import functools
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import flint

PRIME, BASE = 2**61 - 1, 1_000_000_007
SHORTEST_SECONDS = 0.02


def fingerprint(numbers: Iterable[Any]) -> int:
    inverse = functools.cache(lambda denominator: pow(denominator, -1, PRIME))
    value = 1
    for x in numbers:
        residue = (
            int(x.p % PRIME) * inverse(int(x.q % PRIME)) if isinstance(x, flint.fmpq) else int(x)
        )
        value = (value * BASE + residue) % PRIME
    return value


def time_runs(run: Callable[[], Any], answer: Callable[[Any], Iterable[Any]]) -> None:
    calls = 1
    for _ in range(3):
        print("start", flush=True)
        while True:
            wall, cpu = time.perf_counter(), time.process_time()
            for _ in range(calls):
                result = run()
            wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
            if cpu >= SHORTEST_SECONDS:
                break
            calls *= 2
        print("seconds", wall / calls, cpu / calls, flush=True)
        print("answer", fingerprint(answer(result)), flush=True)


def load(path: str, modulus: int) -> Any:
    text = Path(path).read_text()
    if "/" in text:
        return flint.fmpq_mat([list(map(flint.fmpq, line.split())) for line in text.splitlines()])
    rows = [list(map(int, line.split())) for line in text.splitlines()]
    return flint.nmod_mat(rows, modulus) if modulus else flint.fmpz_mat(rows)


def print_bits(*matrices: Any) -> None:
    print("bits", max(x.bit_length() for a in matrices for x in a.entries()))


def nonzero_rows(a: Any) -> list[list[Any]]:
    return [row for row in a.tolist() if any(row)]


def pivots_with_bits(form: Any, *transforms: Any) -> list[Any]:
    print_bits(*transforms)
    return [next(filter(None, row)) for row in nonzero_rows(form)]


def smith_with_transforms(a: Any) -> list[Any]:
    """python-flint lacks this function of its FLINT, so it is called on the wrapped structs."""
    library = ctypes.CDLL(sys.modules[flint.fmpz_mat.__module__].__file__)
    m, n = a.nrows(), a.ncols()
    results = [flint.fmpz_mat(m, n), flint.fmpz_mat(m, m), flint.fmpz_mat(n, n)]
    offset = flint.fmpz_mat.__basicsize__ - 4 * ctypes.sizeof(ctypes.c_void_p)  # It comes last.
    library.fmpz_mat_snf_transform(*(ctypes.c_void_p(id(x) + offset) for x in (*results, a)))
    return results


def over_rationals(form: Any, denominator: Any, _: int) -> list[Any]:
    return [flint.fmpq(x, denominator) for row in nonzero_rows(form) for x in row]


def time_job(job: str, a: Any, *others: Any) -> None:
    if job == "product":
        b, probe = others
        time_runs(functools.partial(a.__mul__, b), lambda c: (probe * c).entries())
    elif job in ("rank", "det"):
        time_runs(getattr(a, job), lambda number: [number])
    elif job in ("charpoly", "minpoly"):
        time_runs(getattr(a, job), lambda f: f.coeffs())
    elif job == "echelon":
        time_runs(a.rref, lambda parts: over_rationals(*parts))
    elif job == "kernel":  # Over Q. Its canonical basis is found off the clock.
        time_runs(a.transpose().nullspace, lambda x: over_rationals(*x[0].transpose().rref()))
    elif job == "lll":
        time_runs(a.lll, lambda basis: [(basis * basis.transpose()).det()])
    elif job == "inverse":
        time_runs(a.inv, lambda x: x.entries())
    elif job == "solve":
        columns, sides = a.transpose(), others[0].transpose()
        time_runs(lambda: columns.solve(sides), lambda x: x.transpose().entries())
    elif job == "hermite":
        time_runs(a.hnf, lambda form: [x for row in nonzero_rows(form) for x in row])
    elif job == "hermite_transform":
        time_runs(lambda: a.hnf(transform=True), lambda parts: pivots_with_bits(*parts))
    elif job == "smith_transforms":
        time_runs(lambda: smith_with_transforms(a), lambda parts: pivots_with_bits(*parts))
    elif job in ("divisors", "smith"):
        diagonal = range(min(a.nrows(), a.ncols()))
        time_runs(a.snf, lambda smith: [smith[i, i] for i in diagonal if smith[i, i] != 0])
    else:
        sys.exit(f"no such job: {job}")


def main() -> None:
    sys.set_int_max_str_digits(0)
    pairs = [argument.partition("=")[::2] for argument in sys.argv[1:]]
    request = dict(pairs)
    print("version", flint.__FLINT_VERSION__)
    modulus = int(request["modulus"])
    time_job(request["job"], *(load(path, modulus) for key, path in pairs if key == "input"))


if __name__ == "__main__":
    main()
