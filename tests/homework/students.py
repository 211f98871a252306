"""Simulated students, written from the definitions alone. They share no code with marking."""

import csv
import io
import random
from functools import cache

from support import true_cut

import fmteach as fm

SLIPS = ("gains", "moved", "gain", "G", "area(A)", "cut", "keep")
ENTRIES = (28, 7, 7, 7, 7, 7, 1)  # How many of each a sheet for seven cells has.


@cache
def _generated(seed, weighted):
    return fm.random_problem(seed, weighted=weighted)


def generated(seed, weighted=False):
    return _generated(seed, weighted)


def gain_of(problem, side_a, cell, idea=None):
    fs = te = 0
    for net in (net for net in problem.nets if cell in net.cells and len(net.cells) > 1):
        beside = sum((other in side_a) == (cell in side_a) for other in net.cells)
        weight = 1 if idea == "ignores-weights" else net.weight
        if beside == len(net.cells):
            te += weight
        elif beside == 1 or idea == "every-cut-net":
            fs += weight
    return {"sign-flipped": te - fs, "no-retention": fs, "zeros": 0}.get(idea, fs - te)


class Student:
    """Works a problem with random tie-breaks, one wrong `idea`, or `slips` that they build on.

    `slips` maps (pass, step, column) to what is added to that entry. For "moved" it is the cell
    to move, and for "keep" (at step 0) the number of moves to keep.
    """

    def __init__(self, problem, seed=0, idea=None, slips=None):
        self.problem, self.idea, self.slips = problem, idea, slips or {}
        self.rng = random.Random(seed)
        self.low, self.high = problem.window
        if idea == "counts-cells":
            self.low, self.high = problem.rules.window_for(len(problem.cells), 1)

    def sheet(self, passes=1):
        side_a, rows = set(self.problem.start), []
        for number in range(1, passes + 1):
            lines, sides = self.one_pass(number, side_a)
            keep = self.keep(number, lines, sides)
            rows += [line | {"keep": "x" if line["step"] == keep else ""} for line in lines]
            side_a = sides[keep]
            if not keep:
                break
        return rows

    def area(self, side_a):
        return sum(self.problem.areas[cell] for cell in side_a)

    def outside(self, side_a, area_off=0):
        size = len(side_a) if self.idea == "counts-cells" else self.area(side_a) + area_off
        return max(self.low - size, size - self.high, 0)

    def one_pass(self, number, side_a):
        problem, idea = self.problem, self.idea
        free, lines, sides = list(problem.cells), [], [side_a]
        off = dict.fromkeys([*problem.cells, "area(A)"], 0)
        total, cut = 0, true_cut(problem, side_a)
        for step in range(1, len(problem.cells) + 1):
            slip = {key[2]: by for key, by in self.slips.items() if key[:2] == (number, step)}
            seen = sides[0] if idea == "stale-gains" else side_a
            for cell in free:
                off[cell] += slip.get(f"gain({cell})", 0)
            gains = {cell: gain_of(problem, seen, cell, idea) + off[cell] for cell in free}
            now = self.outside(side_a, off["area(A)"])
            after = {cell: self.outside(side_a ^ {cell}, off["area(A)"]) for cell in free}
            legal = [c for c in free if not after[c] or after[c] < now or idea == "ignores-balance"]
            pick = min if idea == "lowest-gain" else max
            top = pick((gains[cell] for cell in legal), default=None)
            if top is None or (top < 0 and idea == "stops-at-negative"):
                break
            base = slip.get("moved") or self.rng.choice([c for c in legal if gains[c] == top])
            if idea == "blocked-is-locked":
                free = [cell for cell in free if cell in legal or gains[cell] <= top]
            if idea != "moves-locked":
                free.remove(base)
            side_a = side_a ^ {base}
            gain = gains[base] + slip.get("gain", 0)
            total += gain + slip.get("G", 0)
            cut += slip.get("cut", 0) - gain - slip.get("G", 0)
            off["area(A)"] += slip.get("area(A)", 0)
            line = {"pass": number, "step": step} | {f"gain({c})": g for c, g in gains.items()}
            area = self.area(side_a) + off["area(A)"]
            lines.append(
                line | {"moved": base, "gain": gain, "G": total, "area(A)": area, "cut": cut}
            )
            sides.append(side_a)
        return lines, sides

    def keep(self, number, lines, sides):
        if (number, 0, "keep") in self.slips:
            return self.slips[number, 0, "keep"]
        if self.idea == "no-rollback" or not lines:
            return len(lines)
        if self.idea == "best-single-gain":
            return max(lines, key=lambda line: line["gain"])["step"]
        totals = {0: 0} if not self.outside(sides[0]) else {}
        for line, side_a in zip(lines, sides[1:], strict=True):
            if not self.outside(side_a, line["area(A)"] - self.area(side_a)):
                totals[line["step"]] = line["G"]
        best = [m for m in totals if totals[m] == max(totals.values())]
        return 0 if not best or 0 in best else self.rng.choice(best)


def with_slip(problem, seed, kind):
    """A sheet with one random slip in a column of this kind, followed faithfully, and its place."""
    rng, right = random.Random(f"{seed} {kind}"), Student(problem, seed).sheet()
    if kind == "keep":
        top = max(line["G"] for line in right)
        step = rng.choice([line["step"] for line in right if line["G"] < top])
        return Student(problem, seed, slips={(1, 0, "keep"): step}).sheet(), (step, "keep")
    entries = [
        (line["step"], column, value)
        for line in right
        for column, value in line.items()
        if column.startswith("gain(")
        and (kind != "moved" or value != line["gain"])
        and (kind in ("gains", "moved") or column == f"gain({line['moved']})")
    ]
    step, column, _ = rng.choice(entries)
    slip = column[5:-1] if kind == "moved" else rng.choice([-2, -1, 1, 2])
    column = column if kind == "gains" else kind
    return Student(problem, seed, slips={(1, step, column): slip}).sheet(), (step, column)


def table(problem, lines, without=(), id=None):
    gains = [f"gain({cell})" for cell in problem.cells]
    header = [c for c in ("pass", "step", *gains, *SLIPS[1:]) if c not in without]
    rows = [header, *([line.get(column, "") for column in header] for line in lines)]
    return rows if id is None else [[*row, id if i else "id"] for i, row in enumerate(rows)]


def as_csv(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def mark(problem, lines, without=(), **rubric):
    return fm.grade(problem, table(problem, lines, without), **rubric)


def write(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def right_csv(problem, id=None):
    return as_csv(table(problem, Student(problem).sheet(), id=id))


def grades(folder):
    with (folder / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["id"]: row for row in csv.DictReader(file)}


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}
