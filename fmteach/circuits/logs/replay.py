"""Follow a move log line by line, and stop at its first fault."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import takewhile

from ...basics.errors import InputError
from ...basics.exact import number, storable
from ...basics.text import PathLike
from ...core.netlist import Cell
from ..circuit import Circuit
from ..readers.builder import quoted
from . import reasons
from .reading import FORMS, LogLine, has_right_form, is_same_gain, log_lines
from .report import CheckedLog, describe_place
from .state import LoggedPass

NO_START = (
    f'a move log must begin with a "start" line. Print {FORMS["start"]}. Then print '
    f"{FORMS['move']}, and {FORMS['keep']}."
)


class LogFault(Exception):
    """Stops the replay. Its arguments are the line, the kind of fault, and the reason."""


def check_log(circuit: Circuit, path: PathLike) -> CheckedLog:
    replay, first_fault = LogReplay(circuit, path), None
    try:
        replay.run()
    except LogFault as fault:
        line, kind, why = fault.args
        place = dict(zip(("line", "pass", "move"), replay.place(line), strict=True))
        first_fault = {**place, "kind": kind, "why": why}
    if not replay.has_started:
        return CheckedLog(0, 0, None, first_fault, replay.notes())
    state = replay.state
    passes = replay.passes_done + 1 if state.moves or first_fault else replay.passes_done
    return CheckedLog(passes, replay.moves_done, state.partition.cut, first_fault, replay.notes())


class LogReplay:
    """The state that a log has reached, and the notes on it."""

    state: LoggedPass  # It is made from the first start.

    def __init__(self, circuit: Circuit, path: PathLike) -> None:
        self.circuit, self.path = circuit, path
        self.problem = replace(circuit, start=()).to_problem()
        self.cells = set(self.problem.cells)
        self.has_started = False
        self.passes_done = self.moves_done = 0
        self.side_a: set[Cell] = set()  # At the start of this pass.
        self.last_moves: list[Cell] = []  # The moves of the last pass,
        self.last_keep = 0  # and how many of them it kept.
        self.start_line: LogLine | None = None  # The first line of the start that is being read,
        self.listed: set[Cell] = set()  # and its cells so far.
        self.splits_starts = False
        self.first_notes: dict[str, str] = {}
        self.note_counts: Counter[str] = Counter()

    def run(self) -> None:
        steps = {"start": self.read_start, "move": self.move, "keep": self.keep}
        cut_line = None
        for line in log_lines(self.path, self.cells):
            if self.is_other_output(line):
                self.note("other output", line, reasons.other_output, line)
                continue
            if line.keyword != "start":
                self.finish_start()
                self.require_start(line.number)
            if line.is_last and self.may_be_cut_off(line):
                cut_line = line
            elif has_right_form(line):
                steps[line.keyword](line)
            else:
                raise InputError(reasons.wrong_form(line), self.path, line.number)
        if cut_line and cut_line.keyword == "start" and cut_line.values:
            self.read_start(cut_line._replace(values=self.whole_names(cut_line)))
        self.finish_start(may_be_partial=self.splits_starts or cut_line is not None)
        self.require_start(None)
        self.note_the_end(cut_line)

    def is_other_output(self, line: LogLine) -> bool:
        """Tell "Start pass 1" from "START c1 c2". A keyword in lower case always counts."""
        if line.first_word == line.keyword:
            return False
        if not line.values or not has_right_form(line):
            return True
        return line.keyword != "keep" and line.values[0] not in self.cells

    def may_be_cut_off(self, line: LogLine) -> bool:
        """Check whether the last line could be only the beginning of a right line."""
        if line.has_line_end:
            return self.ends_with_message(line)
        if line.keyword == "start" or not line.values:
            return True
        first, *rest = line.values
        if line.keyword == "keep":
            return _begins_another(first, map(str, self.state.right_prefixes()))
        if not rest:
            return _begins_another(first, self.cells - self.state.locked)
        if first not in self.cells:
            return _begins_another(" ".join(line.values), self.cells)  # A name with spaces.
        gain = storable(self.state.gains[first].gain)
        return _begins_another(rest[-1].removeprefix("+"), [str(gain)])

    def ends_with_message(self, line: LogLine) -> bool:
        """Check for half a line and then the message of a crash, which has a colon in it."""
        if not any(":" in word and word not in self.cells for word in line.values):
            return False
        if line.keyword == "start":
            return bool(self.whole_names(line))
        has_printed_one = self.moves_done if line.keyword == "move" else self.passes_done
        return has_printed_one > 0 and not has_right_form(line)

    def whole_names(self, line: LogLine) -> list[str]:
        """List the names of a start that is cut off, without a half name or a message."""
        if line.has_line_end:
            return list(takewhile(self.cells.__contains__, line.values))
        *names, last = line.values
        return names if _begins_another(last, self.cells - {last}) else line.values

    def read_start(self, line: LogLine) -> None:
        """Read a start, or more of it. A line that repeats a cell begins the list again."""
        if not self.listed.isdisjoint(line.values):
            self.finish_start()
        if self.has_started and self.state.moves:
            why = f"A pass starts, but the last one has not ended. Print {FORMS['keep']}."
            raise LogFault(line, "start", why)
        if self.start_line:
            self.splits_starts = True
        else:
            self.start_line = line
        for name in line.values:
            self.require_cell(name, line)
            if name in self.listed:
                raise LogFault(line, "start", f"The start lists {quoted(name)} twice.")
            self.listed.add(name)

    def finish_start(self, may_be_partial: bool = False) -> None:
        """Begin from the first start, and check each later one."""
        if (line := self.start_line) is None:
            return
        listed, self.listed, self.start_line = self.listed, set(), None
        if not self.has_started:
            self.state, self.side_a = LoggedPass(self.problem, listed), listed
            self.has_started = True
        elif may_be_partial and listed < self.side_a:
            self.first_notes["end"] = reasons.cut_off(f"in the start on line {line.number}")
        elif listed != self.side_a:
            why = reasons.wrong_start(listed, self.side_a, self.last_moves, self.last_keep)
            raise LogFault(line, "start", why)

    def require_start(self, line_number: int | None) -> None:
        if not self.has_started:
            raise InputError(NO_START, self.path, line_number)

    def require_cell(self, name: str, line: LogLine) -> None:
        if name not in self.cells:
            raise LogFault(line, "cell", reasons.unknown_cell(self.circuit, name))

    def move(self, line: LogLine) -> None:
        state, (cell, *logged) = self.state, line.values
        self.require_cell(cell, line)
        if cell in state.locked:
            raise LogFault(line, "locked", reasons.locked_cell(state, cell))
        gain = state.gains[cell].gain
        if logged and not is_same_gain(logged[0], gain):
            why = reasons.wrong_gain(state, cell, logged[0], self.passes_done == 0)
            raise LogFault(line, "gain", why)
        if not state.is_legal(cell):
            raise LogFault(line, "balance", reasons.illegal_move(state, cell))
        if better := state.legal_cell_above(gain):
            self.note("passed over", line, reasons.passed_over, state, cell, better)
        state.follow(cell, line.number)
        self.moves_done += 1

    def keep(self, line: LogLine) -> None:
        state, keep = self.state, int(number(line.values[0]) or 0)
        if free := state.legal_cell_above():
            self.note("ended early", line, reasons.ended_early, state, free)
        if keep not in state.right_prefixes():
            raise LogFault(line, "prefix", reasons.wrong_prefix(state, keep))
        if not state.best_prefixes():
            self.note("not balanced", line, reasons.not_balanced, state)
        self.side_a.symmetric_difference_update(state.moves[:keep])
        self.last_moves, self.last_keep = state.moves, keep
        state.start_next_pass(keep)
        self.passes_done += 1

    def place(self, line: LogLine) -> tuple[int, int, int | None]:
        """Give the number of this line, of its pass, and of its move if it is one."""
        is_move = self.has_started and line.keyword == "move"
        return line.number, self.passes_done + 1, len(self.state.moves) + 1 if is_move else None

    def note(self, topic: str, line: LogLine, describe: Callable[..., str], *facts: object) -> None:
        """Describe only the first note on each topic, and count the others."""
        if topic not in self.first_notes:
            self.first_notes[topic] = f"{describe_place(*self.place(line))}: {describe(*facts)}"
        self.note_counts[topic] += 1

    def note_the_end(self, cut_line: LogLine | None) -> None:
        if cut_line:
            self.first_notes["end"] = reasons.cut_off(f"inside line {cut_line.number}")
        elif self.state.moves or self.passes_done == 0:
            where = f'in pass {self.passes_done + 1}, which has no "keep" line'
            self.first_notes["end"] = reasons.cut_off(where)
        elif self.last_keep > 0 and self.state.legal_cell_above(0):
            if self.circuit.format == "one-pass":  # That assignment asks for no more.
                return
            where = f"after pass {self.passes_done}, as another pass would lower the cut"
            self.first_notes["end"] = reasons.cut_off(where)

    def notes(self) -> tuple[str, ...]:
        notes = dict(self.first_notes)
        for topic, count in self.note_counts.items():
            if count > 1:
                notes[topic] += f"\nThis note applies to {count:,} lines in all."
        return tuple(notes.values())


def _begins_another(word: str, right_words: Iterable[str]) -> bool:
    """Check that `word` is not one of the right words, but is the beginning of one."""
    longer = [right for right in right_words if right.startswith(word)]
    return bool(longer) and word not in longer
