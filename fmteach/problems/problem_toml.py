"""Read and write the problem file."""

import re
import tomllib
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import tomli_w

from ..basics.checks import known_keys
from ..basics.errors import InputError
from ..basics.exact import exact, storable
from ..basics.notation import Notation
from ..core.problem import OpenStart, Problem
from ..core.rules import Rules

VERSION = 1
KEYS = ("version", "title", "start", "cells", "nets", "weights", "rules", "notation", "positions")
TABLE_HEADING = re.compile(r"\s*\[+\s*([\w.-]+)\s*\]+\s*(#|$)")  # "[nets]"
SETTING = re.compile(r"""\s*(?:"([^"]*)"|'([^']*)'|([\w-]+))\s*[=.]""")  # 'N1 =' or '"net 1" ='
MULTILINE_LIST = re.compile(r"\[\n((?: .*\n)+)\]")  # "[\n 1,\n 2,\n]"
TOMLLIB_LINE = re.compile(r"at line (\d+)")  # As in "Invalid value (at line 3, column 5)"
CURLY_QUOTE = re.compile("[“”‘’]")  # As in “a”
SPECIAL_SPACE = re.compile(r"[^\S \t]")  # Such as a no-break space, "\xa0"


def problem_to_dict(problem: Problem) -> dict[str, Any]:
    """Make the tables of a problem file. A trace file has the same tables under "problem"."""
    tables: dict[str, Any] = {
        "version": VERSION,
        "title": problem.title,
        "start": list(problem.start),
        "cells": {cell: storable(area) for cell, area in problem.areas.items()},
        "nets": {net.name: list(net.cells) for net in problem.nets},
    }
    if weights := {net.name: storable(net.weight) for net in problem.nets if net.weight != 1}:
        tables["weights"] = weights
    tables["rules"] = _rules_to_dict(problem.rules)
    if problem.notation != Notation():
        tables["notation"] = {"sides": list(problem.notation.sides), "gain": problem.notation.gain}
    if problem.positions:
        tables["positions"] = {
            cell: [int(value) if value.is_integer() else value for value in place]
            for cell, place in problem.positions.items()
        }
    return tables


def _rules_to_dict(rules: Rules) -> dict[str, Any]:
    table: dict[str, Any] = {}
    if rules.ratio is not None:
        table["ratio"] = storable(rules.ratio)
    if rules.window is not None:
        table["window"] = [storable(end) for end in rules.window]
    if rules.tolerance is not None:
        table["tolerance"] = storable(rules.tolerance)
    return table | {"tie": rules.tie, "prefix": rules.prefix}


def problem_from_dict(tables: Mapping[str, Any]) -> Problem:
    version = tables.get("version", VERSION)
    if exact(version, "version", ("version",)) != VERSION:
        cause = f"this is version {version} of the problem file, and this fmteach reads {VERSION}."
        raise InputError(f"{cause} Upgrade fmteach.", key=("version",))
    known_keys(tables, KEYS)
    for table in ("cells", "nets", "weights", "positions"):
        # In TOML, a line below a heading belongs to that table. This is a common mistake.
        start = tables[table].get("start") if isinstance(tables.get(table), dict) else None
        if isinstance(start, list) and "start" not in tables:
            cause = f"start stands inside [{table}]. Move it above the first heading."
            raise InputError(cause, key=(table, "start"))
    for needed in ("cells", "nets"):
        if needed not in tables:
            raise InputError(f"there is no [{needed}] table. Add one.")
    given = {key: value for key, value in tables.items() if key != "version"}
    return Problem(**{"start": OpenStart(), **given})


def parse_problem(text: str, source: object = None) -> Problem:
    try:
        return problem_from_dict(tomllib.loads(text, parse_float=Decimal))
    except InputError as error:
        raise InputError(error.cause, source, _line_of(error.key, text), error.key) from None
    except (ValueError, RecursionError) as error:
        raise _syntax_error(str(error), text, source) from None


def format_problem(problem: Problem) -> str:
    """Return the text of a problem file, with each list on one line."""
    text = tomli_w.dumps(problem_to_dict(problem), indent=1)
    return MULTILINE_LIST.sub(lambda items: "[" + items[1].replace("\n", "")[1:-1] + "]", text)


def _syntax_error(message: str, text: str, source: object) -> InputError:
    lines = text.rstrip("\n").split("\n")
    found = TOMLLIB_LINE.search(message)
    number = min(int(found[1]), len(lines)) if found else len(lines)
    line, what = lines[number - 1].strip()[:80], message.split(" (at ")[0]
    if "overwrite" in what:
        cause = f'"{line.partition("=")[0].strip()}" is listed twice. Remove or rename one.'
    elif CURLY_QUOTE.search(line):
        cause = f'this is not valid TOML: {line}. Type straight quotes ("), not curly ones.'
    elif SPECIAL_SPACE.search(lines[number - 1]):
        cause = f"this is not valid TOML: {line}. It has a special space, as pasted text"
        cause += " often does. Type its spaces again."
    else:
        cause = (
            f"this is not valid TOML ({what.lower()}): {line}. "
            'Lines look like a = 2, ratio = 0.5 and N1 = ["a", "b"].'
        )
    return InputError(cause, source, number)


def _line_of(key: tuple[str, ...], text: str) -> int | None:
    """Find the line that sets `key`, or else the line of the table that holds it."""
    table: tuple[str, ...] = ()
    here, nearest = table, None
    for number, line in enumerate(text.split("\n"), 1):
        if heading := TABLE_HEADING.match(line):
            here = table = (heading[1],)
        elif setting := SETTING.match(line):
            here = (*table, setting[1] or setting[2] or setting[3])
        else:
            continue
        if here == key:
            return number
        if here == key[:1]:
            nearest = number
    return nearest
