"""Read and write hMETIS: `nets cells [fmt]`, a line for each net, then optional areas."""

from ...basics.errors import InputError
from ..circuit import Circuit, Numbered
from .builder import without_repeats
from .lines import Lines, Reading, ones

# For each fmt in the header: whether the file has net weights, and whether it has areas.
FMT_CODES = {"": (False, False), "1": (True, False), "10": (False, True), "11": (True, True)}


def read_hmetis(lines: Lines) -> Reading:
    header = lines.row(0)
    if len(header) not in (2, 3) or (fmt := "".join(header[2:]).lstrip("0")) not in FMT_CODES:
        raise lines.header_error('"nets cells", perhaps with 1, 10 or 11 after it')
    claimed, cells = lines.read_count(0, "nets"), lines.read_count(1, "cells")
    has_weights, has_areas = FMT_CODES[fmt]
    area_rows = cells if has_areas else 0
    found = lines.source.within_limit(len(lines) - 1 - area_rows, "nets")
    end = 1 + max(found, claimed)
    nets, area_lines = lines.part(1, end), lines.part(end)

    weights, weight_unit = ones(len(nets))
    if has_weights:
        nets.refuse_rows(nets.widths < 2, "this net is empty: its weight has no cells after it.")
        weights, weight_unit = nets.amounts(nets.begins[:-1])
        nets = nets.without_first_column()
    if found < claimed:
        _refuse_empty_net(lines, claimed - found)
    pins = nets.cells(slice(None), cells)
    lines.source.within_limit(len(pins), "pins")
    if found < claimed:
        areas_too = f" and {cells:,} areas" if has_areas else ""
        cause = f"{len(lines) - 1:,} lines after a header of {claimed:,} nets{areas_too}"
        raise lines.source.cut_short(cause)

    area_lines.refuse_rows(area_lines.widths > 1, "a cell's area is one number.")
    areas, unit = area_lines.amounts(slice(None), are_areas=True) if has_areas else ones(cells)
    names = Numbered("", range(1, cells + 1)), Numbered("n", range(1, found + 1))
    arrays = without_repeats(nets.begins, pins)
    circuit = Circuit(*names, *arrays, areas, weights, unit, weight_unit=weight_unit)
    return Reading(circuit, claimed, found)


def _refuse_empty_net(lines: Lines, missing: int) -> None:
    """Report an empty net if the file has an empty line for each missing net."""
    empty = lines.empty_lines()
    if missing in (len(empty), (empty < lines.numbers[-1]).sum()):
        cause = "the net on this line is empty. Give it cells, or remove it and count one net less."
        raise lines.source.error(cause, int(empty[0]))


def format_hmetis(circuit: Circuit) -> str:
    """Return the text of an hMETIS file. This format has no names."""
    if circuit.area_unit != 1:
        raise InputError("an hMETIS file holds only whole areas. Save it as .nodes instead.")
    if circuit.weight_unit != 1:
        raise InputError("an hMETIS file holds only whole weights. Multiply them all alike first.")
    has_weights, has_areas = (circuit.weights != 1).any(), (circuit.areas != 1).any()
    fmt = next(code for code, has in FMT_CODES.items() if has == (has_weights, has_areas))
    lines = [f"{len(circuit.weights)} {len(circuit.areas)} {fmt}".strip()]
    for weight, cells in zip(circuit.weights.tolist(), circuit.nets(), strict=True):
        pins = " ".join(str(cell + 1) for cell in cells)
        lines.append(f"{weight} {pins}" if has_weights else pins)
    if has_areas:
        lines += map(str, circuit.areas.tolist())
    return "\n".join([*lines, ""])
