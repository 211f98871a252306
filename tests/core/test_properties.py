"""FM against its definitions, on random hypergraphs."""

from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import problems, true_cut

import fmteach as fm
from fmteach.core.fm import fm_pass
from fmteach.core.following import make_move
from fmteach.core.recorder import Recorder
from fmteach.core.state import PassState


def steps(trace):
    return [step for record in trace.passes for step in record.steps]


def area(problem, side_a):
    return sum(problem.areas[cell] for cell in side_a)


def is_legal(problem, side_a, cell):
    low, high = problem.window
    before, after = area(problem, side_a), area(problem, set(side_a) ^ {cell})
    return low <= after <= high or max(low - after, after - high) < max(low - before, before - high)


@given(problems())
def test_every_gain_is_the_real_fall_in_the_cut(problem):
    for step in steps(fm.run_fm(problem)):
        for now in (step.before, step.after):
            assert now.cut == true_cut(problem, now.side_a)
            for cell, forces in now.gains.items():
                assert forces.gain == now.cut - true_cut(problem, set(now.side_a) ^ {cell})


@given(problems())
def test_updated_forces_equal_recomputed_ones(problem):
    for step in steps(fm.run_fm(problem)):
        side_a = set(step.after.side_a)
        for cell, forces in step.after.gains.items():
            nets = [net for net in problem.nets if cell in net.cells and len(net.cells) > 1]
            mates = [sum((c in side_a) == (cell in side_a) for c in net.cells) for net in nets]
            pairs = list(zip(nets, mates, strict=True))
            assert forces.fs == sum(net.weight for net, count in pairs if count == 1)
            assert forces.te == sum(net.weight for net, count in pairs if count == len(net.cells))


@given(problems())
def test_the_recorded_changes_account_for_every_new_gain(problem):
    for step in steps(fm.run_fm(problem)):
        assert {change.net for change in step.changes} <= set(step.critical)
        for cell in set(problem.cells) - {step.cell}:
            delta = sum(change.delta for change in step.changes if change.cell == cell)
            assert step.after.gains[cell].gain == step.before.gains[cell].gain + delta


@given(problems())
def test_each_move_is_a_best_legal_one_until_none_is_left(problem):
    for record in fm.run_fm(problem).passes:
        free = list(problem.cells)
        for step in record.steps:
            now = step.before
            legal = [cell for cell in free if is_legal(problem, now.side_a, cell)]
            top = max(now.gains[cell].gain for cell in legal)
            assert list(step.tied) == [cell for cell in legal if now.gains[cell].gain == top]
            assert list(now.blocked) == [cell for cell in free if cell not in legal]
            filed = {cell: gain for gain, cells in now.buckets for cell in cells}
            assert filed == {cell: now.gains[cell].gain for cell in free}
            assert step.cell in step.tied
            free.remove(step.cell)
        end = record.after(len(record.steps))
        assert not any(is_legal(problem, end.side_a, cell) for cell in free)


@given(problems())
def test_tie_rules(problem):
    for step in steps(fm.run_fm(problem)):
        now, middle = step.before, sum(problem.window)
        bucket = [cell for cell in dict(now.buckets)[step.gain] if cell in step.tied]
        off = [abs(2 * area(problem, set(now.side_a) ^ {c}) - middle) for c in step.tied]
        winners = {"first": step.tied[0], "last": step.tied[-1], "fifo": bucket[0]}
        winners |= {"lifo": bucket[-1], "balance": step.tied[off.index(min(off))]}
        assert step.cell == winners[problem.rules.tie]


def test_a_cell_whose_gain_changes_enters_its_bucket_anew():
    # After a moves, b joins c and d at gain −1, and it is the latest of the three.
    problem = fm.Problem(
        list("abcdxy"), [list(net) for net in ("ab", "ax", "ay", "cd", "xy", "xy")], ["a"]
    ).replace(tolerance=50)
    assert dict(fm.run_fm(problem).passes[0].steps[1].before.buckets)[-1] == ("c", "d", "b")
    assert fm.run_fm(problem, tie="lifo").passes[0].steps[1].cell == "b"
    assert fm.run_fm(problem, tie="fifo").passes[0].steps[1].cell == "c"


@given(problems())
def test_a_pass_keeps_its_best_prefix_in_the_window(problem):
    trace, (low, high) = fm.run_fm(problem), problem.window
    for record in trace.passes:
        states = [record.after(m) for m in range(len(record.steps) + 1)]
        inside = [m for m, now in enumerate(states) if low <= now.area_a <= high]
        least = min((states[m].cut for m in inside), default=None)
        best = [m for m in inside if states[m].cut == least]
        if not best or 0 in best:
            assert (record.keep, record) == (0, trace.passes[-1])
            continue
        closest = min(best, key=lambda m: abs(2 * states[m].area_a - low - high))
        kept = {"first": best[0], "last": best[-1], "balance": closest}[problem.rules.prefix]
        assert (record.keep, record.cut) == (kept, least)
    assert trace.balanced == (low <= area(problem, trace.result) <= high)


@given(problems())
def test_a_pass_from_a_balanced_start_never_raises_the_cut(problem):
    for record in fm.run_fm(problem).passes:
        if problem.window.low <= area(problem, record.start) <= problem.window.high:
            assert true_cut(problem, record.result) <= true_cut(problem, record.start)


@given(problems(), st.randoms(use_true_random=False))
def test_renaming_cells_changes_nothing(problem, rng):
    names = dict(
        zip(problem.cells, map(str, rng.sample(range(99), len(problem.cells))), strict=True)
    )
    renamed = fm.Problem(
        {names[cell]: size for cell, size in problem.areas.items()},
        {net.name: [names[cell] for cell in net.cells] for net in problem.nets},
        [names[cell] for cell in problem.start],
        weights={net.name: net.weight for net in problem.nets},
        rules=problem.rules,
    )
    ours, theirs = steps(fm.run_fm(problem)), steps(fm.run_fm(renamed))
    assert [(names[s.cell], s.gain, s.cut) for s in ours] == [
        (s.cell, s.gain, s.cut) for s in theirs
    ]


@given(problems(max_pins=2, ties=("first", "last")))
def test_kernighan_lin_swaps_the_pair_that_lowers_the_cut_most(problem):
    trace = fm.run_kl(problem)
    for step in steps(trace):
        side_a = set(step.before.side_a)
        free = set(problem.cells) - set(step.before.locked)
        swaps = [side_a ^ {a, b} for a in free & side_a for b in free - side_a]
        least = min(true_cut(problem, swapped) for swapped in swaps)
        assert true_cut(problem, step.after.side_a) == least == step.cut
        assert step.gain == true_cut(problem, side_a) - least
    assert len(trace.result) == len(problem.start)


@given(problems())
def test_optimum_against_brute_force(problem):
    sides = [s for n in range(len(problem.cells) + 1) for s in combinations(problem.cells, n)]
    allowed = [s for s in sides if problem.window.low <= area(problem, s) <= problem.window.high]
    if not allowed:
        with pytest.raises(fm.InputError, match="Widen the window"):
            fm.optimum(problem)
        return
    best = fm.optimum(problem)
    assert best.side_a in allowed
    assert best.cut == true_cut(problem, best.side_a) == min(true_cut(problem, s) for s in allowed)


def test_optimum_at_its_limit():
    def ring(n):
        return fm.Problem(range(n), [[i, (i + 7) % n] for i in range(n)], rules={"tolerance": 0})

    assert fm.optimum(ring(20)).cut == 2
    with pytest.raises(fm.InputError, match="The limit is 20"):
        fm.optimum(ring(21))


@given(problems(max_cells=7))
def test_of_the_lowest_cuts_the_optimum_is_closest_to_the_target(problem):
    low, high = problem.window
    sides = [s for n in range(len(problem.cells) + 1) for s in combinations(problem.cells, n)]

    def rank(side_a):
        return true_cut(problem, side_a), abs(2 * area(problem, side_a) - low - high)

    if allowed := [s for s in sides if low <= area(problem, s) <= high]:
        assert rank(fm.optimum(problem).side_a) == min(map(rank, allowed))


@given(problems(max_cells=6, ties=("first",)))
def test_each_edge_of_a_clique_has_the_weight_of_its_net(problem):
    side_a = set(problem.start)
    across = sum(
        net.weight * len(side_a & set(net.cells)) * len(set(net.cells) - side_a)
        for net in problem.nets
    )
    assert fm.run_kl(problem, 1, cliques=True).passes[0].start_cut == across


@given(problems())
def test_stepping_by_hand_makes_the_same_record_and_a_pass_undoes_the_rest(problem):
    state = PassState(problem, problem.start)
    whole, by_hand = fm_pass(state), Recorder(PassState(problem, problem.start))
    assert [make_move(by_hand, cell) for cell in state.moves] == list(whole.steps)
    kept = set(problem.start) ^ set(state.moves[: whole.keep])
    assert set(state.partition.cells_on("A")) == kept


@given(problems(), st.sampled_from([2, 3, 7]))
def test_dividing_every_weight_divides_every_gain_and_cut_exactly(tmp_path_factory, problem, by):
    nets = {net.name: net.cells for net in problem.nets}
    weights = {net.name: f"{net.weight}/{by}" for net in problem.nets}
    light = fm.Problem(problem.areas, nets, problem.start, weights=weights, rules=problem.rules)
    trace = fm.run_fm(light)
    assert [(s.cell, s.gain * by, s.cumulative * by, s.cut * by) for s in steps(trace)] == [
        (s.cell, s.gain, s.cumulative, s.cut) for s in steps(fm.run_fm(problem))
    ]
    folder = tmp_path_factory.mktemp("fractions")
    fm.save(trace, folder / "t.json")
    fm.save(light, folder / "p.toml")
    assert (fm.load_trace(folder / "t.json"), fm.load(folder / "p.toml")) == (trace, light)


def test_optimum_and_a_stored_swap_with_thirds(tmp_path):
    star = fm.Problem(list("abcd"), [list("abcd")], ["a", "b"], rules={"tolerance": 0})
    trace = fm.run_kl(star, cliques="scaled")  # Any even split cuts four edges of a third each.
    assert fm.optimum(trace.problem).cut == trace.cut == Fraction(4, 3)
    fm.save(trace, tmp_path / "t.json")
    assert fm.load_trace(tmp_path / "t.json") == trace


@given(problems())
def test_a_net_is_critical_if_a_side_has_at_most_one_of_its_cells_before_or_after(problem):
    for step in steps(fm.run_fm(problem, 1)):
        expected = []
        for net in problem.nets:
            in_a = [len(set(net.cells) & set(now.side_a)) for now in (step.before, step.after)]
            if step.cell in net.cells and any(min(n, len(net.cells) - n) <= 1 for n in in_a):
                expected.append(net.name)
        assert list(step.critical) == expected


def test_a_net_with_two_cells_left_on_each_side_is_not_critical():
    problem = fm.Problem(list("abcde"), [list("abcde")], list("abc"), rules={"tie": "first"})
    step = fm.run_fm(problem).passes[0].steps[0]
    assert (step.cell, step.critical) == ("a", ())


@pytest.mark.parametrize(("tie", "pair"), [("first", ("a", "c")), ("last", ("b", "d"))])
def test_kernighan_lin_breaks_a_tie_in_listed_order(tie, pair):
    no_nets = fm.Problem(list("abcd"), [], ["a", "b"])
    assert fm.run_kl(no_nets, tie=tie).passes[0].steps[0].moved == pair


def test_a_move_against_the_tie_rule_is_recorded_as_chosen():
    five = fm.example("five-cell")  # a and e tie for the first move, and the rule takes a.
    reasons = [fm.run_fm(five, moves=[cell]).passes[0].steps[0].reason for cell in "ae"]
    assert reasons == ["balance", "chosen"]
