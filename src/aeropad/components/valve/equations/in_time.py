"""The valve on the true film, in time.

The two answer as one film does, with the pressures before the holes and in the feedback chamber as
two more unknowns, so the same runs and linearisation serve them.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import cast

import numpy as np
from scipy.linalg import block_diag

from aeropad.components.valve.equations.circuit import CompensatedPad
from aeropad.errors import ComputationError
from aeropad.lumped.dynamic.resting import RestingNetwork
from aeropad.physics.arrays import Array
from aeropad.physics.dynamic_film import DynamicFilm, FilmState, Frame
from aeropad.physics.gas import Gas
from aeropad.physics.linear import StateSpace
from aeropad.physics.matrices import modes_of

DIFFERENCE_STEP, MOST_ITERATIONS = 1e-7, 20
# Faster modes of the film are slowed to this rate, in 1/s, which keeps the matrices well scaled.
FASTEST_RATE = 1e8


@dataclass(frozen=True)
class ValvedFilm:
    pad: CompensatedPad
    network: DynamicFilm

    @property
    def gas(self) -> Gas:
        return self.network.gas

    @property
    def area(self) -> float:
        return self.network.area

    @cached_property
    def capacities(self) -> Array:
        """Of the supply volume and the feedback chamber, in kg/Pa."""
        return (
            np.array([self.pad.circuit.supply_volume, self.pad.circuit.feedback_volume])
            / self.gas.rt
        )

    def clearance(self, position: Array) -> float:
        return self.network.clearance(position)

    def placed(self, position: Array) -> "_Frame":
        return _Frame(self, position, self.network.placed(position))

    def at_rest(self, load: float, gap: float, inlet: float, feedback: float) -> "RestingValve":
        """Newton's method from the static curve's state, which holds to the splines' error."""
        first = self.network.placed(np.array([gap])).rest(inlet).unknowns
        unknowns = np.append(first, [inlet, feedback])
        for _ in range(MOST_ITERATIONS):
            state = self.placed(np.array([gap])).state(unknowns, self.pad.circuit.supply_pressure)
            by_gain, by_gap = np.linalg.solve(
                state.resistance, np.column_stack([state.gain, state.opening])
            ).T
            force = state.force_slopes[0]
            widening = (state.forces[0] + force @ by_gain - load) / (force @ by_gap)
            change = by_gain - by_gap * widening
            if state.size(change) < 1e-11 and abs(widening) < 1e-10 * gap:
                return RestingValve(cast(FilmState, state))
            unknowns, gap = state.moved(change), gap + widening
        raise ComputationError(f"the valve finds no rest on the true film at {load:.4g} N.")


@dataclass(frozen=True)
class _Frame:
    film: ValvedFilm
    position: Array
    inner: Frame

    def state(self, unknowns: Array, supply: float) -> "_State":
        # An implicit method tries states that the solution never reaches.
        inlet = max(unknowns[-2], 0.1 * self.film.gas.ambient_pressure)
        return _State(self, supply, unknowns, self.inner.state(unknowns[:-2], inlet))


@dataclass(frozen=True)
class _State:
    frame: _Frame
    supply: float
    unknowns: Array
    inner: FilmState

    @property
    def film(self) -> ValvedFilm:
        return self.frame.film

    @property
    def forces(self) -> Array:
        return self.inner.forces

    @property
    def flow(self) -> float:
        return float(self._flows[0])

    @property
    def stored(self) -> Array:
        return np.append(self.inner.stored, self.film.capacities * self.unknowns[-2:])

    @property
    def gain(self) -> Array:
        return np.append(self.inner.gain, [-self.inner.flow, 0.0]) + self._routes @ self._flows

    @property
    def capacity(self) -> Array:
        return block_diag(self.inner.capacity, np.diag(self.film.capacities))

    @cached_property
    def resistance(self) -> Array:
        inner, matrix = self.inner, block_diag(self.inner.resistance, np.zeros((2, 2)))
        matrix[:-2, -2] = -inner.feeding
        matrix[-2, :-1] = np.append(inner.flow_slopes, inner.feeding.sum())
        by_film = np.outer(self._flow_slopes[:, 2], self._port / (2 * self._arguments[2]))
        return matrix - self._routes @ np.hstack([by_film, self._flow_slopes[:, :2]])

    @property
    def squeeze(self) -> Array:
        return np.pad(self.inner.squeeze, [(0, 2), (0, 0)])

    @property
    def opening(self) -> Array:
        inner = self.inner
        fed = inner.holes.by_gap @ inner.frame.nodes.counts if inner.holes else 0.0
        return (np.append(inner.opening, [fed, 0.0]) - self._routes @ self._flow_slopes[:, 3])[
            :, None
        ]

    @property
    def force_slopes(self) -> Array:
        return np.pad(self.inner.force_slopes, [(0, 0), (0, 2)])

    def moved(self, change: Array) -> Array:
        return self.unknowns + change

    def size(self, change: Array) -> float:
        return max(self.inner.size(change[:-2]), *np.abs(change[-2:] / self.unknowns[-2:]))

    def correction(self, change: Array) -> float:
        return self.size(change)

    @property
    def _port(self) -> Array:
        return np.asarray(self.film.network.port)

    @cached_property
    def _routes(self) -> Array:
        """Where the flows through the nozzle and the feedback hole go."""
        return np.column_stack([np.append(0 * self._port, [1, 0]), np.append(-self._port, [0, 1])])

    @cached_property
    def _arguments(self) -> Array:
        ambient = self.film.gas.ambient_pressure
        under_hole = np.sqrt(max(ambient**2 + self._port @ self.inner.x, 0.01 * ambient**2))
        feedback = max(self.unknowns[-1], 0.1 * ambient)
        return np.array([self.inner.supply, feedback, under_hole, self.frame.position[0]])

    @cached_property
    def _flows(self) -> Array:
        return self.film.pad.flows(*self._arguments)

    @cached_property
    def _flow_slopes(self) -> Array:
        steps = np.diag(DIFFERENCE_STEP * self._arguments)
        above, below = (
            self.film.pad.flows(*(self._arguments[:, None] + s)) for s in (steps, -steps)
        )
        return (above - below) / (2 * np.diag(steps))


class RestingValve(RestingNetwork):
    @property
    def gap(self) -> float:
        return float(self.state.frame.position[0])

    def linearised(self) -> StateSpace:
        state = cast(_State, self.state)
        rates, modes = modes_of(state.inner.resistance, state.inner.capacity)
        # In the film's modes and these units, the storage is the identity.
        basis = block_diag(
            modes * np.sqrt(np.minimum(1, FASTEST_RATE / rates)),
            np.diag(state.film.capacities**-0.5),
        )
        a, c = -basis.T @ state.resistance @ basis, state.force_slopes[0] @ basis
        opening, squeeze = basis.T @ state.opening[:, 0], basis.T @ state.squeeze[:, 0]
        # With the squeeze added to the states, the gap's rate drops out.
        return StateSpace(a, opening + a @ squeeze, c, float(c @ squeeze))
