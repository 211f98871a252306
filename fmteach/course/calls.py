"""Calling a student's function so that it cannot hang the notebook or spoil the next call."""

import dis
import io
import sys
import traceback
from collections.abc import Callable
from contextlib import redirect_stdout
from copy import copy
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from types import CodeType, FrameType
from typing import Any

PACKAGE = Path(__file__).parents[1]


class OutOfSteps(BaseException):
    """Not an `Exception`, so that the student's `except Exception` lets it through."""


@dataclass
class Call:
    answer: Any = None
    error: BaseException | None = None
    steps: int = 0  # Lines of Python run, calls and returns.
    printed: str = ""
    changed: str = ""  # The name of an argument that the function altered.

    @property
    def place(self) -> traceback.FrameSummary:
        """The innermost line of the student's own code at the time of the error."""
        assert self.error is not None
        frames = traceback.extract_tb(self.error.__traceback__)
        libraries = (sys.prefix, sys.base_prefix, str(PACKAGE), "<frozen", "<string>")
        return [frames[0], *(f for f in frames if not f.filename.startswith(libraries))][-1]


@lru_cache(1024)
def _jumps_to_itself(code: CodeType) -> bool:
    """Find an instruction that jumps to itself, as in `while True: pass`, which ends no line."""
    return any(i.opcode in dis.hasjrel and i.argval == i.offset for i in dis.get_instructions(code))


def call(function: Callable[..., Any], arguments: dict[str, Any], most_steps: float) -> Call:
    """What `function` does with its own copy of `arguments`, within `most_steps`."""
    given = {k: copy(v) if isinstance(v, set | dict | list) else v for k, v in arguments.items()}
    result, output, debugger = Call(), io.StringIO(), sys.gettrace()

    def count(*_: object) -> Any:
        result.steps += 1
        if result.steps > most_steps:
            raise OutOfSteps
        return count

    def enter(frame: FrameType, *_: object) -> Any:
        frame.f_trace_opcodes = _jumps_to_itself(frame.f_code)
        return count()

    with redirect_stdout(output):
        sys.settrace(enter)
        try:
            result.answer = function(*given.values())
        except (Exception, OutOfSteps, SystemExit) as error:
            result.error = error
        finally:
            sys.settrace(debugger)
    result.printed = output.getvalue()
    result.changed = next((name for name in given if given[name] != arguments[name]), "")
    return result
