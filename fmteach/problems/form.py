"""A problem as the plain lines that a person types into the editor.

Nets are lines such as `N1: a b c * 2`, for a weight of 2, or a list such as
`N1 = {a, b, c} of weight 2, N2 = {b, d}`. Areas are `a=2 b=4`, or `area(a) = 2, area(b) = 4`.
A name with spaces or punctuation goes in double quotes. Cells are listed in alphabetical order,
unless the areas name them all and so give another.
"""

import json
import re
import unicodedata
from collections.abc import Iterator, Mapping

from ..basics.errors import InputError, suggestion
from ..basics.exact import storable
from ..core.problem import Problem
from ..core.rules import BALANCE_RULES

BARE = r'[^\s,;:=*×"(){}\[\]]+'
QUOTED = r'"(?:[^"\\]|\\.)*"'
NAME = rf"(?:{QUOTED}|{BARE})"  # Such as c1 or "reg file".
NUMBER = r"[-−]?\d+(?:[./]\d+)?"  # Such as 2, 0.5 or 1/3.
BRACES = rf'\{{(?:{QUOTED}|[^{{}}"])*\}}'  # Such as {a, b}.
TOKEN = re.compile(rf'{NAME}|[:=*×"]')
# Such as "N1 = {a, b} of weight 2," or "N1 ×2 = {a, b};" or just "{a, b}".
NET_IN_BRACES = re.compile(
    rf"(?:(?P<name>{NAME})\s*(?:×(?P<times>{NUMBER})\s*)?[=:]\s*)?(?P<cells>{BRACES})"
    rf"(?:\s*(?:of\s+weight|weighs|[*×])\s*(?P<weight>{NUMBER}))?\s*(?:[,;.]|and\b)?\s*"
)
NETS_HEADING = re.compile(r"^\s*Nets:?\s+(?=.*\{|none\.)(none\.)?")  # "Nets: " before such a list.
# Such as "area(a) = 2", with the full stop that may end a list of them.
AREA_OF_CELL = re.compile(rf"\b(?:area|size)\s*\(\s*({NAME})\s*\)\s*=\s*({NUMBER})\.?")
WINDOW_END = re.compile(r"[^\s,;()\[\]%]+")  # The 3 and the 5 of "[3, 5]" or "3 to 5".
DIGITS = re.compile(r"\d+")
# The shapes that `_words` may give, with n for a name.
LIST_SHAPE = re.compile("(n=)?n*")  # Such as "a b" or "A = {a, b}".
NET_SHAPE = re.compile(r"(n=)?n*(\*n)?")  # Such as "N1: a b * 2".
AREA_SHAPE = re.compile("n(?:=n)?")  # Such as "a=2" or "a".
SIGNS = {":": "=", "=": "=", "*": "*", "×": "*"}
BLANK = {
    "title": "",
    "nets": "",
    "cells": "",
    "start": "",
    "balance": "ratio",
    "limit": "0.5",
    "tie": "balance",
    "prefix": "balance",
    "sides": "A B",
    "gain": "gain",
}


def quoted(name: str) -> str:
    return name if re.fullmatch(BARE, name) else json.dumps(name, ensure_ascii=False)


def to_form(problem: Problem) -> dict[str, str]:
    rules = problem.rules
    balance = next(name for name in BALANCE_RULES if getattr(rules, name) is not None)
    limit = rules.window or [getattr(rules, balance)]
    nets = (
        f"{quoted(n.name)}: {' '.join(map(quoted, n.cells))}"
        + ("" if n.weight == 1 else f" * {storable(n.weight)}")
        for n in problem.nets
    )
    return {
        "title": problem.title,
        "nets": "\n".join(nets),
        "cells": " ".join(f"{quoted(c)}={storable(area)}" for c, area in problem.areas.items()),
        "start": " ".join(map(quoted, problem.start)),
        "balance": balance,
        "limit": " ".join(str(storable(number)) for number in limit),
        "tie": rules.tie,
        "prefix": rules.prefix,
        "sides": " ".join(map(quoted, problem.notation.sides)),
        "gain": problem.notation.gain,
    }


def from_form(form: Mapping[str, str]) -> Problem:
    """The problem. The `key` of an error starts with the name of the field at fault."""
    nets, weights, lines = _nets(form["nets"])
    areas = dict(_areas(form["cells"]))
    if unlisted := {cell for pins in nets.values() for cell in pins} - areas.keys():
        areas = {cell: areas.get(cell, "1") for cell in sorted({*areas, *unlisted}, key=_natural)}
    if not areas:
        raise InputError("Type a net on each line, such as N1: a b c", key=("nets",))
    start, sides = _names(form["start"], "start"), _names(form["sides"], "sides")
    if unknown := [cell for cell in start if cell not in areas]:
        cause = f'start names cell "{unknown[0]}", which is on no net and has no area.'
        raise InputError(cause + suggestion(unknown[0], areas), key=("start",))
    if len(set(sides)) != 2 or len(sides) != 2:
        raise InputError("sides must be two different names, such as G1 G2.", key=("sides",))
    try:
        return Problem(
            areas,
            nets,
            start,
            weights=weights,
            rules={form["balance"]: _limit(form), "tie": form["tie"], "prefix": form["prefix"]},
            title=form["title"],
            notation={"sides": sides, "gain": form["gain"]},
        )
    except InputError as error:
        table, name = (*error.key, "", "")[:2]
        field = {"weights": "nets", "rules": "limit", "notation": name}.get(table, table)
        line = lines.get(name) if field == "nets" else None
        raise InputError(error.cause, None, line, (field,)) from None


def _limit(form: Mapping[str, str]) -> str | list[str]:
    """Read the value of the balance rule: one number, or the two ends of a window."""
    if form["balance"] != "window":
        return form["limit"].strip(" %").replace(",", ".")
    ends = [word for word in WINDOW_END.findall(form["limit"]) if word != "to"]
    if len(ends) != 2:
        raise InputError("a window is two numbers, such as 3 5.", key=("rules",))
    return ends


def _words(text: str, field: str, line: int | None = None) -> tuple[str, list[str]]:
    """The shape of `text`, with n for each name, and the names."""
    tokens = TOKEN.findall(text)
    try:
        names = [json.loads(t) if t[0] == '"' else t for t in tokens if t not in SIGNS]
    except ValueError:
        raise InputError("a quoted name is not closed.", None, line, (field,)) from None
    return "".join(SIGNS.get(token, "n") for token in tokens), names


def _names(text: str, field: str) -> list[str]:
    shape, names = _words(text, field)
    if not LIST_SHAPE.fullmatch(shape):
        raise InputError("list only names here, with spaces between them.", key=(field,))
    return names[1:] if "=" in shape else names  # Books write A = {a, b}.


def _nets(text: str) -> tuple[dict[str, list[str]], dict[str, str], dict[str, int]]:
    """The cells, the weight and the line of each net."""
    nets: dict[str, list[str]] = {}
    lines: dict[str, int] = {}
    weights, has_names = {}, False
    for line, typed in _one_net_each(text):
        shape, names = _words(typed, "nets", line)
        if not shape:
            continue
        if not NET_SHAPE.fullmatch(shape):
            cause = "write a net as N1: a b c, or N1 = {a, b, c}. For a weight of 2, add * 2"
            raise InputError(cause, None, line, ("nets",))
        weight = names.pop() if "*" in shape else "1"
        name = names.pop(0) if "=" in shape else f"N{len(nets) + 1}"
        if name in lines:
            cause = f"line {lines[name]} already has a net {name}. Rename one."
            raise InputError(cause, None, line, ("nets",))
        weights[name], has_names = weight, has_names or "=" in shape
        nets[name], lines[name] = names, line
    if has_names:
        return nets, weights, lines
    new = _names_by_ends(nets)
    return (
        {new[name]: nets[name] for name in nets},
        {new[name]: weights[name] for name in nets},
        {new[name]: lines[name] for name in nets},
    )


def _one_net_each(text: str) -> Iterator[tuple[int, str]]:
    """Yield each net with its line's number. A line may list several nets in braces."""
    for line, typed in enumerate(text.split("\n"), 1):
        typed = NETS_HEADING.sub("", typed).strip()
        if NET_IN_BRACES.sub("", typed):
            yield line, typed
            continue
        for net in NET_IN_BRACES.finditer(typed):
            name = f"{net['name']}: " if net["name"] else ""
            yield line, f"{name}{net['cells']} * {net['weight'] or net['times'] or 1}"


def _names_by_ends(nets: Mapping[str, list[str]]) -> dict[str, str]:
    """Name each edge of a plain graph by its ends. Pictures leave such names out."""
    names = {name: "-".join(cells) for name, cells in nets.items() if len(cells) == 2}
    return names if len(set(names.values())) == len(nets) else {name: name for name in nets}


def _areas(text: str) -> Iterator[tuple[str, str]]:
    shape, names = _words(AREA_OF_CELL.sub(r"\1=\2", text), "cells")
    if AREA_SHAPE.sub("", shape):
        raise InputError(
            "write areas as a=2 b=4, or area(a) = 2, area(b) = 4. A cell left out has area 1.",
            key=("cells",),
        )
    words, seen = iter(names), set()
    for item in AREA_SHAPE.findall(shape):
        if (cell := next(words)) in seen:
            raise InputError(f'cell "{cell}" is listed twice. Remove one.', key=("cells",))
        seen.add(cell)
        yield cell, next(words) if item == "n=n" else "1"


def _natural(name: str) -> list[str]:
    """A key that sorts c2 before c10, and Ç with c."""
    folded = unicodedata.normalize("NFKD", name).casefold()
    return [DIGITS.sub(lambda digits: digits[0].zfill(20), folded), name]
