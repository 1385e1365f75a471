"""The offset slider-crank at constant speed.

The crank turns anticlockwise from +x, and the slider runs along y = -offset. Its travel counts
from the outer dead centre, and it advances while that travel grows.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from aeropad.errors import InputError
from aeropad.physics.arrays import Array


class CrankMotion(NamedTuple):
    travel: Array
    velocity: Array
    acceleration: Array
    rod_angle: Array
    rod_rate: Array
    rod_acceleration: Array


@dataclass(frozen=True)
class SliderCrank:
    radius: float
    rod: float
    offset: float
    speed: float

    def __post_init__(self) -> None:
        if self.rod > (needed := self.radius + abs(self.offset)) * (1 + 1e-9):
            return
        reach = min(max((self.rod - abs(self.offset)) / self.radius, 0.0), 1.0)
        angle = math.degrees(math.asin(reach)) + 180 * (self.offset < 0)
        raise InputError(
            f"the rod cannot reach the slider's line past a crank angle of {angle:.1f}°. Make "
            f"rod_length more than {needed * 1e3:.4g} mm, the radius plus the offset."
        )

    @property
    def dead_centres(self) -> tuple[float, float]:
        """The crank angles of the outer and the inner one."""
        return (
            -math.asin(self.offset / (self.rod + self.radius)),
            math.pi - math.asin(self.offset / (self.rod - self.radius)),
        )

    @property
    def advance_angle(self) -> float:
        outer, inner = self.dead_centres
        return inner - outer

    @property
    def stroke(self) -> float:
        return float(self.at(np.array(self.dead_centres[1])).travel)

    def at(self, angle: Array) -> CrankMotion:
        pin = self.radius * np.exp(1j * angle)
        rod_angle = np.arcsin((pin.imag + self.offset) / self.rod)
        rod = self.rod * np.exp(1j * rod_angle)
        rate = self.speed * pin.real / rod.real
        acceleration = (rate**2 * rod.imag - self.speed**2 * pin.imag) / rod.real
        return CrankMotion(
            math.sqrt((self.radius + self.rod) ** 2 - self.offset**2) - pin.real - rod.real,
            self.speed * pin.imag + rate * rod.imag,
            self.speed**2 * pin.real + acceleration * rod.imag + rate**2 * rod.real,
            rod_angle,
            rate,
            acceleration,
        )
