"""The commands for homework: assign, grade, gradebook and gradescope."""

import json
import sys
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from ..basics.errors import InputError
from .lessons import Algorithm, Cliques, Prefix, ScaledCliques, Tie
from .options import LABELS_HELP, Force, InputFormat, Json, Ratio, Tolerance, Window

Output = Annotated[Path, Option("--output", "-o", help="Where to write.")]
Folder = Annotated[Path, Argument(metavar="DIR", help="What `fmteach assign` wrote.")]
Passes = Annotated[int | None, Option(metavar="N", help="How many passes are asked for.")]
Points = Annotated[
    str | None,
    Option(
        metavar="cut=0,keep=20",
        help="Points for any of gains, moved, gain, G, area, cut and keep. 0 drops a column.",
    ),
]
Strict = Annotated[bool, Option("--strict-ties", help="Demand the problem's tie rules.")]
Count = Annotated[int | None, Option(metavar="N", help="The size of each problem.")]
Scoring = Annotated[
    str | None, Option(metavar="RELEASE", help="3.0, or 2.0 or 1.0 for an older scoring.")
]
PageLayout = Annotated[
    str | None, Option(metavar="L", help="How pages draw the problem: graph, or sides.")
]
PageLabels = Annotated[str | None, Option(metavar="WHAT", help=LABELS_HELP)]
IdColumn = Annotated[str | None, Option(metavar="HEADING", help="Where the ids are.")]
AlgorithmOption = Annotated[Algorithm | None, Option(help="fm, or kl for Kernighan-Lin.")]
MOST_FLAGS_SHOWN = 20


def add_commands(app: typer.Typer) -> None:
    for command in (assign, grade, gradebook, gradescope):
        app.command()(command)


def assign(
    roster: Annotated[Path, Argument(help="A table with a column of ids.")],
    output: Output,
    seed: Annotated[str, Option(metavar="S", help="Use another for each homework.")] = "0",
    problem: Annotated[str | None, Option(help="One file or example for everyone.")] = None,
    title: Annotated[str | None, Option(help="The heading of every page.")] = None,
    algorithm: AlgorithmOption = None,
    cliques: Cliques = False,
    scaled_cliques: ScaledCliques = False,
    cells: Count = None,
    nets: Count = None,
    pins: Count = None,
    weighted: Annotated[bool, Option("--weighted", help="Give some nets weights.")] = False,
    features: Annotated[
        str | None,
        Option(metavar="a,b", help="What each problem must have, such as rollback; or none."),
    ] = None,
    passes: Passes = None,
    points: Points = None,
    strict_ties: Strict = False,
    first: Annotated[
        int | None, Option(metavar="K", help="Ask only for the first K moves, and no prefix.")
    ] = None,
    exam: Annotated[bool, Option("--exam", help="Also write papers and keys to print.")] = False,
    self_check: Annotated[str, Option(metavar="LEVEL", help="where, score or none.")] = "where",
    ratio: Ratio = None,
    window: Window = None,
    tolerance: Tolerance = None,
    tie: Tie = None,
    prefix: Prefix = None,
    id_column: IdColumn = None,
    scoring: Scoring = None,
    layout: PageLayout = None,
    labels: PageLabels = None,
    input_format: InputFormat = None,
    force: Force = False,
) -> None:
    """Give each student a problem: on one page for the class, in a folder, or on paper."""
    from ..basics.words import counted
    from ..files import algorithm_of, open_problem
    from ..homework.assign import assign as write

    rules: dict[str, Any] = {"ratio": ratio, "window": window, "tolerance": tolerance}
    rules |= {"tie": tie, "prefix": prefix}
    own = None if problem is None else open_problem(problem, input_format, announce=True, **rules)
    wanted = None if features is None else [f for f in _words(features) if f != "none"]
    assignment = write(
        roster,
        output,
        seed=seed,
        problem=own,
        title=title,
        passes=1 if passes is None else passes,
        points=_points(points),
        strict_ties=strict_ties,
        first=first,
        exam=exam,
        self_check=self_check,
        rules=rules,
        id_column=id_column,
        overwrite=force,
        scoring=scoring,
        layout=layout,
        labels=labels,
        algorithm=algorithm_of(problem, algorithm and algorithm.value),
        cliques="scaled" if scaled_cliques else cliques,
        cells=cells,
        nets=nets,
        pins=pins,
        weighted=weighted,
        features=wanted,
    )
    students = counted(len(assignment.students), "student")
    print(f'{students}, with ids such as "{next(iter(assignment.students))}".')
    if exam:
        print(f"Print {output / 'papers.html'}, and keep {output / 'keys.html'} for marking.")
        print(f"Type the answers into {output / 'answers.csv'}, and give that to `fmteach grade`.")
    else:
        print(f"Post {output / 'class.html'} on your course site.")
        print(f"Or hand out the folders in {output / 'students'}. Keep the rest.")


def grade(
    problem: Annotated[str, Argument(metavar="PROBLEM|DIR")],
    sheet: Annotated[Path, Argument(metavar="SHEET|SUBMISSIONS")],
    output: Annotated[Path | None, Option("--output", "-o", help="For a class's marks.")] = None,
    as_json: Json = False,
    algorithm: AlgorithmOption = None,
    cliques: Cliques = False,
    scaled_cliques: ScaledCliques = False,
    strict_ties: Annotated[bool | None, Option(help="Demand the problem's tie rules.")] = None,
    passes: Passes = None,
    points: Points = None,
    first: Annotated[int | None, Option(metavar="K", help="Mark only the first K moves.")] = None,
    feedback: Annotated[
        str | None, Option(metavar="LEVEL", help="full (the default), where or score.")
    ] = None,
    ratio: Ratio = None,
    window: Window = None,
    tolerance: Tolerance = None,
    tie: Tie = None,
    prefix: Prefix = None,
    scoring: Scoring = None,
    attempt: Annotated[
        str | None, Option(metavar="WHICH", help="The attempt that counts: latest, or best.")
    ] = None,
    groups: Annotated[
        Path | None, Option(metavar="FILE", help='A table of ids with a column "group".')
    ] = None,
    layout: PageLayout = None,
    labels: PageLabels = None,
    input_format: InputFormat = None,
    force: Annotated[bool, Option("--force", help="Drop the scores set by hand.")] = False,
) -> None:
    """Mark one sheet against a problem, or a folder, zip or table against an assignment."""
    from ..files import algorithm_of, open_problem
    from ..marking.mark import grade as grade_sheet

    rules: dict[str, Any] = {"ratio": ratio, "window": window, "tolerance": tolerance}
    rules |= {"tie": tie, "prefix": prefix}
    rubric = _given(points=_points(points), feedback=feedback, first=first)
    rubric |= _given(passes=passes, strict_ties=strict_ties, scoring=scoring)
    for_a_class = _given(attempt=attempt, groups=groups, layout=layout, labels=labels)
    if output is None and (for_a_class or Path(problem, "assignment.json").is_file()):
        raise InputError("say where the marks of a class should go, with -o OUT.")
    if output is None:
        rubric["algorithm"] = algorithm_of(problem, algorithm and algorithm.value)
        rubric["cliques"] = "scaled" if scaled_cliques else cliques
        own = open_problem(problem, input_format, announce=True, **rules)
        mark = grade_sheet(own, sheet, **rubric)
        print(json.dumps(mark.to_dict(), indent=1, ensure_ascii=False) if as_json else mark)
    elif as_json or any(rules.values()):
        raise InputError("--json and other rules are for one sheet. A class has its assignment's.")
    else:
        _grade_class(problem, sheet, output, algorithm, overwrite=force, **rubric, **for_a_class)


def _grade_class(
    folder: str, submissions: Path, output: Path, algorithm: str | None, **options: Any
) -> None:
    from ..basics.words import counted
    from ..homework.assignment import load_assignment
    from ..homework.grade_class import grade_class
    from ..views.pictures.scene import printable

    if algorithm and algorithm != (assigned := load_assignment(folder).rubric.algorithm):
        raise InputError(f"it was assigned with --algorithm {assigned}, not {algorithm}.", folder)
    report = grade_class(folder, submissions, output, **options)
    for row in report.work_list[:MOST_FLAGS_SHOWN]:
        who = f"{row.id} {row.name}".strip() or row.files[0]
        print(printable(f"{row.status} {who}: {row.detail}"), file=sys.stderr)
    print(f"Marked with {report.options}")
    print(f"The next run into {output} uses the same options, unless you change them.")
    print(f"{output / 'return.zip'} has the feedback of {counted(report.returned, 'student')}.")
    print(f"{report.headline} See {output / 'report.html'}")


def gradebook(
    grades: Annotated[Path, Argument(help="What `fmteach grade` wrote, or its grades.csv.")],
    export: Annotated[Path, Argument(help="The CSV file from the course site.")],
    output: Output,
    column: Annotated[str, Option(metavar="HEADING", help="The column to fill.")],
    out_of: Annotated[str | None, Option(metavar="N", help="Full marks.")] = None,
    include_review: Annotated[
        bool, Option("--include-review", help="Also fill in the scores that need review.")
    ] = False,
    id_column: IdColumn = None,
    force: Force = False,
) -> None:
    """Fill the scores into a copy of a Canvas, Moodle, D2L or Blackboard gradebook."""
    from ..basics.words import counted
    from ..homework.gradebook import fill_gradebook

    filled = fill_gradebook(
        grades,
        export,
        output,
        column=column,
        out_of=out_of,
        overwrite=force,
        include_review=include_review,
        id_column=id_column,
    )
    print(f"{counted(filled, 'score')} filled in. Import {output}")


def gradescope(
    folder: Folder,
    output: Output,
    out_of: Annotated[
        str | None,
        Option("--out-of", "--points", metavar="N", help="The autograder's share of the points."),
    ] = None,
    force: Force = False,
) -> None:
    """Build the Gradescope autograder zip for an assignment."""
    from ..homework.gradescope import build

    build(folder, output, force, out_of)
    print(f"Upload {output} as the autograder.")


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _words(text: str) -> list[str]:
    return [word.strip() for word in text.split(",") if word.strip()]


def _points(text: str | None) -> dict[str, Any]:
    pairs = (word.partition("=") for word in _words(text or ""))
    return {column: worth for column, _, worth in pairs}
