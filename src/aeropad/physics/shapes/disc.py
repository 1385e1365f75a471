"""A circular pad."""

import math
from dataclasses import dataclass

import numpy as np

from aeropad.physics.arrays import Array
from aeropad.physics.curves import Circle, Curve, Places
from aeropad.physics.shapes import SMALLEST_PLATEAU, Plateau


@dataclass(frozen=True)
class Disc:
    diameter: float

    @property
    def reach(self) -> float:
        return self.diameter / 2

    @property
    def corner(self) -> complex:
        return complex(self.reach, self.reach)

    @property
    def edges(self) -> tuple[Curve, ...]:
        return (Circle(0j, self.reach),)

    @property
    def breadth(self) -> float:
        return self.diameter

    @property
    def area(self) -> float:
        return math.pi * self.reach**2

    def clearance(self, places: Places) -> Array:
        return self.reach - np.abs(places)

    def plateau(self, fed: Array) -> Plateau:
        radius = max(float(np.abs(fed).max()), SMALLEST_PLATEAU * self.reach)
        return Plateau(
            area=math.pi * radius**2,
            effective_area=cone_area(radius, self.reach),
            leakage=math.pi / math.log(self.reach / radius),
        )

    def describe(self) -> str:
        return f"disc of diameter {self.diameter * 1e3:g} mm"


def cone_area(first_radius: float, second_radius: float) -> float:
    """Mean cross-section of a truncated cone."""
    return math.pi * (first_radius**2 + first_radius * second_radius + second_radius**2) / 3
