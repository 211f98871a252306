"""Which column a heading stands for, in our words or the student's.

While a sheet is read, the column of a cell a is called gain(a), also in Kernighan-Lin.
"""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache
from statistics import median
from typing import TypeVar

from ...basics.notation import Notation
from ...basics.table import folded
from ...core.netlist import Cell
from ...problems.sheet import AREA, HEADINGS, cell_of, gain_column
from ..answers import cell_named
from .entries import WORD

T = TypeVar("T")
AREA_B = "area(B)"
GAIN_LIST = "gains"  # One column that lists the gain of each cell.
SWAP = "swap"  # In Kernighan-Lin, such a heading may be over the steps or over the pairs.
USUAL_NOTATION = Notation()
COSTS = {"E": "", "I": "", "D": "gain"}  # In a table of cells for Kernighan-Lin, I counts no steps.
MAX_HEADING_WORDS = 9
GAIN = r"(?:gains?|[δ∆] ?g|delta[ _]?g|dg|[δ∆]|g|d['′]?)"  # Δg
CELL = r"(?:cell|node|vertex|module|gate)"  # node
# A heading means the first column whose pattern it matches. Marking does not use the column "".
MEANINGS = [
    (name, re.compile(pattern))
    for name, pattern in (
        ("", r"\b(notes?|comments?|remarks?|why|reason|status|fs|te|ties?|tied|blocked|free)\b"),
        ("", r"\b(balanced|legal|allowed|feasible|valid|ok|check|direction)\b"),
        ("keep", r"^(?!.*\b(g|gain|sum|cut)\b).*\b(keep|kept|prefix|retain(ed)?)\b|^best\W*$"),
        ("", r"\b(undo|undone)\b"),
        ("G", r"\b(cum\w*|accum\w*|running|partial|sum)\b|[σ∑]|\btotal gain|\bgain so far"),  # Σg
        ("G", r"^g ?[({]?[mikn][)}]?$|^total( g)?$|^g (total|so far|after\b.*)$|^net gain$"),  # Gm
        ("", r"\b(before|old|previous|prev|initial|change)\b"),
        ("cut", r"\bcut ?(size|set|cost)?\b|^cost$"),  # cut size
        ("", rf"\b(area|size|weight) (of )?(the )?(moved |base )?{CELL}|{CELL}'?s? (area|size)"),
        (AREA, r"\b(areas?|sizes?|weight)\b|^\|.+\|$|^[aws] ?\(.+\)$|^balance$"),  # |A|
        ("gain", r"\b(gain|reduction)\b|^([δ∆] ?g?|delta ?g?|dg)( ?[mik])?$"),  # delta g
        ("gain", r"^g ?\((a, ?b|x, ?y|u, ?v)\)$"),  # g(a, b)
        (GAIN_LIST, r"\bgains\b|^d[ -]?values$"),
        ("step", r"^(step|iter\w*|move|round|turn|row)( ?(no|nr|num|number|#|[mik]))?\W*$"),
        ("step", r"^(#|no\.?|nr\.?|[mik])$|\b(step|move)s? ?(→|->)|[\\/] ?(step|move)$"),  # i
        ("pass", r"^pass( ?(no|nr|num|number|#))?\W*$"),  # pass no.
        ("moved", rf"\b({CELL}|moved|base|chosen|choice|selected|picked|pick)\b"),
        (SWAP, r"^(swap|pair)\b"),
    )
]
SMALL_G = re.compile(r"g([ _({]*[mikn][)}]?)?")  # g_i
TOTAL_GAIN = re.compile(r"G ?[mik]|(?i:gain) G")  # G m, which is not the gain of a cell m
NAME_AND_BRACKETS = re.compile(r"(?s)([^(（]*)[(（](.*)[)）]")  # gain(a)
NUMBER_IN_BRACKETS = re.compile(r"[(\[][^()\[\]]*\b\d[^()\[\]]*[)\]]")  # area (4 to 12)
BEFORE_EXPLANATION = re.compile(r" [(\[]|=")  # gain (FS - TE)
A_FOR_AREA = re.compile(r"^[aA] ?\(")  # a(B)
STATES_A_NUMBER = re.compile(r"(?<![\w(\[])\d")  # "cut 4" is an entry, and no heading.


@lru_cache(4096)
def column_of(heading: str, cells: Sequence[Cell] = (), notation: Notation = USUAL_NOTATION) -> str:
    """Find the column that `heading` names, or "". With no `cells`, any name may be a cell's."""
    if not heading or len(heading) > 300:
        return ""
    if name := standard_column(heading, cells, notation):
        return name
    text = " ".join(unicodedata.normalize("NFKC", heading).replace("_", " ").split())
    if cell := _whose_gain(text, cells, notation):
        return gain_column(cell)
    whole = NUMBER_IN_BRACKETS.sub("", text).strip()
    if STATES_A_NUMBER.search(whole) or len(whole.split()) > MAX_HEADING_WORDS:
        return ""
    words = whole.replace("İ", "I").casefold().replace("∆", "δ")
    short = BEFORE_EXPLANATION.split(words)[0].strip()
    name = _meaning(short) or HEADINGS.get(short, "") or _meaning(words)
    if name == "gain" and _meaning(words) == "G":
        return "G"
    return AREA_B if name == AREA and _names_b_first(whole, notation) else name


def standard_column(heading: str, cells: Sequence[Cell], notation: Notation) -> str:
    """Find the column, if `heading` is from the blank sheet or the course's notation."""
    parts = NAME_AND_BRACKETS.fullmatch(heading)
    if parts and folded(parts[1]) in ("gain", "δg", "g", "d", folded(notation.gain)):
        cell = cell_named(parts[2].strip(), cells) if cells else parts[2]
        return gain_column(cell) if cell else ""
    known = {folded(notation.gain): "gain", folded(notation.area): AREA} | HEADINGS
    return known.get(folded(heading), "")


def _meaning(words: str) -> str:
    return next((name for name, pattern in MEANINGS if pattern.search(words)), "")


def _whose_gain(text: str, cells: Sequence[Cell], notation: Notation) -> Cell | None:
    if TOTAL_GAIN.fullmatch(text):
        return None
    gain = f"(?:{GAIN}|{re.escape(notation.gain)})"
    forms = (  # As in "gain of cell a", "a's gain" and "cell a".
        rf"{gain}(?: of| for)? ?(?:{CELL} )?[(\[{{:-]? ?(?P<cell>.+?)[)\]}}]?(?: before\b.*)?",
        rf"(?:{CELL} )?(?P<cell>.+?)(?:'s|:)? \(?{gain}\)?",
        rf"{CELL} (?P<cell>.+)",
    )
    found = (re.fullmatch(form, text, re.IGNORECASE) for form in forms)
    return next(filter(None, (cell_named(f["cell"], cells) for f in found if f)), None)


def _names_b_first(heading: str, notation: Notation) -> bool:
    """Check whether the first side that `heading` names is B."""
    a, b = ({folded(own), usual} for own, usual in zip(notation.sides, "ab", strict=True))
    words = WORD.findall(A_FOR_AREA.sub("", heading).casefold())
    return next((word in b - a for word in words if word in a | b), False)


def _cell_name_columns(headings: Sequence[str], cells: Sequence[Cell]) -> dict[int, Cell]:
    """Find the columns whose heading is just the name of a cell, if most cells have one.

    If a name occurs twice, as g does beside G, take the one among the other cells.
    """
    places: dict[Cell, list[int]] = {}
    for i, heading in enumerate(headings):
        if cell := cell_named(heading, cells) or cell_named(heading.split(" (")[0], cells):
            places.setdefault(cell, []).append(i)
    if len(places) < 2 or 2 * len(places) <= len(cells):
        return {}
    middle = median(min(found, key=lambda i: headings[i] != c) for c, found in places.items())
    return {
        min(found, key=lambda i: (headings[i] != cell, abs(i - middle))): cell
        for cell, found in places.items()
    }


def columns_of(
    headings: Sequence[str], cells: Sequence[Cell] = (), notation: Notation = USUAL_NOTATION
) -> list[str]:
    names = [column_of(heading, cells, notation) for heading in headings]
    if 2 * sum(1 for name in names if cell_of(name)) <= len(cells):
        for i, cell in _cell_name_columns(headings, cells).items():
            names[i] = gain_column(cell)
    names = _with_costs_named(headings, names)
    if names.count("G") == 2 and "gain" not in names:  # Textbooks have g_i beside its sum G_i.
        small = [i for i, h in enumerate(headings) if names[i] == "G" and SMALL_G.fullmatch(h)]
        if len(small) == 1:
            names[small[0]] = "gain"
    return names


def _with_costs_named(headings: Sequence[str], names: list[str]) -> list[str]:
    """Name the columns E, I and D, unless those are the names of cells."""
    first_words = [heading.partition(" ")[0] for heading in headings]
    if COSTS.keys() <= set(first_words) and sum(1 for name in names if cell_of(name)) < 3:
        return [COSTS.get(word, name) for word, name in zip(first_words, names, strict=True)]
    return names


def count_headings(
    headings: Sequence[str], cells: Sequence[Cell] = (), notation: Notation = USUAL_NOTATION
) -> int:
    """Count the different columns of an answer sheet that these headings name."""
    if all(len(heading) <= 2 for heading in headings):
        return 0
    return len(set(columns_of(headings, cells, notation)) - {"", "id"})


def with_symbol(by_column: Mapping[str, T], algorithm: str) -> dict[str, T]:
    """Name the column of each cell as the sheet of `algorithm` does, such as D(a)."""
    return {
        gain_column(cell, algorithm) if (cell := cell_of(column)) else column: value
        for column, value in by_column.items()
    }
