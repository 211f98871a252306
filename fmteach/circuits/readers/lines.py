"""Store a file without keywords as one array of its words, so that several readers can try it."""

import math
import re
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...basics.errors import InputError
from ...basics.exact import Exact, rounded_floats
from ..circuit import MAX_TOTAL, Circuit, in_whole_units, summable
from .builder import Source, quoted

MAX_BYTES = 500_000_000
FIRST_WORD = 2 * MAX_TOTAL  # A word that is not a whole number is stored as this plus its index.
COMMENT = re.compile("[%#].*")  # "% note"
INDENT = re.compile(r"(?m)^[^\S\n]+")  # The spaces that start "  1 2"
ATTRIBUTES = re.compile(r"(?m)\{('.*)?\}[ \t]*$")  # "{'weight': 2, 'colour': 'red'}" or "{}"
WEIGHT = re.compile(r"'weight': (?:np\.\w+\()?([^,})]+)")  # Also "'weight': np.float64(0.5)"
Values = NDArray[np.int64]
InUnits = tuple[Values, Exact]  # Areas or weights as whole numbers of a unit, and that unit.


class Reading(NamedTuple):
    """A file as one format reads it. The warnings are shown only if that format is chosen."""

    circuit: Circuit
    claimed: int | None  # The number of nets in the header, if there is one.
    found: int
    warnings: tuple[str, ...] = ()


class NearMissError(InputError):
    """The file looks very much like one format, but breaks a rule of it."""


def ones(count: int) -> InUnits:
    return np.ones(count, np.int64), 1


def is_near(claimed: int, found: int) -> bool:
    """Check whether a header's count is right, or wrong by at most a quarter."""
    return claimed == found or (claimed > 1 and abs(claimed - found) <= math.ceil(claimed / 4))


@dataclass(frozen=True)
class Lines:
    """The rows that are not empty. Row r is `values[begins[r]:begins[r + 1]]`."""

    source: Source
    values: Values
    begins: Values
    numbers: Values  # The line number of each row.
    words: list[str]

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def widths(self) -> Values:
        return np.diff(self.begins)

    def word(self, value: int) -> str:
        return str(value) if value < FIRST_WORD else self.words[value - FIRST_WORD]

    def row(self, row: int) -> list[str]:
        """Return the words of a row, or an empty list if there is no such row."""
        if row >= len(self):
            return []
        return [self.word(value) for value in self.values[self.begins[row] : self.begins[row + 1]]]

    def line(self, row: int) -> int:
        return int(self.numbers[row]) if row < len(self) else 1

    def column(self, column: int) -> Values:
        return self.values[self.begins[:-1] + column]

    def first_two(self) -> Values:
        """Return the places in `values` of the first two words of each row."""
        return (self.begins[:-1, None] + np.arange(2)).ravel()

    def part(self, first: int, end: int | None = None) -> "Lines":
        """Return the rows from `first` to just before `end`."""
        rows = range(len(self))[first:end]
        begins = self.begins[rows.start : rows.stop + 1]
        values = self.values[begins[0] : begins[-1]]
        return replace(
            self, values=values, begins=begins - begins[0], numbers=self.numbers[first:end]
        )

    @property
    def first_attributes(self) -> str:
        """The attributes of the first edge, if networkx wrote them. Otherwise it is empty."""
        first_line = self.source.text[:100_000].split("\n")[self.line(0) - 1 : self.line(0)]
        found = ATTRIBUTES.search("".join(first_line))
        return found[0] if found else ""

    def without_first_column(self) -> "Lines":
        values = np.delete(self.values, self.begins[:-1])
        return replace(self, values=values, begins=self.begins - np.arange(len(self.begins)))

    def empty_lines(self) -> Values:
        """Find the empty lines after the first row. A line with a comment is not empty."""
        marked = INDENT.sub("", self.source.text).encode(errors="replace")
        ends = np.flatnonzero(np.frombuffer(marked, np.uint8) == ord("\n"))
        empty = np.flatnonzero(np.diff(ends, prepend=-1) == 1) + 1
        return empty[empty > self.line(0)]

    def error(self, cause: str, kind: type[InputError] = InputError) -> InputError:
        """Make an error that points to the first row."""
        return kind(cause, self.source.name, self.line(0))

    def header_error(self, shape: str) -> InputError:
        return self.error(f"the first line must be {shape}, not {quoted(' '.join(self.row(0)))}.")

    def read_count(self, column: int, what: str) -> int:
        """Read a count of cells or nets from the first row."""
        count = self.source.read_count(self.row(0)[column], what, self.line(0))
        if what == "cells" and not count:
            raise self.error("there are no cells.")
        return count

    def refuse_rows(self, bad: NDArray[np.bool_], cause: str) -> None:
        if bad.any():
            raise self.source.error(cause, self.line(int(bad.argmax())))

    def line_of(self, value: int, places: Any) -> int:
        """Find the first line that has `value` at one of `places`."""
        place = np.arange(len(self.values))[places][(self.values[places] == value).argmax()]
        return self.line(int(np.searchsorted(self.begins, place, "right")) - 1)

    def cells(self, places: Any, count: int, first: int = 1) -> Values:
        """Read the cells at `places`, counted from 0. The file counts from `first`."""
        cells: Values = self.values[places]
        last = first + count - 1
        if (outside := (cells < first) | (cells > last)).any():
            cell = int(cells[outside.argmax()])
            cause = f"there is no cell {cell} of {count}: cells count from {first} to {last}."
            if cell >= FIRST_WORD:
                cause = f"{quoted(self.word(cell))} is not a whole number, 0 or more."
            raise self.source.error(cause, self.line_of(cell, places))
        return cells - first

    def amounts(self, places: Any, are_areas: bool = False) -> InUnits:
        """Read the net weights, or the areas, at `places`."""
        values = self.values[places]
        what, least = ("areas", 0) if are_areas else ("net weights", 1)
        if values.min(initial=least) >= least and values.max(initial=0) < FIRST_WORD:
            return summable(values.copy(), what), 1
        distinct, which = np.unique(values, return_inverse=True)
        source, amounts = self.source, []
        for value, word in zip(distinct, map(self.word, distinct), strict=True):
            try:  # Finding the line is slow, so that is done only for an error.
                amount = source.number(word, "an area", 0) if are_areas else source.weight(word, 0)
            except InputError as error:
                raise source.error(error.cause, self.line_of(value, places)) from None
            amounts.append(amount)
        if rounded := rounded_floats(amounts):  # How far they are rounded depends on their total.
            rounded = rounded_floats([amounts[index] for index in which.tolist()])
        whole, unit = in_whole_units([rounded.get(amount, amount) for amount in amounts], what)
        return summable(whole[which], what), unit


def split_lines(source: Source) -> Lines:
    if len(source.text) > MAX_BYTES:
        raise source.error(f"the file is larger than the limit of {MAX_BYTES:,} bytes.")
    # No value is negative, so -1 can stand for the end of a line.
    text, words = COMMENT.sub("", source.text).encode(errors="replace"), list[str]()
    if text.translate(None, b"0123456789 \t\n"):
        marked, words = _encode(source.uncommented("%").uncommented("#").uncommented("//").text)
    else:
        marked = np.fromstring(text.replace(b"\n", b" -1 ") + b" -1", np.int64, sep=" ")
        if marked.max() > MAX_TOTAL:
            line = int((marked[: marked.argmax()] < 0).sum()) + 1
            cause = "a number has more than 17 digits, which is more than the limit. Scale it down."
            raise source.error(cause, line)
    ends = np.flatnonzero(marked < 0)
    ends -= np.arange(len(ends))
    filled = np.flatnonzero(np.diff(ends, prepend=0))
    if not len(filled):
        raise source.error("the file holds nothing but comments. Copy it again.", 1)
    return Lines(source, marked[marked >= 0], np.append(0, ends[filled]), filled + 1, words)


def with_bare_weights(text: str) -> str:
    """Replace the attributes that networkx writes after each edge by the weight among them."""
    return ATTRIBUTES.sub(lambda found: "".join(WEIGHT.findall(found[0])[:1]), text)


def _encode(text: str) -> tuple[Values, list[str]]:
    """Give each word a value, and each line end -1. Also list the words that are not numbers."""
    text = with_bare_weights(text)
    pieces = (text.replace("\0", "\ufffd") + "\n").replace("\n", " \0 ").split()
    values, words = dict.fromkeys(pieces, -1), list[str]()
    for piece in values:
        if piece.isascii() and piece.isdigit() and len(piece) <= 17:
            values[piece] = int(piece)
        elif piece != "\0":
            values[piece] = FIRST_WORD + len(words)
            words.append(piece)
    return np.fromiter(map(values.__getitem__, pieces), np.int64, len(pieces)), words
