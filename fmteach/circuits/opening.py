"""Open and save circuits: find all the files of a circuit, and pass them to their reader."""

import os
import re
import sys
import tomllib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import compress
from pathlib import Path
from typing import Any

import numpy as np

from ..basics.errors import InputError, one_of
from ..basics.exact import number
from ..basics.shipped import shipped
from ..basics.table import read_table, table_text
from ..basics.text import PathLike, read_bytes, read_text, write_file
from ..basics.words import counted
from ..core.problem import Problem
from ..core.rules import BALANCE_RULES
from ..problems.problem_toml import parse_problem
from ..problems.run import as_problem, check_size
from . import detection
from .circuit import Circuit
from .detection import FORMAT_BY_SUFFIX, FORMATS, NO_KEYWORDS, TABLE_SUFFIXES, kind_of, suffix_of
from .download import SHA256, fetch
from .readers.bookshelf import format_bookshelf, read_bookshelf
from .readers.builder import Source
from .readers.cells_nets import read_cells_nets
from .readers.dat import read_dat
from .readers.edge_table import read_edge_table
from .readers.hmetis import format_hmetis
from .readers.ispd98 import read_ispd98
from .readers.matrix import MATRIX_RULE, read_matrix, read_text_matrix
from .readers.nthu import read_nthu
from .readers.one_pass import read_one_pass
from .results import default_result_format, differs_only_in_time, format_result, guard_output

MAX_BYTES = 2_000_000_000
MAX_TABLE_BYTES = 200_000_000
MAX_LINES = 150_000_000
MAX_TRACED_BYTES = 20_000_000
NO_RULE = "the file gives no balance rule, so the default is ratio = 0.5"
NO_LEGAL_MOVE = (
    "the sides must stay equal, so FM can move no cell. --ratio 0.5 gives it room; KL needs none."
)

COMMA_OR_SEMICOLON_ROW = re.compile(r"\s*[^\s#%]+[,;]")  # "a,b"
SPACED_ROW = re.compile(r"[^\s,]+ [^,{]+(\{.*\})?")  # "a b 2" or "a b {'weight': 2}"
NAME_AND_AREA = re.compile(r"\s*[^\s\d%]\S*[ \t]+\d")  # "c1 4"

# The reader of each format that has keywords, and the kinds of file that it takes, in order.
READERS: dict[str, tuple[Callable[..., Circuit], tuple[str, ...]]] = {
    "dat": (read_dat, ("dat",)),
    "one-pass": (read_one_pass, ("one-pass",)),
    "nthu": (read_nthu, ("nthu",)),
    "bookshelf": (read_bookshelf, ("nodes", "nets")),
    "cells-nets": (read_cells_nets, ("cells", "braced nets")),
    "ispd98": (read_ispd98, ("netd", "cells")),
}
# For each kind of file that is half of a circuit, the extensions that the other half may have.
PARTNERS = {
    "nodes": ("nets",),
    "nets": ("nodes",),
    "braced nets": ("cells",),
    "cells": ("nets", "netd", "net"),
    "netd": ("are",),
}


def load_circuit(*files: PathLike, terminals: str = "drop", format: str | None = None) -> Circuit:
    """Read a circuit of any size.

    Parameters
    ----------
    *files : paths
        In a format of docs/circuits.md, or gzipped. One file of a pair, or an `.aux`, is enough.
    terminals : {"drop", "keep"}
        Whether the terminals of a Bookshelf circuit, and their pins, are part of the circuit.
    format : str, optional
        Such as "hmetis", "metis" or "edge-list", for a file that fits more than one format.

    Examples
    --------
    >>> fm.save(fm.example("five-cell"), "five.toml")
    >>> len(fm.load_circuit("five.toml").cell_names)
    5
    """
    if terminals not in ("drop", "keep"):
        raise InputError(f'terminals must be "drop" or "keep", not "{terminals}".')
    if not files:
        raise InputError("name the file of a circuit.")
    if format is not None:
        format = one_of("input format", FORMAT_BY_SUFFIX.get(str(format).lower(), format), FORMATS)
    found = _find_files([Path(path) for path in files], format)
    try:
        circuit = _read(found, format)
    except InputError as error:
        raise InputError(error.cause, error.source or files[0], error.line) from None
    if circuit.format == "bookshelf" and "nodes" in found:
        _warn_of_unused_areas(circuit, found)
    circuit = replace(circuit, files=tuple(source.name for source in found.values()))
    return _without_empty_nets(_without_terminals(circuit) if terminals == "drop" else circuit)


def open_circuit(*given: Any, **options: Any) -> Circuit:
    """Get a circuit from a Circuit, a Problem, a graph, files, or the name of an example."""
    if isinstance(first := given[0], Circuit):
        return first
    if not isinstance(first, str | os.PathLike):
        return Circuit.from_problem(as_problem(first))
    if len(given) == 1 and not Path(first).exists():
        examples = {path.stem: path for path in shipped("data").glob("*.toml")}
        name = str(first)
        given = (fetch(name) if name in SHA256 else examples.get(name, first),)
    return load_circuit(*map(str, given), **options)


def save_circuit_or_result(item: Any, path: Path, overwrite: bool) -> None:
    if not isinstance(circuit := getattr(item, "circuit", item), Circuit):
        raise InputError(f"a {type(item).__name__} is not something that can be saved.", path)
    if item is not circuit:
        guard_output(path, circuit.files, force=True)
        text = format_result(circuit, item.sides, default_result_format(circuit), item.seconds)
        write_file(path, text, overwrite or differs_only_in_time(text, path))
    elif path.suffix == ".hgr":
        write_file(path, format_hmetis(circuit), overwrite)
    elif path.suffix == ".nodes":
        texts = dict(zip((path, path.with_suffix(".nets")), format_bookshelf(circuit), strict=True))
        # Existing files come first, so that a refusal comes before any file is written.
        for target in sorted(texts, key=lambda target: not target.exists()):
            write_file(target, texts[target], overwrite)
    else:
        raise InputError("a circuit is saved under a name ending in .hgr or .nodes.", path)


def load_problem(
    path: PathLike, format: str | None = None, announce: bool = False, **rules: Any
) -> Problem:
    """Load a circuit that is small enough to trace. A missing start is chosen to fit `rules`."""
    if Path(path).is_file() and Path(path).stat().st_size > MAX_TRACED_BYTES:
        raise InputError("this file is too large to trace. Use `fmteach partition`.", path)
    circuit = load_circuit(path, format=format)
    if announce:
        print(describe_loaded(circuit), file=sys.stderr)
    circuit = circuit.with_rules(**{name: rules.get(name) for name in BALANCE_RULES})
    if circuit.format == "toml":
        return parse_problem(read_text(path), path)
    check_size(len(circuit.areas), len(circuit.pins), path)
    if circuit.rules is None:
        Source(str(path), "").warn(f"{NO_RULE}.")
    elif circuit.format == "ubc" and circuit.window().low == circuit.window().high:
        Source(str(path), "").warn(NO_LEGAL_MOVE)
    return circuit.to_problem(Path(path).name)


def describe_loaded(circuit: Circuit) -> str:
    """Describe, in one line, what a command has read."""
    dropped = circuit.terminals and circuit.terminals[0] not in circuit.cell_names
    without = f", without its {counted(len(circuit.terminals), 'terminal')}" if dropped else ""
    return f"{circuit.files[0]}: read as {circuit.format}: {circuit.counts()}{without}."


def _find_files(paths: list[Path], format: str | None) -> dict[str, Source]:
    """Read the given files, and the other files of the same circuit. Return them by kind."""
    sources = [_read_source(path) for path in paths]
    kinds = [_kind(source, format) for source in sources]
    found: dict[str, Source] = {}
    # A file without keywords comes last, because its kind depends on the other files.
    for kind, source in sorted(zip(kinds, sources, strict=True), key=lambda p: p[0] == NO_KEYWORDS):
        _add_file(found, source, kind)
    if format is None and list(found) == [NO_KEYWORDS] and _is_list_of_cells(sources[0]):
        found = {"cells": sources[0]}
    for path in _named_by_aux(found) if "aux" in found else _find_partner(found):
        source = _read_source(path)
        _add_file(found, source, kind_of(source))
    return found


def _read_source(path: Path) -> Source:
    if suffix_of(path) in TABLE_SUFFIXES:  # `_read_table` reads the file itself.
        return Source(str(path), "")
    source = Source(str(path), table_text(read_bytes(path, MAX_BYTES), path))
    if len(source.text) > MAX_LINES and source.text.count("\n") > MAX_LINES:
        raise source.error(f"the file has more than the limit of {MAX_LINES:,} lines.")
    if suffix_of(path) != "wts" and (not source.text or source.text.isspace()):
        raise source.error("the file is empty. Copy it again.", 1)
    return source


def _kind(source: Source, format: str | None) -> str:
    """Find the kind of a file. A `format` from the user comes before what the file looks like."""
    if suffix_of(source.name) in TABLE_SUFFIXES:
        if format not in (None, "edge-list", "cost-matrix"):
            raise source.error(f"a table is read as an edge list, not as {format}. Rename it.")
        return "table"
    if format == "cost-matrix":
        return NO_KEYWORDS
    if format in ("dat", "one-pass", "nthu", "toml"):
        return format
    if format is None:
        detection.refuse_other_networkx_file(source)
    kind = kind_of(source)
    if format == "edge-list" and COMMA_OR_SEMICOLON_ROW.match(source.text):
        return "table"
    if format in detection.TRIAL_READERS and (format, kind) != ("edge-list", "table"):
        return NO_KEYWORDS
    return kind


def _add_file(found: dict[str, Source], source: Source, kind: str) -> None:
    if kind == NO_KEYWORDS and "nets" in found:  # A list of cells has no keywords.
        kind = "wts" if "nodes" in found else "nodes"
    elif kind == NO_KEYWORDS and ("braced nets" in found or "netd" in found):
        kind = "cells"
    if kind in found:
        raise source.error(f"{found[kind].name} is of the same kind. Give one circuit at a time.")
    found[kind] = source


def _is_list_of_cells(source: Source) -> bool:
    """Check whether this is a list of cells with areas, with a file of nets beside it."""
    lists_areas = NAME_AND_AREA.match(source.uncommented().text[:1000])
    others = _files_beside(Path(source.name), PARTNERS["cells"]) if lists_areas else []
    return bool(others) and others[0] != Path(source.name)


def _named_by_aux(found: dict[str, Source]) -> Iterator[Path]:
    aux = found["aux"]
    for name in aux.uncommented().text.partition(":")[2].split():
        kind, path = suffix_of(name), Path(aux.name).parent / name
        if kind in ("fix", "blk"):
            aux.warn(f"{name} is ignored: fixed cells and blocks are not supported.")
        elif kind in ("nodes", "nets", "wts") and kind not in found:
            if kind == "wts" and not _files_beside(path, ["wts"]):
                aux.warn(f"there is no {name}, so every net has weight 1.")
            else:
                yield path if path.exists() else next(iter(_files_beside(path, [kind])), path)


def _find_partner(found: dict[str, Source]) -> list[Path]:
    """Find the other file of a pair, if only one was given."""
    kinds = [kind for kind in found if kind != "wts"]
    if len(kinds) != 1 or kinds[0] not in PARTNERS:
        return []
    source, suffixes = found[kinds[0]], PARTNERS[kinds[0]]
    if suffix_of(source.name) == "are":
        suffixes = suffixes[1:]  # Not .nets.
    elif suffix_of(source.name) == "cells":
        suffixes = suffixes[:1]  # Only .nets.
    paths = _files_beside(Path(source.name), suffixes)
    if paths or kinds == ["netd"]:  # ISPD98 can be read without its areas.
        return paths[:1]
    wanted = " or ".join(f".{suffix}".replace("netd", "netD") for suffix in suffixes)
    cause = f"this is half of a circuit, and no {wanted} file of the same name is beside it."
    if kinds == ["braced nets"] and suffix_of(source.name) != "nets":
        cause = "the format is not known: nets in braces need a .cells file that lists the cells."
    raise source.error(f"{cause} Name both files.")


def _files_beside(path: Path, suffixes: Sequence[str]) -> list[Path]:
    """Find the files with the name of `path` and one of `suffixes`, gzipped or not."""
    stem = Path(path.name[:-3] if path.name.lower().endswith(".gz") else path.name).stem
    near = [other for other in sorted(path.parent.glob("*")) if other.name.startswith(f"{stem}.")]
    endings = [ending for suffix in suffixes for ending in (suffix, f"{suffix}.gz")]
    return [p for ending in endings for p in near if p.name[len(stem) + 1 :].lower() == ending]


def _read(found: dict[str, Source], format: str | None) -> Circuit:
    kinds = set(found) - {"aux"}
    if kinds == {"toml"}:
        problem = parse_problem(found["toml"].text, found["toml"].name)
        chosen = set(BALANCE_RULES) & set(tomllib.loads(found["toml"].text).get("rules", ()))
        return replace(Circuit.from_problem(problem), format="toml", rule_is_default=not chosen)
    if kinds == {NO_KEYWORDS} and format in (None, "cost-matrix", *detection.TRIAL_READERS):
        return _read_text(found[NO_KEYWORDS], format)
    if kinds == {"table"} and format in (None, "cost-matrix", "edge-list"):
        return _read_table(found["table"], format)
    if kinds == {"cells", "nets"}:  # Two formats use the extension .nets.
        if "netdegree" in found["nets"].text[:100_000].lower():
            found = {"nodes": found["cells"], "nets": found["nets"]}
        else:
            found = {"cells": found["cells"], "braced nets": found["nets"]}
    return _read_with_keywords(found, format)


def _read_with_keywords(found: dict[str, Source], format: str | None) -> Circuit:
    kinds = set(found) - {"aux"}
    for name, (reader, needed) in READERS.items():
        if name == "bookshelf" and "wts" in kinds:
            needed += ("wts",)
        if name == "ispd98" and "cells" not in kinds:
            needed = ("netd",)
        if kinds == set(needed) and format in (None, name):
            return replace(reader(*(found[kind] for kind in needed)), format=name)
    raise InputError(
        f"these files do not make one circuit{f' in the format {format}' if format else ''}. "
        "The pairs are .nodes and .nets, .cells and .nets, and .netD and .are.",
        " and ".join(source.name for source in found.values()),
    )


def _read_text(source: Source, format: str | None, usual: str | None = None) -> Circuit:
    """Read a cost matrix, or else a file without keywords in `format` or the `usual` one."""
    may_be_matrix = format == "cost-matrix" or (not format and suffix_of(source.name) != "hgr")
    if may_be_matrix and (matrix := read_text_matrix(source)):
        return matrix
    if format == "cost-matrix":
        raise source.error(MATRIX_RULE)
    return detection.read_without_keywords(source, format or usual)


def _read_table(source: Source, format: str | None) -> Circuit:
    rows = [row for row in read_table(source.name, MAX_TABLE_BYTES) if row.at(0)[:2] != "# "]
    is_spaced = rows and all(SPACED_ROW.fullmatch(",".join(row.cells)) for row in rows)
    if is_spaced and suffix_of(source.name) != "xlsx":
        text = table_text(read_bytes(source.name, MAX_TABLE_BYTES), source.name)
        return _read_text(Source(source.name, text), format, "edge-list")
    if format != "edge-list" and (matrix := read_matrix(source, rows)):
        return matrix
    if format == "cost-matrix":
        raise source.error(MATRIX_RULE)
    is_declared = format is not None or suffix_of(source.name) in TABLE_SUFFIXES
    try:
        return replace(read_edge_table(source, rows, is_declared), format="edge-list")
    except InputError as error:
        if is_declared:
            raise
        raise detection.unknown_format_error(source, error, "edge-list") from None


def _warn_of_unused_areas(circuit: Circuit, found: dict[str, Source]) -> None:
    """Warn if a `.wts` file has areas, but is not read because it was not named."""
    if "wts" in found or "aux" in found or (circuit.areas != 1).any():
        return
    for path in _files_beside(Path(found["nodes"].name), ["wts"])[:1]:
        movable = set(circuit.cell_names) - set(circuit.terminals)
        rows = Source("", read_bytes(path, MAX_BYTES).decode(errors="replace")).rows()
        if any(words[0] in movable and number(words[-1]) != 1 for _, words in rows):
            found["nodes"].warn(f"every area is 1. To take them from {path.name}, name it too.")


def _without_terminals(circuit: Circuit) -> Circuit:
    if not (terminals := set(circuit.terminals)):
        return circuit
    stays = np.array([name not in terminals for name in circuit.cell_names])
    if not stays.any():
        cause = "every cell is a terminal. Keep them with --terminals keep."
        raise InputError(cause, circuit.files[0])
    kept_pins = np.flatnonzero(stays[circuit.pins])
    return replace(
        circuit,
        cell_names=list(compress(circuit.cell_names, stays)),
        net_start=np.searchsorted(kept_pins, circuit.net_start).astype(np.int32),
        pins=(np.cumsum(stays, dtype=np.int32) - 1)[circuit.pins[kept_pins]],
        areas=circuit.areas[stays],
    )


def _without_empty_nets(circuit: Circuit) -> Circuit:
    if (stays := np.diff(circuit.net_start) > 0).all():
        return circuit
    return replace(
        circuit,
        net_names=list(compress(circuit.net_names, stays)),
        net_start=circuit.net_start[np.append(stays, True)],
        weights=circuit.weights[stays],
    )
