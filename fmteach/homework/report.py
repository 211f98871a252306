"""How a class did: a row for each student, what needs a person, and what to teach again."""

from collections import Counter
from dataclasses import dataclass, field, replace
from statistics import fmean, median

from ..basics.table import spreadsheet_csv
from ..marking.misconceptions import misconceptions_of
from ..marking.pages import render
from ..marking.rubric import Rubric
from ..marking.scoring import percent
from ..problems.sheet import group_of
from .roster import Student, file_name
from .student_work import MESSAGES, Work

COLUMNS = (
    *("id", "score", "status", "name", "errors", "misconceptions", "detail", "files", "aliases"),
    *("late", "submitted", "to_student", "stamp"),
)


@dataclass(frozen=True)
class Outcome:
    """A row of `grades.csv`. Its `score` is None where a person must decide."""

    id: str
    status: str
    name: str = ""
    aliases: tuple[str, ...] = ()
    files: list[str] = field(default_factory=list)
    detail: str = ""
    score: float | None = None
    errors: int | None = None
    misconceptions: list[str] = field(default_factory=list)
    steps: frozenset[tuple[int, int]] = frozenset()  # The passes and moves that have an error.
    columns: frozenset[str] = frozenset()
    points: dict[str, float] = field(default_factory=dict)  # Earned in each column.
    late: str = ""
    submitted: str = ""
    copies: list[str] = field(default_factory=list)  # Where `files` are in the output folder.
    to_student: str = ""
    added: dict[str, str] = field(default_factory=dict)  # The instructor's own columns.
    stamp: str = ""

    @classmethod
    def of(cls, student: Student, work: Work, files: list[str], copies: list[str]) -> "Outcome":
        row = cls(student.id, work.status, student.name, student.aliases, files, work.detail)
        late = "late" if any(delivery.late for delivery in work.files) else ""
        submitted = max((delivery.time for delivery in work.files), default="")
        row = replace(row, copies=copies, late=late, submitted=submitted)
        if work.score is None:
            return row
        found = work.marks[0][1].assessment
        made = [] if found.is_blank else found.errors  # Statistics leave out blank sheets.
        return replace(
            row,
            score=work.score,
            errors=len(found.errors),
            misconceptions=found.misconceptions,
            steps=frozenset((e.in_pass, e.step) for e in made if e.column != "keep"),
            columns=frozenset(group_of(error.column) for error in made),
            points=found.points,
        )

    @property
    def is_final(self) -> bool:
        return self.status in ("marked", "blank", "by-hand")

    @property
    def page(self) -> str:
        return f"feedback/{file_name(self.id)}.html"


@dataclass(frozen=True, repr=False)
class Report:
    """The `rows` of the students in roster order, and those of the `unmatched` files."""

    title: str
    rows: list[Outcome]
    unmatched: list[Outcome]
    rubric: Rubric = field(default_factory=Rubric)
    options: str = ""  # All that was marked with, as options of the command.
    returned: int = 0  # How many students have feedback in return.zip.

    @property
    def scores(self) -> list[float]:
        return [row.score for row in self.rows if row.score is not None]

    @property
    def flagged(self) -> list[Outcome]:
        return [row for row in self.rows + self.unmatched if MESSAGES[row.status]]

    @property
    def work_list(self) -> list[Outcome]:
        """List the flagged rows: first those with no score, and then by urgency."""
        by_urgency = sorted(self.flagged, key=lambda row: list(MESSAGES).index(row.status))
        return sorted(by_urgency, key=lambda row: row.score is not None)

    @property
    def mean_points(self) -> dict[str, float]:
        """Compute the mean points of each column, over the sheets that earned any points."""
        earned = [row.points for row in self.rows if any(row.points.values())] or [{}]
        return {c: fmean(points.get(c, 0) for points in earned) for c in self.rubric.shares()}

    @property
    def headline(self) -> str:
        text = f"{len(self.scores):,} of {len(self.rows):,} students have a score"
        if scores := self.scores:
            text += f", with mean {percent(fmean(scores))} and median {percent(median(scores))}"
        return f"{text}. {len(self.flagged):,} flagged."

    @property
    def distribution(self) -> list[tuple[str, int]]:
        tenths = Counter(int(round(10 * score, 6)) for score in self.scores)
        bands = [(f"{10 * n}% to under {10 * n + 10}%", tenths[n]) for n in range(9, -1, -1)]
        return [("100%", tenths[10]), *bands]

    @property
    def hardest_steps(self) -> list[tuple[str, int]]:
        move = self.rubric.terms.move
        counts = Counter(step for row in self.rows for step in sorted(row.steps))
        return [(f"pass {n}, {move} {m}", count) for (n, m), count in counts.most_common(10)]

    @property
    def hardest_columns(self) -> list[tuple[str, int]]:
        return Counter(column for row in self.rows for column in sorted(row.columns)).most_common()

    @property
    def misconceptions(self) -> list[tuple[str, int]]:
        known = {m.id: m for m in misconceptions_of(self.rubric)}
        counts = Counter(known[id] for row in self.rows for id in row.misconceptions)
        return [(f"{m.id}: {m.mistake} ({m.notebook})", n) for m, n in counts.most_common()]

    def grades_csv(self) -> bytes:
        return _table(self.rows, COLUMNS)

    def unmatched_csv(self) -> bytes:
        return _table(self.unmatched, ("files", "status", "detail"))

    def __repr__(self) -> str:
        return f"<Report: {self.headline}>"

    def _repr_html_(self) -> str:
        return render("homework", "summary.html", report=self, links=False).replace("h2>", "h4>")


def _table(rows: list[Outcome], columns: tuple[str, ...]) -> bytes:
    added = list(dict.fromkeys(name for row in rows for name in row.added))
    values = ([*(getattr(row, c) for c in columns), *map(row.added.get, added)] for row in rows)
    joined = ([" | ".join(v) if isinstance(v, list | tuple) else v for v in row] for row in values)
    return spreadsheet_csv([[*columns, *added], *joined])
