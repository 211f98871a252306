"""Finding the student that each file belongs to."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import PurePosixPath

from ..basics.errors import InputError
from ..marking.sheet import read_sheet
from .assignment import Assignment
from .download_names import Delivery
from .progress import tracked
from .roster import IdIndex, file_name

MAX_WORDS = 8  # Of an id inside a path.
EXTENSION = re.compile(r"\.\w{1,7}$")  # .csv
WORD_IN_PATH = re.compile(r"[^\W_]+")  # hw1 and s007 in "hw1_s007"
Stray = tuple[Delivery, str]  # A file that counts for nobody, and the reason.


class Owners:
    """Finds students by their ids, aliases and names. A group's name finds its first member."""

    def __init__(self, assignment: Assignment, groups: Mapping[str, list[str]] = {}) -> None:
        self.students, students = assignment.students, assignment.students.values()
        self.ids = IdIndex((name, s.id) for s in students for name in (s.id, file_name(s.id)))
        self.aliases = IdIndex((alias, s.id) for s in students for alias in s.aliases)
        self.names = IdIndex((name, s.id) for s in students for name in _name_orders(s.name))
        self.groups = IdIndex((_letters(name), members[0]) for name, members in groups.items())
        self.teams = {id: members for members in groups.values() for id in members}

    def team(self, id: str) -> list[str]:
        """List the students who share the work of `id`."""
        return self.teams.get(id, [id])

    def named(self, name: str, exactly: bool = False) -> str | None:
        return self.ids.get(name, exactly) or self.aliases.get(name, exactly)

    def sender(self, delivery: Delivery) -> str | None:
        """Find the student, or the group's first member, whom the course site names as sender."""
        return self.group(delivery) or self.person(delivery)

    def group(self, delivery: Delivery) -> str | None:
        found = (self.groups.get(_letters(name), True) for name in delivery.names)
        return next(filter(None, found), None)

    def person(self, delivery: Delivery) -> str | None:
        found = [self.named(id, True) for id in delivery.ids]
        if delivery.scheme == "Moodle":  # Its number may be a group's, or another assignment's.
            found = [id for id in found if id and self._has_name(id, delivery.names[0])]
        found += [self.names.get(_letters(name), True) for name in delivery.names]
        return next(filter(None, found), None)

    def _has_name(self, id: str, name: str) -> bool:
        """Check Moodle's name for a student. It may be hidden, or follow the name of a group."""
        given, known = _letters(name).casefold(), _name_orders(self.students[id].name)
        return given == "participant" or any(given.endswith(k.casefold()) for k in known if k)

    def is_signed(self, delivery: Delivery) -> bool:
        """Check whether a file came from an account, or has a student in its path."""
        return bool(delivery.account) or any(not short for _, short in self._in_path(delivery.path))

    def of(self, delivery: Delivery) -> tuple[str | None, str]:
        """Find who handed in a file, and a message for when nobody is found.

        The path counts before the id inside, so that a copied sheet never harms its author.
        """
        if sender := self.sender(delivery):
            return sender, ""
        for folder in PurePosixPath(delivery.path).parts[:-1]:  # Students name only their files.
            if not _is_short(folder) and (id := self.named(folder, True)):
                return id, ""
        found = set(self._in_path(delivery.path))
        # The 1 of "sheet (1).csv" is seldom an id.
        if len(likely := {id for id, is_short in found if not is_short}) == 1:
            return likely.pop(), ""
        try:
            inside = read_sheet([delivery.file]).id
            why = f'The id in it, "{inside[:80]}", is not on the roster.'
            why = why if inside else "It has no id in it."
        except InputError as error:
            inside, why = "", f"It was not read: {error}"
        ids = {id for id, _ in found}
        owner = self.named(inside) or (ids.pop() if len(ids) == 1 else None)
        return owner, f"Its name and folder point to no one student. {why}"

    def _in_path(self, path: str) -> Iterator[tuple[str, bool]]:
        """Find the ids in `path`, but not inside a longer one. Say if each is 1 or 2 digits."""
        for part in EXTENSION.sub("", path[-500:]).split("/"):
            name = _letters(part)
            if id := self.named(part, True) or self.names.get(name) or self.groups.get(name, True):
                yield id, False
                continue
            words, covered = list(WORD_IN_PATH.finditer(part)), 0
            for i, first in enumerate(words):
                for last in reversed(words[i : i + MAX_WORDS]):
                    name = part[first.start() : last.end()]
                    if last.end() > covered and (id := self.named(name, True)):
                        covered = last.end()
                        yield id, _is_short(name)


def _is_short(id: str) -> bool:
    return id.isdecimal() and len(id) <= 2


def _letters(name: str) -> str:
    """Keep only letters and digits, since course sites and rosters drop the rest of a name."""
    return "".join(WORD_IN_PATH.findall(unicodedata.normalize("NFKD", name)))


def _name_orders(name: str) -> set[str]:
    """Write `name` starting from each word, since course sites order the words differently."""
    words = name.replace(",", " ").split()[:MAX_WORDS]
    return {_letters("".join(words[i:] + words[:i])) for i in range(len(words))}


def sort_files(
    files: list[Delivery], owners: Owners
) -> tuple[dict[str, list[Delivery]], list[Stray]]:
    """Sort the files by the first member of their team. List the others, each with a reason."""
    handed_in: dict[str, list[Delivery]] = defaultdict(list)
    beside: dict[str, set[str]] = defaultdict(set)
    unowned, unmatched = [], []
    for delivery in tracked(files, "Reading"):
        owner, why = owners.of(delivery)
        if owner:
            owner = owners.team(owner)[0]
            handed_in[owner].append(delivery)
            beside[_account_or_folder(delivery)].add(owner)
        else:
            unowned.append((delivery, why))
    for delivery, why in unowned:  # A photo has no id, but the sheet that came with it has.
        ids = beside[place := _account_or_folder(delivery)]
        if len(ids) == 1 and place != ".":
            handed_in[min(ids)].append(delivery)
        else:
            unmatched.append((delivery, why))
    for id in handed_in:
        for split in (_own_file_before_table, _one_account):
            handed_in[id], others = split(handed_in[id], id, owners)
            unmatched += others
    return handed_in, unmatched


def _account_or_folder(delivery: Delivery) -> str:
    if delivery.is_from_table:
        return "."
    return delivery.account or str(PurePosixPath(delivery.file.name).parent)


def _own_file_before_table(
    files: list[Delivery], id: str, owners: Owners
) -> tuple[list[Delivery], list[Stray]]:
    """Put aside rows of a table if the student sent a file. Another student may have typed them."""
    rows = [delivery for delivery in files if delivery.is_from_table]
    if not (rows and any(map(owners.is_signed, files))):
        return files, []
    why = f"It has the id of {id}, whose own file is marked. Remove the one that should not count."
    return [d for d in files if not d.is_from_table], [(delivery, why) for delivery in rows]


def _one_account(
    files: list[Delivery], id: str, owners: Owners
) -> tuple[list[Delivery], list[Stray]]:
    """Split a student's own files from those that other accounts sent with their id."""
    if len(owners.team(id)) > 1 or len({d.account for d in files} - {""}) < 2:
        return files, []
    if not any(map(owners.sender, files)):  # Then the order of the files is not known.
        return [delivery._replace(order=()) for delivery in files], []
    strangers = {d.account for d in files if d.account and not owners.sender(d)}
    why = f"It has the id of {id}, who handed in from another account. It may be a copy."
    own = [delivery for delivery in files if delivery.account not in strangers]
    return own, [(delivery, why) for delivery in files if delivery.account in strangers]
