"""The finite-element film of one geometry, ready to answer for any gas, supply and gap."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from aeropad.fem.domain import Mirror
from aeropad.fem.meshing import Geometry, mesh_pad
from aeropad.fem.moving.pads import MovingPad
from aeropad.fem.responses import Responder, Response, choose_responder
from aeropad.fem.system import System, assemble
from aeropad.physics.arrays import Array
from aeropad.physics.balance import Balance, Outflow, apply, balance
from aeropad.physics.form import tilt_arms
from aeropad.physics.gas import Gas
from aeropad.physics.motion import Motion
from aeropad.physics.points import OperatingPoints, Performance

# A block of this many integration points by operating points stays in the processor's cache.
BLOCK_PLACES, BLOCK_ROWS, SINGLE_PLACES = 4096, 16, 512
# A moment under this share of supply times area times reach is what rounding leaves of a zero.
MOMENT_ROUNDING = 1e-9


@dataclass(frozen=True)
class Film:
    geometry: Geometry
    mirrors: tuple[Mirror, ...]
    system: System
    responder: Responder

    @classmethod
    def of(cls, geometry: Geometry) -> "Film":
        part = mesh_pad(geometry)
        system = assemble(part)
        return cls(geometry, part.mirrors, system, choose_responder(system, geometry))

    @cached_property
    def moving(self) -> MovingPad:
        """The same film in the form that takes sliding and slip."""
        return MovingPad(self.system, self.geometry.diameter, self.mirrors, self._still_unknowns)

    def __getstate__(self) -> dict[str, object]:
        """Without `moving`, which is large and soon made again."""
        return {name: value for name, value in vars(self).items() if name != "moving"}

    def stilled(self) -> "Film":
        """On the same mesh, without sliding and slip."""
        pad = replace(self.geometry.pad, motion=Motion())
        geometry, system = replace(self.geometry, pad=pad), replace(self.system, pad=pad)
        return replace(self, geometry=geometry, system=system)

    def evaluate(self, gas: Gas, points: OperatingPoints, with_tilts: bool = True) -> Performance:
        """`with_tilts` gives a pad with a form its moments and angular stiffnesses."""
        motions = 1 + with_tilts * len(self.system.tilt_slopes)
        points = self._at_true_gaps(points)
        if self.system.pad.motion:
            return self.moving.evaluate(gas, points)
        return Performance.gather(
            (rows, self._performance(gas, points[rows], response))
            for rows, response in self.responder.responses(self.system, points.gap, motions)
        )

    def unit_fields(self, true_gap: float) -> tuple[Array, Array]:
        """The field for a unit u at each node, and the conductance between the nodes, in m³."""
        return next(self.unit_fields_at(np.array([true_gap])))

    def unit_fields_at(self, true_gaps: Array) -> Iterator[tuple[Array, Array]]:
        """As `unit_fields`, for each of some ascending gaps."""
        self.system.pad.motion.refuse("a model of the film that is linear in p²")
        for rows, response in self.responder.responses(self.system, true_gaps, 0):
            shape = len(rows), *response.conductance.shape[-2:]
            for conductance in np.broadcast_to(response.conductance, shape):
                yield response.fields, conductance

    def steady_state(self, gas: Gas, supply: float, gap: float) -> tuple[Balance, Array]:
        """The balance at the nodes, and u at every unknown."""
        points = self._at_true_gaps(OperatingPoints.of(self.geometry.diameter, supply, gap))
        if self.system.pad.motion:
            solved = self.moving.solve(gas, supply, points.gap[0])
            return self.moving.balance(solved), self.moving.unknowns(solved)
        fields, conductance = self.unit_fields(points.gap[0])
        state = self.balance(gas, points, conductance)
        return state, fields @ state.square[0]

    def loads(self, gas: Gas, fields: Array, squares: Array) -> Array:
        """The load for each row of u at the nodes."""
        if self.system.pad.is_uniform:
            return self._integrate(gas, fields, [], squares, [])[0][0]
        # Any other pad is asked at many gaps. Single precision is good to 1e-7, and far quicker.
        face, ambient = self.system.face, gas.ambient_pressure
        values, weights = (
            (face.sampler @ fields).astype(np.float32),
            face.weights.astype(np.float32),
        )
        loads, relative = np.zeros(len(squares)), (squares / ambient**2).astype(np.float32)
        for first in range(0, len(weights), SINGLE_PLACES):
            block = slice(first, first + SINGLE_PLACES)
            gauge = relative @ values[block].T
            gauge += 1
            np.sqrt(np.maximum(gauge, 0, out=gauge), out=gauge)
            gauge -= 1
            loads += gauge @ weights[block]
        return ambient * loads

    def _still_unknowns(self, gas: Gas, supply: float, true_gap: float) -> Array:
        return self.stilled().steady_state(gas, supply, true_gap - self.system.pad.gap_offset)[1]

    def _at_true_gaps(self, points: OperatingPoints) -> OperatingPoints:
        pad = self.geometry.pad
        pad.check_gap(points.gap.min())
        return OperatingPoints(
            points.hole_diameter, points.supply_pressure, points.gap + pad.gap_offset
        )

    def balance(self, gas: Gas, points: OperatingPoints, conductance: Array) -> Balance:
        outflow = Outflow(gas.film_permeance * conductance)
        return balance(self.system.nodes, gas, points, outflow)

    def _performance(self, gas: Gas, points: OperatingPoints, response: Response) -> Performance:
        state = self.balance(gas, points, response.conductance)
        changes = [
            state.square_change(gas.film_permeance * apply(slope, state.square), arm)
            for slope, arm in zip(
                response.conductance_slopes, self._arms(self.system.node_places), strict=False
            )
        ]
        forces, stiffnesses = self._integrate(
            gas, response.fields, response.field_slopes, state.square, changes
        )
        if len(changes) == 1:
            return state.performance(forces[0], stiffnesses[0])
        pad = self.system.pad
        noise = MOMENT_ROUNDING * points.supply_pressure * pad.shape.area * pad.shape.reach
        about_x, about_y = np.where(np.abs(forces[1:]) > noise, forces[1:], 0.0)
        return state.performance(
            forces[0],
            stiffnesses[0],
            moment_x=about_x,
            moment_y=about_y,
            angular_stiffness_x=stiffnesses[1],
            angular_stiffness_y=stiffnesses[2],
            least_clearance=points.gap - pad.contact_gap,
        )

    def _arms(self, places: Array) -> Array:
        """How the gap at each place grows with a lift and, for a pad with a form, each tilt."""
        return np.array(
            [np.ones(len(places)), *(tilt_arms(places) if self.system.tilt_slopes else ())]
        )

    def _integrate(
        self,
        gas: Gas,
        unit_fields: Array,
        field_slopes: list[Array | None],
        square: Array,
        changes: list[Array],
    ) -> tuple[Array, Array]:
        """The force along each motion, and minus its derivative by that motion."""
        face, ambient = self.system.face, gas.ambient_pressure
        forces, stiffnesses = np.zeros((2, max(1, len(changes)), len(square)))
        places_at_once = BLOCK_PLACES * max(1, BLOCK_ROWS // len(square))
        for first in range(0, len(face.weights), places_at_once):
            block = slice(first, first + places_at_once)
            sampler = _rows(face.sampler, block)
            fields = sampler @ unit_fields
            slopes = [None if s is None else sampler @ s for s in field_slopes]
            weights = self._arms(face.places[block])[: len(forces)] * face.weights[block]
            for row in range(0, len(square), BLOCK_ROWS):
                rows = slice(row, row + BLOCK_ROWS)
                pressure = square[rows] @ fields.T
                pressure += ambient**2
                np.sqrt(np.maximum(pressure, 1.0, out=pressure), out=pressure)
                forces[:, rows] += weights @ (pressure - ambient).T
                for motion, (change, slope) in enumerate(zip(changes, slopes, strict=True)):
                    growth = change[rows] @ fields.T
                    if slope is not None:
                        growth += square[rows] @ slope.T
                    stiffnesses[motion, rows] -= (growth / pressure) @ weights[motion] / 2
        return forces, stiffnesses


def _rows(matrix: sparse.csr_array, rows: slice) -> sparse.csr_array:
    """A view, where SciPy's own slice copies."""
    starts = matrix.indptr[rows.start : rows.stop + 1]
    own = slice(starts[0], starts[-1])
    content = matrix.data[own], matrix.indices[own], starts - starts[0]
    return sparse.csr_array(content, shape=(len(starts) - 1, matrix.shape[1]))
