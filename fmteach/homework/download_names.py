"""Reading from the name of a downloaded file who sent it, when, and in which attempt."""

import re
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
MOODLE = re.compile(rf"{START}([^/_]*)_(\d+)_assignsubmission_[a-z]+")
# Title_username_attempt_2026-10-02-11-04-55_sheet.csv, and a receipt that ends at the time
BLACKBOARD = re.compile(rf"{START}([^/]*)_attempt_(\d{{4}}(?:-\d\d){{5}})")
# 1235-567 - Full Name - Apr 21, 2026 634 PM/sheet.csv, or the same with " - " for the "/"
D2L = re.compile(rf"{START}(\d+)-\d+ - (.*)")
D2L_TIMES = ("%b %d %Y %I:%M %p", "%B %d %Y %I:%M %p", "%d %b %Y %I:%M %p", "%d %B %Y %I:%M %p")
D2L_CLOCK = re.compile(r"(?<=\d{4} )(\d\d?)[:_]?(\d\d)\b")  # 634 in "2026 634 PM"
# sheet_2026-10-02_11-04.csv, and sheet_v2.csv
DATED = re.compile(r"(?<!\d)\d{4}-\d\d-\d\d(?:[ T_-]\d\d[-:.]\d\d(?:[-:.]\d\d)?)?(?!\d)")
NUMBERED = re.compile(r"(?i)(?<![a-z])(?:attempt|(?:re)?submission|version|v)[ _-]?(\d\d?)(?!\d)")
COPY_NUMBER = re.compile(r"(?:[ _-]*(?:\(\d+\)|v?\d+(?!\d)))+$")  # sheet (2)
PART_NUMBER = re.compile(r"(?<![a-z])(?:part|page|pass|p|q)[ _-]*\d+")  # part 2
RECEIPT_NAME = re.compile(r"(?m)^\W?Name: ([^(\n]*)")  # Name: Full Name (username)
RECEIPT_TEXT = re.compile(r"(?s)Submission Field:(.*?)(?:\nComments:|\nFiles:|$)")  # What was typed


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


def deliveries(files: list[Submission]) -> list[Delivery]:
    """List the files that students sent, without those that the course site added."""
    found = [
        _blackboard(file) or _moodle(file) or _d2l(file) or _canvas(file) or _other_name(file)
        for file in files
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
    order = (late, int(found["upload"] or 0))
    return Delivery(file, path, "Canvas", order, f"{name}_{id}", (id,), (name,), late=late)


def _moodle(file: Submission) -> Delivery | None:
    if not (found := MOODLE.search(file.name)):
        return None
    path, id = MOODLE.sub(r"\1/", file.name), f"Participant {found[2]}"
    return Delivery(file, path, "Moodle", (), id, (id,), (found[1],))


def _blackboard(file: Submission) -> Delivery | None:
    if not (found := BLACKBOARD.search(file.name)):
        return None
    words = found[1].split("_")  # The title and the username may both hold underscores.
    senders = tuple("_".join(words[i:]) for i in range(min(1, len(words) - 1), len(words)))
    time = "{}-{}-{} {}:{}:{}".format(*found[2].split("-"))
    path = BLACKBOARD.sub("", file.name)
    return Delivery(file, path, "Blackboard", _numbers(time), found[1], senders, senders, time)


def _d2l(file: Submission) -> Delivery | None:
    if not (found := D2L.search(file.name)):
        return None
    pieces = found[2].replace(" - ", "/").split("/")
    time = next(filter(None, map(_d2l_time, pieces)), "")
    path = file.name[: found.start()] + "/".join(p for p in pieces if not _d2l_time(p))
    return Delivery(file, path, "D2L", _numbers(time), found[1], (), tuple(pieces[:1]), time)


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
            named[delivery.account] = tuple(RECEIPT_NAME.findall(text))
            typed = RECEIPT_TEXT.search(text)
            if not typed or not typed[1].strip() or "no student submission text" in typed[1]:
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
    # Canvas numbers files, not attempts. A repeated name or a late file starts a new attempt.
    found: list[dict[str, Delivery]] = [{}]
    for before, delivery in zip([files[0], *files], files, strict=False):
        path = PurePosixPath(delivery.path.casefold())
        stem = path.stem[-100:]
        name = "".join([COPY_NUMBER.sub("", stem), *PART_NUMBER.findall(stem), path.suffix])
        if name in found[-1] or delivery.late != before.late:
            found.append({})
        found[-1][name] = delivery
    return [list(attempt.values()) for attempt in found]
