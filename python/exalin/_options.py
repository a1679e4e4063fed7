"""The keywords that every function takes which can run for long."""

import time
from collections.abc import Callable
from typing import Any, Protocol, TypedDict, runtime_checkable

__all__ = ["Options"]

ProgressCallback = Callable[[str, float], object]


@runtime_checkable
class ProgressBar(Protocol):
    """What is used of a tqdm bar."""

    n: Any
    total: Any

    def update(self, n: Any = ..., /) -> object: ...

    def set_postfix_str(self, s: str = ..., refresh: bool = ...) -> object: ...


class Options(TypedDict, total=False):
    """The keywords that stand for `**options`. None means the default.

    threads:       the most threads to use; by default, one for each processor.
    seed:          of all random choices; 0 by default.
    time_limit:    seconds, after which the call raises TimeLimitExceeded.
    memory_limit:  bytes; a call that would need more raises MemoryError.
    progress:      a tqdm bar, or a function of the phase's name and its fraction from 0 to 1.
                   An exception from it ends the call.

    >>> fractions = []
    >>> rank([[1, 2], [2, 4]], threads=1, progress=lambda phase, done: fractions.append(done))
    1
    >>> fractions[-1]
    1.0
    """

    threads: int | None
    seed: int | None
    time_limit: float | None
    memory_limit: int | None
    progress: ProgressCallback | ProgressBar | None


def to_progress_callback(progress: Any) -> ProgressCallback:
    bar = getattr(progress, "__self__", progress)  # So `bar.update` means the bar, too.
    if not isinstance(bar, ProgressBar):
        if not callable(progress):
            raise TypeError(f"expected a function or a tqdm bar, not {type(progress).__name__}")
        callback: ProgressCallback = progress
        return callback
    if not bar.total:
        bar.total = 100

    def move(phase: str, fraction: float) -> None:
        bar.set_postfix_str(phase, refresh=False)
        goal = fraction * bar.total
        bar.update((round(goal) if bar.total >= 100 else goal) - bar.n)

    return move


class Steps:
    """The options for each of several calls that share one time limit."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._start: float | None = None

    def options(self) -> Options:
        limit = self._options.get("time_limit")
        if self._start is None or limit is None:
            self._start = time.monotonic()
            return self._options
        return {**self._options, "time_limit": max(0.0, limit - (time.monotonic() - self._start))}
