"""Reading how many moves the student keeps, from the keep column or from a sentence."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile

from ...basics.exact import number
from ...basics.table import folded
from ...basics.words import counted
from ..answers import NOT_KEPT, Line, ReviewReason, cell_named, marked_moves
from .entries import ALTERNATIVE, ARROW, DIGITS, NUMBER_WORDS, ORDINALS, WORD
from .rows import Record

YES = re.compile(r"[x×✓✔✅☑*★←]\ufe0f?|y|yes|true|1|keep|kept|best")  # ✓
CROSS = re.compile(r"[✗✘✕❌×]")  # ✗
# As in "rolled back" or "not kept".
UNDO = re.compile(r"(?i)\W*(undo|undone|roll(ed)? ?back|revert|discard|drop|reject|not? ?ke)\w*\W*")
NO = re.compile(r"(?i)\W*(no|n/a)\b.*")  # no, G falls
KEEPS = r"\b(?:keep|kept|keeping|prefix|retain|accept|commit|(?:roll|go)(?:ed)? ?back to|revert to)"
FILLER = (  # only the first
    r"(?:\W+(?:the|only|just|all|first|moves?|steps?|rows?|up|to|until|through|including|and|"
    r"after|at|is|are|of|length|ends?|best|number|state|everything|[mk])\b)*[^\w-]+"
)
UP_TO = rf"{ARROW}|[-–—−~…]|\.\.+|(?:up |down )?to|through|thru|until|till"  # up to
MOVE_LIST = rf"(\d+(?:(?: *(?:{UP_TO}|[,/&]|and|, and) *(?:moves? |steps? )?| +)\d+)*)\b"  # 1 to 5
STATEMENTS = [  # keep moves 1 to 5; 5 are kept; undo after move 5; m = 5; best G at move 5
    re.compile(pattern)
    for pattern in (
        rf"{KEEPS}{FILLER}{MOVE_LIST}",
        rf"(?:\bfirst |\bmoves |^){MOVE_LIST}(?: moves?)?(?: are| is)? (?:kept|retained)",
        r"\b(?:undo|discard|roll ?back|revert)\D{0,24}\bafter (?:move|step|row) (\d+)",
        r"\b[mk]\*? *[=:] *(\d+)\b",
        r"\b(?:best|max\w*|highest) g\w?\b[^.;]{0,24}\b(?:at|after) (?:move|step) (\d+)\b",
    )
]
# As in "undo moves 6 and 7".
UNDOES = re.compile(rf"\b(?:undo|discard|roll ?back|revert)\W+(?:moves?|steps?|rows?) {MOVE_LIST}")
NOTHING = re.compile(  # keep nothing
    rf"{KEEPS}\W+(?:nothing|none|no moves?)\b|\b(?:nothing|no moves?) (?:is|are) kept"
)
# "Keep the first 4 moves" has only one meaning. In "keep up to 4", 4 may be a move, a cell or G.
UNAMBIGUOUS = re.compile(
    r"(?i)\W*(pass \d+\W+)?(i |we |so )*(keep |kept\W+|(best )?prefix\W+)?"
    r"((only )?(the )?(first )?\w+ (move|swap|pair)s?|(moves|steps|swaps) 1 ?(to|-|–) ?\d+"
    r"|[mk]\*? ?= ?\d+|nothing|none)(,? \(?g ?= ?\d+)?\W*"
)
CELL_LIST = re.compile(  # keep cells b, g and e
    rf"(?i){KEEPS}(?:\W+(?:the|only|moves?|cells?|of|is))*\W+([^.;(]+)"
)
SWAP_AS_MOVE = re.compile(r"(?i)\b(swap|pair|exchange)(?=s?\b)")  # keep 2 swaps
NOT_KEEPING = re.compile(r"\b(not|n't|never) (keep|retain)")  # do not keep
ORDINAL_ENDING = re.compile(r"(?<=\d)(st|nd|rd|th)\b")  # 5th
LETTERS = re.compile(r"[a-z]+")  # five
# "One" and "first" are no counts in "keep the one that" and "the first five".
DIGITS_OF = {w: str(n) for words in (NUMBER_WORDS, ORDINALS) for n, w in enumerate(words[1:], 2)}


def stated_prefix(text: str, records: Sequence[Record]) -> int | None:
    """Read from a sentence how many moves are kept, in a pass with these rows."""
    text, moved = SWAP_AS_MOVE.sub("move", text[:400]), [" ".join(r.cells) for r in records]
    words = LETTERS.sub(lambda word: DIGITS_OF.get(word[0], word[0]), text.casefold())
    words = ORDINAL_ENDING.sub("", words).replace("first move ", "1 ")
    if NOT_KEEPING.search(words):
        return None
    if NOTHING.search(words):
        return 0
    if listed := CELL_LIST.search(text):
        cells = list(filter(None, moved))
        names = (cell_named(word, cells) for word in WORD.findall(listed[1]) if word != "and")
        named = list(takewhile(bool, names))
        if len(named) > 1 and set(named) == set(moved[: len(named)]):
            return len(named)
    for statement in STATEMENTS:
        if ends := {_last_move(found[1]) for found in statement.finditer(words)}:
            return ends.pop() if len(ends) == 1 else None
    undone = UNDOES.search(words)
    return min(map(int, DIGITS.findall(undone[1]))) - 1 if undone else None


def _last_move(text: str) -> int | None:
    """Find the last move in "5", "1 to 5" or "1, 2, 3, 4 and 5"."""
    numbers = [int(n) for n in DIGITS.findall(text)]
    is_list = numbers == list(range(1, len(numbers) + 1)) and "/" not in text
    is_range = numbers[0] == 1 and len(numbers) == 2 and re.search(UP_TO, text)
    return numbers[-1] if len(numbers) == 1 or is_list or is_range else None


class PrefixReader:
    """Reads the prefix of one pass, and sets `marks`, `said` and `review`."""

    def __init__(self, records: list[Record], remarks: list[str]) -> None:
        self.records = records
        self.column = {m: r.line["keep"] for m, r in enumerate(records, 1) if "keep" in r.line}
        entries = list(self.column.values())
        sentences = {text: n for text in remarks if (n := stated_prefix(text, records)) is not None}
        counts = {t: n for t in entries if (n := _count_in_entry(t, records, entries)) is not None}
        self.marks = _normalised({m: text for m, text in self.column.items() if text not in counts})
        self.said = {*sentences.values(), *counts.values()}  # Numbers of moves, given in words.
        marked = max(marked_moves(self.marks.items(), len(records)), default=None)
        self.review = [*self._conflicts(marked, [*entries, *sentences]), *self._odd_marks(marked)]
        if marked is None:
            self._check_wording([*sentences, *counts])
            self._mark_from_words()

    def lines(self) -> list[Line]:
        """Return the lines of the pass, with only marks in the keep column."""
        lines = [{c: text for c, text in r.line.items() if c != "keep"} for r in self.records]
        for move, line in enumerate(lines, 1):
            if move in self.marks:
                line["keep"] = self.marks[move]
        return lines

    def _conflicts(self, marked: int | None, texts: list[str]) -> Iterator[ReviewReason]:
        counts = sorted(self.said | {marked} if marked else self.said)
        if len(counts) > 1 or max(counts, default=0) > len(self.records):
            text = f"It is not clear how many moves are kept: {' and '.join(map(str, counts))}."
            yield ReviewReason("keep", text, always=True)
        if unsure := [text for text in texts if ALTERNATIVE.search(text) or "?" in text]:
            text = f'"{unsure[0][:60]}" does not settle how many moves are kept.'
            yield ReviewReason("keep", text, always=True)

    def _odd_marks(self, marked: int | None) -> Iterator[ReviewReason]:
        if odd := [w for w in self.marks.values() if not _is_yes(w) and folded(w) not in NOT_KEPT]:
            yield ReviewReason("keep", f'"{odd[0][:40]}" in the keep column may not be a mark.')
        later = [word for move, word in self.marks.items() if marked and move > marked]
        if any(_is_yes(word) and not is_cross(word) for word in later):
            yield ReviewReason("keep", "A move after the x is marked as kept too.", always=True)

    def _check_wording(self, texts: list[str]) -> None:
        if len(self.said) == 1 and not any(UNAMBIGUOUS.fullmatch(t) or t.isdigit() for t in texts):
            text = f'"{texts[0][:60]}" was taken to keep {counted(min(self.said), "move")}.'
            self.review.append(ReviewReason("keep", text))

    def _mark_from_words(self) -> None:
        """Mark the move that is stated, or is before the undone ones, or has a star on its G."""
        undone = [move for move, word in self.column.items() if UNDO.fullmatch(word)]
        if not self.said and undone and undone == list(range(undone[0], len(self.records) + 1)):
            self.said = {undone[0] - 1}
        starred = [move for move, record in enumerate(self.records, 1) if record.is_highlighted]
        if not self.said and len(starred) == 1:
            self.said = set(starred)
            text = f"Move {starred[0]} was taken to be the last one kept."
            self.review.append(ReviewReason("keep", text))
        if len(self.said) == 1 and min(self.said) <= len(self.records):
            self.marks = {min(self.said): "x"}
        elif not self.said and not set(map(folded, self.column.values())) <= set(NOT_KEPT):
            self.review.append(ReviewReason("keep", "The keep column was not understood."))


def _is_yes(word: str) -> bool:
    return bool(YES.fullmatch(folded(word)))


def is_cross(word: str) -> bool:
    return folded(word) == "x" or bool(CROSS.fullmatch(word))


def _count_in_entry(word: str, records: list[Record], column: list[str]) -> int | None:
    """Read a number of moves from an entry of the keep column, such as "first 4"."""
    if (value := number(word)) is not None:
        is_all_down = len(column) > 1 and len(set(column)) == 1 and isinstance(value, int)
        return int(value) if is_all_down and value > 1 else None
    if _is_yes(word) or UNDO.fullmatch(word):
        return None
    for sentence in (word, f"keep {word}"):
        if (count := stated_prefix(sentence, records)) is not None:
            return count
    return None


def _normalised(words: dict[int, str]) -> dict[int, str]:
    """Replace each way to say no in the keep column with "no"."""
    noes = {m for m, word in words.items() if UNDO.fullmatch(word) or NO.fullmatch(word)}
    crosses = {m for m, word in words.items() if CROSS.fullmatch(word)}
    if words.keys() - noes - crosses:
        noes |= crosses
    return {m: "no" if m in noes else word for m, word in words.items()}
