"""Runs the worker that times one problem in all its presentations, and picks the worst."""

import shlex
from collections.abc import Iterable
from dataclasses import dataclass

from harness.model import Presentations, Task
from harness.places import output_of, own_program, say
from harness.report import MET, MISSED, Line, duration, rounded

LEAST_SECONDS = 0.02  # No shorter time is a loss.


@dataclass(frozen=True)
class Trial:
    name: str
    seconds: float
    baseline: float
    stopped: bool
    goal: float

    def excess(self) -> float:
        """Above 1 if the goal is missed."""
        return self.seconds / max(LEAST_SECONDS, self.goal * self.baseline)

    def line(self) -> Line:
        return Line(
            ours=duration(self.seconds, self.stopped).replace("over", ">"),
            against=self.name,
            theirs=duration(self.baseline),
            ratio="> " * self.stopped + rounded(self.seconds / self.baseline),
            target=f"≤ {self.goal:g}",
            result=MET if self.excess() <= 1 and not self.stopped else MISSED,
        )


def summary(name: str, output: Iterable[str], goal: Presentations, details: bool) -> list[Line]:
    """The worst presentation and the worse storage, or with `details` all of them."""
    trials: dict[str, list[Trial]] = {"presentation": [], "storage": []}
    size = ""
    for kind, *words in map(str.split, output):
        if kind == "plain":
            size = words[0]
        else:
            how, seconds, baseline, _, *stopped = words
            label = f"{how} storage" if kind == "storage" else how
            factor = goal.storage_factor if kind == "storage" else goal.factor
            trials[kind].append(Trial(label, float(seconds), float(baseline), any(stopped), factor))
    lines = [
        trial.line()
        for group in trials.values()
        for trial in sorted(group, key=Trial.excess, reverse=True)[: None if details else 1]
    ]
    lines[0].row = name
    lines[0].against += f", n={size}"
    return lines


def presentation_lines(name: str, task: Task, goal: Presentations, details: bool) -> list[Line]:
    arguments = [
        str(own_program(task.topic)),
        f"job={task.job}",
        f"ring={task.ring}",
        f"input={task.inputs[0]}",
    ]
    if details:
        say(shlex.join(arguments))
    return summary(name, output_of(*arguments).splitlines(), goal, details)
