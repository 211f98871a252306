"""Whatever fmteach prints as a table of moves earns full marks when it is handed back."""

import pytest
from support import HOSTILE

import fmteach as fm
from fmteach.views.tables.report import report

FIVE = fm.example("five-cell")
NETS = {net.name: net.cells for net in FIVE.nets}


def renamed(*names):
    name = dict(zip(FIVE.cells, names, strict=True))
    areas = {name[cell]: area for cell, area in FIVE.areas.items()}
    nets = [[name[cell] for cell in cells] for cells in NETS.values()]
    return fm.Problem(areas, nets, [name[cell] for cell in FIVE.start], rules=FIVE.rules)


PROBLEMS = {name: fm.example(name) for name in fm.examples()} | {
    "fractions": fm.Problem(
        {cell: f"{area}/3" for cell, area in FIVE.areas.items()},
        NETS,
        FIVE.start,
        weights={"N1": "1/3", "N2": 0.5, "N4": 2.5},
    ),
    "a course's notation": FIVE.replace(notation=fm.Notation(("G1", "G2"), "Δg")),
    "names like headings": renamed("G", "g", "A", "cut", "m"),
    "long names": renamed("alu_0", "reg file", "u1/u2", "größe", "a&b"),
}


def assert_full_marks(problem, sheet, passes):
    mark = fm.grade(problem, sheet, passes=passes, strict_ties=True)
    assert (mark.review, mark.errors, mark.score) == ([], [], 1)


@pytest.mark.parametrize("form", ["table", "csv", "markdown", "latex", "json"])
@pytest.mark.parametrize("name", PROBLEMS)
def test_a_printed_trace(name, form, tmp_path):
    trace, path = fm.run_fm(PROBLEMS[name]), tmp_path / "sheet"
    for gains, passes in ((False, 1), (True, len(trace.passes))):
        path.write_text("".join(report(trace, form, gains)), "utf-8")
        assert_full_marks(trace.problem, path, passes)


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_move_table_however_it_leaves_the_notebook(name, tmp_path):
    trace, path = fm.run_fm(PROBLEMS[name]), tmp_path / "sheet"
    table, passes = fm.move_table(trace), len(trace.passes)
    assert_full_marks(trace.problem, table, passes)
    for text in (table._repr_html_(), table.to_string(), table.to_csv(sep="\t", index=False)):
        path.write_text(text, "utf-8")
        assert_full_marks(trace.problem, path, passes)


@pytest.mark.parametrize("form", ["csv", "markdown", "json"])
def test_a_name_that_is_markup_comes_back(form, tmp_path):
    problem = renamed(HOSTILE, "b", "c", "d", "e")
    (tmp_path / "sheet").write_text("".join(report(fm.run_fm(problem), form)), "utf-8")
    assert_full_marks(problem, tmp_path / "sheet", 1)


@pytest.mark.parametrize("form", ["table", "csv", "markdown", "latex", "json"])
@pytest.mark.parametrize("gains", [False, True])
@pytest.mark.parametrize("name", ["kl-six", "kl-eight"])
def test_a_printed_table_of_swaps_is_right_for_kl_and_not_scored_as_fm(form, gains, name, tmp_path):
    trace = fm.run_kl(fm.example(name))
    (tmp_path / "sheet").write_text("".join(report(trace, form, gains)), "utf-8")
    mark = fm.grade(trace, tmp_path / "sheet", passes=3, strict_ties=True)
    assert (mark.review, mark.errors, mark.score) == ([], [], 1)
    (reason,) = fm.grade(name, tmp_path / "sheet").review
    assert "as Kernighan-Lin does" in reason


@pytest.mark.parametrize("form", ["table", "csv", "markdown", "latex", "json"])
def test_a_printed_table_of_moves_is_not_scored_as_kl(form, tmp_path):
    (tmp_path / "sheet").write_text("".join(report(fm.run_fm(fm.example("kl-six")), form)), "utf-8")
    (reason,) = fm.grade("kl-six", tmp_path / "sheet", algorithm="kl").review
    assert "as FM does" in reason
