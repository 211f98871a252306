"""The scene as plain data, for the painter in `picture.js`."""

from dataclasses import asdict
from typing import Any

from ...basics.exact import Exact, as_int_or_float, show
from ...core.gains import moving_nets, retaining_nets
from ...core.netlist import SIDES, Net, Partition
from ...core.problem import Problem
from ..net_names import names_in_sentences
from .layouts import DEFAULT_STYLE, Style, make_scene
from .scene import (
    FONT,
    HEADER,
    LINE,
    PADLOCK,
    PAUSE,
    PLACES,
    SHADE,
    SMALL_FONT,
    Scene,
    headings,
    wire_width,
)
from .shapes import wire


def scene_data(
    problem: Problem, style: Style = DEFAULT_STYLE, for_screen: bool = True
) -> dict[str, Any]:
    """Describe the parts that no step changes. Cells and nets are numbered in listed order."""
    scene, called = (
        make_scene(problem, style, for_screen),
        names_in_sentences(problem.netlist, style.labels),
    )
    number = {cell: i for i, cell in enumerate(problem.cells)}
    cells: list[dict[str, Any]] = [{"name": cell} for cell in problem.cells]
    nets: list[dict[str, Any]] = [
        {"name": net.name, "cells": [number[cell] for cell in net.cells]} for net in problem.nets
    ]
    for cell, box in zip(cells, scene.cells.values(), strict=True):
        cell |= {"at": box.at["A"]} if scene.dots else asdict(box)
    if not scene.dots:  # Among dots, the wires of a net meet in the middle of its cells.
        for data, net in zip(nets, problem.nets, strict=True):
            data |= asdict(scene.nets[net.name]) | {"called": called[net.name]}
            data |= {"stroke": wire_width(net), "wires": _wires_data(scene, net)}
    sizes = {"font": FONT, "small_font": SMALL_FONT, "header": HEADER, "shade": SHADE, "line": LINE}
    return vars(scene) | sizes | {"cells": cells, "nets": nets, "padlock": PADLOCK, "pause": PAUSE}


def _wires_data(scene: Scene, net: Net) -> list[dict[str, str]]:
    """For each cell of a net, its wire by the net's place and the cell's side, as in "cut-AB B"."""
    hub, boxes = scene.nets[net.name], [scene.cells[cell] for cell in net.cells]
    if not scene.divided:
        return [{"always": wire(scene, hub, "A", box.at["A"])} for box in boxes]
    cases = [(place, side) for place in PLACES for side in SIDES if side in place]
    return [
        {f"{place} {side}": wire(scene, hub, place, box.at[side]) for place, side in cases}
        for box in boxes
    ]


def gauge_data(problem: Problem) -> dict[str, Any]:
    (low, high), target = problem.window, problem.window.target
    return {
        "name": problem.notation.area,
        "window": f"{show(low)} to {show(high)}, target {show(target)}",
        "marks": [needle_data(problem, area)["share"] for area in (low, target, high)],
        "total": show(problem.netlist.area(problem.cells)),
    }


def needle_data(problem: Problem, area: Exact) -> dict[str, Any]:
    share = 100 * as_int_or_float(area) / (problem.netlist.area(problem.cells) or 1)
    return {"area": show(area), "share": round(min(100, max(0, share)), 2)}


def partition_data(problem: Problem, partition: Partition) -> dict[str, Any]:
    """Where everything is, and the nets that make up each cell's FS and TE."""
    number = {net.name: i for i, net in enumerate(problem.nets)}
    return {
        "sides": "".join(partition.side.values()),
        "headings": headings(problem, partition.area_a, partition.cut),
        "fs": [[number[net.name] for net in moving_nets(c, partition)] for c in problem.cells],
        "te": [[number[net.name] for net in retaining_nets(c, partition)] for c in problem.cells],
    }
