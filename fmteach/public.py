"""What happens to the arguments of every public function before the function gets them."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any

from .basics.arguments import checked
from .core.problem import Problem
from .core.rules import BALANCE_RULES
from .files import open_problem


def as_public(item: Any, package: str) -> Any:
    """Wrap a function for users. Calls within the package do not go through this wrapper."""
    if not inspect.isfunction(item):
        return item
    first = next(iter(inspect.signature(item).parameters.values()), None)
    function = checked(item)
    if first and first.name == "problem" and first.annotation is Problem:
        function = _opening_problem(function)
    function.__module__ = package  # This is where pickle looks for it.
    return function


def _opening_problem(function: Callable[..., Any]) -> Callable[..., Any]:
    """Let `run_fm` and the like take a graph, a name or a path. They cannot import `files`."""

    @wraps(function)
    def call(problem: Any = None, *args: Any, **options: Any) -> Any:
        rules: dict[str, Any] = {name: options[name] for name in BALANCE_RULES if name in options}
        opened = problem if isinstance(problem, Problem) else open_problem(problem, **rules)
        return function(opened, *args, **options)

    return call
