"""Reading a table from text: CSV, Markdown, aligned columns, LaTeX, HTML or a JSON trace."""

import html
import json
import re
from collections.abc import Iterator, Sequence
from html.parser import HTMLParser

from ...basics.errors import InputError
from ...basics.table import Row, delimited_rows, tidy_rows
from ...problems.sheet import trace_file_rows
from .headings import column_of, count_headings

Rows = Iterator[tuple[int, list[str]]]
MAX_SHEET_ROWS = 2_000
MAX_LINE_LENGTH = 5_000
BAR = re.compile(r"(?<!\\)[|│┃║]")  # |
RULED_LINE = re.compile(r"[\s|+:=_\-─-╿]*")  # |---|---|
CHUNK, TOKEN = re.compile(r"\S+(?: \S+)*"), re.compile(r"\S+")  # "base cell", "base"
NUMERIC_OR_EMPTY = re.compile(r"[-−–+]?[\d.]*")  # -2
LONG_WORD = re.compile(r"[^\W\d]{3}")  # cut
TERMINAL_COLOUR = re.compile(r"\x1b\[[\d;]*m")  # Escape, then [31m
HTML_TABLE = re.compile(r"(?i)<table\b")  # <TABLE>
STRUCK_OUT = re.compile(r"~~.*?~~|<(s|del)>.*?</\1>")  # ~~2~~
STYLE_TAG = re.compile(r"</?(b|i|u|em|strong|mark|sub)>")  # <b>
MATHS = re.compile(r"\$.+\$")  # $-2$
EMPHASIS = re.compile(r"^(\*{1,3}|_{1,2}|`)(.+?)(?<!\\)\1$")  # **2**
MARKDOWN_ESCAPE, LATEX_ESCAPE = re.compile(r"\\([^\w\s]|_)"), re.compile(r"\\(\W|_)")  # \_
AMPERSAND = re.compile(r"(?<!\\)&")  # &, but not \&
COLUMN_SPAN, SPACES = re.compile(r"[1-9]\d?"), re.compile(r"\s+")  # 2, as in colspan="2"
LATEX = {  # Each kind of command, and the text that replaces it.
    r"\\(?:rule\{[^{}]*\}|[hv]space\*?|phantom)\{[^{}]*\}|\\kern-?[\d.]+\w\w": "",
    r"\\(?:sout|st|cancel)\{[^{}]*\}|\\(?:begin|end)\{\w+\*?\}(?:\{[^{}]*\})?": "",
    r"\\multicolumn\{(\d)\}\{[^{}]*\}\{([^{}]*)\}": lambda found: (
        found[2] + "&" * (int(found[1]) - 1)
    ),
    r"\\(?:cline|cmidrule|(?:cell|row|text)?color)(?:\([lr]+\))?\{[^{}]*\}|\\\\.*": "",
    r"\\[dt]?frac\{(\d+)\}\{(\d+)\}": r"\1/\2",
    r"\^?\{?\\times\}?": "×",
    r"\\Delta ?": "Δ",
    r"\\(?:sum|Sigma)": "Σ",
    r"\\checkmark": "✓",
    r"\\(?:star|ast)\b": "*",
    r"\\(?:to|rightarrow)\b": "→",
    r"\\leftrightarrow": "↔",
    r"\\(?:(?:text|math)(?:bf|it|rm|tt|sf)?|b[fm]|boldsymbol|emph|underline|f?box(?:ed)?)\b": "",
    # Any other command before a number stays, because it may be a sign, as \pm is.
    r"\\(?:hline|[a-z]+rule|q?quad)|\\[a-zA-Z]++(?![ {$]*-?\d)": "",
    r"\\[,;! ]|(?<!\\)[${}^]": "",
}


def text_rows(text: str, source: object) -> list[Row]:
    """Read the text in each format that it may have. Choose among them by the headings alone."""
    text = TERMINAL_COLOUR.sub("", text)
    if text.lstrip().startswith("{") and "fmteach-trace" in text:
        return _trace_rows(text, source)
    if HTML_TABLE.search(text):
        return tidy_rows(_HtmlRows(text).rows)
    rows = delimited_rows(text, source)
    if len(rows) > MAX_SHEET_ROWS or (rows and count_headings(rows[0].cells) > 5):
        return rows
    readings, numbered = [rows], enumerate(text.split("\n"), 1)
    lines = [(n, line[:MAX_LINE_LENGTH]) for n, line in numbered if line.strip()]
    del lines[3 * MAX_SHEET_ROWS :]
    if BAR.search(text):
        readings.append(tidy_rows(_rows_between_bars(lines)))
    if "&" in text:
        readings.append(tidy_rows(_latex_rows(lines)))
    if " " in text:
        readings.append(tidy_rows(_aligned_rows(lines)))
    return max(readings, key=most_headings) if len(readings) > 1 else rows


def has_header(rows: Sequence[Row]) -> bool:
    return any(count_headings(row.cells) > 1 for row in rows) or most_headings(rows) > 1


def most_headings(rows: Sequence[Row]) -> int:
    """Count the headings in the row that has most, or in one of the first two columns."""
    across = (count_headings(row.cells) for row in rows)
    down = (count_headings([row.at(i) for row in rows if any(row.cells[i + 1 :])]) for i in (0, 1))
    return max(*down, *across)


def _rows_between_bars(lines: list[tuple[int, str]]) -> Rows:
    """Read Markdown, and other tables with vertical lines between their columns."""
    for n, line in lines:
        if not RULED_LINE.fullmatch(line):
            cells = BAR.split(line.strip())
            yield n, [_without_markdown(cell) for cell in (cells if cells[0] else cells[1:])]


def _without_markdown(cell: str) -> str:
    cell = STYLE_TAG.sub("", STRUCK_OUT.sub("", cell).strip()).replace("<br>", " ")
    if MATHS.search(cell):
        cell = _without_latex(cell)
    return html.unescape(MARKDOWN_ESCAPE.sub(r"\1", EMPHASIS.sub(r"\2", cell)))


def _latex_rows(lines: list[tuple[int, str]]) -> Rows:
    for n, line in lines:
        yield n, [LATEX_ESCAPE.sub(r"\1", cell) for cell in AMPERSAND.split(_without_latex(line))]


def _without_latex(latex: str) -> str:
    for pattern, replacement in LATEX.items():
        latex = re.sub(pattern, replacement, latex)  # type: ignore[call-overload]
    return latex


def _aligned_rows(lines: list[tuple[int, str]]) -> Rows:
    """Read columns that are aligned with spaces. Each word belongs to the heading above it."""
    spans: list[tuple[int, int]] = []
    for n, line in lines:
        line = line.expandtabs()
        if RULED_LINE.fullmatch(line):
            continue
        splits = [list(pattern.finditer(line)) for pattern in (CHUNK, TOKEN)]
        parts = max(splits, key=lambda found: count_headings([part[0] for part in found]))
        words = [word[0] for word in splits[1]]
        if column_of(words[0]) == "step" and words[1:3] in (["0", "1"], ["1", "2"]):
            parts = splits[1]  # Each move is a column.
        elif _is_prose(line) or count_headings([part[0] for part in parts]) < 3:
            is_row = spans and not _is_prose(line)
            yield n, _cells_under(spans, splits[0], line) if is_row else [line.strip()]
            continue
        spans = [part.span() for part in parts]
        yield n, ["", *(part[0] for part in parts)]


def _is_prose(line: str) -> bool:
    words = line.split()
    if "  " in line.strip():
        return False
    long = [word for word in words if LONG_WORD.search(word)]
    is_sentence = line.rstrip().endswith((".", ":")) or 2 * count_headings(words) < len(long)
    return 4 * len(long) > len(words) and (is_sentence or count_headings(words) < 3)


def _cells_under(spans: list[tuple[int, int]], chunks: list[re.Match[str]], line: str) -> list[str]:
    """Split `line` by the headings. The first cell holds what is left of every heading."""
    words = line.split()
    if len(chunks) == len(spans) and chunks[0].end() > spans[0][0]:
        return ["", *(chunk[0] for chunk in chunks)]

    def overlaps(part: re.Match[str]) -> list[int]:
        return [min(part.end(), end) - max(part.start(), start) for start, end in spans]

    columns: list[list[str]] = [[] for _ in range(len(spans) + 1)]
    for chunk in chunks:
        is_one = sum(overlap > 0 for overlap in overlaps(chunk)) < 2
        for part in [chunk] if is_one else TOKEN.finditer(line, *chunk.span()):
            shared = overlaps(part)
            at = 0 if part.end() <= spans[0][0] else 1 + shared.index(max(shared))
            columns[at] += part[0].split()
    collide = any(len(c) > 1 and all(map(NUMERIC_OR_EMPTY.fullmatch, c)) for c in columns)
    if collide and len(spans) - len(words) in (0, 1):  # Not aligned, but no entry is missing.
        return ["", *words]
    return [" ".join(column) for column in columns]


class _HtmlRows(HTMLParser):
    """The rows of a page's tables. Other text becomes rows of one cell."""

    UNSEEN = ("script", "style", "svg", "s", "del", "strike")

    def __init__(self, text: str) -> None:
        super().__init__()
        self.rows: list[tuple[int, list[str]]] = [(1, [""])]
        self.hidden, self.span = 0, 1
        self.feed(text)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in self.UNSEEN:
            self.hidden += 1
        elif tag in ("td", "th"):
            self.rows[-1][1].extend("" for _ in range(self.span))
            span = dict(attrs).get("colspan") or ""
            self.span = int(span) if COLUMN_SPAN.fullmatch(span) else 1
        elif tag == "tr":
            self.rows.append((self.getpos()[0], [""]))
            self.span = 1

    def handle_endtag(self, tag: str) -> None:
        if tag in self.UNSEEN:
            self.hidden = max(self.hidden - 1, 0)
        elif tag == "table":
            self.rows.append((self.getpos()[0], [""]))

    def handle_data(self, data: str) -> None:
        if not self.hidden:
            self.rows[-1][1][-1] += SPACES.sub(" ", data)


def _trace_rows(text: str, source: object) -> list[Row]:
    try:
        return tidy_rows(enumerate(trace_file_rows(json.loads(text)), 1))
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError("this is a damaged trace file.", source) from None
