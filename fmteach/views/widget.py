"""What all our widgets share: a still copy, for wherever and whenever a widget cannot run.

A live widget needs its kernel, so a saved notebook must hold the still copy in its place. Each
widget is followed by an empty output that carries its newest copy, and `keep_stills` exchanges the
two when the notebook is saved. Updating the widget's own output would draw it again and take the
keyboard from the student.
"""

import os
import sys
from typing import TYPE_CHECKING, Any, TypeAlias

from ..basics.printing import encodable
from .pictures.svg import image_html

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Picture: TypeAlias = "Figure | Axes"
Bundle = tuple[dict[str, Any], dict[str, Any]]  # Data and metadata, each by its MIME type.

LIVE_VIEW = "application/vnd.jupyter.widget-view+json"
STILL = "fmteach-still"  # In an output's metadata. tools/website/footer.html knows it too.
EMPTY = {"text/plain": ""}
STILL_NOTE = "<p><i>This is a still copy. To {}, choose <b>Run ▸ Run All Cells</b>.</i></p>"


class WithStill:
    """List this before the widget's base class, and define `_still_html`.

    A widget that also defines `picture` has a PNG in its first still copy, if that is quick.
    """

    _purpose = "use it"
    _newest_still: Any = None  # The handle of the output that carries it.

    def _still_html(self) -> str:
        """Show how things stand now, with no script and without matplotlib."""
        raise NotImplementedError

    def _still(self, html: str = "") -> dict[str, Any]:
        html = f"<div>{html or self._still_html()}{STILL_NOTE.format(self._purpose)}</div>"
        return {"text/html": html, "text/plain": repr(self)}

    def _first_still(self) -> Bundle:
        # Importing matplotlib takes a second, and in a browser painting stops the only thread.
        is_slow = "matplotlib.figure" not in sys.modules and has_person()
        if not hasattr(self, "picture") or is_slow or sys.platform == "emscripten":
            return self._still(), {}
        try:
            canvas = self.picture()
        except ImportError:  # There is no matplotlib here, and the HTML needs none.
            return self._still(), {}
        data, metadata = canvas._repr_mimebundle_()
        image = image_html(data["image/png"], "png", canvas.about, metadata["image/png"]["width"])
        return data | self._still(image), metadata

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        still, metadata = self._first_still()
        if _is_unattended():  # An export prefers the live widget, and then cannot run it.
            return still, metadata
        bundle = super()._repr_mimebundle_()  # type: ignore[misc]
        live, for_colab = bundle if isinstance(bundle, tuple) else (bundle, {})
        return live | still, for_colab | metadata | {STILL: True}

    def _ipython_display_(self) -> None:
        if not has_person():
            raise NotImplementedError  # IPython goes on to `_repr_mimebundle_`.
        from IPython.display import display

        data, metadata = self._repr_mimebundle_()
        display(data, metadata=metadata, raw=True)  # type: ignore[no-untyped-call]
        self._newest_still = reserve_output()

    def _show_in(self, own: Any, newest_still: Any) -> None:
        """Show this widget in two reserved outputs."""
        self._newest_still = newest_still
        data, metadata = self._repr_mimebundle_()
        own.update(data, metadata=metadata, raw=True)
        self._newest_still.update(EMPTY, metadata={STILL: {}}, raw=True)

    def _update_still(self) -> None:
        if self._newest_still:
            self._newest_still.update(EMPTY, metadata={STILL: self._still()}, raw=True)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: run this cell in JupyterLab to use it>"

    def __str__(self) -> str:
        return encodable(repr(self))


def reserve_output() -> Any:
    """Add an empty output to the running cell, and return the handle that can fill it later."""
    from IPython.display import display

    return display(EMPTY, metadata={STILL: {}}, raw=True, display_id=True)  # type: ignore[no-untyped-call]


def keep_stills(model: dict[str, Any], **_: object) -> None:
    """Replace each of our live widgets by its newest still copy. Jupyter calls this to save."""
    if model.get("type") != "notebook":
        return
    for cell in model.get("content", {}).get("cells", ()):
        kept: list[dict[str, Any]] = []
        for output in cell.get("outputs", ()):
            still = output.get("metadata", {}).pop(STILL, None)
            if still is True:
                output["data"].pop(LIVE_VIEW, None)
            if not isinstance(still, dict):
                kept.append(output)
            elif still and kept:
                kept[-1] |= {"data": still, "metadata": {}}
        if "outputs" in cell:
            cell["outputs"] = kept


def has_person() -> bool:
    """Say whether a person runs this code in a notebook, and not a script, a test or an export."""
    return hasattr(_shell(), "kernel") and not _is_unattended()


def _shell() -> Any:
    ipython = sys.modules.get("IPython")
    return ipython and ipython.get_ipython()


def _is_unattended() -> bool:
    """Say whether a tool such as nbconvert runs the cell. Voilà does too, but keeps the kernel."""
    request = (getattr(_shell(), "parent_header", None) or {}).get("content", {})
    is_voila = os.environ.get("SERVER_SOFTWARE", "").startswith("voila")
    return request.get("allow_stdin") is False and not is_voila
