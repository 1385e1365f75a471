"""A cam's follower: one mass behind an elastic train, held down by a return spring.

    m x'' = N - b2 x' - ks (d0 + x),    N = k (y - x) + b1 (y' - x')

y is the cam's lift and N the contact force along the follower. The equations hold while N > 0.
"""

import cmath
import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_banded
from scipy.optimize import brentq

from aeropad.components.drive.equations.cam import TURN, Programme
from aeropad.components.drive.equations.laws import Motion
from aeropad.physics.arrays import Array

STEPS_PER_PERIOD, LEAST_STEPS, MOST_STEPS = 48, 3600, 32 * 3600
# The speed of separation is sought at these shares of a rigid follower's.
SEARCH_SHARES, RESONANCES = np.geomspace(0.25, 8, 120), 60


class Vibration(NamedTuple):
    """One turn, with both its ends."""

    angle: Array
    position: Array
    velocity: Array
    error: Array
    """The position less the one that a slow cam would give."""
    contact_force: Array


@dataclass(frozen=True)
class Follower:
    mass: float
    spring_stiffness: float
    spring_compression: float
    stiffness: float | None = None
    """Of the train. None is a rigid one."""
    damping: float = 0.0
    guide_damping: float = 0.0

    @property
    def natural_rate(self) -> float:
        if self.stiffness is None:
            return math.inf
        return math.sqrt((self.stiffness + self.spring_stiffness) / self.mass)

    @property
    def damping_ratio(self) -> float:
        return (self.damping + self.guide_damping) / (2 * self.mass * self.natural_rate)

    def spring_force(self, position: Array) -> Array:
        return self.spring_stiffness * (self.spring_compression + position)

    def rigid_separation_speed(self, programme: Programme) -> float:
        """Where the inertia of a rigid, undamped follower first outweighs its spring."""
        lift = programme.motion
        return float(
            np.max(-self.mass * lift.acceleration / self.spring_force(lift.position)) ** -0.5
        )

    def separation_speed(self, programme: Programme) -> float | None:
        """The lowest speed at which the contact force reaches zero; None if none is found."""

        def least_force(speed: float) -> float:
            return float(self.run(programme, speed).contact_force.min())

        rigid = self.rigid_separation_speed(programme)
        speeds = rigid * SEARCH_SHARES
        # A lightly damped resonance is narrower than the steps between those.
        resonances = self.natural_rate / np.arange(1, RESONANCES + 1)
        held = 1e-9 * rigid
        for speed in np.sort([*speeds, *resonances[resonances < speeds[-1]]]):
            if least_force(speed) <= 0:
                return float(brentq(least_force, held, speed, rtol=1e-7))
            held = speed
        return None

    def run(self, programme: Programme, speed: float) -> Vibration:
        """In steady running. With no damping there is none, and this is the turn from rest."""
        if self.stiffness is None:
            return self._rigid(programme, speed)
        wanted = min(STEPS_PER_PERIOD * self.natural_rate / speed, MOST_STEPS)
        steps = LEAST_STEPS * 2 ** max(math.ceil(math.log2(wanted / LEAST_STEPS)), 0)
        angle, by_angle = _sampled(programme, steps)
        lift, step = by_angle.scaled(1, 1 / speed), TURN / speed / steps
        share = self.stiffness / (self.stiffness + self.spring_stiffness)
        drag = self.damping - share * (self.damping + self.guide_damping)
        # Each step's mean forcing comes from differences, so a jump within it counts in full.
        forcing = np.diff(drag * lift.position / self.mass - share * lift.velocity) / step
        error, error_rate = self._oscillate(forcing, step)
        position = share * lift.position - (1 - share) * self.spring_compression + error
        velocity = share * lift.velocity + error_rate
        force = self.stiffness * (lift.position - position)
        return Vibration(
            angle, position, velocity, error, force + self.damping * (lift.velocity - velocity)
        )

    def _rigid(self, programme: Programme, speed: float) -> Vibration:
        angle, by_angle = _sampled(programme, LEAST_STEPS)
        lift = by_angle.scaled(1, 1 / speed)
        force = self.mass * lift.acceleration + self.guide_damping * lift.velocity
        force += self.spring_force(lift.position)
        return Vibration(angle, lift.position, lift.velocity, np.zeros_like(angle), force)

    def _oscillate(self, forcing: Array, step: float) -> tuple[Array, Array]:
        """e'' + 2 zeta w e' + w² e = forcing, exactly for one that is constant over each step."""
        ratio = self.damping_ratio
        # At critical damping the two modes would coincide.
        spread = cmath.sqrt(ratio**2 - 1) if abs(ratio - 1) > 1e-9 else 1e-5
        roots = self.natural_rate * np.array([spread - ratio, -spread - ratio], dtype=complex)
        first, second = (_mode(root, forcing, step, is_periodic=ratio > 0) for root in roots)
        apart = roots[0] - roots[1]
        return ((first - second) / apart).real, (
            (roots[0] * first - roots[1] * second) / apart
        ).real


def _mode(root: complex, forcing: Array, step: float, is_periodic: bool) -> Array:
    """q' = root · q + forcing. The recurrence over the steps is a banded system."""
    bands = np.outer([1, -np.exp(root * step)], np.ones(len(forcing)))
    mode = np.append(0, solve_banded((1, 0), bands, forcing * np.expm1(root * step) / root))
    if is_periodic:
        exponents = root * step * np.arange(len(mode))
        mode -= mode[-1] / np.expm1(exponents[-1]) * np.exp(exponents)
    return mode


@lru_cache(maxsize=4)
def _sampled(programme: Programme, steps: int) -> tuple[Array, Motion]:
    angle = np.linspace(0, TURN, steps + 1)
    return angle, programme.at(angle)
