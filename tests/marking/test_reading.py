"""Sheets as people write them. Right work gets full marks, or goes to a person with the reason."""

import csv
import io
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
from homework.students import as_csv, write

import fmteach as fm
from fmteach.marking.reading.entries import cell_in, number_in
from fmteach.marking.reading.headings import column_of
from fmteach.marking.reading.prefix import stated_prefix
from fmteach.marking.reading.rows import Record
from fmteach.problems.sheet import sheet_rows

SHEETS = Path(__file__).parents[1] / "sheets"
PROBLEM = fm.load(SHEETS / "problem.toml")
RIGHT = """\
pass,step,gain(a),gain(b),gain(c),gain(d),gain(e),gain(f),gain(g),moved,gain,G,area(A),cut,keep
1,1,1,2,1,1,0,0,1,b,2,2,7,4,
1,2,2,,-1,-1,0,-1,1,g,1,3,4,3,
1,3,3,,-1,-3,-1,-1,,e,-1,2,7,4,
1,4,2,,-1,-3,,1,,f,1,3,8,3,
1,5,1,,-1,-3,,,,a,1,4,4,2,x
1,6,,,-3,-3,,,,c,-3,1,6,5,
1,7,,,,-1,,,,d,-1,0,8,6,"""
HEADER = RIGHT.split()[0].split(",")


def labelled():
    for table in sorted(SHEETS.rglob("expected.tsv")):
        for row in csv.DictReader(table.read_text("utf-8").splitlines(), delimiter="\t"):
            yield pytest.param(table.parent / row["file"], row, id=row["file"])


@pytest.mark.parametrize(("path", "fair"), list(labelled()))
def test_a_sheet_gets_its_fair_mark(path, fair):
    if path.name in ("docx.docx", "pdf.pdf", "formulas.xlsx"):
        with pytest.raises(fm.InputError, match=r"Word document|a PDF|no stored value"):
            fm.grade(PROBLEM, path)
        return
    # The range for an early stop is that of scoring 2.0. Scoring 3.0 pays only for the rows.
    mark = fm.grade(PROBLEM, path, scoring="2.0" if path.name == "stop-neg.csv" else "3.0")
    assert mark.misconceptions == (fair["misconceptions"] or "").split()
    if fair["score"] == "1":
        assert (mark.score, mark.review) == (1, [])
    elif fair["score"] == "1, or review":
        assert mark.score == 1 or mark.review
    elif fair["score"] == "review":
        assert mark.review
    else:
        low, high = map(float, fair["score"].split(" to "))
        assert low <= mark.score <= high and not mark.review


def sheet(*changes, text=RIGHT):
    rows = [line.split(",") for line in text.split()]
    for step, column, entry in changes:
        rows[step][HEADER.index(column)] = entry
    return rows


def down(column, *entries):
    return [(step, column, entry) for step, entry in enumerate(entries, 1)]


SLIP = (4, "gain(d)", "-2")
UNMARKED = (5, "keep", "")
STATED = {
    "2": "2*|2❚❚|*2*|[2]|(2)|{2}|<2>|2 ✓|2×|2x|2 (blocked)|[2] blocked|2 - blocked|gain=2|Δg: 2|"
    "2 units|2um²|2 nets|3-1=2|3 − 1 = 2|2 = 3-1|3+(-1)=2|(3)-(1)=2|FS-TE=3-1=2|FS=3, TE=1, gain=2|"
    "2 (FS=3, TE=1)|2 (3-1)|2 (N1, N2)|1 -> 2|1→2|→ 2|2 ← max|2 <- best|2 (was 1)|1 ≤ 2 ≤ 9|"
    "2 in [1, 9]|G3 = 2|g(a) = 2|`2`|2 (max)|1+1 = 2*",
    "-2": "−2*|(-2)|[−2]|minus 2|0-2=-2|0 - 2 = −2|gain = -2|-2 (best)|1 → −2|-2x",
    None: "1 or 2|1, 2|1 2|1;2|1 (2)|1 (or 2)|2 or more|maybe 2|±2|+/-2|<2|>= 2|1-2|1..2|not 2|"
    "1 and 2|1 then 2|1=2|2-1=1, 3-1=2|2-1=1 or 2|2-|1O|=1+1|FS=2, TE=1|N1|blocked|down 2|"
    "1 (could be 2)|1 [2]|1*2|1 vs 2|1? 2?|at least 2|2 (-2)|"
    "2 (actually 3)|2 (wrong)|about 2|2 (three)|2 (3 if a moves)|1? → 2|2 lost|2 (answer = 3)|"
    "2?|?2|_2|#2|^2|!2|~2|¬2|\ufffd2|eksi 2|moins 2|负 2|负2|2 eksi|2 (negativ)|2↓|2_|m2|2 < 4",
    "0": "±0",
}


@pytest.mark.parametrize("stated", STATED)
def test_an_entry_states_one_number_or_none(stated):
    found = {text: number_in(text) for text in STATED[stated].split("|")}
    assert {text: plain for text, plain in found.items() if plain != stated} == {}


MOVES = {
    "b": "B|b*|(b)|[b]|b→B|b -> B|b (A→B)|b to B|move b|cell b|Move b from A to B|b: A->B|B→B|"
    "b (tie with c)|b, since a is blocked|b (2)|b (B)|b ✓|b (locked)|b (g=2)",
    "a": "a→B|A→B|a to B|a (A to B)|move a to side B",
    None: "b or c|b/c|b, c|b (c)|b (or c)|b c|not b|q|b and c|maybe b|b (wrong)|b (cell c)",
}


@pytest.mark.parametrize("cell", MOVES)
def test_an_entry_moves_one_cell_or_none(cell):
    found = {text: cell_in(text, PROBLEM.cells, ("A", "B")) for text in MOVES[cell].split("|")}
    assert {text: named for text, named in found.items() if named != cell} == {}


HEADINGS = {
    "gain(a)": "gain a|Gain of a|g_a|Δg_a|a gain|gain[a]|cell a|dg(a)|D(a)|Gain of cell a",
    "step": "Step #|Iteration|iter|#|Move no.|i|m",
    "moved": "Cell moved|base cell|Node|Chosen cell|Selected|Vertex moved|cell to move",
    "gain": "Max gain|Δg|gain of move|Gain of base cell|gain (FS - TE)|best gain|Δ",
    "G": "G_m|G_i|Gk|Cumulative gain|cum. gain|Running total|ΣΔg|Total gain|G (cumulative)|"
    "Partial sum|gain (cumulative)|Sum of gains",
    "area(A)": "Area A|area of A|Size(A)|A area|area(A) after move|area(A) [4, 12]|w(A)",
    "area(B)": "area(B)|Area of B|size B",
    "cut": "Cut size|cutsize after move|New cut|cut cost|# cut nets",
    "keep": "Keep?|Kept moves|best prefix|keep (x)|Keep/undo",
    "": "Notes|Balanced?|cut before|area of cell|FS|why",
}


@pytest.mark.parametrize("column", HEADINGS)
def test_headings_in_other_words(column):
    found = {text: column_of(text, PROBLEM.cells) for text in HEADINGS[column].split("|")}
    assert {text: name for text, name in found.items() if name != column} == {}


SENTENCES = {
    5: "Keep 5 moves|keep the first five moves|Best prefix: m=5 (G=4)|m* = 5|keep moves 1-5|"
    "Keep moves 1, 2, 3, 4 and 5|keep up to and including step 5|roll back to move 5|"
    "Undo moves 6 and 7|undo everything after move 5|Keep b, g, e, f, a|prefix length = 5|"
    "The first 5 moves are kept|Max G is 4, at step 5|keep through the 5th move|"
    "keep 1 → 5|keep moves 1 thru 5|keep 1 2 3 4 5",
    0: "Keep nothing|m = 0|no moves are kept",
    None: "Final cut = 2|keep the one that leaves area(A) closest to 8|keep moves 3 and 5|"
    "do not keep 7 moves|Keep b, e|keep 5 moves, keep 2 moves|keep 1/2",
}


@pytest.mark.parametrize("kept", SENTENCES)
def test_the_prefix_in_a_sentence(kept):
    rows = [Record(1, step, (cell,), {}) for step, cell in enumerate("bgefacd", 1)]
    found = {text: stated_prefix(text, rows) for text in SENTENCES[kept].split("|")}
    assert {text: count for text, count in found.items() if count != kept} == {}


def after_each_move(rows, locked=""):
    gains = [row[2:9] for row in rows[1:]] + [[""] * 7]
    start = ["1", "start", *gains[0], "", "", "0", "8", "6", ""]
    moves = zip(rows[1:], gains[1:], strict=True)
    return [rows[0], start, *([*r[:2], *(g or locked for g in gs), *r[9:]] for r, gs in moves)]


def with_areas(rows, heading, form):
    return [[*r[:12], form(int(r[12])) if i else heading, *r[13:]] for i, r in enumerate(rows)]


def two_lines(rows):
    top = ["", "", "Gains before the move", *[""] * 6, "Base", "", "Running", "Area", "Cut", ""]
    return [
        top,
        ["pass", "step", *"abcdefg", "cell", "gain", "total", "A", "size", "keep"],
        *rows[1:],
    ]


def lined_up(rows, align):
    return "\n".join("  ".join(align(entry, 8) for entry in row) for row in rows)


def workbook(**tabs):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for name, rows in tabs.items():
        tab = book.create_sheet(name)
        for row in rows:
            tab.append(row)
    book.save(content)
    return content.getvalue()


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, file in files.items():
            archive.writestr(name, file)
    return content.getvalue()


def turned(rows):
    return [list(column) for column in zip(*rows, strict=True)]


SHAPES = {
    "transposed": turned,
    "transposed, by bare names": lambda rows: turned(
        [["cell", *"abcdefg", *HEADER[9:]], *(row[1:] for row in rows[1:])]
    ),
    "transposed and lined up": lambda rows: lined_up(turned([r[1:] for r in rows]), str.rjust),
    "gains after each move": after_each_move,
    "the same, with locked cells": lambda rows: after_each_move(rows, "L"),
    "the same, transposed": lambda rows: turned(after_each_move(rows)),
    "the same, unnumbered": lambda rows: [row[2:] for row in after_each_move(rows)],
    "area(B)": lambda rows: with_areas(rows, "Area of B", lambda a: str(16 - a)),
    "both areas": lambda rows: with_areas(rows, "areas", lambda a: f"A={a}, B={16 - a}"),
    "both areas, B first": lambda rows: with_areas(rows, "area B/A", lambda a: f"{16 - a}/{a}"),
    "headings on two lines": two_lines,
    "capital names beside G": lambda rows: [["pass", "step", *"ABCDEFG", *HEADER[9:]], *rows[1:]],
    "move heads the cells": lambda rows: [[*HEADER[:9], "move", *HEADER[10:]], *rows[1:]],
    "g_i beside G_i": lambda rows: [[*HEADER[:10], "g_i", "G_i", *HEADER[12:]], *rows[1:]],
    "left-aligned": lambda rows: "Homework 3, by me\n\n" + lined_up(rows, str.ljust),
    "coloured by a terminal": lambda rows: f"\x1b[32m{lined_up(rows, str.rjust)}\x1b[0m",
    "right-aligned": lambda rows: lined_up(rows, str.rjust),
    "single spaces": lambda rows: "\n".join(" ".join(e or "-" for e in row) for row in rows),
    "bars with no border": lambda rows: "\n".join(" | ".join(row) for row in rows),
    "the header again half way": lambda rows: [*rows[:4], rows[0], *rows[4:]],
    "the table twice": lambda rows: [*rows, [], *rows],
    "a row that ends the pass": lambda rows: [*rows, ["1", "8", *[""] * 7, "all locked"]],
    "a closing word": lambda rows: [["Name: Synthetic One", "ID: 12"], *rows, ["Thank you!"]],
    "a zip with our own files": lambda rows: zipped(
        {"hw/s.csv": as_csv(rows), "hw/problem.toml": "", "__MACOSX/hw/._s.csv": "\0"}
    ),
    "a workbook in a zip": lambda rows: zipped({"s.xlsx": workbook(Answer=rows)}),
}


def graded(tmp_path, handed_in, **options):
    if isinstance(handed_in, str | bytes):
        handed_in = write(tmp_path / "sheet", handed_in)
    return fm.grade(PROBLEM, handed_in, **options)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_shape_changes_the_mark_of_neither_right_work_nor_wrong(shape, tmp_path):
    for rows in (sheet(), sheet(SLIP), sheet(text=(SHEETS / "stale.csv").read_text())):
        plain, shaped = fm.grade(PROBLEM, rows), graded(tmp_path, SHAPES[shape](rows))
        assert (shaped.score, shaped.errors, shaped.review) == (plain.score, plain.errors, [])
        assert shaped.misconceptions == plain.misconceptions


WRONG = sheet(SLIP, (2, "G", "9"))
HEDGES = {
    "two numbers": sheet((3, "G", "2 or 3")),
    "two numbers with a slash": sheet((3, "G", "2/1")),
    "two cells": sheet((3, "moved", "e or f")),
    "two prefixes": [*sheet(UNMARKED), ["Keep 5 or 2 moves"]],
    "two marks": sheet((2, "keep", "x")),
    "a second mark in words": sheet((2, "keep", "or here")),
    "a mark and another sentence": [*sheet(), ["Keep 2 moves."]],
    "a correction below": [*sheet(), ["Correction: row 4 should be -2"]],
    "a second column": [[*row, "3" if i else "cut (or)"] for i, row in enumerate(sheet())],
    "a tick after the x": sheet((7, "keep", "✓")),
    "right, then wrong": [*sheet(), [], *WRONG],
    "wrong, then right": [*WRONG, [], *sheet()],
    "with no pass column": [row[1:] for row in (*sheet(), *WRONG)],
    "with no steps": [row[2:] for row in (*sheet(), *WRONG)],
    "a label that is no sign": [*WRONG, ["Or is this the corrected one?"], *sheet()],
    "a result that is no sign": [*WRONG, ["Final cut = 2"], *sheet()],
    "two tabs": workbook(One=sheet(), Two=WRONG),
    "two final tabs": workbook(Final=sheet(), Final2=WRONG),
    "two files": zipped({"a.csv": as_csv(sheet()), "b.csv": as_csv(WRONG)}),
}


@pytest.mark.parametrize("hedge", HEDGES)
def test_a_hedge_is_never_final(hedge, tmp_path):
    mark = graded(tmp_path, HEDGES[hedge])
    assert mark.review and not mark.misconceptions


def test_of_two_attempts_the_sign_chooses_and_never_the_score(tmp_path):
    low = fm.grade(PROBLEM, WRONG).score
    assert graded(tmp_path, [*WRONG, [], *sheet()]).score == low
    assert graded(tmp_path, [*sheet(), ["Corrected:"], *WRONG]).score == low
    assert graded(tmp_path, workbook(draft=sheet(), Sheet2=WRONG)).score == low
    final = graded(tmp_path, [*WRONG, ["Corrected:"], *sheet()])
    assert (final.score, final.review) == (1, [])


def test_a_hidden_tab_is_a_draft_whatever_it_is_called(tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(workbook(One=WRONG, Two=sheet())))
    book["One"].sheet_state = "hidden"
    book.save(tmp_path / "sheet.xlsx")
    mark = fm.grade(PROBLEM, tmp_path / "sheet.xlsx")
    assert (mark.score, mark.review) == (1, [])


def test_to_name_the_moves_that_are_undone_is_to_keep_the_rest():
    mark = fm.grade(PROBLEM, sheet(UNMARKED, (6, "keep", "undo"), (7, "keep", "undo")))
    assert (mark.score, mark.review) == (1, [])
    assert fm.grade(PROBLEM, sheet(UNMARKED, (7, "keep", "undo"))).errors[0]["step"] == 6


def test_passes_may_have_a_tab_or_a_title_each(tmp_path):
    header, *rows = sheet_rows(fm.run_fm(PROBLEM, 2))
    one, two = ([header[1:], *(row[1:] for row in rows if row[0] == n)] for n in "12")
    for handed_in in (
        workbook(**{"Pass 1": one, "Pass 2": two}),
        [["Pass 1"], *one, ["Pass 2"], *two],
        [*one, *two],
    ):
        mark = graded(tmp_path, handed_in, passes=2)
        assert (mark.score, mark.review) == (1, [])


NOT_UNDERSTOOD = {
    "cannot be read": sheet((3, "cut", "four")),
    '"Schnitt"': [[*HEADER[:13], "Schnitt", "keep"], *sheet()[1:]],
    "column cut does not fit": sheet(*down("cut", *"6434325")),  # The cut before each move.
    "column area.A. does not fit": with_areas(sheet(), "area", lambda a: str(16 - a)),
    "gains are blank": sheet((2, "gain(a)", "-")),  # A dash for a blocked cell.
    "or the base cell": sheet((7, "gain(d)", "")),
    "base cells are not named": sheet(*down("moved", *[""] * 7), (1, "gain(b)", "2*")),
    "gap or line": [*sheet(UNMARKED)[:6], ["---"] * 15, *sheet()[6:]],
    "line between two rows": [*sheet(UNMARKED)[:6], [], *sheet()[6:]],
    "not read as a move": [*sheet(SLIP), ["In row 4, d should be -3"]],
    "may not be a mark": sheet(UNMARKED, (7, "keep", "back to the start")),
    "A remark or a sign": [*sheet(UNMARKED), ["The cut is lowest once a has moved."]],
    "a sign on the sheet": sheet(UNMARKED, (5, "step", "5*")),
    "may show it": sheet(UNMARKED, (6, "keep", "no"), (7, "keep", "no")),
    "may show the rollback": sheet(text=RIGHT + " 1,8,,,,,,,,d,1,1,6,5,"),
    "Colour or bold": workbook(Answer=sheet(UNMARKED)),
    "photo.jpg: this is a picture": zipped({"s.csv": RIGHT, "photo.jpg": b"\xff\xd8\xff"}),
    "more.zip: this is a zip inside": zipped({"s.csv": RIGHT, "more.zip": zipped({"t": RIGHT})}),
    'numbers in the tab "Mine"': workbook(Blank=sheet()[:1], Mine=sheet()[1:]),
    "taken to keep 4 moves": [*sheet(UNMARKED), ["Keep up to 4"]],  # It is their highest G.
    '"1↓" at move 2': [[e[1:] + "↓" if e[:1] == "-" else e for e in r] for r in sheet()],
    "Brackets": [
        [f"({e[1:]})" if re.fullmatch(r"-\d", e) else e for e in row]
        for row in sheet((3, "gain(e)", "-1*"))
    ],
}


@pytest.mark.parametrize("reason", NOT_UNDERSTOOD)
def test_what_is_not_understood_is_named_at_every_level(reason, tmp_path):
    for level in ("full", "score"):
        mark = graded(tmp_path, NOT_UNDERSTOOD[reason], feedback=level)
        assert re.search(reason, " ".join(mark.to_dict()["review"]))
        assert "A person must look" in str(mark) and "A person must look" in mark._repr_html_()
        assert not mark.misconceptions


def test_a_blank_may_stand_for_a_number_that_stays():
    # The fourth move of the five-cell example gains 0, and the third gains 1.
    for step, is_unchanged in ((4, True), (3, False)):
        rows = sheet_rows(fm.run_fm(fm.example("five-cell"), 1))
        rows[step][rows[0].index("cut")] = ""
        assert bool(fm.grade("five-cell", rows).review) == is_unchanged


def test_no_idea_is_named_for_entries_that_were_not_read():
    # Read as it stands, the sheet stops at its first negative gain.
    rows = [*sheet((2, "keep", "x"))[:3], ["then e -1, f 1, a 1, c -3, d -1"]]
    assert fm.grade(PROBLEM, rows[:3]).misconceptions == ["stops-at-negative"]
    mark = fm.grade(PROBLEM, rows)
    assert mark.review and not mark.misconceptions


def ods(cell, rows=1):
    row = f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'
    return zipped(
        {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": row * 400}
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped({"s.csv": "0" * 1_000_001}), "limit of 1,000,000 bytes"),
        (zipped({"s.csv": "0" * 20_000_001}), "unpacks to over"),
        (zipped({f"{n}.csv": "" for n in range(101)}), "limit of 100 files"),
        (zipped({"a.pdf": "%PDF", "b.png": b"\x89PNG"}), "a.pdf: .* PDF.* b.png: .* picture"),
        ((SHEETS / "xls.xls").read_bytes()[:700], "damaged"),
        (ods('<table:table-cell table:number-columns-repeated="16384"/>' * 9, 10**6), "too many"),
    ],
    ids=range(6),
)
def test_a_container_that_is_too_large_or_holds_no_sheet_is_refused(content, cause, tmp_path):
    with pytest.raises(fm.InputError, match=cause):
        graded(tmp_path, content)


def test_marking_a_csv_sheet_loads_no_heavy_library():
    heavy = {"numpy", "pandas", "matplotlib", "numba", "openpyxl", "python_calamine"}
    code = "import sys, fmteach as fm; fm.grade(*sys.argv[1:])._repr_html_(); print(*sys.modules)"
    files = SHEETS / "problem.toml", SHEETS / "stale.csv"
    loaded = subprocess.check_output([sys.executable, "-c", code, *files], text=True)
    assert heavy.isdisjoint(loaded.split())
