"""A new misconception changes no seeded problem and no score. The pins come from release 2.0."""

import runpy
import zlib
from dataclasses import replace

import pytest
from homework.students import Student, mark

import fmteach as fm
from fmteach.core.gains import Forces
from fmteach.marking.misconceptions import MISCONCEPTIONS

SIGN_FLIPPED = MISCONCEPTIONS["sign-flipped"]


class AllZero(SIGN_FLIPPED.state):
    def formula(self, cell):
        return Forces(0, 0, 0)


@pytest.fixture(params=["as released", "with two more"])
def registry(request, monkeypatch):
    if request.param == "with two more":
        all_zero = replace(SIGN_FLIPPED, id="all-zero", state=AllZero)
        monkeypatch.setitem(MISCONCEPTIONS, "all-zero", all_zero)
        # This one shows in no unweighted problem, so a generator that asked for it would fail.
        again = replace(MISCONCEPTIONS["ignores-weights"], id="again")
        monkeypatch.setitem(MISCONCEPTIONS, "again", again)


@pytest.mark.filterwarnings("ignore:.*found in sys.modules")
def test_seeded_problems_stay_the_same(registry):
    generator = runpy.run_module("fmteach.homework.generator")  # Its lists are made on import.
    problems = (generator["random_problem"](seed, weighted=seed % 4 == 0) for seed in range(20))
    facts = [(dict(p.areas), [(n.cells, n.weight) for n in p.nets], p.start) for p in problems]
    assert zlib.crc32(repr(facts).encode()) == 3849377708


@pytest.mark.parametrize(("scoring", "score"), [("1.0", 0.2716), ("2.0", 0.3495)])
def test_scores_stay_the_same(registry, scoring, score):
    five = fm.example("five-cell")
    lines = Student(five, 0, "zeros", {(1, 5, "gain"): 1}).sheet()
    result = mark(five, lines, scoring=scoring)
    assert (result.score, result.misconceptions) == (score, [])
