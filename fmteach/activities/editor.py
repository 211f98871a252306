"""The editor, for copying an exercise from a book."""

import os
from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ..basics.errors import FileExists, InputError
from ..basics.text import PathLike, read_bytes
from ..basics.words import counted, listing
from ..core.netlist import Cell, Partition
from ..core.problem import Problem
from ..core.rules import BALANCE_RULES, PREFIX_RULES, TIE_RULES
from ..files import Given, algorithm_of, example, open_problem, save
from ..problems.form import BLANK, from_form, quoted, to_form
from ..views import assets
from ..views.narration import outside, rules_text
from ..views.pictures.layouts import Style
from ..views.pictures.scene import can_draw, is_small, too_large
from ..views.pictures.shapes import Marks
from ..views.pictures.svg import picture_image
from ..views.statement import statement
from ..views.tables.markup import html_text
from ..views.widget import Picture, reserve_output
from .board import Board, board_data
from .pasting import pasted_fields
from .practice import practice
from .sketch import Sketch

CHOICES = {"balance": BALANCE_RULES, "tie": TIE_RULES, "prefix": PREFIX_RULES}
WAYS_TO_PRACTISE: dict[str, dict[str, Any]] = {
    "FM": {},
    "KL": {"algorithm": "kl"},
    "KL, plain cliques": {"algorithm": "kl", "cliques": True},
    "KL, scaled cliques": {"algorithm": "kl", "cliques": "scaled"},
}
Draft = tuple[dict[str, str], Sketch]
DRAFTS: dict[object, Draft] = {}  # So that running a cell again loses nothing typed or dragged.


class Editor(Board):
    """See `editor`."""

    _esm = assets.script("activities/static/board.js", "activities/static/editor.js")
    _css = assets.style("activities/static/board.css")
    _purpose = "edit the problem"

    def __init__(self, draft: Draft, style: Style, algorithm: str) -> None:
        (self._form, self._sketch), self._style = draft, style
        self._drawn: Problem | None = None  # The last good problem stays up beside an error.
        self._ours: tuple[str, bytes] | None = None  # A file as we wrote it, so ours to replace.
        self._pastes = 0
        self._ways = list(dict.fromkeys([algorithm.upper(), *WAYS_TO_PRACTISE]))  # Usual one first.
        self._below: Any = None  # The outputs in which Practise shows its widget.
        self._read()
        super().__init__()

    @property
    def problem(self) -> Problem:
        """The problem that is typed now. If the form has an error, this raises it."""
        return self._sketch.placed(from_form(self._form))

    def picture(self) -> Picture:
        from ..views.pictures.figures import draw

        problem = self._drawn or example("five-cell")
        return draw(problem, layout=self._style.layout, labels=self._style.labels)

    def _still_html(self) -> str:
        if not self._drawn:
            return "<p>Here you can type in a problem.</p>"
        lines = "<br>".join(map(html_text, statement(self._drawn, self._style.labels)))
        return (
            f"{picture_image(self._drawn, self._drawn.start, Marks(), self._style)}<p>{lines}</p>"
        )

    def _actions(self) -> dict[str, Any]:
        names = ("type", "pick", "drag", "tidy", "save", "clear", "practise")
        return {name: getattr(self, f"_{name}") for name in names}

    def _read(self) -> None:
        self._errors: dict[str, str] = {}
        self._message, self._tone, self._asks = "", "", False
        try:
            typed = from_form(self._form)
            if self._drawn:
                self._sketch.follow(self._drawn, typed)
            self._drawn = self._sketch.placed(typed)
            self._message = _summary(self._drawn)
        except InputError as error:
            self._message = "Type a net on each line, such as N1: a b c"
            if self._form["nets"].strip() or self._drawn:
                self._errors = {error.key[0]: str(error)}
                self._message, self._tone = "Correct the marked field to go on.", "wrong"

    def _type(self, field: str, text: str) -> None:
        is_pasted = field == "nets" and not _is_one_keystroke(self._form[field], text)
        self._form[field] = text
        if is_pasted and self._take_pasted(text):
            return
        if field == "balance":
            window = to_form(self._drawn.replace(window=self._drawn.window)) if self._drawn else {}
            usual = {"ratio": "0.5", "tolerance": "10", "window": window.get("limit", "")}
            self._form["limit"] = usual[text]
        self._read()

    def _take_pasted(self, text: str) -> bool:
        """Share a whole problem out among the fields. Return False if `text` is only nets."""
        try:
            fields = pasted_fields(text, self._form)
        except InputError as error:
            self._errors = {"nets": str(error)}
            self._message, self._tone = "Correct the marked field to go on.", "wrong"
            return True
        if fields:
            self._form |= fields
            self._pastes += 1
            self._read()
        return bool(fields)

    def _ipython_display_(self) -> None:
        super()._ipython_display_()
        self._below = reserve_output(), reserve_output()

    def _practise(self, way: str) -> None:
        self._read()
        try:
            _check_way(way, self.problem)
            widget = practice(
                self.problem, ask="all", **WAYS_TO_PRACTISE[way], **asdict(self._style)
            )
        except InputError as error:
            self._message, self._tone = f"This cannot be practised yet: {error}", "wrong"
            return
        if self._below:
            widget._show_in(*self._below)
            self._message = "The practice is below. Press Practise again after a change."
        else:
            self._message = 'Run fm.practice(editor.problem, ask="all") in a new cell.'

    def _clear(self) -> None:
        """Forget the exercise, but not the course's rules and notation."""
        self._form |= dict.fromkeys(("title", "nets", "cells", "start"), "")
        self._drawn = None
        self._tidy()

    def _tidy(self) -> None:
        self._sketch.places = {}
        self._drawn = self._drawn and self._sketch.placed(self._drawn)
        self._read()

    def _drag(self, cell: Cell, right: float, down: float) -> None:
        if self._drawn and cell in self._drawn.areas:
            self._sketch.drag(self._drawn, self._style, cell, right, down)
            self._drawn = self._sketch.placed(self._drawn)
            self._read()

    def _pick(self, cell: Cell) -> None:
        if self._drawn:
            side_a = self._drawn.netlist.in_order({*self._drawn.start} ^ {cell})
            self._drawn = self._drawn.replace(start=side_a)
            self._type("start", " ".join(map(quoted, side_a)))

    def _save(self, replace: bool) -> None:
        self._read()
        name = self._form["file"].strip()
        file = name if Path(name).suffix else f"{name or 'my-problem'}.toml"
        try:
            if self._ours and self._ours[0] == file and Path(file).is_file():
                replace = replace or self._ours[1] == read_bytes(file)
            save(self.problem, file, overwrite=replace)
        except InputError as error:
            self._asks = isinstance(error, FileExists)
            why = f"{file} exists. Replace it, or type another name." if self._asks else error
            self._message, self._tone = f"Not saved: {why}", "wrong"
        else:
            self._ours = (file, read_bytes(file))
            DRAFTS[_draft_key(file, self.problem)] = (self._form, self._sketch)
            self._message, self._tone = f"Saved {file}.", "right"

    def _describe(self) -> dict[str, Any]:
        view: dict[str, Any] = {
            "form": dict(self._form),
            "choices": CHOICES,
            "errors": self._errors,
        }
        view |= {"message": self._message, "tone": self._tone, "asks": self._asks}
        view |= {"pastes": self._pastes, "ways": self._ways}
        if (problem := self._drawn) and can_draw(problem):
            start = Partition(problem.netlist, problem.start)
            view |= board_data(problem, start, self._style, for_screen=False)
            view["may_drag"] = self._style.layout == "graph" and is_small(problem)
            view["may_tidy"] = bool(problem.positions)
        return view


def _check_way(way: str, problem: Problem) -> None:
    """Refuse a problem that Kernighan-Lin cannot work on, in the words of the editor."""
    if way != "FM" and len(problem.start) in (0, len(problem.cells)):
        raise InputError(
            "a swap needs a cell on each side. Click the cells that start on one side."
        )
    if way == "KL" and any(len(net.cells) > 2 for net in problem.nets):
        raise InputError("a net has more than two pins. Choose KL with plain or scaled cliques.")


def _is_one_keystroke(before: str, after: str) -> bool:
    """Say whether `after` has at most one character that `before` lacks."""
    return (Counter(after) - Counter(before)).total() <= 1


def _draft_key(file: PathLike, saved: Problem | None) -> object:
    """Name a draft by its file and that file's content, so that a changed file is read again."""
    return Path(file).resolve(), saved, saved and saved.positions


def _summary(problem: Problem) -> str:
    sizes = f"{counted(len(problem.cells), 'cell')}, {counted(len(problem.nets), 'net')}."
    notes = [sizes if can_draw(problem) else too_large(problem), rules_text(problem)[0]]
    if loose := [cell for cell, nets in problem.netlist.nets_of.items() if not nets]:
        notes.append(f"On no net: {listing(loose)}.")
    if not problem.start:
        notes.append(f"Click the cells that start on side {problem.notation.sides[0]}.")
    elif not problem.window.holds(area := problem.netlist.area(problem.start)):
        notes.append(f"The start has {outside(problem, area)}.")
    return " ".join(notes)


def editor(
    problem: Given | None = None,
    *,
    file: PathLike | None = None,
    layout: str = "graph",
    labels: str = "auto",
) -> Editor:
    """Type a problem in and see its picture. The widget's `problem` is the result.

    The cells are laid out afresh as you type, until you drag one. Save keeps the places of a
    dragged picture, and Tidy forgets them.

    Parameters
    ----------
    problem : Problem, path or the name of an example, optional
        What to start from, in place of a blank form.
    file : path, optional
        Where Save writes; by default `problem`, if that is a `.toml` path. An editor with a file
        goes on from what was last typed for it, or after a restart from what was last saved.
    layout, labels
        As for `draw`.

    Examples
    --------
    >>> fm.editor("five-cell").problem == fm.example("five-cell")
    True
    """
    if file is None and isinstance(problem, str | os.PathLike) and Path(problem).suffix == ".toml":
        problem, file = None, problem
    given = file if file is not None and Path(file).exists() else problem
    opened = None if given is None else open_problem(given)
    form = (to_form(opened) if opened else BLANK) | {"file": str(file or "my-problem.toml")}
    draft = form, Sketch.of(opened) if opened else Sketch()
    if file is not None:
        draft = DRAFTS.setdefault(_draft_key(file, opened), draft)
    return Editor(draft, Style(layout, labels), algorithm_of(problem, None))
