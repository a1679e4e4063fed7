"""Measures a row: our time, that of each peer or baseline, and the check of the answer."""

import dataclasses
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from harness import machine
from harness.inputs import has_inputs
from harness.model import (
    ZZ,
    BenchError,
    Bits,
    Earlier,
    Faster,
    Goal,
    HermiteFactor,
    Measurement,
    Memory,
    MemoryWithin,
    Peer,
    Rate,
    Row,
    Share,
    Task,
    Versus,
    Within,
    fingerprint,
)
from harness.places import own_command_line, own_program
from harness.presentations import presentation_lines
from harness.programs import PEER_COMMANDS, own_command, referee_command, release_command
from harness.report import MET, MISSED, Line, duration, megabytes, rounded
from harness.timing import WRONG, Timer

MARGIN = 1.15  # A peer may be stopped once it has taken this many times what the target needs.
ROUNDS_IN_TURN = 2  # After the first.
MEMORY_ALLOWANCE = 64_000_000
REFEREED_JOBS = ("product", "rank", "det", "solve", "inverse", "charpoly")


def verdict(met: bool) -> str:
    return MET if met else MISSED


@dataclass
class Contest:
    timer: Timer
    with_peers: bool
    required_only: bool
    patience: float
    time_limit: float
    earlier: Path | None = None
    # Of all rows, since one that is not picked may still be a baseline.
    known_answers: dict[Task, Callable[[], Iterable[int]]] = field(default_factory=dict)
    measured: dict[Task, Measurement] = field(default_factory=dict)
    checked: set[Task] = field(default_factory=set)
    peer_bits: dict[Task, tuple[str, int]] = field(default_factory=dict)
    # The peers whose root Hermite factor is wanted. They are not stopped early.
    peer_factors: dict[tuple[Task, Peer], float | None] = field(default_factory=dict)

    def goals(self, row: Row) -> list[Goal]:
        return [
            goal
            for goal in row.goals
            if not isinstance(goal, Versus)
            or (self.with_peers and (goal.factor is not None or not self.required_only))
        ]

    def prepare(self, row: Row) -> None:
        """Builds the programs and makes the input files."""
        if row.presentations:
            own_program(row.task.topic)
        if row.presentations or not has_inputs(row.task):
            return
        own_command(row.task, verify=False)
        for goal in self.goals(row):
            if isinstance(goal, Versus):
                for program in goal.peer.programs:
                    PEER_COMMANDS[program](row.task)

    def lines(self, row: Row) -> list[Line]:
        if not has_inputs(row.task):
            return [Line(row.name, against="input absent")]
        if row.presentations:
            return presentation_lines(row.name, row.task, row.presentations, self.timer.verbose)
        goals = self.goals(row)
        has_peer = any(isinstance(goal, Versus) for goal in goals)
        ours = self.ours(row.task, verify=not has_peer and row.known_answer is None)
        if ours.stopped:
            return [Line(row.name, duration(ours.seconds, stopped=True), result=MISSED)]
        if row.known_answer is not None:
            self.compare(row.task, fingerprint(row.known_answer()), "the known one")
        if row.in_turn:
            self.time_in_turn(
                [row.task, *(x.baseline for x in goals if isinstance(x, Faster | Within))]
            )
        for goal in goals:
            if isinstance(goal, HermiteFactor):
                self.peer_factors[row.task, goal.peer] = None
        lines = [self.judge(row.task, goal) for goal in goals] or [Line()]
        if goals and isinstance(goals[0], HermiteFactor | Memory | Bits):
            lines.insert(0, Line())  # For our time, which no peer's line shows.
        self.check(row.task, [goal.peer for goal in row.goals if isinstance(goal, Versus)])
        share = row.work and machine.share_of_peak(row.work, ours.seconds)
        lines[0].row, lines[0].share = row.name, f"{share:.0%}" if share else ""
        lines[0].ours = lines[0].ours or duration(ours.seconds)
        return lines

    def ours(self, task: Task, verify: bool = True) -> Measurement:
        if task not in self.measured:
            self.measured[task] = self.timer.measure(own_command(task, verify), self.time_limit)
            if self.measured[task].verified:
                self.checked.add(task)
        return self.measured[task]

    def time_in_turn(self, tasks: Sequence[Task]) -> None:
        """A shared machine changes its pace for seconds on end, and should do so for all alike."""
        for task in [*tasks] * ROUNDS_IN_TURN:
            best = self.ours(task)
            again = self.timer.measure(own_command(task, verify=False), self.time_limit)
            if again.stopped:
                continue
            if again.answer != best.answer:
                raise BenchError(f"{WRONG}: two runs gave different answers")
            best.seconds = min(best.seconds, again.seconds)

    def compare(self, task: Task, answer: int | None, source: str) -> None:
        if answer != self.measured[task].answer:
            raise BenchError(f"{WRONG}: the answer differs from {source}")
        self.checked.add(task)

    def check(self, task: Task, peers: Sequence[Peer] = ()) -> None:
        """Finds another witness, if no peer finished and the answer is not known."""
        if task in self.checked:
            return
        once = dataclasses.replace(self.timer, runs=1)
        if task in self.known_answers:
            self.compare(task, fingerprint(self.known_answers[task]()), "the known one")
        elif task.ring == ZZ and task.job in REFEREED_JOBS:
            if command := referee_command(task):
                self.compare(task, once.measure(command, math.inf).answer, "FLINT's modulo a prime")
        elif task.job == "divisors" and task.topic != "whole":
            if command := PEER_COMMANDS["python-flint"](task):
                self.compare(task, once.measure(command, self.time_limit).answer, "FLINT's")
        elif (again := once.measure(own_command(task, verify=True), math.inf)).verified:
            self.compare(task, again.answer, "that of a verified run")
        for program in (program for peer in peers for program in peer.programs):
            if task not in self.checked and (command := PEER_COMMANDS[program](task)):
                theirs = once.measure(command, self.time_limit)
                if not theirs.stopped:
                    self.compare(task, theirs.answer, f"that of {program}")
        if task not in self.checked:
            raise BenchError("nothing here can check the answer")

    def judge(self, task: Task, goal: Goal) -> Line:
        match goal:
            case Versus():
                return self.against_peer(task, goal)
            case Earlier():
                return self.against_earlier(task, goal)
            case Rate():
                return self.against_rate(task, goal)
            case Memory():
                return self.against_memory_limit(task, goal)
            case MemoryWithin():
                return self.against_other_memory(task, goal)
            case Share():
                return self.against_peak(task, goal)
            case Bits():
                return self.against_bits(task, goal)
            case HermiteFactor():
                return self.against_hermite_factor(task, goal)
            case _:
                return self.against_baseline(task, goal)

    def against_peer(self, task: Task, goal: Versus) -> Line:
        ours = self.measured[task].seconds
        limit = min(self.time_limit, max(self.patience, MARGIN * (goal.factor or 1) * ours))
        if (task, goal.peer) in self.peer_factors:
            limit = self.time_limit
        line = Line(against=goal.peer.name, target=f"{goal.factor:g}×" if goal.factor else "")
        best: Measurement | None = None
        for program in goal.peer.programs:
            command = PEER_COMMANDS[program](task)
            if command is None:
                continue
            try:
                theirs = self.timer.measure(command, limit)
            except BenchError as error:
                raise BenchError(f"{program}: {error}") from error
            if not theirs.stopped:
                self.compare(task, theirs.answer, f"that of {program}")
            if best is None or theirs.seconds < best.seconds:
                best = theirs
                limit = min(limit, max(best.seconds, 1.0))
        if best is None:
            line.theirs = "peer absent"
            return line
        line.against = f"{goal.peer.name} {best.version}".strip()
        line.theirs = duration(best.seconds, best.stopped)
        if best.hermite_factor is not None:
            self.peer_factors[task, goal.peer] = best.hermite_factor
        if best.bits is not None:
            self.peer_bits[task] = (line.against, best.bits)
        line.ratio = f"{'> ' * best.stopped}{rounded(best.seconds / ours)}×"
        if goal.factor is not None:
            line.result = verdict(best.seconds >= goal.factor * ours)
        return line

    def against_earlier(self, task: Task, goal: Earlier) -> Line:
        """Both sides run as commands. They make one cold call each, unlike a worker."""
        line = Line(against="earlier release", theirs="not measured", target=f"{goal.factor:g}×")
        if self.earlier is None:
            return line
        limit = self.time_limit
        ours, theirs = (
            self.timer.measure(release_command(program, task, limit), limit)
            for program in (own_command_line(), self.earlier)
        )
        for run in (ours, theirs):
            if not run.stopped and run.answer != self.measured[task].answer:
                raise BenchError(f"{WRONG}: the answer differs from that of a command")
        line.ours = duration(ours.seconds, ours.stopped)
        line.theirs = duration(theirs.seconds, theirs.stopped)
        line.ratio = f"{'> ' * theirs.stopped}{rounded(theirs.seconds / ours.seconds)}×"
        line.result = verdict(theirs.seconds >= goal.factor * ours.seconds)
        return line

    def against_baseline(self, task: Task, goal: Faster | Within) -> Line:
        ours, baseline = self.measured[task], self.ours(goal.baseline)
        line = Line(against=goal.label, theirs=duration(baseline.seconds, baseline.stopped))
        if baseline.stopped:
            line.result = MISSED
            return line
        if goal.baseline == dataclasses.replace(task, threads=1):
            if ours.answer != baseline.answer:
                raise BenchError(f"{WRONG}: the answer depends on the number of threads")
            self.check(goal.baseline if goal.baseline in self.checked else task)
            self.checked |= {task, goal.baseline}
        self.check(goal.baseline)
        if self.timer.cpu_time and task.threads > 1:
            line.ratio = "n/a"  # Processor time is summed over the threads.
        elif isinstance(goal, Faster):
            ratio = baseline.seconds / ours.seconds
            line.ratio, line.target = f"{rounded(ratio)}×", f"{goal.factor:g}×"
            line.result = verdict(ratio >= goal.factor)
        else:
            ratio = ours.seconds / baseline.seconds
            line.ratio, line.target = rounded(ratio), f"≤ {goal.factor:g}"
            line.result = verdict(ratio <= goal.factor or ours.seconds <= goal.least_seconds)
        return line

    def against_bits(self, task: Task, goal: Bits) -> Line:
        ours, limit = self.measured[task].bits, goal.limit
        if ours is None:
            raise BenchError("the worker does not tell the size of its transforms")
        line = Line(ours=f"{ours} bits")
        if task in self.peer_bits:
            line.against, theirs = self.peer_bits[task]
            line.theirs, line.ratio = f"{theirs} bits", rounded(ours / theirs)
            limit = limit or theirs
        if limit is not None:
            line.target, line.result = f"≤ {limit} bits", verdict(ours <= limit)
        return line

    def against_hermite_factor(self, task: Task, goal: HermiteFactor) -> Line:
        ours, theirs = self.measured[task].hermite_factor, self.peer_factors[task, goal.peer]
        if ours is None:
            raise BenchError("the worker does not tell the root Hermite factor")
        line = Line(ours=f"{ours:.5f}", against="root Hermite factor")
        if theirs is not None:
            line.theirs, line.ratio = f"{theirs:.5f}", f"{ours / theirs:.4f}"
            line.target, line.result = f"≤ {goal.factor:g}", verdict(ours <= goal.factor * theirs)
        return line

    def against_rate(self, task: Task, goal: Rate) -> Line:
        ours = self.measured[task]
        rate = ours.input_bytes / ours.seconds
        return Line(
            against="file size",
            theirs=megabytes(ours.input_bytes),
            ratio=f"{megabytes(round(rate))}/s",
            target=f"{megabytes(round(goal.least))}/s",
            result=verdict(rate >= goal.least),
        )

    def against_peak(self, task: Task, goal: Share) -> Line:
        line = Line(against="the peak", target=f"{goal.least:.0%}")
        if share := machine.share_of_peak(goal.work, self.measured[task].seconds):
            line.ratio, line.result = f"{share:.0%}", verdict(share >= goal.least)
        return line

    def against_memory_limit(self, task: Task, goal: Memory) -> Line:
        limit = goal.limit or 2 * self.measured[task].packed_bytes + MEMORY_ALLOWANCE
        return self.against_bytes(task, "memory bound", limit, 1)

    def against_other_memory(self, task: Task, goal: MemoryWithin) -> Line:
        other = self.ours(goal.baseline).peak_bytes
        return self.against_bytes(task, goal.label, other, goal.factor)

    def against_bytes(self, task: Task, label: str, size: int, factor: float) -> Line:
        ours = self.measured[task].peak_bytes
        if ours == 0:
            raise BenchError("this system does not tell the peak memory")
        return Line(
            ours=megabytes(ours),
            against=label,
            theirs=megabytes(size),
            ratio=rounded(ours / size),
            target=f"≤ {factor:g}",
            result=verdict(ours <= factor * size),
        )
