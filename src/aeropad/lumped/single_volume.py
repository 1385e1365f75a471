"""The P0/P2 model in time: the gas of the plateau, pockets and grooves as one volume at P0."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.optimize import brentq

from aeropad.lumped.laws import Law
from aeropad.lumped.plateau import PlateauPad
from aeropad.lumped.transient import Equilibrium
from aeropad.physics.arrays import Array, Values
from aeropad.physics.restrictors import Throat, isentropic_flux

# So close to 1 that the equilibrium is the static model's; the slope stays finite all the same.
LAMINAR_RATIO = 1 - 1e-6
LEAST_RATIO = 1e-3


class Ratios(Protocol):
    def __call__(self, supply: Values, gap: Values) -> tuple[Array, Array]:
        """(P0 - pa)/(P2 - pa) for the load, and for the flow."""


@dataclass(frozen=True)
class LawPair:
    load_law: Law
    flow_law: Law

    def __call__(self, supply: Values, gap: Values) -> tuple[Array, Array]:
        load, flow = (
            law.at(gap)[0].clip(min=LEAST_RATIO) for law in (self.load_law, self.flow_law)
        )
        return load, flow


@dataclass(frozen=True)
class SingleVolume:
    """`plateau` is the P0 of the mass balance, and `supply` the pressure before the holes."""

    pad: PlateauPad
    diameter: float
    ratios: Ratios
    recess_volume: float

    @property
    def holes(self) -> int:
        return self.pad.holes.counts[0]

    def throat(self, gap: Values) -> Throat:
        return self.pad.holes.throat(self.pad.gas, self.diameter, gap).of_node(0)

    def hole_pressure(self, plateau: Values, supply: Values, gap: Values) -> Array:
        ambient = self.pad.gas.ambient_pressure
        return ambient + (plateau - ambient) / self.ratios(supply, gap)[1]

    def force(self, plateau: float, supply: float, gap: float) -> float:
        load_ratio, flow_ratio = self.ratios(supply, gap)
        gauge = plateau - self.pad.gas.ambient_pressure
        return float(self.pad.plateau.effective_area * gauge * load_ratio / flow_ratio)

    def outflow(self, plateau: Values, gap: Values) -> Array:
        return self.pad.conductance(gap) * (plateau**2 - self.pad.gas.ambient_pressure**2)

    def pressure_rate(self, plateau: float, inflow: float, gap: float, velocity: float) -> float:
        """From inflow - outflow = d(P0 V)/dt / (R T)."""
        area = self.pad.plateau.area
        gain = self.pad.gas.rt * (inflow - self.outflow(plateau, gap)) - plateau * area * velocity
        return float(gain / (area * gap + self.recess_volume))


@dataclass(frozen=True)
class FedVolume:
    """A single volume whose holes are fed at a constant pressure. Its one state is P0."""

    film: SingleVolume
    supply: float

    def rates(self, pressures: Array, gap: float, velocity: float) -> Array:
        film, plateau = self.film, pressures[0]
        hole = film.hole_pressure(plateau, self.supply, gap)
        flux = isentropic_flux(self.supply, hole, film.pad.gas, LAMINAR_RATIO)
        inflow = film.holes * float(film.throat(gap).mass_flow(flux))
        return np.array([film.pressure_rate(plateau, inflow, gap, velocity)])

    def force(self, pressures: Array, gap: float) -> float:
        return self.film.force(pressures[0], self.supply, gap)

    def at_rest(self, gap: float, contact_gap: float = 0.0) -> Equilibrium:
        ambient = self.film.pad.gas.ambient_pressure
        most = ambient + (self.supply - ambient) * self.film.ratios(self.supply, gap)[1]
        plateau = brentq(
            lambda p: self.rates(np.array([p]), gap, 0.0)[0], ambient, most, rtol=1e-15
        )
        return Equilibrium(self, np.array([plateau]), gap, contact_gap)
