"""The residual of a moving film and its derivatives, as mass flows times 24 mu R T.

The sliding term is integrated by parts, so the row of a hole's rim still is that hole's flow.
"""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol

import numpy as np
from scipy import sparse

from aeropad.fem.moving.inflow import Inflow
from aeropad.fem.moving.smoothing import Flux, Smoothing
from aeropad.fem.moving.space import Space
from aeropad.physics.arrays import Array
from aeropad.physics.gas import Gas


@dataclass(frozen=True)
class Mismatch:
    """What is left of the equations of some freedoms, and its two derivatives."""

    value: Array
    by_position: Array
    by_load: Array


class Freedoms(Protocol):
    """A few coordinates that change the gap and that settle with the pressure."""

    @property
    def shapes(self) -> sparse.csr_array:
        """From the coordinates to what they add to the gap, at the space's points."""

    @property
    def loading(self) -> sparse.csr_array:
        """From p - pa at the space's points to the loads."""

    def mismatch(self, position: Array, loads: Array) -> Mismatch:
        """Raises LinAlgError for loads under which there is no answer."""


@dataclass(frozen=True)
class Problem:
    space: Space
    gas: Gas
    gap: Array
    """At `space.points.places`, the depth of pockets included."""
    supply: float
    velocity: complex = 0j
    """Of the counterface, past the holes."""
    mean_free_path: float = 0.0
    """At ambient pressure; zero for no slip."""
    conduction: sparse.csr_array | None = None
    """Further terms that are linear in u: a porous layer, grooves."""
    held: dict[int, float] = field(default_factory=dict)
    """Absolute pressures of unknowns, besides a feed without restrictors, which is at supply."""
    give: float = 0.0
    """What the gap grows by for each pascal of local pressure."""
    freedoms: Freedoms | None = None
    lifts: bool = False
    """Whether the wall lifts where the pressure would fall below ambient."""
    smoothed: Array | None = None
    """At the space's points, whether wiggles are to be damped there."""

    @cached_property
    def inflow(self) -> Inflow | None:
        if self.space.nodes.restrictor is None:
            return None
        return Inflow(self.space.nodes, self.space.diameter, self.gas, self.supply)

    @cached_property
    def held_squares(self) -> Array:
        """u where it is given, and NaN elsewhere."""
        pressures = np.full(self.space.size, np.nan)
        if not self.inflow:
            pressures[self.space.free :] = self.supply
        pressures[list(self.held)] = list(self.held.values())
        return pressures**2 - self.gas.ambient_pressure**2


@dataclass(frozen=True)
class State:
    """A film at given unknowns, which need not solve it."""

    problem: Problem
    square: Array
    """u at every unknown."""
    position: Array = field(default_factory=lambda: np.zeros(0))
    """The coordinates of the problem's freedoms."""

    @cached_property
    def gauge(self) -> Array:
        """p - pa at the space's points."""
        square, ambient = self._sampled, self.problem.gas.ambient_pressure
        return square / (np.sqrt(ambient**2 + square) + ambient)

    @cached_property
    def pressure(self) -> Array:
        return self.gauge + self.problem.gas.ambient_pressure

    @cached_property
    def gap(self) -> Array:
        problem = self.problem
        gap = problem.gap + problem.give * self.gauge
        return gap + problem.freedoms.shapes @ self.position if problem.freedoms else gap

    @property
    def is_physical(self) -> bool:
        vacuum = -(self.problem.gas.ambient_pressure**2)
        return bool(self._sampled.min() > vacuum and self.gap.min() > 0)

    @property
    def feed_flow(self) -> Array:
        """Mass flow from each of the feed's nodes into the film."""
        return self.problem.gas.film_permeance * self.outflow[self.problem.space.free :]

    def force(self, motions: Array) -> Array:
        """Along each motion, a row that says how the gap grows with it at the space's points."""
        return motions @ (self.problem.space.points.weights * self.gauge)

    @property
    def drag(self) -> complex:
        """The force that keeps the counterface moving: its shear, with the slip at both walls."""
        problem, space = self.problem, self.problem.space
        ambient = problem.gas.ambient_pressure
        path = problem.mean_free_path * ambient / self.pressure
        couette = space.points.weights @ (problem.gas.viscosity / (self.gap + 2 * path))
        # p is interpolated from the nodes, so that its slope over an even gap sums to exactly zero.
        slope = space.gradient @ (np.sqrt(ambient**2 + self.square) - ambient)
        poiseuille = space.areas @ (self.gap[space.flux_points] * slope / 2)
        return complex(problem.velocity * couette + poiseuille)

    @cached_property
    def outflow(self) -> Array:
        problem, flux = self.problem, self._flux
        outflow = problem.space.outflow(flux.conductivity * self._gradient - flux.carried)
        if self.smoothing:
            outflow += self.smoothing.outflow
        return outflow if problem.conduction is None else outflow + problem.conduction @ self.square

    @cached_property
    def residual(self) -> Array:
        problem, space, residual = self.problem, self.problem.space, self.outflow.copy()
        if problem.inflow:
            flow = problem.inflow.flow(self.square[space.free :], self.gap[space.node_points])
            residual[space.free :] -= flow / problem.gas.film_permeance
        return residual

    @cached_property
    def by_square(self) -> sparse.csr_array:
        """The residual's derivative by u, at a fixed gap."""
        problem, space, flux = self.problem, self.problem.space, self._flux
        drift = -(flux.slip * self._gradient + flux.carried) / (2 * flux.pressure**2)
        matrix = space.outflow_matrix(flux.conductivity, drift)
        if self.smoothing:
            matrix += self.smoothing.by_square
        if problem.inflow:
            matrix -= sparse.diags_array(np.append(np.zeros(space.free), self._inflow_slopes[0]))
        return matrix if problem.conduction is None else matrix + problem.conduction

    @cached_property
    def by_gap(self) -> sparse.csc_array:
        """The residual's derivative by the gap at each of the space's points."""
        space, flux = self.problem.space, self._flux
        opening = (3 * flux.conductivity - flux.slip) * self._gradient - flux.carried
        matrix = space.outflow_by_point(opening / flux.gap)
        if self.smoothing:
            matrix += self.smoothing.by_gap
        if self.problem.inflow:
            rows, columns = (np.arange(end - space.size + space.free, end) for end in matrix.shape)
            matrix -= sparse.csc_array((self._inflow_slopes[1], (rows, columns)), matrix.shape)
        return matrix

    @cached_property
    def pressure_slope(self) -> sparse.csr_array:
        """The derivative of p at the space's points by the unknowns."""
        sampler = self.problem.space.points.sampler
        data = sampler.data * np.repeat(0.5 / self.pressure, np.diff(sampler.indptr))
        return sparse.csr_array((data, sampler.indices, sampler.indptr), shape=sampler.shape)

    @cached_property
    def mismatch(self) -> Mismatch:
        if (freedoms := self.problem.freedoms) is None:
            return Mismatch(np.zeros(0), np.zeros((0, 0)), np.zeros((0, 0)))
        return freedoms.mismatch(self.position, freedoms.loading @ self.gauge)

    @cached_property
    def is_fixed(self) -> Array:
        """The unknowns that are held, or that lie at ambient because the wall has lifted."""
        held = ~np.isnan(self.problem.held_squares)
        if not self.problem.lifts:
            return held
        # Any scale has the same solution. A large one lets u decide wherever it is not zero.
        scale = 1e4 * self.gap.mean() ** 3
        return held | (scale * self.square < self.residual)

    @cached_property
    def _sampled(self) -> Array:
        return self.problem.space.points.sampler @ self.square

    @cached_property
    def _gradient(self) -> Array:
        return self.problem.space.gradient @ self.square

    @cached_property
    def _flux(self) -> Flux:
        problem, points = self.problem, self.problem.space.flux_points
        gap, pressure, gas = self.gap[points], self.pressure[points], problem.gas
        slip = 6 * problem.mean_free_path * gas.ambient_pressure * gap**2 / pressure
        carried = 12 * gas.viscosity * complex(problem.velocity) * (pressure * gap)
        return Flux(pressure, gap, gap**2 * gap + slip, slip, carried)

    @cached_property
    def smoothing(self) -> Smoothing | None:
        problem = self.problem
        if problem.smoothed is None or not problem.velocity:
            return None
        return Smoothing.of(
            problem.space, problem.smoothed, self._flux, complex(problem.velocity), self.square
        )

    @cached_property
    def _inflow_slopes(self) -> list[Array]:
        problem, space = self.problem, self.problem.space
        if problem.inflow is None:
            return []
        slopes = problem.inflow.slopes(self.square[space.free :], self.gap[space.node_points])
        return [slope / problem.gas.film_permeance for slope in slopes]
