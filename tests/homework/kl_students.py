"""Simulated students of Kernighan-Lin, written from the definitions alone, and not from marking."""

import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import combinations

import fmteach as fm

IDEAS = (
    *("no-edge-term", "edge-counted-once", "highest-d", "sign-flipped", "stale-gains"),
    *("no-factor-2", "stops-at-negative", "no-rollback", "ignores-weights"),
)
SLIPS = ("gains", "moved", "gain", "G", "cut", "keep")


@cache
def generated(seed, cells=8):
    return fm.random_problem(seed, cells, algorithm="kl")


def costs_of(problem, scaled=False):
    """c(a, b) for every two cells, with each net as a clique."""
    costs = Counter()
    for net in problem.nets:
        for a, b in combinations(net.cells, 2):
            weight = Fraction(net.weight, len(net.cells) - 1) if scaled else net.weight
            costs[a, b] += weight
            costs[b, a] += weight
    return costs


class Student:
    """Works a pass with random tie-breaks, one wrong `idea`, or `slips` that they build on.

    `slips` maps (step, column) in the first pass to what is added to that entry. For "moved" it is
    the pair to swap, and for "keep" (at step 0) the number of swaps to keep.
    """

    def __init__(self, problem, seed=0, idea=None, slips=None, scaled=False):
        self.problem, self.idea, self.slips = problem, idea, slips or {}
        self.rng, self.c = random.Random(seed), costs_of(problem, scaled)
        if idea == "ignores-weights":
            self.c = Counter(self.c.keys())

    def sheet(self, passes=1):
        side_a, rows = set(self.problem.start), []
        for number in range(1, passes + 1):
            lines = self.one_pass(number, side_a, self.slips if number == 1 else {})
            keep = self.slips.get((0, "keep"), self.keep(lines))
            rows += [line | {"keep": "x" if line["step"] == keep else ""} for line in lines]
            side_a = side_a ^ {cell for line in lines[:keep] for cell in line["moved"]}
            if not keep:
                break
        return rows

    def d_of(self, cell, side_a):
        same = [other for other in self.problem.cells if (other in side_a) == (cell in side_a)]
        internal = sum(self.c[cell, other] for other in same)
        external = sum(self.c[cell, other] for other in self.problem.cells) - internal
        return internal - external if self.idea == "sign-flipped" else external - internal

    def choose(self, d, side_a):
        times = {"no-edge-term": 0, "edge-counted-once": 1}.get(self.idea, 2)
        pairs = [(a, b) for a in d for b in d if a in side_a and b not in side_a]
        gains = {(a, b): d[a] + d[b] - times * self.c[a, b] for a, b in pairs}
        ranks = {(a, b): d[a] + d[b] for a, b in pairs} if self.idea == "highest-d" else gains
        return self.rng.choice(
            [pair for pair in pairs if ranks[pair] == max(ranks.values())]
        ), gains

    def one_pass(self, number, side_a, slips):
        cells, c, lines = self.problem.cells, self.c, []
        d = {cell: self.d_of(cell, side_a) for cell in cells}
        total, cut = 0, sum(c[a, b] for a in side_a for b in cells if b not in side_a)
        factor = {"stale-gains": 0, "no-factor-2": 1, "sign-flipped": -2}.get(self.idea, 2)
        for step in range(1, min(len(side_a), len(cells) - len(side_a)) + 1):
            slip = {column: by for (at, column), by in slips.items() if at == step}
            d = {cell: value + slip.get(f"D({cell})", 0) for cell, value in d.items()}
            best, gains = self.choose(d, side_a)
            a, b = slip.get("moved", best)
            gain = gains[a, b] + slip.get("gain", 0)
            if gain < 0 and self.idea == "stops-at-negative":
                break
            total += gain + slip.get("G", 0)
            cut += slip.get("cut", 0) - gain - slip.get("G", 0)
            line = {"pass": number, "step": step} | {f"D({x})": value for x, value in d.items()}
            lines.append(line | {"moved": (a, b), "gain": gain, "G": total, "cut": cut})
            sign = {x: 1 if x in side_a else -1 for x in d if x not in (a, b)}
            d = {x: d[x] + sign[x] * factor * (c[x, a] - c[x, b]) for x in sign}
        return lines

    def keep(self, lines):
        top = max((line["G"] for line in lines), default=0)
        if self.idea == "no-rollback":
            return len(lines)
        return self.rng.choice([x["step"] for x in lines if x["G"] == top]) if top > 0 else 0


def with_slip(problem, seed, kind):
    """A sheet with one random slip in a column of this kind, followed faithfully, and its place."""
    rng, student = random.Random(f"{seed} {kind}"), Student(problem, seed)
    right = student.sheet()
    step, column, slip = rng.choice(right)["step"], kind, rng.choice([-2, -1, 1, 2])
    if kind == "gains":
        entries = [(x["step"], column) for x in right for column in x if column.startswith("D(")]
        step, column = rng.choice(entries)
    if kind == "moved":
        worse = []
        for line in right:
            d = {column[2:-1]: value for column, value in line.items() if column.startswith("D(")}
            gains = student.choose(d, set(problem.start))[1]
            worse += [(line["step"], pair) for pair in gains if gains[pair] < line["gain"]]
        step, slip = rng.choice(worse)
    if kind == "keep":
        top = max(line["G"] for line in right)
        step = rng.choice([line["step"] for line in right if line["G"] < top])
        return Student(problem, seed, slips={(0, "keep"): step}).sheet(), (step, "keep")
    return Student(problem, seed, slips={(step, column): slip}).sheet(), (step, column)


def table(problem, lines, pair="{} {}", id=None, number=str):
    header = ["pass", "step", *(f"D({cell})" for cell in problem.cells), *SLIPS[1:]]

    def entry(value):
        if isinstance(value, tuple):
            return pair.format(*value)
        return number(value) if isinstance(value, Fraction) else str(value)

    rows = [header, *([entry(line.get(column, "")) for column in header] for line in lines)]
    return rows if id is None else [[*row, id if i else "id"] for i, row in enumerate(rows)]


def mark(problem, lines, **options):
    return fm.grade(problem, table(problem, lines), algorithm="kl", **options)
