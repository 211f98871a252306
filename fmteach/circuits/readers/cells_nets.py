"""Read cells-nets: `name area` in one file, and `NET name { cell... }` in the other."""

from dataclasses import replace
from fractions import Fraction

from ...core.rules import Rules
from ..circuit import Circuit
from .builder import Builder, Source
from .dat import add_nets


def read_cells_nets(cells: Source, nets: Source) -> Circuit:
    builder = Builder()
    builder.add_areas(cells)
    add_nets(builder, Source(nets.name, nets.uncommented().text.replace("{", " ")), "}")
    circuit = builder.circuit(nets)
    # The areas differ by strictly less than a tenth, so A holds more than 9/20 of the total.
    total = int(circuit.areas.sum())
    low = min(Fraction(9 * total // 20 + 1), Fraction(total, 2))
    window = low * circuit.area_unit, (total - low) * circuit.area_unit
    return replace(circuit, rules=Rules(window=window))
