"""Learn and teach the Fiduccia-Mattheyses partitioning algorithm.

The public names are listed in `__init__.pyi`. Each is imported on first use, so that a command
loads only the libraries it needs.

To read the source, start with `core`, which is the algorithm and gives the order of its own files.
Each later folder builds on those before it: `problems` and `circuits` (files), `engine` (real
circuits), `views`, `marking` (one sheet), `homework` (a class), `activities`, `course` and `cli`.
They all lean on `basics`, which can be looked up as needed.
"""

import lazy_loader

_load, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    item = _load(name)
    from .public import as_public

    globals()[name] = as_public(item, __name__)
    return globals()[name]
