"""The options that a class was marked with. The marks folder keeps them for the next run."""

import json
from pathlib import Path
from typing import Any, NamedTuple

from ..basics.errors import InputError, one_of, warn
from ..basics.text import read_text, write_file
from ..marking.feedback import check_level
from ..marking.rubric import Rubric
from .assignment import Assignment

SETTINGS, FORMAT, VERSION = "settings.json", "fmteach-marks", 1


class Settings(NamedTuple):
    rubric: Rubric
    feedback: str
    attempt: str
    groups: dict[str, list[str]]

    def checked(self) -> "Settings":
        check_level(self.feedback)
        return self._replace(attempt=one_of("attempt", self.attempt, ("latest", "best")))

    def __str__(self) -> str:
        """Write the settings as the options of `fmteach grade`."""
        rubric = self.rubric
        points = ",".join(f"{column}={worth}" for column, worth in rubric.points.items())
        options = [f"--points {points}", f"--scoring {rubric.scoring}"]
        options.append(f"--first {rubric.first}" if rubric.first else f"--passes {rubric.passes}")
        if rubric.algorithm != "fm":
            options.append(f"--algorithm {rubric.algorithm}")
        if rubric.strict_ties:
            options.append("--strict-ties")
        options += [f"--attempt {self.attempt}", f"--feedback {self.feedback}"]
        if self.groups:
            options.append(f"--groups ({len(self.groups)})")
        return " ".join(options)


def read_settings(folder: Path, assignment: Assignment) -> Settings:
    """Read the settings of the last run in `folder`. With none, take the assignment's."""
    path, usual = folder / SETTINGS, Settings(assignment.rubric, "full", "latest", {})
    if not path.exists():
        return usual
    text, advice = read_text(path), "Delete it, and give the options again."
    try:
        record = json.loads(text)
        if (record["format"], record["version"]) != (FORMAT, VERSION):
            raise InputError(f"this fmteach reads it up to version {VERSION}. Upgrade fmteach.")
        groups = {name: list(members) for name, members in record["groups"].items()}
        found = Settings(Rubric(**record["rubric"]), record["feedback"], record["attempt"], groups)
        found, assigned = found.checked(), record["assigned"]
        members = {id for ids in groups.values() for id in ids}
    except InputError as error:
        raise InputError(error.cause, path) from None
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(f"it is damaged. {advice}", path) from None
    if assigned == _assigned(assignment) and members <= set(assignment.students):
        return found
    warning = f"The assignment has changed, so the options in {path} are not used: {found}"
    warn(warning)
    return usual


def write_settings(folder: Path, assignment: Assignment, settings: Settings) -> None:
    record = {"format": FORMAT, "version": VERSION, "assigned": _assigned(assignment)}
    record |= settings._asdict() | {"rubric": settings.rubric.to_dict()}
    write_file(folder / SETTINGS, json.dumps(record, indent=1) + "\n")


def _assigned(assignment: Assignment) -> dict[str, Any]:
    return {"seed": assignment.settings["seed"], "rubric": assignment.rubric.to_dict()}
