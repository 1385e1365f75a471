"""A mass that stands, through a linkage and a shock absorber, on a point that the ground moves.

    m z'' = i F(s) + c i² h' - m g,    h = ground - z,    i = ds/dh

h is the point's rise in the frame and s the shock's compression, both from the position at rest.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicHermiteSpline, CubicSpline

from aeropad.components.drive.equations.linkage import Path
from aeropad.errors import ComputationError, InputError
from aeropad.physics.arrays import Array
from aeropad.physics.gas import GRAVITY

DECAYS, MOST_PERIODS, SAMPLES = 8.0, 30, 1501


@dataclass(frozen=True)
class Leverage:
    """The shock against the point's rise, at each angle of the crank's sweep."""

    rise: Array
    compression: Array
    ratio: Array

    @classmethod
    def of(cls, angle: Array, rest: float, point: Path, shock: Path) -> "Leverage":
        """`shock` leads from its fixed end to its moving one."""
        length, climb = np.abs(shock.place), point.rate.imag
        shortening = -(shock.rate * shock.place.conjugate()).real / np.maximum(length, 1e-300)
        for is_wrong, fault, cure in (
            (climb * climb[0] <= 0, "the point stops rising", "turn the linkage so that y is up"),
            (
                shortening * climb <= 0,
                "a rising point does not compress the shock",
                "move its ends",
            ),
        ):
            if is_wrong.any():
                raise InputError(
                    f"{fault} at a crank angle of {math.degrees(angle[is_wrong][0]):.1f}°. Keep "
                    f"'from' and 'to' clear of that, or {cure}."
                )
        order = np.argsort(angle)
        both = np.column_stack([point.place.imag, -length])
        rise, compression = (both - CubicSpline(angle[order], both[order])(rest)).T
        return cls(rise, compression, shortening / climb)

    @cached_property
    def spline(self) -> CubicHermiteSpline:
        order = np.argsort(self.rise)
        return CubicHermiteSpline(self.rise[order], self.compression[order], self.ratio[order])

    @property
    def rest_ratio(self) -> float:
        return float(self.spline(0, 1))

    @property
    def weight_stiffness(self) -> float:
        """Per unit mass: the stiffness that the weight gives where the ratio changes."""
        return GRAVITY * float(self.spline(0, 2)) / self.rest_ratio


class Response(NamedTuple):
    time: Array
    ground: Array
    height: Array
    compression: Array
    force: Array
    """Between the point and the ground."""
    hits_stop: bool


@dataclass(frozen=True)
class Suspension:
    leverage: Leverage
    mass: float
    stiffness: float
    damping: float = 0.0

    @property
    def rest_force(self) -> float:
        return self.mass * GRAVITY / self.leverage.rest_ratio

    @property
    def natural_rate(self) -> float:
        """Of small motions; zero if they are unstable."""
        spring = self.stiffness * self.leverage.rest_ratio**2 / self.mass
        return math.sqrt(max(spring + self.leverage.weight_stiffness, 0.0))

    @property
    def damping_ratio(self) -> float:
        return self.damping * self.leverage.rest_ratio**2 / (2 * self.mass * self.natural_rate)

    def transmissibility(self, rate: Array) -> Array:
        """The mass's amplitude over the ground's, for small motions."""
        tuning = rate / self.natural_rate
        support = 1 + 2j * self.damping_ratio * tuning
        return np.abs(support) / np.maximum(np.abs(support - tuning**2), 1e-12)

    @property
    def settling_time(self) -> float:
        ratio = self.damping_ratio
        decay = ratio - math.sqrt(max(ratio**2 - 1, 0.0))
        return DECAYS / max(decay, DECAYS / (2 * math.pi * MOST_PERIODS)) / self.natural_rate

    def after_step(self, height: float) -> Response:
        return self._respond(lambda time: (height + 0 * time, 0 * time), self.settling_time, height)

    def under_sine(self, amplitude: float, rate: float) -> Response:
        def ground(time: Array) -> tuple[Array, Array]:
            return amplitude * np.sin(rate * time), amplitude * rate * np.cos(rate * time)

        period = 2 * math.pi / rate
        return self._respond(
            ground, min(self.settling_time + 2 * period, MOST_PERIODS * period), amplitude
        )

    def _respond(
        self, ground: Callable[[Array], tuple[Array, Array]], duration: float, size: float
    ) -> Response:
        """The momentum less the damper's impulse is a state, so the ground may jump."""
        shock = self.leverage.spline
        impulse = CubicSpline(shock.x, self.damping * shock(shock.x, 1) ** 2).antiderivative()

        def spring(rise: Array) -> Array:
            return shock(rise, 1) * (self.rest_force + self.stiffness * shock(rise))

        def rates(time: Array, state: Array) -> Array:
            rise = ground(time)[0] - state[0]
            return np.array(
                [state[1] + impulse(rise) / self.mass, spring(rise) / self.mass - GRAVITY]
            )

        def room(time: Array, state: Array) -> float:
            rise = ground(time)[0] - state[0]
            return float((rise - shock.x[0]) * (shock.x[-1] - rise))

        room.terminal = True  # type: ignore[attr-defined]
        solution = solve_ivp(
            rates,
            (0, duration),
            [0, -impulse(0) / self.mass],
            method="LSODA",
            events=room,
            dense_output=True,
            rtol=1e-8,
            atol=1e-9 * size,
        )
        if not solution.success:
            raise ComputationError(f"the suspension's simulation failed: {solution.message}")
        time = np.linspace(0, solution.t[-1], SAMPLES)
        state, (level, climb) = solution.sol(time), ground(time)
        rise = level - state[0]
        force = spring(rise) + impulse(rise, 1) * (climb - rates(time, state)[0])
        return Response(time, level, state[0], shock(rise), force, solution.status == 1)
