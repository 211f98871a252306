"""The three things that courses disagree on: balance, ties between cells, ties between prefixes."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from ..basics import checks
from ..basics.arguments import checked
from ..basics.errors import one_of
from ..basics.exact import Exact, Number, simplest

BALANCE_RULES = ("ratio", "window", "tolerance")
TIE_RULES = ("balance", "first", "last", "lifo", "fifo")
PREFIX_RULES = ("balance", "first", "last")


class Window(NamedTuple):
    """The closed range that area(A) must stay in."""

    low: Exact
    high: Exact

    @property
    def target(self) -> Exact:
        return simplest(Fraction(self.low + self.high, 2))

    def holds(self, area: Exact) -> bool:
        return self.low <= area <= self.high

    def distance(self, area: Exact) -> Exact:
        """How far outside the window `area` is."""
        return max(self.low - area, area - self.high, 0)

    def allows(self, before: Exact, after: Exact) -> bool:
        """A legal move ends in the window or, from outside it, comes strictly closer."""
        return self.holds(after) or self.distance(after) < self.distance(before)


@dataclass(frozen=True, init=False)
class Rules:
    """A balance rule, and how to break ties.

    Parameters
    ----------
    ratio, window, tolerance
        At most one. area(A) stays within `ratio` × the total ± the largest cell's area, or
        within `window = (low, high)`, or within (50 ± `tolerance`)% of the total. The default
        is ``ratio=0.5``.
    tie : {"balance", "first", "last", "lifo", "fifo"}
        Which of the best cells moves.
    prefix : {"balance", "first", "last"}
        Which of the best prefixes is kept.

    Examples
    --------
    >>> fm.Rules(ratio=0.7).ratio
    Fraction(7, 10)
    """

    ratio: Exact | None
    window: Window | None
    tolerance: Exact | None
    tie: str
    prefix: str

    @checked
    def __init__(
        self,
        *,
        ratio: Number | None = None,
        window: Sequence[Number] | None = None,
        tolerance: Number | None = None,
        tie: str = "balance",
        prefix: str = "balance",
    ) -> None:
        given = checks.balance_rule({"ratio": ratio, "window": window, "tolerance": tolerance})
        vars(self).update(
            ratio=checks.between("ratio", ratio if given else "0.5", 1),
            window=None if window is None else Window(*checks.window_ends(window)),
            tolerance=checks.between("tolerance", tolerance, 50),
            tie=one_of("tie rule", tie, TIE_RULES, ("rules", "tie")),
            prefix=one_of("prefix rule", prefix, PREFIX_RULES, ("rules", "prefix")),
        )

    def replace(self, **changes: Any) -> "Rules":
        """These rules with some changed. A new balance rule displaces the old; None is ignored."""
        changes = {name: value for name, value in changes.items() if value is not None}
        dropped = BALANCE_RULES if any(name in changes for name in BALANCE_RULES) else ()
        return Rules(**{k: v for k, v in vars(self).items() if k not in dropped} | changes)

    def window_for(self, total: Exact, largest: Exact) -> Window:
        """The window for cells of this total area, of which this is the largest."""
        if self.window is not None:
            return self.window
        if self.ratio is not None:
            middle, slack = self.ratio * total, largest
        else:
            middle, slack = Fraction(total, 2), Fraction(total * (self.tolerance or 0), 100)
        return Window(simplest(middle - slack), simplest(middle + slack))
