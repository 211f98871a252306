"""Read the one-pass format: two counts, `name cell...` for each net, and a side's least share."""

from ...basics.exact import show
from ...core.rules import Rules
from ..circuit import Circuit
from .builder import Builder, Source, quoted


def read_one_pass(source: Source) -> Circuit:
    source = source.uncommented()
    rows = list(source.rows())
    if len(rows) < 3 or len(rows[-1][1]) > 1:
        raise source.cut_short("before its last line, the least share of a side (such as 0.35)")
    claimed = {
        what: source.read_count(" ".join(words), what, line)
        for what, (line, words) in zip(("cells", "nets"), rows, strict=False)
    }
    last_line, (word,) = rows[-1]
    share = source.number(word, "the last line, the least share of a side,", last_line)
    if 2 * share > 1:
        cause = f"both sides cannot have {show(share)} of the cells. The share is at most 0.5."
        raise source.error(cause, last_line)
    cells = sorted({cell for _, words in rows[2:-1] for cell in words[1:]})
    builder = Builder()
    builder.cells = {cell: number for number, cell in enumerate(cells)}
    for line, (name, *pins) in rows[2:-1]:
        if not pins:
            raise source.error(f"net {quoted(name)} has no cells. Add some or remove it.", line)
        builder.add_net(name)
        builder.add_pins(pins)
    source.compare(claimed, cells=len(cells), nets=len(rows) - 3)
    rules = Rules(tolerance=50 - 100 * share, tie="first", prefix="first")
    return builder.circuit(source, rules=rules, start=tuple(cells[: len(cells) // 2]))
