import random
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from support import NETLISTS, needs_netlists

import fmteach as fm
from fmteach.engine import evolve
from fmteach.engine.cluster import find_clusters
from fmteach.engine.coarsen import contract
from fmteach.engine.control import Control
from fmteach.engine.evolve import anneal
from fmteach.engine.graph import checked_graph
from fmteach.engine.multilevel import multilevel
from fmteach.engine.task import make_task


def run(circuit, **choices):
    return fm.partition(circuit, progress=False, **choices)


def task_of(circuit):
    return make_task(circuit, circuit.rules or fm.Rules(), None, Control())


def weighted_circuit(cells, seed):
    circuit = fm.random_circuit(cells, seed=seed, unit_areas=False)
    weights = np.random.default_rng(seed).integers(1, 5, len(circuit.weights))
    return replace(circuit, weights=weights).with_rules(tolerance=2)


def nets_of(graph):
    return [frozenset(graph.pins[a:b].tolist()) for a, b in pairwise(graph.net_start)]


def tiny_problem(rng):
    cells = [f"c{i}" for i in range(rng.randint(2, 14))]
    sizes = rng.choice([[1], [1, 2, 3], [0, 1, 2, 5, 11], range(1, 40)])
    pins = (rng.choice([2, 2, 3, 4, 6]) for _ in range(rng.randint(1, 3 * len(cells))))
    nets = {f"n{i}": rng.choices(cells, k=k) for i, k in enumerate(pins)}
    weights = {name: rng.choice([1, 1, 1, 2, 7]) for name in nets}
    rules = rng.choice([{}, {"ratio": 0.3}, *({"tolerance": t} for t in (0, 2, 10, 25))])
    return fm.Problem({c: rng.choice(sizes) for c in cells}, nets, weights=weights, rules=rules)


def optimum(problem):
    """By trying every subset. None if no subset is balanced."""
    in_a = np.arange(2 ** len(problem.cells))[:, None] >> np.arange(len(problem.cells)) & 1
    areas = in_a @ [problem.areas[cell] for cell in problem.cells]
    in_a = in_a[np.isin(areas, [a for a in set(areas.tolist()) if problem.window.holds(a)])]
    cuts = np.zeros(len(in_a), int)
    for net in problem.nets:
        count = in_a[:, [problem.cells.index(cell) for cell in net.cells]].sum(axis=1)
        cuts += net.weight * ((count > 0) & (count < len(net.cells)))
    return cuts.min() if len(cuts) else None


def test_finds_the_optimum_of_99_percent_of_tiny_problems():
    rng, hits = random.Random(0), []
    while len(hits) < 400:
        problem = tiny_problem(rng)
        if (best := optimum(problem)) is None:
            with pytest.raises(fm.NoBalanceError):
                run(problem)
        else:
            hits.append(run(problem, threads=1, ratio=problem.rules.ratio).cut == best)
    assert np.mean(hits) >= 0.99


@pytest.mark.parametrize("seed", range(4))
def test_contraction_gives_the_nets_of_the_definition(seed):
    graph, rng = checked_graph(weighted_circuit(300, seed)), np.random.default_rng(seed)
    clusters = rng.permutation(300).astype(np.uint32) % np.uint32(3 + 20 * seed)
    expected = {}
    for net, weight in zip(nets_of(graph), graph.weights, strict=True):
        if len(cells := frozenset(clusters[list(net)].tolist())) > 1:
            expected[cells] = expected.get(cells, 0) + weight
    coarse = contract(graph, clusters, np.bincount(clusters))
    assert len(coarse.weights) == len(expected)
    assert len(coarse.pins) == sum(map(len, expected))
    assert dict(zip(nets_of(coarse), coarse.weights, strict=True)) == expected


def test_clusters_respect_the_cap_and_the_groups():
    graph, rng = checked_graph(weighted_circuit(3000, 0)), np.random.default_rng(0)
    groups, volumes = rng.integers(2, size=3000, dtype=np.uint32), np.diff(graph.cell_start) * 1.0
    clusters, areas = find_clusters(graph, volumes, groups, 12, rng, Control())
    assert areas.tolist() == np.bincount(clusters, graph.areas).tolist()
    assert areas[np.bincount(clusters) > 1].max() <= 12
    assert len(set(zip(clusters, groups, strict=True))) == len(areas) < 2500


def test_each_level_starts_from_the_cut_of_the_one_below():
    circuit = weighted_circuit(4000, 1)
    levels = run(circuit).levels
    assert len(levels) >= 3
    for coarse, fine in pairwise(levels):
        assert coarse.cells < fine.cells == len(fine.clusters)
        assert fine.cut <= fine.start_cut == coarse.cut
    for number, level in enumerate(levels):
        sides = level.sides
        for finer in levels[number + 1 :]:
            sides = sides[finer.clusters]
        assert (circuit.cut(sides), circuit.area(sides == 0)) == (level.cut, level.area_a)


def test_the_invariants_hold_at_every_level():
    circuit = weighted_circuit(400, 2)
    checked = run(circuit, starts=1, debug=True)
    assert len(checked.levels) > 1
    assert checked.cuts == run(circuit, starts=1).cuts


def test_cells_on_no_net_do_not_stop_the_coarsening():
    circuit = fm.random_circuit(500)
    lonely = replace(circuit, cell_names=list(map(str, range(9000))), areas=np.ones(9000, int))
    found = run(lonely, tolerance=2)
    assert (found.levels[0].cells < 500, found.cut) == (True, 0)


@pytest.mark.parametrize("seed", range(3))
def test_a_v_cycle_is_no_worse_than_its_first_parent(seed):
    circuit, rng = weighted_circuit(2000, seed), np.random.default_rng(seed)
    mother, father = (run(circuit, method="fm", starts=1, seed=s) for s in (1, 2))
    levels = multilevel(task_of(circuit), rng, (mother.sides, father.sides))
    assert len(levels) > 1
    assert levels[-1].cut <= levels[0].start_cut == mother.cut


def test_annealing_lowers_a_random_cut_inside_the_window():
    circuit, rng = weighted_circuit(1000, 0), np.random.default_rng(0)
    task = task_of(circuit)
    sides, _ = anneal(task, task.fallback, 0.7, 500, rng)
    assert circuit.cut(sides) < circuit.cut(task.fallback) / 3
    assert circuit.window().holds(circuit.area(sides == 0))


def test_finds_a_planted_cut():
    """Two separate 60 × 60 grids, shuffled, and joined by three nets."""
    grid = np.random.default_rng(0).permutation(7200).reshape(2, 60, 60)
    ends = [(grid[:, 1:], grid[:, :-1]), (grid[..., 1:], grid[..., :-1]), grid[:, 30, 10:40:10]]
    pairs = [pair for a, b in ends for pair in zip(a.ravel(), b.ravel(), strict=True)]
    problem = fm.Problem(dict.fromkeys(range(7200), 1), dict(enumerate(pairs)))
    assert run(problem).cut == 3


def test_best_effort_improves_on_its_starts_and_ignores_the_number_of_threads(monkeypatch):
    rng = random.Random(0)
    nets = {i: rng.sample(range(1200), rng.choice([2, 2, 3])) for i in range(2000)}
    problem = fm.Problem(dict.fromkeys(range(1200), 1), nets, rules={"tolerance": 2})
    monkeypatch.setattr(evolve, "MAX_GENERATIONS", 3)
    one, three = (run(problem, effort="best", starts=6, threads=n) for n in (1, 3))
    assert one.side_a == three.side_a
    assert one.cut < min(one.final_cuts)
    assert one.cut == one.circuit.cut(one.sides)


@needs_netlists
@pytest.mark.parametrize(
    ("name", "published"), [("ibm01", 203), ("ibm03", 963), ("ibm01.weight", 216)]
)
def test_is_near_the_published_best(name, published):
    circuit = fm.load_circuit(NETLISTS / "hmetis" / f"{name}.hgr").with_rules(tolerance=2)
    assert np.mean([run(circuit, seed=seed).cut for seed in range(3)]) < 1.15 * published
