import re
import shutil
import subprocess

import pytest
from hypothesis import given
from pypdf import PdfReader
from support import hostile_problem, problems, random_netlist

import fmteach as fm
from fmteach.views.tables.report import report

FIVE = fm.run_fm(fm.example("five-cell"))


def test_move_table_has_the_published_values():
    table = fm.move_table(FIVE, 1)
    assert table[["moved", "G", "area(A)", "cut", "kept"]].to_numpy().tolist() == [
        ["a", 1, 4, 2, True],
        ["c", 0, 5, 3, True],
        ["b", 1, 1, 2, True],
        ["d", 1, 5, 2, True],
        ["e", 0, 10, 3, False],
    ]


def test_gain_table_marks_base_locked_and_blocked():
    table = fm.gain_table(FIVE, step=2)
    assert table["status"].tolist() == ["locked", "blocked", "base", "free", "tied"]
    assert table["gain"].tolist() == [-1, 2, -1, -2, -1]
    locked, blocked, base, free, _ = table._repr_html_().split("<tr>")[2:]
    assert "background-color" in base and "background-color" not in free
    assert "color:#858585" in locked and "blocked&nbsp;❚❚" in blocked


def test_a_changed_table_shows_its_own_values():
    table = fm.gain_table(FIVE)
    table["gain"] += 700
    assert "701" in table._repr_html_()


def test_notation_is_a_setting():
    trace = fm.run_fm(fm.example("five-cell"), notation={"sides": ["G1", "G2"], "gain": "Δg"})
    assert {"Δg(a)", "Δg", "area(G1)"} <= set(fm.move_table(trace).columns)


@given(problems())
def test_any_trace_can_be_printed(problem):
    for trace in (fm.run_fm(problem), fm.run_kl(problem, cliques=True, tie="first")):
        for form in ("table", "markdown", "latex"):
            assert "Pass 1" in "".join(report(trace, form, gains=True))


def test_names_stay_text():
    trace = fm.run_fm(hostile_problem())
    for text in (fm.move_table(trace)._repr_html_(), "".join(report(trace, "markdown"))):
        assert "&lt;/script&gt;&lt;b&gt;50% of" in text
        assert "<b>" not in text and "$a_$" not in text


def pdflatex(folder, runs):
    """The log of a compilation, which must succeed."""
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    body = "".join(piece for trace in runs for piece in report(trace, "latex", gains=True))
    source = f"\\documentclass{{article}}\\begin{{document}}\n{body}\n\\end{{document}}"
    (folder / "t.tex").write_text(source, "utf-8")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "t.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    assert done.returncode == 0, done.stdout[-800:]
    return done.stdout


def test_latex_compiles_as_it_is_and_fits_the_page(tmp_path):
    runs = [FIVE, fm.run_fm(fm.example("eight-cell")), fm.run_kl(fm.example("kl-eight"))]
    assert b"Overfull \\hbox" not in pdflatex(tmp_path, runs)


def test_latex_fits_the_page_up_to_15_cells_and_loses_no_column(tmp_path):
    sizes = [(10, "c{}"), (12, "{}"), (15, "{}"), (15, "multiplier_{}")]
    problems = [random_netlist(cells, cells, 2 * cells, name) for cells, name in sizes]
    thirds = {f"N{i}": f"{40 * i}/3" for i in range(1, 30)}
    nets = [net.cells for net in problems[2].nets]
    problems.append(fm.Problem(problems[2].areas, nets, weights=thirds))
    runs = [fm.run_fm(problem, passes=1) for problem in problems]
    assert b"Overfull \\hbox" not in pdflatex(tmp_path, runs)
    source = "".join(report(runs[3], "latex"))
    heads = " ".join(line for line in source.splitlines() if line.lstrip().startswith("move "))
    assert re.findall(r"multiplier\\_(\d+)", heads) == [str(i) for i in range(15)]


@pytest.mark.parametrize("form", ["table", "markdown", "latex"])
def test_a_printed_trace_names_its_algorithm_and_never_says_twice_for_blocked(form):
    text = "".join(report(fm.run_fm(fm.example("kl-eight")), form))
    shown = [line for line in text.splitlines() if not line.startswith("%")]
    assert "Fiduccia" in " ".join(shown)
    text = "".join(report(FIVE, form))
    assert "blocked for now" in text and not re.search(r"\d(x|×|\$\^)", text)


def test_names_stay_text_in_latex(tmp_path):
    odd = fm.Problem(["[x]", "*", "\\~^#{}|", "şğı"], [["[x]", "*"]], notation={"gain": "Δg"})
    pdflatex(tmp_path, [fm.run_fm(hostile_problem()), fm.run_fm(odd)])
    text = PdfReader(tmp_path / "t.pdf").pages[0].extract_text()
    assert "</script><b>50%" in text.replace(" ", "")


def test_a_wide_problem_has_no_gain_columns_and_says_so():
    table = fm.move_table(fm.run_fm(random_netlist(0, 50, 60), passes=1))
    assert len(table.columns) == 8
    assert "too many cells" in table._repr_html_()


@pytest.mark.parametrize(
    ("answer", "expected", "right"),
    [("−1", -1, True), (1, -1, False), ("d, c", {"c", "d"}, True), ([1, 2], [2, 1], False)],
)
def test_self_check(answer, expected, right):
    verdict = fm.self_check(answer, expected, hint="Look again.")
    assert (bool(verdict), "Look again." in repr(verdict)) == (right, not right)
    assert not fm.self_check(..., expected)


def test_self_check_says_which_part_is_wrong():
    assert "Not yet for d." in repr(fm.self_check({"C": 1, "d": 2}, {"c": 1, "d": -2}))
    assert "check the order" in repr(fm.self_check([10, 2], (2, 10)))


def test_latex_prints_its_rules_and_captions(tmp_path):
    assert not re.search(r"(?m)^%", "".join(report(FIVE, "latex", gains=True)))
    pdflatex(tmp_path, [FIVE])
    text = "".join(PdfReader(tmp_path / "t.pdf").pages[0].extract_text().split())
    assert "Oftiedcells" in text and "Beforemove2:" in text
