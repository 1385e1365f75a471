"""Artificial diffusion, against the wiggles that fast sliding makes in the wake of a pocket.

It acts only where an element is too large for the layer that it holds, and brings that element's
Péclet number down to what its nodes can follow. It conserves mass, but is of first order.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from aeropad.fem.moving.space import Space
from aeropad.physics.arrays import Array


@dataclass(frozen=True)
class Flux:
    """At the flux points. Mass flows along carried - conductivity grad u."""

    pressure: Array
    gap: Array
    conductivity: Array
    slip: Array
    """The part of the conductivity that slip gives."""
    carried: Array


@dataclass(frozen=True)
class Smoothing:
    """The term and its derivatives, as those of the residual."""

    space: Space
    rows: Array
    """The flux points at which it acts."""
    along: sparse.csr_array
    slope: Array
    strength: Array
    strength_by_square: Array
    strength_by_gap: Array

    @classmethod
    def of(
        cls, space: Space, where: Array, flux: Flux, velocity: complex, square: Array
    ) -> "Smoothing | None":
        forward = velocity / abs(velocity)
        length, width = space.extents(forward), space.extents(1j * forward)
        drift = np.abs(flux.carried) / (2 * flux.pressure**2)
        # Across the motion it is scaled so that a slender element feels both directions alike.
        needed = (
            where[space.flux_points]
            * drift
            / 4
            * np.array([length, np.minimum(width**2 / length, length)])
        )
        is_across, rows = np.nonzero(needed > flux.conductivity)
        if not len(rows):
            return None
        turn = sparse.diags_array(1 / (forward * 1j**is_across))
        along = (turn @ space.gradient[rows]).real
        strengths = (
            needed - flux.conductivity,
            (flux.slip - needed) / (2 * flux.pressure**2),
            (needed - 3 * flux.conductivity + flux.slip) / flux.gap,
        )
        own = ((space.areas * strength)[is_across, rows] for strength in strengths)
        return cls(space, rows, along, along @ square, *own)

    @property
    def outflow(self) -> Array:
        return self.along.T @ (self.strength * self.slope)

    @property
    def by_square(self) -> sparse.csr_array:
        values = self.space.points.sampler[self.rows]
        growth = sparse.diags_array(self.strength_by_square * self.slope) @ values
        return self.along.T @ (sparse.diags_array(self.strength) @ self.along + growth)

    @property
    def by_gap(self) -> sparse.csc_array:
        entries = self.strength_by_gap * self.slope, (np.arange(len(self.rows)), self.rows)
        shape = len(self.rows), len(self.space.points.places)
        return self.along.T @ sparse.csr_array(entries, shape)
