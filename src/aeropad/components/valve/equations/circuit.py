"""The pneumatic circuit.

    supply -> nozzle -> supply volume -> holes -> film -> ambient
                        film <-> feedback hole <-> chamber, whose diaphragm opens the nozzle

Every restrictor follows the ellipse of ISO 6358. The shutter's own dynamics are neglected.
"""

from dataclasses import dataclass

import numpy as np

from aeropad.components.valve.equations.true_film import TrueFilm
from aeropad.errors import ComputationError
from aeropad.lumped.single_volume import SingleVolume
from aeropad.physics.arrays import Array, Values
from aeropad.physics.gas import Gas
from aeropad.physics.restrictors import Restrictor, Throat, ellipse_flux, ellipse_inlet

MOST_ITERATIONS = 200


@dataclass(frozen=True)
class Demand:
    """What the pad needs in order to carry a load at a gap."""

    plateau: Array
    """The film's pressure under the feedback hole."""
    mass_flow: Array
    inlet: Array
    """The pressure between the nozzle and the holes."""


@dataclass(frozen=True)
class Circuit:
    """All but the setting of the diaphragm, which is what a design finds."""

    film: SingleVolume
    supply_pressure: float
    nozzle_diameter: float
    bypass_opening: float
    diaphragm_area: float
    feedback_diameter: float
    supply_volume: float
    feedback_volume: float
    laminar_ratio: float
    true_film: TrueFilm | None = None
    """In place of the single volume."""

    @property
    def gas(self) -> Gas:
        return self.film.pad.gas

    def nozzle(self, opening: Values) -> Throat:
        return Restrictor().throat(self.gas, self.nozzle_diameter, opening)

    def flux(self, inlet: Values, outlet: Values) -> Array:
        return ellipse_flux(inlet, outlet, self.gas, self.laminar_ratio)

    def inlet_for(self, throat: Throat, mass_flow: Values, outlet: Values) -> Array:
        return ellipse_inlet(throat.flux_for(mass_flow), outlet, self.gas, self.laminar_ratio)

    def demand(self, load: Values, gap: Values) -> Demand:
        if self.true_film:
            return Demand(*self.true_film.needs(load, gap))
        film, ambient = self.film, self.gas.ambient_pressure
        throat = film.throat(gap)
        ratios = film.ratios(self.supply_pressure, gap)
        # An identified law depends weakly on the pressure at the holes; the empirical one does not.
        for _ in range(MOST_ITERATIONS):
            hole_gauge = load / (film.pad.plateau.effective_area * ratios[0])
            plateau = ambient + ratios[1] * hole_gauge
            mass_flow = film.outflow(plateau, gap)
            inlet = self.inlet_for(throat, mass_flow / film.holes, ambient + hole_gauge)
            used, ratios = ratios, film.ratios(inlet, gap)
            if max(np.abs(ratios[k] - used[k]).max() for k in (0, 1)) < 1e-13:
                return Demand(plateau, mass_flow, inlet)
        raise ComputationError("the pad's law depends too strongly on the supply to be inverted.")


@dataclass(frozen=True)
class Diaphragm:
    stiffness: float
    reference_pressure: float
    rest_opening: float = 0.0


@dataclass(frozen=True)
class CompensatedPad:
    """Its states are the pressures in the supply volume, the film and the feedback chamber."""

    circuit: Circuit
    diaphragm: Diaphragm

    def free_opening(self, feedback: Values) -> Array:
        """Where the diaphragm would put the shutter if the nozzle were not in its way."""
        push = self.circuit.diaphragm_area * (
            np.asarray(feedback) - self.diaphragm.reference_pressure
        )
        return self.diaphragm.rest_opening + push / self.diaphragm.stiffness

    def opening(self, feedback: Values) -> Array:
        return np.maximum(self.circuit.bypass_opening, self.free_opening(feedback))

    def flows(self, inlet: Values, feedback: Values, film: Values, gap: Values) -> Array:
        """Through the nozzle, and from the film into the feedback chamber."""
        circuit = self.circuit
        inlet, feedback, film, gap = np.broadcast_arrays(inlet, feedback, film, gap)
        upstream = np.array([np.full(inlet.shape, circuit.supply_pressure), film])
        diameters = np.reshape(
            [circuit.nozzle_diameter, circuit.feedback_diameter], (2,) + (1,) * gap.ndim
        )
        curtains = Restrictor().throat(
            circuit.gas, diameters, np.array([self.opening(feedback), gap])
        )
        return curtains.mass_flow(circuit.flux(upstream, np.array([inlet, feedback])))

    def rates(self, pressures: Array, gap: float, velocity: float) -> Array:
        circuit, film, gas = self.circuit, self.circuit.film, self.circuit.gas
        inlet, plateau, feedback = pressures
        hole = film.hole_pressure(plateau, inlet, gap)
        supplied, sensed = self.flows(inlet, feedback, plateau, gap)
        fed = film.holes * film.throat(gap).mass_flow(circuit.flux(inlet, hole))
        return np.array(
            [
                gas.rt * (supplied - fed) / circuit.supply_volume,
                film.pressure_rate(plateau, fed - sensed, gap, velocity),
                gas.rt * sensed / circuit.feedback_volume,
            ]
        )

    def force(self, pressures: Array, gap: float) -> float:
        return self.circuit.film.force(pressures[1], pressures[0], gap)
