"""Printing progress on standard error, in lines that suit a terminal, a notebook and a log."""

import sys
from collections.abc import Iterator, Sequence
from time import monotonic
from typing import TypeVar

T = TypeVar("T")
SECONDS_BETWEEN_REPORTS = 5.0
LONG_RUN = 40


def tracked(items: Sequence[T], doing: str) -> Iterator[T]:
    reported = monotonic()
    for done, item in enumerate(items):
        if len(items) >= LONG_RUN and monotonic() - reported >= SECONDS_BETWEEN_REPORTS:
            print(f"{doing}: {done:,} of {len(items):,}", file=sys.stderr, flush=True)
            reported = monotonic()
        yield item
