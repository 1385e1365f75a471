"""Tilt and flatness error: how the gap differs from its value at the pad's centre."""

from dataclasses import dataclass

import numpy as np

from aeropad.physics.arrays import Array
from aeropad.physics.curves import Places, along
from aeropad.physics.shapes import Shape


def tilt_arms(places: Places) -> tuple[Array, Array]:
    """Rise of the gap per radian about x and about y, with z from the guide to the pad."""
    return np.asarray(places).imag, -np.asarray(places).real


@dataclass(frozen=True)
class Form:
    tilt_x: float = 0.0
    tilt_y: float = 0.0
    convexity: float = 0.0
    """Parabolic rise of the gap from the centre to the farthest point; negative if concave."""

    def rise(self, places: Places, shape: Shape) -> Array:
        about_x, about_y = tilt_arms(places)
        bow = self.convexity * np.abs(places / shape.reach) ** 2
        return self.tilt_x * about_x + self.tilt_y * about_y + bow

    def slope(self, place: complex, shape: Shape) -> float:
        return abs(complex(-self.tilt_y, self.tilt_x) + 2 * self.convexity * place / shape.reach**2)

    def lowest_place(self, shape: Shape) -> complex:
        candidates = along(shape.edges, 28_800)
        if self.convexity > 0:
            apex = complex(self.tilt_y, -self.tilt_x) * shape.reach**2 / (2 * self.convexity)
            if shape.clearance(apex) > 0:
                return apex
        return complex(candidates[np.argmin(self.rise(candidates, shape))])
