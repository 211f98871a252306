"""Read UBC's netlists: `cells nets [rows columns]`, then `k c1 ... ck` for each net."""

import numpy as np

from ...core.rules import Rules
from ..circuit import Circuit, Numbered
from .builder import without_repeats
from .lines import Lines, Reading


def read_ubc(lines: Lines) -> Reading:
    if len(header := lines.row(0)) not in (2, 4) or not "".join(header).isdigit():
        raise lines.header_error('"cells nets", perhaps with rows and columns after it')
    cells, claimed, nets = lines.read_count(0, "cells"), lines.read_count(1, "nets"), lines.part(1)
    cause = "a net is the number of its cells, and then that many cells."
    nets.refuse_rows(nets.column(0) != nets.widths - 1, cause)
    nets.refuse_rows(nets.widths == 1, "this net is empty. Give it cells, or remove it.")
    nets = nets.without_first_column()
    pins = nets.cells(slice(None), cells, first=0)
    lines.source.within_limit(len(pins), "pins")
    lines.source.within_limit(len(nets), "nets")
    lines.source.require_all(len(nets), claimed, "nets")
    circuit = Circuit(
        Numbered("", range(cells)),
        Numbered("n", range(len(nets))),
        *without_repeats(nets.begins, pins),
        np.ones(cells, np.int64),
        np.ones(len(nets), np.int64),
        rules=Rules(window=(cells // 2, cells - cells // 2)),  # The sides differ by at most one.
    )
    return Reading(circuit, claimed, len(nets))
