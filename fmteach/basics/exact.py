"""Exact numbers: 0.7 is 7/10, never the float nearest to it."""

import re
import unicodedata
from collections.abc import Collection
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Integral

from .errors import InputError

Exact = int | Fraction
Number = int | float | Fraction | Decimal | str
MAX_DIGITS = 100
FLOAT_DIGITS = 12  # What is kept of an area or weight that was computed as a float.
TOTAL_DIGITS = 15  # A float can hold this many, so every sum can be shown as a decimal.

# Such as 2, 0.5, 0,5, 1_000 or 1e3.
DECIMAL = r"(?: \d{1,3}(?:_\d{3})+ | \d+(?:[.,]\d*)? | [.,]\d+ ) (?: [eE][-+]?\d{1,3} )?"
# Such as −2, 1/3 or 1 1/2.
NUMBER = re.compile(
    rf"""
    '?                                          # A spreadsheet's mark for text.
    (?: \+ | (?P<minus> [-−–—‐‒] ) )? \s*
    (?: (?P<whole> \d{{1,30}} ) \s+ (?= \d+[/⁄]\d+$ ) )?
    (?P<top> {DECIMAL} )
    (?: \s*[/⁄]\s* (?P<bottom> {DECIMAL} ) )?
    """,
    re.VERBOSE,
)
FRACTION_SIGN = re.compile("[¼-¾⅐-⅞]")  # Such as ½.
RAISED_DIGIT = re.compile(r"\d[¹²³⁰⁴-⁹₀-₉]")  # 2² is not 22.
THOUSANDS_OR_DECIMALS = re.compile(r"\b[1-9]\d{0,2},\d{3}\b")  # Such as 1,500.


def simplest(value: Exact) -> Exact:
    """`value` as an int if it is whole."""
    return value.numerator if value.denominator == 1 else value


@lru_cache(1024)
def number(text: str) -> Exact | None:
    """The number that `text` spells, or None if it spells anything else.

    Any dash is a minus, and a comma is a decimal point. "1/3", "1 1/2" and "1½" are fractions.
    """
    if RAISED_DIGIT.search(text):
        return None
    text = unicodedata.normalize("NFKC", FRACTION_SIGN.sub(r" \g<0>", text))
    if not (found := NUMBER.fullmatch(text.strip())):
        return None
    parts = [Decimal(part.replace(",", ".")) for part in (found["top"], found["bottom"] or "1")]
    if parts[1] == 0 or any(abs(part.adjusted()) >= MAX_DIGITS for part in parts):
        return None
    size = Fraction(parts[0]) / Fraction(parts[1])
    if found["whole"]:
        if size >= 1:
            return None
        size += int(found["whole"])
    return simplest(-size if found["minus"] else size)


def exact(value: object, what: str, key: tuple[str, ...] = ()) -> Exact:
    """`value` as it was written, be it a number or text such as "0.7" or "1/3"."""
    if isinstance(value, Integral) and not isinstance(value, bool):
        value = int(value)
    if THOUSANDS_OR_DECIMALS.search(text := str(value)):
        cause = f'{what} is "{text}", where the comma could mean two things. Leave it out, or use'
        raise InputError(f"{cause} a point.", key=key)
    if (found := number(text)) is None:
        cause = f'{what} must be a number of under {MAX_DIGITS} digits, not "{text}".'
        raise InputError(cause, key=key)
    return found


def rounded_floats(values: Collection[Exact]) -> dict[Exact, Exact]:
    """Round areas or weights if one looks like a computed float, such as 0.30000000000000004.

    Return the new value of each decimal. Whole numbers and fractions such as 1/3 stay as they
    are, and no value becomes 0.
    """
    if not any(map(_is_long_decimal, set(values))):
        return {}
    most_places = TOTAL_DIGITS - 1 - Decimal(sum(map(float, values))).adjusted()
    rounded = {}
    for value in filter(_is_decimal, set(values)):
        places = min(FLOAT_DIGITS - 1 - Decimal(float(value)).adjusted(), most_places)
        rounded[value] = simplest(round(Fraction(value), places) or Fraction(10) ** -places)
    return rounded


def _is_decimal(value: Exact) -> bool:
    return value.denominator > 1 and 10 ** (2 * MAX_DIGITS) % value.denominator == 0


def _is_long_decimal(value: Exact) -> bool:
    """Check for a decimal of 15 or more significant digits."""
    if value.numerator < 10**FLOAT_DIGITS:  # This is only for speed.
        return False
    return _is_decimal(value) and Fraction(f"{float(value):.14g}") != value


def apart(a: Exact, b: Exact) -> Exact:
    """How far apart two numbers are."""
    return a - b if a > b else b - a


def as_int_or_float(value: Exact) -> int | float:
    """`value` as the nearest number that JSON, a spreadsheet or a chart can hold."""
    return value.numerator if value.denominator == 1 else float(value)


def storable(value: Exact) -> int | float | str:
    """`value` as a plain number if `exact` reads that back unchanged, and otherwise as "1/3"."""
    near = as_int_or_float(value)
    return near if isinstance(near, int) or Fraction(str(near)) == value else str(value)


def show(value: Exact, signed: bool = False) -> str:
    """`value` as a textbook prints it, with a true minus sign."""
    return ("+" if signed and value > 0 else "") + str(storable(value)).replace("-", "−")
