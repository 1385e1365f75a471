"""The flow balance at a pad's nodes, shared by the finite-element and the lumped models.

Arrays have a row for each operating point and a column for each node. u is p² - pa².
"""

from dataclasses import dataclass, replace

import numpy as np

from aeropad.errors import ComputationError
from aeropad.physics.arrays import Array, Values
from aeropad.physics.gas import Gas
from aeropad.physics.nodes import Nodes as Nodes
from aeropad.physics.points import OperatingPoints, Performance, check_supplies
from aeropad.physics.restrictors import flow_function

MOST_ITERATIONS = 100
SMALLEST_ROOT_DROP = 1e-13
RELATIVE_STEP, ABSOLUTE_STEP, ROUNDING = 1e-10, 1e-12, 1e-14


@dataclass(frozen=True)
class Outflow:
    """Mass flow from each node into the film: conductance @ u + linear (p - pa) + constant."""

    conductance: Array
    linear: Values = 0.0
    constant: Values = 0.0


@dataclass(frozen=True)
class Sensitivity:
    """Derivatives of one hole's balance, G / (1 - deficit) - area P1 psi / sqrt(R T)."""

    by_root_drop: Array
    by_outflow: Array
    by_gap: Array
    square_by_root_drop: Array
    throat_by_root_drop: Array
    """The derivative of the second term alone."""


@dataclass(frozen=True)
class Balance:
    """`square` and `flow` have columns for the held nodes too; all else is the feed's alone."""

    nodes: Nodes
    pressure: Array
    square: Array
    flow: Array
    choked: Array
    sensitivity: Sensitivity | None

    def square_change(self, outflow_change: Array, gap_change: Values = 1.0) -> Array:
        """How u responds when the film takes more flow at fixed u and the restrictors open."""
        if (slopes := self.sensitivity) is None:
            return np.zeros_like(self.square)
        fed = len(self.nodes.counts)
        imbalance = slopes.by_outflow * outflow_change[..., :fed] + slopes.by_gap * gap_change
        change = -slopes.square_by_root_drop * _solve(slopes.by_root_drop, imbalance)
        return np.pad(change, [(0, 0), (0, len(self.nodes.held))]) if self.nodes.held else change

    def inflow_slopes(self) -> tuple[Array, Array]:
        """Derivatives of the flow through each node's restrictors, by its u and by the gap."""
        if (slopes := self.sensitivity) is None:
            raise ValueError("nodes at supply pressure have no restrictor")
        by_square = slopes.throat_by_root_drop / slopes.square_by_root_drop
        return by_square / slopes.by_outflow, -slopes.by_gap / slopes.by_outflow

    def performance(self, load: Array, stiffness: Array, **more: Array) -> Performance:
        if self.nodes.restrictor:
            counts = np.array(self.nodes.counts)
            more["hole_pressure"] = self.pressure @ counts / counts.sum()
            more["choked_holes"] = self.choked @ counts
        fed = len(self.nodes.counts)
        if (is_pumped := self.square[:, fed:] < 0).any():
            more["vacuum_mass_flow"] = -np.sum(self.flow[:, fed:] * is_pumped, axis=1)
        return Performance(load, self.flow[:, :fed].sum(axis=1), stiffness, **more)


def apply(matrices: Array, vectors: Array) -> Array:
    return np.einsum("...ij,...j->...i", matrices, vectors)


def balance(nodes: Nodes, gas: Gas, points: OperatingPoints, film: Outflow) -> Balance:
    """Find the node pressures at which each restrictor passes what the film takes."""
    if not nodes.held:
        return _feed_balance(nodes, gas, points, film)
    check_supplies(points.supply_pressure, gas, nodes.held)
    fed, held = len(nodes.counts), np.tile(nodes.held_squares(gas), (len(points), 1))
    to_held = film.constant + apply(film.conductance[..., :fed, fed:], held)
    state = _feed_balance(
        nodes, gas, points, Outflow(film.conductance[..., :fed, :fed], film.linear, to_held)
    )
    square = np.hstack([state.square, held])
    flow = np.hstack([state.flow, apply(film.conductance[..., fed:, :], square)])
    return replace(state, square=square, flow=flow)


def _feed_balance(nodes: Nodes, gas: Gas, points: OperatingPoints, film: Outflow) -> Balance:
    """Newton's method on s = sqrt(1 - P2/P1), as the restrictor's slope in P2 is infinite at P1."""
    ambient, supply = gas.ambient_pressure, points.supply_pressure[:, None]
    supply_square = (supply - ambient) * (supply + ambient)
    open_flow = film.conductance.sum(axis=-1) * supply_square
    open_flow = open_flow + film.linear * (supply - ambient) + film.constant
    if nodes.restrictor is None:
        return Balance(nodes, supply, supply_square, open_flow, np.zeros_like(supply, bool), None)

    counts = np.array(nodes.counts)
    diagonal = np.arange(len(counts))
    throat = nodes.throat(gas, points.hole_diameter, points.gap)
    capacity = throat.area * supply / np.sqrt(gas.rt)
    widest = np.sqrt(1 - nodes.lowest_pressure(gas) / supply)
    root_drop = widest * _first_guess(open_flow / counts, capacity, widest)
    for _ in range(MOST_ITERATIONS):
        drop = supply * root_drop**2
        pressure = supply - drop
        # Counting down from the supply keeps the digits of a tiny drop.
        flow = open_flow - apply(film.conductance, drop * (supply + pressure)) - film.linear * drop
        hole_flow = flow / counts
        deficit = throat.deficit(hole_flow)
        psi, psi_slope = flow_function(root_drop, gas)
        demand = hole_flow / (1 - deficit)
        gain = throat.decay * np.maximum(demand, 0.0) * deficit
        by_outflow = (1 - gain) / ((1 - deficit) * counts)
        pressure_slope = -2 * supply * root_drop
        square_slope = 2 * pressure * pressure_slope
        jacobian = by_outflow[:, :, None] * film.conductance * square_slope[:, None, :]
        jacobian[:, diagonal, diagonal] += (
            by_outflow * film.linear * pressure_slope - capacity * psi_slope
        )
        step = _solve(jacobian, capacity * psi - demand)
        allowed = RELATIVE_STEP * np.minimum(root_drop, widest - root_drop)
        settled = (np.abs(step) <= allowed + ABSOLUTE_STEP * root_drop) | (
            (root_drop <= SMALLEST_ROOT_DROP) & (np.abs(step) <= ABSOLUTE_STEP)
        )
        # Where the film's terms nearly cancel, rounding sets a floor under the imbalance.
        noise = ROUNDING * film.conductance[..., diagonal, diagonal] * drop * supply / counts
        settled = settled.all(axis=1) | (np.abs(capacity * psi - demand) <= noise).all(axis=1)
        if settled.all():
            break
        root_drop = np.clip(_stepped(root_drop, step), SMALLEST_ROOT_DROP, widest)
    else:
        where = points.describe(int(np.argmin(settled)))
        raise ComputationError(f"the flow balance at the holes has no solution at {where}.")

    by_gap = -demand * gain * throat.decay_slope - capacity * psi * throat.area_slope
    return Balance(
        nodes=nodes,
        pressure=pressure,
        square=(pressure - ambient) * (pressure + ambient),
        flow=flow,
        choked=pressure <= gas.critical_ratio * supply,
        sensitivity=Sensitivity(jacobian, by_outflow, by_gap, square_slope, capacity * psi_slope),
    )


def _stepped(root_drop: Array, step: Array) -> Array:
    """Takes the step along u, in which the film is linear, and stops short of the supply.

    Along s itself, holes that a groove couples tightly can swap flows for ever.
    """
    drop = root_drop**2
    deficit = drop * (2 - drop)
    deficit = np.clip(deficit + 4 * (1 - drop) * root_drop * step, deficit / 64, 1.0)
    return np.sqrt(deficit / (1 + np.sqrt(1 - deficit)))


def _first_guess(open_flow: Array, capacity: Array, widest: Array) -> Array:
    """s over its largest value, for a hole on its own with psi = min(1.2 s, 0.68)."""
    ratio = np.maximum(open_flow, 0.0) / capacity + SMALLEST_ROOT_DROP
    slope = 1.2 * widest
    subsonic = 2 * ratio / (slope + np.sqrt(slope**2 + 4 * ratio**2))
    return np.maximum(subsonic, 1 - 0.68 / ratio)


def _solve(matrices: Array, vectors: Array) -> Array:
    if matrices.shape[-1] == 1:
        return vectors / matrices[..., 0]
    return np.linalg.solve(matrices, vectors[..., None])[..., 0]
