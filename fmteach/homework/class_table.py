"""Splitting a table that holds the answers of many students, such as an exam's `answers.csv`."""

from collections.abc import Iterator
from functools import partial

from ..basics.errors import InputError
from ..basics.table import Row, csv_text
from ..marking.reading.headings import columns_of
from ..marking.reading.text import has_header
from ..marking.sheet import Sheet, Submission, find_sheet, parse_sheet, split_by_id
from .download_names import Delivery
from .matching import Owners

NOT_MARKED = ("id", "pass", "step", "")  # A column that is not known gets the name "".


def split_tables(files: list[Delivery], owners: Owners) -> list[Delivery]:
    """Replace each table of several students by a file for each student who has answers in it.

    A file that is known to come from a student is never split, whatever ids it holds.
    """
    split: list[Delivery] = []
    for delivery in files:
        sheets = [] if owners.is_signed(delivery) else _sheets(delivery.file)
        is_table = len({sheet.id for sheet in sheets if sheet.id}) > 1
        if is_table or (sheets and delivery.file.name == "answers.csv"):
            split += _parts(delivery.file.name, sheets, owners)
        else:
            split.append(delivery)
    return split


def _sheets(file: Submission) -> list[Sheet]:
    try:
        whole = parse_sheet(file.read(), file.name, is_zipped=True)
    except InputError:  # Matching reads the file again, and reports this.
        return []
    tabs = [tab for tab in whole.tabs if has_header(tab.rows[:200])]
    return [sheet for tab in tabs for sheet in split_by_id(find_sheet([tab]))]


def _parts(name: str, sheets: list[Sheet], owners: Owners) -> Iterator[Delivery]:
    for sheet in sheets:
        rows = sheet.tabs[0].rows
        if _has_answers(rows):
            content = csv_text(row.cells for row in rows).encode()
            file = Submission(f"{name}, id {sheet.id}.csv", partial(iter, [content]))
            yield Delivery(file, "", ids=(owners.named(sheet.id) or "",), is_from_table=True)


def _has_answers(rows: list[Row]) -> bool:
    """Look for an entry that is marked. A column of names or seats holds none."""
    asked = [i for i, name in enumerate(columns_of(rows[0].cells)) if name not in NOT_MARKED]
    return any(row.at(column) for row in rows[1:] for column in asked)
