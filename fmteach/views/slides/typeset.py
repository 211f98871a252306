"""Paragraphs and tables as shapes, in the largest type that fits a region."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...basics.exact import Exact
from ...core.problem import Problem
from ..pictures.picture_data import needle_data
from ..pictures.scene import COLOURS, FONT, printable, shorten, text_width
from ..pictures.shapes import Label, Outline
from ..tables.grid import Grid

LEADING = 1.3
TEXT_COLOURS = {
    "locked": "#6e6e6e",
    "undone": "#6e6e6e",
    "blocked": COLOURS["cut"],
    "in-blocked-row": COLOURS["cut"],
    "changed": "#0065a0",
}
HIGHLIGHTED = ("base", "best")
BOLD = ("head", *HIGHLIGHTED, "changed")
LONGEST_ENTRY = 30
JOINING_SPACE = "|".join(
    [
        r" (?=[=≤×±−+] )|(?<= [=≤×±−+]) ",  # "1 + 2"
        r" (?=of weight|weight \d)|(?<=of weight) ",  # "} of weight 2"
        r" (?=[^{}]*})",  # "{a, b}"
        r"(?<=\d) (?=c\()|(?<=,) (?=[^ ()]+\))",  # "2 c(a, b)"
    ]
)
# What stays on one line if it can: an equation or a set, failing that a word, or else a letter.
UNBROKEN = (
    rf"(?:\S|{JOINING_SPACE})+ ?",
    r"\S+ ?",
    ".",
)


class Region(NamedTuple):
    left: float
    top: float
    width: float
    height: float

    @property
    def bottom(self) -> float:
        return self.top + self.height

    def split(self, height: float) -> tuple["Region", "Region"]:
        """Return its top part of this height, and the rest."""
        rest = self._replace(top=self.top + height, height=self.height - height)
        return self._replace(height=height), rest

    def rows(self, count: int, gap: float) -> list["Region"]:
        pitch = (self.height + gap) / count
        return [self._replace(top=self.top + i * pitch, height=pitch - gap) for i in range(count)]

    def columns(self, count: int, gap: float) -> list["Region"]:
        pitch = (self.width + gap) / count
        return [self._replace(left=self.left + i * pitch, width=pitch - gap) for i in range(count)]


def _pieces(text: str, width: float, level: int = 0) -> Iterator[str]:
    for piece in re.findall(UNBROKEN[level], text):
        fits = text_width(piece) <= width or level == len(UNBROKEN) - 1
        yield from [piece] if fits else _pieces(piece, width, level + 1)


def _wrap(text: str, ems: float) -> list[str]:
    lines = [""]
    for word in _pieces(printable(text), ems * FONT):
        if lines[-1] and text_width(lines[-1] + word.rstrip()) > ems * FONT:
            lines.append("")
        lines[-1] += word
    return lines


def fit_text(texts: Sequence[str], region: Region, size: float) -> tuple[float, list[list[str]]]:
    """The largest type up to `size` in which `texts` fit, and the lines of each."""
    while True:
        wrapped = [_wrap(text, region.width / size) for text in texts]
        lines = sum(len(paragraph) + 0.4 for paragraph in wrapped) - 0.4
        if lines * LEADING * size <= region.height:
            return size, wrapped
        size *= 0.95


def paragraphs(
    texts: Sequence[str], region: Region, size: float, bold: bool = False
) -> Iterator[Label]:
    size, wrapped = fit_text(texts, region, size)
    y = region.top + LEADING * size / 2
    for lines in wrapped:
        for line in lines:
            yield Label(line, region.left, y, bold=bold, size=size, anchor="left")
            y += LEADING * size
        y += 0.4 * LEADING * size


def table_texts(grid: Grid) -> list[list[str]]:
    rows = [grid.header, *([entry.text for entry in row] for row in grid.rows)]
    return [[shorten(text, LONGEST_ENTRY) for text in row] for row in rows]


def fit_table(grid: Grid, region: Region, size: float) -> tuple[float, list[float], float]:
    """The size of type, the width of each column and the height of a row."""
    texts, ems = table_texts(grid), []
    for j, column in enumerate(zip(*texts, strict=True)):
        margin = 1.7 if any(row[j].mark == "blocked" for row in grid.rows) else 0.8
        ems.append(1.1 * max(map(text_width, ("−0", *column))) / FONT + margin)
    pitch = min(2.1 * size, region.height / len(texts))
    size = min(size, region.width / sum(ems), pitch / 1.45)
    return size, [region.width * width / sum(ems) for width in ems], pitch


def table(
    grid: Grid, region: Region, size: float, ruled: bool = False
) -> Iterator[Outline | Label]:
    """Draw a table. With `ruled`, each entry has a box to write in."""
    size, widths, pitch = fit_table(grid, region, size)
    marks = [["head"] * len(widths), *([entry.mark for entry in row] for row in grid.rows)]
    for i, texts in enumerate(table_texts(grid)):
        x, top, bottom = region.left, region.top + i * pitch, region.top + (i + 1) * pitch
        for text, mark, width in zip(texts, marks[i], widths, strict=True):
            box = _box(Region(x, top, width, pitch))
            if ruled or mark in HIGHLIGHTED:
                fill = COLOURS["base"] if mark in HIGHLIGHTED else "none"
                yield Outline(box, "#999999" if ruled else fill, 0.8, fill)
            colour, middle = TEXT_COLOURS.get(mark, COLOURS["ink"]), top + pitch / 2
            centre = x + width / 2 + (0.4 * size if mark == "blocked" else 0)
            yield Label(text, centre, middle, colour, mark in BOLD, size)
            if mark == "blocked":
                before = centre - size * (text_width(text) / FONT / 2 + 0.45)
                yield pause_sign(before, middle, size)
            x += width
        heavy = i == 0 or i - 1 in grid.rules_below
        rule = f"M {region.left} {bottom} L {x} {bottom}"
        yield Outline(rule, COLOURS["ink"] if heavy else "#c4c4c4", 2 if heavy else 0.8)


def _box(region: Region) -> str:
    left, top, width, height = region
    right, bottom = left + width, top + height
    return f"M {left} {top} L {right} {top} L {right} {bottom} L {left} {bottom} Z"


def pause_sign(x: float, y: float, size: float) -> Outline:
    """The two bars of "blocked for now", which few fonts have."""
    bars = (
        Region(x + across * size, y - 0.3 * size, 0.13 * size, 0.6 * size)
        for across in (-0.2, 0.07)
    )
    return Outline(" ".join(map(_box, bars)), "none", 1, COLOURS["cut"])


def gauge(problem: Problem, areas: Sequence[Exact], region: Region) -> Iterator[Outline]:
    """The window within the total area, and a needle at each of `areas`, solid at the last."""

    def x(area: Exact) -> float:
        return region.left + region.width * float(needle_data(problem, area)["share"]) / 100

    low, high = map(x, problem.window)
    bar = region._replace(top=region.top + 5, height=region.height - 10)
    yield Outline(_box(bar), "#999999", 1, "#f3f3f3")
    yield Outline(_box(bar._replace(left=low, width=high - low)), COLOURS["dot-A"], 1, COLOURS["A"])
    for i, area in enumerate(areas, 1):
        fill = COLOURS["ink" if i == len(areas) else "paper"]
        yield Outline(_box(region._replace(left=x(area) - 3, width=6)), COLOURS["ink"], 1, fill)
