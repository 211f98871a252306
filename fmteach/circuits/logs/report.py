"""What the check of a move log finds, as text and as JSON."""

from dataclasses import dataclass
from typing import Any

from ...basics.exact import Exact, as_int_or_float, show
from ...basics.printing import encodable
from ...basics.words import counted


def describe_place(line: int, pass_number: int, move: int | None) -> str:
    place = f"Line {line}, pass {pass_number}"
    return f"{place}, move {move}" if move else place


@dataclass(frozen=True, repr=False)
class CheckedLog:
    """The passes, moves and cut where the check stopped, the first fault, and the notes."""

    passes: int
    moves: int
    cut: Exact | None  # None if the fault is in the first start.
    first_fault: dict[str, Any] | None
    notes: tuple[str, ...]

    @property
    def valid(self) -> bool:
        return self.first_fault is None

    def to_dict(self) -> dict[str, Any]:
        cut = None if self.cut is None else as_int_or_float(self.cut)
        return {"valid": self.valid, **vars(self), "cut": cut, "notes": list(self.notes)}

    def __str__(self) -> str:
        return encodable(repr(self))

    def __repr__(self) -> str:
        if fault := self.first_fault:
            place = describe_place(fault["line"], fault["pass"], fault["move"])
            head = f"Not valid. {place}:\n{fault['why']}"
        else:
            passes = "1 pass" if self.passes == 1 else f"{self.passes} passes"
            head = f"Valid: {passes}, {counted(self.moves, 'move')}, cut {show(self.cut or 0)}"
        return "\n".join([head, *(f"Note: {note}" for note in self.notes)])
