"""Detect a file's format from its keywords, or else by trying every format that has none.

A *format* is what the user names, such as Bookshelf. A *kind* is one file of it, such as its nodes.
A reading is *exact* if the file has just as many nets as its header claims.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from ..basics.errors import InputError
from ..basics.text import PathLike
from .circuit import Circuit
from .readers.builder import Source, quoted
from .readers.edge_list import IF_AN_EDGE, NAMED_COUNTS, read_edge_list
from .readers.hmetis import read_hmetis
from .readers.lines import Lines, NearMissError, Reading, is_near, split_lines
from .readers.matrix import MATRIX_RULE, resembles_matrix
from .readers.matrix_market import BANNER, read_matrix_market
from .readers.metis import read_metis
from .readers.ubc import read_ubc

FORMATS = ["hmetis", "metis", "edge-list", "cost-matrix", "matrix-market", "ubc", "nthu", "dat"]
FORMATS += ["one-pass", "bookshelf", "cells-nets", "ispd98", "toml"]
# A file without keywords is tried with each reader. If two agree, the first format is reported.
TRIAL_READERS: dict[str, Callable[[Lines], Reading]] = {
    "hmetis": read_hmetis,
    "metis": read_metis,
    "ubc": read_ubc,
    "matrix-market": read_matrix_market,
    "edge-list": read_edge_list,
}
FORMAT_BY_SUFFIX = {
    **dict.fromkeys(["hgr", "hmetis"], "hmetis"),
    **dict.fromkeys(["graph", "metis", "chaco"], "metis"),
    **dict.fromkeys(["edges", "edgelist", "el"], "edge-list"),
    "mtx": "matrix-market",
}
NO_KEYWORDS = "no keywords"  # The kind of a file that is in one of those formats.
# How each kind of file starts, after `_first_lines` has removed comments and extra spaces.
START_PATTERNS = {
    NO_KEYWORDS: NAMED_COUNTS.pattern + r"|(\S+ \S+ \d+,\d+\n){2}",  # "a b 0,5\na c 1,5\n"
    "nthu": r"NumCells\b|NumTech",  # "NumCells 6"
    "nodes": r"UCLA nodes|NumNodes\b|NumTerminals\b",  # "UCLA nodes 1.0"
    "nets": r"UCLA nets|NumNets\b|NumPins\b|NetDegree\b",  # "NetDegree : 2"
    "wts": r"UCLA wts",  # "UCLA wts 1.0"
    "aux": r"\w+ ?: ?.*\.(nodes|nets)\b",  # "HGraph : a.nodes a.nets"
    "braced nets": r"NET\s[^\s{]+\s?\{",  # "NET n1 { c1 c2 }"
    "netd": r"(\d+\n){5}\S+ [sl]\b",  # "0\n14\n7\n6\n5\nc1 s"
    "dat": r"[-+.,\de]+\sNET\s",  # "0.1\nNET n1 c1 c2 ;"
    "one-pass": r"\d+\n\d+\n\S+ ",  # "6\n7\nn1 c1 c2"
    "toml": r"(version|title|start) ?=|\[(cells|nets|rules)\]",  # "[cells]"
    # "a,b\na,c\n", or ",a,b\n0," as pandas writes it
    "table": r"([^,\n]+,[^,\n]+(,[^,\n]+)?\n){2}|(\w+;\w+(;\S+)?\n){2}|[,;].*\n\d+[,;]",
}
KIND_BY_SUFFIX = {kind: kind for kind in ("nodes", "nets", "wts", "aux", "cells", "netd")}
KIND_BY_SUFFIX["are"] = "cells"
TABLE_SUFFIXES = ("csv", "tsv", "xlsx")
ANY_COMMENT = re.compile(r"(?<!\S)([#%]|//).*")  # "# note", "% note" or "// note"
COUNTS_THEN_NUMBER = re.compile(r"\d+\n\d+\n\d+ ")  # "6\n7\n1 2"
DAT_NET = re.compile(r"(?im)^NET\s[^:]*;")  # "NET n1 c1 c2 ;"
NETD_PIN = re.compile(r"(?m)^\S+ [sl]\b")  # "c1 s"
TWO_COUNTS = re.compile(r"\d+ \d+\s")  # "6 7\n"
# How networkx starts the files that fmteach does not read, and what each is.
OTHER_NETWORKX_FILES = {
    r"#.*\n# GMT \w{3} \w{3} [ \d]\d [\d:]{8} \d{4}\n# ": "an adjacency list",  # With the date.
    r"\([^\s()]+, [^()]+\) \(": "a list of tuples with spaces between them",  # "(0, 1) (0, 2)"
}
MAX_EDGES_BY_CHANCE = 3  # In another format, only so few edges are listed from both ends by chance.


def suffix_of(path: PathLike) -> str:
    """Return the extension in lower case, without its dot or a `.gz` after it."""
    return Path(str(path).lower().removesuffix(".gz")).suffix[1:]


def kind_of(source: Source) -> str:
    """Find what a file holds, from its first lines or else from its extension."""
    suffix = suffix_of(source.name)
    if suffix == "toml":
        return "toml"
    head = _first_lines(source)
    kinds = [kind for kind, start in START_PATTERNS.items() if re.match(start, head, re.IGNORECASE)]
    if kinds == ["one-pass"] and COUNTS_THEN_NUMBER.match(head):
        # An edge list may also start with two counts, but it ends with an edge.
        last_line = source.uncommented().text.rstrip().rpartition("\n")[2]
        if len(last_line.split()) != 1:
            return NO_KEYWORDS
    if kinds:
        return KIND_BY_SUFFIX[suffix] if KIND_BY_SUFFIX.get(suffix) in kinds else kinds[0]
    return _kind_by_suffix(suffix, head)


def refuse_other_networkx_file(source: Source) -> None:
    for start, what in OTHER_NETWORKX_FILES.items():
        if re.match(start, source.text):
            advice = 'From networkx, use nx.write_edgelist(graph, "graph.tsv", delimiter="\\t").'
            raise source.error(f"the format is not known: this is {what}. {advice}", 1)


def _first_lines(source: Source) -> str:
    lines = ANY_COMMENT.sub("", source.text[:100_000]).split("\n", 2000)
    return "".join(" ".join(line.split()) + "\n" for line in lines if line.strip())


def _kind_by_suffix(suffix: str, head: str) -> str:
    if suffix in ("dat", "in") and DAT_NET.search(head):
        return "dat"
    if suffix == "net" and NETD_PIN.search(head):
        return "netd"
    if suffix == "nets" and TWO_COUNTS.match(head):
        return NO_KEYWORDS
    return KIND_BY_SUFFIX.get(suffix, NO_KEYWORDS)


def read_without_keywords(source: Source, format: str | None = None) -> Circuit:
    """Read a file in the given format, or else in the only format that fits it."""
    lines, by_suffix = split_lines(source), FORMAT_BY_SUFFIX.get(suffix_of(source.name))
    format = format or _format_from_header(lines, by_suffix)
    as_edges = partial(read_edge_list, is_declared="edge-list" in (format, by_suffix))
    as_metis = partial(read_metis, is_declared=by_suffix == "metis")
    readers = TRIAL_READERS | {"edge-list": as_edges, "metis": as_metis}
    readings: dict[str, Reading] = {}
    errors: dict[str, InputError] = {}
    for name in [format] if format else readers:
        try:
            readings[name] = readers[name](lines)
        except InputError as error:
            if format:
                raise
            errors[name] = error
    if not format:
        format = _choose_format(lines, by_suffix, readings, errors)
        if by_suffix in (None, "edge-list") and _counts_may_be_an_edge(lines, readings[format]):
            source.warn(f"this line is read as two counts. {IF_AN_EDGE}", lines.line(0))
    circuit, claimed, found, warnings = readings[format]
    if claimed is not None:
        source.compare({"nets": claimed}, nets=found)
    for warning in warnings:
        source.warn(warning)
    return replace(circuit, format=format)


def _counts_may_be_an_edge(lines: Lines, reading: Reading) -> bool:
    """Check for a file of only pairs, in which both counts are also the names of cells."""
    if reading.claimed is None or len(lines) < 3 or (lines.widths != 2).any():
        return False
    counts, pairs = np.sort(lines.values[:2]), np.sort(lines.part(1).values.reshape(-1, 2))
    is_new_edge = counts[0] != counts[1] and not (pairs == counts).all(axis=1).any()
    return is_new_edge and bool(np.isin(counts, pairs).all())


def _format_from_header(lines: Lines, by_suffix: str | None) -> str | None:
    """Return the format that a top line such as "%%MatrixMarket" or "nodes 6" shows, or None."""
    if by_suffix != "hmetis" and BANNER.search(lines.source.text[:100_000]):
        return "matrix-market"
    top = "".join(" ".join(lines.row(row)) + "\n" for row in (0, 1))
    return "edge-list" if NAMED_COUNTS.match(top) or lines.first_attributes else None


def _choose_format(
    lines: Lines, by_suffix: str | None, readings: dict[str, Reading], errors: dict[str, InputError]
) -> str:
    source = lines.source
    exact = [name for name, reading in readings.items() if reading.claimed == reading.found]
    if by_suffix == "hmetis":
        _check_hgr_file(source, errors.get(by_suffix), exact)
    if by_suffix in readings:
        return by_suffix
    if not (possible := _possible_formats(readings, exact)):
        # A file with no row of two words is no edge list, whatever its name says.
        is_named = by_suffix in errors and (by_suffix != "edge-list" or lines.widths.max() > 1)
        raise errors[str(by_suffix)] if is_named else _nearest_error(lines, readings, errors)
    if possible == ["hmetis"]:
        _refuse_damaged_graph(lines, readings["hmetis"], errors.get("metis"), by_suffix)
    best, *rest = possible
    circuit = readings[best].circuit
    if different := [name for name in rest if not _same_circuit(circuit, readings[name].circuit)]:
        raise _ambiguous_error(source, [best, *different])
    if by_suffix in errors:
        source.warn(f"read as {best}, since it is not valid {by_suffix}: {errors[by_suffix].cause}")
    return best


def _check_hgr_file(source: Source, error: InputError | None, exact: list[str]) -> None:
    """Read a `.hgr` only as hMETIS, but tell the user if another format fits it too."""
    if error:
        advice = f" {_suggest_format(exact[0])}" if exact else ""
        raise source.error(error.cause + advice, error.line)
    if exact and "hmetis" not in exact:
        raise _ambiguous_error(source, ["hmetis", exact[0]])
    if "metis" in exact:
        source.warn(f"read as hmetis, because its name ends in .hgr. {_suggest_format('metis')}")


def _possible_formats(readings: dict[str, Reading], exact: list[str]) -> list[str]:
    """List the formats that the file may be in, best first.

    If every edge is listed from both ends, it is METIS. Otherwise an exact reading wins. But if
    most of its cells are on no net, its header may really be an edge, so a format that has no
    header stays possible.
    """
    graph = readings.get("metis")
    if graph and ("metis" in exact or graph.found > MAX_EDGES_BY_CHANCE):
        return ["metis"]
    if graph and graph.found:
        return [*exact, "metis"]
    uncounted = [name for name, reading in readings.items() if reading.claimed is None]
    if not exact:
        return [n for n, r in readings.items() if r.claimed is None or is_near(r.claimed, r.found)]
    circuit = readings[exact[0]].circuit
    if uncounted and 0 < np.count_nonzero(np.bincount(circuit.pins)) < len(circuit.areas) / 2:
        return exact + uncounted
    return exact


def _refuse_damaged_graph(
    lines: Lines, hmetis: Reading, as_metis: InputError | None, by_suffix: str | None
) -> None:
    """Refuse a damaged METIS graph, because almost any such file also fits hMETIS."""
    if by_suffix == "metis" and isinstance(as_metis, NearMissError):
        raise lines.source.error(
            f"this is not a valid METIS graph: {as_metis.cause}", as_metis.line
        )
    circuit, nets = hmetis.circuit, hmetis.claimed or 0
    has_two_counts = len(lines.row(0)) == 2 and nets > 0  # With a third, hMETIS rarely fits.
    # hMETIS starts with "nets cells", and METIS with "cells edges".
    counts_cells_first = has_two_counts and circuit.pins.max() < nets < len(circuit.areas)
    if as_metis and (counts_cells_first or isinstance(as_metis, NearMissError)):
        raise lines.source.error(
            "this is ambiguous: it fits hmetis, but looks more like a graph that starts with its "
            f"number of cells. As metis, {as_metis.cause} Correct it, or name the format with "
            "--input-format (format= in Python).",
            as_metis.line,
        )


def _same_circuit(one: Circuit, other: Circuit) -> bool:
    arrays = ("net_start", "pins", "areas", "weights", "area_unit", "weight_unit")
    same_arrays = all(np.array_equal(getattr(one, name), getattr(other, name)) for name in arrays)
    return same_arrays and one.cell_names == other.cell_names and one.rules == other.rules


def _suggest_format(name: str) -> str:
    what = "a METIS graph file" if name == "metis" else name
    return f"It looks like {what}: to read it so, give --input-format {name}."


def _ambiguous_error(source: Source, names: list[str]) -> InputError:
    return source.error(
        f"this is ambiguous: it can be read as {' or as '.join(names)}, which give different "
        "circuits. Say which with --input-format (format= in Python)."
    )


def _nearest_error(
    lines: Lines, readings: dict[str, Reading], errors: dict[str, InputError]
) -> InputError:
    """Report a format that nearly fits (a `NearMissError`), or else the one that read furthest.

    A format that failed on its header is ignored. An edge list has none, so it always counts.
    """
    near: dict[str, InputError] = {}
    for name, error in errors.items():
        if error.line != lines.line(0) or isinstance(error, NearMissError) or name == "edge-list":
            near[name] = error
    for name, reading in readings.items():
        cause = f"the header says {reading.claimed:,} nets, but there are {reading.found:,}."
        near[name] = lines.error(cause, NearMissError)
    if over_limit := [error for error in near.values() if error.line is None]:
        return over_limit[0]  # Every line fits the format, but the totals are too large.
    nearest = max(near, key=lambda name: (isinstance(near[name], NearMissError), near[name].line))
    return unknown_format_error(lines.source, near[nearest], nearest)


def unknown_format_error(source: Source, error: InputError, nearest: str) -> InputError:
    if resembles_matrix(source):
        return source.error(f"the format is not known. It looks like a matrix, but {MATRIX_RULE}")
    line = error.line or 1
    text = " ".join(source.text.split("\n", line)[line - 1][:200].split())
    return source.error(
        f"the format is not known: no format that fmteach reads allows {quoted(text)}. "
        f"It comes nearest to {nearest}, but {error.cause} The known formats are "
        f"{', '.join(FORMATS)}. Name one with --input-format.",
        line,
    )
