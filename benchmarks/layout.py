"""The graph layout beside Graphviz's neato and networkx's layouts, on seeded random netlists.

    python benchmarks/layout.py [--first-seed 9000] [--count 30]

Every layout places the same points: the cells, and a junction for each net of three or more pins.
A wire is a straight line. A near miss is a netlist in which some wire passes a cell that it does
not join within 4% of the picture's longer side. The layout was tuned on seeds below 1,000.
"""

import argparse
import random
import subprocess
import time
from itertools import combinations
from statistics import median

import networkx as nx

import fmteach as fm
from fmteach.views.pictures import layouts
from fmteach.views.pictures.placing import arrange

NEAR = 0.04


def netlist(seed, cells=None):
    """6 to 14 cells, and 1.2 to 1.6 times as many nets, of 2 to 4 pins."""
    rng = random.Random(seed)
    names = [f"c{i}" for i in range(cells or rng.randint(6, 14))]
    count = round(len(names) * rng.uniform(1.2, 1.6))
    return fm.Problem(
        names, [rng.sample(names, rng.choice([2, 2, 2, 3, 3, 4])) for _ in range(count)]
    )


def clusters(cells, size=50):
    """Groups of cells with three nets to a cell, of which one in thirty leaves its group."""
    rng = random.Random(cells)
    nets = []
    for cell in list(range(cells)) * 3:
        first = cell - cell % size
        others = range(cells) if rng.random() < 1 / 30 else range(first, first + size)
        nets.append([cell, *rng.sample(others, rng.choice([1, 1, 2]))])
    return fm.Problem(range(cells), nets)


def graph_of(problem):
    graph = nx.Graph()
    graph.add_nodes_from(problem.cells)
    for net in problem.nets:
        if len(net.cells) == 2:
            graph.add_edge(*net.cells)
        else:
            graph.add_edges_from((("net", net.name), cell) for cell in net.cells)
    return graph


def neato(problem):
    graph = graph_of(problem)
    points = list(graph)
    numbered = nx.convert_node_labels_to_integers(graph)
    lines = [*map(str, numbered), *(f"{a} -- {b}" for a, b in numbered.edges)]
    source = f"graph {{ {'; '.join(lines)} }}"
    plain = subprocess.check_output(["neato", "-Tplain"], input=source, text=True)
    nodes = (line.split() for line in plain.splitlines() if line.startswith("node "))
    return {points[int(name)]: (float(x), float(y)) for _, name, x, y, *_ in nodes}


LAYOUTS = {
    "fmteach": lambda problem: fm.positions(problem, nets=True),
    "neato": neato,
    "networkx Kamada-Kawai": lambda problem: nx.kamada_kawai_layout(graph_of(problem)),
    "networkx spring": lambda problem: nx.spring_layout(graph_of(problem), seed=0),
}


def crossings(problem, places):
    at = {point: complex(*place) for point, place in places.items()}

    def straddles(wire, line):
        way = (at[line[1]] - at[line[0]]).conjugate()
        first, second = (((at[end] - at[line[0]]) * way).imag for end in wire)
        return first * second < 0

    pairs = combinations(graph_of(problem).edges, 2)
    return sum(len({*a, *b}) == 4 and straddles(a, b) and straddles(b, a) for a, b in pairs)


def clearance(problem, places):
    """The least distance from a wire to a cell that it does not join, as a share of the size."""
    at = {point: complex(*place) for point, place in places.items()}
    size = max(max(axis) - min(axis) for axis in zip(*places.values(), strict=True))

    def distance(point, start, end):
        along = ((point - start) / (end - start or 1)).real
        return abs(point - start - max(0, min(1, along)) * (end - start))

    wires = graph_of(problem).edges
    near = (
        distance(at[c], at[a], at[b]) for a, b in wires for c in problem.cells if c not in (a, b)
    )
    return min(near, default=size) / size


def timed(layout, problem):
    """The places, and the least time of three, each with nothing cached."""
    seconds = []
    for _ in range(3):
        for cached in (layouts._cached_scene, arrange.arrange, arrange.arrange_dots):
            cached.cache_clear()
        began = time.perf_counter()
        places = layout(problem)
        seconds.append(time.perf_counter() - began)
    return places, min(seconds)


def quality_table(seeds):
    problems, found = [netlist(seed) for seed in seeds], {}
    for name, layout in LAYOUTS.items():
        layout(netlist(0))
        places, seconds = zip(*(timed(layout, problem) for problem in problems), strict=True)
        misses = sum(clear < NEAR for clear in map(clearance, problems, places))
        found[name] = sum(map(crossings, problems, places)), misses, median(seconds), max(seconds)
    print(
        f"| {len(seeds)} netlists | Crossings | Of neato's | Near misses | Median s | Longest s |"
    )
    print("|---|--:|--:|--:|--:|--:|")
    for name, (crossed, misses, usual, longest) in found.items():
        share = crossed / found["neato"][0]
        print(f"| {name} | {crossed} | {share:.2f} | {misses} | {usual:.2f} | {longest:.2f} |")


def time_table(seeds):
    kinds = {f"{n} cells, longest of 5": [netlist(seed, n) for seed in seeds[:5]] for n in (15, 40)}
    kinds["20 × 20 grid"] = [fm.Problem.from_networkx(nx.grid_2d_graph(20, 20))]
    kinds["40 × 50 grid"] = [fm.Problem.from_networkx(nx.grid_2d_graph(40, 50))]
    kinds["400 cells in clusters"] = [clusters(400)]
    print("\n| One layout | fmteach s | neato s | Ratio |\n|---|--:|--:|--:|")
    for name, problems in kinds.items():
        ours, theirs = (max(timed(how, p)[1] for p in problems) for how in (fm.positions, neato))
        print(f"| {name} | {ours:.2f} | {theirs:.2f} | {ours / theirs:.2f} |", flush=True)
    print(f"| 2,000 cells in clusters | {timed(fm.positions, clusters(2000))[1]:.2f} | | |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--first-seed", type=int, default=9000)
    parser.add_argument("--count", type=int, default=30)
    options = parser.parse_args()
    seeds = range(options.first_seed, options.first_seed + options.count)
    quality_table(seeds)
    time_table(seeds)
