"""States within a network's scope, and large motions between them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from aeropad.lumped.dynamic.network import Scope, tilted
from aeropad.lumped.dynamic.running import History, Inputs, run
from aeropad.physics.dynamic_film import DynamicFilm, FilmState

NEWTON_TOLERANCE = 3e-3


def inputs_in(
    film: DynamicFilm, scope: Scope, gap: float, supply: float, tilt: float = 0.0, axis: float = 0.0
) -> Inputs:
    """From shares of the scope's ranges, of which gap and supply run in their logarithms."""
    closing, ambient = -film.lookout_rises.min(), film.gas.ambient_pressure
    near, far = np.subtract(scope.gaps, closing)
    low, high = np.subtract(scope.supplies, ambient)
    position = tilted(film, closing + near * (far / near) ** gap, tilt * scope.tilt_share, axis)
    return Inputs(position, ambient + low * (high / low) ** supply)


@dataclass(frozen=True)
class Swing:
    """There and back again, as 1 - cos, between two states."""

    name: str
    start: Inputs
    turn: Inputs
    frequency: float

    def __call__(self, time: float) -> Inputs:
        share = (1 - np.cos(2 * np.pi * self.frequency * time)) / 2
        position = self.start.position + share * (self.turn.position - self.start.position)
        return Inputs(position, self.start.supply + share * (self.turn.supply - self.start.supply))

    def on(
        self, film: DynamicFilm, steps: int, on_row: Callable[[FilmState], None] = lambda _: None
    ) -> History:
        times = np.linspace(0, 1 / self.frequency, steps + 1)
        return run(film, self, times, tolerance=NEWTON_TOLERANCE, is_adaptive=False, on_row=on_row)
