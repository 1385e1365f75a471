"""The film's equations in time, which the finite elements and the dynamic network share.

With u = p² - pa² = sampler @ x at the integration points, and tested with the same functions:

    d/dt [sampler.T @ (volume * p)] / (R T) = inflow - conduction(position) @ x / (24 mu R T)

x holds the interior unknowns, then u at the feed's nodes, then u in the openings. A position is
the true gap at the pad's centre, followed by the tilts about x and y if the film feels them.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from aeropad.errors import ComputationError
from aeropad.physics.arrays import Array
from aeropad.physics.balance import Balance, Outflow, balance
from aeropad.physics.form import tilt_arms
from aeropad.physics.gas import Gas
from aeropad.physics.hole_flow import LINEAR_DROP, HoleFlow
from aeropad.physics.matrices import Matrix, MatrixPolynomial, dense, factorise, gram, plus_diagonal
from aeropad.physics.nodes import Nodes
from aeropad.physics.points import OperatingPoints, describe_point
from aeropad.physics.restrictors import Throat

# Under this share of ambient, p goes on as a straight line in u, so that every trial has a value.
LEAST_PRESSURE = 0.02
MOST_ITERATIONS, FLOW_WEIGHT = 30, 0.2


@dataclass(frozen=True)
class Points:
    """Integration points. One holds volumes + areas * (arms @ position) of gas."""

    sampler: Matrix
    areas: Array
    """Of the face; 0 for a point in a groove or in the pores."""
    volumes: Array
    places: Array

    def chosen(self, rows: Array, factors: Array, basis: Array) -> "Points":
        sampler = self.sampler[rows] @ basis
        return Points(
            sampler, self.areas[rows] * factors, self.volumes[rows] * factors, self.places[rows]
        )


@dataclass(frozen=True, eq=False)
class DynamicFilm:
    gas: Gas
    diameter: float
    nodes: Nodes
    node_places: Array
    conduction: MatrixPolynomial
    points: Points
    intake: Array
    """What a porous layer takes from the supply, as a row of `conduction`; else zeros."""
    lookouts: Array
    lookout_rises: Array
    """Places where the face may touch first, and what its form adds to the gap there."""
    port: Array | None = None
    """The row that gives u in an opening whose pressure floats, where gas may be let in."""

    @property
    def motions(self) -> int:
        return int(self.conduction.powers.shape[1])

    @cached_property
    def interior(self) -> int:
        return len(self.intake) - self.nodes.size

    @cached_property
    def size(self) -> int:
        """How many of x are unknown: a porous pad's node is at the supply pressure."""
        return self.interior + (len(self.nodes.counts) if self.nodes.restrictor else 0)

    @cached_property
    def opening_squares(self) -> Array:
        return self.nodes.held_squares(self.gas)

    @cached_property
    def area(self) -> float:
        return float(self.points.areas.sum())

    @cached_property
    def levers(self) -> Array:
        """Each point's area times its arms: from pressures to forces, and positions to volumes."""
        return self.arms(self.points.places) * self.points.areas

    @cached_property
    def tests(self) -> Matrix:
        return self.points.sampler[:, : self.size]

    def arms(self, places: Array) -> Array:
        """How the gap at each place grows with each entry of a position."""
        return np.array([np.ones(len(places)), *tilt_arms(places)][: self.motions])

    def clearance(self, position: Array) -> float:
        return float((position @ self._lookout_arms + self.lookout_rises).min())

    def placed(self, position: Array) -> "Frame":
        nodes = self.nodes
        if self.motions > 1:
            rises = nodes.gap_rises + position[1:] @ self.arms(self.node_places)[1:]
            nodes = replace(nodes, gap_rises=tuple(rises.tolist()))
        return Frame(
            film=self,
            position=position,
            nodes=nodes,
            throat=nodes.throat(self.gas, self.diameter, position[0]) if nodes.restrictor else None,
            conduction=self.conduction.at(position),
            volumes=self.points.volumes + position @ self.levers,
        )

    def projected(self, basis: Array, rows: Array, factors: Array) -> "DynamicFilm":
        """On the columns of `basis`, with the points `rows` weighted by `factors`."""
        return replace(
            self,
            conduction=self.conduction.projected(basis),
            points=self.points.chosen(rows, factors, basis),
            intake=self.intake @ basis,
            port=None if self.port is None else self.port @ basis,
        )

    @cached_property
    def _lookout_arms(self) -> Array:
        return self.arms(self.lookouts)

    @cached_property
    def _shares(self) -> Array:
        """The face and the gas in grooves and pores count alike."""
        hidden = np.where(self.points.areas > 0, 0.0, self.points.volumes)
        shares = self.points.areas / self.area + hidden / (hidden.sum() or 1.0)
        return shares / shares.sum()


@dataclass(frozen=True, eq=False)
class Frame:
    """A film at one position."""

    film: DynamicFilm
    position: Array
    nodes: Nodes
    throat: Throat | None
    conduction: Matrix
    volumes: Array

    def state(self, unknowns: Array, supply: float) -> "FilmState":
        film, gas = self.film, self.film.gas
        ambient, supplied = gas.ambient_pressure, [supply**2 - gas.ambient_pressure**2]
        x = np.concatenate([unknowns, [] if self.throat else supplied, film.opening_squares])
        pressures, slopes = _pressures(film.points.sampler @ x, ambient)
        gain = -gas.film_permeance * (self.conduction @ x)[: film.size]
        holes, flow = None, gas.film_permeance * float(film.intake @ x)
        if self.throat:
            at_holes = _pressures(unknowns[film.interior :], ambient)[0]
            holes = HoleFlow.of(self.throat, gas, supply, np.maximum(at_holes, 1.0))
            gain[film.interior :] += (inflows := holes.flow * self.nodes.counts)
            flow = float(inflows.sum())
        stored = (self.volumes * pressures / gas.rt) @ film.tests
        return FilmState(self, supply, x, pressures, slopes, holes, stored, gain, flow)

    def unit_fields(self) -> Array:
        """The steady x for a unit u at each feed node and each opening."""
        inner = self.film.interior
        fields = factorise(self.conduction[:inner, :inner])(-dense(self.conduction[:inner, inner:]))
        return np.vstack([fields, np.eye(fields.shape[1])])

    def rest(self, supply: float) -> "FilmState":
        return self.rests(np.array([supply]))[0]

    def steady(self, supplies: Array) -> tuple[Array, Balance]:
        """A row of x for each supply, and the balance at the nodes, by the static law."""
        film, gas, fields = self.film, self.film.gas, self.unit_fields()
        outflow = Outflow(gas.film_permeance * (self.conduction @ fields)[film.interior :])
        points = OperatingPoints.of(film.diameter, supplies, self.position[0])
        found = balance(self.nodes, gas, points, outflow)
        return found.square @ fields.T, found

    def rests(self, supplies: Array) -> "list[FilmState]":
        squares, steady = self.steady(supplies)
        states = map(self.state, squares[:, : self.film.size], supplies.tolist())
        is_linear = steady.pressure.max(axis=1) > supplies * (1 - LINEAR_DROP)
        return [
            self._settled(state) if self.throat and linear else state
            for state, linear in zip(states, is_linear, strict=True)
        ]

    def _settled(self, state: "FilmState") -> "FilmState":
        """Close to the supply, the holes' law in time is linear where the static one is not."""
        for _ in range(MOST_ITERATIONS):
            change = factorise(state.resistance)(state.gain)
            state = self.state(state.moved(change), state.supply)
            if state.size(change) < 1e-12:
                return state
        where = describe_point(self.film.diameter, state.supply, self.position[0])
        raise ComputationError(f"the film finds no rest at {where}.")


@dataclass(frozen=True, eq=False)
class FilmState:
    """d stored/dt = gain, in kg and kg/s. Derivatives by the unknowns are computed on demand."""

    frame: Frame
    supply: float
    x: Array
    pressures: Array
    pressure_slopes: Array
    holes: HoleFlow | None
    stored: Array
    gain: Array
    flow: float
    """From the supply, in kg/s."""

    @property
    def film(self) -> DynamicFilm:
        return self.frame.film

    @property
    def unknowns(self) -> Array:
        return self.x[: self.film.size]

    @cached_property
    def forces(self) -> Array:
        """The net force, and the two moments if the film feels tilt."""
        return self.film.levers @ (self.pressures - self.film.gas.ambient_pressure)

    @cached_property
    def capacity(self) -> Matrix:
        """d stored / d unknowns."""
        return gram(self.film.tests, self.frame.volumes * self.pressure_slopes / self.film.gas.rt)

    @cached_property
    def resistance(self) -> Matrix:
        """-d gain / d unknowns: symmetric and positive definite."""
        size = self.film.size
        film_part = self.film.gas.film_permeance * self.frame.conduction[:size, :size]
        return plus_diagonal(film_part, -self.flow_slopes) if self.holes else film_part

    @cached_property
    def flow_slopes(self) -> Array:
        """d flow / d unknowns."""
        film = self.film
        if self.holes is None:
            return film.gas.film_permeance * film.intake[: film.size]
        slopes = _pressures(self.unknowns[film.interior :], film.gas.ambient_pressure)[1]
        return self._at_nodes(self.holes.by_pressure * slopes)

    @cached_property
    def force_slopes(self) -> Array:
        """d forces / d unknowns."""
        return (self.film.levers * self.pressure_slopes) @ self.film.tests

    @cached_property
    def squeeze(self) -> Array:
        """d stored / d position, a column for each motion."""
        return ((self.film.levers * self.pressures / self.film.gas.rt) @ self.film.tests).T

    @cached_property
    def opening(self) -> Array:
        """-d gain / d position, a column for each motion."""
        film, position = self.film, self.frame.position
        columns = []
        for motion, arms in enumerate(film.arms(film.node_places)):
            vented = film.gas.film_permeance * (film.conduction.slope(position, motion) @ self.x)
            fed = self._at_nodes(self.holes.by_gap * arms) if self.holes else 0.0
            columns.append(vented[: film.size] - fed)
        return np.column_stack(columns)

    @property
    def feeding(self) -> Array:
        """d gain / d supply."""
        film = self.film
        if self.holes:
            return self._at_nodes(self.holes.by_supply)
        column = dense(self.frame.conduction[: film.size, [film.size]])[:, 0]
        return -2 * self.supply * film.gas.film_permeance * column

    def moved(self, change: Array) -> Array:
        """A hole stops at the supply pressure, about which Newton's method would swing for ever."""
        after = self.unknowns + change
        if self.holes:
            nodes, level = (
                slice(self.film.interior, None),
                self.supply**2 - self.film.gas.ambient_pressure**2,
            )
            before = self.unknowns[nodes] - level
            is_outside = np.abs(before) > 2 * LINEAR_DROP * self.supply**2
            after[nodes][is_outside & (before * (after[nodes] - level) < 0)] = level
        return after

    def size(self, change: Array) -> float:
        """The relative change of the pressure, as a root mean square over the gas."""
        # The negative pressures of a wild trial must not make its error look small.
        least = LEAST_PRESSURE * self.film.gas.ambient_pressure
        scale = 2 * (self.film._shares @ np.maximum(self.pressures, least) ** 2)
        return float(np.sqrt(self.film._shares @ (self.film.tests @ change) ** 2) / scale)

    def correction(self, change: Array) -> float:
        """The same, or the relative change of the holes' flows, which can be far larger."""
        if self.holes is None:
            return self.size(change)
        usual = np.abs(self.holes.flow) + LINEAR_DROP * self.supply * self.holes.by_supply
        flows = np.abs(self.flow_slopes * change).sum() / (usual @ self.frame.nodes.counts)
        return max(self.size(change), FLOW_WEIGHT * float(flows))

    def _at_nodes(self, per_hole: Array) -> Array:
        return np.concatenate([np.zeros(self.film.interior), per_hole * self.frame.nodes.counts])


def _pressures(squares: Array, ambient: float) -> tuple[Array, Array]:
    """p from u, and dp/du."""
    whole = ambient**2 + squares
    root = np.sqrt(np.maximum(whole, (LEAST_PRESSURE * ambient) ** 2))
    slopes = 0.5 / root
    return 0.5 * root + whole * slopes, slopes
