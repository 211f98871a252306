"""The page for the whole class, in Chromium. Right answers come from the tests' own Student."""

import json
import re
import zlib
from base64 import b64decode

import pytest
from homework import kl_students as kl
from homework.students import Student, table, write
from playwright.sync_api import expect
from support import HOSTILE
from website import serving

import fmteach as fm

ROSTER = """id,name,email
0041007,Synthetic One,one@example.edu
Ab 99012,Synthetic Two,two@example.edu
"""
PHONE = {"viewport": {"width": 360, "height": 740}, "is_mobile": True, "has_touch": True}


class Tab:
    def __init__(self, browser, **options):
        self.context, self.errors = browser.new_context(**options), []
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.status = self.page.get_by_role("status")

    def open(self, folder, id):
        self.page.goto(folder if isinstance(folder, str) else (folder / "class.html").as_uri())
        self.page.get_by_label("Your student id").fill(id)
        self.page.get_by_role("button", name="Open").click()

    def box(self, step, column, noun="move"):
        return self.page.get_by_label(f"pass 1, {noun} {step}, {column}", exact=True)

    def fill(self, problem, moves=None):
        header, *rows = table(problem, Student(problem).sheet())
        for row in rows[:moves]:
            for column, value in zip(header[2:], row[2:], strict=True):
                if value != "" and not (moves and column == "keep"):
                    self.box(row[1], column).fill(str(value))

    def press_save(self):
        self.page.get_by_role("button", name="Save").click()

    def save(self, folder):
        with self.page.expect_download() as started:
            self.press_save()
        started.value.save_as(path := folder / started.value.suggested_filename)
        return path


@pytest.fixture
def tab(browser, request):
    tab = Tab(browser, **getattr(request, "param", {}))
    yield tab
    tab.context.close()
    assert tab.errors == []


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    roster = write(folder / "roster.csv", ROSTER)
    fm.assign(roster, folder / "hw2", seed=2, first=2)
    return folder, fm.assign(roster, folder / "hw1", seed=1).problems


def marks(folder, handed_in):
    rows = fm.grade_class(folder, handed_in, handed_in.with_name("marks")).rows
    return {row.id: (row.status, row.score) for row in rows if row.status != "missing"}


@pytest.mark.parametrize("tab", [{}, PHONE], indirect=True)
def test_type_reload_save_and_get_full_marks(tab, course, tmp_path):
    folder, problems = course
    tab.open(folder / "hw1", " 41007 ")
    tab.fill(problems["0041007"])
    tab.page.reload()
    saved = tab.save(tmp_path / "in")
    assert re.fullmatch(r"FM-homework-[a-z]{6}-0041007\.csv", saved.name)
    assert tab.page.evaluate("document.documentElement.scrollWidth <= visualViewport.width")
    saved.rename(saved.with_name("renamed.csv"))
    assert marks(folder / "hw1", tmp_path / "in") == {"0041007": ("marked", 1)}


def test_the_first_moves_over_http_by_email(tab, course, tmp_path):
    folder, _ = course
    problem = fm.load(folder / "hw2/students/0041007/problem.toml")
    with serving(folder) as server:
        tab.open(f"{server.url}/hw2/class.html", "ONE@example.edu")
    tab.fill(problem, moves=2)
    assert "41007" not in tab.save(tmp_path / "in").read_text()
    assert marks(folder / "hw2", tmp_path / "in") == {"0041007": ("marked", 1)}


def test_entries_are_kept_apart_for_each_homework_and_id(tab, course):
    cases = [("hw1", "0041007", "1"), ("hw1", "ab99012", "2"), ("hw2", "0041007", "3")]
    for homework, id, entry in cases:
        tab.open(course[0] / homework, id)
        expect(tab.box(1, "G")).to_have_value("")
        tab.box(1, "G").fill(entry)
    for homework, id, entry in cases:
        tab.open(course[0] / homework, id)
        expect(tab.box(1, "G")).to_have_value(entry)
    tab.open(course[0] / "hw1", "41008")
    expect(tab.page.locator("#message")).to_contain_text('"41008" is not in this class')
    expect(tab.page.locator("table")).to_have_count(0)


def test_boxes_take_only_what_marking_reads(tab, course, tmp_path):
    tab.open(course[0] / "hw1", "0041007")
    for column, typed, taken in [("G", "?−2*", "−2"), ("moved", "zBc", "B"), ("keep", "1xx", "x")]:
        tab.box(1, column).press_sequentially(typed)
        expect(tab.box(1, column)).to_have_value(taken)
        expect(tab.status).to_contain_text("takes only")
    tab.box(1, "cut").fill("-")
    tab.box(2, "keep").fill("x")
    tab.press_save()
    expect(tab.page.locator("[aria-invalid=true]")).to_have_count(3)
    tab.box(1, "cut").fill("0,5")
    tab.box(2, "keep").fill("")
    tab.press_save()
    expect(tab.status).to_contain_text("the first is pass 1, move 1, gain(a)")
    assert tab.save(tmp_path).read_text().splitlines()[1] == "1,1,,,,,,,,b,,-2,,0.5,x,0041007"


def test_refused_storage_is_shown_and_saving_still_works(tab, course, tmp_path):
    tab.page.add_init_script("Storage.prototype.setItem = () => { throw new Error('full') }")
    tab.open(course[0] / "hw1", "0041007")
    expect(tab.page.locator("#storage")).to_contain_text("does not keep your entries")
    tab.fill(course[1]["0041007"])
    assert fm.grade(course[1]["0041007"], tab.save(tmp_path)).score == 1


def test_a_browser_that_is_too_old_gets_a_message(browser, course):
    tab = Tab(browser)
    tab.page.add_init_script("delete window.DecompressionStream")
    tab.open(course[0] / "hw1", "0041007")
    expect(tab.page.locator("#message")).to_contain_text("newer browser")
    tab.context.close()


def test_the_page_has_no_names_ids_or_answers(course):
    page = (course[0] / "hw1/class.html").read_text("utf-8")
    assert not re.search("Synthetic|41007|99012|example.edu", page)
    data = json.loads(re.search(r'id="data">(.*?)</script>', page)[1])
    assert {entry for row in data["blank"] for entry in row[2:]} == {""}
    shown = {"rules", "picture", "lists", "costs", "headings", "cells", "move", "over_cells"}
    problems = [zlib.decompress(b64decode(packed)).decode() for packed in data["problems"]]
    assert [set(json.loads(problem)) for problem in problems] == [shown, shown]
    assert not re.search("Synthetic|41007|99012|example.edu", "".join(problems))
    assert max(map(len, data["problems"])) < 9_000  # So 1,000 students take under 10 MB.


def test_odd_names_stay_text_and_come_back(tab, tmp_path):
    cells = [HOSTILE, "=A1", "</script>é"]
    problem = fm.Problem(cells, [cells[:2], cells[1:]], ["=A1"])
    roster = write(tmp_path / "roster.csv", "id\n=1+1\nStraße\n7\n007\n")
    fm.assign(roster, tmp_path / "hw", problem=problem, title=HOSTILE)
    tab.open(tmp_path / "hw", "07")  # It could be either of two students.
    expect(tab.page.locator("#message")).to_contain_text("not in this class")
    for id in ("=1+1", "STRASSE"):
        tab.open(tmp_path / "hw", id)
        tab.fill(problem)
        assert ",=" not in tab.save(tmp_path / "in").read_text("utf-8")
    expect(tab.page.locator("h1")).to_have_text(HOSTILE)
    assert marks(tmp_path / "hw", tmp_path / "in") == dict.fromkeys(
        ["=1+1", "Straße"], ("marked", 1)
    )


def test_a_pair_is_typed_into_one_box_and_its_cells_are_then_locked(tab, tmp_path):
    roster, folder = write(tmp_path / "roster.csv", ROSTER), tmp_path / "hw"
    problem = fm.assign(roster, folder, algorithm="kl").problems["0041007"]
    tab.open(folder, "41007")
    expect(tab.page.get_by_text("Cost matrix")).to_be_visible()
    header, *rows = kl.table(problem, kl.Student(problem).sheet())
    for row, form in zip(rows, ("{} {}", "({}, {})", "{}↔{}", "{}-{}"), strict=True):
        for column, value in zip(header[2:], row[2:], strict=True):
            typed = form.format(*value.split()) if column == "moved" else value
            tab.box(row[1], column, "swap").fill(typed)
    tab.box(1, "moved", "swap").fill("a")
    tab.press_save()
    expect(tab.status).to_contain_text("the names of two cells")
    tab.box(1, "moved", "swap").fill(rows[0][header.index("moved")].upper())
    mark = fm.grade(problem, tab.save(tmp_path), algorithm="kl")
    assert (mark.score, mark.review) == (1, [])
