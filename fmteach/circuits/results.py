"""Write the result files of the courses, and read what such files claim."""

import math
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import compress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..basics.errors import InputError
from ..basics.exact import storable
from ..basics.text import PathLike, read_text
from .circuit import Circuit, Numbered
from .readers.builder import Source, quoted

MAX_BYTES = 500_000_000
# For each input format, its result format. The others use cells-nets.
DEFAULT_FORMATS = {"dat": "dat", "bookshelf": "bookshelf", "nthu": "nthu", "ispd98": "hmetis"}
RESULT_FORMATS = ("dat", "cells-nets", "bookshelf", "hmetis", "nthu")
SIDE_NAMES = {"cells-nets": ("A", "B"), "nthu": ("GroupA", "GroupB")}  # These have a cell per line.

HMETIS_START = re.compile(r"\s*[01][ \t]*(\n\s*\d+[ \t]*(\n|$)|\s*$)")  # "0\n1\n"
NOT_HMETIS = re.compile(r"[^01\s]|\S\S|\S[ \t]+\S")  # "2", "01" or "0 1"
ONE_PASS_RESULT = re.compile(r"[\d ]+\n.*\n.*\n\d+\n[\d.]+\n[\d.]+")  # "3 1\na b\nc d\n1\n0\n0"
TIME_LINE = re.compile(r"\nTime: .*")  # "\nTime: 0.004 s"
LINE_BREAK = re.compile(r"[\r\n]")  # As in "a\nb"
SEPARATOR = re.compile(r"[\s;]")  # As in "a b" or "a;"
_CUT = r"cut[_ ]?size[ \t]*[=:]?[ \t]*(\S*)"  # "Cutsize = 5"
_COUNT = r"[ \t]*+[=:]?[ \t]*+(?<!\w)(\d+)(?![^\s;])"  # The " 3" of "G1 3"
# The label of a third or later part, such as "GroupC 1", "C 1", "G3 1" or "G3:".
MORE_PARTS = re.compile(r"(?im)^[ \t]*(Group[ _]?[C-Z]|[C-Z]|G[3-9]|G\d\d)(?:[ \t]+\d+|:)[ \t]*$")
# For each part of a file: its label as it is written, and the pattern that finds that label.
LABELS = {
    "dat": {"cut": ("Cutsize =", _CUT), "A": ("G1", f"G1{_COUNT}"), "B": ("G2", f"G2{_COUNT}")},
    "cells-nets": {"cut": ("cut_size", _CUT), "A": ("A", f"A{_COUNT}"), "B": ("B", f"B{_COUNT}")},
    "nthu": {
        "cut": ("CutSize", _CUT),
        "A": ("GroupA", f"Group[ _]?A{_COUNT}"),
        "B": ("GroupB", f"Group[ _]?B{_COUNT}"),
    },
    "bookshelf": {
        "cut": ("Cut_size:", _CUT),
        "area A": ("G1_size:", r"G1_size\s*[=:][ \t]*(\S*)"),
        "area B": ("G2_size:", r"G2_size\s*[=:][ \t]*(\S*)"),
        "time": ("Time:", r"time\s*:.*()"),
        "A": ("G1:", r"G1\s*:()"),
        "B": ("G2:", r"G2\s*:()"),
        "cut set": ("Cut_set:", r"cut_set\s*:()"),
    },
}


@dataclass
class Claims:
    """What a result file says. The keys of `numbers` and `names` are the parts in `LABELS`."""

    side_names: tuple[str, str] = ("A", "B")
    numbers: dict[str, str] = field(default_factory=dict)
    names: dict[str, list[str]] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)


def default_result_format(circuit: Circuit) -> str:
    """Choose the result format that goes with the circuit's input format."""
    if circuit.format and isinstance(circuit.cell_names, Numbered):
        return "hmetis"
    return DEFAULT_FORMATS.get(circuit.format, "cells-nets")


def format_result(circuit: Circuit, sides: NDArray[Any], format: str, seconds: float = 0) -> str:
    """Return the text of a result file, in any format except one-pass."""
    if format == "hmetis":
        letters = np.full(2 * len(sides), ord("\n"), np.uint8)
        letters[::2] = sides + ord("0")
        return letters.tobytes().decode()
    a, b = (list(compress(circuit.cell_names, (sides == side).tolist())) for side in (0, 1))
    cut = storable(circuit.cut(sides))
    forbidden = LINE_BREAK if format in SIDE_NAMES else SEPARATOR
    if forbidden.search("".join(a + b)):
        cause = f"a {format} result cannot hold these cells' names."
        raise InputError(f"{cause} Choose another format.")
    if format in SIDE_NAMES:
        cut_label, a_label, b_label = (shown for shown, _ in LABELS[format].values())
        lines = [f"{cut_label} {cut}", f"{a_label} {len(a)}", *a, f"{b_label} {len(b)}", *b]
    elif format == "dat":
        lines = [f"Cutsize = {cut}", f"G1 {len(a)}", " ".join([*a, ";"])]
        lines += [f"G2 {len(b)}", " ".join([*b, ";"])]
    else:
        cut_set = compress(circuit.net_names, circuit.cut_nets(sides).tolist())
        lines = [f"Cut_size: {cut}"]
        lines += [f"G{side + 1}_size: {storable(circuit.area(sides == side))}" for side in (0, 1)]
        milliseconds = max(math.ceil(1000 * seconds), 1)  # Never write a time of 0.
        lines += [f"Time: {milliseconds / 1000:.3f} s"]
        lines += ["G1:", f"{' '.join(a)};", "G2:", f"{' '.join(b)};"]
        lines += ["Cut_set:", f"{' '.join(cut_set)};"]
    return "\n".join([*lines, ""])


def differs_only_in_time(text: str, path: PathLike) -> bool:
    """Check whether the file holds the same result, apart from its "Time:" line."""
    if not is_result(path):
        return False
    return TIME_LINE.sub("", read_text(path, MAX_BYTES), 1) == TIME_LINE.sub("", text, 1)


def result_format_of(text: str) -> str | None:
    """Detect the result format of `text`, or return None."""
    if HMETIS_START.match(text):
        return "hmetis"
    found = {format: len(_find_labels(text, format)) for format in LABELS}
    best = max(found, key=found.__getitem__)
    starts_with_cut = re.match(rf"(?i)\s*{_CUT}", text)
    return best if found[best] > 1 or starts_with_cut else None


def is_result(path: PathLike) -> bool:
    """Check whether the file is empty, or holds a whole result and nothing else."""
    try:
        text = read_text(path, MAX_BYTES).strip()
    except InputError:
        return False
    if (format := result_format_of(text)) in LABELS:
        found = _find_labels(text, format)
        return {"cut", "A", "B"} <= set(found) and found["cut"].start() == 0
    return not NOT_HMETIS.search(text) or bool(ONE_PASS_RESULT.fullmatch(text))


def guard_output(path: PathLike, inputs: Iterable[PathLike], force: bool) -> None:
    """Refuse to replace an input. Without `force`, replace only an earlier result."""
    target = Path(os.path.realpath(path))  # This follows links, and paths such as "new/..".
    if target.is_dir():
        raise InputError("this is a folder. Name a file for the result.", path)
    if not target.is_file():
        return
    if any(Path(given).exists() and target.samefile(given) for given in inputs):
        raise InputError("this is an input, and is never overwritten. Name another output.", path)
    if not force and not is_result(target):
        cause = "this file exists and is no earlier result. Name another output, or add --force."
        raise InputError(cause, path)


def _count_parts(text: str, format: str, circuit: Circuit) -> int:
    """Count the parts of a result that may have more than two."""
    if format != "hmetis":
        labels = {found[0].strip() for found in MORE_PARTS.finditer(text)}
        return 2 + len(labels.difference(circuit.cell_names)) if labels else 2
    parts = set(words := text.split())
    is_one_mistake = len(words) - words.count("0") - words.count("1") == 1
    return len(parts) if parts == set(map(str, range(len(parts)))) and not is_one_mistake else 2


def parse_result(source: Source, format: str, circuit: Circuit) -> Claims:
    if (parts := _count_parts(source.text, format, circuit)) > 2:
        words = {3: "three", 4: "four"}
        raise source.error(
            f"the result has {words.get(parts, parts)} parts, and fmteach checks two."
        )
    if format == "hmetis":
        return _parse_hmetis(source, circuit)
    labels, found = LABELS[format], _find_labels(source.text, format)
    claims = Claims(SIDE_NAMES.get(format, ("G1", "G2")))
    starts = sorted([len(source.text), *(match.start() for match in found.values())])
    for part, (shown, _) in labels.items():
        if (match := found.get(part)) is None:
            if part != "time":
                claims.faults.append(f'There is no "{shown}" line.')
            continue
        if match[1] or part == "cut" or part.startswith("area"):
            claims.numbers[part] = match[1].rstrip(";")
        if part in ("A", "B", "cut set"):
            body = source.text[match.end() : next(at for at in starts if at >= match.end())]
            claims.names[part] = _split_names(body, format, circuit)
    return claims


def _find_labels(text: str, format: str) -> dict[str, re.Match[str]]:
    """Find each part's label, at the start of a line or after a semicolon."""
    found = {
        part: re.match(rf"(?i)[ \t]*{pattern}", text)
        or re.search(rf"[\n;][ \t]*(?i:{pattern})", text)
        for part, (_, pattern) in LABELS[format].items()
    }
    return {part: match for part, match in found.items() if match}


def _split_names(body: str, format: str, circuit: Circuit) -> list[str]:
    if format not in SIDE_NAMES:
        return body.replace(";", " ").replace("\b", " ").split()
    known = set(circuit.cell_names)  # A name from a spreadsheet may have spaces.
    lines = map(str.strip, body.split("\n"))
    return [name for line in lines for name in ([line] if line in known else line.split())]


def _parse_hmetis(source: Source, circuit: Circuit) -> Claims:
    """Read an hMETIS result: 0 or 1 for each cell, in order."""
    rows = [(line, " ".join(words)) for line, words in source.rows()]
    cells = circuit.cell_names
    claims = Claims()
    for side, digit in zip("AB", "01", strict=True):
        claims.names[side] = list(compress(cells, (word == digit for _, word in rows)))
    if wrong := [row for row in rows if row[1] not in ("0", "1")]:
        more = f" In all, {len(wrong):,} lines are wrong." if len(wrong) > 1 else ""
        line, text = wrong[0]
        claims.faults.append(f"Line {line} holds {quoted(text)}, not 0 or 1.{more}")
    if len(rows) != len(cells):
        claims.faults.append(f"There are {len(rows):,} lines for {len(cells):,} cells.")
    return claims
