"""Read and write the trace file."""

import json
from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

from ..basics.errors import InputError
from ..basics.exact import Exact, as_int_or_float, exact, storable
from ..basics.frozen import FrozenMap
from ..core.gains import Change, Forces
from ..core.netlist import Cell, Partition
from ..core.problem import Problem
from ..core.trace import Pair, Pass, Snapshot, Step, Trace
from .problem_toml import problem_from_dict, problem_to_dict

FORMAT, VERSION = "fmteach-trace", 1
_to_json = partial(json.dumps, default=storable, check_circular=False)  # It writes ⅓ as "1/3".


def trace_lines(trace: Trace) -> Iterator[str]:
    """Yield the JSON of a trace, one step per line, so that a large trace needs little memory."""
    head = {
        "format": FORMAT,
        "version": VERSION,
        "algorithm": trace.algorithm,
        "problem": problem_to_dict(trace.problem),
        "window": [as_int_or_float(end) for end in trace.window],
        "balanced": trace.balanced,
    }
    yield json.dumps(head)[:-1] + ', "passes": [\n'
    for record in trace.passes:
        keys = ("start", "start_cut", "keep", "result", "cut", "best")
        summary = {key: getattr(record, key) for key in keys}
        summary["end"] = _snapshot_to_dict(record.after(len(record.steps)))
        yield f'  {_to_json(summary)[:-1]}, "steps": [\n'
        for step in record.steps:
            line = _to_json(_step_to_dict(step))
            yield f"    {line}\n" if step is record.steps[-1] else f"    {line},\n"
        yield "  ]}\n" if record is trace.passes[-1] else "  ]},\n"
    yield "]}\n"


_forces_to_dict = lru_cache(4096)(Forces._asdict)  # A few values occur very many times.


def _snapshot_to_dict(snapshot: Snapshot) -> dict[str, Any]:
    free = {cell: _forces_to_dict(forces) for cell, forces in snapshot.gains.items()}
    locked = {cell: free.pop(cell) for cell in snapshot.locked}
    return {
        "gains": free,
        "locked": locked,
        "blocked": list(snapshot.blocked),
        "blocked_areas": [as_int_or_float(area) for area in snapshot.blocked.values()],
        "buckets": snapshot.buckets,
    }


def _step_to_dict(step: Step) -> dict[str, Any]:
    swap = {"cells": step.moved, "pairs": [pair._asdict() for pair in step.pairs]}
    return {
        **_snapshot_to_dict(step.before),
        "tied": step.tied,
        "reason": step.reason,
        **(swap if step.pairs else {"cell": step.cell}),
        "gain": step.gain,
        "cumulative": step.cumulative,
        "area_a": as_int_or_float(step.area_a),
        "cut": step.cut,
        "critical": step.critical,
        "changes": [change._asdict() for change in step.changes],
    }


def parse_trace(text: str, source: object = None) -> Trace:
    try:
        data = json.loads(text, parse_float=Decimal)  # A float would be rounded.
    except (ValueError, RecursionError) as error:
        cause = f"this is not valid JSON ({getattr(error, 'msg', error)}). Save the trace again."
        raise InputError(cause, source, getattr(error, "lineno", None)) from None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise InputError(f'this is not a trace: it lacks "format": "{FORMAT}".', source)
    if data.get("version") != VERSION:
        cause = f"this is version {data.get('version')} of the trace file, and this fmteach reads"
        raise InputError(f"{cause} {VERSION}. Upgrade fmteach.", source)
    try:
        problem = problem_from_dict(data["problem"])
        first, *later = (_pass_from_dict(problem, record) for record in data["passes"])
        return Trace(problem, (first, *later), data["algorithm"])
    except InputError as error:
        raise InputError(error.cause, source) from None
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        cause = f"the trace is damaged ({type(error).__name__}: {error}). Save it again."
        raise InputError(cause, source) from None


def _exact(value: object) -> Exact:
    return value if isinstance(value, int) else exact(value, "each gain and cut")


def _pass_from_dict(problem: Problem, data: Mapping[str, Any]) -> Pass:
    # JSON holds areas as floats, so the exact ones come from making the moves again.
    partition = Partition(problem.netlist, data["start"])
    keys = FrozenMap(dict.fromkeys(problem.cells, Forces(0, 0, 0)))

    def snapshot(record: Mapping[str, Any]) -> Snapshot:
        gains = record["gains"] | record["locked"]
        return Snapshot(
            side_a=partition.cells_on("A"),
            locked=problem.netlist.in_order(record["locked"]),
            gains=keys.with_values(
                Forces(*(_exact(gains[c][part]) for part in Forces._fields)) for c in keys
            ),
            blocked=FrozenMap({cell: partition.area_after(cell) for cell in record["blocked"]}),
            buckets=tuple((_exact(gain), tuple(cells)) for gain, cells in record["buckets"]),
            area_a=partition.area_a,
            cut=partition.cut,
        )

    records = [*data["steps"], data["end"]]
    opening = before = snapshot(records[0])
    steps: list[Step] = []
    for record, following in zip(data["steps"], records[1:], strict=True):
        moved: tuple[Cell, ...] = tuple(record.get("cells") or [record["cell"]])
        for cell in moved:
            partition.move(cell)
        step = Step(
            before,
            snapshot(following),
            moved,
            tuple(record["tied"]),
            record["reason"],
            _exact(record["gain"]),
            _exact(record["cumulative"]),
            tuple(record["critical"]),
            tuple(
                Change(c["net"], c["cell"], c["case"], _exact(c["delta"]))
                for c in record["changes"]
            ),
            tuple(
                Pair(p["a"], p["b"], _exact(p["joint"]), _exact(p["gain"]))
                for p in record.get("pairs", ())
            ),
        )
        if step.cut != _exact(record["cut"]):
            raise ValueError(f"move {len(steps) + 1} gives cut {step.cut}, not {record['cut']}")
        steps.append(step)
        before = step.after
    if data["keep"] not in range(len(steps) + 1):
        raise ValueError(f"a pass of {len(steps)} moves keeps {data['keep']}")
    return Pass(opening, tuple(steps), tuple(data["best"]), data["keep"])
