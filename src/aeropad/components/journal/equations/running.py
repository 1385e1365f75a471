"""A solved film: its forces, its losses and its small vibrations."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from scipy.interpolate import griddata

from aeropad.components.journal.equations.points import Point, coefficients, moving
from aeropad.components.journal.equations.whirl import Response, top_frequency, whirl_limit
from aeropad.fem.mesh import plane
from aeropad.fem.moving.equation import State
from aeropad.fem.moving.linear import Linearised, Wall, linearise
from aeropad.fem.moving.vibration import with_pores
from aeropad.physics.arrays import Array
from aeropad.physics.feeds.porous import PorousFeed

if TYPE_CHECKING:
    from aeropad.components.journal.equations.film import JournalFilm

# Forces below this share of the ambient pressure's on the bearing are rounding.
ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Running:
    film: "JournalFilm"
    speed: float
    offset: complex
    state: State

    @cached_property
    def force(self) -> complex:
        """Of the film on the shaft."""
        return self._along(self.film.motions[:2], 1.0)

    @property
    def moment(self) -> complex:
        """Of the film on the shaft, about x and y through the bearing's middle."""
        is_whole = self.film.space.copies == 1
        return self._along(self.film.motions[2:], self.film.journal.length) if is_whole else 0j

    @property
    def mass_flow(self) -> float:
        return float(self.state.feed_flow.sum())

    @property
    def torque(self) -> float:
        """That it takes to turn the shaft."""
        return self.state.drag.real * self.film.journal.radius if self.speed else 0.0

    @cached_property
    def least_film(self) -> float:
        if self.film.lining is None:
            return self.film.journal.rigid_film(self.offset)
        edges = self.film.lining.band_edges
        heights = np.concatenate([edges[[0, -1]], (edges[:-1] + edges[1:]) / 2])
        turns = np.linspace(0, 1, 32 * self.film.lining.cells + 1)
        return float(self.gap_at(self.first_angle + math.tau * turns, heights[:, None]).min())

    @property
    def first_angle(self) -> float:
        return self.film.journal.foil.weld_angle if self.film.journal.foil else 0.0

    def gap_at(self, angles: Array, heights: Array) -> Array:
        """Without pockets. The angles lie within one turn of `first_angle`."""
        film, journal = self.film, self.film.journal
        gap = (
            journal.clearance - ((self.offset + journal.skew * heights) / np.exp(1j * angles)).real
        )
        if film.lining:
            places = journal.radius * angles + 1j * heights
            return gap + (film.lining.shapes_at(places.ravel()) @ self.state.position).reshape(
                gap.shape
            )
        if film.give:
            gap += film.give * (self.pressure_at(angles, heights) - journal.gas.ambient_pressure)
        return gap

    def pressure_at(self, angles: Array, heights: Array) -> Array:
        """Straight between the mesh's nodes, which is good enough for a picture."""
        journal, space = self.film.journal, self.film.space
        nodes, turn = space.mesh.nodes, math.pi * journal.diameter
        pressure = np.sqrt(
            (journal.gas.ambient_pressure**2 + space.spread @ self.state.square).clip(0)
        )
        around = (journal.radius * angles - nodes.real.min()) % turn + nodes.real.min()
        along = np.abs(heights) if space.copies == 2 else heights
        wanted = np.broadcast_arrays(around, along)
        found = griddata(plane(nodes), pressure, tuple(wanted))
        if (is_outside := np.isnan(found)).any():
            outside = tuple(axis[is_outside] for axis in wanted)
            found[is_outside] = griddata(plane(nodes), pressure, outside, "nearest")
        return found

    @cached_property
    def linear(self) -> Linearised:
        """For motions along x and y."""
        lining = self.film.lining
        return self.linearised(lining.compliance(self.state.position) if lining else None)

    def linearised(self, compliance: Array | None) -> Linearised:
        film, foil = self.film, self.film.journal.foil
        lossy = 1 / (1 + 1j * foil.loss_factor) if foil and foil.loss_factor else 1.0
        wall = Wall(lossy * film.give)
        if film.lining and compliance is not None:
            wall = Wall(0.0, film.lining.shapes, film.lining.loading, lossy * compliance)
        found, feed = linearise(self.state, film.motions[:2], wall=wall), film.journal.feed
        if isinstance(feed, PorousFeed) and feed.porosity:
            return with_pores(found, self.state, feed, film.space.free)
        return found

    def response_to(self, frequency: float = 0.0) -> Response:
        """A quick H, good up to this frequency and wherever a rotor may whirl."""
        rate = self.film.journal.rate
        top = max(frequency, top_frequency(rate, self.speed))
        # The gas in pores answers far more slowly than the film does.
        has_pores = self.linear.conduction.shape[0] > self.film.space.size
        return self.linear.reduced(rate / math.tau / (1e4 if has_pores else 5), top).response

    def point(self, frequency: float, response: Response) -> Point:
        rate = self.film.journal.rate
        stiffness, damping = coefficients(
            response(moving(frequency, rate))[0], moving(frequency, rate)
        )
        return Point(
            speed=self.speed,
            offset=_tidied(self.offset, self.film.journal.clearance),
            force=self.force,
            moment=self.moment,
            mass_flow=self.mass_flow,
            torque=self.torque,
            least_film=self.least_film,
            frequency=frequency,
            stiffness=stiffness,
            damping=damping,
            whirl=whirl_limit(response, rate, self.speed),
        )

    def _along(self, motions: Array, arm: float) -> complex:
        journal = self.film.journal
        scale = journal.supply * journal.diameter * journal.length * arm
        return _tidied(complex(*self.state.force(motions)), scale)


def _tidied(value: complex, scale: float) -> complex:
    return complex(
        *(part * (abs(part) > ROUNDING * scale) + 0.0 for part in (value.real, value.imag))
    )
