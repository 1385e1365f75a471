"""A journal's lumped model: its steady state and H(j nu) as splines over speed and load.

The frequency enters as a share of the speed plus `speed_shift`. The sharp turn that H takes at
half speed then lies at nearly the same place at every speed, and the splines need not chase it.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import BSpline, make_interp_spline

from aeropad.components.journal.equations.bearing import Journal
from aeropad.components.journal.equations.points import Point, coefficients, moving
from aeropad.components.journal.equations.whirl import Response, top_frequency, whirl_limit
from aeropad.physics.arrays import Array

STEADY = ("x", "y", "moment_x", "moment_y", "mass_flow", "torque", "least_film")
FINEST_RATIO_STEP, WIDEST_RATIO_STEP, RATIO_GROWTH = 0.005, 0.05, 1.2


@dataclass(frozen=True, eq=False)
class Axis:
    """Values that are interpolated over ln(value + shift)."""

    values: Array
    shift: float
    degree: int

    def weights(self, value: float) -> Array:
        return self._cardinal(math.log(value + self.shift)) if len(self.values) > 1 else np.ones(1)

    def covers(self, value: float) -> bool:
        return bool(self.values[0] * (1 - 1e-9) <= value <= self.values[-1] * (1 + 1e-9))

    @cached_property
    def _cardinal(self) -> BSpline:
        count = len(self.values)
        places = np.log(self.values + self.shift)
        return make_interp_spline(places, np.eye(count), min(self.degree, count - 1))


@dataclass(frozen=True, eq=False)
class Grid:
    speeds: Axis
    loads: Axis
    ratios: Array
    rate: float
    """The film's own, in rad/s."""

    @classmethod
    def of(cls, journal: Journal, speeds: Array, loads: Array) -> "Grid":
        shift = journal.rate if journal.feed else 0.0
        # Where a foil lifts and its bumps stick, its curves have slight kinks.
        degree, load_shift = (3, 0.0) if journal.foil else (5, loads[-1] or 1.0)
        top = max(math.tau * top_frequency(journal.rate, s) / (s + shift) for s in speeds)
        step = np.clip(
            0.2 * journal.rate / (speeds[-1] + shift), FINEST_RATIO_STEP, WIDEST_RATIO_STEP
        )
        ratios = [0.0]
        while ratios[-1] < top:
            ratios.append(ratios[-1] + step + (RATIO_GROWTH - 1) * max(ratios[-1] - 1.1, 0.0))
        axes = Axis(speeds, shift, degree), Axis(loads, load_shift, degree)
        return cls(*axes, np.array(ratios), journal.rate)

    def frequencies(self, speed: float) -> Array:
        return self.ratios * (speed + self.speeds.shift) / math.tau


@dataclass(frozen=True, eq=False)
class Lumped:
    grid: Grid
    steady: Array
    """By speed, load and the names in STEADY."""
    responses: Array
    """H by speed, load, ratio, force and motion."""

    def response(self, speed: float, load: float) -> Response:
        values = self._between(self.responses, speed, load)
        spline = make_interp_spline(self.grid.frequencies(speed), values, 5)
        return lambda frequencies: spline(np.atleast_1d(frequencies))

    def point(self, speed: float, load: float, frequency: float) -> Point:
        steady = dict(zip(STEADY, self._between(self.steady, speed, load).tolist(), strict=True))
        response, at = self.response(speed, load), moving(frequency, self.grid.rate)
        stiffness, damping = coefficients(response(at)[0], at)
        return Point(
            speed=speed,
            offset=complex(steady["x"], steady["y"]),
            force=1j * load,
            moment=complex(steady["moment_x"], steady["moment_y"]),
            mass_flow=steady["mass_flow"],
            torque=steady["torque"],
            least_film=steady["least_film"],
            frequency=frequency,
            stiffness=stiffness,
            damping=damping,
            whirl=whirl_limit(response, self.grid.rate, speed),
        )

    def whirl_onset(self, load: float, mass: float, limits: Array) -> float | None:
        """The lowest speed at which this mass whirls, from the critical masses at the map's."""
        speeds = self.grid.speeds.values
        if not (whirls := limits < mass).any():
            return None
        first = int(whirls.argmax())
        low, high = speeds[max(first - 1, 0)], speeds[first]
        while high - low > 2e-4 * speeds[first]:
            middle = (low + high) / 2
            limit = whirl_limit(self.response(middle, load), self.grid.rate, middle)
            low, high = (low, middle) if limit.mass < mass else (middle, high)
        return float(high)

    def _between(self, table: Array, speed: float, load: float) -> Array:
        weights = np.outer(self.grid.speeds.weights(speed), self.grid.loads.weights(load))
        return np.tensordot(weights, table, 2)


def steady_values(point: Point) -> list[float]:
    """In the order of STEADY."""
    offset, moment = point.offset, point.moment
    own = point.mass_flow, point.torque, point.least_film
    return [offset.real, offset.imag, moment.real, moment.imag, *own]
