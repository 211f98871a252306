"""The check of one stage of "Write your own FM"."""

import textwrap
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

from IPython.display import Pretty, display

from ..basics.errors import InputError, suggestion
from ..basics.words import counted, listing
from ..core.problem import Problem
from ..views.narration import window_text
from ..views.pictures.figures import draw_partition
from .calls import Call, OutOfSteps, call
from .cases import COUNT, complexity, large_problem, shrink, small_problems, unusual_features
from .self_check import Reply
from .stages import STAGES, Fault, Probe

MOST_STEPS = 200_000  # For a problem of seven cells: ten times what a wasteful pass needs.
SHRUNK = 6  # How many failing problems are shrunk, in search of the smallest.
SIZES = (100, 400, 1600)
MOST_A_PIN, MOST_GROWTH = 1500, 1.6  # The worked solution takes about 150 steps a pin.


@dataclass(frozen=True, repr=False)
class StageReport(Reply):
    """A verdict, with the problem that shows it and the details."""

    details: str = ""
    problem: Problem | None = None
    picture: object = None

    def __repr__(self) -> str:
        return f"{self.message}\n{self.details}".strip()

    def _ipython_display_(self) -> None:
        details = self.details and Pretty(self.details)  # type: ignore[no-untyped-call]
        parts = [Reply(self.right, self.message), *filter(None, [details, self.picture])]
        display(*parts)  # type: ignore[no-untyped-call]


class Failure(NamedTuple):
    probe: Probe
    result: Call
    fault: Fault


def check_stage(function: Callable[..., Any], *, stage: str | None = None) -> StageReport:
    """Try a function on many small problems, and draw a smallest one that it gets wrong.

    An odd one, such as one with a net of one cell, is drawn only if no ordinary one fails.

    Parameters
    ----------
    function : callable
        One of the functions that the notebook "Write your own FM" asks for.
    stage : str, optional
        Which one, if the function has another name: cut, gain, is_legal, base_cell,
        gain_changes, best_prefix, one_pass or fast_pass.

    Returns
    -------
    A report that is true if the function is right. If not, its `problem` is the one drawn.

    Examples
    --------
    >>> fm.course.check_stage(lambda problem, side_a: 0, stage="cut").problem
    <Problem: 2 cells, 1 nets, 0 ≤ area(A) ≤ 2>
    """
    if not callable(function):
        raise InputError("give the function itself, as in check_stage(cut), without calling it.")
    own = str(getattr(function, "__name__", ""))
    name = stage or own
    if name not in STAGES:
        raise InputError(f'there is no stage "{name}".{suggestion(name, STAGES)}')

    def failure(problem: Problem) -> Failure | None:
        for probe in STAGES[name](problem):
            result = call(function, probe.arguments, MOST_STEPS)
            if fault := _call_fault(result) or probe.judge(result.answer):
                return Failure(probe, result, Fault(fault) if isinstance(fault, str) else fault)
        return None

    problems = small_problems(unit_areas=name == "fast_pass")
    if failing := list(islice(filter(failure, problems), SHRUNK)):
        smallest = min((shrink(problem, failure) for problem in failing), key=complexity)
        if found := failure(smallest):
            return _report(own if own.isidentifier() else name, smallest, found)
        return StageReport(False, f"✗ {name} gives different answers to the same question.")
    right = f"✓ {name} is right on all {COUNT} problems."
    return _check_linear_time(function, right) if name == "fast_pass" else StageReport(True, right)


def _call_fault(result: Call) -> str:
    """Describe an error or a changed argument. Return "" if the call had neither."""
    if result.error is None and not result.changed:
        return ""
    if result.error is None:
        advice = "Its caller still needs the old one, so work on a copy."
        return f"It changed its argument {result.changed}. {advice}"
    if isinstance(result.error, OutOfSteps):
        return f"It was stopped after {result.steps - 1:,} steps. Is there a loop that never ends?"
    place, error = result.place, result.error
    lines = [f"It raised {type(error).__name__}: {error}"]
    if place.filename != call.__code__.co_filename:
        lines.append(f"    in {place.name}: {place.line}")
    if type(error) is NameError:
        lines.append("Have you run the cells above this one?")
    return "\n".join(lines)


def _report(name: str, problem: Problem, failure: Failure) -> StageReport:
    probe, result, fault = failure
    if isinstance(result.error, NotImplementedError) or result.answer is ...:
        stub = result.place.name if result.error else name
        needed = "" if stub == name else f", and {name} needs it"
        return StageReport(
            False, f"{stub} is not written yet{needed}. Fill it in and run its cell."
        )
    lines = [_call_in_words(name, problem, probe.arguments)]
    if probe.needs_window:
        lines.append(f"The window is {window_text(problem)}.")
    lines += [textwrap.fill(line, 96) for line in fault.why.splitlines()]
    if result.error is None and result.answer is None and "gains" not in probe.arguments:
        lines.append("Is a return statement missing?")
    if odd := unusual_features(problem):
        lines.append(f"It is right on every ordinary netlist tried. This one has {listing(odd)}.")
    if fault.moment:
        lines.append("The picture shows how things stand just before that move.")
    if result.printed:
        lines += ["It printed:", *(f"    {line[:92]}" for line in result.printed.splitlines()[:20])]
    picture = draw_partition(problem, *fault.moment or (problem.start, probe.marks))
    smallest = f"{counted(len(problem.cells), 'cell')} and {counted(len(problem.nets), 'net')}"
    message = f"✗ Not yet. The smallest netlist found on which {name} fails has {smallest}."
    return StageReport(False, message, "\n".join(lines), problem, picture)


def _call_in_words(name: str, problem: Problem, arguments: Mapping[str, Any]) -> str:
    """Write a call as Python, such as "gain(problem, side_a={'a'}, cell='b')"."""
    (first_name, first), _side_a, *others = arguments.items()
    side_a = f"{{{', '.join(map(repr, problem.start))}}}" if problem.start else "set()"
    written = [getattr(first, "name", first_name), f"side_a={side_a}"]
    written += [f"{key}={value!r}" for key, value in others]
    return f"{name}({', '.join(written)})"


def _check_linear_time(function: Callable[..., Any], right: str) -> StageReport:
    """Check that the pass takes about as many steps for each pin on much larger circuits."""
    rates: list[float] = []
    for cells in SIZES:
        problem, most = large_problem(cells), MOST_GROWTH * rates[0] if rates else MOST_A_PIN
        [probe], pins = STAGES["fast_pass"](problem), problem.netlist.pins
        result = call(function, probe.arguments, most * pins)
        if isinstance(result.error, OutOfSteps):
            before = f"{rates[0]:.0f} steps a pin on {SIZES[0]} cells, but " if rates else ""
            message = (
                f"✗ fast_pass is right, but not linear yet. It takes {before}over {most:,.0f} "
                f"steps a pin on {cells:,} cells. Does each move look at every cell, at every "
                "net, or at the cells of a net that is not critical?"
            )
            return StageReport(False, message)
        # Replaying a pass is quadratic, so only the first circuit's moves are checked.
        if fault := _call_fault(result) or (not rates and probe.judge(result.answer)):
            why = fault if isinstance(fault, str) else fault.why
            message = f"✗ fast_pass is right on the small problems, but not on {cells:,} cells."
            return StageReport(False, message, textwrap.fill(why, 96), problem)
        rates.append(result.steps / pins)
    first, last = (f"{rates[i]:.0f} steps a pin on {SIZES[i]:,} cells" for i in (0, -1))
    return StageReport(True, f"{right} It is linear too: {first}, and {last}.")
