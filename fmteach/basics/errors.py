"""The one error for input that cannot be used, and the one warning."""

import warnings
from collections.abc import Collection, Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Input that cannot be used. The message says where, what, and how to mend it.

    `key` is the place in a problem that is at fault, such as `("nets", "N3")`. A file reader
    turns it into a line.

    >>> print(fm.InputError("there are no cells.", "hw1.toml", 3))
    hw1.toml, line 3: there are no cells.
    """

    def __init__(
        self, cause: str, source: object = None, line: int | None = None, key: tuple[str, ...] = ()
    ) -> None:
        self.cause, self.source, self.line, self.key = cause, source, line, key
        where = ", ".join(str(part) for part in (source, line and f"line {line}") if part)
        super().__init__(f"{where}: {cause}" if where else cause)

    def _render_traceback_(self) -> list[str]:
        """IPython shows this in place of a traceback through our own code."""
        return [f"InputError: {self}"]


class FileExists(InputError):
    """A file would be replaced, and nobody asked for that."""


class InputWarning(UserWarning):
    """Input that is usable, but perhaps not what was meant."""


def warn(message: str) -> None:
    """Give an `InputWarning`. It names no line of code, since the cause is in the input."""
    warnings.warn_explicit(message, InputWarning, "fmteach", 0)


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that names the known word nearest to `word`, or lists a few, or is empty."""
    by_folded = {name.casefold(): name for name in known}
    if nearest := get_close_matches(word.casefold(), by_folded, n=1):
        return f' Did you mean "{by_folded[nearest[0]]}"?'
    return f" Choose from: {', '.join(by_folded.values())}." if 0 < len(by_folded) <= 12 else ""


def one_of(what: str, value: object, known: Collection[str], key: tuple[str, ...] = ()) -> str:
    """The one of `known` that `value` names, in any letter case."""
    if (word := str(value).strip().lower()) not in known:
        raise InputError(f'there is no {what} "{value}".{suggestion(word, known)}', key=key)
    return word
