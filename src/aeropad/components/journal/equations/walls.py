"""A foil as coordinates of the film's gap, which follow from moments of its pressure."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg, sparse
from scipy.interpolate import BSpline

from aeropad.components.journal.equations import bumps, top_foil
from aeropad.components.journal.equations.bearing import Journal
from aeropad.components.journal.equations.foil import Corrugation, Foil
from aeropad.fem.moving.equation import Mismatch
from aeropad.fem.quadrature import Quadrature
from aeropad.physics.arrays import Array

# Bands along the shaft in which bumps deflect on their own, where the deflection is local.
BANDS = 6
# Contacts give this much before they slide, as real ones do. It rounds the corners of the load
# curve for Newton's method, and is a thousandth of a film.
CREEP = 1e-8


@dataclass(frozen=True, eq=False)
class Lining(ABC):
    """The pressure in each band is fitted by a cubic spline round the shaft, from the weld."""

    journal: Journal
    foil: Foil
    points: Quadrature
    cells: int

    @abstractmethod
    def shapes_at(self, places: Array) -> sparse.csr_array: ...

    @abstractmethod
    def mismatch(self, position: Array, loads: Array) -> Mismatch: ...

    @abstractmethod
    def compliance(self, position: Array) -> Array:
        """From small loads to the coordinates, in a vibration."""

    @cached_property
    def shapes(self) -> sparse.csr_array:
        return self.shapes_at(self.points.places)

    @cached_property
    def loading(self) -> sparse.csr_array:
        return (self._basis.T @ sparse.diags_array(self.points.weights)).tocsr()

    @cached_property
    def band_edges(self) -> Array:
        if self.foil.deflection == "mean":
            return np.array([-0.5, 0.5]) * self.journal.length
        edges = np.linspace(-0.5, 0.5, BANDS + 1) * self.journal.length
        return edges if self.journal.skew else edges[BANDS // 2 :]

    @property
    def bands(self) -> int:
        return len(self.band_edges) - 1

    @cached_property
    def _fit(self) -> Array:
        """From the loads to the splines' coefficients."""
        return np.linalg.inv((self.loading @ self._basis).toarray())

    @cached_property
    def _basis(self) -> sparse.csr_array:
        places = self.points.places
        band = np.digitize(places.imag, self.band_edges[1:-1])
        return _by_band(np.eye(self.bands)[band], self._splines(self._turns(places)))

    def _turns(self, places: Array) -> Array:
        return ((places.real / self.journal.radius - self.foil.weld_angle) / math.tau).clip(0, 1)

    def _splines(self, turns: Array) -> sparse.csr_array:
        knots = np.pad(np.linspace(0, 1, self.cells + 1), 3, mode="edge")
        return BSpline.design_matrix(turns, knots, 3)


@dataclass(frozen=True, eq=False)
class MeanLining(Lining):
    """A stiffness per area under the axial mean of the pressure. The coordinates are a spline's."""

    stiffness: float

    def shapes_at(self, places: Array) -> sparse.csr_array:
        return self._splines(self._turns(places))

    def mismatch(self, position: Array, loads: Array) -> Mismatch:
        compliance = self.compliance(position)
        return Mismatch(position - compliance @ loads, np.eye(len(position)), -compliance)

    def compliance(self, position: Array) -> Array:
        return self._fit / self.stiffness


@dataclass(frozen=True, eq=False)
class BumpLining(Lining):
    """For each band, the coordinates are the bumps' deflections, then the top foil's pressures.

    Bumps lie half a pitch from the weld on either side. The half spans there are taken as parts
    of whole ones, so the nodes start half a pitch before the weld and end as far beyond it.
    """

    corrugation: Corrugation

    @property
    def pitch(self) -> float:
        return math.pi * self.journal.diameter / self.corrugation.count

    def shapes_at(self, places: Array) -> sparse.csr_array:
        count, own = self.corrugation.count, self.corrugation
        span, fraction = np.divmod(count * self._turns(places) + 0.5, 1.0)
        span, values = span.astype(int)[:, None], np.column_stack([1 - fraction, fraction])
        columns = (span + np.array([-1, 0])).clip(0, count - 1)
        if own.sags:
            values = np.hstack([values, own.top.sag(self.pitch, fraction)])
            columns = np.hstack([columns, count + 2 * span + np.arange(3)])
        rows = np.repeat(np.arange(len(places)), values.shape[1])
        shape = len(places), len(self._is_bump) // self.bands
        around = sparse.csr_array((values.ravel(), (rows, columns.ravel())), shape)
        return _by_band(self._between_bands(places.imag), around)

    def strips(self, loads: Array) -> list[tuple[bumps.Chain, Array]]:
        """Each strip of each band, as if that band's pressure lay on its whole width."""
        forces = (self._drive @ loads)[self._is_bump].reshape(-1, self.corrugation.per_strip)
        return [bumps.under_loads(self.corrugation.bump, own[::-1], CREEP) for own in forces]

    def mismatch(self, position: Array, loads: Array) -> Mismatch:
        target, slope, is_bump = self._drive @ loads, self._drive.copy(), self._is_bump
        try:
            strips = self.strips(loads)
        except bumps.CollapseError as error:
            raise np.linalg.LinAlgError(str(error)) from error
        target[is_bump] = np.concatenate([chain.deflection[::-1] for chain, _ in strips])
        slope[is_bump] = linalg.block_diag(*(own[::-1, ::-1] for _, own in strips)) @ slope[is_bump]
        return Mismatch(position - target, np.eye(len(position)), -slope)

    def compliance(self, position: Array, is_stuck: bool = False) -> Array:
        """The bumps slide freely in a vibration, or else not at all."""
        scale = np.ones(len(position))
        stiffness = self.corrugation.bump.free_stiffness(position[self._is_bump])
        scale[self._is_bump] = 0.0 if is_stuck else 1 / stiffness
        return scale[:, None] * self._drive

    def deflections(self, position: Array) -> Array:
        return position[self._is_bump]

    @cached_property
    def _is_bump(self) -> Array:
        count = self.corrugation.count
        return np.tile(
            np.arange(count + self.corrugation.sags * (2 * count + 3)) < count, self.bands
        )

    @cached_property
    def _drive(self) -> Array:
        """From the loads to the force on each bump and the pressure at each node."""
        own, nodes = self.corrugation, 2 * self.corrugation.count + 3
        turns = (
            np.linspace(-0.5, own.count + 0.5, own.top.samples * (own.count + 1) + 1) / own.count
        )
        is_on_foil = (turns > 0) & (turns < 1)
        samples = is_on_foil[:, None] * self._splines(turns.clip(0, 1)).toarray()
        pressures = own.top.at_nodes(nodes) @ samples
        forces = self.journal.length * top_foil.bump_loads(self.pitch, nodes)[2:-1:2] @ pressures
        band = np.vstack([forces, pressures]) if own.sags else forces
        return np.kron(np.eye(self.bands), band) @ self._fit

    def _between_bands(self, heights: Array) -> Array:
        """Straight from one band's middle to the next, and on to the sleeve's ends."""
        if self.bands == 1:
            return np.ones((len(heights), 1))
        middles = (self.band_edges[:-1] + self.band_edges[1:]) / 2
        lines = BSpline(np.pad(middles, 1, mode="edge"), np.eye(self.bands), 1)
        return lines(heights if self.journal.skew else np.abs(heights).clip(middles[0]))


def lining_of(journal: Journal, points: Quadrature, cells: int) -> Lining | None:
    """None for a rigid sleeve, and for a foil that gives way to the local pressure alone."""
    if (foil := journal.foil) is None:
        return None
    if isinstance(foil.support, Corrugation):
        return BumpLining(journal, foil, points, cells, foil.support)
    return (
        MeanLining(journal, foil, points, cells, foil.support)
        if foil.deflection == "mean"
        else None
    )


def _by_band(shares: Array, around: sparse.csr_array) -> sparse.csr_array:
    return sparse.hstack([sparse.diags_array(share) @ around for share in shares.T], format="csr")
