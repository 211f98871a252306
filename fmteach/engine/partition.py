"""Check the arguments of `partition` before any compiled code uses them."""

import os
from collections.abc import Iterable, Sequence
from importlib import import_module
from numbers import Integral, Real

import numpy as np

from ..basics.checks import start_cells
from ..basics.errors import InputError, one_of, suggestion
from ..basics.exact import Number
from ..circuits.circuit import Circuit
from ..circuits.opening import open_circuit
from ..core.rules import Rules
from ..files import Given
from .control import Control, Options
from .result import Partitioning, Sides


def partition(
    circuit: Circuit | Given,
    *,
    method: str = "multilevel",
    effort: str = "fast",
    seed: int = 0,
    ratio: Number | None = None,
    window: Sequence[Number] | None = None,
    tolerance: Number | None = None,
    start: str | Iterable[object] | None = None,
    starts: int | None = None,
    prefix: str | None = None,
    early_exit: int | str | None = None,
    threads: int | None = None,
    time_limit: float | None = None,
    progress: bool = True,
    debug: bool = False,
) -> Partitioning:
    """Split a circuit of any size into two balanced sides with a small cut.

    Parameters
    ----------
    circuit : Circuit, Problem, networkx graph or path
    method : {"multilevel", "fm"}
        "fm" is flat FM, with ties broken by `lifo`.
    effort : {"fast", "best"}
        "best" searches much longer: up to about a minute, unless the circuit is very large.
    seed : int
        Unless time runs out, a seed gives the same result with any number of threads.
    ratio, window, tolerance, prefix
        As in `Rules`, to replace the circuit's rules. `prefix` is for flat FM. With no balance
        rule from you or the file, both sides get at least one cell.
    start : {"random", "area", "nets"} or list of cells, optional
        For flat FM: a random start (the default), A filled in listed order, net by net, or
        these cells in A.
    starts : int, optional
        How many seeded starts to take the best of. By default `effort` decides.
    early_exit : int or "negative", optional
        For flat FM: end a pass this many moves after its best prefix, or when the next gain is
        negative while the best G is at most 1.
    threads : int, optional
        By default, one for each core.
    time_limit : float, optional
        Stop improving after this many seconds, not counting compilation.
    progress : bool
        Print to standard error when compiling, and during runs of over two seconds.
    debug : bool
        Check the invariants after every move. That is slow.

    Raises
    ------
    NoBalanceError
        If no partition in the window is found.
    InputError
        If numba is not installed, as in a browser.

    Examples
    --------
    >>> fm.partition(fm.example("five-cell"), progress=False).cut
    1
    """
    circuit = open_circuit(circuit)
    ruled = circuit.with_rules(ratio=ratio, window=window, tolerance=tolerance)
    rules = (ruled.rules or Rules()).replace(prefix=prefix)
    options = Options(
        method=one_of("method", method, ("multilevel", "fm")),
        effort=one_of("effort", effort, ("fast", "best")),
        seed=_checked_count("seed", seed, 0),
        start=_checked_start(circuit, start),
        starts=None if starts is None else _checked_count("starts", starts, 1),
        early_exit=_checked_early_exit(early_exit),
    )
    if options.method != "fm" and any(c is not None for c in (start, prefix, early_exit)):
        cause = "the start, the prefix and early exit are choices of flat FM."
        raise InputError(f'{cause} Choose the method "fm".')
    if time_limit is not None and not (isinstance(time_limit, Real) and time_limit > 0):
        raise InputError(f"the time limit must be a number of seconds above 0, not {time_limit}.")
    threads = (os.cpu_count() or 1) if threads is None else _checked_count("threads", threads, 1)

    control = Control(threads, time_limit, progress, debug, circuit.weight_unit)
    _load_numba()
    from .run import run, run_with_no_empty_side

    if ruled.rules is None or ruled.rule_is_default:
        return run_with_no_empty_side(circuit, rules, options, control)
    return run(circuit, rules, options, control)


def _load_numba() -> None:
    try:
        import_module("numba")
    except ImportError as error:
        raise InputError(
            f"partition needs numba, which cannot be loaded here ({error}). In a browser there "
            "is none: install fmteach on your computer. fm.run_fm works without it."
        ) from None


def _checked_count(name: str, value: object, least: int) -> int:
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < least:
        raise InputError(f"{name} must be a whole number, {least} or more, not {value!r}.")
    return int(value)


def _checked_early_exit(value: object) -> int | str | None:
    if isinstance(value, str):
        return one_of("early exit", value, ("negative",))
    return None if value is None else _checked_count("early_exit", value, 1)


def _checked_start(circuit: Circuit, start: object) -> str | Sides:
    if isinstance(start, str) or not isinstance(start, Iterable):
        return one_of("start", "random" if start is None else start, ("random", "area", "nets"))
    numbers = {name: number for number, name in enumerate(circuit.cell_names)}
    sides = np.ones(len(circuit.cell_names), np.uint8)
    for name in start_cells(start, numbers):
        if name not in numbers:
            cause = f'start names cell "{name}", which is not in the circuit.'
            raise InputError(cause + suggestion(name, numbers))
        sides[numbers[name]] = 0
    return sides
