"""A grid as HTML, Markdown or plain text. Names stay text in each."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import replace
from html import escape

from ..pictures.scene import COLOURS, printable
from .grid import Entry, Grid

HIGHLIGHT = f"background-color:{COLOURS['base']};color:{COLOURS['ink']};font-weight:bold"
STYLES = {
    "base": HIGHLIGHT,
    "best": HIGHLIGHT,
    "locked": "color:#858585",
    "blocked": "color:#cc5500",
    "in-blocked-row": "color:#cc5500",
    "undone": "color:#858585;font-style:italic",
}
MEANINGS = {
    "base": "about to move",
    "best": "the highest gain",
    "blocked": "blocked for now",
    "locked": "locked",
    "undone": "undone by the rollback",
}
HTML_SPECIAL = re.compile(r"[$\\]")  # Jupyter would typeset $a$ or \(a\) as mathematics.
MARKDOWN_SPECIAL = re.compile(r"[\\`*_\[\]|$~#!]")  # Such as the stars of *a*.
PAUSE = "❚❚"  # As on a blocked cell in the pictures. Many fonts lack the true pause character.


def html_text(text: str) -> str:
    return HTML_SPECIAL.sub(r"<span>\g<0></span>", escape(text))


def marked(entry: Entry, text: str, forms: dict[str, str]) -> str:
    return forms.get(entry.mark, "{}").replace("{}", text, 1)


def legend(grid: Grid, **signs: str) -> str:
    """Explain the marks that a grid uses. Each keyword says how one mark is printed."""
    used = {entry.mark for row in grid.rows for entry in row}
    signs = {"best": signs["base"], **signs}  # The best pair is printed like the base cell.
    explained = (f"{sign} {MEANINGS[mark]}." for mark, sign in signs.items() if mark in used)
    return " ".join([*explained, grid.note]).strip()


def to_html(grid: Grid, with_key: bool = True) -> str:
    """Styles are inline, since an untrusted notebook drops style sheets."""
    head = "".join(f"<th>{html_text(name)}</th>" for name in grid.header)
    lines, forms = [], {"blocked": f"{{}}&nbsp;{PAUSE}"}
    for i, row in enumerate(grid.rows):
        rule = ";border-bottom:2px solid #858585" if i in grid.rules_below else ""
        entries = (
            f'<td style="{STYLES.get(e.mark, "")}{rule}">{marked(e, html_text(e.text), forms)}</td>'
            for e in row
        )
        lines.append(f"<tr>{''.join(entries)}</tr>")
    grid = replace(grid, note=html_text(grid.note))
    words = legend(grid, base="Highlighted:", blocked=f"{PAUSE}:", locked="Grey:", undone="Italic:")
    key = f"<small>{words}</small>" if with_key else ""
    return (
        f'<table style="border-collapse:collapse"><thead><tr>{head}</tr></thead>'
        f"<tbody>{''.join(lines)}</tbody></table>{key}"
    )


def _width(text: str) -> int:
    wide = sum(unicodedata.east_asian_width(char) in "WF" for char in text)
    return len(text) + wide - sum(unicodedata.category(char) == "Mn" for char in text)


def aligned(
    grid: Grid, name: Callable[[str], str], entry: Callable[[Entry], str]
) -> list[list[str]]:
    table = [list(map(name, grid.header)), *(list(map(entry, row)) for row in grid.rows)]
    widths = [max(3, *map(_width, column)) for column in zip(*table, strict=True)]
    return [
        [" " * (width - _width(text)) + text for text, width in zip(row, widths, strict=True)]
        for row in table
    ]


def to_text(grid: Grid) -> str:
    """Never wrapped or cut short to fit a terminal, since that would hide numbers."""
    forms = {"base": "[{}]", "best": "[{}]", "locked": "({})", "blocked": "{}||"}

    def entry(e: Entry) -> str:
        return marked(e, e.text, forms) if e.mark in forms else printable(e.text) + " "

    head, *rows = ("  ".join(row).rstrip() for row in aligned(grid, printable, entry))
    rule = "─" * _width(head)
    lines = [head, rule]
    for i, row in enumerate(rows):
        lines += [row, rule] if i in grid.rules_below else [row]
    return "\n".join([*lines, legend(grid, base="[ ]", blocked="||", locked="( )")]).rstrip()


def markdown_text(text: str) -> str:
    return MARKDOWN_SPECIAL.sub(r"\\\g<0>", escape(printable(text), quote=False))


def to_markdown(grid: Grid) -> str:
    forms = {
        "base": "**{}**",
        "best": "**{}**",
        "locked": "({})",
        "blocked": f"{{}} {PAUSE}",
        "undone": "*{}*",
    }
    head, *rows = aligned(grid, markdown_text, lambda e: marked(e, markdown_text(e.text), forms))
    dashes = ["-" * (_width(name) - 1) + ":" for name in head]
    grid = replace(grid, note=markdown_text(grid.note))
    key = legend(grid, base="Bold:", blocked=f"{PAUSE}:", locked="( ):")
    table = "\n".join(f"| {' | '.join(row)} |" for row in (head, dashes, *rows))
    return f"{table}\n\n{key}".rstrip()
