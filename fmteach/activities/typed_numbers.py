"""Numbers as a student types them into a question or into practice."""

import re
from fractions import Fraction

from ..basics.errors import InputError
from ..basics.exact import THOUSANDS_OR_DECIMALS, Exact, apart, number, storable

TWO_PLACES = Fraction(1, 200)
WORDS = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]
WORDS += ["eleven", "twelve"]
COUNTS = {word: count for count, word in enumerate(WORDS)} | {"none": 0, "once": 1, "twice": 2}
ROUGHLY = re.compile(r"^(?:about|around|roughly|approximately|[~≈])\s*")  # As in "about 7".
MINUS_WORD = re.compile(r"^minus\s+")  # As in "minus 7".
UNIT = re.compile(r"\s*[%×]$|(?<=\d)[sx]$|\s+[a-z]+$")  # As in "7%", "7x" or "7 nets".
# A last word that changes the number, as in "7 thousand". It must not be dropped as a unit.
SCALE = re.compile(r"\s(k|m|dozen|hundred|thousand|\w+illion|hal(f|ves)|third|quarter|squared)s?$")
LAST_WORD = re.compile(r"[a-z]+$")  # As in "-seven".


def read_number(text: str) -> Exact:
    """Read "7", "gain = −7", "minus seven", "about 7 nets", or "1,500" (which is 1500)."""
    bare = text.rpartition("=")[2].strip().casefold().rstrip(".").strip("\"'() ")
    bare = MINUS_WORD.sub("-", ROUGHLY.sub("", bare))
    if not SCALE.search(bare) and bare.rpartition(" ")[2] not in WORDS:
        bare = UNIT.sub("", bare)
    if THOUSANDS_OR_DECIMALS.search(bare):
        bare = bare.replace(",", "")
    bare = LAST_WORD.sub(lambda word: str(COUNTS.get(word[0], word[0])), bare)
    if (value := number(bare)) is None:
        raise InputError(f'"{text}" is not a number. Type one such as 7, -7 or 7/9.')
    return value


def is_right(given: Exact, wanted: Exact) -> bool:
    """Accept the exact number, or two decimal places where no decimal is exact: 0.33 for 1/3."""
    has_no_decimal = isinstance(storable(wanted), str)
    return apart(given, wanted) <= (TWO_PLACES if has_no_decimal else 0)
