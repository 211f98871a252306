"""The gain of a cell, and how one move changes the gains of the others."""

from collections.abc import Iterator
from typing import NamedTuple

from ..basics.exact import Exact, simplest
from .netlist import OTHER, Cell, Net, Partition, total_weight

# The four cases in which a move changes gains, and what the books call them.
CASES = {
    "now-cut": "T = 0 before",
    "no-longer-alone": "T = 1 before",
    "now-uncut": "F = 0 after",
    "now-alone": "F = 1 after",
}


class Forces(NamedTuple):
    """What pulls a cell across the cut, what holds it back, and the difference."""

    fs: Exact
    te: Exact
    gain: Exact


def moving_nets(cell: Cell, partition: Partition) -> list[Net]:
    """The cut nets on which `cell` is alone on its side. Moving it uncuts them."""
    nets = partition.netlist.nets_of[cell]
    return [net for net in nets if partition.is_cut(net) and partition.is_alone(cell, net)]


def retaining_nets(cell: Cell, partition: Partition) -> list[Net]:
    """The uncut nets that join `cell` to other cells. Moving it cuts them."""
    nets = partition.netlist.nets_of[cell]
    return [net for net in nets if not partition.is_cut(net) and len(net.cells) > 1]


def forces(cell: Cell, partition: Partition) -> Forces:
    """FS, TE and the gain FS − TE, which is the fall in the cut if `cell` moves."""
    fs = total_weight(moving_nets(cell, partition))
    te = total_weight(retaining_nets(cell, partition))
    return Forces(fs, te, simplest(fs - te))


class Change(NamedTuple):
    """What a critical net does to the gain of one cell, and by which of the four cases."""

    net: str
    cell: Cell
    case: str
    delta: Exact


def is_critical(net: Net, base: Cell, partition: Partition) -> bool:
    """Leaving `base` aside, has `net` at most one cell on one of the sides?"""
    side = partition.side[base]
    return partition.count(net, OTHER[side]) <= 1 or partition.count(net, side) - 1 <= 1


def gain_changes(net: Net, base: Cell, partition: Partition) -> Iterator[Change]:
    """The changes that `net` makes to its other cells, now that `base` has moved.

    In the books' notation, `there` has T(n) cells before the move and `behind` F(n) after it.
    """
    to_side = partition.side[base]
    there = [cell for cell in net.cells if partition.side[cell] == to_side and cell != base]
    behind = [cell for cell in net.cells if partition.side[cell] != to_side]
    if len(there) == 0:  # The net becomes cut, so it holds nobody back: TE falls.
        yield from (Change(net.name, cell, "now-cut", +net.weight) for cell in behind)
    if len(there) == 1:  # The cell that was alone over there gets company: FS falls.
        yield Change(net.name, there[0], "no-longer-alone", -net.weight)
    if len(behind) == 0:  # The net becomes uncut, so it holds everybody back: TE rises.
        yield from (Change(net.name, cell, "now-uncut", -net.weight) for cell in there)
    if len(behind) == 1:  # One cell is left alone, and could uncut the net: FS rises.
        yield Change(net.name, behind[0], "now-alone", +net.weight)


def changed(old: Forces, change: Change) -> Forces:
    """`old` after `change`. Each case alters just one of FS and TE."""
    gain = simplest(old.gain + change.delta)
    if change.case in ("now-cut", "now-uncut"):
        return Forces(old.fs, simplest(old.te - change.delta), gain)
    return Forces(simplest(old.fs + change.delta), old.te, gain)
