"""Control one run: its options, its threads, progress messages, the time limit and Ctrl-C."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from ..basics.exact import Exact, show
from .result import Sides

T = TypeVar("T")
R = TypeVar("R")
SECONDS_BETWEEN_REPORTS = 2


class Options(NamedTuple):
    method: str
    effort: str
    seed: int
    start: str | Sides
    starts: int | None
    early_exit: int | str | None


class JobCancelled(Exception):
    """Ends a job whose result is no longer needed."""


@dataclass
class Control:
    """Runs jobs in threads, and tells them when to stop."""

    threads: int = 1
    time_limit: float | None = None
    progress: bool = False
    debug: bool = False
    weight_unit: Exact = 1
    message: str = "starting"
    cancelled: bool = False
    reports: int = 0
    began: float = field(default_factory=time.monotonic)

    def seconds(self) -> float:
        return time.monotonic() - self.began

    def is_out_of_time(self) -> bool:
        return self.time_limit is not None and self.seconds() > self.time_limit

    def report(self, done: str, cut: Exact) -> None:
        self.message = f"{done} done, best cut {show(cut * self.weight_unit)}"

    def stop_if_cancelled(self) -> None:
        if self.cancelled:
            raise JobCancelled

    def map(self, job: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
        """Yield the results of `job`, in order. After the time limit, only the first job starts."""
        with ThreadPoolExecutor(self.threads) as pool:
            try:
                running: list[Future[R]] = []
                for item in items:
                    if running and self.is_out_of_time():
                        break
                    running.append(pool.submit(job, item))
                    if len(running) > self.threads:
                        yield self._await(running.pop(0))
                while running:
                    yield self._await(running.pop(0))
            except BaseException:
                self.cancelled = True
                raise

    def _await(self, future: Future[R]) -> R:
        while True:
            seconds = self.seconds()
            if self.progress and seconds // SECONDS_BETWEEN_REPORTS > self.reports:
                self.reports = int(seconds // SECONDS_BETWEEN_REPORTS)
                print(f"{seconds:.0f} s: {self.message}", file=sys.stderr, flush=True)
            if wait([future], timeout=0.1).done:  # Windows sees Ctrl-C only between waits.
                return future.result()
