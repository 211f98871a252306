"""The numbers in the prose of the later lessons, and the answers to their questions."""

import re
from contextlib import chdir
from fractions import Fraction
from itertools import combinations, product
from statistics import geometric_mean, mean

import pytest
from support import NETLISTS, ROOT, needs_netlists, true_cut

import fmteach as fm
from fmteach.core.rules import TIE_RULES
from fmteach.course import cases, checker
from fmteach.course.stages import STAGES


def gain(problem, side_a, cell):
    return true_cut(problem, side_a) - true_cut(problem, set(side_a) ^ {cell})


def gains_of(record):
    return [step.gain for step in record.steps]


def gains(problem, side_a, cells):
    """As the answer to a question has them."""
    return " ".join(str(gain(problem, side_a, cell)) for cell in cells).replace("-", "−")


def clique_cut(nets, side_a):
    """The weight of the cut edges, when each net is a scaled clique."""
    return sum(
        Fraction(1, len(net) - 1)
        for net in nets
        for u, v in combinations(net, 2)
        if (u in side_a) != (v in side_a)
    )


def test_kernighan_lin(lesson):
    it = lesson("05-kernighan-lin")
    eight, six, bus = it["eight"], fm.example("kl-six"), it["bus"]
    sized = fm.course.ask("kernighan-lin/areas")._attempt.posed.moment.problem
    assert [net.cells for net in sized.nets] == [net.cells for net in eight.nets]
    assert it.answers[:-1] == [
        gains(fm.example("weighted-five"), "01", "12"),
        " ".join(str(9 - true_cut(eight, side_a)) for side_a in ("1264", "1236", "5234")),
        gains(six, "afc", "acde"),
        str(sized.netlist.area("1256")),
        "0.5 1 1",
        f"{clique_cut([range(10)], range(1))} {clique_cut([range(10)], range(5))}",
        f"{round(10**3 / 60)} minutes",
    ]
    it.says("D(3) = 2", "swapping 3 and 5", "2 × 0 = 3", "D(a) = 6, D(c) = 3, D(d) = 3")
    assert gains(eight, "1234", eight.cells) == "1 1 2 1 1 2 1 1"
    assert (gains(eight, "1254", "4"), gains(six, "abc", "acde")) == ("3", "6 3 3 0")
    assert fm.run_kl(six).passes[0].steps[0].moved == ("b", "f")
    it.says("D(a) = 6 and D(d) = 3", "gains only 3", "gains 4", "start as 2 : 3, and end as 3 : 2")
    assert [true_cut(six, "abc") - true_cut(six, side_a) for side_a in ("dbc", "afc")] == [3, 4]
    assert set(fm.run_kl(it["odd"]).result) == set("abc")
    it.says("gain 3, 5, −6 and −2", "falls from 9 to 1", "3 with 5, and 4 with 6")
    first = fm.run_kl(eight).passes[0]
    assert (gains_of(first), first.start_cut, first.cut) == ([3, 5, -6, -2], 9, 1)
    assert [step.moved for step in first.steps[: first.keep]] == [("3", "5"), ("4", "6")]
    it.says("8 : 8", "A = {1, 2, 5, 6}", "from 5 to 11")
    assert (sized.netlist.area(sized.start), sized.window) == (8, (5, 11))
    assert fm.run_kl(sized).result == ("1", "2", "5", "6")
    assert fm.run_fm(sized).balanced and fm.run_fm(sized).passes[0].cut > 1
    it.says("progress from 4 to 3", "risen from 1 to 3")
    kl = it["misled"]
    assert (kl.passes[0].start_cut, kl.cut, true_cut(bus, kl.result)) == (4, 3, 3)
    assert len({cell in kl.result for cell in "abcd"}) == 1
    assert true_cut(bus, bus.start) == fm.optimum(bus).cut == 1
    it.says("about n³/24 pairs")
    assert sum(k * k for k in range(1, 501)) == pytest.approx(1000**3 / 24, rel=0.01)

    it.says("gain 2, 0, −1 and −1", "falls from 5 to 3")
    (record,) = it["lecture"].passes
    assert ["".join(step.moved) for step in record.steps] == ["dc", "bg", "af", "eh"]
    assert gains_of(record) == [2, 0, -1, -1]
    nets = [net.cells for net in fm.example("eight-cell").nets]
    assert [clique_cut(nets, side_a) for side_a in (record.start, record.result)] == [5, 3]
    shared = [[net for net in nets if {u, v} <= set(net)] for u, v in ("ac", "ce", "df")]
    assert [list(map(len, some)) for some in shared] == [[3], [3, 3], [2]]


def critical_moves(movers):
    """At which moves a net is critical, if its cells leave these sides in this order."""
    count = {side: movers.count(side) for side in "AB"}
    for move, source in enumerate(movers, 1):
        before = min(count.values())
        count[source] -= 1
        count["B" if source == "A" else "A"] += 1
        if min(before, *count.values()) <= 1:
            yield move


def test_buckets(lesson):
    it = lesson("06-buckets")
    problem, six = it["problem"], fm.example("six-cell")
    pair = fm.Problem(["x", "a"], {"n": ["x", "a"]}, weights={"n": 3})
    assert it.answers[:-1] == [
        "9",
        "2 3 1 4",
        ", ".join(map(str, critical_moves("A" * 12))),
        str(gain(pair, "a", "a") - gain(pair, "xa", "a")),
        "3 0 2 1 1 1 1 1",
        gains(six, ["c1", "c3"], ["c1", "c3", "c4", "c5", "c6"]),
    ]
    it.says("from 3 to 5", "p<sub>max</sub> = 3", "e and g tie with gain 2", "e, f and h")
    assert max(map(len, problem.netlist.nets_of.values())) == 3
    first, second, *_ = it["trace"].passes[0].steps
    assert (problem.window, first.tied, first.cell, first.gain) == ((3, 5), ("e", "g"), "g", 2)
    changed = [c for c in "abcdefh" if gain(problem, "acdg", c) != gain(problem, "acd", c)]
    assert changed == list("efh")
    it.says("down to 3 cells", "from +2 to +1")
    assert set(second.before.blocked) == set("acd")
    assert max(gain(problem, "acd", cell) for cell in "befh") == 1
    it.says("at most four times", "under 7 visits a pin", "hundreds a pin at 1,000 cells")
    orders = (movers for pins in range(2, 12) for movers in product("AB", repeat=pins))
    assert max(len(list(critical_moves(movers))) for movers in orders) == 4
    per_pin = it["visits"].div(it["visits"].index, axis="index")
    assert per_pin.updating.max() < 7
    assert 200 < per_pin.recomputing.iloc[-1] < 1000


def test_write_your_own_runs_unsolved_and_then_with_the_solutions(lesson, solved, capsys):
    it = lesson("08-write-your-own-fm")
    stubs = [repr(shown).split()[0] for shown in it.shown if "not written yet" in repr(shown)]
    assert stubs == list(STAGES)
    assert all(it[name].__doc__ == solved[name].__doc__ for name in STAGES)
    it.says("300 small problems", "needs three pins", "100, 400 and 1,600 cells")
    assert (cases.COUNT, checker.SIZES) == (300, (100, 400, 1600))
    assert it["report"].problem.netlist.pins == 3
    assert it.answers == ["1, 4, 7", "4 2"]
    it.names.update({name: solved[name] for name in STAGES})
    exec(next(cell.source for cell in it.cells if "optimum {best}" in cell.source), it.names)
    assert "weighted-five: yours 7, fmteach 7, optimum 7" in capsys.readouterr().out


@pytest.fixture(scope="module")
def luck(lesson):
    return lesson("09-luck-and-limits")


@pytest.mark.slow
def test_local_minima_ties_and_the_optimum(luck):
    assert luck.answers[:5] == ["4", "67", "0", "3200", "3"]
    seven, stuck = luck["seven"], luck["stuck"]
    luck.says("stops at a cut of 3", "gain −1, +1, 0 and +1")
    assert (stuck.start, true_cut(stuck, stuck.start)) == (("2",), 3)
    assert all(gain(stuck, stuck.start, cell) < 0 for cell in "134567")
    assert gains_of(fm.run_fm(stuck, passes=1).passes[0])[:4] == [-1, 1, 0, 1]
    luck.says("begins with cell 4")
    assert min(c for c in "134567" if gain(stuck, "2", c) == -1) == "4"
    luck.says("22 correct passes", "Just one reaches a cut of 1", "it made no difference")
    cuts = [true_cut(seven, trace.result) for trace in fm.course.tie_outcomes(seven)]
    assert (len(cuts), cuts.count(1)) == (22, 1)
    by_rule = {rule: fm.run_fm(seven, 1, tie=rule).cut for rule in TIE_RULES}
    assert min(by_rule.values()) == by_rule["lifo"] == by_rule["fifo"] == 2
    luck.says("most small problems", "five starts nearly always", "several times as many")
    for hits in luck["hits"].values():
        assert 1.5 * hits["greedy"] < hits["FM"] > 20
        assert hits["FM, best of 5"] >= 29
    assert max(luck["single"]) > 3 * min(luck["single"])


@pytest.mark.slow
def test_a_whole_cluster_crosses_the_valley(luck):
    luck.says("clusters** of 16 cells", "no single move gains")
    blocks, (record,) = luck["blocks"], luck["crossing"].passes
    assert [true_cut(blocks, side_a) for side_a in (blocks.start, record.result)] == [3, 1]
    assert max(gain(blocks, blocks.start, cell) for cell in blocks.cells) < 0
    middle = {str((x, y)) for x in range(4, 8) for y in range(4)}
    assert set(blocks.start) - set(record.result) == middle
    assert min(true_cut(blocks, step.after.side_a) for step in record.steps[:10]) > 3


@pytest.mark.slow
def test_balance_and_lifo(luck):
    luck.says("the optimum is higher, and FM is further from it", "beyond its margin")
    optimum, found = luck["balance"].loc["optimum"], luck["balance"].loc["FM"]
    assert optimum.is_monotonic_decreasing
    assert optimum[50] == 0
    assert (found - optimum)[0] > (found - optimum)[5] > (found - optimum).loc[10:].max()
    luck.says("most on the clustered", "cannot tell its effect from luck", "each kind overlap")
    cuts = {k: [luck["by_tie"][f"{k}, {tie}"] for tie in ("fifo", "lifo")] for k in luck["kinds"]}
    clustered, grid, shapeless = (luck["change"](*pair) for pair in cuts.values())
    assert sum(clustered) < 0 and sum(grid) < 0 and abs(shapeless[0]) < shapeless[1]
    assert clustered[0] < grid[0]
    assert all(max(lifo) >= min(fifo) for fifo, lifo in cuts.values())


@pytest.mark.slow
def test_the_margin_of_error_by_hand(luck):
    assert luck["change"]([10, 10, 10, 10], [11, 11, 11, 15]) == pytest.approx((20, 20))


@pytest.mark.slow
def test_the_verdicts_on_the_two_claims(luck):
    plain, change = luck["plain"], luck["change"]
    luck.says("**The claim holds**", "about 45%", "−7% ± 12%", "19% lower", "5% higher")
    assert round(change(plain.initial, luck["by_nets"].initial)[0]) == -45
    percent, margin = change(plain.final, luck["by_nets"].final)
    assert (round(percent), round(margin)) == (-7, 12)
    luck.says("**This claim fails here.**", "about half of the seeds")
    for runs in luck["early"].values():
        percent, margin = change(plain.final, runs.final)
        assert percent - margin > 20
        assert mean(runs.moves) < mean(plain.moves)
    assert 0.4 < (luck["early"]["exit: negative"].final <= 1.02 * plain.final).mean() < 0.6


@needs_netlists
@pytest.mark.parametrize(("name", "cost"), [("ibm01", 18), ("ibm02", 6)])
@pytest.mark.slow
def test_the_early_exit_on_real_circuits(luck, name, cost):
    luck.says("ibm01 and ibm02", "about 18% and 6%")
    circuit = fm.load_circuit(NETLISTS / "hmetis" / f"{name}.hgr")
    flat = {"method": "fm", "starts": 1, "tolerance": 5, "progress": False}
    cuts = [
        [fm.partition(circuit, seed=seed, early_exit=rule, **flat).cut for seed in range(100)]
        for rule in (None, "negative")
    ]
    percent, margin = luck["change"](*cuts)
    assert percent == pytest.approx(cost, abs=2)
    assert percent - margin > 2


def test_real_circuits(lesson, tmp_path):
    with chdir(tmp_path):
        it = lesson("11-real-circuits")
    assert it.answers[:2] + it.answers[3:] == ["2400 2600", "2500", "move b 2", "200", "36"]
    assert not re.search(r"Time: 0\.0+ s", (tmp_path / "real-circuit" / "demo.out").read_text())
    missing, size = it["verdict"].faults
    assert "Missing from both sides" in missing and "size of G1" in size
    fault = it["logged"].first_fault
    assert (fault["move"], fault["kind"]) == (3, "gain")
    assert 'misses the update in the case "T = 1 before"' in fault["why"]
    it.says("G goes down as well as up before it is highest")
    third = it["result"].passes[2]
    rising = list(third.cumulative[: third.keep])
    assert rising != sorted(rising)
    assert sorted(cell for part in it["quarters"] for cell in part) == sorted(it["grid"].cells)
    assert [len(part) for part in it["quarters"]] == [16] * 4
    assert [true_cut(it["grid"], part) for part in it["quarters"]] == [8] * 4


@pytest.fixture(scope="module")
def multilevel(lesson):
    return lesson("12-multilevel")


@pytest.mark.slow
def test_multilevel(multilevel):
    it, groups = multilevel, multilevel["groups"]
    a, b, c = (set(it[group]) for group in "abc")
    glued = [true_cut(groups, a | b) - true_cut(groups, (a | b) ^ group) for group in (a, b, c)]
    it.says("then gains 1 at once", "the last reaches 24", "every multilevel start does better")
    assert glued == [-1, 1, 2]
    assert set(it["trace"].result) == a
    assert it.answers == ["−1 2", "3 3", "the same", "r t", "2"]
    (same,) = (shown for shown in it.shown if getattr(shown, "answer", "") == "the same")
    assert same.check("same")
    assert it["result"].cut == 24 < it["result"].levels[0].cut
    assert max(it["cuts"]["multilevel"]) < min(it["cuts"]["fm"])


@pytest.mark.slow
def test_the_distance_from_the_records_is_that_of_the_manual(multilevel):
    multilevel.says("about 6% more nets", "about 1% more")
    default, best = (ROOT / "docs" / "performance.md").read_text("utf-8").split("### Best effort")
    row = r"(?m)^\| (ibm\d\d) \| (\d+) \| ([\d.]+) \| ([^|]+) \|"
    records = {"ibm01": 201, "ibm02": 325, "ibm03": 952, "ibm05": 1707, "ibm07": 881}
    records |= {"ibm10": 1254, "ibm14": 1842}
    for text, column, ratio in ((default, 3, 1.06), (best, 2, 1.01)):
        rows = re.findall(row, text)[: len(records)]
        assert [found[0] for found in rows] == list(records)
        ratios = [float(found[column]) / records[found[0]] for found in rows]
        assert geometric_mean(ratios) == pytest.approx(ratio, abs=0.007)
