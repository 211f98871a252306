"""One input of a question, and reading whatever a person puts in it."""

import re
import unicodedata
from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from numbers import Number

from ...activities.typed_numbers import is_right, read_number
from ...basics.errors import InputError
from ...basics.exact import Exact, apart, number, show
from ...basics.words import listing

Item = Exact | str
Value = Item | frozenset[Item] | tuple[Item, ...]

SYNONYMS = {"true": "yes", "false": "no"}
ARTICLES = {"the", "a", "an"}
FILLERS = {"and", "or", "then", "to", "the", "cell", "cells", "net", "nets", "node", "nodes"}
NOTHING = {"none", "nothing", "empty", "no", "no cell", "no cells", "no net", "no nets", "∅", "-"}
BETWEEN = r"""\s,;&→↔{}()\[\]'"“”‘’"""  # What people put around and between names.
WORD = re.compile(rf"[^{BETWEEN}_!\-–]+")  # Such as "no" and "rollback" in "no-rollback!".


@dataclass(frozen=True)
class InputBox:
    label: str
    kind: str  # "number", "word", "set" or "list".
    options: tuple[str, ...] = ()  # All that it may name, if that is known.
    noun: str = ""  # What the options are: "cell", "net" or "choice".
    phrases: tuple[str, ...] = ()  # Names to read whole, although they may hold a space.
    within: Exact = 0

    def read(self, given: object) -> Value:
        """`given` in the one form in which answers are compared. It may be text or a value."""
        if self.kind == "number":
            return read_number(str(given))
        items = self._items(given)
        if self.kind == "set":
            return frozenset(items)
        if self.kind == "list":
            return tuple(items)
        if len(items) != 1:
            raise InputError(f"Give just one {self.noun or 'answer'}.")
        return items[0]

    def agrees(self, given: Value, wanted: Value) -> bool:
        if isinstance(given, int | Fraction) and isinstance(wanted, int | Fraction):
            return is_right(given, wanted) or apart(given, wanted) <= self.within
        return self.is_same(given, wanted)

    def is_same(self, one: Value, other: Value) -> bool:
        return one == other if self.options else _folded(one) == _folded(other)

    def written(self, value: Value) -> str:
        if isinstance(value, frozenset):
            place = {option: i for i, option in enumerate(self.options)}
            value = tuple(sorted(value, key=lambda item: _rank(item, place)))
        if isinstance(value, tuple):
            return ", ".join(map(self.written, value)) or "none"
        return value if isinstance(value, str) else show(value)

    def _items(self, given: object) -> list[Item]:
        if isinstance(given, Iterable) and not isinstance(given, str):
            return [self._item(str(item)) for item in given]
        text = str(given).strip()
        if found := self._option(text):
            return [found]
        if self.kind == "word" and self.noun in ("", "choice"):
            return [self._item(text)]
        if text.casefold().rstrip(".") in NOTHING:
            return []
        return [item for word in self._words(text) for item in self._named_by(word)]

    def _words(self, text: str) -> list[str]:
        names = sorted({*self.options, *self.phrases}, key=len, reverse=True)
        text = text.replace("<->", "↔").replace("->", "→")
        if not any("=" in name for name in names):
            text = text.rpartition("=")[2]  # As in "A = {a, b}".
        whole = [rf"{re.escape(name)}(?=\.?(?:[{BETWEEN}]|$))" for name in names]
        return re.findall("|".join([*whole, f"[^{BETWEEN}]+"]), text, re.IGNORECASE)

    def _named_by(self, word: str) -> list[Item]:
        if self._option(word) is None:
            if word.casefold() in FILLERS or word == ".":
                return []
            if all(letter in self.options for letter in word):  # "abc" for a, b and c.
                return list(word)
        return [self._item(word)]

    def _item(self, text: str) -> Item:
        if not self.options:
            value = number(text)
            return text if value is None else value
        if (found := self._option(text)) is None:
            raise InputError(f'There is no {self.noun} "{text}". Use {listing(self.options, 13)}.')
        return found

    def _option(self, text: str) -> str | None:
        """The option that `text` spells. Letter case counts only where two differ by it alone."""
        if text in self.options:
            return text
        fold = _folded if self.noun == "choice" and self.kind == "word" else _folded_name
        alike = [option for option in self.options if fold(option) == fold(text)]
        return alike[0] if len(alike) == 1 else None


def kind_of(answer: object) -> str:
    """The kind of box that suits `answer`."""
    if isinstance(answer, Set):
        return "set"
    if isinstance(answer, Sequence) and not isinstance(answer, str):
        return "list"
    return "number" if isinstance(answer, Number) and not isinstance(answer, bool) else "word"


def _folded_name(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().strip().rstrip(".")


def _folded(value: Value) -> Value:
    """`value` without the letter case, punctuation and articles that do not change its meaning."""
    if isinstance(value, frozenset | tuple):
        return type(value)(map(_folded, value))  # type: ignore[arg-type]
    if not isinstance(value, str):
        return value
    if (numeric := number(value)) is not None:
        return numeric
    words = WORD.findall(_folded_name(value))
    phrase = " ".join([word for word in words[:-1] if word not in ARTICLES] + words[-1:])
    return SYNONYMS.get(phrase, phrase) or value


def _rank(item: Item, place: dict[str, int]) -> tuple[Exact, str]:
    return (place.get(item, 0), item) if isinstance(item, str) else (item, "")
