"""The zip that takes each student's feedback back through the course site, in one upload."""

import io
import zipfile
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from ..basics.errors import warn
from ..basics.table import spreadsheet_csv
from ..basics.text import write_file
from .download_names import FEEDBACK, Delivery, attempts
from .feedback_table import Cells, workbook_parts
from .matching import Owners
from .report import Outcome
from .roster import file_name

RETURN = "return.zip"
CANVAS_TYPES = (".csv", ".xlsx", ".txt", ".zip")  # The types that we can write feedback in.


class Marked(NamedTuple):
    row: Outcome
    page: Path  # It is read again when it is needed, so that a large class fits in memory.
    table: list[Cells]  # The same feedback as a spreadsheet, if the files are from Canvas.
    files: list[Delivery]  # All that the student or their group handed in.

    @property
    def accounts(self) -> set[str]:
        return {delivery.account for delivery in self.files if delivery.reply}


def write_return(path: Path, marked: Mapping[str, Marked], owners: Owners) -> int:
    """Write the feedback of every final mark, and return the number of students that it reaches."""
    uses = Counter(account for one in marked.values() for account in one.accounts)
    final = [one for one in marked.values() if one.row.is_final]
    entries: dict[str, tuple[Delivery | None, Marked]] = {}
    left_out = []
    for one in final:
        team = [marked[id] for id in owners.team(one.row.id)]
        if not uses:  # No course site that takes feedback has named these files.
            entries[f"{file_name(one.row.id)}/{FEEDBACK}"] = None, one
        elif not (to := _address(_files_to_answer(one, team, owners, uses))):
            left_out.append(one.row.id)
        elif to.reply not in entries:
            entries[to.reply] = to, one
    write_file(path, _zipped((name, _content(*entry)) for name, entry in entries.items()))
    if left_out:
        cause = f"{RETURN} cannot take feedback to {', '.join(left_out)}."
        advice = "Send them their pages, which are in feedback/."
        warn(f"{cause} {advice}")
    return len(final) - len(left_out)


def _files_to_answer(
    one: Marked, team: list[Marked], owners: Owners, uses: Counter[str]
) -> list[Delivery]:
    """Find the files whose sender may see this student's feedback."""
    files = [delivery for delivery in one.files if delivery.reply]
    if shared := list(filter(owners.group, files)):  # The site shows the reply to every member.
        decisions = {(m.row.is_final, m.row.score, m.row.to_student) for m in team}
        return shared if len(decisions) == 1 else []
    if own := [delivery for delivery in files if owners.person(delivery) == one.row.id]:
        return own
    # The roster does not know the sender. Answer if this account and this student fit no other.
    is_only_pair = [uses[account] for account in one.accounts] == [1]
    return files if is_only_pair and not any(map(owners.named, files[0].ids)) else []


def _address(files: list[Delivery]) -> Delivery | None:
    """Choose the file to reply to. Canvas takes only one of the latest attempt."""
    latest = attempts(files)[-1] if files else []
    usable = [d for d in latest if d.scheme != "Canvas" or _type(d) in CANVAS_TYPES]
    return max(usable, key=lambda d: (_type(d) in (".csv", ".xlsx"), d.order), default=None)


def _type(delivery: Delivery) -> str:
    return PurePosixPath(delivery.reply).suffix.lower()


def _content(to: Delivery | None, one: Marked) -> bytes:
    """Write the feedback. Canvas gives it the name of the student's file, so it needs that type."""
    if to is None or to.scheme != "Canvas":
        return one.page.read_bytes()
    if _type(to) == ".zip":
        return _zipped([(FEEDBACK, one.page.read_bytes())])
    if _type(to) == ".xlsx":
        return _zipped(workbook_parts(one.table).items())
    return spreadsheet_csv(one.table)


def _zipped(entries: Iterable[tuple[str, bytes]]) -> bytes:
    """Write a zip with no dates, so that the same marks always give the same bytes."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in entries:
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED, compresslevel=1)
    return content.getvalue()
