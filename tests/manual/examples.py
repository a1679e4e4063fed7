"""Tests the examples in the README and in docs/.

examples.py commands FOLDER   runs each `console` block with the programs in FOLDER
examples.py gap FOLDER        runs each `gap` block with the package built in FOLDER
examples.py program FILE      writes the `cpp` blocks to FILE, as one program
"""

import contextlib
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# The other commands of ./dev build or test, and `exalin-mpi` has tests of its own.
NOT_RUN = re.compile(r"\./dev (?!run)|mpi")
SKIPPED = 77


def blocks(language: str) -> Iterator[tuple[Path, int, str]]:
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
        text = page.read_text(encoding="utf-8")
        for block in re.finditer(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
            yield page, text.count("\n", 0, block.start(1)) + 1, block[1]


def screen_of(command: str, folder: str, environment: dict[str, str]) -> str:
    """What a terminal shows, without notes and progress unless the command fails."""
    screen, terminal = os.openpty()
    with subprocess.Popen(
        ["bash", "-o", "pipefail", "-c", command],
        cwd=folder,
        env=environment,
        stdout=terminal,
        stderr=subprocess.PIPE,
        text=True,
    ) as shell:
        os.close(terminal)
        shown = b""
        # A terminal that everyone has closed reads as an error.
        with contextlib.suppress(OSError):
            while chunk := os.read(screen, 4096):
                shown += chunk
        os.close(screen)
        errors = shell.communicate()[1]
    text = shown.decode().replace("\r", "")
    return text if shell.returncode == 0 else f"{text}{errors}status {shell.returncode}\n"


def run_commands(programs: Path) -> int:
    environment = os.environ | {"PATH": f"{programs}{os.pathsep}{os.environ['PATH']}"}
    passed = failed = 0
    for page, line, block in blocks("console"):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "examples").symlink_to(ROOT / "examples")
            for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
                command, _, expected = step.partition("\n")
                if NOT_RUN.search(command):
                    continue
                shown = screen_of(command.replace("./dev run", "exalin"), folder, environment)
                if shown == expected:
                    passed += 1
                else:
                    failed += 1
                    print(f"{page.name}:{line}: {command}\n{shown}")
    print(f"{passed} commands gave what the manual shows, and {failed} did not")
    return int(failed > 0 or passed == 0)


def run_gap(build: Path) -> int:
    """A line with a comment must show that; the others are silenced."""
    if not (build / "gap" / "pkg").exists():
        print("this needs the GAP package, which was not built")
        return 1 if os.environ.get("CI") == "true" else SKIPPED
    results = []
    for page, line, block in blocks("gap"):
        shown = subprocess.run(
            ["gap", "-q", "-A", "-r", "--quitonbreak", "-l", f"{build}/gap/;"],
            input=block.replace(";\n", ";;\n"),
            capture_output=True,
            text=True,
            check=False,
        )
        print(f"{page.name}:{line}: {shown.stdout}{shown.stderr}")
        results.append(shown.stdout.splitlines() == re.findall(r"# (.*)", block))
    return int(not results or not all(results))


def write_program(path: Path) -> int:
    includes, bodies = {"#include <cassert>\n"}, []
    include = re.compile(r"^#include .*\n", re.MULTILINE)
    for page, line, block in blocks("cpp"):
        includes.update(include.findall(block))
        body = include.sub("\n", block)
        bodies.append(f'{{\n#line {line} "{page.name}"\n{body}}}\n')
    start = ["#undef NDEBUG\n", *sorted(includes), "using namespace exalin;\nint main() {\n"]
    path.write_text("".join([*start, *bodies, "}\n"]), encoding="utf-8")
    return int(not bodies)


if __name__ == "__main__":
    action = {"commands": run_commands, "gap": run_gap, "program": write_program}[sys.argv[1]]
    sys.exit(action(Path(sys.argv[2]).resolve()))
