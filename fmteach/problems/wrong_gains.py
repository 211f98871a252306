"""Wrong formulas for the gain of a cell. Each is one of the misconceptions."""

from ..core.gains import Forces, forces, moving_nets, retaining_nets
from ..core.netlist import Cell, Partition, total_weight


def sign_flipped(cell: Cell, partition: Partition) -> Forces:
    fs, te, _ = forces(cell, partition)
    return Forces(fs, te, te - fs)


def no_retention(cell: Cell, partition: Partition) -> Forces:
    fs, _, _ = forces(cell, partition)
    return Forces(fs, 0, fs)


def every_cut_net(cell: Cell, partition: Partition) -> Forces:
    fs = total_weight(net for net in partition.netlist.nets_of[cell] if partition.is_cut(net))
    te = forces(cell, partition).te
    return Forces(fs, te, fs - te)


def ignores_weights(cell: Cell, partition: Partition) -> Forces:
    fs, te = len(moving_nets(cell, partition)), len(retaining_nets(cell, partition))
    return Forces(fs, te, fs - te)
