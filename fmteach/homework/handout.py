"""What a student is handed: a page to print, a guide in the workbook, and a notebook."""

import json
from dataclasses import replace
from functools import cache
from pprint import pformat
from typing import Any

from ..core.problem import Problem
from ..marking.pages import render
from ..marking.path import needs_rounding
from ..marking.rubric import Rubric, usual_points
from ..problems.problem_toml import problem_to_dict
from ..problems.run import run_algorithm
from ..problems.sheet import cell_of, column_name, gain_symbol, instruction, sheet_rows
from ..views.narration import braces, rules_text, swap_rules_text
from ..views.net_names import names_in_sentences
from ..views.pictures.layouts import Style
from ..views.pictures.svg import picture_svg
from ..views.statement import (
    areas_in_words,
    cost_matrix,
    costs_in_words,
    nets_in_words,
    sides_in_words,
)
from ..views.tables.markup import markdown_text, to_html
from .assignment import Assignment
from .roster import file_name

Facts = dict[str, Any]
HAND_IN = (
    "Hand in one file: sheet.xlsx or sheet.csv with the table filled in, and your id left in it. "
    "If you work on paper, type your table into that file: a photo or a PDF waits for a person."
)
EXAMPLE_MOVE = 2
# JupyterLite's kernel has another name, and is found by the language.
KERNEL = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def task(problem: Problem, rubric: Rubric) -> list[str]:
    """Say what to do, and by which rules."""
    name, move, is_kl = rubric.terms.name, rubric.terms.move, rubric.algorithm == "kl"
    work = f"one pass of {name}"
    if rubric.passes > 1:
        work = f"{name} for at most {rubric.passes} passes"
    start = f"{problem.notation.sides[0]} = {braces(problem.start)}"
    rule, *ties = swap_rules_text(problem) if is_kl else rules_text(problem)
    tied = "pairs" if is_kl else "cells"
    any_tie = f"Where {tied} or prefixes tie, any of them is right."
    if rubric.first:
        moves = move if rubric.first == 1 else f"{rubric.first} {move}s"
        work = f"only the first {moves} of a pass of {name}"
        ties, any_tie = ties[:1], f"Where {tied} tie, any of them is right."
    sentences = [f"Work {work} from {start}, a row for each {move}.", rule]
    sentences += ties if rubric.strict_ties else [any_tie]
    if needs_rounding(problem):
        sentences.append("Write fractions such as 1/3, or decimals with two places or more.")
    return sentences


def filling(rubric: Rubric) -> str:
    return (
        f"Write one answer in each box, with no working. Leave the {rubric.terms.gain} of a locked "
        "cell empty, and leave empty any rows that you do not need."
    )


def sheet_facts(problem: Problem, rubric: Rubric, style: Style) -> Facts:
    """Collect what `sheet_table.js` shows around the boxes. None of it is an answer."""
    columns = ("pass", "step", *rubric.columns(problem))
    costs = ""
    if matrix := cost_matrix(problem, rubric.algorithm):
        costs = to_html(replace(matrix, header=["", *problem.cells]), with_key=False)
    return {
        "rules": task(problem, rubric),
        "picture": picture_svg(problem, problem.start, style=style),
        "lists": _lists(problem, rubric, style.labels, has_matrix=bool(costs)),
        "costs": costs,
        "headings": [column_name(column, problem) for column in columns],
        "cells": list(filter(None, map(cell_of, columns))),
        "move": rubric.terms.move,
        "over_cells": f"{gain_symbol(problem, rubric.algorithm)} before the {rubric.terms.move}",
    }


def _lists(problem: Problem, rubric: Rubric, labels: str, has_matrix: bool) -> dict[str, list[str]]:
    """List, under their titles, the parts of the problem that are not in a cost matrix."""
    if rubric.algorithm == "fm":
        return {"Areas": areas_in_words(problem), "Nets": nets_in_words(problem, labels)}
    sides = {"Sides": [sides_in_words(problem, problem.start)]}
    return sides if has_matrix else sides | {"Edges": nets_in_words(problem, labels)}


def text_columns(problem: Problem, rubric: Rubric) -> list[str]:
    """List the columns in which a spreadsheet could take an entry for a date."""
    if not all(isinstance(net.weight, int) for net in problem.nets):
        return rubric.columns(problem)
    return ["moved"] if rubric.algorithm == "kl" else []


def key_rows(problem: Problem, rubric: Rubric) -> list[list[str]]:
    """Write one correct sheet. If only the first moves are asked for, it has no prefix."""
    rows = sheet_rows(run_algorithm(rubric.algorithm, problem, rubric.passes))
    if rubric.first is None:
        return rows
    keep = rows[0].index("keep")
    return [row[:keep] + row[keep + 1 :] for row in rows[: 1 + rubric.first]]


def column_notes(problem: Problem, rubric: Rubric) -> list[str]:
    """Say what goes in each column that is asked for, and its share of the score."""
    shares = rubric.shares().items()
    return [f"{instruction(c, problem, rubric.algorithm)} ({share:.0%})." for c, share in shares]


@cache
def _example_row(algorithm: str) -> tuple[Problem, dict[str, str]]:
    """Make a row that shows a locked cell, a negative gain and the end of the kept prefix."""
    nets = [list(net) for net in ("pq", "pr", "qs", "rs", "st", "qr")]
    problem = Problem({"p": 2, "q": 1, "r": 2, "s": 1, "t": 3}, nets, ["q", "r"])
    if algorithm == "kl":
        edges = [list(edge) for edge in ("pq", "ps", "pt", "qr", "qt", "qu", "rs", "tu")]
        problem = Problem(list("pqrstu"), edges, list("pqr"))
    rows = sheet_rows(run_algorithm(algorithm, problem, 1))
    return problem, dict(zip(rows[0], rows[EXAMPLE_MOVE], strict=True))


def _example(rubric: Rubric) -> dict[str, str]:
    problem, row = _example_row(rubric.algorithm)
    return {column: row[column] for column in ("pass", "step", *rubric.columns(problem))}


def problem_page(assignment: Assignment, id: str, facts: Facts) -> str:
    problem, rubric = assignment.problems[id], assignment.rubric
    return render(
        "homework",
        "problem.html",
        title=assignment.title,
        student=assignment.students[id],
        problem=problem,
        facts=facts,
        algorithm=rubric.algorithm,
        net_names=names_in_sentences(problem.netlist, assignment.style.labels),
        filling=filling(rubric),
        columns=column_notes(problem, rubric),
        example=_example(rubric),
        blank=rubric.blank_sheet(problem),
        hand_in=HAND_IN,
        scoring=rubric.rule,
    )


def workbook_guide(assignment: Assignment, id: str) -> list[str]:
    """Write the second tab of the workbook. It has no table, which would be a second attempt."""
    problem, rubric = assignment.problems[id], assignment.rubric
    has_matrix = bool(cost_matrix(problem, rubric.algorithm))
    lists = _lists(problem, rubric, assignment.style.labels, has_matrix)
    if has_matrix:
        lists["Costs that are not 0"] = costs_in_words(problem)
    example = (f"{column} = {entry or '(empty)'}" for column, entry in _example(rubric).items())
    return [
        "How to fill it in",
        " ".join(task(problem, rubric)),
        *(f"{title}: {'; '.join(items)}." for title, items in lists.items()),
        f"The table is on the first tab. {filling(rubric)}",
        *column_notes(problem, rubric),
        f"An example row, from another problem: {', '.join(example)}.",
        HAND_IN,
        rubric.rule,
    ]


def homework_notebook(assignment: Assignment, id: str) -> str:
    """Write a notebook that holds the problem itself, so that it needs no other file."""
    problem, rubric = assignment.problems[id], assignment.rubric
    what = markdown_text(" ".join([*task(problem, rubric), filling(rubric)]))
    tables = {k: v for k, v in problem_to_dict(problem).items() if v != "" and k != "version"}
    usual = usual_points(rubric.algorithm)
    points = {column: worth for column, worth in rubric.points.items() if worth != usual[column]}
    options = {"id": id, "passes": rubric.passes, "points": points}
    options |= {"strict_ties": rubric.strict_ties, "feedback": assignment.settings["self_check"]}
    path = "sheet.csv"
    if assignment.version > 1:  # The class of an older folder may still run release 1.0.
        path = f"{assignment.file_stem}-{file_name(id)}.csv"
        options |= {"scoring": rubric.scoring, "layout": assignment.layout}
    if rubric.algorithm != "fm":
        options["algorithm"] = rubric.algorithm
    if rubric.first:
        options["first"] = rubric.first
    if assignment.style.labels != "auto":
        options["labels"] = assignment.style.labels
    cells = [
        f"# {markdown_text(assignment.title)}\n\nFor {markdown_text(id)}. {what}\n\n"
        + "\n".join(f"- {markdown_text(column)}" for column in column_notes(problem, rubric))
        + f"\n\n{markdown_text(rubric.rule)}",
        f"import fmteach as fm\n\nproblem = fm.Problem(\n{_arguments(tables)})",
        f"Every entry is saved as you type, in `{path}` beside this notebook. "
        "**Hand in that file.** After a restart, run the cells again and your work is back.",
        f'fm.answer_sheet(\n    problem,\n    "{path}",\n{_arguments(options)})',
    ]
    code: dict[str, object] = {"cell_type": "code", "execution_count": None, "outputs": []}
    notebook = {
        "cells": [
            {"id": f"cell-{i}", "metadata": {}, "source": source}
            | (code if i % 2 else {"cell_type": "markdown"})
            for i, source in enumerate(cells)
        ],
        "metadata": KERNEL,
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return json.dumps(notebook, indent=1) + "\n"


def _arguments(values: dict[str, object]) -> str:
    texts = {name: pformat(value, sort_dicts=False) for name, value in values.items()}
    lines = (
        f"{name}={text},".replace("\n", "\n" + " " * (5 + len(name)))
        for name, text in texts.items()
    )
    return "".join(f"    {line}\n" for line in lines)
