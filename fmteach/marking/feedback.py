"""What a student is told of their sheet, at the level that the instructor allows."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Self

from ..basics.errors import InputError
from ..basics.exact import number, storable
from ..basics.printing import encodable
from ..problems.sheet import column_name
from ..views.pictures.scene import printable
from .assessment import Assessment
from .judging import Judged
from .misconceptions import Misconception
from .reasons import reason
from .scoring import percent

LEVELS = ("score", "where", "full")
REVIEW = "A person must look at this work before the score counts:"


def check_level(feedback: str, levels: tuple[str, ...] = LEVELS) -> None:
    if feedback not in levels:
        raise InputError(f'the feedback level is one of {", ".join(levels)}, not "{feedback}".')


@dataclass(frozen=True)
class Feedback:
    score: float
    errors: list[dict[str, Any]]
    carried: list[dict[str, Any]]
    misconceptions: list[str]
    notes: list[str]
    review: list[str]  # Why a person must look. It is empty when the score is final.
    assessment: Assessment = field(repr=False, compare=False)
    level: str = field(repr=False, compare=False)

    @classmethod
    def of(cls, found: Assessment, level: str) -> Self:
        check_level(level)
        if level == "score":
            return cls(found.score, [], [], [], [], found.review, found, level)
        errors = [_entry(entry, found, level) for entry in found.errors]
        carried = [_entry(entry, found, level) for entry in found.carried]
        named = found.misconceptions
        return cls(found.score, errors, carried, named, found.notes, found.review, found, level)

    def with_review(self, *reasons: str) -> Self:
        return replace(self, review=[*self.review, *reasons])

    def to_dict(self) -> dict[str, Any]:
        return {k: v for k, v in vars(self).items() if k not in ("assessment", "level")}

    @property
    def _named(self) -> list[Misconception]:
        return [named for named in self.assessment.named if named.id in self.misconceptions]

    def __str__(self) -> str:
        return encodable("\n".join(map(printable, self._lines())))

    def _lines(self) -> Iterator[str]:
        yield f"Score: {percent(self.score)}"
        if self.review:
            yield REVIEW
            yield from (f"  {why}" for why in self.review)
        yield from self.notes
        for named in self._named:
            yield f"{named.id}: {named.explanation} See the notebook {named.notebook}."
        if self.errors:
            yield "Errors:"
        for entry in self.errors:
            why = f": {entry['why']}" if entry["why"] else ""
            yield f"  {place_name(entry, self.assessment)}{why}"
        if self.carried:
            yield "Carried on from an earlier mistake:"
        for entry in self.carried:
            yield f"  {place_name(entry, self.assessment)}"


def _entry(entry: Judged, found: Assessment, level: str) -> dict[str, Any]:
    value = None if entry.column == "moved" else number(entry.given)
    given = (entry.given[:200] or None) if value is None else storable(value)
    place = {"pass": entry.in_pass, "step": entry.step, "column": entry.column, "given": given}
    if level != "full":
        return place | {"expected": None, "why": None}
    right = storable(entry.expected) if isinstance(entry.expected, Fraction) else entry.expected
    return place | {"expected": right, "why": reason(entry, found)}


def place_name(entry: Mapping[str, Any], found: Assessment) -> str:
    move = f"{found.rubric.terms.move} {entry['step']}, " if entry["step"] else ""
    given = "" if entry["given"] is None or entry["column"] == "keep" else f" = {entry['given']}"
    return f"Pass {entry['pass']}, {move}{column_name(entry['column'], found.problem)}{given}"
