"""Run FM or Kernighan-Lin on a problem: check the arguments, and call the core."""

from collections import deque
from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations
from typing import Any

from ..basics.checks import TO_GRAPH, MadeUpName
from ..basics.errors import InputError, one_of
from ..basics.exact import Exact
from ..basics.nodes import NetworkxGraph, with_names
from ..core.fm import run_passes
from ..core.following import STATES, make_move, whole_pass
from ..core.netlist import Cell
from ..core.problem import SETTINGS, OpenStart, Problem
from ..core.recorder import Recorder
from ..core.state import Move, PassState
from ..core.trace import Pass, Trace

MAX_CELLS = 2_000
MAX_PINS = 250_000
MAX_KL_CELLS = 300


def run_fm(
    problem: Problem, passes: int | None = None, *, moves: Iterable[object] = (), **changes: Any
) -> Trace:
    """Run FM on `problem` and record every step.

    Parameters
    ----------
    problem : Problem, networkx graph, path or an example's name
    passes : int, optional
        Stop after this many. By default the run ends with the first pass that keeps nothing.
    moves : list of cells, optional
        The first base cells of the run, to make other choices where cells tie. After these, the
        tie rule decides.
    **changes
        `tie`, `prefix`, `ratio`, `window`, `tolerance` or `start`, to replace the problem's own.

    Examples
    --------
    >>> fm.run_fm(fm.example("seven-node"), passes=1, tie="last")
    <FM trace: 1 pass, cut 6 -> 2>
    """
    return run_algorithm(
        "fm", traceable(problem, passes, changes), passes, [(cell,) for cell in moves]
    )


def run_algorithm(
    algorithm: str, problem: Problem, passes: int | None, moves: Sequence[Iterable[object]] = ()
) -> Trace:
    """Run "fm" or "kl" on a problem that has been checked for it."""
    chosen = deque(tuple(map(str, with_names(move, problem.cells))) for move in moves)
    one_pass = partial(pass_with_chosen_ties, chosen=chosen) if chosen else whole_pass
    made = run_passes(one_pass, STATES[algorithm], problem, passes)
    if chosen:
        extra = " ".join(chosen[0])
        raise InputError(f'the run is over before it can move "{extra}". Give fewer moves.')
    return Trace(problem, made, algorithm)


def pass_with_chosen_ties(state: PassState, chosen: deque[Move]) -> Pass:
    """Make the `chosen` moves, and then those of the tie rule."""
    record = Recorder(state)
    while tied := state.best_moves():
        wanted = chosen.popleft() if chosen else state.move_by_rule(tied)
        move = next((move for move in tied if sorted(move) == sorted(wanted)), None)
        if move is None:
            raise InputError(_why_not(state, wanted, tied, len(record.steps) + 1))
        make_move(record, *move)
    keep = state.best_prefix()
    state.undo_after(keep)
    return record.finish(keep)


def _why_not(state: PassState, wanted: Move, tied: Sequence[Move], number: int) -> str:
    if state.algorithm == "kl":
        best = ", ".join(f"({a}, {b})" for a, b in tied)
        return f"({', '.join(wanted)}) cannot be swap {number}. The best pairs there are: {best}."
    best = ", ".join(state.problem.netlist.in_order(cell for (cell,) in tied))
    return (
        f'"{wanted[0]}" cannot be the base cell of move {number}. '
        f"The best legal cells there are: {best}."
    )


def run_kl(
    problem: Problem,
    passes: int | None = None,
    *,
    cliques: bool | str = False,
    moves: Iterable[Iterable[object]] = (),
    **changes: Any,
) -> Trace:
    """Run Kernighan-Lin on `problem` and record every step.

    The arguments are those of `run_fm`, and each of the `moves` is a pair, such as ("c", "e").
    Areas and the window are ignored, and the tie and
    prefix rules are "first" or "last" ("balance" counts as "first"). A net of three or more
    pins is refused, unless `cliques` replaces it by an edge between each two of its cells.
    With True each edge has the net's weight. With "scaled" it has weight/(k − 1), for k pins.

    Examples
    --------
    >>> fm.run_kl(fm.example("kl-six"))
    <KL trace: 2 passes, cut 22 -> 18 -> 18>
    >>> fm.run_kl(fm.example("eight-cell"), 1, cliques="scaled", start=["a", "b", "d", "e"])
    <KL trace: 1 pass, cut 5 -> 3>
    """
    pairs = list(moves)
    if not all(isinstance(pair, Collection) and not isinstance(pair, str) for pair in pairs):
        raise InputError('each of the moves must be a list of names, such as ["a", "b"].')
    return run_algorithm(
        "kl", graph_for_kl(traceable(problem, passes, changes), cliques), passes, pairs
    )


def graph_for_kl(problem: Problem, cliques: bool | str = False) -> Problem:
    """Check that Kernighan-Lin can run on `problem`, and return the graph that it runs on."""
    if scaled := isinstance(cliques, str):
        one_of("kind of cliques", cliques, ["scaled"])
    if len(problem.cells) > MAX_KL_CELLS:
        raise InputError(
            f"{len(problem.cells):,} cells are too many for Kernighan-Lin, which tries every "
            f"pair for every swap. Its limit is {MAX_KL_CELLS}."
        )
    if problem.rules.tie in ("lifo", "fifo"):
        raise InputError('Kernighan-Lin has no buckets: its tie rule is "first" or "last".')
    if wide := next((net for net in problem.nets if len(net.cells) > 2), None):
        if not cliques:
            raise InputError(
                f"Kernighan-Lin works on graphs, but net {wide.name} has {len(wide.cells)} pins. "
                "Use FM, or turn such nets into cliques with cliques=True (--cliques) or "
                'cliques="scaled" (--scaled-cliques).'
            )
        problem = traceable(_nets_to_cliques(problem, scaled), None, {})
    tie, prefix = (r.replace("balance", "first") for r in (problem.rules.tie, problem.rules.prefix))
    return problem.replace(tie=tie, prefix=prefix)


def _nets_to_cliques(problem: Problem, scaled: bool) -> Problem:
    taken = {net.name for net in problem.nets}
    edges: dict[str, tuple[Cell, Cell]] = {}
    weights: dict[str, Exact] = {}
    for net in problem.nets:
        for i, ends in enumerate(combinations(net.cells, 2), 1):
            name = net.name
            while len(net.cells) > 2 and (name in taken or name in edges):
                name = MadeUpName(f"{name}.{i}")
            edges[name] = ends
            weights[name] = Fraction(net.weight, len(net.cells) - 1) if scaled else net.weight
    return _with_edges(problem, edges, weights)


def _with_edges(
    problem: Problem, edges: Mapping[str, Sequence[Cell]], weights: Mapping[str, Exact]
) -> Problem:
    """Copy `problem`, with these edges in place of its nets."""
    kept: dict[str, Any] = {key: getattr(problem, key) for key in SETTINGS}
    return Problem(problem.areas, edges, problem.start, weights=weights, **kept)


def as_problem(given: object) -> Problem:
    """Get the problem from a problem, a trace or a networkx graph."""
    if isinstance(given, NetworkxGraph):
        return Problem.from_networkx(given, OpenStart())
    if isinstance(given, Trace | Problem):
        return given.problem if isinstance(given, Trace) else given
    is_data = isinstance(given, list | dict) or hasattr(given, "shape")
    advice = TO_GRAPH if is_data else 'Try "five-cell", or make a problem with fm.Problem(...).'
    raise InputError(
        "a trace, a problem, a networkx graph, an example's name or a path is needed here, not a "
        f"{type(given).__name__}. {advice}"
    )


def with_one_edge_per_pair(graph: Problem) -> Problem:
    """Add up parallel edges, so that pictures and reasons have the numbers of the cost matrix."""
    costs: dict[tuple[Cell, ...], Exact] = {}
    for net in graph.nets:
        ends = graph.netlist.in_order(net.cells)
        costs[ends] = costs.get(ends, 0) + net.weight
    edges = {f"e{i}": ends for i, ends in enumerate(costs, 1)}
    weights = {name: costs[ends] for name, ends in edges.items()}
    return _with_edges(graph, edges, weights)


def traceable(problem: Problem, passes: int | None, changes: dict[str, Any]) -> Problem:
    """Check that `problem` is small enough to trace, and apply `changes` to it."""
    if passes is not None and (not isinstance(passes, int) or passes < 1):
        raise InputError(f"passes must be a whole number, 1 or more, not {passes!r}.")
    check_size(len(problem.cells), problem.netlist.pins)
    return problem.replace(**changes) if changes else problem


def check_size(cells: int, pins: int, source: object = None) -> None:
    if cells > MAX_CELLS or pins > MAX_PINS:
        raise InputError(
            f"{cells:,} cells and {pins:,} pins are too many to trace. A trace stores every "
            f"gain at every move, so its limit is {MAX_CELLS:,} cells and {MAX_PINS:,} pins. "
            "Use `fmteach partition` for a circuit of this size.",
            source,
        )
