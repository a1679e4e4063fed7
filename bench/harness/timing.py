"""Runs one worker, reads its reports, and stops it once it has said enough or taken too long."""

import os
import queue
import shlex
import subprocess
import threading
import time
from dataclasses import dataclass
from pathlib import Path

from harness.model import BenchError, Command, Measurement
from harness.places import SCRATCH, say

LONG_RUN_SECONDS = 3  # A run longer than this is not repeated.
POLL_SECONDS = 0.25
WRONG = "WRONG RESULT"


class Worker:
    """A running worker, with the lines that it prints."""

    def __init__(self, command: Command) -> None:
        SCRATCH.mkdir(parents=True, exist_ok=True)
        self.process = subprocess.Popen(
            command.arguments,
            cwd=SCRATCH,  # meataxe64 leaves a log where it runs.
            env=command.environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert self.process.stdin is not None
        self.process.stdin.write(command.standard_input)
        self.process.stdin.close()
        self.lines: queue.Queue[str | None] = queue.Queue()
        threading.Thread(target=self.pass_lines_on, daemon=True).start()

    def pass_lines_on(self) -> None:
        assert self.process.stdout is not None
        with self.process.stdout as lines:
            for line in lines:
                self.lines.put(line.rstrip())
        self.lines.put(None)

    def cpu_seconds(self) -> float:
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()


@dataclass(frozen=True)
class Timer:
    runs: int = 3
    cpu_time: bool = False
    verbose: bool = False

    def measure(self, command: Command, limit: float) -> Measurement:
        """The best run. `limit` is in seconds, for a run alone, without loading and checking."""
        if self.verbose:
            say(f"{shlex.join(command.arguments)} {command.standard_input}")
        worker = Worker(command)
        try:
            return self.follow(worker, limit)
        finally:
            worker.stop()

    def follow(self, worker: Worker, limit: float) -> Measurement:
        clock = worker.cpu_seconds if self.cpu_time else time.monotonic
        result = Measurement(seconds=float("inf"))
        started: float | None = None
        answers: list[int] = []
        other_lines: list[str] = []
        while True:
            try:
                line = worker.lines.get(timeout=POLL_SECONDS)
            except queue.Empty:
                if started is not None and clock() - started > limit:
                    if not answers:
                        result.seconds, result.stopped = limit, True
                    return result
                continue
            if line is None:
                ending = f"ended with status {worker.process.wait()}"
                raise BenchError(" ".join(other_lines[:8]) or ending)
            match line.split():
                case ["start"]:
                    started = clock()
                case ["seconds", wall, cpu]:
                    started = None
                    result.seconds = min(result.seconds, float(cpu if self.cpu_time else wall))
                case ["answer", value]:
                    answers.append(int(value))
                    result.answer = answers[0]
                    if answers[-1] != answers[0]:
                        raise BenchError(f"{WRONG}: two runs gave different answers")
                    if len(answers) == self.runs or result.seconds > LONG_RUN_SECONDS:
                        return result
                case ["stopped"]:
                    return result if answers else Measurement(limit, stopped=True)
                case ["memory", peak, packed]:
                    result.peak_bytes, result.packed_bytes = int(peak), int(packed)
                case ["bits", bits]:
                    result.bits = int(bits)
                case ["hermite", factor]:
                    result.hermite_factor = float(factor)
                case ["input-bytes", size]:
                    result.input_bytes = int(size)
                case ["verified"]:
                    result.verified = True
                case ["version", version]:
                    result.version = version
                case _:
                    other_lines.append(line)
