"""The record of an assignment. Marking uses nothing else from the assignment's folder."""

import json
import re
from dataclasses import dataclass, field
from decimal import Decimal
from hashlib import sha256
from pathlib import Path
from typing import Any

from ..basics.errors import InputError
from ..basics.text import PathLike, read_text
from ..basics.words import counted
from ..core.problem import Problem
from ..marking.feedback import check_level
from ..marking.rubric import Rubric
from ..problems.problem_toml import problem_from_dict, problem_to_dict
from ..views.pictures.layouts import Style
from .roster import Student

RECORD, FORMAT, VERSION = "assignment.json", "fmteach-assignment", 4
MAX_RECORD_BYTES = 200_000_000
SELF_CHECKS = ("where", "score", "none")
CODE_LETTERS = "bcdfghjklmnpqrst"  # With no digit and no vowel, a code is never an id or a word.
NOT_IN_TITLE_WORD = re.compile(r"[\W_]+")  # ": " in "FM: week 2"


def letter_code(content: object) -> str:
    """Compute six letters that tell this JSON `content` from any other."""
    digest = sha256(json.dumps(content, sort_keys=True).encode()).digest()
    return "".join(CODE_LETTERS[byte % len(CODE_LETTERS)] for byte in digest[:6])


@dataclass(frozen=True, repr=False)
class Assignment:
    """The `students` and their `problems`, each by id, and the settings that made them."""

    settings: dict[str, Any]
    students: dict[str, Student]
    problems: dict[str, Problem]
    # Where the cells of each generated problem are drawn. Finding that takes longer than marking.
    places: dict[str, dict[str, list[float]]] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return str(self.settings["title"])

    @property
    def rubric(self) -> Rubric:
        given: dict[str, Any] = {"scoring": "1.0", "first": None, "algorithm": "fm"}
        given |= self.settings
        names = ("passes", "points", "strict_ties", "scoring", "first", "algorithm")
        return Rubric(*(given[name] for name in names))

    @property
    def is_exam(self) -> bool:
        return bool(self.settings.get("exam"))

    @property
    def file_stem(self) -> str:
        """Name the homework for its saved sheets. The code differs even if titles are the same."""
        title = NOT_IN_TITLE_WORD.sub("-", self.title)[:30]
        return f"{title}-{letter_code(self.settings)}".replace("--", "-").lstrip("-")

    @property
    def style(self) -> Style:
        """Return how pages are drawn. Release 1.0 recorded no layout, and drew two sides."""
        return Style(self.settings.get("layout", "sides"), self.settings.get("labels", "auto"))

    @property
    def layout(self) -> str:
        return self.style.layout

    def placed(self, id: str) -> Problem:
        problem = self.problems[id]
        return problem.replace(positions=self.places[id]) if id in self.places else problem

    @property
    def version(self) -> int:
        """Return the lowest version whose release marks this assignment as we do."""
        if "scoring" not in self.settings:
            return 1
        if self.rubric.algorithm != "fm":
            return 4
        is_known_to_2_0 = self.rubric.scoring in ("1.0", "2.0") and self.rubric.first is None
        return 2 if is_known_to_2_0 else 3

    def to_json(self) -> str:
        head = json.dumps({"format": FORMAT, "version": self.version, "settings": self.settings})
        lines = []
        for id, student in self.students.items():
            entry = student._asdict() | {"problem": problem_to_dict(self.problems[id])}
            if id in self.places:
                entry["places"] = self.places[id]
            lines.append(json.dumps(entry))
        return head[:-1] + ', "students": [\n' + ",\n".join(lines) + "\n]}\n"

    def __repr__(self) -> str:
        return f"<Assignment {self.title!r}: {counted(len(self.students), 'student')}>"


def _stored_problem(tables: dict[str, Any]) -> Problem:
    """Read the numbers as they are written. A long float would be rounded."""
    return problem_from_dict(json.loads(json.dumps(tables), parse_float=Decimal))


def load_assignment(folder: PathLike) -> Assignment:
    path = Path(folder) / RECORD
    if not path.is_file():
        raise InputError(f"there is no {RECORD}. Give a folder that `assign` wrote.", folder)
    text = read_text(path, MAX_RECORD_BYTES)
    try:
        record = json.loads(text)
        if record["format"] != FORMAT or record["version"] not in range(1, VERSION + 1):
            raise InputError(f"this fmteach reads it up to version {VERSION}. Upgrade fmteach.")
        entries = {str(entry["id"]): entry for entry in record["students"]}
        students = {id: Student(id, e["name"], tuple(e["aliases"])) for id, e in entries.items()}
        problems = {id: _stored_problem(entry["problem"]) for id, entry in entries.items()}
        places = {id: dict(entry["places"]) for id, entry in entries.items() if "places" in entry}
        assignment = Assignment(record["settings"], students, problems, places)
        _ = assignment.title, assignment.rubric, assignment.style  # Each checks its settings.
        check_level(assignment.settings["self_check"], SELF_CHECKS)
        if assignment.version != record["version"]:
            raise InputError("its version and its scoring disagree. Restore the file.")
    except InputError as error:
        raise InputError(error.cause, path) from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError("it is damaged. Restore it, or assign again with --force.", path) from None
    return assignment
