"""What an assignment asks for, and what each column is worth."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from math import trunc
from typing import Any

from ..basics.errors import InputError, one_of, suggestion
from ..basics.exact import Exact, as_int_or_float, exact
from ..basics.table import folded
from ..core.problem import Problem
from ..problems.sheet import AREA, GAINS, HEADINGS, POINTS, TERMS, Terms, gain_column
from .answers import Answers, Line

MAX_PASSES = 20
# The misconceptions that each released scoring looks for. These lists must never change, because
# one more misconception can change a stored score. A new one goes into a new scoring.
MISCONCEPTIONS_1_0 = (
    *("sign-flipped", "no-retention", "every-cut-net", "ignores-weights", "stale-gains"),
    *("ignores-balance", "counts-cells", "blocked-is-locked", "moves-locked"),
    *("stops-at-negative", "no-rollback", "best-single-gain"),
)
MISCONCEPTIONS_OF = {
    "1.0": MISCONCEPTIONS_1_0,
    "2.0": MISCONCEPTIONS_1_0,
    "3.0": MISCONCEPTIONS_1_0,
}
MISCONCEPTIONS_OF_KL = (
    *("no-edge-term", "edge-counted-once", "highest-d", "sign-flipped", "ignores-weights"),
    *("stale-gains", "no-factor-2", "stops-at-negative", "no-rollback"),
)
SCORINGS = {
    "3.0": "Each column's points are shared equally among the entries that must be computed, and "
    "an entry earns its share if it is right or follows from your own earlier numbers. The total "
    "is multiplied by the fraction of {working} that earned theirs, but k right rows of "
    "n earn at least 80% of k/n. If most of your sheet follows a common misconception, other than "
    "ending the pass early, you get at least 60% of what it would score if that idea were right"
    "{blocked}.",
    "2.0": "Each column's points are shared equally among the entries that have to be worked out, "
    "and an entry earns its share if it is right or follows from your own earlier numbers. The "
    "total is multiplied by the fraction of gains and base cells that earned theirs, since all "
    "else rests on them. If most of your sheet follows a common misconception, you get at least "
    "60% of what it would score if that idea were right (50% for ending the pass early, 75% for "
    "dropping a blocked cell).",
    "1.0": "A column's points are shared among the entries of a full sheet. An entry that follows "
    "from your own earlier mistake keeps its points, if two thirds of the gains that you had to "
    "work out are sound. Rows and columns that are left out earn nothing.",
}


def usual_points(algorithm: str) -> dict[str, float]:
    return {**POINTS, AREA: 0} if algorithm == "kl" else {**POINTS}


@dataclass(frozen=True)
class Rubric:
    """`points` changes the default points of some columns. One worth 0 is not asked for.

    With `first`, only so many moves are asked for, and no prefix.
    """

    passes: int = 1
    points: Mapping[str, float] = field(default_factory=dict)
    strict_ties: bool = False
    scoring: str = "3.0"
    first: int | None = None
    algorithm: str = "fm"

    def __post_init__(self) -> None:
        if not isinstance(self.passes, int) or not 1 <= self.passes <= MAX_PASSES:
            raise InputError(f"passes must be from 1 to {MAX_PASSES}, not {self.passes}.")
        if not isinstance(self.points, Mapping):
            raise InputError('points must be a table of columns, such as {"cut": 0, "keep": 20}.')
        points = usual_points(one_of("algorithm", self.algorithm, TERMS))
        for name, given in self.points.items():
            column = HEADINGS.get(folded(str(name)), folded(str(name)))
            if column not in POINTS:
                raise InputError(f'there is no column "{name}".{suggestion(column, POINTS)}')
            points[column] = as_int_or_float(exact(given, f"the points for {column}"))
            if points[column] < 0:
                raise InputError(f"the points for {column} must be 0 or more, not {given}.")
        if not points["moved"]:
            raise InputError("moved must be worth something: marking follows the cells moved.")
        release = f"{self.scoring}.0" if str(self.scoring).isdigit() else self.scoring
        vars(self).update(points=points, scoring=one_of("scoring", release, SCORINGS))
        if self.first is not None:
            self._check_first()
            points["keep"] = 0
        if self.algorithm == "kl":
            self._check_for_kl()

    def _check_for_kl(self) -> None:
        if self.points[AREA]:
            raise InputError("Kernighan-Lin has no column for the area. Give it no points.")
        if self.scoring != "3.0":
            raise InputError(f"release {self.scoring} did not mark Kernighan-Lin. Use scoring 3.0.")

    def _check_first(self) -> None:
        if type(self.first) is not int or self.first < 1:
            raise InputError(f"first must be a whole number, 1 or more, not {self.first!r}.")
        if self.passes != 1:
            raise InputError(f"first asks for part of one pass, so passes cannot be {self.passes}.")

    @property
    def rule(self) -> str:
        """Describe the scoring in three sentences for a student."""
        blocked = " (75% for dropping a blocked cell)" if self.algorithm == "fm" else ""
        return SCORINGS[self.scoring].format(working=self.terms.working, blocked=blocked)

    @property
    def terms(self) -> Terms:
        return TERMS[self.algorithm]

    def to_dict(self) -> dict[str, Any]:
        """List the settings to store. FM is not named, as in the files of older releases."""
        settings = asdict(self)
        if self.algorithm == "fm":
            del settings["algorithm"]
        return settings

    def changed(
        self,
        passes: int | None,
        points: Mapping[str, float] | None,
        strict_ties: bool | None,
        scoring: str | None = None,
        first: int | None = None,
    ) -> "Rubric":
        """Copy this rubric, and replace each setting that is not None."""
        return Rubric(
            self.passes if passes is None else passes,
            {**self.points, **(points or {})},
            self.strict_ties if strict_ties is None else strict_ties,
            self.scoring if scoring is None else scoring,
            self.first if first is None else first,
            self.algorithm,
        )

    def columns(self, problem: Problem) -> list[str]:
        """List the headings of the columns that are asked for."""
        gains = [gain_column(c, self.algorithm) for c in problem.cells if self.points[GAINS]]
        return gains + [name for name, worth in self.points.items() if worth and name != GAINS]

    def lines(self, problem: Problem, answers: Answers, in_pass: int) -> list[Line]:
        """Return the entries of a pass that are marked, in at most three rows for each cell."""
        asked, lines = set(self.columns(problem)), answers.passes.get(in_pass, [])[: self.first]
        most = 3 * len(problem.cells)
        return [{c: text for c, text in line.items() if c in asked} for line in lines[:most]]

    def compared(self, own: Exact, problem: Problem) -> Exact:
        """Return a student's gain or G as a choice compares it. Release 1.0 dropped fractions."""
        if isinstance(own, int) or self.scoring != "1.0":
            return own
        return trunc(own) if all(isinstance(net.weight, int) for net in problem.nets) else own

    def shares(self) -> dict[str, float]:
        total = sum(self.points.values())
        return {column: worth / total for column, worth in self.points.items() if worth}

    def blank_sheet(self, problem: Problem, id: str = "") -> list[list[str | int]]:
        """Make the most rows that a pass can have, so as not to show how long this one is."""
        most, in_a = len(problem.cells), len(problem.start)
        if self.algorithm == "kl":
            most = min(in_a, most - in_a)
        columns, moves = self.columns(problem), range(1, most + 1)[: self.first]
        rows: list[list[str | int]] = [["pass", "step", *columns]]
        rows += [[n, m, *[""] * len(columns)] for n in range(1, self.passes + 1) for m in moves]
        return [[*rows[0], "id"], *([*row, id] for row in rows[1:])] if id else rows
