"""A student's tries at one question, and the help that each has earned."""

from collections.abc import Iterable, Mapping

from ...activities.progress_file import SavedAnswer
from ...basics.errors import InputError
from ...basics.words import listing
from ...marking.misconceptions import MISCONCEPTIONS
from .posing import Posed, Row

MAX_NAMED = 2  # If more misconceptions give the same wrong answer, naming them all does not help.
MAX_SAVED_TRIES = 5
YOU_MAY_HAVE = {
    "sign-flipped": "computed TE − FS",
    "no-retention": "used FS alone",
    "every-cut-net": "counted every cut net in FS, even where the cell is not alone on its side",
    "ignores-weights": "counted the nets and not their weights",
    "stale-gains": "used the gains from before the move",
    "ignores-balance": "moved the best cell whatever the window says",
    "counts-cells": "balanced the number of cells and not their area",
    "blocked-is-locked": "left out a cell that was blocked earlier in the pass",
    "moves-locked": "moved a cell twice",
    "stops-at-negative": "ended the pass when the best gain was negative",
    "no-rollback": "kept the whole pass",
    "best-single-gain": "kept the moves up to the largest single gain, and not the largest G",
}


class Tries:
    def __init__(self, posed: Posed) -> None:
        self.posed = posed
        self.tried: list[Row] = []
        self.wrong: Row = {}  # The wrong part of the latest answer.
        self.helped = 0  # How many hints have been earned.
        self.finished = False
        self.message, self.tone = "", ""
        self.entries: list[dict[str, object]] = []  # Each try, as it was typed.
        self.gave_up = False
        self.misconceptions: list[str] = []  # Those that explain the latest answer.

    def saved(self, seed: int) -> SavedAnswer:
        return SavedAnswer(seed, self.entries[-MAX_SAVED_TRIES:], self.helped, self.gave_up)

    def restore(self, saved: SavedAnswer) -> None:
        """Judge the saved tries again, so that the replies suit the question as it is now."""
        for entries in saved.tries:
            self.check(entries)
        self.helped = saved.hints
        if saved.gave_up:
            self._give_up()

    @property
    def hints(self) -> list[str]:
        return list(self.posed.hints(self.wrong)) if self.wrong else []

    @property
    def hints_shown(self) -> list[str]:
        return [] if self.finished else self.hints[: self.helped]

    @property
    def offer(self) -> str:
        """The help that may be asked for now: none before a try, then "hint", then "answer"."""
        if self.finished or not self.wrong:
            return ""
        return "hint" if self.helped < len(self.hints) else "answer"

    def check(self, entries: Mapping[str, object]) -> bool:
        """Judge an answer. One that is blank, unreadable or tried before is not a try."""
        try:
            given = self._read(entries)
        except InputError as error:
            self.message, self.tone = str(error), ""
            return False
        self.entries.append({label: _as_typed(entries[label]) for label in given})
        self.misconceptions = []
        labels = min((self.posed.wrong_in(given, right) for right in self.posed.right), key=len)
        self.wrong = {label: given[label] for label in labels}
        if not labels:
            self.finished = True
            self.message, self.tone = "✓ Right.", "right"
            return True
        boxes = self.posed.boxes
        repeated = any(
            all(box.is_same(given[label], earlier[label]) for label, box in boxes.items())
            for earlier in self.tried
        )
        if not repeated:
            self.tried.append(given)
            self.helped += 1
        where = f" for {listing(labels)}" if len(labels) < len(given) else ""
        again = "You have tried that already." if repeated else ""
        sentences = [f"✗ Not yet{where}.", again, self._diagnosis(given)]
        self.message, self.tone = " ".join(filter(None, sentences)), "wrong"
        return False

    def ask_for_help(self) -> None:
        if self.offer == "hint":
            self.helped += 1
        elif self.offer == "answer":
            self._give_up()

    def _give_up(self) -> None:
        self.finished = self.gave_up = True
        self.message, self.tone = "", ""

    def _read(self, entries: Mapping[str, object]) -> Row:
        boxes = self.posed.boxes
        if blank := [label for label in boxes if str(entries.get(label, "")).strip() == ""]:
            raise InputError(
                f"Fill in {listing(blank)}." if any(blank) else "Give an answer first."
            )
        return {label: box.read(entries[label]) for label, box in boxes.items()}

    def _diagnosis(self, given: Row) -> str:
        """Explain the known mistake that gives this very answer, or else all its wrong parts."""
        whole, part = [], []
        for mistake in self.posed.mistakes:
            differ = self.posed.wrong_in(given, mistake.row)
            if not differ and mistake.row.keys() & self.wrong.keys():
                whole.append(mistake.reason)
            elif self.wrong.keys() <= mistake.row.keys() - differ:
                part.append(mistake.reason)
        reasons = list(dict.fromkeys(whole or part))
        if sentences := [reason for reason in reasons if reason not in MISCONCEPTIONS]:
            return sentences[0]
        self.misconceptions = reasons[:MAX_NAMED]
        known = [MISCONCEPTIONS[id] for id in self.misconceptions]
        if not known:
            return ""
        mistakes = ", or ".join(YOU_MAY_HAVE[one.id] for one in known)
        return f"You may have {mistakes}. {' '.join(one.correction for one in known)}"


def _as_typed(entry: object) -> object:
    """Turn an entry that came from Python into text, or a list of texts, as a browser sends it."""
    if isinstance(entry, Iterable) and not isinstance(entry, str):
        return list(map(str, entry))
    return str(entry)
