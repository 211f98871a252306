"""Options that several commands share."""

from typing import Annotated

from typer import Option

# Numbers arrive as text, so that 0.7 is read as 7/10.
Ratio = Annotated[
    str | None,
    Option(metavar="R", help="Keep area(A) within R × the total ± the largest cell's area."),
]
Window = Annotated[
    tuple[str, str] | None, Option(metavar="LOW HIGH", help="Keep area(A) in this closed range.")
]
Tolerance = Annotated[
    str | None, Option(metavar="T", help="Keep each side within (50 ± T)% of the area.")
]
InputFormat = Annotated[
    str | None,
    Option(
        metavar="NAME",
        help="A netlist's format, where its content leaves doubt: hmetis, metis, edge-list, "
        "cost-matrix, matrix-market, ubc, nthu, dat, one-pass, bookshelf, cells-nets or ispd98.",
    ),
]
Layout = Annotated[
    str, Option(metavar="L", help="graph, or sides for side A on the left and B on the right.")
]
LABELS_HELP = "What is written on the nets: auto, names, weights or none."
Labels = Annotated[str, Option(metavar="WHAT", help=LABELS_HELP)]
Force = Annotated[bool, Option("--force", help="Replace existing output.")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]
