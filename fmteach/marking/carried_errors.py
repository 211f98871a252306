"""What follows from a student's own earlier numbers, so that one mistake costs only once.

Suppose that a gain is 2, and the student writes 3. If their G is then 1 too high, it is wrong, but
it follows from their gain. That is a carried error, and it loses no marks.
"""

from collections.abc import Iterable, Mapping, Set
from typing import NamedTuple

from ..basics.exact import Exact, apart, number, simplest, storable
from ..core.netlist import Cell
from ..core.state import Move
from ..problems.sheet import AREA, gain_column
from .answers import Line

# How far a sum of rounded numbers may be off, in its last decimal place: 0.33 + 0.33 + 0.33 is 1
# less than 1.00. Scaled cliques give Kernighan-Lin many more such numbers to add.
MAX_ROUNDING_DRIFT = {"fm": 3, "kl": 7}
MAX_VALUES = 12  # Each mistake may double the values that a student could continue from.


class TrueValues(NamedTuple):
    """What is true between two moves."""

    side_a: tuple[Cell, ...]
    gains: Mapping[Cell, Exact]
    total: Exact  # G, the sum of the gains so far.
    area: Exact
    cut: Exact
    is_rounded: bool  # Whether the problem has a number such as 1/3, which students round.
    algorithm: str

    def column(self, cell: Cell) -> str:
        return gain_column(cell, self.algorithm)


class Value(NamedTuple):
    """A number in a row: what was written, what is true, and what follows from earlier entries."""

    column: str
    given: Exact | None  # What the student wrote.
    true: Exact
    follows: Set[Exact]  # What right arithmetic on the student's earlier entries gives.

    def continues_from(self) -> Set[Exact]:
        """List the values that the student may use in later entries."""
        given, true = self.given, self.true
        if given is None:
            return _limited(self.follows, given, true)
        if given == true or given in self.follows:
            return {given}
        # They may use the wrong number, or may have made the mistake only in writing it down.
        return _limited({given, *self.follows}, given, true)


def _limited(values: Set[Exact], given: Exact | None, true: Exact) -> Set[Exact]:
    """Keep at most MAX_VALUES values, with the written and the true one first."""
    if len(values) <= MAX_VALUES:
        return values
    return set(sorted(values, key=lambda v: (v != given, v != true, v))[:MAX_VALUES])


def written(line: Line, column: str) -> Exact | None:
    return number(line[column]) if column in line else None


class Offsets(dict[str, Set[Exact]]):
    """By column, the amounts by which the student's number may differ from the true one."""

    def own(self, column: str, true: Exact) -> set[Exact]:
        """List what the student's earlier numbers give for a value that is really `true`."""
        return {true + offset for offset in self[column]} if column in self else {true}

    def own_gain(self, move: Move, true: Exact, now: TrueValues) -> set[Exact]:
        """List what the student's gains of its cells give for the `true` gain of `move`."""
        gains = {true}
        for cell in move:
            gains = {own for gain in gains for own in self.own(now.column(cell), gain)}
        return gains

    def after(self, values: Iterable[Value]) -> "Offsets":
        """Return the offsets after the student has written `values`."""
        new = Offsets(self)
        for value in values:
            if value.given == value.true:
                new.pop(value.column, None)
            else:
                new[value.column] = {used - value.true for used in value.continues_from()}
        return new


def gains_of(line: Line, cells: Iterable[Cell], now: TrueValues, offsets: Offsets) -> list[Value]:
    """Read the gains that a row has before its move."""
    true = {now.column(cell): now.gains[cell] for cell in cells}
    return [_value(line, c, gain, offsets.own(c, gain), now) for c, gain in true.items()]


def outcome_of(
    line: Line, move: Move, before: TrueValues, after: TrueValues, offsets: Offsets
) -> list[Value]:
    """Read the gain of `move`, then G, the cut and area(A) after it."""
    true = simplest(after.total - before.total)
    gain = _value(line, "gain", true, offsets.own_gain(move, true, before), after)
    gains, old_totals = gain.continues_from(), offsets.own("G", before.total)
    total = _value(line, "G", after.total, {old + g for old in old_totals for g in gains}, after)
    # The student may lower the cut by the gain, or by the rise in G.
    decreases = gains | {new - old for new in total.continues_from() for old in old_totals}
    cuts = {cut - decrease for cut in offsets.own("cut", before.cut) for decrease in decreases}
    area = _value(line, AREA, after.area, offsets.own(AREA, after.area), after)
    return [gain, total, _value(line, "cut", after.cut, cuts, after), area]


def _value(line: Line, column: str, true: Exact, follows: Set[Exact], now: TrueValues) -> Value:
    given = written(line, column)
    if now.is_rounded and given is not None:
        drift = MAX_ROUNDING_DRIFT[now.algorithm]
        given = next((v for v in (true, *sorted(follows)) if rounds_to(v, given, drift)), given)
    return Value(column, given, true, follows)


def rounds_to(value: Exact, given: Exact, drift: int) -> bool:
    """Check whether `given` is `value` after rounding, or after adding up rounded numbers."""
    if is_recurring(value) and 200 * apart(given, value) < 1:  # Right to two decimal places.
        return True
    scale = next((10**places for places in range(2, 16) if given * 10**places % 1 == 0), 0)
    return scale > 0 and scale * apart(given, value) <= drift


def is_recurring(value: Exact) -> bool:
    """Check whether `value` has no exact decimal, as 1/3 has none."""
    return not isinstance(value, int) and isinstance(storable(value), str)
