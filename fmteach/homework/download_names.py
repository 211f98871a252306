"""Reading from the name of a downloaded file who sent it, when, and in which attempt."""

import re
from collections import Counter
from contextlib import suppress
from datetime import datetime
from itertools import groupby
from pathlib import PurePosixPath
from typing import NamedTuple

from ..basics.errors import InputError
from ..marking.reading.entries import DIGITS
from ..marking.sheet import Submission

START = r"(?:^|(?<=/))"
# surnamefirst_LATE_userid_fileid_sheet.csv, or LATE_anon_code_fileid_sheet.csv
CANVAS = re.compile(
    rf"{START}(?:(?P<name>[^/_]*)_(?P<late>LATE_|late_)?(?P<id>\d+)"
    r"|(?P<anonymous_late>LATE_)?(?P<code>anon_[^\W_]+))"
    r"_(?:(?P<upload>\d+)_|(?=(?:text|link)\.html$))(?=[^/]*$)"
)
# Full Name_participant_assignsubmission_file/sheet.csv
MOODLE = re.compile(rf"{START}([^/_]*)_(\d+)_assignsubmission_[a-z]+(_?/|_)?")
# Title_username_attempt_2026-10-02-11-04-55_sheet.csv, and a receipt that ends at the time
BLACKBOARD = re.compile(rf"{START}([^/]*?)_attempt_(\d{{4}}(?:-\d\d){{5}})")
# 1235-567 - Full Name - Apr 21, 2026 634 PM/sheet.csv, or the same with " - " for the "/"
D2L = re.compile(rf"{START}(\d+)-\d+ - (.*)")
D2L_SEPARATOR = re.compile(r"/| ?- ")  # Older names have no space before it: Full Name- Apr 21
D2L_FLAT_START = re.compile(r".*? - (?:.*?\d{4} \d.*?|.*?) - ")  # Up to the student's file name
D2L_TIMES = ("%b %d %Y %I:%M %p", "%B %d %Y %I:%M %p", "%d %b %Y %I:%M %p", "%d %B %Y %I:%M %p")
D2L_CLOCK = re.compile(r"(?<=\d{4} )(\d\d?)[:_]?(\d\d)\b")  # 634 in "2026 634 PM"
# sheet_2026-10-02_11-04.csv, and sheet_v2.csv
DATED = re.compile(r"(?<!\d)\d{4}-\d\d-\d\d(?:[ T_-]\d\d[-:.]\d\d(?:[-:.]\d\d)?)?(?!\d)")
NUMBERED = re.compile(r"(?i)(?<![a-z])(?:attempt|(?:re)?submission|version|v)[ _-]?(\d\d?)(?!\d)")
RECEIPT_NAME = re.compile(r"(?m)^\W?Name: ([^(\n]*)")  # Name: Full Name (username)
RECEIPT_TEXT = re.compile(r"(?s)Submission Field:(.*?)(?:\nComments:|\nFiles:|$)")  # What was typed
EMPTY_MARKUP = re.compile(r"(?i)</?(?:p|br|div|span)\b[^<>]*>|&nbsp;|&#160;|\s")  # <br><p> </p>
FEEDBACK = "feedback.html"


class Delivery(NamedTuple):
    file: Submission
    path: str  # Its name without the service's own numbers, which could look like ids.
    scheme: str = ""  # How it is named. Only orders of one scheme can be compared.
    order: tuple[int, ...] = ()
    account: str = ""  # The same for all the files of one sender.
    ids: tuple[str, ...] = ()  # What the service calls the sender.
    names: tuple[str, ...] = ()
    time: str = ""
    late: bool = False
    reply: str = ""  # The name under which the service takes feedback for the sender.
    is_from_table: bool = False  # Whether it is one student's rows of a table for the class.


def deliveries(files: list[Submission]) -> list[Delivery]:
    """List the files that students sent, without those that the course site added."""
    readers = (_moodle, _d2l, _blackboard, _canvas)
    readings = [[d for read in readers if (d := read(file))] for file in files]
    # A student can name a file as another site would. So prefer the site that names most files.
    votes = Counter(d.scheme for possible in readings for d in possible)
    found = [
        max(possible, key=lambda d: votes[d.scheme]) if possible else _other_name(file)
        for file, possible in zip(files, readings, strict=True)
    ]
    if any(d.scheme == "D2L" for d in found):
        found = [d for d in found if d.account or not d.file.name.endswith("index.html")]
    return _without_receipts(found)


def _canvas(file: Submission) -> Delivery | None:
    if not (found := CANVAS.search(file.name)):
        return None
    name, id = found["name"] or "", found["id"] or found["code"]
    path = f"{file.name[: found.start()]}{name}/{file.name[found.end() :]}"
    late = bool(found["late"] or found["anonymous_late"])
    order = _numbers(found["upload"] or "")
    reply = file.name[found.start() :]
    return Delivery(file, path, "Canvas", order, f"{name}_{id}", (id,), (name,), "", late, reply)


def _moodle(file: Submission) -> Delivery | None:
    if not (found := MOODLE.search(file.name)):
        return None
    path, id = MOODLE.sub(r"\1/", file.name), f"Participant {found[2]}"
    reply = found[0] + (FEEDBACK if found[3] else f"/{FEEDBACK}")
    return Delivery(file, path, "Moodle", (), id, (id,), (found[1],), reply=reply)


def _blackboard(file: Submission) -> Delivery | None:
    if not (found := BLACKBOARD.search(file.name)):
        return None
    words = found[1].split("_")  # The title and the username may both hold underscores.
    senders = tuple("_".join(words[i:]) for i in range(min(1, len(words) - 1), len(words)))
    time = "{}-{}-{} {}:{}:{}".format(*found[2].split("-"))
    path = BLACKBOARD.sub("", file.name, count=1)
    return Delivery(file, path, "Blackboard", _numbers(time), found[1], senders, senders, time)


def _d2l(file: Submission) -> Delivery | None:
    if not (found := D2L.search(file.name)):
        return None
    pieces = D2L_SEPARATOR.split(found[2])
    time = next(filter(None, map(_d2l_time, pieces)), "")
    path = file.name[: found.start()] + "/".join(p for p in pieces if not _d2l_time(p))
    folder, is_folder, _ = found[0].partition("/")
    start = D2L_FLAT_START.match(folder)
    reply = start[0] + FEEDBACK if start and not is_folder else f"{folder}/{FEEDBACK}"
    names = tuple(pieces[:1])
    return Delivery(file, path, "D2L", _numbers(time), found[1], (), names, time, reply=reply)


def _d2l_time(text: str) -> str:
    text = D2L_CLOCK.sub(r"\1:\2", text.replace(",", ""))
    for spelling in D2L_TIMES:
        with suppress(ValueError):  # Try the next spelling.
            clock = spelling if text.endswith("M") else spelling.replace("%I:%M %p", "%H:%M")
            return f"{datetime.strptime(text, clock):%Y-%m-%d %H:%M}"
    return ""


def _other_name(file: Submission) -> Delivery:
    for scheme, pattern in (("dated", DATED), ("numbered", NUMBERED)):
        if found := pattern.findall(file.name):
            return Delivery(file, file.name, scheme, _numbers(found[-1]))
    return Delivery(file, file.name)


def _numbers(text: str) -> tuple[int, ...]:
    return tuple(map(int, DIGITS.findall(text)))


def _without_receipts(found: list[Delivery]) -> list[Delivery]:
    """Take the sender's name from each Blackboard receipt. Keep one only if it holds work."""
    kept, named = [], {}
    for delivery in found:
        if delivery.scheme == "Blackboard" and PurePosixPath(delivery.path).name == ".txt":
            text = ""
            with suppress(InputError):  # An unreadable receipt counts as an empty one.
                text = delivery.file.read().decode(errors="replace")
            named[delivery.account] = tuple(RECEIPT_NAME.findall(text)[:1])
            typed = "".join(RECEIPT_TEXT.findall(text))
            if not EMPTY_MARKUP.sub("", typed) or "no student submission text" in typed:
                continue
        kept.append(delivery)
    return [d._replace(names=d.names + named.get(d.account, ())) for d in kept]


def attempts(files: list[Delivery]) -> list[list[Delivery]]:
    """Group one student's files by attempt, the latest last. With no order, there is one."""
    if not all(d.order and d.scheme == files[0].scheme for d in files):
        return [files]
    files = sorted(files, key=lambda d: d.order)
    if files[0].scheme != "Canvas":
        return [list(same) for _, same in groupby(files, lambda d: d.order)]
    # Canvas numbers files, not attempts, and a download holds one attempt. Files are from two
    # downloads if they are in two folders, or if only one is late.
    downloads: dict[tuple[bool, PurePosixPath], list[Delivery]] = {}
    for delivery in files:
        download = (delivery.late, PurePosixPath(delivery.file.name).parent)
        downloads.setdefault(download, []).append(delivery)
    # Two downloads may hold the same attempt. Take the one on time: an extension removes LATE.
    by_last_file = {same[-1].order: same for _, same in sorted(downloads.items(), reverse=True)}
    return [by_last_file[order] for order in sorted(by_last_file)]
