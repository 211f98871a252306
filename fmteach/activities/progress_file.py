"""A student's answers and results, in one small file in the folder of their notebooks."""

import json
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import asdict, dataclass, field
from hashlib import sha256
from itertools import count
from pathlib import Path
from typing import Any

from ..basics.errors import InputError
from ..basics.text import decode, read_bytes, write_file
from ..views.widget import has_person

FILE_NAME = "fmteach-progress.json"
FORMAT, VERSION = "fmteach-progress", 1
RESULTS_KEPT = 20  # For each skill.
SECONDS_TO_WAIT = 3  # An older lock was left behind by a kernel that stopped.


@dataclass
class Result:
    """How one problem went."""

    problem: str
    first_try: bool
    misconceptions: list[str] = field(default_factory=list)


@dataclass
class SavedAnswer:
    """All that was done on one question: each try is an entry for each box."""

    seed: int = 0
    tries: list[dict[str, Any]] = field(default_factory=list)
    hints: int = 0
    gave_up: bool = False


@dataclass
class History:
    answers: dict[str, SavedAnswer] = field(default_factory=dict)  # By question.
    results: dict[str, list[Result]] = field(default_factory=dict)  # By skill, the newest last.
    next_seed: int = 0  # Every generated problem that the student has had has a lower seed.

    def add_result(
        self, skill: str, problem: str, is_right: bool, misconceptions: Iterable[str] = ()
    ) -> None:
        """Count the first try on a problem. Later tries can add only misconceptions."""
        results = self.results.setdefault(skill, [])
        result = next((result for result in results if result.problem == problem), None)
        if result is None:
            results.append(result := Result(problem, is_right))
        result.misconceptions = sorted({*result.misconceptions, *misconceptions})
        del results[:-RESULTS_KEPT]

    def use_seed(self, seed: int) -> None:
        self.next_seed = max(self.next_seed, seed + 1)


# For each file that cannot be written, what it would hold. This lasts until the kernel stops.
_unsaved: dict[Path, History] = {}


class ProgressFile:
    """The file in the current folder. Whatever goes wrong is told in `notice`, and never raised."""

    def __init__(self) -> None:
        self.path, self.notice = Path.cwd() / FILE_NAME, ""

    def read(self) -> History:
        if self.path in _unsaved:
            return _unsaved[self.path]
        try:
            return self._load()
        except (InputError, OSError) as error:
            self._tell(error)
            return History()

    def change(self, make_change: Callable[[History], None]) -> None:
        """Change the newest history and save it. Scripts, tests and exports save nothing."""
        if not has_person():
            return
        try:
            with _locked(self.path):
                history = deepcopy(_unsaved.get(self.path, self._load()))
                make_change(history)
                content = {"format": FORMAT, "version": VERSION, **asdict(history)}
                write_file(self.path, json.dumps(content, ensure_ascii=False))
                _unsaved.pop(self.path, None)
        except (InputError, OSError) as error:
            make_change(_unsaved.setdefault(self.path, self.read()))
            self._tell(error)

    def _tell(self, error: InputError | OSError) -> None:
        cause = error.cause if isinstance(error, InputError) else f"{error.strerror}."
        self.notice = f"Your progress is not saved. {FILE_NAME}: {cause}"

    def _load(self) -> History:
        if not self.path.exists():
            return History()
        content = read_bytes(self.path)
        try:
            stored = json.loads(decode(content, self.path))
            if stored["format"] != FORMAT:
                return self._set_aside()
            if stored["version"] <= VERSION:
                return _history_of(stored)
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            return self._set_aside()
        raise InputError("a newer fmteach wrote it. Upgrade fmteach.")

    def _set_aside(self) -> History:
        self.notice = f"{FILE_NAME} is damaged, so your progress starts again."
        if has_person():
            names = (self.path.with_name(f"fmteach-progress-damaged-{n}.json") for n in count(1))
            aside = next(name for name in names if not name.exists())
            self.path.rename(aside)
            self.notice += f" The damaged file is kept as {aside.name}."
        return History()


def _history_of(stored: dict[str, Any]) -> History:
    """Build the history. Anything that has the wrong shape raises an error."""
    answers = {
        key: SavedAnswer(int(a["seed"]), list(map(dict, a["tries"])), int(a["hints"]), a["gave_up"])
        for key, a in stored["answers"].items()
    }
    results = {
        skill: [
            Result(r["problem"], r["first_try"], list(map(str, r["misconceptions"]))) for r in rs
        ]
        for skill, rs in stored["results"].items()
    }
    return History(answers, results, int(stored["next_seed"]))


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    """Keep other open lessons from writing. Only one process can create the same file."""
    lock, give_up = path.with_name(f".{path.name}.lock"), time.monotonic() + SECONDS_TO_WAIT
    while time.monotonic() < give_up:
        try:
            lock.touch(exist_ok=False)
            break
        except FileExistsError:
            time.sleep(0.01)
    try:
        yield
    finally:
        lock.unlink(missing_ok=True)


def digest(*parts: object) -> str:
    """Return a short name for a question or a problem, made from what it says."""
    return sha256(repr(parts).encode()).hexdigest()[:12]
