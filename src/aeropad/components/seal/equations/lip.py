"""A spring-energised lip seal, fitted backward so that the pressure unloads it (Virgadamo, 2023).

The air's force acts between two springs in series: the metal one, and the lip's material, which
can only push. The path between the asperities counts as a smooth slit.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from aeropad.physics.arrays import Array, Values
from aeropad.physics.gas import Gas
from aeropad.physics.restrictors import isentropic_flux

SEALS = 2


@dataclass(frozen=True)
class ForceLaw:
    """The air's opening force: a straight line, or one that bends over towards a limit."""

    slope: float
    intercept: float
    limit: float | None = None
    """Of the rise above the intercept."""

    def at(self, pressure: Values) -> Array:
        rise = self.slope * np.asarray(pressure)
        return self.intercept + (self.limit * np.tanh(rise / self.limit) if self.limit else rise)

    def pressure_for(self, force: float) -> float:
        """Infinite for a force that is never reached."""
        rise = max(force - self.intercept, 0.0)
        if self.limit is None:
            return rise / self.slope
        if rise >= self.limit:
            return math.inf
        return self.limit * math.atanh(rise / self.limit) / self.slope


class GapLaw(NamedTuple):
    """The slit's height against what the material has lost of its compression."""

    slope: float
    intercept: float


class State(NamedTuple):
    """The forces are of one seal, and the flow is of the pair."""

    air_force: Array
    contact_force: Array
    friction: Array
    gap: Array
    mass_flow: Array
    lifted: Array
    choked: Array


def slit_flow(
    gas: Gas, width: float, length: float, gap: Values, pressure: Values, slip: bool = False
) -> Array:
    """Laminar and isothermal, to ambient. Slip is of first order, at fully diffuse walls."""
    drive = gap * pressure * (pressure + 2 * gas.ambient_pressure)
    path_times_pressure = gas.viscosity * math.sqrt(math.pi * gas.rt / 2)
    drive = drive + 12 * slip * path_times_pressure * pressure
    return np.asarray(gas.film_permeance * width / length * gap**2 * drive)


@dataclass(frozen=True)
class Seal:
    gas: Gas
    bore: float
    contact_length: float
    lip_thickness: float
    interference: float
    modulus: float
    spring_stiffness: float
    friction_coefficient: float
    force_law: ForceLaw
    gap_law: GapLaw
    counts_intercept: bool = True
    """Whether the force law's intercept opens the gap (variant I), or cancels (II)."""
    slip: bool = False

    @property
    def material_stiffness(self) -> float:
        return self.modulus * math.pi * self.bore * self.contact_length / self.lip_thickness

    @property
    def lifting_force(self) -> float:
        return self.spring_stiffness * self.interference

    @property
    def lift_off_pressure(self) -> float:
        return self.force_law.pressure_for(self.lifting_force)

    @property
    def reference_force(self) -> float:
        return 0.0 if self.counts_intercept else self.force_law.intercept

    def pressing_force(self, pressure: Values) -> Array:
        """The contact force, continued below zero past lift-off."""
        share = self.material_stiffness / (self.material_stiffness + self.spring_stiffness)
        return share * (self.lifting_force - self.force_law.at(pressure))

    def relief(self, pressure: Values) -> Array:
        """The compression that the material has lost, and then the lift from the bore."""
        force = self.force_law.at(pressure)
        return self._compression(self.reference_force) - self._compression(force)

    def _compression(self, force: Values) -> Array:
        spare = self.lifting_force - force
        return spare / (self.spring_stiffness + np.where(spare > 0, self.material_stiffness, 0))

    def flows(self, gap: Values, pressure: Values) -> tuple[Array, Array]:
        """The pair's laminar flow, and that of an ideal nozzle of its area, which none exceeds."""
        rim, ambient = SEALS * math.pi * self.bore, self.gas.ambient_pressure
        return (
            slit_flow(self.gas, rim, self.contact_length, gap, pressure, self.slip),
            rim * gap * isentropic_flux(ambient + pressure, ambient, self.gas, 1 - 1e-9),
        )

    def at(self, pressure: Values) -> State:
        contact = np.maximum(self.pressing_force(pressure), 0.0)
        gap = np.maximum(self.gap_law.intercept + self.gap_law.slope * self.relief(pressure), 0.0)
        laminar, nozzle = self.flows(gap, pressure)
        return State(
            air_force=self.force_law.at(pressure),
            contact_force=contact,
            friction=self.friction_coefficient * contact,
            gap=gap,
            mass_flow=np.minimum(laminar, nozzle),
            lifted=contact == 0,
            choked=nozzle < laminar,
        )
