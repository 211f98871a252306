import csv
import json
import shutil
import subprocess
import sys
import zipfile

import pytest
from homework.students import (
    SLIPS,
    Student,
    as_csv,
    contents,
    grades,
    right_csv,
    table,
    with_slip,
    write,
)
from support import fmteach

import fmteach as fm
from fmteach.basics.table import xlsx_bytes
from fmteach.homework import progress, submissions

pytestmark = pytest.mark.filterwarnings("ignore:The files of")
ROSTER = """id,name,email
007,Synthetic Seven,seven@example.edu
008,Synthetic Eight,eight@example.edu
j.doe-1,Synthetic Nine,nine@example.edu
1,Synthetic One,one@example.edu
"""


@pytest.fixture(scope="module")
def homework(tmp_path_factory):
    folder = tmp_path_factory.mktemp("homework")
    return folder, fm.assign(write(folder / "roster.csv", ROSTER), folder).problems


@pytest.fixture
def marked(homework, tmp_path):
    def run(files, **options):
        with zipfile.ZipFile(tmp_path / "in.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in files.items():
                archive.writestr(name, content)
        report = fm.grade_class(homework[0], tmp_path / "in.zip", tmp_path / "out", **options)
        return {row.id: row for row in report.rows + report.unmatched}

    return run


@pytest.mark.parametrize(
    ("name", "id", "inside"),
    [
        ("anything.csv", "007", "007"),
        ("anything.csv", "007", "7"),
        ("sheet (1).csv", "007", "007"),
        ("hw1/007.csv", "007", None),
        ("008/sheet.CSV", "008", "1.2E+11"),
        ("hw_J.Doe-1_final.csv", "j.doe-1", None),
        ("seven@example.edu.csv", "007", None),
        ("syntheticeight_LATE_5150_1_sheet.csv", "008", None),
        ("someone_008_1_sheet-1.csv", "008", None),
        ("someone_5150_1_007.csv", "007", None),
        ("Synthetic Seven_1_assignsubmission_file_/sheet.csv", "007", None),
        ("Participant_1_assignsubmission_file_sheet.csv", "008", "008"),
        ("../../007.csv", "007", None),
    ],
)
def test_a_sheet_is_matched_by_the_id_inside_or_its_path(
    homework, marked, tmp_path, name, id, inside
):
    rows = marked({name: right_csv(homework[1][id], inside), "__MACOSX/._x.csv": "litter"})
    assert {k: row.score for k, row in rows.items() if row.status != "missing"} == {id: 1}
    assert {path.parts[0] for path in contents(tmp_path)} == {"in.zip", "out"}


def test_whatever_is_odd_is_flagged_and_never_a_silent_zero(homework, marked):
    problems = homework[1]
    right = right_csv(problems["007"])
    slip = as_csv(table(problems["007"], with_slip(problems["007"], 0, "G")[0]))
    blank = (homework[0] / "students/007/sheet.xlsx").read_bytes()
    cases = [
        ({}, "missing", None),
        ({"007.csv": right, "007 (2).csv": slip}, "duplicate", None),
        ({"007.csv": right, "007 (2).csv": right}, "marked", 1),
        ({"007.csv": right, "blank.xlsx": blank, "007.ipynb": "{}"}, "marked", 1),
        ({"blank.xlsx": blank}, "blank", 0),
        ({"007.pdf": "%PDF"}, "unreadable", None),
        ({"007.xlsx": blank[:500]}, "unreadable", None),
        ({"007.csv": "0" * 2_000_000}, "unreadable", None),
        ({"007.csv": right, "007.xls": b"\xd0\xcf\x11\xe0"}, "check", 1),
        ({"007.csv": right.replace(",cut,", ",Schnitt,")}, "check", 0.9),
        ({"007.csv": right_csv(problems["008"])}, "other-problem", None),
        ({"007.csv": right_csv(problems["007"], "008")}, "other-id", None),
    ]
    for files, status, score in cases:
        row = marked(files)["007"]
        assert (row.status, row.score, bool(row.detail)) == (status, score, status != "marked")
    assert "999" in marked({"sheet.csv": right_csv(problems["007"], "999")})[""].detail
    assert marked({"007-and-008.csv": right})[""].status == "unmatched"


def test_a_copy_never_counts_against_its_author(homework, marked, tmp_path):
    problem = homework[1]["008"]
    sheet = as_csv(table(problem, with_slip(problem, 1, "gains")[0], id="008"))
    rows = marked({"007/sheet.csv": sheet, "008/sheet.csv": sheet})
    assert (rows["008"].status, rows["007"].status) == ("marked", "other-problem")
    assert "problem of 008" in rows["007"].detail
    assert "of 008" not in (tmp_path / "out/feedback/007.html").read_text("utf-8")


def test_marks_go_nowhere_among_the_submissions(homework, tmp_path):
    with pytest.raises(fm.InputError, match="among the submissions"):
        fm.grade_class(homework[0], tmp_path, tmp_path / "out")


def test_a_link_to_a_key_is_not_followed(homework, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in/007.csv").symlink_to(homework[0] / "keys/007.csv")
    assert fm.grade_class(homework[0], tmp_path / "in", tmp_path / "out").scores == []


def test_oversized_archives_are_refused(marked, monkeypatch):
    monkeypatch.setattr(submissions, "MAX_FILES", 2)
    monkeypatch.setattr(submissions, "MAX_ARCHIVE_BYTES", 5000)
    with pytest.raises(fm.InputError, match="limit of 2 files"):
        marked(dict.fromkeys("abc", ""))
    with pytest.raises(fm.InputError, match="unpacks to more than the limit of 5,000"):
        marked({"a": "0" * 5001})


def test_long_runs_show_progress(marked, monkeypatch, capsys):
    monkeypatch.setattr(progress, "SECONDS_BETWEEN_REPORTS", 0)
    marked({f"{n}.csv": "" for n in range(50)})
    assert "Reading: 49 of 50" in capsys.readouterr().err


def test_the_command_marks_one_sheet_without_heavy_imports(tmp_path):
    sheet = write(tmp_path / "s.csv", fmteach("trace", "five-cell", "--format", "csv").stdout)
    assert json.loads(fmteach("grade", "five-cell", sheet, "--json").stdout)["score"] == 1
    strict = fmteach("grade", "five-cell", sheet, "--strict-ties", "--tie", "last")
    assert strict.returncode == 0 and "tie rule" in strict.stdout
    assert fmteach("grade", "five-cell", tmp_path / "absent.csv").returncode == 2
    command = [sys.executable, "-X", "importtime", "-m", "fmteach", "grade", "five-cell", sheet]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "fmteach.marking.mark" in imports
    assert not any(name in imports for name in ("numba", "IPython", "ipywidgets", "matplotlib"))


@pytest.mark.slow
def test_a_class_of_200_goes_from_roster_to_gradebook(tmp_path):
    ids = [str(5000 + i) for i in range(200)]
    export = [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "FM homework (81)"],
        ["", "", "", "", "", "Manual Posting"],
        ["    Points Possible", "", "", "", "", "20.00"],
        *([f"{id}, Synthetic", id, f"00{id}", f"s{id}", "A", ""] for id in ids),
    ]
    roster, hw, out = (
        write(tmp_path / "canvas.csv", as_csv(export)),
        tmp_path / "hw",
        tmp_path / "out",
    )
    assert fmteach("assign", roster, "-o", hw, "--seed", 7).returncode == 0
    problems = [fm.load(hw / "students" / id / "problem.toml") for id in ids]
    assert len(set(problems)) == 200

    ideas = ["sign-flipped", "stale-gains", "stale-gains", "moves-locked", "no-rollback"]
    for i, (id, problem) in enumerate(zip(ids[:198], problems, strict=False)):
        lines = Student(problem, i, ideas[i % 5] if i >= 140 else None).sheet()
        lines = with_slip(problem, i, SLIPS[i % 6])[0] if 70 <= i < 140 else lines
        rows, name = table(problem, lines), f"in/synthetic_{id}_{90000 + i}_sheet"
        write(
            tmp_path / f"{name}.{'csv' if i % 9 else 'xlsx'}",
            as_csv(rows) if i % 9 else xlsx_bytes(rows),
        )
    write(tmp_path / f"in/synthetic_{ids[198]}_1_sheet.csv", right_csv(problems[3]))
    handed_in = contents(tmp_path / "in")

    run = fmteach("grade", hw, tmp_path / "in", "-o", out)
    assert run.returncode == 0 and "198 of 200" in run.stdout and "missing 5199" in run.stderr
    rows = list(grades(out).values())
    assert [row["id"] for row in rows] == ids
    assert [row["status"] for row in rows] == ["marked"] * 198 + ["other-problem", "missing"]
    assert {float(row["score"]) for row in rows[:70]} == {1}
    assert all(row["errors"] == "1" and float(row["score"]) >= 0.85 for row in rows[70:140])
    assert all(ideas[i % 5] in rows[i]["misconceptions"] for i in range(140, 198))
    page = (out / "feedback/5072.html").read_text("utf-8")
    assert "✗1" in page and "<svg" in page and len(list((out / "feedback").iterdir())) == 200
    report = (out / "report.html").read_text("utf-8")
    assert report.index("stale-gains") < report.index("sign-flipped")
    assert "</span> 70</td>" in report and "pass 1, move 2" in report

    archive = shutil.make_archive(tmp_path / "zipped", "zip", tmp_path / "in")
    first = contents(out)
    assert fmteach("grade", hw, archive, "-o", out).returncode == 0
    assert (contents(out), contents(tmp_path / "in")) == (first, handed_in)

    filled = tmp_path / "filled.csv"
    assert (
        fmteach("gradebook", out, roster, "--column", "FM homework", "-o", filled).returncode == 0
    )
    book = list(csv.reader(filled.read_text().splitlines()))
    assert [row[:5] for row in book] == [row[:5] for row in export]
    points = [float(row[5]) for row in book[3:-2]]
    assert points == pytest.approx([20 * float(row["score"]) for row in rows[:198]], abs=0.0051)
    assert [row[5] for row in book[-2:]] == ["", ""]
