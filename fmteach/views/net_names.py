"""What a net is called in a picture and in a sentence.

In a plain graph, an edge is *unnamed* if its name was made up for it (e4) or only repeats its
ends (a-b). A picture draws it as a bare line, and a sentence calls it by its ends.
"""

import re

from ..basics.checks import MadeUpName
from ..core.netlist import Net, Netlist

LABELS = ("auto", "names", "weights", "none")
NUMBERED_EDGE = re.compile(r"e\d+")  # Such as e4.


def unnamed_edges(netlist: Netlist, labels: str = "auto") -> set[str]:
    """Find the edges whose names are not shown. With `labels="names"` there are none."""
    if labels == "names" or any(len(net.cells) > 2 for net in netlist.nets):
        return set()
    return {net.name for net in netlist.nets if len(net.cells) == 2 and _is_unnamed(net)}


def _is_unnamed(edge: Net) -> bool:
    if isinstance(edge.name, MadeUpName) or NUMBERED_EDGE.fullmatch(edge.name):
        return True
    a, b = map(_letters_and_digits, edge.cells)
    return _letters_and_digits(edge.name) in (a + b, b + a)


def _letters_and_digits(name: str) -> str:
    return "".join(filter(str.isalnum, name))


def name_by_ends(a: str, b: str) -> str:
    """Return "a-b", or "(a, b)" if a hyphen would be hard to tell from the names."""
    if any(sign in a + b for sign in "- "):
        return f"({a}, {b})"
    return f"{a}-{b}"


def names_in_sentences(netlist: Netlist, labels: str = "auto") -> dict[str, str]:
    """Map the name of each net to what sentences and tables call it."""
    unnamed = unnamed_edges(netlist, labels)
    return {
        net.name: name_by_ends(*net.cells) if net.name in unnamed else net.name
        for net in netlist.nets
    }
