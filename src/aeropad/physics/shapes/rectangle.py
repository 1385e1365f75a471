"""A rectangular pad, its length along x."""

from dataclasses import dataclass

import numpy as np

from aeropad.physics.arrays import Array
from aeropad.physics.curves import Curve, Places, Segment
from aeropad.physics.shapes import SMALLEST_PLATEAU, Plateau


@dataclass(frozen=True)
class Rectangle:
    length: float
    width: float

    @property
    def corner(self) -> complex:
        return complex(self.length, self.width) / 2

    @property
    def edges(self) -> tuple[Curve, ...]:
        corners = [self.corner, -self.corner.conjugate(), -self.corner, self.corner.conjugate()]
        return tuple(Segment(corners[side - 1], corners[side]) for side in range(4))

    @property
    def reach(self) -> float:
        return abs(self.corner)

    @property
    def breadth(self) -> float:
        return min(self.length, self.width)

    @property
    def area(self) -> float:
        return self.length * self.width

    def clearance(self, places: Places) -> Array:
        x, y = np.asarray(places).real, np.asarray(places).imag
        return np.minimum(self.length / 2 - np.abs(x), self.width / 2 - np.abs(y))

    def plateau(self, fed: Array) -> Plateau:
        length, across_x = _span(fed.real, self.length)
        width, across_y = _span(fed.imag, self.width)
        mixed_area = (self.length * width + length * self.width) / 2
        return Plateau(
            area=length * width,
            effective_area=(length * width + self.area + mixed_area) / 3,
            leakage=width / across_x + length / across_y,
        )

    def describe(self) -> str:
        return f"rectangle {self.length * 1e3:g} × {self.width * 1e3:g} mm"


def _span(coordinates: Array, size: float) -> tuple[float, float]:
    """The plateau's extent along one axis, and the harmonic mean of the lands on either side."""
    extent = max(float(np.ptp(coordinates)), SMALLEST_PLATEAU * size)
    lands = size / 2 + np.array([coordinates.min(), -coordinates.max()])
    lands *= (size - extent) / lands.sum()
    return extent, float(2 / np.sum(1 / lands))
