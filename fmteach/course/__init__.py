"""What the lessons need: exercise checks, puzzles, pictures and charts of experiments."""

import lazy_loader

_load, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    item = _load(name)
    from ..public import as_public

    globals()[name] = as_public(item, __name__)
    return globals()[name]
