"""The file's extension picks the format."""

from contextlib import ExitStack
from pathlib import Path

from ...basics.errors import InputError
from ...basics.text import PathLike, replacing
from ...core.trace import Trace
from ...files import Given, open_trace
from ..pictures.layouts import Style

FORMATS = (".html", ".pdf", ".pptx", ".gif")


def slides(
    trace: Given,
    path: PathLike,
    *,
    handout: bool = False,
    overwrite: bool = False,
    layout: str = "graph",
    labels: str = "auto",
) -> list[Path]:
    """Export a trace, or the run of a problem, and return the files written.

    Parameters
    ----------
    trace : Trace or Problem
    path : str or Path
        `.html` is the whole player in one file, `.pdf` and `.pptx` are 16:9 slides, and `.gif`
        is an animation.
    handout : bool
        For `.pdf`: a worksheet with an empty table for each pass of the trace (the first pass of
        a problem), and beside it the `walkthrough` as `NAME-solution.pdf`.
    overwrite : bool
        Replace a different file of that name.
    layout, labels
        As for `draw`.

    Examples
    --------
    >>> [file.name for file in fm.slides(fm.example("five-cell"), "sheet.pdf", handout=True)]
    ['sheet.pdf', 'sheet-solution.pdf']
    """
    path = Path(path)
    suffix = path.suffix.lower()
    if suffix not in FORMATS:
        raise InputError(f"the name must end in one of {', '.join(FORMATS)}.", path)
    if handout and suffix != ".pdf":
        raise InputError("a handout is a PDF, so its name must end in .pdf.", path)
    style = Style(layout, labels)
    trace = open_trace(trace, passes=1 if handout else None)
    if handout:
        from .handout import solution_pdf, worksheet_pdf

        key = path.with_stem(f"{path.stem}-solution")
        files = {path: worksheet_pdf(trace, style), key: solution_pdf(trace, style)}
    else:
        files = {path: _content(trace, suffix, style)}
    with ExitStack() as all_or_none:
        for file, content in files.items():
            if not (file.is_file() and file.read_bytes() == content):
                all_or_none.enter_context(replacing(file, overwrite)).write_bytes(content)
    return list(files)


def _content(trace: Trace, suffix: str, style: Style) -> bytes:
    if suffix == ".html":
        from ..player.page import player_page

        return player_page(trace, style).encode()
    if suffix == ".pptx":
        from .powerpoint import slides_pptx

        return slides_pptx(trace, style)
    from .pages import slides_gif, slides_pdf

    return slides_pdf(trace, style) if suffix == ".pdf" else slides_gif(trace, style)
