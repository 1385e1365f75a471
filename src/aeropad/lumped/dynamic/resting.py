"""A dynamic network at rest, as the standard step and sine excite it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from aeropad.errors import ComputationError
from aeropad.lumped.dynamic.running import Inputs, run
from aeropad.lumped.transient import Motion
from aeropad.physics.arrays import Array
from aeropad.physics.dynamic_film import FilmState
from aeropad.physics.linear import Lags, StateSpace


@dataclass(frozen=True)
class RestingNetwork:
    """Offsets from rest are ordered as the film's unknowns, the gap and its rate."""

    state: FilmState

    @property
    def load(self) -> float:
        return float(self.state.forces[0])

    @property
    def scales(self) -> Array:
        gap = self.state.frame.position[0]
        return np.append(np.full(len(self.state.unknowns), self.state.supply**2), [gap, 1e3 * gap])

    def linearised(self) -> StateSpace:
        return Lags.of(self.state).along()

    def phasors(self, mass: float, amplitude: float, rate: float) -> Array:
        state, s = self.state, 1j * rate
        by_gap = np.linalg.solve(
            state.resistance + s * state.capacity, state.opening + s * state.squeeze
        )[:, 0]
        gap = -amplitude / (state.force_slopes[0] @ by_gap + mass * s**2)
        return gap * np.append(-by_gap, [1.0, s])

    def move(
        self,
        mass: float,
        extra_load: Callable[[Array], Array],
        times: Array,
        sizes: Array,
        start: Array | None = None,
    ) -> Motion:
        state, position = self.state, self.state.frame.position
        at_rest = np.append(state.unknowns, [position[0], 0.0])

        def drive(time: float) -> Inputs:
            return Inputs(position, state.supply, self.load + float(extra_load(np.array(time))))

        history = run(
            state.film, drive, times, mass, unknowns=at_rest + (0 if start is None else start)
        )
        if history.ending == "no solution":
            raise ComputationError(f"the simulation failed at {history.times[-1]:.4g} s.")
        return Motion(
            time=history.times,
            gap=history.positions[:, 0],
            load=self.load + extra_load(history.times),
            force=history.forces[:, 0],
            ending=history.ending,
            last_offsets=history.last_unknowns - at_rest,
        )
