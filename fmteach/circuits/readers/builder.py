"""What all netlist readers share: size limits, a file's text, and a builder of circuits."""

import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...basics.errors import InputError, suggestion, warn
from ...basics.exact import Exact, exact, rounded_floats
from ..circuit import Circuit, in_whole_units

LIMITS = {"cells": 20_000_000, "terminals": 20_000_000, "nets": 20_000_000, "pins": 50_000_000}
BLOCK_SIZE = 1 << 20
TWO_AREAS = "That is another problem: in FM a cell keeps its area when it moves."


class Source(NamedTuple):
    """The text of a file, and its name for messages."""

    name: str
    text: str

    def blocks(self) -> Iterator[str]:
        """Yield many lines at a time. A list of all lines would need much more memory."""
        begin = 0
        while (end := self.text.find("\n", begin + BLOCK_SIZE)) >= 0:
            yield self.text[begin:end]
            begin = end + 1
        yield self.text[begin:]

    def lines(self) -> Iterator[str]:
        return chain.from_iterable(block.split("\n") for block in self.blocks())

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Yield the number and the words of each line that is not empty."""
        return ((n, words) for n, words in enumerate(map(str.split, self.lines()), 1) if words)

    def uncommented(self, mark: str = "#") -> "Source":
        """Remove the comments. A `mark` inside a name does not start a comment."""
        comment = rf"{mark}(?<!\S{mark}).*"  # "# note", but not the end of "a#1"
        return Source(self.name, re.sub(comment, "", self.text))

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(cause, self.name, line)

    def cut_short(self, cause: str) -> InputError:
        last_line = self.text.rstrip().count("\n") + 1
        return self.error(f"the file ends {cause}. Was it cut short? Copy it again.", last_line)

    def warn(self, cause: str, line: int | None = None) -> None:
        # The warning points to the user's file, and not to a line of this package.
        warn(str(self.error(cause, line)))

    def number(self, word: str, what: str, line: int) -> Exact:
        """Read `word` as an exact number, 0 or more."""
        if (value := _parsed(word)) is None or value < 0:
            raise self.error(f"{what} must be a number, 0 or more, not {quoted(word)}.", line)
        return value

    def weight(self, word: str, line: int) -> Exact:
        if (value := _parsed(word)) is None or value <= 0:
            cause = f"a weight must be a number above 0, such as 2 or 0.5, not {quoted(word)}."
            raise self.error(cause, line)
        return value

    def within_limit(self, count: int, what: str, line: int | None = None) -> int:
        if count > LIMITS[what]:
            raise self.error(f"{count:,} {what} are more than the limit of {LIMITS[what]:,}.", line)
        return count

    def read_count(self, word: str, what: str, line: int) -> int:
        """Read a count of cells, nets or pins that the file states."""
        if not isinstance(count := _parsed(word), int) or count < 0:
            cause = f"the number of {what} must be a whole number, 0 or more, not {quoted(word)}."
            raise self.error(cause, line)
        return self.within_limit(count, what, line)

    def require_all(self, found: int, claimed: int, what: str) -> None:
        """Refuse a file that has fewer items than its header says."""
        if found < claimed:
            raise self.cut_short(f"after {found:,} of its {claimed:,} {what}")

    def compare(self, claimed: dict[str, int], **found: int) -> None:
        """Warn of wrong counts in the header. Too few nets and too few pins are an error."""
        wrong = {what: n for what, n in found.items() if claimed.get(what, n) != n}
        if "nets" in wrong and "pins" in wrong and found["pins"] < claimed["pins"]:
            self.require_all(found["nets"], claimed["nets"], "nets")
        for what, n in wrong.items():
            self.warn(f"the header says {claimed[what]:,} {what}, but there are {n:,}.")


@lru_cache(maxsize=4096)
def _parsed(word: str) -> Exact | None:
    try:
        return exact(word, "") if len(word) < 200 else None
    except InputError:
        return None


def quoted(text: str) -> str:
    """Quote a piece of a file for a message. Shorten it, and replace unprintable letters."""
    shown = "".join(letter if letter.isprintable() else "?" for letter in text[:60])
    return f'"{shown}{"..." if len(text) > 60 else ""}"'


class Builder:
    """Collects cells and nets by name, and turns them into the arrays of a circuit."""

    def __init__(self) -> None:
        self.cells: dict[str, int] = {}
        self.areas: list[Exact] = []
        self.net_names: list[str] = []
        self.net_start = array("i")
        self.pins = array("i")
        self.declared_in = ""  # The file that lists the cells. Without one, nets add their cells.

    def add_cell(self, name: str, area: Exact, source: Source, line: int) -> None:
        if name in self.cells:
            raise source.error(f"cell {quoted(name)} is listed twice. Remove one.", line)
        self.cells[name] = len(self.cells)
        self.areas.append(area)
        self.declared_in = source.name

    def add_net(self, name: str) -> None:
        self.net_names.append(name)
        self.net_start.append(len(self.pins))

    def add_pins(self, names: Iterable[str]) -> None:
        """Add cells to the latest net. Raise KeyError for a cell that was not declared."""
        cells = self.cells
        if self.declared_in:
            self.pins.extend([cells[name] for name in names])
        else:
            self.pins.extend([cells.setdefault(name, len(cells)) for name in names])

    def undeclared(self, net: str, cell: str, source: Source, line: int) -> InputError:
        near = suggestion(cell[:60], self.cells) if len(self.cells) <= 2000 else ""
        cause = f"net {net} names cell {quoted(cell)}, which is not in {self.declared_in}."
        return source.error(cause + near, line)

    def add_areas(self, source: Source) -> None:
        """Declare the cells of a file with `name area` on each line."""
        for line, words in source.uncommented().rows():
            if len(words) == 3 and _parsed(words[2]) is not None:
                cause = f"cell {quoted(words[0])} has two areas, one for each side. {TWO_AREAS}"
                raise source.error(f"{cause} Give each cell one area.", line)
            if len(words) != 2:
                cause = f"a line here is a cell's name and area, not {quoted(' '.join(words))}."
                raise source.error(cause, line)
            self.add_cell(words[0], source.number(words[1], "an area", line), source, line)
        self.require_cells(source)

    def require_cells(self, source: Source) -> None:
        if not self.cells:
            raise source.error("there are no cells.")

    def circuit(self, source: Source, weights: Sequence[Exact] = (), **fields: Any) -> Circuit:
        self.require_cells(source)
        source.within_limit(len(self.cells), "cells")
        source.within_limit(len(self.net_names), "nets")
        source.within_limit(len(self.pins), "pins")
        areas, unit = rounded_units(self.areas or [1] * len(self.cells), "areas")
        net_start = np.append(self.net_start, len(self.pins))
        net_start, pins = without_repeats(net_start, np.array(self.pins, np.int32))
        whole, weight_unit = rounded_units(weights or [1] * len(self.net_names), "net weights")
        names = list(self.cells), self.net_names
        fields |= {"area_unit": unit, "weight_unit": weight_unit}
        return Circuit(*names, net_start, pins, areas, whole, **fields)


def rounded_units(values: Sequence[Exact], what: str) -> tuple[NDArray[np.int64], Exact]:
    """Do as `in_whole_units`, but first round the floats that a program printed in full."""
    if rounded := rounded_floats(values):
        values = [rounded.get(value, value) for value in values]
    return in_whole_units(values, what)


def without_repeats(
    net_start: NDArray[Any], pins: NDArray[Any]
) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """Keep only the first mention of each cell in each net."""
    net_start, pins = net_start.astype(np.int32), pins.astype(np.int32, copy=False)
    keys = np.repeat(np.arange(len(net_start) - 1, dtype=np.int64) << 32, np.diff(net_start))
    keys |= pins
    ordered = np.sort(keys)
    if not (ordered[1:] == ordered[:-1]).any():
        return net_start, pins
    kept = np.sort(np.unique(keys, return_index=True)[1])
    return np.searchsorted(kept, net_start).astype(np.int32), pins[kept]
