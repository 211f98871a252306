"""Read the lines of a move log one at a time, and pass over all other output."""

import math
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...basics.exact import Exact, number
from ...basics.text import PathLike, read_lines
from ..readers.builder import quoted

# For each first word, what a program must print.
FORMS = {
    "start": '"start" and the cells of A, before the first move',
    "move": '"move CELL GAIN" or "move CELL" for each move',
    "keep": '"keep N" after each pass, where N is the number of moves that it keeps',
}
NOT_TEXT = "\ufeff\ufffd\x1a\0"  # A byte-order mark, half of a letter, and marks for a file's end.
DECIMALS = re.compile(r"\.(\d+)$")  # The "33" of "0.33"


class LogLine(NamedTuple):
    number: int
    first_word: str
    values: list[str]
    has_line_end: bool  # Without one, the program may have stopped in the middle of the line.
    is_last: bool = False  # Only other output follows it.

    @property
    def keyword(self) -> str:
        return self.first_word.lower()

    @property
    def shown(self) -> str:
        return quoted(" ".join([self.first_word, *self.values]))


def log_lines(path: PathLike, cells: Iterable[str]) -> Iterator[LogLine]:
    """Yield the lines that start with a keyword in any letter case, or stop inside a keyword."""
    long_names = {tuple(cell.split()): cell for cell in cells if len(cell.split()) > 1}
    longest = max(map(len, long_names), default=1)
    line = None
    for line_number, text in enumerate(read_lines(path), 1):
        if not (words := text.strip(NOT_TEXT).split()):
            continue
        first = words.pop(0)
        has_line_end = text.endswith("\n")
        if not has_line_end and not words:
            first = next((keyword for keyword in FORMS if keyword.startswith(first)), first)
        if first.lower() in FORMS:
            values = list(_join_names(words, long_names, longest)) if long_names else words
            if line:
                yield line
            line = LogLine(line_number, first, values, has_line_end)
    if line:
        yield line._replace(is_last=True)


def _join_names(words: list[str], names: dict[tuple[str, ...], str], longest: int) -> Iterator[str]:
    """Yield the words, but join those that form one name, such as "New York"."""
    at = 0
    while at < len(words):
        groups = (tuple(words[at : at + size]) for size in range(longest, 1, -1))
        group = next((group for group in groups if group in names), (words[at],))
        yield names.get(group, words[at])
        at += len(group)


def has_right_form(line: LogLine) -> bool:
    match line.keyword, line.values:
        case ("start", _) | ("move", [_]):
            return True
        case "move", [_, gain]:
            return number(gain) is not None
        case "keep", [count]:
            return isinstance(number(count), int)
    return False


def is_same_gain(word: str, gain: Exact) -> bool:
    """Compare a logged number with a gain. Allow for floats, and for rounding when they print."""
    logged = number(word)
    if logged is None or (isinstance(gain, int) and word.lstrip("+-−").isdigit()):
        return logged == gain
    decimals = DECIMALS.search(word)
    rounding = 0.5 * 0.1 ** len(decimals[1]) if decimals else 0
    return math.isclose(logged, gain, rel_tol=5e-6, abs_tol=rounding + 1e-6)
