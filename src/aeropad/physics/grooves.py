"""Grooves. A narrow one conducts along its centre line; a wide one is a region between walls."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from aeropad.physics.arrays import Array, Values
from aeropad.physics.bundle import Bundle
from aeropad.physics.curves import Circle, Curve, Places, Segment, stretches


@dataclass(frozen=True)
class Groove:
    path: tuple[Curve, ...]
    width: float
    depth: float
    """At the deepest point."""
    section: Literal["triangular", "rectangular"] = "triangular"

    @property
    def area(self) -> float:
        return self.moment(1)

    @property
    def conductance(self) -> tuple[float, float, float]:
        return self.conductance_below(0.0)

    def conductance_below(self, floor: float) -> tuple[float, float, float]:
        """The integral across the section of (h + depth(y))³ - h³, as coefficients of 1, h, h².

        In a recess of depth `floor`, h includes that, and only what lies deeper counts.
        """
        return self.moment(3, floor), 3 * self.moment(2, floor), 3 * self.moment(1, floor)

    def moment(self, power: int, floor: float = 0.0) -> float:
        """The integral across the section of this power of the depth below `floor`."""
        depth = max(self.depth - floor, 0.0)
        if self.section == "rectangular" or not self.depth:
            return self.width * depth**power
        return self.width * (depth / self.depth) * depth**power / (power + 1)

    def offset(self, places: Places) -> Array:
        """The distance from the centre line."""
        return self._bundle.distance(places)

    def depth_at(self, places: Array, blur: Values = 0.0) -> Array:
        inside = self.width / 2 - self.offset(places)
        if self.section == "triangular":
            return self.depth * np.maximum(2 * inside / self.width, 0.0)
        return self.depth * covered(inside, blur)

    @cached_property
    def walls(self) -> tuple[Curve, ...]:
        """As a round cutter leaves them."""
        radius, tolerance = self.width / 2, 1e-10 * sum(curve.length for curve in self.path)
        ends = [
            complex(c.at(end)) for c in self.path if not isinstance(c, Circle) for end in (0, 1)
        ]
        curves: list[Curve] = [
            Circle(end, radius)
            for n, end in enumerate(ends)
            if all(abs(end - other) > tolerance for other in ends[:n])
        ]
        curves += [side for curve in self.path for side in _sides(curve, radius)]
        parts = [curves[n].part(start, end) for n, start, end in stretches(curves, tolerance)]
        offsets = self.offset(np.array([part.at(0.5) for part in parts]))
        return tuple(p for p, o in zip(parts, offsets, strict=True) if o > radius - tolerance)

    def moved(self, offset: complex) -> "Groove":
        return replace(self, path=tuple(curve.moved(offset) for curve in self.path))

    @cached_property
    def _bundle(self) -> Bundle:
        return Bundle(self.path)


def covered(clearance: Array, blur: Values = 0.0) -> Array:
    """1 inside a region and 0 outside it, with a ramp of width `blur` across its edge."""
    return np.clip(0.5 + clearance / blur, 0.0, 1.0) if np.any(blur) else 1.0 * (clearance > 0)


def _sides(curve: Curve, distance: float) -> list[Curve]:
    if isinstance(curve, Segment):
        return [curve.moved(side * distance * curve.heading(0.0)) for side in (1j, -1j)]
    radii = curve.radius + distance, curve.radius - distance
    return [replace(curve, radius=radius) for radius in radii if radius > 1e-6 * distance]
