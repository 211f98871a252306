"""Ready-made questions on FM. Each function gives the arguments of `pose` for one moment."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from ...activities import hints
from ...basics.errors import InputError
from ...basics.exact import Exact, show
from ...basics.words import counted, listing
from ...core.gains import CASES, Change
from ...core.netlist import OTHER, Cell, Net
from ...core.state import PassState
from ...marking.misconceptions import MISCONCEPTIONS
from ...views import narration as say
from ..tied_passes import tied_passes
from .moment import Moment
from .posing import Row

Parts = dict[str, Any]
CASES_BEFORE = ("now-cut", "no-longer-alone")  # The cases that look at T(n) before the move.


def _wrong_answers(
    at: Moment, decision: str, answers: Callable[[PassState], list[Any]], moves: int | None = None
) -> list[tuple[Any, str]]:
    """What each misconception about `decision` would answer, having followed the same moves."""
    return [
        (answer, known.id)
        for known in MISCONCEPTIONS.values()
        if known.decision == decision
        for answer in answers(at.replay(known.state, moves).state)
    ]


def _so_far(at: Moment) -> str:
    moved = [step.cell for step in at.first.steps[: at.number - 1]]
    if len(moved) > 1:
        return f"Cells {listing(moved, 40)} have moved, in that order. "
    return f"Cell {moved[0]} has moved. " if moved else ""


def _balance(at: Moment) -> str:
    return f"The balance criterion (the window) is {say.window_text(at.problem)}."


def _cut_nets(at: Moment) -> list[Net]:
    return [net for net in at.problem.nets if at.partition.is_cut(net)]


def _sides(at: Moment) -> str:
    a, b = at.problem.notation.sides
    return f"Side {a} is {say.braces(at.now.side_a)}, and the other cells are in {b}."


def cut_nets(at: Moment, _of: Sequence[Cell]) -> Parts:
    cut = {net.name for net in _cut_nets(at)}
    uncut = {net.name for net in at.problem.nets} - cut
    if not cut:
        raise InputError("no net is cut here, so there is none to ask for.")
    return {
        "text": f"{_sides(at)} Which nets are cut?",
        "answer": cut,
        "hints": [
            "Take the nets one at a time, and look at the side of each of their cells.",
            f"A net is cut if it has a cell on each side. That is true of {len(cut)} here.",
        ],
        "mistakes": [(uncut, "Those are the uncut nets, whose cells are all on one side.")],
        "why": "Each of these has a cell on each side.",
        "noun": "net",
        "hide_cut": True,
    }


def cut(at: Moment, _of: Sequence[Cell]) -> Parts:
    nets = _cut_nets(at)
    names = say.called_nets(nets, at.problem.netlist, 20)
    pairs = sum(n.weight * at.partition.count(n, "A") * at.partition.count(n, "B") for n in nets)
    weights = " + ".join(show(net.weight) for net in nets) or "0"
    return {
        "text": f"{_sides(at)} What is the cut?",
        "answer": at.now.cut,
        "hints": [
            "Find the nets that have a cell on each side.",
            "Add up their weights. A net counts once, however many cells it has.",
        ],
        "mistakes": [
            (len(nets), "ignores-weights"),
            (
                pairs,
                "That counts the pairs of cells on different sides. A cut net counts only once.",
            ),
        ],
        "why": f"The cut nets are {names or 'none'}: {weights}.",
        "hide_cut": True,
    }


def gains(at: Moment, of: Sequence[Cell]) -> Parts:
    word = at.problem.notation.gain
    cells = {f"{word}({c})": c for c in of or at.problem.cells if of or c not in at.now.locked}

    def row(state: PassState) -> dict[str, Exact]:
        return {label: state.gains[cell].gain for label, cell in cells.items()}

    def helps(wrong: Row) -> Sequence[str]:
        label, given = next(iter(wrong.items()))
        assert isinstance(given, int | Fraction)
        return hints.for_gain(at.replay(), cells[label], given)[:2]

    whose = listing(of, 12) if of else "every free cell" if at.now.locked else "every cell"
    names = say.force_names(at.trace)
    return {
        "text": f"{_so_far(at)}Work out the {'gains' if of[1:] else 'gain'} of {whose}.",
        "answer": row(at.replay().state),
        "hints": helps,
        "mistakes": _wrong_answers(at, "gain", lambda state: [row(state)]),
        "why": " ".join(say.explain_gain(cell, at.partition, names) for cell in cells.values()),
    }


def window(at: Moment, _of: Sequence[Cell]) -> Parts:
    problem, rules = at.problem, at.problem.rules
    if rules.window is not None:
        raise InputError("this problem states its window, so there is none to work out.")
    areas = listing(map(show, problem.areas.values()), 40)
    by_count = rules.window_for(len(problem.cells), 1)
    first, reason, answer, _ = hints.for_window(problem)
    return {
        "text": f"The cells have the areas {areas}. {hints.balance_rule(problem)} "
        f"What is the window for {problem.notation.area}?",
        "answer": problem.window._asdict(),
        "hints": [first, reason],
        "mistakes": [(by_count._asdict(), "counts-cells")],
        "why": answer,
        "moment": None,
    }


def blocked(at: Moment, _of: Sequence[Cell]) -> Parts:
    problem, now = at.problem, at.now
    free = [cell for cell in problem.cells if cell not in now.locked]
    by_count = at.replay(MISCONCEPTIONS["counts-cells"].state).state
    rule = (
        "" if problem.window.holds(now.area_a) else " From outside the window, it must come closer."
    )
    reasons = (f"Moving cell {c} leaves {say.outside(problem, a)}." for c, a in now.blocked.items())
    return {
        "text": f"{_so_far(at)}{_balance(at)} Which cells are blocked?",
        "answer": set(now.blocked),
        "hints": [
            f"Ignore the gains. What would {problem.notation.area} be after each move?{rule}",
            f"It is {show(now.area_a)} now. It falls by the area of a cell that leaves "
            f"{problem.notation.sides[0]}, and rises by the area of one that comes in.",
        ],
        "mistakes": [
            (set(), "ignores-balance"),
            ({cell for cell in free if not by_count.is_legal(cell)}, "counts-cells"),
            ({*now.blocked, *now.locked}, "A cell that has moved is locked, which is not blocked."),
            (set(free) - set(now.blocked), "Those are the cells that may move."),
        ],
        "why": " ".join(reasons) or "Every move is legal.",
    }


def base(at: Moment, _of: Sequence[Cell]) -> Parts:
    step, record = at.step, at.replay()
    return {
        "text": f"{_so_far(at)}{_balance(at)} Which cell is the base cell of move {at.number}? "
        "If cells tie, any of them is right.",
        "answer": step.cell,
        "accept": list(step.tied),
        "hints": lambda wrong: hints.for_base(record, str(wrong[""]))[:2],
        "mistakes": _wrong_answers(at, "move", PassState.best_cells)
        + _wrong_answers(at, "gain", _only_best),
        "why": say.explain_choice(at.trace, step),
    }


def tie(at: Moment, _of: Sequence[Cell]) -> Parts:
    step, record = at.step, at.replay()
    rival = "That cell has as good a gain, but the tie rule picks another."

    def helps(wrong: Row) -> Sequence[str]:
        if wrong[""] not in step.tied:
            return hints.for_base(record, str(wrong[""]))[:2]
        return [f"The tie is between cells {listing(step.tied, 12)}. Try the rule on each."]

    return base(at, ()) | {
        "text": f"{_so_far(at)}{_balance(at)} The cells are listed as {', '.join(at.problem.cells)}"
        f". {say.rules_text(at.problem)[1]} Which cell moves?",
        "accept": [],
        "hints": helps,
        "mistakes": [(cell, rival) for cell in step.tied]
        + _wrong_answers(at, "move", PassState.best_cells),
    }


def _only_best(state: PassState) -> list[Cell]:
    """Return the best cell if there is just one. Only then does a wrong gain explain a choice."""
    best = state.best_cells()
    return best if len(best) == 1 else []


def keep(at: Moment, _of: Sequence[Cell]) -> Parts:
    steps, problem = at.first.steps, at.problem
    record = at.replay(moves=len(steps))
    state = record.state

    def helps(wrong: Row) -> Sequence[str]:
        kept = wrong[""]
        if not isinstance(kept, int) or not 0 <= kept <= len(steps):
            return [f"The pass has {counted(len(steps), 'move')}: keep from none to all of them."]
        return hints.for_prefix(record, kept)[:2]

    return {
        "text": f"A pass starts from {problem.notation.area} = {show(state.areas[0])}. Its moves "
        f"have the gains {', '.join(show(step.gain) for step in steps)}, and leave "
        f"{problem.notation.area} = {', '.join(show(step.area_a) for step in steps)}. "
        f"{_balance(at)} How many moves are kept? If prefixes tie, any of them is right.",
        "answer": at.first.keep,
        "accept": list(at.first.best),
        "hints": helps,
        "mistakes": _wrong_answers(at, "keep", lambda wrong: wrong.best_prefixes(), len(steps)),
        "why": f"G runs {', '.join(map(show, state.totals[1:]))}. "
        + say.explain_prefix(at.trace, at.first),
        "moment": None,
    }


def whole_pass(at: Moment, _of: Sequence[Cell]) -> Parts:
    moves = (f"{step.cell} ({show(step.gain)})" for step in at.first.steps)
    return {
        "text": f"{_balance(at)} Run one pass on paper, breaking ties as you like. "
        "What is the cut after its rollback?",
        "answer": at.first.cut,
        "accept": sorted({trace.cut for trace in tied_passes(at.problem)}),
        "hints": [
            "Make a row for each move: the free cells' gains, the base cell, G and the area.",
            f"The pass can begin with cell {at.step.cell}, whose gain is {show(at.step.gain)}. "
            "In the end, subtract the highest G from the cut at the start.",
        ],
        "mistakes": [(m.trace(at.problem).cut, m.id) for m in MISCONCEPTIONS.values()],
        "why": f"The moves, with their gains, are {', '.join(moves)}. "
        + say.explain_prefix(at.trace, at.first),
        "moment": Moment(at.trace),
    }


def _crossing(at: Moment) -> str:
    source, side = at.partition.side[at.step.cell], at.problem.notation.side
    way = f"from {side(source)} to {side(OTHER[source])}"
    return f"{_so_far(at)}Cell {at.step.cell} is about to move {way}."


def _from_and_to(at: Moment, net: Net) -> tuple[int, int]:
    source = at.partition.side[at.step.cell]
    return at.partition.count(net, source), at.partition.count(net, OTHER[source])


def counts(at: Moment, _of: Sequence[Cell]) -> Parts:
    cell = at.step.cell
    before = {net.name: _from_and_to(at, net) for net in at.problem.netlist.nets_of[cell]}

    def row(change: Callable[[int, int], tuple[int, int]]) -> dict[str, int]:
        return {
            f"{letter}({name})": count
            for name, pair in before.items()
            for letter, count in zip("FT", change(*pair), strict=True)
        }

    return {
        "text": f"{_crossing(at)} Give F(n) and T(n) for each of its nets, before the move.",
        "answer": row(lambda f, t: (f, t)),
        "hints": [
            f"F(n) counts the cells of net n on the side that cell {cell} moves from, and T(n) "
            "those on the side that it moves to.",
            f"Locked cells count, and so does cell {cell}: F(n) + T(n) is the number of pins of n.",
        ],
        "mistakes": [
            (row(lambda f, t: (f - 1, t + 1)), "Those are the counts after the move."),
            (row(lambda f, t: (f - 1, t)), f"Before the move, cell {cell} itself counts in F(n)."),
            (row(lambda f, t: (t, f)), "F is the side that the cell moves from, and T the other."),
        ],
        "why": "The move then takes 1 from each F(n), and adds 1 to each T(n).",
        "names_nets": True,
    }


def update(at: Moment, of: Sequence[Cell]) -> Parts:
    step, word = at.step, at.problem.notation.gain
    nets = at.problem.netlist.nets_of[step.cell]
    free = [cell for cell in at.problem.cells if cell not in step.after.locked]
    cells = of or [cell for cell in free if any(cell in net.cells for net in nets)] or free
    changes = [change for change in step.changes if change.cell in cells]

    def row(delta: Callable[[Change], Exact]) -> dict[str, Exact]:
        return {
            f"{word}({cell})": at.now.gains[cell].gain
            + sum(delta(change) for change in changes if change.cell == cell)
            for cell in cells
        }

    def worked(net: Net) -> str:
        its = (c for c in changes if c.net == net.name)
        cases = [f"{CASES[c.case]} gives {c.cell} {show(c.delta, signed=True)}" for c in its]
        return f"On {net.name}, {listing(cases, 20) or 'none of these gains changes'}."

    old = listing((f"{word}({c}) = {show(at.now.gains[c].gain)}" for c in cells), 40)
    tally = ("{}: F = {}, T = {}".format(net.name, *_from_and_to(at, net)) for net in nets)
    only_before = row(lambda c: c.delta if c.case in CASES_BEFORE else 0)
    only_after = row(lambda c: 0 if c.case in CASES_BEFORE else c.delta)
    return {
        "text": f"{_crossing(at)} Now {old}. Use F(n) and T(n) to find the gains after the move.",
        "answer": row(lambda change: change.delta),
        "hints": [
            f"Take the nets of cell {step.cell} one at a time. Is T(n) 0 or 1 before the move? "
            "Is F(n) 0 or 1 after it? Both can be so.",
            f"Before the move the counts are {'; '.join(tally)}. T = 0 raises every other cell, "
            "and T = 1 lowers that one. Afterwards F = 0 lowers every other cell, and F = 1 "
            "raises that one. Each change is the net's weight.",
        ],
        "mistakes": [
            (row(lambda _: 0), "stale-gains"),
            (row(lambda change: 1 if change.delta > 0 else -1), "ignores-weights"),
            (row(lambda change: -change.delta), "Each of those changes has the wrong sign."),
            (only_before, "That uses T(n) before the move, but not F(n) after it."),
            (only_after, "That uses F(n) after the move, but not T(n) before it."),
        ],
        "why": " ".join(map(worked, nets)),
        "names_nets": True,
    }
