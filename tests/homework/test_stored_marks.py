"""Stored marks folders open with every decision. Release 2.0 itself wrote the older one.

Each synthetic sheet is right but for `keep`. A1's score was accepted, and A2's was typed.
"""

import shutil

import pytest
from homework.classes import STORED
from homework.students import write

import fmteach as fm

MARKS = STORED / "marks"


def marked(out, **options):
    report = fm.grade_class(MARKS / "assignment", MARKS / "handed-in", out, **options)
    return [(row.status, row.score, row.to_student) for row in report.rows]


@pytest.mark.parametrize(("name", "score"), [("release-2.0", 0.9), ("settings-v1", 0.75)])
def test_a_stored_folder_opens_whole(tmp_path, name, score):
    out = shutil.copytree(MARKS / name, tmp_path / "out")
    assert marked(out) == [("by-hand", score, ""), ("by-hand", 0.6, "Late."), ("marked", score, "")]
    accepted, typed, _ = marked(out, points={"keep": 0})
    assert (accepted[1], typed[1]) == (1, 0.6)


def test_what_release_2_0_did_not_record_is_flagged(tmp_path):
    out = shutil.copytree(MARKS / "release-2.0", tmp_path / "out")
    with pytest.warns(match="scores of A3 differ from those that release 2.0 wrote"):
        rows = marked(out, points={"keep": 30})
    assert rows == [("changed", 0.9, ""), ("by-hand", 0.6, "Late."), ("marked", 0.75, "")]


def test_options_of_a_later_release_are_refused(tmp_path):
    text = (MARKS / "settings-v1/settings.json").read_text()
    write(tmp_path / "settings.json", text.replace('"version": 1', '"version": 2'))
    with pytest.raises(fm.InputError, match="Upgrade"):
        marked(tmp_path)
