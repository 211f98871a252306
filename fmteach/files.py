"""Open and save problems, traces, circuits and results, each in the right format."""

import os
from pathlib import Path
from typing import Any

from .basics.errors import InputError, one_of, suggestion
from .basics.nodes import NetworkxGraph
from .basics.shipped import shipped
from .basics.text import PathLike, read_text, write_file
from .circuits.download import SHA256, fetch
from .core.following import STATES
from .core.problem import Problem
from .core.trace import Trace
from .problems.problem_toml import format_problem, parse_problem
from .problems.run import as_problem, graph_for_kl, run_fm, traceable, with_one_edge_per_pair
from .problems.trace_json import parse_trace, trace_lines

Given = Trace | Problem | NetworkxGraph | PathLike  # Every view and activity accepts these.
MAX_TRACE_BYTES = 2_000_000_000


def examples() -> list[str]:
    """List the names of the examples that come with fmteach.

    >>> "five-cell" in fm.examples()
    True
    """
    return sorted(path.stem for path in shipped("data").glob("*.toml"))


def example(name: str) -> Any:
    """Load the problem of one of the `examples`, or an ISPD98 circuit such as "ibm01".

    A circuit is downloaded the first time. It is too large to trace, so use `partition`.

    >>> fm.example("five-cell")
    <Problem 'Five cells, r = 0.375': 5 cells, 5 nets, 1 ≤ area(A) ≤ 11>
    """
    if name in SHA256:
        from .circuits.opening import load_circuit

        return load_circuit(fetch(name))
    if name not in examples():
        near = suggestion(str(name), examples())
        if str(name).lower().startswith("ibm"):
            near = f" The circuits are: {', '.join(SHA256)}."
        raise InputError(f'there is no example "{name}".{near}')
    return load(shipped("data") / f"{name}.toml")


def load(path: PathLike, *, format: str | None = None) -> Problem:
    """Load a problem from a problem file, a trace, or a circuit that is small enough to trace.

    `format` names a circuit's format, as in `load_circuit`.

    >>> fm.save(fm.example("five-cell"), "mine.toml")
    >>> fm.load("mine.toml").start
    ('a', 'b')
    """
    return open_problem(_load(path, format))


def _load(
    path: PathLike, format: str | None = None, announce: bool = False, **rules: Any
) -> Trace | Problem:
    suffix = Path(path).suffix.lower() if format is None else ""
    if suffix == ".json":
        return load_trace(path)
    if suffix == ".toml":
        return parse_problem(read_text(path), path)
    from .circuits.opening import load_problem  # Only circuits need numpy.

    return load_problem(path, format, announce, **rules)


def load_trace(path: PathLike) -> Trace:
    """Load a trace from a JSON file that `save` or `fmteach trace --format json` wrote.

    >>> fm.save(fm.run_fm(fm.example("five-cell")), "run.json")
    >>> fm.load_trace("run.json").cut
    1
    """
    return parse_trace(read_text(path, MAX_TRACE_BYTES), path)


def open_given(
    given: Given, format: str | None = None, announce: bool = False, **rules: Any
) -> Trace | Problem:
    """Get a trace or a problem from the object itself, a graph, a file, or an example's name."""
    if not isinstance(given, str | os.PathLike):
        return given if isinstance(given, Trace) else as_problem(given)
    path = Path(given)
    if str(path) in SHA256 and not path.is_file():
        raise InputError("this circuit is too large to trace. Use `fmteach partition`.", path)
    if path.is_file() or path.suffix or len(path.parts) > 1:
        return _load(path, format, announce, **rules)
    if str(path) not in examples():
        near = suggestion(str(path), examples())
        raise InputError(f"there is no such file or example.{near}", given)
    return load(shipped("data") / f"{path}.toml")


def open_problem(
    given: Given, format: str | None = None, announce: bool = False, **rules: Any
) -> Problem:
    """Get a problem, and apply `rules`. With `announce`, print which netlist format was read."""
    problem = as_problem(open_given(given, format, announce, **rules))
    return problem.replace(**rules) if rules else problem


def open_trace(given: Given, passes: int | None = None) -> Trace:
    """Get a trace. For a problem, run FM for at most `passes` passes."""
    found = open_given(given)
    return found if isinstance(found, Trace) else run_fm(found, passes)


def save(item: object, path: PathLike, *, overwrite: bool = False) -> None:
    """Write a problem, a trace, a circuit or a result. Replace a file only with `overwrite`.

    A problem or a graph goes to `.toml`, and a trace to `.json`. A circuit goes to `.hgr`, or to
    `.nodes` with `.nets` beside it. A result of `partition` gets the result format of its circuit.

    >>> fm.save(fm.example("five-cell").replace(tie="last"), "last.toml")
    >>> fm.load("last.toml").rules.tie
    'last'
    """
    if isinstance(item, NetworkxGraph):
        item = as_problem(item)
    if not isinstance(item, Problem | Trace):
        from .circuits.opening import save_circuit_or_result

        return save_circuit_or_result(item, Path(path), overwrite)
    suffix = ".toml" if isinstance(item, Problem) else ".json"
    if Path(path).suffix.lower() != suffix:
        raise InputError(f"a {type(item).__name__} is saved under a name ending in {suffix}.", path)
    text = format_problem(item) if isinstance(item, Problem) else "".join(trace_lines(item))
    return write_file(path, text, overwrite)


def algorithm_of(given: object, asked: str | None) -> str:
    """Choose "fm" or "kl": what was `asked` for, or else that of a trace, or else FM."""
    if asked is not None:
        return one_of("algorithm", asked, STATES)
    if isinstance(given, str | os.PathLike) and Path(given).suffix.lower() == ".json":
        given = open_given(given)
    return given.algorithm if isinstance(given, Trace) else "fm"


def open_for(algorithm: str, given: Given, cliques: bool | str = False) -> Problem:
    """Open a problem as `algorithm` works on it. For Kernighan-Lin that is a graph."""
    problem = traceable(open_problem(given), None, {})
    if cliques and algorithm != "kl":
        raise InputError('cliques are for Kernighan-Lin. Add algorithm="kl" (--algorithm kl).')
    if cliques:
        return with_one_edge_per_pair(graph_for_kl(problem, cliques))
    return graph_for_kl(problem) if algorithm == "kl" else problem
