"""The P0/P2 model: equal holes at P2, and a plateau at P0 that falls linearly to the edge."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from aeropad.lumped.laws import LawTable
from aeropad.physics.arrays import Array, Values
from aeropad.physics.balance import Nodes, Outflow, balance
from aeropad.physics.gas import Gas
from aeropad.physics.points import OperatingPoints, Performance, in_batches
from aeropad.physics.shapes import Plateau

RatioKind = Literal["gauge", "absolute"]
# Far outside its range a law may fall below zero; P0 is kept this share of P1 above ambient.
LEAST_RATIO = 1e-6


@dataclass(frozen=True)
class PlateauPad:
    """All of the model but its laws."""

    gas: Gas
    holes: Nodes
    plateau: Plateau
    ratio: RatioKind = "gauge"

    @property
    def datum(self) -> float:
        """The pressure from which P0 and P2 count in their ratio."""
        return self.gas.ambient_pressure if self.ratio == "gauge" else 0.0

    def conductance(self, gap: Values) -> Array:
        """The outflow over P0² - pa²."""
        return 2 * self.gas.film_permeance * self.plateau.leakage * np.asarray(gap) ** 3

    def ratios(
        self, gap: Array, load: Array, mass_flow: Array, hole_pressure: Array
    ) -> tuple[Array, Array]:
        """The ratio at which the model gives this load, and that at which it gives this flow."""
        ambient = self.gas.ambient_pressure
        from_load = ambient + load / self.plateau.effective_area
        from_flow = np.sqrt(ambient**2 + mass_flow / self.conductance(gap))
        hole = hole_pressure - self.datum
        return (from_load - self.datum) / hole, (from_flow - self.datum) / hole

    def performance(
        self, points: OperatingPoints, load_law: tuple[Array, Array], flow_law: tuple[Array, Array]
    ) -> Performance:
        """Each law comes as its values at the points, and their derivatives by the gap."""
        ambient, datum = self.gas.ambient_pressure, self.datum
        load_ratio, load_slope = self._floored(points, *load_law)
        ratio, slope = self._floored(points, *flow_law)
        conductance = self.conductance(points.gap)
        at_ambient = datum + ratio * (ambient - datum)
        outflow = Outflow(
            conductance=(conductance * ratio**2)[:, None, None],
            linear=(conductance * 2 * ratio * (1 - ratio) * datum)[:, None],
            constant=(conductance * (at_ambient**2 - ambient**2))[:, None],
        )
        state = balance(self.holes, self.gas, points, outflow)
        hole = state.pressure[:, 0] - datum
        widening = 3 * state.flow[:, 0] / points.gap
        widening += 2 * conductance * (datum + ratio * hole) * slope * hole
        hole_slope = (state.square_change(widening[:, None]) / (2 * state.pressure))[:, 0]
        area = self.plateau.effective_area
        return state.performance(
            load=area * (datum + load_ratio * hole - ambient),
            stiffness=-area * (load_slope * hole + load_ratio * hole_slope),
        )

    def _floored(self, points: OperatingPoints, ratio: Array, slope: Array) -> tuple[Array, Array]:
        least = LEAST_RATIO + (self.gas.ambient_pressure - self.datum) / points.supply_pressure
        return np.maximum(ratio, least), np.where(ratio > least, slope, 0.0)


@dataclass(frozen=True)
class LawModel:
    """The flow law closes the mass balance, and the load law gives the force."""

    pad: PlateauPad
    load_law: LawTable
    flow_law: LawTable

    @property
    def gas(self) -> Gas:
        return self.pad.gas

    @property
    def nodes(self) -> Nodes:
        return self.pad.holes

    def evaluate(self, points: OperatingPoints) -> Performance:
        return in_batches(
            lambda some: self.pad.performance(some, self.load_law.at(some), self.flow_law.at(some)),
            points,
        )
