"""The commands for lessons: lab, trace and slides."""

import os
import re
import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Argument, Option

from .options import Force, InputFormat, Labels, Layout, Ratio, Tolerance, Window

if TYPE_CHECKING:
    from ..core.trace import Trace

# JupyterLab's options that take the next word as their value, such as --port 8888.
OPTION_WITH_VALUE = re.compile(
    r"--(port|port-retries|ip|browser|config|log-level|[\w-]+-dir|\w+\.\w+)"
)
Form = StrEnum("Form", ["table", "json", "csv", "markdown", "latex"])
Algorithm = StrEnum("Algorithm", ["fm", "kl"])
ProblemName = Annotated[str, Argument(help="A file, or an example such as five-cell.")]
Passes = Annotated[int | None, Option(metavar="N", help="Stop after this many passes.")]
Tie = Annotated[str | None, Option(metavar="T", help="balance, first, last, lifo or fifo.")]
Prefix = Annotated[str | None, Option(metavar="P", help="balance, first or last.")]
Start = Annotated[str | None, Option(metavar="a,b", help="The cells that start on side A.")]
Cliques = Annotated[bool, Option("--cliques", help="For kl, turn larger nets into cliques.")]
ScaledCliques = Annotated[
    bool, Option("--scaled-cliques", help="The same, with edges of weight 1/(k − 1) for k pins.")
]
Sides = Annotated[str | None, Option(metavar="G1,G2", help="What to call the two sides.")]
GainName = Annotated[str | None, Option(metavar="NAME", help="What to call the gain, such as Δg.")]


def add_commands(app: typer.Typer) -> None:
    app.command(context_settings={"ignore_unknown_options": True})(lab)
    app.command()(trace)
    app.command()(slides)


def lab(
    words: Annotated[list[str] | None, Argument(metavar="[DIR] [JUPYTERLAB OPTIONS]")] = None,
    no_launch: Annotated[bool, Option("--no-launch", help="Only copy the notebooks.")] = False,
) -> None:
    """Put the notebooks in DIR (default: fmteach-notebooks) and open JupyterLab there."""
    from ..course.notebooks import copy_notebooks

    options = list(words or [])
    before = ["", *options]
    bare = [
        i
        for i, word in enumerate(options)
        if word[:1] != "-" and not OPTION_WITH_VALUE.fullmatch(before[i])
    ]
    folder = Path(options.pop(bare[0]) if bare else "fmteach-notebooks").expanduser()
    for note in copy_notebooks(folder):
        print(note, file=sys.stderr)
    print(f"The notebooks are in {folder}", flush=True)
    if not no_launch:
        from jupyterlab.labapp import LabApp

        from ..views.widget import keep_stills

        os.chdir(folder)
        first = ["--LabApp.default_url=/lab/tree/00-start.ipynb"]
        options += [] if any("default_url" in word for word in options) else first
        server = LabApp.initialize_server(argv=options)  # type: ignore[no-untyped-call]
        server.contents_manager.register_pre_save_hook(keep_stills)
        server.start()


def trace(
    problem: ProblemName,
    form: Annotated[Form, Option("--format")] = Form.table,
    gains: Annotated[bool, Option("--gains", help="Also print FS and TE for each move.")] = False,
    passes: Passes = None,
    tie: Tie = None,
    prefix: Prefix = None,
    start: Start = None,
    ratio: Ratio = None,
    window: Window = None,
    tolerance: Tolerance = None,
    algorithm: Algorithm = Algorithm.fm,
    cliques: Cliques = False,
    scaled_cliques: ScaledCliques = False,
    sides: Sides = None,
    gain_name: GainName = None,
    input_format: InputFormat = None,
) -> None:
    """Print the trace of a problem."""
    from ..views.tables.report import report

    rules = {"tie": tie, "prefix": prefix, "ratio": ratio, "window": window, "tolerance": tolerance}
    run = _run(
        problem,
        algorithm,
        passes,
        "scaled" if scaled_cliques else cliques,
        start,
        sides,
        gain_name,
        rules,
        input_format,
    )
    sys.stdout.writelines(report(run, form, gains))
    _exit_if_unbalanced(run)


def slides(
    problem: ProblemName,
    output: Annotated[Path, Option("--output", "-o", help="A .html, .pdf, .pptx or .gif file.")],
    handout: Annotated[
        bool, Option("--handout", help="Write a PDF worksheet, and its solution beside it.")
    ] = False,
    passes: Passes = None,
    tie: Tie = None,
    prefix: Prefix = None,
    start: Start = None,
    ratio: Ratio = None,
    window: Window = None,
    tolerance: Tolerance = None,
    algorithm: Algorithm = Algorithm.fm,
    cliques: Cliques = False,
    scaled_cliques: ScaledCliques = False,
    sides: Sides = None,
    gain_name: GainName = None,
    input_format: InputFormat = None,
    layout: Layout = "graph",
    labels: Labels = "auto",
    force: Force = False,
) -> None:
    """Export a problem for a lecture. The file's extension picks the format."""
    from ..views.slides.export import slides as export

    rules = {"tie": tie, "prefix": prefix, "ratio": ratio, "window": window, "tolerance": tolerance}
    run = _run(
        problem,
        algorithm,
        passes or (1 if handout else passes),
        "scaled" if scaled_cliques else cliques,
        start,
        sides,
        gain_name,
        rules,
        input_format,
    )
    for path in export(run, output, handout=handout, overwrite=force, layout=layout, labels=labels):
        print(path)
    _exit_if_unbalanced(run)


def _run(
    name: str,
    algorithm: str,
    passes: int | None,
    cliques: bool | str,
    start: str | None,
    sides: str | None,
    gain_name: str | None,
    changes: dict[str, Any],
    input_format: str | None,
) -> "Trace":
    from ..files import open_problem
    from ..problems.run import run_fm, run_kl

    problem = open_problem(name, input_format, announce=True, **changes)
    notation = {
        "sides": problem.notation.sides if sides is None else sides.split(","),
        "gain": gain_name or problem.notation.gain,
    }
    side_a = None if start is None else [cell for cell in start.split(",") if cell.strip()]
    problem = problem.replace(start=side_a, notation=notation)
    return (
        run_kl(problem, passes, cliques=cliques) if algorithm == "kl" else run_fm(problem, passes)
    )


def _exit_if_unbalanced(run: "Trace") -> None:
    from ..views.narration import window_text

    if not run.balanced:
        print(
            f"The run reached no balanced partition: {window_text(run.problem)}.", file=sys.stderr
        )
        raise typer.Exit(1)
