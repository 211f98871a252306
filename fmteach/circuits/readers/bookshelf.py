"""Read and write Bookshelf: `.nodes`, `.nets`, and optional areas and net weights in `.wts`."""

import re
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ...basics.errors import InputError
from ...basics.exact import Exact, number, storable
from ..circuit import Circuit
from .builder import Builder, Source, quoted

COUNTS = {"numnodes": "cells", "numterminals": "terminals", "numnets": "nets", "numpins": "pins"}
# "UCLA nodes 1.0" or "NumNodes : 6"
HEADER_LINE = re.compile(rf"\s*+(?:UCLA[ \t].*|({'|'.join(COUNTS)})\b[ \t]*:?(.*))", re.IGNORECASE)
NET_LINE = re.compile(r"\s*+NetDegree\b[\s:]*(\S*)\s*(\S*)", re.IGNORECASE)  # "NetDegree : 2 n1"
UNWRITABLE_NAME = re.compile(r"\s|\0#")  # "a b" or "#a", where a zero byte comes before each name
TERMINAL_WORDS = ("terminal", "terminal_ni")
# BYTE_MASKS[n] keeps the first n bytes. A word of over 8 bytes becomes 0, which is not a name.
BYTE_MASKS = np.array([*(256**n - 1 for n in range(9)), 0], np.uint64)


def read_bookshelf(nodes: Source, nets: Source, weights: Source | None = None) -> Circuit:
    builder = Builder()
    terminals, sizeless = _add_nodes(builder, nodes)
    _add_nets(builder, nets)
    net_weights = _read_weights(builder, weights, sizeless) if weights else []
    return builder.circuit(nets, net_weights, terminals=terminals)


def format_bookshelf(circuit: Circuit) -> tuple[str, str]:
    """Return the text of the `.nodes` file and of the `.nets` file."""
    cells, terminals = list(circuit.cell_names), set(circuit.terminals)
    weighted = circuit.weight_unit != 1 or (circuit.weights != 1).any()
    if weighted or UNWRITABLE_NAME.search("\0".join(["", *cells, *circuit.net_names])):
        raise InputError("a .nets file holds no weights, nor names with blanks. Save it as .hgr.")
    nodes = [f"UCLA nodes 1.0\nNumNodes : {len(cells)}\n"]
    nodes += [f"NumTerminals : {len(terminals.intersection(cells))}\n"]
    for cell, area in zip(cells, circuit.areas.tolist(), strict=True):
        kind = " terminal" if cell in terminals else ""
        nodes.append(f"\t{cell}\t{storable(area * circuit.area_unit)}\t1{kind}\n")
    nets = [f"UCLA nets 1.0\nNumNets : {len(circuit.weights)}\nNumPins : {len(circuit.pins)}\n"]
    for name, pins in zip(circuit.net_names, circuit.nets(), strict=True):
        lines = "".join([f"\t{cells[pin]}\tB : 0.000000\t0.000000\n" for pin in pins])
        nets.append(f"NetDegree : {len(pins)} {name}\n{lines}")
    return "".join(nodes), "".join(nets)


def _split_header(source: Source) -> tuple[Source, dict[str, int]]:
    """Split a file into its body, with the same line numbers, and the counts in its header."""
    text, claimed = source.uncommented().text, {}
    begin = line = 0
    while header := HEADER_LINE.match(text, begin):
        line += header[0].count("\n")
        begin = header.end()
        if header[1]:
            what = COUNTS[header[1].lower()]
            claimed[what] = source.read_count(header[2].strip(), what, line + 1)
    return Source(source.name, "\n" * line + text[begin:]), claimed


def _add_nodes(builder: Builder, source: Source) -> tuple[tuple[str, ...], set[str]]:
    """Declare the cells. Return the terminals, and the cells that have no width and height."""
    body, claimed = _split_header(source)
    terminals, sizeless = [], set()
    parsed: dict[str, tuple[Exact | None, bool]] = {}  # Many cells have the same few sizes.
    for line, text in enumerate(body.lines(), 1):
        if words := text.split(None, 1):
            fields = words[1] if len(words) > 1 else ""
            if fields not in parsed:
                parsed[fields] = _parse_node(fields, source, line)
            area, is_terminal = parsed[fields]
            if area is None:
                sizeless.add(words[0])
            builder.add_cell(words[0], 1 if area is None else area, source, line)
            if is_terminal:
                terminals.append(words[0])
    builder.require_cells(source)
    source.compare(claimed, cells=len(builder.cells), terminals=len(terminals))
    return tuple(terminals), sizeless


def _parse_node(fields: str, source: Source, line: int) -> tuple[Exact | None, bool]:
    """Read the words after a node's name. Return its area, and whether it is a terminal."""
    before_colon = fields.partition(":")[0].split()
    sizes = [word for word in before_colon if word.lower() not in TERMINAL_WORDS]
    is_terminal = any(word in TERMINAL_WORDS for word in fields.lower().replace(":", " ").split())
    if not sizes:
        return None, is_terminal
    if len(sizes) == 1 or any(number(word) is not None for word in sizes[2:]):
        wanted = '"[width height [type]] [terminal]"'
        raise source.error(f"a node has {wanted} after its name, not {quoted(fields)}.", line)
    width = source.number(sizes[0], "a width", line)
    height = source.number(sizes[1], "a height", line)
    return width * height, is_terminal


def _add_nets(builder: Builder, source: Source) -> None:
    body, claimed = _split_header(source)
    short_names = ShortNames(builder.cells)
    degrees = {str(degree): degree for degree in range(100)}  # A look-up is faster than parsing.
    total, pins_left, top = 0, 0, 1  # `top` is the number of the block's first line.
    for block in body.blocks():
        lines, pins = [*block.split("\n"), ""], short_names.first_words(block)
        # Lines that start with a short cell name are pins. Only the others are read one by one.
        others = np.append(np.flatnonzero(pins < 0), len(pins))
        runs = np.diff(others, prepend=-1) - 1
        for at, pins_above in zip(others.tolist(), runs.tolist(), strict=True):
            pins_left -= pins_above
            if pins_left < 0:
                raise _expected_net_error(lines[at + pins_left], source, top + at + pins_left)
            if not pins_left and (net := NET_LINE.match(lines[at])):
                pins_left = degrees.get(net[1]) or source.read_count(net[1], "pins", top + at)
                builder.net_start.append(total)
                builder.net_names.append(net[2] or f"n{len(builder.net_names)}")
                total += pins_left
            elif lines[at].strip():
                pins[at] = _read_pin(lines[at], pins_left, builder, source, top + at)
                pins_left -= 1
        builder.pins.frombytes(pins[pins >= 0].tobytes())
        top += len(pins)
    if pins_left:
        raise source.cut_short(f"before the last pin of net {builder.net_names[-1]}")
    source.compare(claimed, nets=len(builder.net_names), pins=len(builder.pins))


def _read_pin(text: str, pins_left: int, builder: Builder, source: Source, line: int) -> int:
    if not pins_left:
        raise _expected_net_error(text, source, line)
    if (cell := builder.cells.get(name := text.split(None, 1)[0])) is not None:
        return cell
    if NET_LINE.match(text):
        cause = f"net {builder.net_names[-1]}, above this line, has {pins_left} fewer pins than"
        raise source.error(f"{cause} its NetDegree says. Add them or mend the number.", line)
    raise builder.undeclared(builder.net_names[-1], name, source, line)


def _expected_net_error(text: str, source: Source, line: int) -> InputError:
    cause = f'"NetDegree : k" must start a net here, but there is {quoted(text.strip())}.'
    return source.error(f"{cause} Does the net above have more pins than it says?", line)


def _read_weights(builder: Builder, source: Source, sizeless: set[str]) -> list[Exact]:
    """Return the weight of each net. A node with no sizes gets its weight as its area."""
    weights: dict[str, Exact] = dict.fromkeys(builder.net_names, 1)
    unused = []
    for line, words in _split_header(source)[0].rows():
        name, weight = words[0], "".join(words[1:2])
        if name in sizeless:
            builder.areas[builder.cells[name]] = source.number(weight, "an area", line)
        elif name in builder.cells:
            if source.number(weight, "a weight", line) != builder.areas[builder.cells[name]]:
                unused.append(line)
        elif name in weights:
            weights[name] = source.weight(weight, line)
        else:
            raise source.error(f"{quoted(name)} is neither a node nor a net.", line)
    if unused:
        source.warn("the weights of nodes are not used: an area is width × height.", unused[0])
    return [weights[name] for name in builder.net_names]


class ShortNames:
    """Looks up millions of names at once, by reading a name of up to 8 bytes as a number."""

    def __init__(self, names: Iterable[str]) -> None:
        keys = _first_words("\n".join(names))
        numbers = np.where(keys > 0, np.arange(len(keys), dtype=np.int32), np.int32(-1))
        order = np.argsort(keys)
        self.keys, self.numbers = keys[order], numbers[order]

    def first_words(self, text: str) -> NDArray[np.int32]:
        """For each line, find the number of the short name that it starts with, or -1."""
        keys = _first_words(text)
        order = np.argsort(keys)  # A search in sorted order uses the processor's cache better.
        places = np.empty_like(order)
        places[order] = np.searchsorted(self.keys[:-1], keys[order])
        return np.where(self.keys[places] == keys, self.numbers[places], np.int32(-1))


def _first_words(text: str) -> NDArray[np.uint64]:
    """Read the first word of each line as a number. Give 0 for no word or a long word."""
    content = f"\n{text}\nthe-last-word\n".encode()  # Now a word follows every line.
    letters = np.frombuffer(content, np.uint8)
    blank = (letters == ord(" ")) | (letters == ord("\t")) | (newline := letters == ord("\n"))
    begins, ends = (np.flatnonzero(blank[1:] != blank[:-1]) + 1).reshape(-1, 2).T
    following = np.searchsorted(begins, np.flatnonzero(newline)[:-1])
    first, is_empty = following[:-1], np.diff(following) == 0
    lengths = np.where(is_empty, 0, np.minimum(ends[first] - begins[first], 9))
    eight_bytes: NDArray[np.uint64] = np.ndarray(len(content) - 7, "<u8", content, strides=(1,))
    keys: NDArray[np.uint64] = eight_bytes[begins[first]] & BYTE_MASKS[lengths]
    return keys
