"""A disc cam with a centred roller follower.

The cam turns clockwise under a follower on +x, so its angle runs anticlockwise round the drawing.
The pitch curve is the path of the roller's centre, and the profile is what is cut.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from aeropad.components.drive.equations.laws import Law, Motion
from aeropad.physics.arrays import Array

TURN = 2 * math.pi


class Extreme(NamedTuple):
    value: float
    angle: float

    @classmethod
    def least(cls, values: Array, angles: Array) -> "Extreme":
        return cls(float(values.min()), float(angles[values.argmin()]))

    @classmethod
    def largest(cls, values: Array, angles: Array) -> "Extreme":
        return cls(float(values.max()), float(angles[values.argmax()]))


@dataclass(frozen=True)
class Programme:
    """Rise, dwell and return as cam angles; the follower rests for the remainder of the turn."""

    law: Law
    lift: float
    rise: float
    dwell: float
    fall: float

    def at(self, angle: Array) -> Motion:
        """The lift and its derivatives by the angle. The return is the rise run backward."""
        angle, end = np.mod(angle, TURN), self.rise + self.dwell + self.fall
        rising = self.law.at(angle / self.rise).scaled(self.lift, self.rise)
        falling = self.law.at((end - angle) / self.fall).scaled(self.lift, -self.fall)
        return Motion(*np.where(angle < self.rise + self.dwell / 2, rising, falling))

    @cached_property
    def angles(self) -> Array:
        """Where extremes are sought: all along both strokes, and on each side of every jump."""
        sides = np.add.outer(self.law.breaks, [-1e-10, 1e-10])
        times = np.append(np.linspace(0, 1, 4001), sides)
        end = self.rise + self.dwell + self.fall
        return np.sort(np.append(times * self.rise, end - times * self.fall) % TURN)

    @cached_property
    def motion(self) -> Motion:
        return self.at(self.angles)


class Outline(NamedTuple):
    pitch: Array
    profile: Array
    pressure_angle: Array
    curvature: Array
    """Of the pitch curve; positive where it is convex."""


@dataclass(frozen=True)
class Limits:
    rise_angle: float
    return_angle: float
    curvature_radius: float


@dataclass(frozen=True)
class Cam:
    programme: Programme
    pitch_radius: float
    roller_radius: float

    def outline(self, angle: Array, lift: Motion) -> Outline:
        radius, slope = self.pitch_radius + lift.position, lift.velocity
        pressure_angle = np.arctan2(slope, radius)
        pitch = radius * np.exp(1j * angle)
        bend = radius**2 - radius * lift.acceleration + 2 * slope**2
        return Outline(
            pitch,
            pitch - self.roller_radius * np.exp(1j * (angle - pressure_angle)),
            pressure_angle,
            bend / np.hypot(radius, slope) ** 3,
        )

    @cached_property
    def _dense(self) -> Outline:
        return self.outline(self.programme.angles, self.programme.motion)

    @property
    def rise_pressure_angle(self) -> Extreme:
        return Extreme.largest(self._dense.pressure_angle, self.programme.angles)

    @property
    def return_pressure_angle(self) -> Extreme:
        return Extreme.largest(-self._dense.pressure_angle, self.programme.angles)

    @property
    def least_curvature_radius(self) -> Extreme:
        """Of the profile's convex parts. At zero it has a cusp, and below that an undercut."""
        curvature, angle = Extreme.largest(self._dense.curvature, self.programme.angles)
        return Extreme(1 / curvature - self.roller_radius, angle)

    @property
    def least_concave_radius(self) -> float | None:
        """Of the profile, which no cutter may exceed. None for a convex cam."""
        curvature = float(self._dense.curvature.min())
        return self.roller_radius - 1 / curvature if curvature < 0 else None

    @property
    def undercuts(self) -> bool:
        return self.least_curvature_radius.value <= 1e-9 * self.roller_radius

    def pitch_radius_for_angles(self, limits: Limits) -> float:
        lift = self.programme.motion
        limit = np.where(lift.velocity > 0, limits.rise_angle, limits.return_angle)
        return float(np.max(np.abs(lift.velocity) / np.tan(limit) - lift.position))

    def pitch_radius_for_curvature(self, wanted: float) -> float:
        """The least from which on no convex part of the profile is sharper than `wanted`."""

        def spare(radius: float) -> float:
            return replace(self, pitch_radius=radius).least_curvature_radius.value - wanted

        low = high = self.roller_radius + wanted
        if spare(low) >= 0:
            return low
        while spare(high) < 0:
            low, high = high, 2 * high
        return float(brentq(spare, low, high, xtol=1e-12))
