"""Where things are, and the building of programs."""

import fcntl
import functools
import os
import subprocess
import sys
from pathlib import Path

from harness.model import BenchError

BENCH = Path(__file__).resolve().parent.parent
ROOT = BENCH.parent
RELEASE = ROOT / "build" / "release"
SCRATCH = ROOT / "build" / "bench"
INPUTS = Path(os.environ.get("EXALIN_BENCH_INPUTS", SCRATCH / "inputs")).resolve()
SHARED = Path(os.environ.get("EXALIN_SHARED", ROOT.parent / "shared")).resolve()


def say(message: str) -> None:
    print(f"bench: {message}", file=sys.stderr, flush=True)


def output_of(*command: str | Path, environment: dict[str, str] | None = None) -> str:
    done = subprocess.run(
        command,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        check=False,
    )
    if done.returncode != 0:
        raise BenchError(f"{' '.join(map(str, command))} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def build(folder: Path, target: str) -> None:
    jobs = os.environ.get("EXALIN_JOBS", str(os.cpu_count()))
    with (folder / ".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        output_of("ninja", "-C", folder, "-j", jobs, target)


@functools.cache
def built(target: str, path: Path) -> Path:
    if not (RELEASE / "build.ninja").exists():
        output_of("cmake", "-S", ROOT, "-B", RELEASE, "-GNinja")
    if not path.exists():
        say(f"building {path.name}")
    build(RELEASE, target)
    return path


def own_program(name: str) -> Path:
    return built(f"bench_{name}", RELEASE / "bench" / f"bench_{name}")


def own_command_line() -> Path:
    return built("exalin_command", RELEASE / "exalin")


@functools.cache
def installed_peer_programs() -> list[str]:
    output_of("cmake", "-S", BENCH / "peers", "-B", SCRATCH / "peers", "-GNinja")
    return (SCRATCH / "peers" / "found").read_text().split()


@functools.cache
def peer_program(name: str) -> Path | None:
    if name not in installed_peer_programs():
        return None
    path = SCRATCH / "peers" / name
    if not path.exists():
        say(f"building the program for {name}")
    build(path.parent, name)
    return path
