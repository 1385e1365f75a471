"""A pad's model as the carriage sees it. A position is the true gap, then any tilts."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from aeropad.lumped.dynamic.network import DynamicNetwork, tilt_share
from aeropad.lumped.dynamic.running import History
from aeropad.lumped.surrogate import Surrogate
from aeropad.physics.arrays import Array
from aeropad.physics.gas import Gas
from aeropad.physics.linear import Lags
from aeropad.physics.points import GAP_LIMITS, OperatingPoints

# A pad has lifted off at this many times the widest gap of its model.
LIFT_OFF = 8.0
# The step, in the logarithm of the clearance, between the solutions that a level film keeps.
RUNG = 0.15
Cautions = Callable[[Array], Sequence[str]]


@dataclass(frozen=True)
class Steady:
    forces: Array
    stiffness: Array
    flow: float


@dataclass(frozen=True, eq=False)
class Face:
    """The outline, for pictures, and places with their shares of the area, for averages."""

    outline: Array
    places: Array
    shares: Array

    @property
    def reach(self) -> float:
        return float(np.nanmax(np.abs(self.outline)))


@dataclass(frozen=True, eq=False)
class Film(ABC):
    """What the dynamic network and a static model share."""

    supply: float
    face: Face
    gas: Gas
    description: str
    gap_offset: float
    gaps: tuple[float, float]
    """The true gaps that the model was made for."""
    arms: Array
    rises: Array
    """Where the face may touch first, the clearances are position @ arms + rises."""
    cautions_at: Cautions
    """The pad's own, at this supply and these stated gaps."""

    @property
    def motions(self) -> int:
        return len(self.arms)

    @property
    def lift_off(self) -> float:
        return min(LIFT_OFF * self.gaps[1], GAP_LIMITS[1])

    @cached_property
    def lengths(self) -> Array:
        """What makes a length of each entry of a position."""
        return np.array([1.0, self.face.reach, self.face.reach][: self.motions])

    def level(self, gap: float) -> Array:
        return np.pad([gap], (0, self.motions - 1))

    def clearances(self, position: Array) -> Array:
        return position @ self.arms + self.rises

    @abstractmethod
    def steady(self, position: Array) -> Steady: ...

    def nearly_steady(self, position: Array) -> Steady:
        """For a level film, a cubic between solutions that are kept; good to about 1e-4."""
        if self.motions > 1:
            return self.steady(position)
        clearance = float(self.clearances(position).min())
        rung, share = divmod(math.log(clearance) / RUNG, 1)
        (low, low_slope, flow), (high, high_slope, _) = map(self._rung, (int(rung), int(rung) + 1))
        square = 3 * (high - low) - 2 * low_slope - high_slope
        cube = low_slope + high_slope - 2 * (high - low)
        force = low + share * (low_slope + share * (square + share * cube))
        slope = low_slope + share * (2 * square + 3 * share * cube)
        return Steady(np.array([force]), np.array([[-slope / (RUNG * clearance)]]), flow)

    @cached_property
    def _rung(self) -> Callable[[int], tuple[float, float, float]]:
        """The force, its growth from one rung to the next, and the flow."""

        @cache
        def solved(rung: int) -> tuple[float, float, float]:
            found = self.steady(self.level((gap := math.exp(rung * RUNG)) - self.rises.min()))
            return found.forces[0], -found.stiffness[0, 0] * RUNG * gap, found.flow

        return solved

    @abstractmethod
    def lags(self, position: Array) -> Lags: ...

    @abstractmethod
    def complaints(self, positions: Array) -> list[str]:
        """A sentence for each quantity that leaves the model's range in these rows."""


@dataclass(frozen=True, eq=False)
class NetworkFilm(Film):
    network: DynamicNetwork

    @classmethod
    def of(
        cls, network: DynamicNetwork, supply: float, face: Face, cautions_at: Cautions
    ) -> "NetworkFilm":
        film = network.film
        return cls(
            supply=supply,
            face=face,
            gas=film.gas,
            description=_described(network.pad, film.diameter),
            gap_offset=network.gap_offset,
            gaps=network.scope.gaps,
            arms=film.arms(film.lookouts),
            rises=film.lookout_rises,
            cautions_at=cautions_at,
            network=network,
        )

    def steady(self, position: Array) -> Steady:
        rest = self.network.film.placed(position).rest(self.supply)
        stiffness = rest.force_slopes @ np.linalg.solve(rest.resistance, rest.opening)
        return Steady(rest.forces, stiffness, rest.flow)

    def lags(self, position: Array) -> Lags:
        return Lags.of(self.network.film.placed(position).rest(self.supply))

    def complaints(self, positions: Array) -> list[str]:
        shares = [tilt_share(self.network.film, position) for position in positions]
        farthest = positions[
            [positions[:, 0].argmin(), positions[:, 0].argmax(), np.argmax(shares)]
        ]
        # Rows a second apart draw no complaint about speed, which the carriage judges as a whole.
        times, unused = np.arange(3.0), np.zeros(3)
        supplies = np.full(3, self.supply)
        return self.network.complaints(
            History(times, farthest, supplies, unused, unused, "completed", unused)
        )


@dataclass(frozen=True, eq=False)
class StaticFilm(Film):
    """It is level, and as stiff at every frequency as at rest."""

    model: Surrogate
    diameter: float

    @classmethod
    def of(cls, model: Surrogate, diameter: float, supply: float, face: Face) -> "StaticFilm":
        low, high = (gap + model.gap_offset for gap in model.valid.gap)
        return cls(
            supply=supply,
            face=face,
            gas=model.gas,
            description=_described(model.pad or model.name, diameter),
            gap_offset=model.gap_offset,
            gaps=(low, high),
            arms=np.ones((1, 1)),
            rises=np.array([-model.closing_gap - model.gap_offset]),
            cautions_at=lambda gaps: model.cautions_at(OperatingPoints.of(diameter, supply, gaps)),
            model=model,
            diameter=diameter,
        )

    def steady(self, position: Array) -> Steady:
        found = self.model.evaluate(self._points(position[0]))
        return Steady(found.load, found.stiffness[:, None], float(found.mass_flow[0]))

    def lags(self, position: Array) -> Lags:
        return Lags(
            self.steady(position).stiffness, np.zeros(0), np.zeros((1, 0)), np.zeros((0, 1))
        )

    def complaints(self, positions: Array) -> list[str]:
        return self.model.valid.complaints(self._points(np.unique(positions[:, 0])))

    def _points(self, gaps: Array) -> OperatingPoints:
        return OperatingPoints.of(self.diameter, self.supply, gaps - self.gap_offset)


def _described(pad: str, diameter: float) -> str:
    return f"{pad}; holes of {diameter * 1e3:g} mm" if diameter else pad
