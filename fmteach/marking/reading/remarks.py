"""Deciding whether text that was not read could change a mark."""

import re
from collections.abc import Sequence

from ...core.netlist import Cell
from ..answers import cell_named

LABEL = re.compile(  # ECE 555, HW3, a date, an id or "2 hours"
    r"(?i)\b(?:hw|homework|assignment|problem|question|exercise|quiz|lab|section|group|page|week)"
    r"[ #:,.]*\d[\d.]*(?: of \d+)?|\b\d\d?[-/.]\d\d?[-/.]\d{2,4}|\d{4}-\d\d-\d\d|\d\d?:\d\d"
    r"|\b(?:\d\d? )?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\w*\.?(?: \d\d?)?,? \d{4}"
    r"|(?-i:\b[A-Z]{2,5}[ -]?\d{3,}[A-Z]?)|\d{4,}|[\d.]+ ?(?:hours?|h|min\w*)\b|\S+@\S+"
    r"|^(?:name|student|course|date)\b[^\d;]*"
)
RESULT = re.compile(  # "final cut = 2", or "window: 4 to 12". Neither has a box on the sheet.
    r"(?i)\b(?:initial|start\w*|final|best|min\w*|max\w*) (?:cut ?(?:size)?|g|area(?:\(\w+\))?)"
    r"(?: is)?[ :=,]+-?[\d./]+|\{[^{}]*\}|\b(?:window|balance)\b\D*[\d.]+\D+[\d.]+"
)
SHEET_WORD = re.compile(  # row
    r"(?i)\b(rows?|lines?|steps?|move[sd]?|swaps?|iteration|gains?|g|cut|area|ke(ep|pt)|prefix|undo\w*"
    r"|roll\w*|should|wrong|instead|mistake|last|first|best|stop\w*|up to)\b"
)
TAKES_BACK = re.compile(r"(?i)\b(should be|meant|instead of)\b")  # it should be c
NUMBER = re.compile(r"\d+(?:[./]\d+)?")  # 1/3
NAME = re.compile(r"[A-Za-z0-9_]+")  # c3
LETTER = re.compile(r"[^\W\d]")  # é


def may_hold_answers(text: str, cells: Sequence[Cell]) -> bool:
    """Check whether `text` may hold an entry, or a correction of one."""
    rest = RESULT.sub(" ", LABEL.sub(" ", text))
    numbers = len(NUMBER.findall(rest))
    if numbers == 1:
        return not LETTER.search(text) or _names_the_work(rest, cells)
    return numbers > 1 or bool(TAKES_BACK.search(rest))


def may_show_prefix(text: str, cells: Sequence[Cell]) -> bool:
    """Check whether `text` has a number, a cell or a word that may say which moves are kept."""
    rest = LABEL.sub(" ", text)
    return bool(NUMBER.search(rest)) or _names_the_work(rest, cells)


def _names_the_work(text: str, cells: Sequence[Cell]) -> bool:
    return bool(SHEET_WORD.search(text)) or any(cell_named(w, cells) for w in NAME.findall(text))
