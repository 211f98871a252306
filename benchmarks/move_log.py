"""Check move logs of 100,000 and of 1,000,000 moves, beside networkx.

    python benchmarks/move_log.py

Seconds are the processor time of the whole command. A log holds a run of flat FM, and repeats its
last pass, which keeps nothing, until it is long enough. The peer is networkx's Kernighan-Lin, which
is also plain Python. Its pass moves each cell once, on a graph that has a path for each net. It
makes about 70,000 moves after each check, and the ratio compares the times for one move.
"""

import os
import sys
import tempfile
from pathlib import Path

from scale import python

ROOT = Path(__file__).resolve().parents[1]
NETLISTS = Path(os.environ.get("FMTEACH_NETLISTS", ROOT.parent / "shared" / "netlists"))
WHOLE_PASS = 10**9
# The circuit, the number of moves, and the most moves in a pass.
RUNS = [
    ("input_2", 100_000, WHOLE_PASS),
    ("input_2", 1_000_000, WHOLE_PASS),
    ("input_3", 1_000_000, WHOLE_PASS),
    ("input_2", 100_000, 1),
    ("input_3", 100_000, 1),
]
WRITE_LOG = """
import itertools, sys, numpy as np, fmteach as fm
circuit, wanted, longest = fm.load_circuit(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
found = fm.partition(circuit, method="fm", starts=1, progress=False)
names, sides = circuit.cell_names, found.sides.copy()
passes = found.passes if longest > 1 else found.passes[-1:]
for record in passes:
    sides[record.moved[: record.keep]] ^= 1
with open(sys.argv[4], "w") as log:
    print("start", *itertools.compress(names, sides == 0), file=log)
    for record in itertools.chain(passes, itertools.repeat(passes[-1])):
        moved = record.moved[: min(longest, wanted)]
        for cell, gain in zip(moved, np.diff(record.cumulative[: len(moved)], prepend=0)):
            print("move", names[cell], gain, file=log)
        wanted -= len(moved)
        if wanted == 0:
            break
        print("keep", record.keep, file=log)
"""
NETWORKX = """
import sys, time, networkx as nx, fmteach as fm
circuit = fm.load_circuit(sys.argv[1])
graph = nx.Graph(pair for net in circuit.nets() for pair in nx.utils.pairwise(net))
passes, began = round(70_000 / len(graph)), time.process_time()
for seed in range(passes):
    nx.community.kernighan_lin_bisection(graph, max_iter=1, seed=seed)
print((time.process_time() - began) / (passes * len(graph)))
"""


def children_seconds():
    times = os.times()
    return times.children_user + times.children_system


def measure(name, moves, longest, log):
    path = NETLISTS / "dat" / f"{name}.dat"
    if not path.exists():
        sys.exit(f"{path} is missing. Set FMTEACH_NETLISTS to the folder of published netlists.")
    python("-c", WRITE_LOG, path, moves, longest, log)
    began = children_seconds()
    verdict, _, megabytes = python("-m", "fmteach", "check", path, log, "--moves")
    seconds = children_seconds() - began
    assert f" {moves} moves" in verdict
    peer = moves * float(python("-c", NETWORKX, path)[0])
    passes = int(verdict.split()[1])
    figures = f"{seconds:.1f} | {seconds / peer:.1f} | {megabytes:.0f}"
    return f"| {name} | {moves:,} | {passes:,} | {figures} |"


if __name__ == "__main__":
    print("| Circuit | Moves | Passes | Seconds | Ratio to networkx | Peak MB |")
    print("|---|" + "--:|" * 5)
    with tempfile.TemporaryDirectory() as folder:
        for run in RUNS:
            print(measure(*run, Path(folder) / "moves.log"), flush=True)
