"""Narrow grooves in a moving film.

A groove adds, along its line, the flux of its own section less that of the film which it
replaces. Both follow the film's law, so they are further flux points: some at the groove's
depths, and one of negative weight at the face. Sliding, slip and stored gas then need no more.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy import sparse

from aeropad.fem.moving.space import Space
from aeropad.fem.quadrature import Quadrature
from aeropad.physics.arrays import Array
from aeropad.physics.grooves import Groove

# Equally weighted shares of the greatest depth that integrate a cubic across the section.
DEPTH_SHARES = {"rectangular": np.ones(1), "triangular": (leggauss(2)[0] + 1) / 2}
# From a quadratic's values at the three Gauss points of an edge to its slopes there.
_POWERS = np.vander(leggauss(3)[0], increasing=True)
DIFFERENCES = (_POWERS[:, :2] * (1, 2)) @ np.linalg.inv(_POWERS)[1:]


@dataclass(frozen=True)
class Lines:
    points: Quadrature
    gradient: sparse.csr_array
    """Along the line."""
    depths: Array

    @classmethod
    def of(cls, groove: Groove, volume: Quadrature, floor: Array) -> "Lines":
        """`volume` is a rule of `along_edges` that weighs the groove's volume below `floor`."""
        by_edge = sparse.kron(sparse.eye_array(len(floor) // 3), DIFFERENCES, format="csr")
        gradient = sparse.diags_array(1 / (by_edge @ volume.places).conj()) @ by_edge
        depths = np.outer([*DEPTH_SHARES[groove.section], 0.0], (groove.depth - floor).clip(0))
        total = depths.sum(axis=0)
        strip = np.divide(volume.weights, total, out=np.zeros(len(total)), where=total > 0)
        strips = [*[strip] * (len(depths) - 1), -(len(depths) - 1) * strip]
        return cls(
            Quadrature.join([Quadrature(volume.sampler, own, volume.places) for own in strips]),
            sparse.vstack([gradient @ volume.sampler] * len(depths), format="csr"),
            depths.ravel(),
        )

    @classmethod
    def join(cls, parts: Sequence["Lines"]) -> "Lines":
        return cls(
            Quadrature.join([part.points for part in parts]),
            sparse.vstack([part.gradient for part in parts], format="csr"),
            np.concatenate([part.depths for part in parts]),
        )


@dataclass(frozen=True, kw_only=True)
class GroovedSpace(Space):
    """The points of the lines come first, and count as flux points."""

    plain: Space
    lines: Lines

    @classmethod
    def of(cls, plain: Space, lines: Lines) -> "GroovedSpace":
        own = {name: getattr(plain, name) for name in Space.__dataclass_fields__}
        return cls(**own, plain=plain, lines=lines)

    @property
    def flux_points(self) -> slice:
        return slice(0, len(self.lines.depths) + self.plain.flux_points.stop)

    @cached_property
    def points(self) -> Quadrature:
        return Quadrature.join([self.lines.points, self.plain.points])

    @cached_property
    def gradient(self) -> sparse.csr_array:
        return sparse.vstack([self.lines.gradient, self.plain.gradient], format="csr")

    @cached_property
    def areas(self) -> Array:
        return np.append(self.lines.points.weights, self.plain.areas)

    def outflow_by_point(self, flux: Array) -> sparse.csc_array:
        on_lines, in_film = np.split(flux, [len(self.lines.depths)])
        parts = [self._against(on_lines).real, self.plain.outflow_by_point(in_film)]
        return sparse.hstack(parts, format="csc")

    def outflow_matrix(self, conductivity: Array, drift: Array) -> sparse.csr_array:
        count, lines = len(self.lines.depths), self.lines
        along = self._against(conductivity[:count]) @ lines.gradient.conj()
        along += self._against(drift[:count]) @ lines.points.sampler
        return self.plain.outflow_matrix(conductivity[count:], drift[count:]) + along.real

    def _against(self, flux: Array) -> sparse.csc_array:
        """Its real part is each line point's share of `outflow`."""
        return self.lines.gradient.T @ sparse.diags_array(self.lines.points.weights * flux.conj())
