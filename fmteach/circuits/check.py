"""Check anyone's result: compute everything again, and describe every fault."""

import math
import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..basics.errors import InputError
from ..basics.exact import Exact, Number, as_int_or_float, exact, show
from ..basics.table import csv_text
from ..basics.text import PathLike, read_text
from ..core.problem import Problem
from .circuit import Circuit
from .improving import improving_moves
from .logs.replay import check_log
from .logs.report import CheckedLog
from .one_pass_result import parse_pass
from .opening import open_circuit
from .readers.builder import Source, quoted
from .results import MAX_BYTES, Claims, parse_result, result_format_of

NAMES_SHOWN = 10
UNPLACED = -1
SYSTEM_FILE = re.compile(r"(?i)(^|/)(\.|__MACOSX/|Thumbs\.db$|desktop\.ini$)")  # "a/.DS_Store"
TWO_INTEGER_LINES = re.compile(r"\s*-?\d+[ \t]*\n\s*-?\d+[ \t]*(\n|$)")  # "2\n-1\n"
SHORT_NUMBER = re.compile(r"[-+.\de]{1,40}")  # "1.5e3"
# The table for a class. CSV keeps the places of its older columns, for programs that read it.
NUMBER_COLUMNS = ("cut", "area_a", "area_b", "improving_moves")
TEXT_COLUMNS = ("file", "valid", *NUMBER_COLUMNS, "faults")
CSV_COLUMNS = ("file", "valid", "cut", "area_a", "area_b", "faults", "improving_moves")


@dataclass(frozen=True, repr=False)
class CheckedResult:
    """The true cut and areas of a result, and its faults. An unreadable file has no numbers."""

    cut: Exact | None
    area_a: Exact | None
    area_b: Exact | None
    faults: tuple[str, ...]
    improving_moves: int | None = None  # None unless every cell is placed.
    _note: str = ""

    @property
    def valid(self) -> bool:
        return not self.faults

    def to_dict(self) -> dict[str, Any]:
        values = {name: getattr(self, name) for name in NUMBER_COLUMNS}
        numbers = {
            key: None if value is None else as_int_or_float(value) for key, value in values.items()
        }
        return {"valid": self.valid, **numbers, "faults": list(self.faults)}

    def __repr__(self) -> str:
        head = "Valid" if self.valid else "Not valid"
        if self.cut is not None and self.area_a is not None and self.area_b is not None:
            head += f": cut {show(self.cut)}, areas {show(self.area_a)} : {show(self.area_b)}"
        text = "\n- ".join([head, *self.faults])
        return f"{text}\n{self._note}" if self._note else text


def check(
    circuit: Circuit | Problem | PathLike,
    result: PathLike,
    *,
    ratio: Number | None = None,
    window: Sequence[Number] | None = None,
    tolerance: Number | None = None,
    moves: bool = False,
) -> CheckedResult | CheckedLog:
    """Verify a result file in any course's format, or the move log of an FM program.

    Parameters
    ----------
    circuit : Circuit, Problem or path
    result : path
    ratio, window, tolerance
        As in `Rules`, to replace the circuit's rule.
    moves : bool
        Whether `result` is a move log, with the lines `start CELL...`, `move CELL [GAIN]` and
        `keep N`.

    Returns
    -------
    An object with `valid`, the true `cut`, `area_a` and `area_b`, `faults` in words, and
    `improving_moves`, the number of cells whose move alone is legal and lowers the cut.
    For a move log it has `valid`, `passes`, `moves`, `cut`, `first_fault` and `notes`.

    Examples
    --------
    >>> problem = fm.example("five-cell")
    >>> fm.save(fm.partition(problem, progress=False), "five.out")
    >>> fm.check(problem, "five.out").valid
    True
    """
    circuit = open_circuit(circuit).with_rules(ratio=ratio, window=window, tolerance=tolerance)
    if not isinstance(result, str | os.PathLike):
        raise InputError("check takes the name of a result file. Write one with fm.save.")
    return check_log(circuit, result) if moves else check_result(circuit, result)


def check_result(circuit: Circuit, result: PathLike) -> CheckedResult:
    claims = _read_claims(Source(str(result), read_text(result, MAX_BYTES)), circuit)
    if not claims.names:
        return CheckedResult(None, None, None, tuple(claims.faults))
    sides = _sides(circuit, claims)
    faults = [
        *claims.faults,
        *_wrong_cell_lists(circuit, sides, claims),
        *_wrong_numbers(circuit, sides, claims),
        *_wrong_cut_set(circuit, sides, claims),
        *_imbalance(circuit, sides, claims.side_names),
    ]
    areas = circuit.area(sides == 0), circuit.area(sides == 1)
    count, note = (None, "") if UNPLACED in sides else improving_moves(circuit, sides)
    return CheckedResult(circuit.cut(sides), *areas, tuple(faults), count, note)


def check_folder(circuit: Circuit, folder: Path) -> dict[str, CheckedResult]:
    """Check each file in and below `folder`. An unreadable file does not stop the rest."""
    skipped = {Path(path).resolve() for path in circuit.files}
    checks = {}
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder).as_posix()
        if path.is_file() and not SYSTEM_FILE.search(name) and path.resolve() not in skipped:
            try:
                checks[name] = check_result(circuit, path)
            except InputError as error:
                if error.source is None or Path(str(error.source)) != path:
                    raise
                checks[name] = CheckedResult(None, None, None, (f"Unreadable: {error.cause}",))
    if not checks:
        raise InputError("there are no results in this folder.", folder)
    return checks


def _read_claims(source: Source, circuit: Circuit) -> Claims:
    if not source.text.strip():
        return Claims(faults=["The file is empty."])
    result_format = result_format_of(source.text)
    if result_format is None and circuit.format == "one-pass" and source.text.lstrip()[0].isdigit():
        return parse_pass(source, circuit)
    if result_format is None and TWO_INTEGER_LINES.match(source.text):
        result_format = "hmetis"
    if result_format is None:
        line, words = next(source.rows())
        raise source.error(
            f'a result starts with "Cutsize =", "cut_size", "Cut_size:", "CutSize", or 0 or 1, '
            f"not with {quoted(' '.join(words))}. For a move log, add --moves (moves=True).",
            line,
        )
    return parse_result(source, result_format, circuit)


def _sides(circuit: Circuit, claims: Claims) -> NDArray[np.int8]:
    """Find the side of each cell. A cell that is listed on both sides counts as in A."""
    side_of = dict.fromkeys(claims.names.get("B", []), 1)
    side_of |= dict.fromkeys(claims.names.get("A", []), 0)
    return np.array([side_of.get(cell, UNPLACED) for cell in circuit.cell_names], np.int8)


def _wrong_cell_lists(circuit: Circuit, sides: NDArray[np.int8], claims: Claims) -> list[str]:
    a, b = (Counter(claims.names.get(side, [])) for side in "AB")
    cells = list(circuit.cell_names)
    known, terminals = set(cells), set(circuit.terminals)
    unknown = [name for name in {**a, **b} if name not in known]
    wrong = {
        "Missing from both sides": list(compress(cells, sides == UNPLACED)),
        "Listed on both sides": [name for name in a if name in b],
        "Repeated on one side": [name for side in (a, b) for name, n in side.items() if n > 1],
        "Unknown, as the circuit has no such cell": [n for n in unknown if n not in terminals],
        "Terminals, which are left out unless --terminals keep is given": [
            name for name in unknown if name in terminals
        ],
    }
    return _describe_faults(wrong)


def _describe_faults(names_by_fault: dict[str, list[str]]) -> list[str]:
    faults = []
    for fault, names in names_by_fault.items():
        if names:
            more = f" and {len(names) - NAMES_SHOWN:,} more" if len(names) > NAMES_SHOWN else ""
            faults.append(f"{fault}: {', '.join(map(quoted, names[:NAMES_SHOWN]))}{more}.")
    return faults


def _wrong_numbers(circuit: Circuit, sides: NDArray[np.int8], claims: Claims) -> Iterator[str]:
    placed = " among the cells that are placed" if (sides == UNPLACED).any() else ""
    truths: dict[str, tuple[str, Exact, str]] = {"cut": ("The cut", circuit.cut(sides), placed)}
    for side, (part, name) in enumerate(zip("AB", claims.side_names, strict=True)):
        truths[part] = f"The size of {name}", len(claims.names.get(part, [])), " (cells listed)"
        truths[f"area {part}"] = f"The size of {name}", circuit.area(sides == side), " (its area)"
    for part, word in claims.numbers.items():
        what, truth, remark = truths[part]
        if not _agrees(word, truth):
            given = word if SHORT_NUMBER.fullmatch(word) else quoted(word)
            said = f"is given as {given}" if word else "is not given"
            yield f"{what} {said}, but it is {show(truth)}{remark}."


def _agrees(word: str, truth: Exact) -> bool:
    """Compare a number with the truth. Allow the rounding of a program that adds floats."""
    try:
        given = exact(word[:200], "")
    except InputError:
        return False
    return given == truth or (given.denominator > 1 and math.isclose(given, truth, rel_tol=1e-9))


def _wrong_cut_set(circuit: Circuit, sides: NDArray[np.int8], claims: Claims) -> list[str]:
    if "cut set" not in claims.names:
        return []
    given, known = Counter(claims.names["cut set"]), set(circuit.net_names)
    cut = Counter(compress(circuit.net_names, circuit.cut_nets(sides).tolist()))
    extra = given - cut
    wrong = {
        "Cut, but missing from the cut set": list(cut - given),
        "In the cut set, but not cut": [n for n in extra if n in known and n not in cut],
        "Repeated in the cut set": [name for name in extra if name in cut],
        "In the cut set, but no net that can be cut": [n for n in extra if n not in known],
    }
    return _describe_faults(wrong)


def _imbalance(circuit: Circuit, sides: NDArray[np.int8], names: tuple[str, str]) -> Iterator[str]:
    window, area = circuit.window(), circuit.area(sides == 0)
    if not window.holds(area):
        fault = (
            f"{names[0]} has area {show(area)}, which is {show(window.distance(area))} "
            f"{'below' if area < window.low else 'above'} the window from {show(window.low)} to "
            f"{show(window.high)}."
        )
        if window.holds(circuit.area(sides == 1)) and UNPLACED not in sides:
            fault += f" {names[1]} would fit: are the sides swapped?"
        if circuit.rules is None:
            fault += " No balance rule was given, so this is ratio = 0.5."
        yield fault


def csv_table(checks: dict[str, CheckedResult]) -> str:
    """Write the checked results of a class as CSV."""
    return csv_text(_table_rows(checks, CSV_COLUMNS)).removesuffix("\n")


def text_table(checks: dict[str, CheckedResult]) -> str:
    rows = _table_rows(checks, TEXT_COLUMNS)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    aligns = [">" if column in NUMBER_COLUMNS else "<" for column in TEXT_COLUMNS]
    specs = [f"{align}{width}" for align, width in zip(aligns, widths, strict=True)]
    lines = ["  ".join(map(format, row, specs)).rstrip() for row in rows]
    cuts = [checked.cut or 0 for checked in checks.values() if checked.valid]
    best = f" The best valid cut is {show(min(cuts))}." if cuts else ""
    return "\n".join([*lines, "", f"Valid: {len(cuts)} of {len(checks)}.{best}"])


def _table_rows(checks: dict[str, CheckedResult], columns: Sequence[str]) -> list[list[str]]:
    rows = [list(columns)]
    for name, checked in checks.items():
        row = checked.to_dict()
        row.update(file=name, valid="yes" if checked.valid else "no")
        row.update(faults=" ".join(checked.faults))
        rows.append(["" if row[column] is None else str(row[column]) for column in columns])
    return rows
