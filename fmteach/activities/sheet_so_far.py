"""What Check says of an answer sheet that is not finished. Its score would only alarm."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..basics.words import counted
from ..core.trace import Trace
from ..marking.feedback import REVIEW, Feedback
from ..views.tables.markup import html_text


class SheetSoFar:
    def __init__(self, rows: Sequence[Sequence[str]], mark: Feedback) -> None:
        """Each row starts with its pass and its step. `mark` must list the errors."""
        self.places = [(int(row[0]), int(row[1])) for row in rows]
        filled = [(int(row[0]), int(row[1])) for row in rows if "".join(row[2:]).strip()]
        self.last_filled, self.mark = max(filled, default=(0, 0)), mark

    @property
    def is_unfinished(self) -> bool:
        moves = (error for error in self.mark.errors if error["column"] != "keep")
        return any((error["pass"], error["step"]) > self.last_filled for error in moves)

    def for_filled_rows(self, mark: Feedback) -> Feedback:
        """Leave out all that is only about the missing rows."""
        errors, carried = (list(filter(self._is_filled, e)) for e in (mark.errors, mark.carried))
        return replace(mark, errors=errors, carried=carried, misconceptions=[], notes=[])

    def _is_filled(self, entry: dict[str, Any]) -> bool:
        if entry["column"] == "keep":
            return bool(entry["pass"] < self.last_filled[0])
        return (entry["pass"], entry["step"]) <= self.last_filled and not self._is_still_open(entry)

    def _is_still_open(self, entry: dict[str, Any]) -> bool:
        """Check for an empty box in the row that the student is working on."""
        is_in_last_row = (entry["pass"], entry["step"]) == self.last_filled
        return is_in_last_row and entry["given"] is None and entry["column"] != "keep"

    def html(self, solution: Trace, tells_errors: bool) -> str:
        filled = sum(place <= self.last_filled for place in self.places)
        to_go = f"{len(self.places) - filled} to go"
        if sum(len(one.steps) for one in solution.passes) < len(self.places):
            to_go = f"at most {to_go}"
        state = self._state(filled, tells_errors)
        html = f"<p><b>{state}; {to_go}.</b> The score comes when the sheet is finished.</p>"
        if filled and self.mark.review:
            html += f"<p>{REVIEW} {html_text(' '.join(self.mark.review))}</p>"
        return html

    def _state(self, filled: int, tells_errors: bool) -> str:
        if not filled:
            return "No row is filled in yet"
        rows = "Row 1 is" if filled == 1 else f"Rows 1 to {filled} are"
        if not tells_errors:
            return f"{rows} filled in"
        if errors := self.for_filled_rows(self.mark).errors:
            return f"{rows} filled in, with {counted(len(errors), 'error')}"
        if any(map(self._is_still_open, self.mark.errors)):
            return f"{rows} right so far, but some boxes are empty"
        return f"{rows} right"
