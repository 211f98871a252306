"""A whole problem that is pasted into one field of the editor, shared out among its fields."""

import re
from collections.abc import Mapping

from ..basics.errors import InputError
from ..basics.exact import storable
from ..basics.table import Row
from ..core.rules import PREFIX_RULES, TIE_RULES
from ..problems.cost_matrix import find_cost_matrix
from ..problems.form import (
    AREA_OF_CELL,
    BRACES,
    NAME,
    NET_IN_BRACES,
    NUMBER,
    from_form,
    quoted,
    to_form,
)
from ..problems.problem_toml import parse_problem
from ..views.narration import rules_text

PROBLEM_FILE = re.compile(r"(?m)^\[cells\]")
# Such as "Sides: A = {a}, B = {b}", "Start: A = {a}" or "one pass from A = {a}".
START = re.compile(rf"(?:Sides:|Start:|\bfrom)\s+({NAME}) = ({BRACES})(?:, ({NAME}) = ({BRACES}))?")
# Such as "Cells, each of area 1: a, b." or "Cells (areas): a (2), b (4)."
CELL_LIST = re.compile(r"Cells(?:, each of area 1| \(areas\)):\s+(.*?)\.(?=\s|$)", re.DOTALL)
AREA_IN_BRACKETS = re.compile(rf"\s*\(({NUMBER})\)(?=,|$)")  # The " (2)" of "a (2), b (4)".
# The rows of a web page's tables, such as "a<tab>2" and "N1<tab>a, b<tab>1".
AREA_ROW = re.compile(rf"(?m)^([^\t\n]+)\t({NUMBER})$")
NET_ROW = re.compile(rf"(?m)^([^\t\n]+)\t([^\t\n]+)\t({NUMBER})$")
# The first of these that is found is the balance rule.
BALANCE = {
    "ratio": re.compile(rf"(?:\br = |from (?={NUMBER} ×))({NUMBER})"),  # "r = 0.4", "from 0.4 × 16"
    "tolerance": re.compile(rf"\(50 [±−] ({NUMBER})\)%"),  # "(50 ± 10)%"
    "window": re.compile(rf"({NUMBER}) ≤ area\(.*?\) ≤ ({NUMBER})"),  # "3 ≤ area(A) ≤ 5"
}


def pasted_fields(text: str, form: Mapping[str, str]) -> dict[str, str]:
    """Return the fields that `text` fills in, or none if it holds no more than nets."""
    if PROBLEM_FILE.search(text):
        return to_form(parse_problem(text, "the pasted text"))
    rows = NET_ROW.findall(text)
    one_line = " ".join(text.split())
    fields = {"cells": _cells(text)} | _start(one_line) | _balance(one_line)
    edges = _edges_of_matrix(text)
    if not edges and not any(fields.values()):
        return {}
    rest = START.sub("", one_line)
    nets = edges + [net[0].rstrip(" ,;.") for net in NET_IN_BRACES.finditer(rest)]
    nets += [f"{quoted(name)}: {cells} * {weight}" for name, cells, weight in rows]
    if not nets:
        return {}
    fields["nets"] = "\n".join(nets)
    return fields | _tie_rules(rest, {**form, **fields})


def _edges_of_matrix(text: str) -> list[str]:
    """Find a cost matrix, whose first line is "c" and the cells, and list its edges."""
    rows = [Row(n, line.split()) for n, line in enumerate(text.splitlines(), 1) if line.strip()]
    for first, header in enumerate(rows):
        table = rows[first : first + len(header.cells)]
        if header.at(0) == "c" and (matrix := find_cost_matrix(table, "the pasted text")):
            cells = list(map(quoted, matrix.names))
            return [f"{cells[i]} {cells[j]} * {storable(cost)}" for i, j, cost in matrix.edges()]
    return []


def _cells(text: str) -> str:
    if listed := CELL_LIST.search(text):
        return " ".join(AREA_IN_BRACKETS.sub(r"=\1", listed[1]).split())
    areas = AREA_OF_CELL.findall(text) or [(quoted(c), a) for c, a in AREA_ROW.findall(text)]
    return " ".join(f"{cell}={area}" for cell, area in areas)


def _start(text: str) -> dict[str, str]:
    if not (found := START.search(text)):
        return {}
    sides = {"sides": f"{found[1]} {found[3]}"} if found[3] else {}
    return {"start": found[2][1:-1]} | sides


def _balance(text: str) -> dict[str, str]:
    for rule, pattern in BALANCE.items():
        if found := pattern.search(text):
            return {"balance": rule, "limit": " ".join(found.groups())}
    return {}


def _tie_rules(text: str, form: Mapping[str, str]) -> dict[str, str]:
    """Find the rules for ties whose own sentences stand in `text`."""
    try:
        problem = from_form(form)
    except InputError:  # The editor shows this error when it reads the fields.
        return {}
    ties = [tie for tie in TIE_RULES if rules_text(problem.replace(tie=tie))[1] in text]
    prefixes = [p for p in PREFIX_RULES if rules_text(problem.replace(prefix=p))[2] in text]
    return {field: found[0] for field, found in (("tie", ties), ("prefix", prefixes)) if found}
