"""Reading the rows of a table: moves, a starting row, moves that were refused, and remarks."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from ...basics.exact import number, storable
from ...basics.table import Row
from ...core.netlist import Cell
from ...core.problem import Problem
from ...core.state import Move
from ...problems.sheet import AREA, cell_of, gain_column
from ..answers import Line, ReviewReason, cell_named
from .entries import ALTERNATIVE, ARROW, DIGITS, areas_in, count_in, move_in, number_in
from .headings import AREA_B, GAIN_LIST, column_of
from .pairs import OTHER_ALGORITHM
from .remarks import LETTER, may_hold_answers
from .tables import Table

MAX_REMARK_LENGTH = 400
DASHES = re.compile(r"[-−–—]*")  # "--" or "", in place of an entry
REFUSED = re.compile(r"(?i)\b(refus|reject|illegal|block|violat|skip|not allowed|unbalanc)|^no$|✗")
SUMMARY = re.compile(r"(?i)\b(total|sum|final|result|best|max|undo|roll ?back|revert)")  # Total
PASS_IS_OVER = re.compile(  # no legal move
    r"(?i)\b(none|end|stop|done|finished|all locked|no (legal )?(move|cell|pair|swap)s?)\b"
)
START = re.compile(r"(?i)\b(start|init|begin|before|none)")  # initial
NEGATIVE = re.compile(r"(?m)^\(?[-−–][\d.]+\)?$")  # -2
IN_BRACKETS = re.compile(r"(?m)^\([\d.]+\)$")  # (2), which is -2 in accounts
LISTED_GAIN = re.compile(  # a: 1
    r"(?i)(?:(?:gain|δ?g|d)\()?(\w+)\)?\s*(?:[:=]\s*|\(| )([-−–+]?\d[\d./]*)\)?[*×]?"
)
BETWEEN_GAINS = re.compile(r"(?i)(?:blocked|locked|[\s,;|()\[\]{}])*")  # (blocked),
HIGHLIGHT = re.compile(r"(?i)\b(keep|kept|prefix|best|max|maximum|highest|peak)\b|[*★←]|<-")  # 4*
DITTO = re.compile(r"""(?i)["“”„″〃]|''|,,|-?["”]-?|same|ditto|do\.|unchanged|no change""")  # same
CORRECTION = re.compile(  # step 3 should be 2
    r"(?i)^\W*(or|maybe|perhaps|alternatively)\b.*\d|\b(correction|typo|oops|i meant)\W+\w+ \w"
    r"|\b(row|step|move|swap) \d.*\bshould (be|read) [-−+]?\d"
)
EXTRA_HEADING = re.compile(  # FS, over numbers that are not asked for
    r"(?i)\b(name|student|date|course|section|group|fs|te|before|window|balanced?|locked|free)\b"
)


class Record(NamedTuple):
    """A row that may be a move. Its `line` holds the value extracted from each entry."""

    in_pass: int | None
    step: int | None
    cells: Move  # The base cell or the pair, if the row names one.
    line: Line
    rest: tuple[str, ...] = ()  # The entries of the columns that are not read.
    is_highlighted: bool = False
    is_refused: bool = False
    is_decorated: bool = False  # Whether more is written in it than just the values.

    @property
    def gains(self) -> Line:
        return {c: text for c, text in self.line.items() if cell_of(c)}


class Remark(NamedTuple):
    text: str

    @classmethod
    def of(cls, cells: Iterable[str]) -> "Remark":
        return cls(", ".join(filter(None, cells))[:MAX_REMARK_LENGTH])


def _columns_in(table: Table, problem: Problem) -> set[str]:
    """Find the columns of the blank sheet that `table` gives, in any form."""
    columns = {AREA if name == AREA_B else name for name in table.columns}
    if GAIN_LIST in columns:
        columns.update(map(gain_column, problem.cells))
    return columns - {GAIN_LIST}


class ReadTable(NamedTuple):
    """A table after its rows are read."""

    columns: set[str]
    items: list[Record | Remark]
    review: list[ReviewReason]

    @property
    def moves(self) -> list[Record]:
        return [item for item in self.items if isinstance(item, Record)]


def read_tables(tables: list[Table], problem: Problem, algorithm: str) -> list[ReadTable]:
    """Read each table. Join a table of gains to the moves, and treat other tables as remarks."""
    parts = [_read_table(table, problem, algorithm) for table in tables]
    main = [n for n, part in enumerate(parts) if "moved" in part.columns]
    for n, (table, part) in enumerate(zip(tables, parts, strict=True)):
        if main and part.columns and n not in main:
            host = next((m for m in main if _completes(part, parts[m])), None)
            parts[n] = _read_table(table._replace(columns={}), problem, algorithm)
            if host is not None:
                parts[host] = _merged(parts[host], part)
                parts[n] = ReadTable(set(), [i for i in part.items if isinstance(i, Remark)], [])
    return parts


def _read_table(table: Table, problem: Problem, algorithm: str) -> ReadTable:
    if table.is_other_algorithm:
        return ReadTable(set(), [], [ReviewReason("algorithm", OTHER_ALGORITHM[algorithm])])
    if not table.columns:
        return ReadTable(set(), [Remark.of(row.cells) for row in table.rows], [])
    part = ReadTable(_columns_in(table, problem), _rows(table, problem, algorithm), [])
    part.review.extend(_unread_columns(table, part.moves, problem))
    part.review.extend(_layout_reasons(table, part.moves))
    return part


def _completes(part: ReadTable, host: ReadTable) -> bool:
    is_apart = part.columns & host.columns <= {"pass", "step", "id"}
    # The last gains may only show that no cell can move.
    ends_the_pass = len(part.moves) == len(host.moves) + 1 and part.moves[0].step == 1
    return is_apart and (len(part.moves) == len(host.moves) or ends_the_pass)


def _merged(host: ReadTable, part: ReadTable) -> ReadTable:
    lines = (move.line for move in part.moves)
    items = [
        i._replace(line=next(lines) | i.line) if isinstance(i, Record) else i for i in host.items
    ]
    return ReadTable(host.columns | part.columns, items, host.review + part.review)


def _unread_columns(table: Table, moves: list[Record], problem: Problem) -> Iterator[ReviewReason]:
    if not any(move.rest for move in moves):
        return
    for i in table.unread:
        heading, entries = table.headings[i], [row.at(i) for row in table.rows if row.at(i)]
        if entries and heading.casefold() not in ("name", "student", "date"):
            matters = _may_be_answers(heading, entries, table, problem)
            name = f'"{heading[:30]}"' if heading else "one with no heading"
            text = f"Not every column was read: {name}."
            yield ReviewReason("column" if matters else "extra", text)
    if second := next(_second_answers(table), None):
        yield ReviewReason("column", f'"{second[:60]}" may offer a second answer.', always=True)


def _may_be_answers(heading: str, entries: list[str], table: Table, problem: Problem) -> bool:
    """Check whether a column that was not read may replace or correct one that was."""
    if column_of(heading, problem.cells) in table.columns:
        return True
    is_known = EXTRA_HEADING.search(heading)
    return not is_known and any(may_hold_answers(entry, problem.cells) for entry in entries)


def _layout_reasons(table: Table, moves: list[Record]) -> Iterator[ReviewReason]:
    heading = table.headings[table.columns["keep"]] if "keep" in table.columns else ""
    if DIGITS.search(heading):
        yield ReviewReason("keep", f'The heading "{heading[:40]}" may say what is kept.')
    if not any("keep" in move.line for move in moves) and _has_one_gap(table):
        text = "No prefix is marked. The gap or line between two rows may show it."
        yield ReviewReason("keep", text)
    entries = "\n".join(cell for row in table.rows for cell in row.cells)
    if not NEGATIVE.search(entries) and IN_BRACKETS.search(entries):
        text = "Brackets around a number may stand for a minus sign."
        yield ReviewReason("entry", text)
    if AREA_B in table.columns and AREA not in table.columns:
        text = "The sheet gives the other side's area, which is shown converted."
        yield ReviewReason("note", text)


def _has_one_gap(table: Table) -> bool:
    """Check for an empty row, or a row of dashes, at just one place between rows of numbers."""
    lines = [row.line for row in table.rows if any(map(str.isdigit, row.cells))]
    return sum(below - above > 1 for above, below in pairwise(lines)) == 1


def _second_answers(table: Table) -> Iterator[str]:
    """Find headings such as "cut (or)" and entries such as "or 3" in the unread columns."""
    for i in table.unread:
        heading, entries = table.headings[i], [row.at(i) for row in table.rows]
        rest = ALTERNATIVE.sub("", heading)
        is_offered = rest != heading and column_of(rest) in table.columns
        if is_offered and any(number(entry) is not None for entry in entries):
            yield heading
        yield from filter(CORRECTION.search, entries)


def _rows(table: Table, problem: Problem, algorithm: str) -> list[Record | Remark]:
    """Read the moves, each with the gains before it, and the remarks between them."""
    items = list(_items(table, problem, algorithm))
    if _runs_upwards([item for item in items if isinstance(item, Record)]):
        records = (item for item in reversed(items) if isinstance(item, Record))
        items = [next(records) if isinstance(item, Record) else item for item in items]
    items = _with_gains_before(_without_refused(items))
    kept = [i for i in items if isinstance(i, Remark) or _is_move(i, "step" in table.columns)]
    # If the same numbered row comes twice, it was pasted twice.
    numbered = groupby(kept, lambda i: i if isinstance(i, Record) and i.step is not None else id(i))
    return [next(same) for _, same in numbered]


def _runs_upwards(records: list[Record]) -> bool:
    steps = [record.step for record in records if record.step is not None]
    is_one_pass = len({record.in_pass for record in records}) == 1
    return is_one_pass and len(steps) > 2 and all(a > b for a, b in pairwise(steps))


def _items(table: Table, problem: Problem, algorithm: str) -> Iterator[Record | Remark]:
    has_pairs, unread = _gives_both_areas(table, problem), table.unread
    above: Line = {}
    before_arrow: bool | None = None  # Whether "1 → 2" is a gain before this move and after it.
    for row in table.rows:
        counters = row.at(table.columns.get("pass")), row.at(table.columns.get("step"))
        raw = _raw_entries(row, table, problem.cells)
        if before_arrow is None and len(raw) > 2:
            before_arrow = any(cell_of(c) and re.search(ARROW, text) for c, text in raw.items())
        line = dict(_values(raw, above, problem, has_pairs, bool(before_arrow)))
        if cells := move_in(line.get("moved", ""), problem, algorithm):
            line["moved"] = " ".join(cells)
        rest = tuple(filter(None, map(row.at, unread)))
        step = 0 if START.match(counters[1]) else count_in(counters[1])
        record = Record(count_in(counters[0]), step, cells, line, rest)
        if _only_ends_the_pass(record):
            continue
        if _is_remark(row, record, counters):
            yield Remark.of(t for i, t in enumerate(row.cells) if i != table.columns.get("id"))
        elif line:
            above = line
            yield _with_flags(record, raw, counters[1])
        elif rest:
            yield Remark.of(rest)


def _raw_entries(row: Row, table: Table, cells: Sequence[Cell]) -> Line:
    texts = {c: row.at(i) for c, i in table.columns.items() if c not in ("id", "pass", "step")}
    return {c: text for c, text in texts.items() if text in cells or not DASHES.fullmatch(text)}


def _only_ends_the_pass(record: Record) -> bool:
    says_so = PASS_IS_OVER.search(record.line.get("moved", "")) and not record.cells
    return bool(says_so) and (record.step or 0) > 1 and "keep" not in record.line


def _with_flags(record: Record, raw: Line, step: str) -> Record:
    remarks = [raw.get("moved", ""), step, *record.rest]
    if len(raw.get("keep", "")) > 2:  # Under keep, "no" means undone, and not refused.
        remarks.append(raw["keep"])
    return record._replace(
        is_highlighted=any(map(HIGHLIGHT.search, [raw.get("G", ""), *record.rest])),
        is_decorated=_has_decoration(raw, record) or number(step or "0") is None,
        is_refused=any(map(REFUSED.search, remarks)),
    )


def _has_decoration(raw: Line, record: Record) -> bool:
    if len(record.cells) == 2 and not HIGHLIGHT.search(raw["moved"]):  # "(1, 4)" is a plain pair.
        raw = raw | {"moved": record.line["moved"]}
    return raw != record.line


def _is_remark(row: Row, record: Record, counters: tuple[str, str]) -> bool:
    """Check whether the row is a sentence or a line of totals, in whichever columns it is."""
    numbers = sum(number(text) is not None for text in record.line.values())
    words = list(filter(LETTER.search, filter(_is_no_count, counters)))
    if not record.line:
        return any(map(_is_no_count, counters))
    if record.step is None and words and not any(map(START.search, words)):
        return not record.cells or numbers < 2 or any(map(SUMMARY.search, words))
    if len(record.line) == 1 and len(" ".join(record.gains.values()).split()) > 3:
        return True  # A sentence in the column of one gain.
    return not record.step and not _is_unnumbered_move(row, record, numbers)


def _is_no_count(text: str) -> bool:
    """Check for words or numbers, under pass or step, that count neither."""
    return any(map(str.isalnum, text)) and count_in(text) is None


def _is_unnumbered_move(row: Row, record: Record, numbers: int) -> bool:
    starts_with_sentence = len(next(filter(None, row.cells)).split()) > 2
    if record.cells and (numbers or not starts_with_sentence):
        return True
    has_entries = numbers > 1 or bool(numbers and record.gains)
    return has_entries and not any(map(SUMMARY.search, row.cells))


def _values(
    raw: Line, above: Line, problem: Problem, has_pairs: bool, before_arrow: bool
) -> Iterator[tuple[str, str]]:
    """Extract the value of each entry. An entry that states no single value stays as it is."""
    for column, text in raw.items():
        if column in ("keep", "moved"):
            yield column, text
        elif column == GAIN_LIST:
            yield from _listed_gains(text, problem.cells)
        elif column == AREA_B and AREA in raw:
            continue
        elif DITTO.fullmatch(text):
            column = AREA if column == AREA_B else column
            yield column, above.get(column, text)
        elif column in (AREA, AREA_B):
            yield AREA, _area(column, text, problem, has_pairs)
        else:
            yield column, number_in(text, before_arrow and bool(cell_of(column))) or text


def _listed_gains(text: str, cells: Sequence[Cell]) -> Iterator[tuple[str, str]]:
    """Read the gains in "a: 1, b: -2". If the text holds anything else, all are unreadable."""
    found = [(cell_named(name, cells), gain) for name, gain in LISTED_GAIN.findall(text[:2000])]
    named = [cell for cell, _ in found if cell]
    left = LISTED_GAIN.sub("", text)
    if len(set(named)) < len(found) or not BETWEEN_GAINS.fullmatch(left) or not found:
        return ((gain_column(cell), text) for cell in cells)
    return ((gain_column(cell), gain) for cell, gain in found if cell)


def _gives_both_areas(table: Table, problem: Problem) -> bool:
    """Check whether "7/9" means two areas. It does if most such entries add up to the total."""
    at = table.columns.get(AREA, table.columns.get(AREA_B))
    total = problem.netlist.area(problem.cells)
    pairs = [areas_in(row.at(at), problem.notation.sides) for row in table.rows if row.at(at)]
    return 2 * sum(total in (sum(pair), pair[1]) for pair in pairs if pair) >= max(len(pairs), 1)


def _area(column: str, text: str, problem: Problem, has_pairs: bool) -> str:
    pair = areas_in(text, problem.notation.sides) if has_pairs else None
    value_text = str(pair[0]) if pair else number_in(text) or text
    if column == AREA or (value := number(value_text)) is None:
        return value_text
    return str(storable(problem.netlist.area(problem.cells) - value))


def _without_refused(items: list[Record | Remark]) -> list[Record | Remark]:
    """Drop each row that shows a blocked move. The next row takes over its step and its gains."""
    kept: list[Record | Remark] = []
    for item in items:
        last = kept[-1] if kept else None
        if isinstance(item, Record) and isinstance(last, Record) and last.is_refused and last.cells:
            has_outcome = any(number(last.line.get(c, "")) is not None for c in ("G", "cut"))
            is_same_step = last.step is not None and item.step == last.step
            is_uncounted = None in (last.step, item.step) and not has_outcome
            if last.cells != item.cells and (is_same_step or is_uncounted):
                kept.pop()
                step = last.step if item.step is None else item.step
                item = item._replace(step=step, line=(item.gains or last.gains) | item.line)
        kept.append(item)
    return kept


def _with_gains_before(items: list[Record | Remark]) -> list[Record | Remark]:
    """Put into each row the gains before its move, if the sheet has them in the row above."""
    result, i = list[Record | Remark](), 0
    while i < len(items):
        item, moves = items[i], _moves_after_start(items, i)
        i += 1
        if not isinstance(item, Record) or not moves:
            result.append(item)
        elif _has_gains_after(moves):
            result += _with_gains_from_above(item, moves)
            i += len(moves)
        elif not (first := moves[0]).gains:
            step, in_pass = first.step or item.step or None, first.in_pass or item.in_pass
            result.append(first._replace(in_pass=in_pass, step=step, line=item.gains | first.line))
            i += 1
        elif item.step or item.gains != first.gains:
            result.append(item)
    return result


def _with_gains_from_above(start: Record, moves: list[Record]) -> Iterator[Record]:
    shift = moves[0].step - start.step if start.step and moves[0].step else 0
    for above, move in pairwise([start, *moves]):
        others = {c: text for c, text in move.line.items() if not cell_of(c)}
        step = move.step - shift if move.step else None
        yield move._replace(step=step, line=above.gains | others)


def _moves_after_start(items: list[Record | Remark], i: int) -> list[Record]:
    """List the moves below row `i`, if that row holds gains and moves nothing."""
    start, moves = items[i], list[Record]()
    if not _is_start(start):
        return moves
    for item in items[i + 1 :]:
        if isinstance(item, Remark) or _is_start(item):
            break
        if moves and item.step and moves[-1].step and item.step < moves[-1].step:
            break
        moves.append(item)
    return moves


def _is_start(item: Record | Remark) -> bool:
    if isinstance(item, Remark) or item.cells or not item.gains:
        return False
    labels = item.line.get("moved", ""), *item.rest
    is_called_so = item.step == 0 or any(map(START.search, labels))
    return "gain" not in item.line or (is_called_so and not number(item.line["gain"]))


def _has_gains_after(moves: list[Record]) -> bool:
    """Check whether rows show the gains after their move, by the entry under the base cell."""
    votes = []
    for move in moves:
        under = [number(move.line.get(gain_column(cell), "")) for cell in move.cells]
        gain = number(move.line.get("gain", ""))
        if len(under) == 2:  # The gain of a pair is not the D of either cell.
            votes.append(under == [None, None])
        elif under and (under == [None] or gain):
            votes.append(under == [None] or under != [gain])
    return 2 * sum(votes) > len(votes) and any(move.gains for move in moves)


def _is_move(record: Record, is_numbered: bool) -> bool:
    if record.step or record.cells or (record.gains and not is_numbered):
        return True
    gain, total = (number(record.line.get(column, "")) for column in ("gain", "G"))
    return gain is not None and total is not None and bool(gain or total)
