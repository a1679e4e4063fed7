"""Checks that the tests shrink every cutoff. Usage: check_cutoffs.py ROOT"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

TABLE = "tests/support/shrunken_cutoffs.cpp"
VARIABLE = re.compile(r"^(?!struct|namespace|using)(\w[^=(\n]*) (\w+)(?: =|\{)", re.MULTILINE)


def faults(root: Path) -> Iterator[str]:
    shrunken = re.findall(r"^ +(\w+) = ", (root / TABLE).read_text("utf-8"), re.MULTILINE)
    found = 0
    for header in sorted((root / "src").rglob("tuning.hpp")):
        if header.parent.parent == root / "src/kernel":
            continue  # An instruction set's values are shrunk in the table of kernels.
        for declaration, name in VARIABLE.findall(header.read_text("utf-8")):
            found += 1
            if "const" not in declaration:
                if name not in shrunken:
                    yield f"{header}: {name} has no value in {TABLE}"
            elif not name.endswith("_capacity"):
                yield f"{header}: {name} is constant; only the capacity of an array may be"
    if found == 0:
        yield f"there are no cutoffs in {root}"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or 0)
