"""An exercise whose answer is typed into a cell of code."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass

from ..basics.errors import InputError
from ..basics.exact import exact
from ..basics.printing import encodable
from ..basics.words import listing
from ..views.tables.markup import html_text


@dataclass(frozen=True, repr=False)
class Reply:
    right: bool
    message: str

    def __bool__(self) -> bool:
        return self.right

    def __repr__(self) -> str:
        return self.message

    def __str__(self) -> str:
        return encodable(self.message)

    def _repr_html_(self) -> str:
        style = f"border-left:4px solid {'#009e73' if self.right else '#e69f00'};padding:4px 10px"
        return f'<div style="{style}">{html_text(self.message)}</div>'


def self_check(answer: object, expected: object, hint: str = "") -> Reply:
    """Say whether `answer` is right, and give the hint but never the answer if it is not.

    `...` means not answered yet. 4 and "4" are the same answer, and order does not matter
    where `expected` is a set.

    >>> fm.self_check([4, 3], {"3", "4"})
    ✓ Right.
    """
    if _is_blank(answer):
        return Reply(False, "Replace the ... with your answer, and run the cell again.")
    if _same(answer, expected):
        return Reply(True, "✓ Right.")
    return Reply(False, f"✗ Not yet{_where(answer, expected)}. {hint}".strip())


def _where(answer: object, expected: object) -> str:
    """Which part of an answer is wrong, if some of it is right."""
    if isinstance(answer, Mapping) and isinstance(expected, Mapping):
        given = {_comparable(key): value for key, value in answer.items()}
        wrong = [
            key for key, value in expected.items() if not _same(given.get(_comparable(key)), value)
        ]
        return f" for {listing(wrong)}" if 0 < len(wrong) < len(expected) else ""
    if isinstance(answer, list | tuple) and isinstance(expected, list | tuple):
        return ": check the order" if _same(answer[::-1], expected) else ""
    return ""


def _is_blank(answer: object) -> bool:
    parts = answer.values() if isinstance(answer, Mapping) else answer
    return answer is ... or (
        isinstance(answer, Mapping | list | tuple | set) and any(map(_is_blank, parts))  # type: ignore[call-overload]
    )


def _same(answer: object, expected: object) -> bool:
    if isinstance(expected, Mapping):
        given = (
            {_comparable(k): v for k, v in answer.items()} if isinstance(answer, Mapping) else {}
        )
        wanted = {_comparable(k): v for k, v in expected.items()}
        return given.keys() == wanted.keys() and all(_same(given[k], wanted[k]) for k in wanted)
    if isinstance(expected, Iterable) and not isinstance(expected, str):
        if isinstance(answer, str):
            answer = answer.replace(",", " ").split()
        items = list(answer) if isinstance(answer, Iterable) else [answer]
        if isinstance(expected, set | frozenset):
            return set(map(_comparable, items)) == set(map(_comparable, expected))
        return len(items) == len(wants := list(expected)) and all(map(_same, items, wants))
    return _comparable(answer) == _comparable(expected)


def _comparable(value: object) -> object:
    text = str(value).strip().replace("−", "-").casefold()
    with suppress(InputError):
        return exact(text, "")
    return {"yes": "true", "no": "false", "none": 0}.get(text, text)
