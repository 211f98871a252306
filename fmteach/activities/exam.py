"""As in an exam: numbers as a person writes them down."""

from fractions import Fraction

from ..basics.exact import Exact, apart, storable

TWO_PLACES = Fraction(1, 200)


def is_right(given: Exact, wanted: Exact) -> bool:
    """Exactly right, or right to two places where no decimal is exact, as 0.33 is for 1/3."""
    has_no_decimal = isinstance(storable(wanted), str)
    return apart(given, wanted) <= (TWO_PLACES if has_no_decimal else 0)
