"""What the player's panels show between two moves, as plain data. Cells go by their numbers."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import islice
from typing import Any

from ...basics.exact import Exact, show
from ...core.netlist import Cell, Partition
from ...core.trace import Snapshot, Step, Trace
from ..narration import force_names
from ..pictures.picture_data import needle_data, partition_data
from ..pictures.scene import FONT, MAX_CELLS, headings, is_small, shorten, text_width

PSEUDOCODE = {
    "fm": [
        "repeat",
        "  free all cells; compute their gains",
        "  while a free cell may move:",
        "    base ← legal cell of highest gain",
        "    move and lock base; add to G",
        "    update gains on its critical nets",
        "  find the prefix with the highest G",
        "  undo the rest, until none is kept",
    ],
    "kl": [
        "repeat",
        "  free all cells; compute their D",
        "  while a free pair is left:",
        "    pair ← free pair of highest gain",
        "    swap and lock it; add to G",
        "    update D of its neighbours",
        "  find the prefix with the highest G",
        "  undo the rest, until none is kept",
    ],
}
ROWS_OF_LARGE = 12
MOST_SLOTS = 9  # With a wider range of gains, or fractions, only the gains in use get a slot,
SLOTS_IN_USE = 7  # and only this many.
CHIP_EMS = 7.6  # The room for the cells of one bucket.

number_text = lru_cache(4096)(show)


class Panels:
    """The panels of one problem. Their sizes suit every step of `trace`, so that nothing shifts."""

    def __init__(self, trace: Trace) -> None:
        self.trace, self.problem = trace, trace.problem
        self.number = {cell: i for i, cell in enumerate(self.problem.cells)}
        self.chip_ems = {cell: text_width(shorten(cell)) / FONT + 0.85 for cell in self.number}
        gains = {gain for p in trace.passes for s in p.steps for gain, _ in s.before.buckets}
        self.slots: Sequence[Exact] = ()
        if gains and trace.algorithm == "fm" and all(gain.denominator == 1 for gain in gains):
            slots = range(int(max(gains)), int(min(gains)) - 1, -1)
            self.slots = () if slots[MOST_SLOTS:] else slots

    def settings(self) -> dict[str, Any]:
        """Describe the parts of the panels that no step changes."""
        is_kl = self.trace.algorithm == "kl"
        arrays = [f"Buckets of {shorten(side, 7)}" for side in self.problem.notation.sides]
        return {
            "columns": ["cell", *force_names(self.trace), "status"],
            "table_ems": self._table_ems(),
            "code": PSEUDOCODE[self.trace.algorithm],
            "arrays": None if is_kl else arrays,
            "sides": self.problem.notation.sides if is_kl else None,
            "slots": len(self.slots) or SLOTS_IN_USE,
            "winner": "pair" if is_kl else "base",
        }

    def _table_ems(self) -> list[float]:
        """The width of each column of the gain table, in multiples of its font size."""
        side = max(self.problem.notation.sides, key=len)
        suffix = f" in {side}" if self.trace.algorithm == "kl" else ""
        names = ["cell", *(shorten(cell) + suffix for cell in self.problem.cells)]
        passes = self.trace.passes
        states = [p.opening for p in passes]
        if len(self.number) <= MAX_CELLS:
            states += [step.after for p in passes for step in p.steps]
        values = {value for now in states for forces in now.gains.values() for value in forces}
        widest = max((number_text(-value) for value in values), key=text_width)
        numbers = ([name, widest] for name in force_names(self.trace))
        columns = [names, *numbers, ["⏸ blocked", f"was {widest}"]]
        return [round(1.1 * max(map(text_width, column)) / FONT + 0.5, 1) for column in columns]

    def state(self, now: Snapshot, coming: Step | None) -> dict[str, Any]:
        """How things stand before the `coming` move."""
        problem = self.problem
        data = needle_data(problem, now.area_a) | {
            "headings": headings(problem, now.area_a, now.cut),
            "rows": self._rows(now, coming),
        }
        if self.trace.algorithm == "fm":
            data["buckets"] = self._buckets(now, coming)
        if is_small(problem):
            nets = partition_data(problem, Partition(problem.netlist, now.side_a))
            data |= {"fs": nets["fs"], "te": nets["te"]}
        return data

    def _rows(self, now: Snapshot, coming: Step | None) -> list[list[object]]:
        """List each cell's FS, TE, gain and status, or of many cells only the best free ones."""
        if len(self.number) <= MAX_CELLS:
            status = {cell: now.status(cell) for cell in self.number}
        else:
            best = islice((cell for _, cells in now.buckets for cell in cells), ROWS_OF_LARGE)
            cells = list(dict.fromkeys([*(coming.moved if coming else ()), *best]))[:ROWS_OF_LARGE]
            status = {cell: "blocked" if cell in now.blocked else "free" for cell in cells}
        return [[self.number[c], *map(number_text, now.gains[c]), status[c]] for c in status]

    def _buckets(self, now: Snapshot, coming: Step | None) -> list[list[list[object]]]:
        """An array for each side, with the newest cell of a bucket first."""
        side_a = set(now.side_a)
        filed_a, filed_b = {}, {}
        for gain, cells in now.buckets:
            filed_a[gain] = [cell for cell in reversed(cells) if cell in side_a]
            filed_b[gain] = [cell for cell in reversed(cells) if cell not in side_a]
        return [self._array(filed, now, coming) for filed in (filed_a, filed_b)]

    def _array(
        self, filed: Mapping[Exact, Sequence[Cell]], now: Snapshot, coming: Step | None
    ) -> list[list[object]]:
        """Rows of a gain, the entries that fit, how many do not, and the blocked among them."""
        gains = [gain for gain, entries in filed.items() if entries]
        beyond: list[Exact] = []
        if self.slots and set(gains) <= set(self.slots):
            gains = list(self.slots)
        elif gains[(rows := len(self.slots) or SLOTS_IN_USE) :]:
            gains, beyond = gains[: rows - 1], gains[rows - 1 :]
        array: list[list[object]] = []
        for gain in gains:
            entries = filed.get(gain, ())
            shown = self._fitting(entries, coming.cell if coming else None)
            numbers = [self.number[cell] for cell in shown]
            blocked = [self.number[cell] for cell in shown if cell in now.blocked]
            array.append([number_text(gain), numbers, len(entries) - len(shown), blocked])
        if beyond:
            array.append(["…", [], sum(len(filed[gain]) for gain in beyond), []])
        return array

    def _fitting(self, entries: Sequence[Cell], base: Cell | None) -> Sequence[Cell]:
        """As many of the first entries as have room beside a count of the rest, and the base."""
        used, fit = 0.0, 0
        for i, entry in enumerate(entries, 1):
            used += self.chip_ems[entry]
            if used > CHIP_EMS:
                shown = entries[: max(1, fit)]
                return [*shown[:-1], base] if base and base in entries[len(shown) :] else shown
            if used + 0.7 * len(f"+{len(entries)}") <= CHIP_EMS:
                fit = i
        return entries
