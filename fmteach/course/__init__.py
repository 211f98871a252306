"""What the lessons need: exercise checks, puzzles, pictures and charts of experiments."""

import functools

import lazy_loader

_load, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)


@functools.cache
def __getattr__(name: str) -> object:
    item = _load(name)
    from ..public import as_public

    return as_public(item, __name__)
