"""The network model: a node for each class of holes, resistances between them, and a cubature.

With u = p² - pa² at the nodes, the held ones included:

    G = h³ / (24 mu R T) * exp(-resistance_scale) * inverse(resistance) @ u
    F = exp(load_scale) * weights @ (sqrt(pa² + exp(field_scale) * fractions @ u) - pa)

The scales carry the strong part of any dependence on the gap, so they extrapolate as power laws.
"""

from dataclasses import dataclass

import numpy as np

from aeropad.lumped.corrections import Corrections
from aeropad.lumped.tables import Table
from aeropad.physics.arrays import Array
from aeropad.physics.balance import Nodes, Outflow, apply, balance
from aeropad.physics.gas import Gas
from aeropad.physics.points import OperatingPoints, Performance, in_batches

# Rounding in the fractions must not take a term beside a hard vacuum below zero pressure.
LEAST_SQUARE = 1.0


@dataclass(frozen=True)
class Network:
    gas: Gas
    nodes: Nodes
    resistance_scale: Table
    resistance: Table
    load_scale: Table
    weights: Table
    field_scale: Table
    fractions: Array
    contact_gap: float = 0.0
    """The tables' gaps count from here, where a pad with a form error touches."""
    corrections: Corrections | None = None
    """For sliding and slip. All other fields describe the still film."""

    def evaluate(self, points: OperatingPoints) -> Performance:
        still = in_batches(self._performance, points, self.nodes.size)
        if self.corrections is None:
            return still
        return self.corrections.applied(still, points, self.gas.ambient_pressure, self.contact_gap)

    def _performance(self, points: OperatingPoints) -> Performance:
        where, ambient = (
            (points.hole_diameter, points.gap - self.contact_gap),
            self.gas.ambient_pressure,
        )
        scale, scale_slope = self.resistance_scale.at(*where)
        resistance, resistance_slope = self.resistance.held_at(*where)
        inverse = np.linalg.inv(resistance) if self.nodes.size > 1 else 1 / resistance
        permeance = self.gas.film_permeance * points.gap**3 * np.exp(-scale)
        conductance = permeance[:, None, None] * inverse
        state = balance(self.nodes, self.gas, points, Outflow(conductance))
        widening = (3 / points.gap - scale_slope)[:, None] * state.flow
        widening -= apply(inverse, apply(resistance_slope, state.flow))
        square_slope = state.square_change(widening)

        scale, scale_slope = (column[:, None] for column in self.field_scale.at(*where))
        field = np.exp(scale) * state.square @ self.fractions.T
        field_slope = scale_slope * field + np.exp(scale) * square_slope @ self.fractions.T
        pressure = np.sqrt(np.maximum(ambient**2 + field, LEAST_SQUARE))

        scale, scale_slope = self.load_scale.at(*where)
        weights, weight_slopes = self.weights.held_at(*where)
        load = np.exp(scale) * np.sum(weights * (pressure - ambient), axis=1)
        growth = weight_slopes * (pressure - ambient) + weights * field_slope / (2 * pressure)
        return state.performance(load, -scale_slope * load - np.exp(scale) * growth.sum(axis=1))
