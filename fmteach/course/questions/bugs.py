"""A puzzle from `bug_puzzle` as a question."""

from typing import Any

from ...basics.errors import InputError
from ...basics.exact import show
from ...marking.misconceptions import MISCONCEPTIONS
from ...problems.run import run_fm
from ..puzzles import FIRST, Puzzle, bug_puzzle
from .moment import Moment
from .posing import Row

STEP, FAULT = "first wrong step", "fault"
DECISIONS = {"gain": "the gains", "move": "the choice of move", "keep": "what is kept"}
HOW_TO_CHECK = (
    "In each row, check the gains against the picture, then the choice against the window."
)


def find_the_bug(puzzle: object, seed: int) -> dict[str, Any]:
    """The arguments of `pose`. With no `puzzle`, the seed picks one beyond those of the lesson."""
    if puzzle is None:
        puzzle = bug_puzzle(len(FIRST) + 1 + abs(seed))
    if not isinstance(puzzle, Puzzle):
        raise InputError('ask="bug" is about a puzzle from fm.course.bug_puzzle.')
    step = str(puzzle._wrong_step().step)
    first, *others = (id for id in MISCONCEPTIONS if not puzzle._misconception_hint(id))
    start = Moment(run_fm(puzzle.problem, 1))

    def hints(wrong: Row) -> list[str]:
        if STEP in wrong:
            return [puzzle._step_hint(wrong[STEP]), HOW_TO_CHECK]
        where = f"The fault is in {DECISIONS[MISCONCEPTIONS[first].decision]}."
        return [puzzle._misconception_hint(str(wrong[FAULT])), where]

    return {
        "text": f"Puzzle {puzzle.number}. The cut starts at {show(start.now.cut)}. "
        "Where does this program first go wrong, and why?",
        "answer": {STEP: step, FAULT: first},
        "accept": [{STEP: step, FAULT: id} for id in others],
        "choices": {STEP: puzzle._steps(), FAULT: list(MISCONCEPTIONS)},
        "hints": hints,
        "why": puzzle._solution(first),
        "show": [puzzle._table(), puzzle._note()],
        "moment": start,
    }
