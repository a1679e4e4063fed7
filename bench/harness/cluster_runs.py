"""Runs of exalin and exalin-mpi as whole commands, on one thread for each process."""

import filecmp
import json
import os
import re
import shutil
import subprocess
import time
from dataclasses import astuple, dataclass
from pathlib import Path

from harness.places import RELEASE, ROOT

PLAIN = 0  # As a number of processes: exalin itself.
USAGE = re.compile(r"process \d+: (\d+) bytes sent, (\d+) bytes of memory, ([\d.]+) s of CPU")


@dataclass
class Run:
    seconds: float  # Without reading and writing.
    wall: float
    cpu: float  # Of the busiest process.
    peak: int  # Of the largest.
    sent: int  # By all.


@dataclass
class Job:
    name: str
    words: list[str]
    processes: int = PLAIN  # Where a table does not vary them.


def least(runs: list[Run]) -> Run:
    return Run(*map(min, zip(*map(astuple, runs), strict=True)))


def command_for(processes: int) -> list[str]:
    if processes == PLAIN:
        return [str(RELEASE / "exalin")]
    return [str(ROOT / "cli/mpi/launch"), str(processes), str(RELEASE / "exalin-mpi")]


class Launch:
    """A job under way. Its files are named after `stem`."""

    def __init__(self, command: list[str], job: Job, options: list[str], stem: Path) -> None:
        self.job, self.out, self.err = job, stem.with_suffix(".out"), stem.with_suffix(".err")
        self.matrix = stem.with_suffix(".cmat") if job.words[0] in ("mul", "kernel") else None
        options = [*options, "--threads", "1", "--json", "--quiet"]
        if self.matrix:
            self.matrix.unlink(missing_ok=True)
            options += ["-o", str(self.matrix)]
        with self.out.open("w") as out, self.err.open("w") as err:
            self.began = time.monotonic()
            self.child = subprocess.Popen(
                [*command, *job.words, *options],
                env={**os.environ, "EXALIN_MPI_USAGE": "1"},
                stdin=subprocess.DEVNULL,
                stdout=out,
                stderr=err,
            )

    def finish(self) -> tuple[Run, object]:
        """The figures, and the answer."""
        _, self.child.returncode, own = os.wait4(self.child.pid, 0)
        wall = time.monotonic() - self.began
        if self.child.returncode != 0:
            raise SystemExit(f"{self.job.name} failed: {self.err.read_text()}")
        report = json.loads(self.out.read_text())
        usage = USAGE.findall(self.err.read_text())
        usage = usage or [("0", own.ru_maxrss * 1024, own.ru_utime + own.ru_stime)]
        sent, peaks, times = zip(*usage, strict=True)
        figures = max(map(float, times)), max(map(int, peaks)), sum(map(int, sent))
        return Run(report.pop("seconds"), wall, *figures), report


class Runner:
    """Every run of a job must give the answer of its first."""

    def __init__(self, folder: Path, runs: int) -> None:
        self.folder, self.runs = folder, runs
        self.saving = ["--checkpoint", str(folder / "state")]
        self.job: Job | None = None
        self.answer: object = None

    def checked(self, launch: Launch) -> Run:
        run, answer = launch.finish()
        first = self.folder / "first.cmat"
        if launch.job != self.job:
            self.job, self.answer = launch.job, answer
            if launch.matrix:
                launch.matrix.replace(first)
        elif answer != self.answer:
            raise SystemExit(f"{launch.job.name}: the answers differ")
        elif launch.matrix and not filecmp.cmp(launch.matrix, first, shallow=False):
            raise SystemExit(f"{launch.job.name}: the matrices differ")
        return run

    def once(self, job: Job, processes: int) -> Run:
        return self.checked(Launch(command_for(processes), job, [], self.folder / "result"))

    def in_turn(self, job: Job, *counts: int) -> list[list[Run]]:
        """The runs on each number of processes. They take turns, so a busy spell hits all alike."""
        rounds = [[self.once(job, processes) for processes in counts] for _ in range(self.runs)]
        return [list(runs) for runs in zip(*rounds, strict=True)]

    def on_one_core(self, job: Job, *ways: list[str]) -> list[Run]:
        """Runs the job with each list of options at once.

        The runs then alternate every few milliseconds, so that changes in the machine's speed
        cancel from the ratio of their CPU times.
        """
        command = ["taskset", "-c", str(max(os.sched_getaffinity(0))), *command_for(job.processes)]
        launches = [
            Launch(command, job, options, self.folder / f"result{k}")
            for k, options in enumerate(ways)
        ]
        return [self.checked(launch) for launch in launches]

    def save_seconds(self, job: Job, after: float) -> float:
        """How long the draft of the first save lasts, which includes flushing it to the disk."""
        options = [*self.saving, "--checkpoint-every", str(after)]
        child = Launch(command_for(job.processes), job, options, self.folder / "result").child
        state = self.folder / "state" / "checkpoint"
        began = time.monotonic()
        while not state.exists():
            if child.poll() is not None:
                raise SystemExit(f"{job.name} ended without a save")
            now = time.monotonic()
            if not state.with_suffix(".new").exists() and not state.exists():
                began = now
            time.sleep(0.001)
        seconds = time.monotonic() - began
        child.kill()
        child.wait()
        shutil.rmtree(state.parent)
        return seconds
