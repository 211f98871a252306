"""Sentences that explain a step from its own numbers."""

from collections.abc import Iterable, Mapping
from itertools import groupby

from ..basics.exact import Exact, apart, show
from ..basics.words import counted, listing
from ..core.gains import Change, forces, moving_nets, retaining_nets
from ..core.kl import SwapState
from ..core.netlist import SIDES, Cell, Net, Netlist, Partition
from ..core.problem import Problem
from ..core.trace import Pair, Pass, Snapshot, Step, Trace
from ..problems.sheet import TERMS
from .net_names import names_in_sentences

SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
TIE_REASONS = {
    "first": "is listed first",
    "last": "is listed last",
    "lifo": "entered the bucket last",
    "fifo": "entered the bucket first",
}
PREFIX_REASONS = {"first": "the shortest", "last": "the longest"}
ALGORITHMS = {"fm": "Fiduccia-Mattheyses (FM)", "kl": "Kernighan-Lin (KL)"}
LONGEST_UPDATE = 330  # An update that takes more characters net by net is told by its sums,
CELLS_TOLD = 40  # and one that changes more gains than this by their number.
UPDATES_TOLD = 6  # With more neighbours, the update of D is told without its arithmetic.


def called(names: str | Iterable[str], noun: str = "cell", most: int = 6) -> str:
    """Names for a sentence: "a and b", but "cells 1 and 2", which could be taken for numbers.

    A name that could be taken for a side gets the noun too. To start a sentence, give "Cell".
    """
    names = [names] if isinstance(names, str) else list(names)
    if all(name[:1].isalpha() and name not in SIDES for name in names[:most]):
        return listing(names, most)
    if len(names) > most:  # In "and 2 more", the 2 could be taken for a name.
        return f"{noun}s {', '.join(names[: most - 1])}, … ({len(names)} in all)"
    return f"{noun if len(names) == 1 else noun + 's'} {listing(names, most)}"


def called_nets(nets: Iterable[Net], netlist: Netlist, most: int = 6) -> str:
    """Name nets for a sentence. An edge with no name of its own is called by its ends."""
    names = names_in_sentences(netlist)
    return called((names[net.name] for net in nets), "net", most)


def heading(trace: Trace) -> str:
    """The algorithm and the problem, whose own title may well name the other algorithm."""
    name, title = ALGORITHMS[trace.algorithm], trace.problem.title
    return f"{name} run on “{title}”" if title else name


def braces(cells: Iterable[Cell]) -> str:
    names = list(cells)
    return f"{{{', '.join(names)}}}" if len(names) <= 12 else f"{len(names)} cells"


def side_text(problem: Problem, side_a: tuple[Cell, ...]) -> str:
    """Side A, as in "A = {a, b}", or by its number of cells if they are many."""
    name = problem.notation.sides[0]
    return f"{name} = {braces(side_a)}" if len(side_a) <= 12 else f"{braces(side_a)} in {name}"


def total_name(moves: int) -> str:
    return f"G{moves}".translate(SUBSCRIPTS)


def move_noun(trace: Trace) -> str:
    return TERMS[trace.algorithm].move


def window_text(problem: Problem) -> str:
    low, high = problem.window
    return f"{show(low)} ≤ {problem.notation.area} ≤ {show(high)}"


def rules_text(problem: Problem) -> list[str]:
    """The balance, tie and prefix rules, a sentence each."""
    rules, area = problem.rules, problem.notation.area
    total, largest = problem.netlist.area(problem.cells), max(problem.areas.values())
    origin = ""
    if rules.ratio is not None:
        origin = f", from {show(rules.ratio)} × {show(total)} ± {show(largest)}"
    if rules.tolerance is not None:
        origin = f", from (50 ± {show(rules.tolerance)})% of {show(total)}"
    closest = f"leaves {area} closest to {show(problem.window.target)}"
    tie = TIE_REASONS.get(rules.tie, f"{closest}, then the one listed first")
    prefix = PREFIX_REASONS.get(rules.prefix, f"the one that {closest}, then the shortest")
    return [
        f"Balance: {window_text(problem)}{origin}.",
        f"Of tied cells, move the one that {tie}.",
        f"Of tied prefixes, keep {prefix}.",
    ]


def balance_arithmetic(problem: Problem) -> list[str]:
    """Work the balance criterion out line by line, as the textbook does."""
    rules, area = problem.rules, problem.notation.area
    total, largest = show(problem.netlist.area(problem.cells)), show(max(problem.areas.values()))
    result = f"{window_text(problem)}. The target is the middle, {show(problem.window.target)}."
    if rules.ratio is not None:
        share = f"{show(rules.ratio)} × {total}"
        return [
            f"The ratio factor is r = {show(rules.ratio)}, the total area is {total}, "
            f"and the largest cell has area {largest}.",
            f"{share} − {largest} ≤ {area} ≤ {share} + {largest}",
            result,
        ]
    if rules.tolerance is not None:
        percent = show(rules.tolerance)
        return [
            f"The tolerance is {percent}%, and the total area is {total}.",
            f"(50 − {percent})% × {total} ≤ {area} ≤ (50 + {percent})% × {total}",
            result,
        ]
    return [f"The problem gives the limits, and the total area is {total}.", result]


def rules_of(trace: Trace) -> list[str]:
    return (rules_text if trace.algorithm == "fm" else swap_rules_text)(trace.problem)


def swap_rules_text(problem: Problem) -> list[str]:
    """State the rules of Kernighan-Lin, whose tie and prefix rules are "first" or "last"."""
    (side_a, side_b), listed = problem.notation.sides, TIE_REASONS[problem.rules.tie]
    return [
        "Swap a pair at a time, with gain D(a) + D(b) − 2 c(a, b).",
        f"Of tied pairs, swap the one whose cell in {side_a} {listed}, and then whose cell in "
        f"{side_b} {listed}.",
        f"Of tied prefixes, keep {PREFIX_REASONS[problem.rules.prefix]}.",
    ]


def explain_net(net: Net, cell: Cell, partition: Partition) -> str:
    """What one net of `cell` adds to its FS or TE, and why."""
    weight, it = show(net.weight), called(cell)
    if net in moving_nets(cell, partition):
        why, adds = f"is cut and {it} is alone on its side", f"{weight} to FS({cell})"
    elif net in retaining_nets(cell, partition):
        why, adds = "is uncut", f"{weight} to TE({cell})"
    elif partition.is_cut(net):
        why, adds = f"is cut, but {it} is not alone on its side", f"nothing to FS({cell})"
    else:
        why, adds = "has only one cell and can never be cut", f"nothing to TE({cell})"
    name = names_in_sentences(partition.netlist)[net.name]
    return f"{called(name, 'Net')} {why}, so {called(name, 'net')} adds {adds}."


def explain_gain(cell: Cell, partition: Partition, names: tuple[str, str, str]) -> str:
    """The gain of `cell` from its nets, where `names` are the words for FS, TE and the gain."""
    fs, te, gain = map(show, forces(cell, partition))
    moving, retaining = (
        f" ({called_nets(nets, partition.netlist)})" if nets else ""
        for nets in (moving_nets(cell, partition), retaining_nets(cell, partition))
    )
    return (
        f"{names[0]}({cell}) = {fs}{moving}, {names[1]}({cell}) = {te}{retaining}, "
        f"so {names[2]}({cell}) = {fs} − {te} = {gain}."
    )


def force_names(trace: Trace) -> tuple[str, str, str]:
    return ("E", "I", "D") if trace.algorithm == "kl" else ("FS", "TE", trace.problem.notation.gain)


def outside(problem: Problem, area: Exact) -> str:
    """An area that is not in the window, as in "area(A) = 0, below 1"."""
    low, high = problem.window
    bound = f"below {show(low)}" if area < low else f"above {show(high)}"
    return f"{problem.notation.area} = {show(area)}, {bound}"


def explain_start(trace: Trace, now: Snapshot) -> str:
    problem = trace.problem
    text = f"The pass starts with every cell free and a cut of {show(now.cut)}."
    if trace.algorithm == "fm" and not problem.window.holds(now.area_a):
        text += f" It has {outside(problem, now.area_a)}, so a move must come closer to the window."
    return text


def explain_gains(trace: Trace, now: Snapshot) -> str:
    gain = force_names(trace)[2]
    ranked = [f"{show(value)} for {called(cells, most=8)}" for value, cells in now.buckets[:8]]
    text = f"From the highest down, {gain} = {'; '.join(ranked)}"
    text += ", and less for the rest." if now.buckets[8:] else "."
    return f"{text} For now the window blocks {called(now.blocked)}." if now.blocked else text


def blocked_rivals(step: Step) -> list[Cell]:
    """The blocked cells whose gain is as high as the base cell's, the highest first."""
    now = step.before
    blocked = set(now.blocked)
    high = (cells for gain, cells in now.buckets if gain >= step.gain)
    return [cell for cells in high for cell in cells if cell in blocked]


def explain_choice(trace: Trace, step: Step) -> str:
    """Say in one or two sentences which cells are blocked, and why the base cell moves."""
    if step.pairs:
        return _explain_pair(step)
    problem, rivals = trace.problem, blocked_rivals(step)
    base, gain = called(step.cell, "Cell"), show(step.gain)
    if step.tied[1:]:
        choice = f"{called(step.tied, 'Cell')} tie at {gain}, and {_explain_tie(problem, step)}."
    elif len(step.before.locked) + 1 == len(problem.cells):
        choice = f"{base} is the only free cell, with gain {gain}, so it is the base cell."
    else:
        highest = "highest legal gain" if rivals else "highest gain"
        choice = f"{base} has the {highest}, {gain}, so it is the base cell."
    return f"{_explain_blocked(problem, step.before, rivals)} {choice}" if rivals else choice


def _explain_blocked(problem: Problem, now: Snapshot, rivals: list[Cell]) -> str:
    first, *others = rivals
    text = (
        f"{called(first, 'Cell')} has the highest gain, {show(now.gains[first].gain)}, "
        f"but moving it would leave {outside(problem, now.blocked[first])}"
    )
    if len(others) == 1:
        area = f"{problem.notation.area} = {show(now.blocked[others[0]])}"
        return f"{text}, and moving {called(others)} would leave {area}."
    return f"{text}, and {called(others, most=4)} are blocked too." if others else f"{text}."


def _explain_tie(problem: Problem, step: Step) -> str:
    base = called(step.cell)
    if step.reason != "balance":
        why = TIE_REASONS.get(step.reason, "was chosen instead of the tie rule's cell")
        return f"{base} {why}, so it is the base cell"
    now, target, area = step.before, problem.window.target, problem.notation.area
    side_a = set(now.side_a)
    left = {
        c: now.area_a + (-problem.areas[c] if c in side_a else problem.areas[c]) for c in step.tied
    }
    as_close = {step.area_a, 2 * target - step.area_a}
    level = [cell for cell in step.tied if left[cell] in as_close]
    if level[1:]:
        these = "they" if len(level) == len(step.tied) else called(level, most=4)
        return (
            f"{these} leave {area} equally close to the target {show(target)}; "
            f"{base} is listed first, so it is the base cell"
        )
    others = listing((f"{called(c)} gives {show(left[c])}" for c in step.tied if c != step.cell), 3)
    return (
        f"{base} is the base cell, as it leaves {area} = {show(step.area_a)}, "
        f"closest to the target {show(target)} ({others})"
    )


def pair_arithmetic(now: Snapshot, pair: Pair) -> str:
    a, b, joint, gain = pair
    d_a, d_b = now.gains[a].gain, now.gains[b].gain
    sign = "−" if d_b < 0 else "+"
    sum_text = f"{show(d_a)} {sign} {show(apart(d_b, 0))} − 2 × {show(joint)} = {show(gain)}"
    return f"D({a}) + D({b}) − 2 c({a}, {b}) = {sum_text}"


def _explain_pair(step: Step) -> str:
    a, b, _, gain = step.pairs[0]
    text = f"The best pair is ({a}, {b}): {pair_arithmetic(step.before, step.pairs[0])}."
    if level := [f"({pair.a}, {pair.b})" for pair in step.pairs[1:] if pair.gain == gain]:
        why = TIE_REASONS.get(step.reason, "was chosen instead of the tie rule's pair")
        text += f" It ties with {listing(level, 4)}, and {why}."
    return text


def destination(trace: Trace, step: Step) -> str:
    """The name of the side that the base cell moves to."""
    return trace.problem.notation.side("B" if step.cell in step.before.side_a else "A")


def explain_move(trace: Trace, step: Step, number: int | None = None) -> str:
    """What the move did to the cut and, given its `number`, to G."""
    who = called(step.moved, "Cell")
    if step.pairs:
        what = f"{who} swapped sides and are locked"
    else:
        what = f"{who} moved to {destination(trace, step)} and is locked"
    cut = f"went from {show(step.before.cut)} to" if step.cut != step.before.cut else "stayed at"
    total = f", and {total_name(number)} = {show(step.cumulative)}" if number else ""
    return f"{what}: the cut {cut} {show(step.cut)}{total}."


def changed_gains(step: Step) -> dict[Cell, tuple[Exact, Exact]]:
    """The old and the new gain of each free cell whose gain the move changed."""
    locked, old, new = set(step.after.locked), step.before.gains, step.after.gains
    touched = (change.cell for change in step.changes if change.cell not in locked)
    return {c: (old[c].gain, new[c].gain) for c in touched if old[c].gain != new[c].gain}


def changes_by_net(step: Step) -> list[list[Change]]:
    """What each critical net does to the free cells."""
    locked = set(step.after.locked)
    changes = (change for change in step.changes if change.cell not in locked)
    return [list(group) for _, group in groupby(changes, lambda change: change.net)]


def explain_update(trace: Trace, step: Step, net_names: Mapping[str, str]) -> str:
    """Say what the critical nets did to the gain of every free cell that changed."""
    if len(step.after.locked) == len(trace.problem.cells):
        return "No cell is free, so there is nothing to update."
    if step.pairs and (updates := d_updates(trace.problem, step)):
        (a, b), side = step.moved, trace.problem.notation.sides
        if len(updates) > UPDATES_TOLD:
            results = _update_in_sums(trace, step)
        else:
            sums = ", ".join(f"D′({cell}) = {arithmetic}" for cell, arithmetic in updates.items())
            results = f"So {sums}."
        return (
            f"For x in {side[0]}, D′(x) = D(x) + 2 c(x, {a}) − 2 c(x, {b}). "
            f"For x in {side[1]}, the two signs are reversed. {results}"
        )
    if not step.pairs:
        by_net = " ".join(explain_changes(changes, net_names) for changes in changes_by_net(step))
        if not by_net:
            return (
                "No critical net of this move changes a free cell, so the free gains stay the same."
            )
        if len(by_net) <= LONGEST_UPDATE:
            return by_net
    return _update_in_sums(trace, step)


def _update_in_sums(trace: Trace, step: Step) -> str:
    changed = changed_gains(step)
    if not changed:
        return f"In the end, no free cell's {force_names(trace)[2]} changes."
    if len(changed) > CELLS_TOLD:
        rises = sum(new > old for old, new in changed.values())
        return f"Of the free cells' gains, {rises} rise and {len(changed) - rises} fall."
    cells = trace.problem.netlist.in_order(changed)
    by_sum: dict[Exact, list[Cell]] = {}
    for cell in cells:
        by_sum.setdefault(changed[cell][1] - changed[cell][0], []).append(cell)
    sums = "; ".join(_amount(delta, by_sum[delta]) for delta in sorted(by_sum, reverse=True))
    if step.pairs:
        return f"Here D changes by {sums}."
    return f"Over {counted(len(step.critical), 'critical net')}, the changes add up to {sums}."


def d_formula(step: Step, cell: Cell) -> str:
    """Write the update of D for `cell`, with the names of the swapped pair in their places."""
    left, came = step.moved if cell in step.before.side_a else reversed(step.moved)
    return f"D′({cell}) = D({cell}) + 2 c({cell}, {left}) − 2 c({cell}, {came})"


def d_updates(problem: Problem, step: Step) -> dict[Cell, str]:
    """Work out D′ for each free neighbour of a swapped pair, as in "1 + 2 × 1 − 2 × 0 = 3"."""
    state, updates = SwapState(problem, step.before.side_a), {}
    from_a, from_b = map(state.edges_from, step.moved)
    for cell in problem.netlist.in_order({*from_a, *from_b} - set(step.after.locked)):
        leaving, arriving = (from_a, from_b) if cell in step.before.side_a else (from_b, from_a)
        old, new = (show(now.gains[cell].gain) for now in (step.before, step.after))
        updates[cell] = f"{old} + 2 × {show(leaving[cell])} − 2 × {show(arriving[cell])} = {new}"
    return updates


def _amount(delta: Exact, cells: list[Cell]) -> str:
    who = counted(len(cells), "cell") if cells[CELLS_TOLD:] else called(cells, most=CELLS_TOLD)
    return f"{show(delta, signed=True)} for {who}"


def explain_changes(changes: list[Change], net_names: Mapping[str, str]) -> str:
    """What one critical net does, case by case."""
    net = net_names[changes[0].net]
    whole = [change for change in changes if change.case in ("now-cut", "now-uncut")]
    alone = [
        f"{called(cell)} is {case.replace('-', ' ')} ({show(delta, signed=True)})"
        for _, cell, case, delta in changes
        if case.endswith("alone")
    ]
    if not whole:
        return f"On {called(net, 'net')}, {' and '.join(alone)}."
    amount = _amount(whole[0].delta, [change.cell for change in whole])
    state = f"{called(net, 'Net')} is {whole[0].case.replace('-', ' ')} ({amount})"
    return f"{' and '.join([state, *alone])}."


def explain_prefix(trace: Trace, record: Pass) -> str:
    """Say why the pass is over, and which prefix it keeps."""
    return f"{explain_end(trace, record)} {explain_keep(trace, record)}"


def explain_end(trace: Trace, record: Pass) -> str:
    end = record.after(len(record.steps))
    if len(end.locked) == len(trace.problem.cells):
        return "Every cell is locked."
    if trace.algorithm == "kl":
        return "No pair is left."
    return f"The window blocks every free cell ({called(end.blocked, most=4)})."


def explain_keep(trace: Trace, record: Pass) -> str:
    problem, noun = trace.problem, move_noun(trace)
    if not record.best:
        return "No prefix ends in the window, so nothing is kept."
    if not record.keep:
        return "No G is positive, so nothing is kept." if record.steps else "Nothing has moved."
    best = show(record.steps[record.keep - 1].cumulative)
    began_outside = trace.algorithm == "fm" and not problem.window.holds(record.opening.area_a)
    among = "Inside the window, " if began_outside else ""
    when = called(map(str, record.best), noun)
    text = f"{among}G is highest, at {best}, after {when}."
    keep = f"Keep {counted(record.keep, noun)}"
    if not record.best[1:]:
        return f"{text} {keep}."
    why = PREFIX_REASONS.get(problem.rules.prefix)
    if not why:
        target, area = problem.window.target, record.after(record.keep).area_a
        level = [
            m for m in record.best if apart(record.after(m).area_a, target) == apart(area, target)
        ]
        why = f"as {problem.notation.area} = {show(area)} is closest to the target {show(target)}"
        if level[1:]:
            why += " and no shorter prefix is as close"
    return f"{text} {keep}, {why}."


def explain_rollback(trace: Trace, record: Pass) -> str:
    noun, undone = move_noun(trace), record.steps[record.keep :]
    text = "There is nothing to undo."
    if undone:
        if trace.algorithm == "kl":
            cells = listing((" ↔ ".join(step.moved) for step in undone), 6)
        else:
            cells = called((step.cell for step in undone), most=12)
        text = f"Rollback: undo {counted(len(undone), noun)} ({cells})."
    side_a, cut = side_text(trace.problem, record.result), show(record.cut)
    if record.keep:
        text += f" That leaves {side_a}, and the cut is {cut} (it was {show(record.start_cut)})."
        return text if record is trace.passes[-1] else f"{text} The next pass starts here."
    if not trace.balanced:
        return f"{text} The run ends, having reached no balanced partition."
    return f"{text} The pass kept nothing, so the run ends with {side_a} and cut {cut}."
