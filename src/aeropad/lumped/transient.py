"""A mass on a bearing in time: the nonlinear equations, their linearisation and their solution."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, Protocol

import numpy as np
from scipy.integrate import solve_ivp

from aeropad.errors import ComputationError
from aeropad.physics.arrays import Array
from aeropad.physics.linear import StateSpace

# The run ends when the clearance leaves this range, in units of its value at rest.
CONTACT, LIFT_OFF = 0.02, 20.0
TOLERANCE = 1e-5
DIFFERENCE_STEP = 1e-7


class Plant(Protocol):
    """The gas in a bearing: pressures that the gap drives and that carry the load."""

    def rates(self, pressures: Array, gap: float, velocity: float) -> Array: ...

    def force(self, pressures: Array, gap: float) -> float: ...


@dataclass(frozen=True)
class Motion:
    """`load` is what the mass is pressed down with, and `force` what the film answers."""

    time: Array
    gap: Array
    load: Array
    force: Array
    ending: Literal["completed", "contact", "lift-off"]
    last_offsets: Array


class Rest(Protocol):
    """A bearing at rest. Its offsets from there end with the gap and the gap's rate."""

    @property
    def load(self) -> float: ...

    @property
    def scales(self) -> Array:
        """A natural size for each offset."""

    def linearised(self) -> StateSpace: ...

    def phasors(self, mass: float, amplitude: float, rate: float) -> Array:
        """The offsets of the linear model under a load of amplitude * exp(j rate t)."""

    def move(
        self,
        mass: float,
        extra_load: Callable[[Array], Array],
        times: Array,
        sizes: Array,
        start: Array | None = None,
    ) -> Motion: ...


@dataclass(frozen=True)
class Equilibrium:
    """A plant at rest. Offsets from rest are ordered as pressures, gap, velocity."""

    plant: Plant
    pressures: Array
    gap: float
    contact_gap: float = 0.0

    @cached_property
    def load(self) -> float:
        return self.plant.force(self.pressures, self.gap)

    @property
    def scales(self) -> Array:
        """A natural size for each offset; for the velocity, one gap in a millisecond."""
        return np.append(self.pressures, [self.gap, 1e3 * self.gap])

    def linearised(self) -> StateSpace:
        """From differences of the nonlinear equations themselves, so the two cannot disagree."""
        slopes = self.slopes(np.zeros(len(self.scales)))
        a, by_gap, by_velocity = slopes[:-1, :-2], slopes[:-1, -2], slopes[:-1, -1]
        c, direct = slopes[-1, :-2], slopes[-1, -2]
        # With pressures less by_velocity * gap as the states, the velocity drops out.
        return StateSpace(a, -(by_gap + a @ by_velocity), c, -float(direct + c @ by_velocity))

    def rates_and_force(self, offsets: Array) -> Array:
        # An implicit method tries states that the solution never reaches.
        pressures = np.maximum(self.pressures + offsets[:-2], 0.01 * self.pressures)
        gap = self.gap + max(offsets[-2], (CONTACT / 2 - 1) * (self.gap - self.contact_gap))
        rates = self.plant.rates(pressures, gap, offsets[-1])
        return np.append(rates, self.plant.force(pressures, gap))

    def slopes(self, offsets: Array) -> Array:
        steps = DIFFERENCE_STEP * self.scales
        differences = [
            self.rates_and_force(offsets + step) - self.rates_and_force(offsets - step)
            for step in np.diag(steps)
        ]
        return np.column_stack(differences) / (2 * steps)

    def jacobian(self, offsets: Array, mass: float) -> Array:
        slopes = self.slopes(offsets)
        return np.vstack([slopes[:-1], np.eye(len(offsets))[-1], slopes[-1] / mass])

    def phasors(self, mass: float, amplitude: float, rate: float) -> Array:
        unit = np.eye(len(self.scales))
        matrix = self.jacobian(np.zeros(len(unit)), mass)
        return np.linalg.solve(1j * rate * unit - matrix, -amplitude / mass * unit[-1])

    def move(
        self,
        mass: float,
        extra_load: Callable[[Array], Array],
        times: Array,
        sizes: Array,
        start: Array | None = None,
    ) -> Motion:
        """Integrate over `times`. `sizes` are the offsets to expect, which set the tolerances."""
        clearance = self.gap - self.contact_gap

        def rates(time: Array, offsets: Array) -> Array:
            values = self.rates_and_force(offsets)
            lift = values[-1] - self.load - extra_load(time)
            return np.append(values[:-1], [offsets[-1], lift / mass])

        def room(_: float, offsets: Array) -> float:
            share = 1 + offsets[-2] / clearance
            return float((share - CONTACT) * (LIFT_OFF - share))

        room.terminal = True  # type: ignore[attr-defined]
        solution = solve_ivp(
            rates,
            (times[0], times[-1]),
            np.zeros(len(sizes)) if start is None else start,
            method="Radau",
            jac=lambda _, offsets: self.jacobian(offsets, mass),
            events=room,
            dense_output=True,
            rtol=TOLERANCE,
            atol=np.maximum(TOLERANCE * sizes, 1e-13 * self.scales),
        )
        if not solution.success:
            raise ComputationError(
                f"the simulation failed at {solution.t[-1]:.4g} s: {solution.message}"
            )
        ending: Literal["completed", "contact", "lift-off"] = "completed"
        if solution.status == 1:
            ending = "contact" if solution.y[-2, -1] < 0 else "lift-off"
            times = np.append(times[times < solution.t[-1]], solution.t[-1])
        offsets = solution.sol(times).T
        gaps = self.gap + offsets[:, -2]
        forces = np.array(list(map(self.plant.force, self.pressures + offsets[:, :-2], gaps)))
        return Motion(times, gaps, self.load + extra_load(times), forces, ending, offsets[-1])
