"""A film known only by its small vibrations, as a plant that a step or a sine can excite."""

from dataclasses import dataclass

import numpy as np

from aeropad.lumped.transient import Equilibrium
from aeropad.physics.arrays import Array
from aeropad.physics.linear import StateSpace


@dataclass(frozen=True)
class LaggedFilm:
    """`model` is one of `StateSpace.of_lags`. In place of pressures it has the gap, lagged."""

    model: StateSpace
    load: float
    gap: float

    def rates(self, pressures: Array, gap: float, velocity: float) -> Array:
        return self.model.b * (gap - pressures)

    def force(self, pressures: Array, gap: float) -> float:
        approach, lagged = self.gap - gap, self.gap - pressures
        return float(self.load + self.model.d * approach + self.model.c @ lagged)

    def at_rest(self, contact_gap: float) -> Equilibrium:
        return Equilibrium(self, np.full(len(self.model.b), self.gap), self.gap, contact_gap)
