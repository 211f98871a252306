"""What many tests share: outside files, the command line, and random problems."""

import os
import random
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from hypothesis import strategies as st

import fmteach as fm

ROOT = Path(__file__).resolve().parents[1]
NETLISTS = Path(os.environ.get("FMTEACH_NETLISTS", ROOT.parent / "shared" / "netlists"))
HOSTILE = "</script><b>50% of $a_$ & co"

EXERCISES = {path.stem: fm.load(path) for path in sorted(ROOT.glob("tests/exercises/*.toml"))}

needs_netlists = pytest.mark.skipif(
    not NETLISTS.is_dir(), reason="the outside netlists are absent: set FMTEACH_NETLISTS"
)


def fmteach(*args, **options):
    """Run the command as a user would."""
    command = [sys.executable, "-m", "fmteach", *map(str, args)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)


def questions_in(path):
    """The cells of a notebook that ask a question."""
    cells = nbformat.read(path, as_version=4).cells
    return [cell for cell in cells if cell.cell_type == "code" and "fm.course.ask(" in cell.source]


def true_cut(problem, side_a):
    """The cut, straight from its definition."""
    side_a = set(side_a)
    return sum(net.weight for net in problem.nets if len({c in side_a for c in net.cells}) == 2)


@st.composite
def problems(draw, max_cells=9, max_pins=5, ties=("balance", "first", "last", "lifo", "fifo")):
    """Hypergraphs with areas, weights, one-cell nets, any rules and any start."""
    cells = [f"c{i}" for i in range(draw(st.integers(1, max_cells)))]
    areas = {cell: draw(st.sampled_from([1, 1, 0, 2, 3, 7, "0.1"])) for cell in cells}
    pins = st.lists(st.sampled_from(cells), min_size=1, max_size=max_pins)
    nets = {f"n{i}": net for i, net in enumerate(draw(st.lists(pins, max_size=14)))}
    weights = {name: draw(st.sampled_from([1, 1, 1, 2, 5])) for name in nets}
    balance = st.one_of(
        st.fixed_dictionaries({"ratio": st.sampled_from([0.5, 0.3, 0.7, "1/3"])}),
        st.fixed_dictionaries({"tolerance": st.sampled_from([0, 10, 25, 50])}),
        st.fixed_dictionaries({"window": st.tuples(st.integers(0, 4), st.integers(4, 12))}),
    )
    rules = draw(balance) | {
        "tie": draw(st.sampled_from(ties)),
        "prefix": draw(st.sampled_from(["balance", "first", "last"])),
    }
    start = [cell for cell in cells if draw(st.booleans())]
    return fm.Problem(areas, nets, start, weights=weights, rules=rules)


def hostile_problem():
    """The five-cell example, with markup for its title and for the names of a cell and a net."""
    five, name = fm.example("five-cell"), {"a": HOSTILE, "N1": "$<i>_$"}
    return fm.Problem(
        {name.get(cell, cell): area for cell, area in five.areas.items()},
        {name.get(n.name, n.name): [name.get(c, c) for c in n.cells] for n in five.nets},
        [HOSTILE, "b"],
        rules=five.rules,
        title=HOSTILE,
    )


def random_netlist(seed, cells, nets, name="c{}"):
    """A problem with areas and weights, which nobody has chosen for its looks."""
    rng = random.Random(seed)
    areas = {name.format(i): rng.randint(1, 9) for i in range(cells)}
    pins = [rng.sample(list(areas), rng.choice([2, 2, 3, 4])) for _ in range(nets)]
    return fm.Problem(areas, pins, weights={"N1": 3}, seed=seed)
