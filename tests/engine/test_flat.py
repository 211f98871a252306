import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import problems, true_cut

import fmteach as fm
from fmteach.engine import refine
from fmteach.engine.graph import checked_graph
from fmteach.engine.invariants import check_invariants
from fmteach.engine.moves import advance, count_gains
from fmteach.engine.state import PARKED, Policy, new_state


def flat(circuit, **choices):
    return fm.partition(circuit, method="fm", progress=False, **choices)


def assert_same_run(problem, debug=True):
    trace = fm.run_fm(problem)
    if not problem.window.holds(problem.netlist.area(trace.passes[-1].result)):
        with pytest.raises(fm.NoBalanceError):
            flat(problem, start=problem.start, debug=debug)
        return
    found = flat(problem, start=problem.start, ratio=problem.rules.ratio, debug=debug)
    assert len(found.passes) == len(trace.passes)
    for compiled, readable in zip(found.passes, trace.passes, strict=True):
        assert [(problem.cells[c],) for c in compiled.moved] == [s.moved for s in readable.steps]
        assert compiled.cumulative.tolist() == [step.cumulative for step in readable.steps]
        assert (compiled.keep, compiled.cut) == (readable.keep, readable.cut)
    assert found.side_a == trace.passes[-1].result
    assert found.cut == true_cut(problem, found.side_a)


@settings(max_examples=300)
@given(problems(ties=["lifo"]), st.sampled_from([1, 1, 100, 10**15]))
def test_makes_the_moves_of_the_readable_fm(problem, scale):
    """Large weights put gains beyond the buckets."""
    nets = {net.name: net.cells for net in problem.nets}
    weights = {net.name: net.weight * scale ** (i % 2) for i, net in enumerate(problem.nets)}
    assert_same_run(
        fm.Problem(problem.areas, nets, problem.start, weights=weights, rules=problem.rules)
    )


@pytest.mark.parametrize("seed", range(6))
def test_makes_the_same_moves_where_heavy_cells_are_blocked(seed):
    rng = random.Random(seed)
    areas = {f"c{i}": rng.choice([0, 1, 1, 2, 3, 9, 25]) for i in range(70)}
    nets = {f"n{i}": rng.sample(list(areas), rng.choice([2, 2, 3, 4, 20])) for i in range(90)}
    weights = {name: rng.choice([1, 1, 2, 130]) for name in nets}
    start = rng.sample(list(areas), rng.choice([10, 35]))
    rules = {"tolerance": 2, "tie": "lifo", "prefix": ("first", "last", "balance")[seed % 3]}
    assert_same_run(fm.Problem(areas, nets, start, weights=weights, rules=rules))


def test_a_pass_in_instalments_is_the_same_pass(monkeypatch):
    circuit = fm.random_circuit(500, unit_areas=False)
    whole = flat(circuit, starts=1)
    monkeypatch.setattr(refine, "MOVES_BETWEEN_CHECKS", 7)
    parts = flat(circuit, starts=1)
    assert [p.moved.tolist() for p in parts.passes] == [p.moved.tolist() for p in whole.passes]


def opened(circuit, policy, moves):
    graph = checked_graph(circuit)
    state = new_state(graph)
    state.cells["side"][: len(graph.areas)] = np.arange(len(graph.areas)) % 2
    count_gains(graph, state)
    advance(graph, state, policy, moves)
    return graph, state


@pytest.mark.parametrize(
    ("array", "field", "word"),
    [
        ("cells", "gain", "gains"),
        ("cells", "next", "buckets"),
        ("nets", "count", "counts"),
        ("nets", "xor", "lone cells"),
        ("status", "cut", "cut"),
        ("status", "area", "area"),
    ],
)
def test_the_debug_check_notices_damage(array, field, word):
    graph, state = opened(fm.random_circuit(40), Policy(18, 22, 80), moves=3)
    check_invariants(graph, state, False)
    getattr(state, array)[field][: 40 if array == "cells" else 1] += 1
    with pytest.raises(AssertionError, match=f"after move 3.*{word}"):
        check_invariants(graph, state, False)


def test_debug_checks_after_every_move(monkeypatch):
    checks = []
    monkeypatch.setattr(refine, "check_invariants", lambda *given: checks.append(given[2]))
    found = flat(fm.random_circuit(30), starts=1, debug=True)
    assert checks.count(False) == sum(len(record.moved) for record in found.passes)


def circuit_of(areas, nets):
    names = [f"n{i}" for i in range(len(nets))]
    return type(fm.random_circuit(2))(
        [f"c{i}" for i in range(len(areas))],
        names,
        np.cumsum([0, *map(len, nets)]),
        np.concatenate(nets),
        np.array(areas),
        np.ones(len(nets), int),
    )


def test_a_huge_net_costs_few_gain_updates():
    """The clock ticks once for each entry into a bucket. A net is critical at most four times."""
    count = 10_000
    circuit = circuit_of([1] * count, [range(count), *([i, i + 1] for i in range(count - 1))])
    _, state = opened(circuit, Policy(0, count, 2 * count), moves=count + 1)
    assert state.status[0]["moves"] == count
    assert state.status[0]["clock"] <= count + 4 * len(circuit.pins)


def test_blocked_cells_leave_the_buckets_and_are_not_stepped_over_again():
    heavy, light = 2000, 2000
    pairs = [[i, i + 1] for i in range(0, heavy, 2)]  # All cut, so the heavy cells gain most.
    circuit = circuit_of([1000] * heavy + [1] * light, pairs)
    half = int(circuit.areas.sum()) // 2
    _, state = opened(circuit, Policy(half - 5, half + 5, 4 * half), moves=1)
    assert (state.cells["place"][:heavy] == PARKED).all()


def test_area_start_fills_a_in_listed_order():
    nets = {"ab": ["a", "b"], "cd": ["c", "d"]}
    problem = fm.Problem({"a": 3, "b": 2, "c": 1, "d": 4}, nets, rules={"tolerance": 0})
    found = flat(problem, start="area")
    assert (found.start_cut, found.side_a) == (0, ("a", "b"))


@pytest.mark.parametrize("seed", range(8))
def test_net_by_net_start_keeps_small_nets_whole(seed):
    """Each pair goes to one side, the other once that is full. Only the large net is cut."""
    cells = [f"c{i}" for i in range(12)]
    nets = {"large": cells} | {f"p{i}": [cells[i], cells[i + 6]] for i in range(6)}
    problem = fm.Problem(dict.fromkeys(cells, 1), nets, rules={"tolerance": 0})
    assert flat(problem, start="nets", starts=1, seed=seed).start_cut == 1


def test_net_by_net_start_follows_the_side_that_has_most_of_a_net():
    cells = [f"c{i}" for i in range(20)]
    nets = {f"n{i}": cells[i : i + 2] for i in range(19)}
    problem = fm.Problem(dict.fromkeys(cells, 1), nets, rules={"tolerance": 0})
    assert {flat(problem, start="nets", starts=1, seed=s).start_cut for s in range(8)} == {1}


@pytest.mark.parametrize("patience", [1, 5, 40])
def test_early_exit_after_fruitless_moves(patience):
    circuit = fm.random_circuit(400).with_rules(tolerance=10)
    found = flat(circuit, starts=1, early_exit=patience, prefix="first")
    assert {len(record.moved) - record.keep for record in found.passes} == {patience}


def test_early_exit_at_a_negative_gain_while_the_best_g_is_at_most_one():
    circuit = fm.random_circuit(400).with_rules(tolerance=10)
    start = flat(circuit, starts=1).side_a  # A local minimum: G never rises above 0.
    (full,) = flat(circuit, start=start).passes
    (short,) = flat(circuit, start=start, early_exit="negative").passes
    first_loss = np.flatnonzero(np.diff(full.cumulative, prepend=0) < 0)[0]
    assert short.moved.tolist() == full.moved[:first_loss].tolist()
    # Once G is above 1, the pass runs to its end.
    assert len(flat(circuit, starts=1, early_exit="negative").passes[0].moved) == 400


def test_history_adds_up():
    circuit = fm.random_circuit(2000, unit_areas=False)
    found = flat(circuit, starts=5)
    assert len(found.final_cuts) == 5
    assert found.cut == min(found.final_cuts) == found.cuts[-1] == circuit.cut(found.sides)
    for before, record in zip(found.cuts, found.passes, strict=False):
        assert before - record.cut == np.append(0, record.cumulative)[record.keep]
