"""Read the dat format: a balance factor, then `NET name cell... ;` for each net."""

from ...basics.errors import InputError
from ...basics.exact import show
from ...core.rules import Rules
from ..circuit import Circuit
from .builder import Builder, Source, quoted


def read_dat(source: Source) -> Circuit:
    source = source.uncommented()
    line, (word, *_) = next(source.rows(), (1, [""]))
    factor = source.number(word, "the balance factor that starts the file", line)
    if factor > 1:
        raise source.error(f"the balance factor is {show(factor)}, but must be at most 1.", line)
    builder = Builder()
    add_nets(builder, Source(source.name, source.text.replace(word, "", 1)), ";")
    return builder.circuit(source, rules=Rules(tolerance=50 * factor))


def add_nets(builder: Builder, source: Source, closer: str) -> None:
    """Read each `NET name cell... closer`. One net may take any number of lines."""
    line = 1
    *statements, rest = source.text.split(closer)
    for statement in statements:
        words = statement.split()
        if words and not _add_net(builder, words, statement):
            raise _net_error(builder, source, statement, line, closer)
        line += statement.count("\n")
    if rest.strip():
        if rest.split()[0].upper() != "NET" or rest.upper().split().count("NET") > 1:
            raise _net_error(builder, source, rest, line, closer)
        raise source.cut_short(f'before the "{closer}" of its last net')


def _add_net(builder: Builder, words: list[str], statement: str) -> bool:
    """Add one net. Return False if something is wrong with it."""
    if len(words) < 2 or words[0].upper() != "NET":
        return False
    if statement.upper().count("NET") > 1 and "NET" in map(str.upper, words[2:]):
        return False
    builder.add_net(words[1])
    try:
        builder.add_pins(words[2:])
    except KeyError:
        return False
    return True


def _net_error(builder: Builder, source: Source, text: str, first: int, closer: str) -> InputError:
    """Describe the first fault in the text of one net, which starts on line `first`."""
    rows = Source("", text).rows()
    (keyword_line, keyword), *rest = [(first + n - 1, word) for n, words in rows for word in words]
    if keyword.upper() != "NET" or not rest:
        cause = f'a net starts with "NET" and a name, not {quoted(keyword)}.'
        return source.error(cause, keyword_line)
    (line, net), *cells = rest
    for cell_line, cell in cells:
        if cell.upper() == "NET":
            break
        if builder.declared_in and cell not in builder.cells:
            return builder.undeclared(net, cell, source, cell_line)
        line = cell_line
    cause = f'net {net} does not end with "{closer}". Add one.'
    return source.error(cause, line if cells else keyword_line)
