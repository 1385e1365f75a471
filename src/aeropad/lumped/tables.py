"""Local cubic interpolation between knots, continued in a straight line outside them."""

from dataclasses import dataclass
from itertools import permutations

import numpy as np

from aeropad.physics.arrays import Array


@dataclass(frozen=True)
class Stencil:
    """For each point: up to four knots, their weights, and the weights' derivatives."""

    index: Array
    weights: Array
    slopes: Array


def stencil(knots: Array, values: Array) -> Stencil:
    count = min(4, len(knots))
    inside = np.clip(values, knots[0], knots[-1])
    first = np.clip(np.searchsorted(knots, inside, side="right") - 2, 0, len(knots) - count)
    index = np.arange(count)[:, None] + first
    near = knots[index]
    weights, slopes = np.ones(index.shape), np.zeros(index.shape)
    for own, other in permutations(range(count), 2):
        span = near[own] - near[other]
        factor = (inside - near[other]) / span
        slopes[own] = slopes[own] * factor + weights[own] / span
        weights[own] *= factor
    return Stencil(index.T, (weights + slopes * (values - inside)).T, slopes.T)


def log_stencil(knots: Array, values: Array) -> Stencil:
    """Interpolates in the logarithm. A lone knot may be 0, as a porous pad's diameter is."""
    if len(knots) == 1:
        return stencil(knots, values)
    in_log = stencil(np.log(knots), np.log(values))
    return Stencil(in_log.index, in_log.weights, in_log.slopes / values[:, None])


@dataclass(frozen=True)
class Table:
    """`values` has an axis for the diameters, one for the gaps, and any number more."""

    diameters: Array
    gaps: Array
    values: Array

    @classmethod
    def constant(cls, value: Array | float) -> "Table":
        return cls(np.ones(1), np.ones(1), np.asarray(value, dtype=float)[None, None])

    def at(self, diameter: Array, gap: Array) -> tuple[Array, Array]:
        """The values and their derivatives by the gap."""
        across, along = log_stencil(self.diameters, diameter), log_stencil(self.gaps, gap)
        corners = self.values[across.index[:, :, None], along.index[:, None, :]]
        by_gap = np.einsum("ni,nij...->nj...", across.weights, corners)
        return (
            np.einsum("nj,nj...->n...", along.weights, by_gap),
            np.einsum("nj,nj...->n...", along.slopes, by_gap),
        )

    def held_at(self, diameter: Array, gap: Array) -> tuple[Array, Array]:
        """As `at`, but constant beyond the first and last gap."""
        inside = np.clip(gap, self.gaps[0], self.gaps[-1])
        values, slopes = self.at(diameter, inside)
        slopes[inside != gap] = 0.0
        return values, slopes
