"""Say what is wrong with a line of a move log, and which mistake in a program could cause it."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from ...basics.errors import suggestion
from ...basics.exact import Exact, show
from ...basics.words import counted, listing
from ...core.gains import CASES, moving_nets, retaining_nets
from ...core.netlist import Cell, total_weight
from ...problems import wrong_gains
from ..circuit import Circuit
from ..readers.builder import quoted
from .reading import FORMS, LogLine, is_same_gain
from .state import LoggedPass, Update

NETS_SHOWN = 20
UPDATES_SHOWN = 5
OTHER_OUTPUT = "Other output must not start with start, move or keep."
WRONG_FORMULAS = {
    "computes TE − FS (sign-flipped)": wrong_gains.sign_flipped,
    "uses FS alone (no-retention)": wrong_gains.no_retention,
    "counts every cut net in FS (every-cut-net)": wrong_gains.every_cut_net,
    "counts nets and not their weights (ignores-weights)": wrong_gains.ignores_weights,
}


def wrong_gain(state: LoggedPass, cell: Cell, word: str, is_first_pass: bool) -> str:
    fs, te, gain = state.gains[cell]
    lines = [
        f"The log gives {quoted(cell)} the gain {word[:40]}, but FS − TE = {show(fs)} − {show(te)} "
        f"= {show(gain, True)}.",
        f"Before this move, {quoted(cell)} is in {state.partition.side[cell]}. Its nets:",
        *_describe_nets(state, cell),
        *_describe_updates(state, cell),
    ]
    mistakes = [text for text, value in _wrong_values(state, cell) if is_same_gain(word, value)]
    if mistakes:
        lines += [
            f"A program gets {word[:40]} here if it makes one of these mistakes:",
            *(f"  {m}" for m in mistakes),
        ]
    if not is_first_pass:
        lines.append(
            "The earlier passes were right. Check that the counts of the nets and the gains are "
            'computed again after the rollback. To check the sides, print "start" before each pass.'
        )
    return "\n".join(lines)


def _describe_nets(state: LoggedPass, cell: Cell) -> Iterator[str]:
    partition, nets = state.partition, state.problem.netlist.nets_of[cell]
    roles = {net.name: f"adds {show(net.weight)} to FS" for net in moving_nets(cell, partition)}
    roles |= {n.name: f"adds {show(n.weight)} to TE" for n in retaining_nets(cell, partition)}
    for net in sorted(nets, key=lambda net: net.name not in roles)[:NETS_SHOWN]:
        cause = "it has one cell" if len(net.cells) == 1 else "it stays cut"
        role = roles.get(net.name, f"adds nothing, because {cause}")
        in_a, in_b = partition.count(net, "A"), partition.count(net, "B")
        yield f"  {quoted(net.name)}: {in_a} in A, {in_b} in B, {role}"
    if len(nets) > NETS_SHOWN:
        yield f"  and {len(nets) - NETS_SHOWN:,} more"
    if not nets:
        yield "  none"


def _describe_updates(state: LoggedPass, cell: Cell) -> Iterator[str]:
    updates = _updates_of(state, cell)
    if not updates:
        yield "No move of this pass has changed its gain."
        return
    first_gain = state.gains[cell].gain - _total_change(updates)
    yield (
        f"Its gain was {show(first_gain, True)} at the start of this pass, and move "
        f"{updates[-1].move} changed it last:"
    )
    if len(updates) > UPDATES_SHOWN:
        yield f"  {counted(len(updates) - UPDATES_SHOWN, 'earlier change')}, and then"
    for update in updates[-UPDATES_SHOWN:]:
        _, _, case, delta = update.change
        cause = f'case "{CASES[case]}" ({case.replace("-", " ")})'
        yield f"  {show(delta, True)} {_describe_move(update)}, {cause}"


def _describe_move(update: Update) -> str:
    move, line, base, change = update
    return f"in move {move} ({quoted(base)}, line {line}) on net {quoted(change.net)}"


def _updates_of_neighbours(state: LoggedPass, cell: Cell, case: str) -> list[Update]:
    """List, in order, what this case has done to other cells on the nets of `cell`."""
    nets = {net.name for net in state.problem.netlist.nets_of[cell]}
    others = (update for update in state.updates() if update.change.cell != cell)
    return [u for u in others if u.change.case == case and u.change.net in nets]


def _total_change(updates: Iterable[Update]) -> Exact:
    return sum(update.change.delta for update in updates)


def _updates_of(state: LoggedPass, cell: Cell) -> list[Update]:
    return [update for update in state.updates() if update.change.cell == cell]


def _wrong_values(state: LoggedPass, cell: Cell) -> Iterator[tuple[str, Exact]]:
    """Yield each known mistake, and the gain that it would give the cell."""
    gain, nets = state.gains[cell].gain, state.problem.netlist.nets_of[cell]
    one_cell_nets = total_weight(net for net in nets if len(net.cells) == 1)
    yield "counts a net of one cell in FS", gain + one_cell_nets
    yield "counts a net of one cell in TE", gain - one_cell_nets
    updates = _updates_of(state, cell)
    for case, name in CASES.items():
        change = _total_change(u for u in updates if u.change.case == case)
        yield f'misses the update in the case "{name}"', gain - change
        yield f'updates with the wrong sign in the case "{name}"', gain - 2 * change
        if case.endswith("alone") and (others := _updates_of_neighbours(state, cell, case)):
            mistake = (
                f'updates the wrong cell in the case "{name}", as {_describe_move(others[-1])}'
            )
            # The program may update this cell as well as the right one, or in place of it.
            for value in {gain + _total_change(others), gain + _total_change(others) - change}:
                yield mistake, value
    yield "never updates gains after a move (stale-gains)", gain - _total_change(updates)
    for mistake, formula in WRONG_FORMULAS.items():
        yield mistake, formula(cell, state.partition).gain


def passed_over(state: LoggedPass, base: Cell, better: Cell) -> str:
    gain, higher = (show(state.gains[cell].gain, True) for cell in (base, better))
    head = (
        f"{quoted(base)} moves with the gain {gain}, but {quoted(better)} may move and has "
        f"{higher}. Some correct programs do this. If yours must not, check that each update moves "
        f"a cell to its new bucket and raises the max pointer.\nAbout {quoted(better)}:"
    )
    return "\n".join([head, *_describe_updates(state, better)])


def ended_early(state: LoggedPass, free: Cell) -> str:
    return (
        f"The pass ends after {counted(len(state.moves), 'move')}, but {quoted(free)} is free and "
        "may move. Some correct programs do this. If yours must not, check that a negative gain "
        "does not end the pass, and that a blocked cell stays in its bucket."
    )


def not_balanced(state: LoggedPass) -> str:
    return f"No prefix ends in {window_text(state)}, so the partition is not balanced."


def cut_off(where: str) -> str:
    return (
        f"The log seems to be cut off {where}. It was checked up to there. If the program "
        "crashed, make it flush its output after each line."
    )


def other_output(line: LogLine) -> str:
    return f"{line.shown} is passed over as other output."


def wrong_form(line: LogLine) -> str:
    return f"{line.shown} cannot be read. Print {FORMS[line.keyword]}. {OTHER_OUTPUT}"


def unknown_cell(circuit: Circuit, name: str) -> str:
    if name in circuit.terminals:
        return f"{quoted(name)} is a terminal. Those are left out unless --terminals keep is given."
    names = circuit.cell_names
    near = suggestion(name[:60], names) if len(names) <= 2000 and name.isprintable() else ""
    return (
        f"The circuit has no cell {quoted(name)}. Print the names that the netlist uses, with "
        f"spaces between them. Its first cell is {quoted(names[0])}, and its last is "
        f"{quoted(names[-1])}. {OTHER_OUTPUT}{near}"
    )


def locked_cell(state: LoggedPass, cell: Cell) -> str:
    index = state.moves.index(cell)
    return (
        f"{quoted(cell)} is locked: it moved in move {index + 1} of this pass, on line "
        f"{state.lines[index]} (moves-locked). Check that a cell leaves its bucket when it moves, "
        'and that no gain update puts it back. If a new pass has begun, print "keep N" before it.'
    )


def window_text(state: LoggedPass) -> str:
    low, high = state.problem.window
    return f"the window from {show(low)} to {show(high)}"


def illegal_move(state: LoggedPass, cell: Cell) -> str:
    before, after = state.partition.area_a, state.partition.area_after(cell)
    place = "outside" if state.problem.window.holds(before) else "no closer to"
    advice = "Test the area that A has after the move"
    if state.legal_cell_above() is None:
        advice = "This window lets no free cell move, so the pass must end"
    return (
        f"Moving {quoted(cell)} out of {state.partition.side[cell]} takes area(A) from "
        f"{show(before)} to {show(after)}, which is {place} {window_text(state)}. {advice}. "
        "If your course has another balance rule, give --ratio, --window or --tolerance."
    )


def wrong_prefix(state: LoggedPass, keep: int) -> str:
    made, right = len(state.moves), state.right_prefixes()
    if not 0 <= keep <= made:
        fault = f"The log keeps {keep} moves, but this pass has made {made}."
    elif not state.problem.window.holds(state.areas[keep]):
        area = show(state.areas[keep])
        fault = f"After {counted(keep, 'move')}, area(A) is {area}, outside {window_text(state)}."
    else:
        fault = f"The log keeps {counted(keep, 'move')}, with G = {show(state.totals[keep])}."
    total, area = show(state.totals[right[0]]), show(state.areas[right[0]])
    parts = [fault, f"Keep {counted(right[0], 'move')}, with G = {total} and area(A) = {area}."]
    gains = [after - before for before, after in pairwise(state.totals)]
    if keep + 1 in right:
        parts.append("The program may print the index of a move, and not the number of moves.")
    if keep == made:
        parts.append("The program may keep the whole pass (no-rollback).")
    if 0 < keep <= made and gains[keep - 1] == max(gains):
        parts.append("The program may look for the largest gain, and not G (best-single-gain).")
    return " ".join(parts)


def wrong_start(listed: set[Cell], side_a: set[Cell], last_moves: list[Cell], keep: int) -> str:
    """Compare a start with the true side A. The last pass kept `keep` of its `last_moves`."""
    parts = ["This start is not the side A that the earlier lines lead to."]
    for label, cells in {"Missing": side_a - listed, "Must be in B": listed - side_a}.items():
        if cells:
            parts.append(f"{label}: {listing(map(quoted, sorted(cells)))}.")
    wrong = listed ^ side_a
    for kept in (keep + len(wrong), keep - len(wrong)):
        between = last_moves[min(keep, kept) : max(keep, kept)]
        if kept >= 0 and set(between) == wrong:
            parts.append(
                f"It is side A after {counted(kept, 'move')} of the last pass, but that pass keeps "
                f"{keep}. Check where the rollback begins and ends."
            )
            return " ".join(parts)
    parts.append("Check the rollback. A log must hold only one run.")
    return " ".join(parts)
