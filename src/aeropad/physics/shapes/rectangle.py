"""A rectangular pad, its length along x."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aeropad.physics.arrays import Array
from aeropad.physics.curves import Curve, Places
from aeropad.physics.shapes import SMALLEST_PLATEAU, Plateau
from aeropad.physics.shapes.loops import polygon


@dataclass(frozen=True)
class Rectangle:
    length: float
    width: float
    corner_radius: float = 0.0

    @property
    def corner(self) -> complex:
        return complex(self.length, self.width) / 2

    @cached_property
    def edges(self) -> tuple[Curve, ...]:
        corners = [self.corner, -self.corner.conjugate(), -self.corner, self.corner.conjugate()]
        return polygon(corners, self.corner_radius)

    @property
    def reach(self) -> float:
        return abs(self.corner - self.corner_radius * (1 + 1j)) + self.corner_radius

    @property
    def breadth(self) -> float:
        return min(self.length, self.width)

    @property
    def area(self) -> float:
        return self.length * self.width - (4 - np.pi) * self.corner_radius**2

    def clearance(self, places: Places) -> Array:
        inner = self.corner - self.corner_radius * (1 + 1j)
        x, y = np.abs(places.real) - inner.real, np.abs(places.imag) - inner.imag
        return self.corner_radius - np.where((x > 0) & (y > 0), np.hypot(x, y), np.maximum(x, y))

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
        corners = f" with corners of {self.corner_radius * 1e3:g} mm" if self.corner_radius else ""
        return f"rectangle {self.length * 1e3:g} × {self.width * 1e3:g} mm{corners}"


def _span(coordinates: Array, size: float) -> tuple[float, float]:
    """The plateau's extent along one axis, and the harmonic mean of the lands on either side."""
    extent = max(float(np.ptp(coordinates)), SMALLEST_PLATEAU * size)
    lands = size / 2 + np.array([coordinates.min(), -coordinates.max()])
    lands *= (size - extent) / lands.sum()
    return extent, float(2 / np.sum(1 / lands))
