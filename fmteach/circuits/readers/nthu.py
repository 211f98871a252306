"""Read NTHU's 2025 format: lines `Cell name area`, then `Net name k` with k lines `Cell name`."""

import re

from ...basics.errors import InputError
from ...basics.exact import Exact
from ...core.rules import Rules
from ..circuit import Circuit
from .builder import TWO_AREAS, Builder, Source, quoted

COUNTS = {"numcells": "cells", "numnets": "nets"}
COMMENT = re.compile("//.*")  # "// note"


def read_nthu(source: Source) -> Circuit:
    source = Source(source.name, COMMENT.sub("", source.text)).uncommented()
    builder, claimed = Builder(), dict[str, int]()
    weights: list[Exact] = []
    cells, add_pin = builder.cells, builder.pins.append
    pins_left = 0  # Of the latest net.
    for line, words in enumerate(map(str.split, source.lines()), 1):
        if not words:
            continue
        keyword = words[0].lower()
        if pins_left:
            if keyword != "cell" or len(words) != 2:
                cause = f"net {builder.net_names[-1]}, above this line, lacks {pins_left} of its"
                raise source.error(f'{cause} lines "Cell name". Add them or mend the number.', line)
            if (cell := cells.get(words[1])) is None:
                raise builder.undeclared(builder.net_names[-1], words[1], source, line)
            add_pin(cell)
            pins_left -= 1
        elif keyword == "net" and len(words) in (3, 4):
            builder.add_net(words[1])
            pins_left = source.read_count(words[2], "pins", line)
            weights.append(source.weight(words[3], line) if words[3:] else 1)
        elif keyword == "cell" and len(words) == 3 and not weights:
            builder.add_cell(words[1], source.number(words[2], "an area", line), source, line)
        elif keyword.rstrip(":") in COUNTS:
            what = COUNTS[keyword.rstrip(":")]
            claimed[what] = source.read_count(words[-1], what, line)
        else:
            raise _line_error(words, bool(weights), source, line)
    _check_complete(builder, claimed, pins_left, source)
    return builder.circuit(source, weights, rules=Rules(tolerance=5))


def _check_complete(
    builder: Builder, claimed: dict[str, int], pins_left: int, source: Source
) -> None:
    if pins_left:
        raise source.cut_short(f"before the last pin of net {builder.net_names[-1]}")
    if "nets" not in claimed and not builder.net_names:
        raise source.cut_short("before its nets")
    source.require_all(len(builder.net_names), claimed.get("nets", 0), "nets")
    source.compare(claimed, cells=len(builder.cells), nets=len(builder.net_names))


def _line_error(words: list[str], among_nets: bool, source: Source, line: int) -> InputError:
    if words[0].lower().startswith("numtech") or words[0].lower() in ("tech", "libcell"):
        cause = "this file has two technologies, so each cell has two areas, one for each side."
        return source.error(f"{cause} {TWO_AREAS}", line)
    wanted = '"Net name k"' if among_nets else '"Cell name area"'
    cause = f"{wanted} must stand here, not {quoted(' '.join(words))}."
    if among_nets:
        cause += " Does the net above have more pins than it says?"
    return source.error(cause, line)
