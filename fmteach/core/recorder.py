"""Writing down a pass as it goes. Nothing here has a say in what happens."""

from collections.abc import Sequence

from ..basics.exact import Exact
from ..basics.frozen import FrozenMap
from .gains import Change, is_critical
from .netlist import Cell
from .state import PassState
from .trace import Pair, Pass, Snapshot, Step

MOST_PAIRS = 100  # Of the pairs that Kernighan-Lin ranks for a swap, a trace keeps this many.


class Recorder:
    """The steps that `state` has made, with how things stood at the `opening` and stand `now`."""

    def __init__(self, state: PassState) -> None:
        self.state = state
        self.steps: list[Step] = []
        self._gains = FrozenMap(state.gains)
        self.opening = self.now = self._snapshot()

    def add_move(
        self, base: Cell, tied: Sequence[Cell], changes: Sequence[Change], by_rule: bool = True
    ) -> Step:
        """Record the move just made, for which the cells of `tied` had the best claim."""
        reason = self._reason(len(tied)) if by_rule else "chosen"
        return self._add((base,), tied, reason, self.now.gains[base].gain, changes)

    def add_swap(
        self, made: Pair, ranked: Sequence[Pair], changes: Sequence[Change], by_rule: bool = True
    ) -> Step:
        """Record the swap just `made`, and after it the other pairs, `ranked` by gain."""
        best = [pair for pair in ranked if pair.gain == ranked[0].gain]
        tied = [cell for pair in best for cell in (pair.a, pair.b)]
        reason = self._reason(len(best)) if by_rule else "chosen"
        pairs = [made, *(pair for pair in ranked[:MOST_PAIRS] if pair != made)][:MOST_PAIRS]
        return self._add((made.a, made.b), tied, reason, made.gain, changes, pairs)

    def finish(self, keep: int) -> Pass:
        """The record of the pass, of which the first `keep` moves stand."""
        return Pass(self.opening, tuple(self.steps), tuple(self.state.best_prefixes()), keep)

    def _reason(self, rivals: int) -> str:
        return self.state.problem.rules.tie if rivals > 1 else "highest"

    def _add(
        self,
        moved: tuple[Cell, ...],
        tied: Sequence[Cell],
        reason: str,
        gain: Exact,
        changes: Sequence[Change],
        pairs: Sequence[Pair] = (),
    ) -> Step:
        netlist, partition = self.state.problem.netlist, self.state.partition
        nets = [n for c in moved for n in netlist.nets_of[c] if is_critical(n, c, partition)]
        step = Step(
            before=self.now,
            after=self._snapshot(),
            moved=moved,
            tied=netlist.in_order(tied),
            reason=reason,
            gain=gain,
            cumulative=self.state.totals[-1],
            critical=tuple(dict.fromkeys(net.name for net in nets)),
            changes=tuple(changes),
            pairs=tuple(pairs),
        )
        self.steps.append(step)
        self.now = step.after
        return step

    def _snapshot(self) -> Snapshot:
        state, partition = self.state, self.state.partition
        free = [cell for cell in state.problem.cells if cell not in state.locked]
        blocked = {cell: partition.area_after(cell) for cell in free if not state.is_legal(cell)}
        return Snapshot(
            side_a=partition.cells_on("A"),
            locked=state.problem.netlist.in_order(state.locked),
            gains=self._gains.with_values(state.gains.values()),
            blocked=FrozenMap(blocked),
            buckets=self._both_sides_buckets(),
            area_a=partition.area_a,
            cut=partition.cut,
        )

    def _both_sides_buckets(self) -> tuple[tuple[Exact, tuple[Cell, ...]], ...]:
        filed: dict[Exact, list[Cell]] = {}
        for buckets in self.state.buckets.values():
            for gain, cells in buckets.from_top():
                filed.setdefault(gain, []).extend(cells)
        return tuple(
            (gain, tuple(sorted(filed[gain], key=self.state.entered.__getitem__)))
            for gain in sorted(filed, reverse=True)
        )
