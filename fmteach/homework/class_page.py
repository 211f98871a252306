"""One page for the whole class, where a student types an id and gets a problem and a table."""

import json
import zlib
from base64 import b64encode
from typing import Any

from ..basics.table import spreadsheet_csv
from ..marking.pages import render
from ..problems.sheet import cell_of
from ..views import assets
from .assignment import Assignment
from .handout import Facts, column_notes, filling
from .matching import Owners
from .roster import IdIndex

CLASS_PAGE = "class.html"
FNV_START, FNV_PRIME = 0xCBF29CE484222325, 0x100000001B3


def class_page(assignment: Assignment, facts: dict[str, Facts]) -> str:
    """Write the page. It has each problem once, under a hash of the id, and no answers."""
    rubric, stem = assignment.rubric, assignment.file_stem
    hashes = {id: _hash(f"{id} student {stem}") for id in assignment.students}
    numbers: dict[object, int] = {}
    problems: list[str] = []
    students = {}
    for id in sorted(hashes, key=hashes.__getitem__):  # This hides the order of the roster.
        if (problem := assignment.problems[id]) not in numbers:
            numbers[problem] = len(problems)
            problems.append(_packed(facts[id]))
        students[hashes[id]] = numbers[problem]
    header, *blank = rubric.blank_sheet(problem)  # All problems have the same cells.
    columns = list(map(str, header))
    kinds = {"moved": "pair" if rubric.algorithm == "kl" else "cell", "keep": "mark"}
    data = {
        "stem": stem,
        "problems": problems,
        "students": students,
        "logins": _logins(assignment, hashes),
        "header": spreadsheet_csv([[*columns, "id"]]).decode(),
        "blank": [list(map(str, row)) for row in blank],
        "boxes": [{"kind": kinds.get(c, "number"), "cell": cell_of(c)} for c in columns],
        "cells": problem.cells,
    }
    return render(
        "homework",
        "class.html",
        title=assignment.title,
        filling=filling(rubric),
        notes=column_notes(problem, rubric),
        scoring=rubric.rule,
        data=data,
        css=assets.read("views/tables/sheet_table.css"),
        script=assets.read("views/tables/sheet_table.js", "homework/templates/class.js"),
    )


def _packed(facts: Facts) -> str:
    """Compress one problem. Otherwise the pictures of 1,000 students would take 15 MB."""
    return b64encode(zlib.compress(json.dumps(facts).encode())).decode()


def _logins(assignment: Assignment, hashes: dict[str, str]) -> dict[str, Any]:
    """Map the hash of whatever a student may type to the student, and to its hidden spelling.

    The spelling is that of the typed id or alias, so an email never reveals a student's number.
    """
    owners, stem = Owners(assignment), assignment.file_stem
    students = assignment.students.values()
    index = IdIndex((name, name) for student in students for name in (student.id, *student.aliases))
    logins = {}
    for kind, keys in (("exact", index.exact), ("bare", index.bare)):
        for key, spellings in keys.items():
            owner, *others = {owners.named(spelling) for spelling in spellings}
            if key and owner and not others:
                secret = f"{key.upper()} {kind} {stem}"
                spelling = owner if owner in spellings else min(spellings)
                logins[_hash(secret)] = [hashes[owner], _masked(spelling, secret)]
    return dict(sorted(logins.items()))


def _hash(text: str) -> str:
    """Compute the 64-bit FNV-1a hash, as class.js does. Over http, browsers offer no SHA-256."""
    value = FNV_START
    for byte in text.encode():
        value = (value ^ byte) * FNV_PRIME % 2**64
    return f"{value:016x}"


def _masked(text: str, secret: str) -> str:
    """Hide `text` from anyone who does not know `secret`."""
    content = text.encode()
    mask = b"".join(bytes.fromhex(_hash(f"{i} {secret}")) for i in range(len(content) // 8 + 1))
    return bytes(a ^ b for a, b in zip(content, mask, strict=False)).hex()
