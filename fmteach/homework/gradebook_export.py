"""A gradebook as a course site exports it. Filling a column changes no other byte."""

import codecs
import re
from collections.abc import Iterator, Mapping

from ..basics.archive import ZIP
from ..basics.errors import InputError
from ..basics.table import Row, delimiter_of, table_text, tidy
from ..basics.text import PathLike, encoding_of, read_bytes

Span = tuple[int, int]


class Export:
    def __init__(self, path: PathLike) -> None:
        self.text, self.encoding = _verbatim(read_bytes(path), path)
        self.delimiter = delimiter_of(self.text.lstrip("\ufeff"))
        records = list(_fields(self.text, self.delimiter))
        self.rows = [row for row, _ in records]
        self.spans = {row.line: spans for row, spans in records}

    def with_column(self, column: int, values: Mapping[int, str]) -> bytes:
        """Write the file with other values in one column. The values are given by line."""
        pieces, end = [], 0
        for line, value in sorted(values.items()):
            spans = self.spans[line]
            lacking = max(0, column + 1 - len(spans))  # A row may leave out its empty last cells.
            start, stop = (spans[-1][1], spans[-1][1]) if lacking else spans[column]
            if self.delimiter in value or self.text.startswith('"', start, stop):
                value = f'"{value}"'
            pieces += [self.text[end:start], self.delimiter * lacking, value]
            end = stop
        return "".join([*pieces, self.text[end:]]).encode(self.encoding)


def _verbatim(content: bytes, source: PathLike) -> tuple[str, str]:
    """Decode `content` so that it encodes back to the same bytes. Return the encoding too."""
    if content.startswith(ZIP):
        raise InputError("only a text file can be filled in. Export the gradebook as CSV.", source)
    table_text(content, source)  # It refuses an encoding that is ambiguous.
    encoding = encoding_of(content).removesuffix("-sig")
    if encoding in ("utf-16", "utf-32"):
        encoding += "-le" if content.startswith(codecs.BOM_UTF16_LE) else "-be"
    try:
        return content.decode(encoding), encoding
    except UnicodeDecodeError:
        return content.decode("cp1252"), "cp1252"


def _fields(text: str, delimiter: str) -> Iterator[tuple[Row, list[Span]]]:
    """Read each row, and where its fields are in `text`, which the csv module does not say."""
    mark = re.escape(delimiter)
    # A quoted field such as "a ""b"" c" or a bare one, then the delimiter or the end of the line.
    field = re.compile(rf'\ufeff?( *"((?:[^"]|"")*+)" *|[^{mark}\r\n]*)({mark}|\r\n?|\n|\Z)')
    line, cells, spans = 1, [], []
    for found in field.finditer(text):
        cells.append(tidy(found[1] if found[2] is None else found[2].replace('""', '"')))
        spans.append(found.span(1))
        if found[3] != delimiter:
            yield Row(line, cells), spans
            line, cells, spans = line + 1, [], []
