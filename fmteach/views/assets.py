"""The browser's files, joined as they are: there is no build step."""

from pathlib import Path

from .pictures.scene import COLOURS

PACKAGE = Path(__file__).parents[1]


def read(*paths: str) -> str:
    """The files at `paths` within the package, one after another."""
    return "\n".join((PACKAGE / path).read_text("utf-8") for path in paths)


def script(*paths: str) -> str:
    """Join the shared code, the painter of the picture, and the modules that use them."""
    return read("views/widget.js", "views/pictures/picture.js", *paths)


def style(*paths: str) -> str:
    """The scene's colours and the picture's styles, followed by other style sheets."""
    colours = "".join(f"--fm-{key}:{colour};" for key, colour in COLOURS.items())
    return f".fm{{{colours}}}\n" + read("views/pictures/picture.css", *paths)
