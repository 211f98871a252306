"""`fm.progress`: what a student has mastered, and a fresh question on the weakest skill."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from ..activities.progress_file import History, Result
from ..marking.misconceptions import MISCONCEPTIONS
from ..views.tables.grid import Entry, Grid
from ..views.tables.markup import html_text, to_html, to_text
from .questions.posing import Posed
from .questions.question import pose_with_seed
from .questions.topics import TOPICS
from .questions.widget import Question

# Each skill by its name in the progress file, with its title and its lesson.
SKILLS = {
    "cut": ("The cut size", 1),
    "gains": ("Gains: FS − TE", 1),
    "balance": ("The balance criterion", 1),
    "base": ("The base cell", 2),
    "prefix": ("The best prefix", 2),
    "pass": ("A whole pass of FM", 4),
    "update": ("The gain update", 6),
    "kl-d": ("Kernighan-Lin: D values", 5),
    "kl-swap": ("Kernighan-Lin: the best pair", 5),
    "kl-update": ("Kernighan-Lin: the update of D", 5),
}
IN_A_ROW = 3
RULE = (
    f"A skill is mastered when your last {IN_A_ROW} problems on it were right at the first try. "
    "Each problem counts only once."
)


def streak(results: Sequence[Result]) -> int:
    """Count the latest problems in a row that were right at the first try, up to IN_A_ROW."""
    latest = [result.first_try for result in reversed(results[-IN_A_ROW:])]
    return latest.index(False) if False in latest else len(latest)


def level(results: Sequence[Result]) -> str:
    if not results:
        return "not tried"
    return "mastered" if streak(results) == IN_A_ROW else "learning"


def weakest_skill(history: History) -> str:
    """Choose a skill that is being learned, or else one not tried, or else the least practised."""

    def strength(skill: str) -> tuple[int, int]:
        results = history.results.get(skill, [])
        rank = ["learning", "not tried", "mastered"].index(level(results))
        return rank, len(results) if level(results) == "mastered" else streak(results)

    return min(SKILLS, key=strength)


def recurring_misconceptions(history: History) -> list[str]:
    """Describe those that were seen on two or more problems, in skills not yet mastered."""
    learning = (results for results in history.results.values() if level(results) != "mastered")
    seen = Counter(id for results in learning for result in results for id in result.misconceptions)
    return [
        f"{id}, on {times} problems. {MISCONCEPTIONS[id].correction}"
        for id, times in seen.most_common()
        if times > 1 and id in MISCONCEPTIONS
    ]


def skills_table(history: History) -> Grid:
    rows = []
    for skill, (title, lesson) in SKILLS.items():
        results = history.results.get(skill, [])
        in_a_row = f"{streak(results)} of {IN_A_ROW}" if results else ""
        rows.append([Entry(text) for text in (title, level(results), in_a_row, str(lesson))])
    return Grid(["skill", "level", "right in a row", "lesson"], rows)


class Progress(Question):
    """See `progress`. It is a question with a table above it, and no text until one is asked."""

    _purpose = "see your newest results and to practise"

    def __init__(self) -> None:
        self._is_asking = False
        super().__init__(self._on_weakest_skill, None, endless=True, key="progress")

    def _on_weakest_skill(self, seed: int) -> Posed:
        skill = weakest_skill(self._progress.read())
        return pose_with_seed({"ask": [k for k in TOPICS if TOPICS[k].skill == skill]}, seed)

    def _resume(self, history: History) -> None:
        """Start with no question, since the weakest skill may have changed."""

    def _act(self, action: str, typed: list[Any]) -> None:
        if action == "refresh":
            self._update_still()
            self._reply = self._respond()
        else:
            self._is_asking = True
            super()._act(action, typed)

    def _describe(self) -> dict[str, Any]:
        nothing = {"text": "", "boxes": [], "shown": "", "endless": True}
        asked = super()._describe() if self._is_asking else nothing
        return asked | {"another": "Practise my weakest skill"}

    def _respond(self) -> dict[str, Any]:
        skills = self._skills_html()
        return super()._respond() | {"skills": skills}

    def _sentences(self, history: History) -> list[str]:
        mistakes = [f"A mistake that comes back: {m}" for m in recurring_misconceptions(history)]
        return [RULE, *mistakes, f"Practise next: {SKILLS[weakest_skill(history)][0]}."]

    def _skills_html(self) -> str:
        history = self._progress.read()
        sentences = "".join(f"<p>{html_text(text)}</p>" for text in self._sentences(history))
        return f"<p><b>Your progress</b></p>{to_html(skills_table(history))}{sentences}"

    def _still_html(self) -> str:
        return self._skills_html() + (super()._still_html() if self._is_asking else "")

    def __repr__(self) -> str:
        history = self._progress.read()
        lines = [to_text(skills_table(history)), *self._sentences(history), self._progress.notice]
        return "\n".join(filter(None, lines))


def progress() -> Progress:
    """What you have mastered, and a button for a fresh question on your weakest skill.

    Your answers and results are kept in `fmteach-progress.json`, in the folder of your notebooks.

    Examples
    --------
    >>> "not tried" in repr(fm.progress())
    True
    """
    return Progress()
