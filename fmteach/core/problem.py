"""A problem: a netlist, a start and the rules, checked once when it is made."""

import math
import random
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..basics import checks
from ..basics.arguments import checked, plain
from ..basics.errors import InputError
from ..basics.exact import Exact, Number, show
from ..basics.frozen import FrozenMap
from ..basics.nodes import NetworkxGraph, node_names, warn_if_unused
from ..basics.notation import Notation
from ..basics.printing import encodable
from .netlist import Cell, Net, Netlist
from .rules import BALANCE_RULES, Rules, Window
from .start import balanced_start

RULE_NAMES = (*BALANCE_RULES, "tie", "prefix")
SETTINGS = ("rules", "title", "notation", "positions")  # What a problem has beside its partition.


@dataclass(frozen=True)
class OpenStart:
    """The start of a file that gives none. It is drawn under whichever rules come to apply."""

    seed: int = 0


@dataclass(frozen=True, init=False, repr=False)
class Problem:
    """A netlist, the cells that start on side A, and the rules.

    Parameters
    ----------
    cells : dict of name to area, or list of names (each of area 1)
    nets : dict of name to list of cells, or list of such lists (named N1, N2, ...)
    start : list of cells, optional
        Side A. If it is left out, a balanced one is drawn from `seed`.
    weights : dict of net name to positive weight, or list of weights, optional
        If one float has 15 digits or more, all weights are rounded to 12. So are areas.
    rules : Rules, or a dict of its arguments, optional
    title : str, optional
    notation : Notation, or a dict of its arguments, optional
    positions : dict of cell to (x, y), optional
        Where pictures put these cells, with y upwards. They play no part in `==`.

    Examples
    --------
    >>> fm.Problem({"a": 2, "b": 1, "c": 1}, [["a", "b"], ["b", "c"]], start=["a"]).window
    Window(low=0, high=4)
    """

    netlist: Netlist
    start: tuple[Cell, ...]
    rules: Rules
    title: str
    notation: Notation
    positions: Mapping[Cell, tuple[float, float]] = field(compare=False)
    _open_start: OpenStart | None = field(compare=False)

    @checked
    def __init__(
        self,
        cells: Mapping[Any, Number] | Iterable[Hashable],
        nets: Mapping[Any, Iterable[Hashable]] | Iterable[Iterable[Hashable]],
        start: Iterable[Hashable] | OpenStart | None = None,
        *,
        weights: Mapping[Any, Number] | Sequence[Number] | None = None,
        rules: Rules | Mapping[str, Any] | None = None,
        title: str = "",
        notation: Notation | Mapping[str, Any] | None = None,
        seed: int = 0,
        positions: Mapping[Any, Iterable[Number]] | None = None,
    ) -> None:
        rules = _as_rules(rules)
        if not isinstance(notation, Notation):
            notation = Notation(**checks.known_keys(notation or {}, ("sides", "gain"), "notation"))
        table = checks.net_table(nets)
        areas = checks.cell_areas(cells, table)
        listed = checks.weighted_nets(table, weights, areas)
        netlist = Netlist(FrozenMap(areas), tuple(Net(*net) for net in listed))
        vars(self).update(netlist=netlist, rules=rules, title=str(title), notation=notation)
        vars(self).update(positions=FrozenMap(checks.cell_positions(positions, areas)))
        vars(self).update(_open_start=start if isinstance(start, OpenStart) else None)
        if isinstance(start, OpenStart):
            seed, start = start.seed, None
        if start is None:
            start = balanced_start(netlist, self.window, random.Random(seed))
        side_a = checks.known_cells(checks.start_cells(start, areas), areas, "start", ("start",))
        checks.no_repeats(side_a, "start names cell", ("start",))
        vars(self).update(start=netlist.in_order(side_a))

    @classmethod
    @checked
    def from_networkx(
        cls,
        graph: NetworkxGraph,
        start: Iterable[Hashable] | OpenStart | None = None,
        *,
        weight: str | Callable[[Any, Any, Any], Number] | None = "weight",
        area: str | Mapping[Any, Number] | Callable[[Any], Number] | None = "area",
        pos: Mapping[Any, Iterable[Number]] | None = None,
        **options: Any,
    ) -> "Problem":
        """A problem with a cell for each node and a two-pin net for each edge.

        A cell is named `str(node)`, with a prime added where two nodes print alike. `weight`
        and `area` name the attributes of edges and nodes, and `pos` has the nodes' places, as
        in networkx's drawings. `weight` may also be a function of `(u, v, attributes)`, and `area`
        a dict or a function of the node. Other options go to `Problem` or to `Rules`.

        >>> import networkx as nx
        >>> fm.Problem.from_networkx(nx.path_graph(4), start=[0, 2]).start
        ('0', '2')
        """
        if isinstance(graph, type) or not isinstance(graph, NetworkxGraph):
            cause = f"a networkx graph is needed here, not a {type(graph).__name__}."
            raise InputError(f"{cause} {checks.TO_GRAPH}")
        checks.known_keys(options, (*RULE_NAMES, "seed", *SETTINGS))
        rules = _as_rules(options.pop("rules", None))
        rules = rules.replace(**{name: options.pop(name, None) for name in RULE_NAMES})
        names = node_names(graph.nodes)
        if isinstance(pos, Mapping):  # Like networkx, pass over the places of other nodes.
            pos = {node: place for node, place in pos.items() if node in names} or pos
        options.setdefault("positions", pos)
        areas = dict(zip(names.values(), _node_areas(graph, area), strict=True))
        nets = {f"e{i}": [names[u], names[v]] for i, (u, v) in enumerate(graph.edges(), 1)}
        return cls(areas, nets, start, weights=_edge_weights(graph, weight), rules=rules, **options)

    @property
    def cells(self) -> tuple[Cell, ...]:
        return self.netlist.cells

    @property
    def areas(self) -> Mapping[Cell, Exact]:
        return self.netlist.areas

    @property
    def nets(self) -> tuple[Net, ...]:
        return self.netlist.nets

    @cached_property
    def window(self) -> Window:
        """The range that area(A) must stay in."""
        return self.rules.window_for(self.netlist.area(self.cells), max(self.areas.values()))

    @checked
    def replace(self, **changes: Any) -> "Problem":
        """A copy with another `start`, `title`, `notation`, `positions` or argument of `Rules`.

        A `seed` draws a new balanced start. So does a new balance rule, if the problem is from a
        file that gives no start. A change that is None is ignored.

        >>> fm.example("five-cell").replace(window=[4, 9], tie="last").window.target
        Fraction(13, 2)
        """
        checks.known_keys(changes, (*RULE_NAMES, "start", "seed", *SETTINGS))
        changes = {name: value for name, value in changes.items() if value is not None}
        rules = _as_rules(changes.pop("rules", self.rules))
        rules = rules.replace(**{name: changes.pop(name, None) for name in RULE_NAMES})
        kept: dict[str, Any] = {name: getattr(self, name) for name in SETTINGS}
        kept["rules"] = rules
        if self._open_start:
            kept["start"] = OpenStart(changes.get("seed", self._open_start.seed))
        elif "seed" not in changes:
            kept["start"] = self.start
        nets = {net.name: net.cells for net in self.nets}
        weights = {net.name: net.weight for net in self.nets}
        return Problem(self.areas, nets, weights=weights, **kept | changes)

    def __str__(self) -> str:
        return encodable(repr(self))

    def __repr__(self) -> str:
        title = f" {self.title!r}" if self.title else ""
        return (
            f"<Problem{title}: {len(self.cells)} cells, {len(self.nets)} nets, "
            f"{show(self.window.low)} ≤ {self.notation.area} ≤ {show(self.window.high)}>"
        )


def _node_areas(graph: NetworkxGraph, area: Any) -> list[Number]:
    if callable(area):
        return [plain(area(node)) for node in graph.nodes]
    if not isinstance(area, Mapping):
        warn_if_unused("area", area, graph.nodes.values())
        return [size for _, size in graph.nodes(data=area, default=1)]
    if missing := [node for node in graph.nodes if node not in area]:
        raise InputError(f"area has no value for node {missing[0]!r}. Give one for each node.")
    return [area[node] for node in graph.nodes]


def _edge_weights(graph: NetworkxGraph, weight: Any) -> list[Number]:
    edges = list(graph.edges(data=True))
    if not callable(weight):
        warn_if_unused("weight", weight, [data for _, _, data in edges])
    weights = []
    for u, v, data in edges:
        value = plain(weight(u, v, data) if callable(weight) else data.get(weight, 1))
        value = int(value) if isinstance(value, bool) else value  # From a Boolean matrix.
        if not (isinstance(value, int | float) and 0 < value < math.inf):
            checks.positive_weight(value, f"edge ({u}, {v})")
        weights.append(value)
    return weights


def _as_rules(rules: Rules | Mapping[str, Any] | None) -> Rules:
    if isinstance(rules, Rules):
        return rules
    return Rules(**checks.known_keys({} if rules is None else rules, RULE_NAMES, "rules"))
