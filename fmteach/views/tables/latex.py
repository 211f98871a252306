"""A grid as LaTeX that needs no package, and is no wider than an article's text."""

from collections.abc import Iterator
from dataclasses import replace

from ..pictures.scene import FONT, printable, text_width
from .grid import Entry, Grid
from .markup import aligned, legend, marked

ESCAPES = {char: f"\\{char}" for char in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
    "-": "{-}",
    '"': "''",
    "−": "$-$",
    "Δ": r"$\Delta$",
    "↔": r"$\leftrightarrow$",
    "≤": r"$\le$",
    "′": "$'$",
    "≥": r"$\ge$",
    "→": r"$\rightarrow$",
    "×": r"$\times$",
    "±": r"$\pm$",
    "…": r"\ldots{}",
    "“": "``",
    "”": "''",
}
PAUSE = r"\,\rule{.12em}{.55em}\kern.16em\rule{.12em}{.55em}"
FORMS = {
    "base": r"\underline{\textbf{{}}}",
    "best": r"\underline{\textbf{{}}}",
    "locked": "({})",
    "blocked": "{}" + PAUSE,
    "undone": r"\textit{{}}",
}
SIGNS = {"base": "Underlined:", "blocked": f"\\mbox{{{PAUSE}}}:", "locked": "( ):"}
# Each size of type, the ems that a line holds in it at 10 to 12 pt, and those between two columns.
SIZES = (("small", 35, 0.56), ("footnotesize", 38.5, 0.3))
EMS = dict.fromkeys("0123456789/", 0.5) | {"−": 0.78, "↔": 1.0, ".": 0.28}


def latex_text(text: str) -> str:
    return "".join(ESCAPES.get(char, char) for char in printable(text))


def latex_paragraph(text: str) -> str:
    return rf"{{\raggedright {latex_text(text)}\par}}"


def to_latex(grid: Grid, caption: str = "") -> str:
    """Write a table. One that is too wide comes in parts, and each repeats the first column."""
    columns = zip(map(Entry, grid.header), *grid.rows, strict=True)
    widths = [max(map(_ems, column)) for column in columns]
    choices = [
        (size, gap, list(_parts(grid, [width + gap for width in widths], room)))
        for size, room, gap in SIZES
    ]
    size, gap, parts = min(choices, key=lambda choice: len(choice[2]))
    key = legend(replace(grid, note=latex_text(grid.note)), **SIGNS)
    above = [rf"{latex_text(caption)}\\*[4pt]"] if caption else []
    return "\n".join(
        [
            rf"\begin{{center}}\{size}\setlength{{\tabcolsep}}{{{gap / 2}em}}",
            *above,
            "\n\\par\\medskip\n".join(_tabular(grid.columns(part)) for part in parts),
            rf"\\*[4pt] \footnotesize {key}",
            r"\end{center}",
        ]
    )


def _ems(entry: Entry) -> float:
    """Its width in Computer Modern, guessed on the safe side."""
    width = sum(EMS.get(char) or 0.95 * text_width(char) / FONT for char in entry.text)
    around = {"locked": 0.78, "blocked": 0.57}.get(entry.mark, 0)
    return width * (1.15 if entry.mark == "base" else 1) + around


def _parts(grid: Grid, widths: list[float], room: float) -> Iterator[list[int]]:
    """The columns of each tabular. A table of moves parts where its gains end, if it must part."""
    outcome = [j for j, name in enumerate(grid.header) if name == "moved"][-1:]
    part = [0]
    for j in range(1, len(widths)):
        coming = widths[j:] if j in outcome else [widths[j]]
        if part[1:] and sum(widths[k] for k in part) + sum(coming) > room:
            yield part
            part = [0]
        part.append(j)
    yield part


def _tabular(grid: Grid) -> str:
    head, *rows = aligned(grid, latex_text, lambda e: marked(e, latex_text(e.text), FORMS))
    lines = [
        rf"\begin{{tabular}}{{{'r' * len(head)}}}",
        r"\hline",
        " & ".join(head) + r" \\ \hline",
    ]
    for i, row in enumerate(rows):
        lines.append(" & ".join(row) + (r" \\ \hline" if i in grid.rules_below else r" \\"))
    return "\n".join([*lines, r"\end{tabular}"])
