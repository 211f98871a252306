"""The walkthrough, against the values that the sources of the examples print."""

import re
import subprocess
import sys
from html import unescape

import nbformat
import pytest
from hypothesis import given, settings
from support import EXERCISES, HOSTILE, ROOT, hostile_problem, problems, random_netlist

import fmteach as fm


def html_of(*arguments, **options):
    return fm.walkthrough(*arguments, **options)._repr_html_()


def tables(html):
    """Each table, as a dict of columns."""
    found = []
    for table in re.findall("<table.*?</table>", html):
        rows = [re.findall("<t[hd].*?>(.*?)</t[hd]>", row) for row in table.split("<tr>")[1:]]
        found.append({name: " ".join(column) for name, *column in zip(*rows, strict=True)})
    return found


def test_the_five_cells_have_the_numbers_of_the_book():
    html = html_of("five-cell")
    assert "0.375 × 16 − 5 ≤ area(A) ≤ 0.375 × 16 + 5" in html and "1 ≤ area(A) ≤ 11" in html
    first, second, *_, totals = tables(html)
    assert (first["FS"], first["TE"], first["Δg"]) == ("2 0 1 1 1", "1 1 1 1 0", "1 −1 0 0 1")
    assert (second["FS"][2:], second["TE"][2:]) == ("2 0 0 0", "0 1 2 1")
    assert (totals["moved"], totals["Gm"]) == ("a c b d e", "1 0 1 1 0")
    sides = re.findall(r'alt="A = \{(.*?)\}', html)
    assert sides == ["a, b", "b", "b, c", "c", "c, d", "c, d, e", "c, d"]
    assert "Result: A = {c, d}, B = {a, b, e}, cut size 2." in html


def test_the_seven_nodes_have_the_gains_of_the_report_after_every_move():
    assert [table["Δg"].replace("−", "-") for table in tables(html_of("seven-node"))[:-1]] == [
        "3 3 0 1 1 -1 -1",
        "-3 3 -2 -1 -1 -1 -1",
        "-1 1 0 1 -1 -1 -1",
        "-1 -1 0 3 -3 -3 -1",
        "1 -1 0 1 -3 -3 -1",
        "1 -1 0 1 -3 -1 1",
        "1 1 0 1 -1 1 -1",
        "3 3 0 1 1 -1 -1",
    ]


def test_a_lecture_exercise_has_its_published_moves():
    totals = tables(html_of(EXERCISES["fourteen"]))[-1]
    assert totals["moved"].startswith("R1 L7 R2 L6 R3") and totals["Δg"].startswith("2 1 0 1 1")


def test_it_follows_the_notation_and_the_pass():
    problem = fm.example("five-cell").replace(notation={"sides": ["G1", "G2"], "gain": "g"})
    html = html_of(problem, 2)
    assert "Sides: G1 = {c, d}, G2 = {a, b, e}" in html and "g" in tables(html)[0]
    assert "area(A)" not in html and "Δg" not in html


def test_it_has_only_what_a_strict_viewer_keeps_and_names_stay_text():
    html = html_of(hostile_problem())
    kept = "div h3 h4 p br small span img table thead tbody tr th td"
    assert set(re.findall(r"<(\w+)", html)) <= set(kept.split())
    assert HOSTILE in unescape(re.sub("</?span>", "", html))


@settings(max_examples=15)
@given(problems(max_cells=6))
def test_any_pass_can_be_shown_with_at_most_two_sentences_on_each_choice(problem):
    for trace in (fm.run_fm(problem), fm.run_kl(problem, cliques=True, tie="first")):
        choices = re.findall(r"Iteration \d+</h4>.*?<p>(.*?)</p>", html_of(trace))
        assert len(choices) == len(trace.passes[0].steps)
        assert all(choice.count(". ") <= 1 for choice in choices)


def test_without_matplotlib_only_the_chart_is_missing():
    code = "import sys; sys.modules['matplotlib'] = sys.modules['numpy'] = None; import fmteach"
    code += "; print(ascii(fmteach.walkthrough('five-cell')._repr_html_()))"
    html = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert html.count("<img") == 7 and "needs matplotlib" in html


def test_a_missing_pass_and_a_large_problem_are_refused():
    with pytest.raises(fm.InputError, match="pass 9"):
        fm.walkthrough("five-cell", 9)
    with pytest.raises(fm.InputError, match="too many"):
        fm.walkthrough(random_netlist(0, 41, 50))


@pytest.mark.parametrize("name", ["02-five-cell", "03-seven-node"])
def test_the_lesson_stores_its_published_pass_unfolded(name):
    cells = nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", as_version=4).cells
    stored = {cell.source: cell.outputs for cell in cells if cell.cell_type == "code"}
    (whole,), (table,) = stored["fm.walkthrough(trace)"], stored["fm.move_table(trace, 1)"]
    assert tables(whole.data["text/html"]) == tables(html_of(name[3:]))
    assert "<details" not in whole.data["text/html"] + table.data["text/html"]
