"""Convert the numpy and pandas arguments of a public function, and explain wrong arguments."""

import inspect
import os
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import wraps
from numbers import Number
from types import NoneType, UnionType
from typing import Any, ParamSpec, TypeVar, Union, get_args, get_origin

from .errors import InputError, suggestion
from .words import counted

P = ParamSpec("P")
R = TypeVar("R")
# What a message calls each type. Any other type is called by its own name.
TYPE_NAMES = {"int": "a whole number", "str": "text", "bool": "True or False"}
TYPE_NAMES |= dict.fromkeys(["float", "Fraction", "Decimal"], "a number")
TYPE_NAMES |= dict.fromkeys(["Iterable", "Sequence"], "a list")
TYPE_NAMES |= {"Mapping": "a dict", "PathLike": "a path", "Callable": "a function"}
TYPE_NAMES |= {"Axes": "one matplotlib Axes", "NetworkxGraph": "a networkx graph"}


class ArgumentError(InputError, TypeError):
    """An argument has the wrong type or name, or is missing."""


def is_from(library: str, name: str, value: object) -> bool:
    """Check whether `value` is of a library's class, without importing that library."""
    return isinstance(value, getattr(sys.modules.get(library), name, ()))


def plain(value: Any) -> Any:
    """Convert a numpy number to a Python number, and an array to a list."""
    if is_from("numpy", "floating", value):
        return float(str(value))  # A float32 of 0.1 stays 0.1.
    if is_from("numpy", "integer", value) or is_from("numpy", "bool_", value):
        return value.item()
    if is_from("numpy", "ndarray", value):
        array = value.__array__()  # The rows of an np.matrix would be matrices again.
        return [plain(item) for item in array] if array.ndim else plain(array[()])
    if is_from("pandas", "Index", value):
        return value.tolist()
    return value


def checked(function: Callable[P, R]) -> Callable[P, R]:
    """Convert the arguments of `function`. If it fails, name those that have the wrong type.

    The annotations are compared only after a failure, so that a call that works is never refused.
    If all arguments fit them, the error is raised as it is.
    """
    signature = inspect.signature(function)
    hints = {name: parameter.annotation for name, parameter in signature.parameters.items()}
    title = function.__qualname__.removesuffix(".__init__")

    @wraps(function)
    def call(*args: P.args, **kwargs: P.kwargs) -> R:
        try:
            bound = signature.bind(*args, **{key: plain(value) for key, value in kwargs.items()})
        except TypeError as error:
            near = [suggestion(key, hints) for key in kwargs if key not in hints]
            raise ArgumentError(f"{title}() {error}.{''.join(near[:1])}") from None
        bound.arguments = {name: _converted(v, hints[name]) for name, v in bound.arguments.items()}
        try:
            return function(*bound.args, **bound.kwargs)
        except InputError:
            raise
        except Exception as error:
            if not (faults := dict(_wrong_arguments(bound))):
                raise
            order = [name for name in list(hints)[: len(args)] if name not in ("self", "cls")]
            message = " ".join(faults.values())
            if len(order) > 1 and faults.keys() & order:
                message += f" The order is {title}({', '.join(order)})."
            raise ArgumentError(message) from error

    return call


def _converted(value: Any, hint: Any) -> Any:
    """Convert a Series to a dict or to a list, if `hint` allows only one of them."""
    if not is_from("pandas", "Series", value):
        return plain(value)
    kinds = {get_origin(option) for option in _options(hint)}
    as_dict, as_list = Mapping in kinds, bool(kinds & {Iterable, Sequence})
    if as_dict == as_list:
        return value
    return value.to_dict() if as_dict else value.tolist()


def _wrong_arguments(bound: inspect.BoundArguments) -> Iterator[tuple[str, str]]:
    """Yield the name of each argument that does not fit its annotation, and a message."""
    for name, given in bound.arguments.items():
        parameter = bound.signature.parameters[name]
        for value in given if parameter.kind is parameter.VAR_POSITIONAL else [given]:
            if not _fits(value, parameter.annotation):
                shown = " ".join(repr(value).split())
                shown = shown if len(shown) <= 60 else f"this {type(value).__name__}"
                yield name, f"{name} must be {_described(parameter.annotation)}, not {shown}."


def _options(hint: Any) -> tuple[Any, ...]:
    return get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)


def _fits(value: object, hint: Any) -> bool:
    return any(_fits_option(value, option) for option in _options(hint))


def _fits_option(value: Any, hint: Any) -> bool:
    kind, parts = get_origin(hint) or hint, get_args(hint)
    if kind in (Any, inspect.Parameter.empty) or not isinstance(kind, type):
        return True
    if not isinstance(value, Number if kind is float else kind):
        return False
    return not parts or kind is os.PathLike or _parts_fit(value, kind, parts)


def _parts_fit(value: Any, kind: type, parts: tuple[Any, ...]) -> bool:
    """Compare the arguments of a function, or the items of a dict or list, with their types."""
    if isinstance(parts[0], list):
        return _takes(value, len(parts[0]))
    if kind is Mapping:
        return all(_fits(plain(k), parts[0]) and _fits(v, parts[1]) for k, v in value.items())
    if not isinstance(value, Collection):  # Looking at an iterator would use it up.
        return True
    return not isinstance(value, str) and all(_fits(plain(item), parts[0]) for item in value)


def _takes(function: Any, count: int) -> bool:
    try:
        inspect.signature(function).bind(*range(count))
    except (TypeError, ValueError):
        return False
    return True


def _described(hint: Any) -> str:
    """Say in words what `hint` allows, such as "a whole number or text"."""
    words = []
    for option in _options(hint):
        name = (get_origin(option) or option).__name__
        word = TYPE_NAMES.get(name, f"a {name}")
        if word in ("a list", "a dict") and get_args(option)[-1] not in (Any, object):
            word += f" (each value {_described(get_args(option)[-1])})"
        if name == "Callable" and isinstance(get_args(option)[0], list):
            word += f" of {counted(len(get_args(option)[0]), 'argument')}"
        if option is not NoneType:
            words.append(word)
    return " or ".join(dict.fromkeys(words)).replace("a whole number or a number", "a number")
