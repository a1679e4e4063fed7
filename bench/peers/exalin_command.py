"""The command of some release of exalin, by its own clock, which leaves out reading and writing."""

import json
import subprocess
import sys
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

PRIME, BASE = 2**61 - 1, 1_000_000_007


def fingerprint(length: int, nonzeros: Iterable[tuple[int, Any]]) -> int:
    """Of a list, from its entries with their positions."""
    value, done = 1, 0
    for position, entry in nonzeros:
        x = Fraction(entry)
        residue = x.numerator * pow(x.denominator, -1, PRIME)
        value, done = (
            (value * pow(BASE, position + 1 - done, PRIME) + residue) % PRIME,
            position + 1,
        )
    return value * pow(BASE, length - done, PRIME) % PRIME


def answer(job: str, result: dict[str, Any]) -> int:
    if job in result:
        return fingerprint(1, [(0, result[job])])
    form = result["matrix"]
    if "triples" in form:
        entries = [((i - 1) * form["cols"] + j - 1, x) for i, j, x in form["triples"]]
    else:
        entries = list(enumerate(x for row in form["entries"] for x in row))
    return fingerprint(form["rows"] * form["cols"], entries)


def main() -> None:
    sys.set_int_max_str_digits(0)
    request = dict(argument.partition("=")[::2] for argument in sys.argv[1:])
    command = [request["command"], request["job"], request["input"], "--ring", request["ring"]]
    command += ["--threads", request["threads"], "--time-limit", request["limit"]]
    for _ in range(3):
        output = subprocess.run([*command, "--json"], capture_output=True, text=True, check=False)
        if output.returncode != 0:
            sys.exit("stopped" if "time limit" in output.stderr else output.stderr)
        result = json.loads(output.stdout)
        print("seconds", result["seconds"], result["seconds"])
        print("answer", answer(request["job"], result), flush=True)


if __name__ == "__main__":
    main()
