"""The promises of scoring 3.0, on simulated students."""

import pytest
from homework.students import Student, generated, mark

RUBRICS = [{}, {"points": {"gains": 0}}, {"first": 3}, {"points": {"keep": 200}}]


def right_rows(lines, count, marks_best):
    """Take the first rows. Mark the highest G among them, or leave the marks as they are."""
    if not marks_best:
        return lines[:count]
    best = max(lines[:count], key=lambda line: line["G"], default=None)
    return [line | {"keep": "x" if line is best else ""} for line in lines[:count]]


@pytest.mark.parametrize("rubric", RUBRICS[:3], ids=str)
@pytest.mark.parametrize("marks_best", [False, True])
def test_right_rows_earn_their_share_and_never_lower_a_score(rubric, marks_best):
    for seed in range(12):
        lines = Student(generated(seed), seed).sheet()[: rubric.get("first")]
        sheets = (right_rows(lines, k, marks_best) for k in range(len(lines) + 1))
        scores = [mark(generated(seed), rows, **rubric).score for rows in sheets]
        assert scores == sorted(scores)
        assert (scores[0], scores[-1]) == (0, 1)
        assert all(score >= round(0.8 * k / len(lines), 4) for k, score in enumerate(scores))


def test_a_further_row_lowers_no_score_where_a_shorter_sheet_looks_like_a_misconception():
    # In these problems, a student who drops blocked cells ends the pass early with right rows.
    for seed in (1, 3, 5, 7):
        problem = generated(100 + seed)
        lines = [line | {"keep": ""} for line in Student(problem, seed).sheet()]
        sheets = ([*lines[:k], line | {"keep": "x"}] for k, line in enumerate(lines))
        scores = [mark(problem, rows).score for rows in sheets]
        assert 0.75 in scores and scores == sorted(scores)


@pytest.mark.parametrize("rubric", RUBRICS, ids=str)
def test_one_row_earns_at_most_30_percent(rubric):
    for seed in range(12):
        for idea in (None, "sign-flipped", "counts-cells"):
            lines = right_rows(Student(generated(seed), seed, idea).sheet(), 1, marks_best=True)
            assert mark(generated(seed), lines, **rubric).score <= 0.3


@pytest.mark.parametrize(("first", "score"), [(1, 1), (2, 0.8 / 2)])
def test_one_row_of_one_or_two_keeps_its_share(first, score):
    assert mark(generated(0), Student(generated(0)).sheet()[:1], first=first).score == score


def test_wrong_rows_take_nothing_from_the_share_of_right_ones():
    for seed in range(8):
        lines = Student(generated(seed), seed).sheet()
        for line in lines[3:]:
            line |= {c: 50 + line["step"] ** 2 for c in line if c not in ("pass", "step", "moved")}
        assert mark(generated(seed), lines).score >= round(0.8 * 3 / len(lines), 4)


@pytest.mark.parametrize("rubric", RUBRICS[:3], ids=str)
def test_zeros_earn_little_or_go_to_review(rubric):
    for seed in range(12):
        result = mark(generated(seed), Student(generated(seed), seed, "zeros").sheet(), **rubric)
        assert result.score <= 0.3 or result.review


def test_an_early_stop_is_named_and_only_scoring_2_0_gives_it_half():
    for seed in range(8):
        lines = Student(generated(seed), seed, "stops-at-negative").sheet()
        new, old = (mark(generated(seed), lines, scoring=scoring) for scoring in ("3.0", "2.0"))
        assert "stops-at-negative" in new.misconceptions
        assert old.score >= 0.5
        assert len(lines) > 1 or new.score <= 0.3


def test_taking_the_lowest_gain_is_no_known_misconception():
    for seed in range(20):
        lines = Student(generated(seed), seed, "lowest-gain").sheet()
        assert not mark(generated(seed), lines).misconceptions
