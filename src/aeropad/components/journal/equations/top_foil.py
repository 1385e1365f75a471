"""The top foil between its bumps: each span is a beam clamped at both ends, after Kim and Park.

The pressure on a span is the parabola through its two ends and its middle. Those places are the
nodes, half a pitch apart. The five-node form first smooths pressures that lie twice as close.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import sparse

from aeropad.physics.arrays import Array

# From the pressures at a span's three nodes to a, b and c in a s² + b s + c, s in half pitches.
PARABOLA = np.array([[0.5, -1.0, 0.5], [-1.5, 2.0, -0.5], [1.0, 0.0, 0.0]])
# The load on the two half spans beside a bump, from the five nodes round it, per half pitch.
BUMP_STENCIL = np.array([-1, 8, 10, 8, -1]) / 12
SMOOTHING = np.array([1, 2, 1]) / 4


@dataclass(frozen=True)
class TopFoil:
    thickness: float
    youngs_modulus: float
    form: Literal["three-node", "five-node"] = "three-node"

    @property
    def samples(self) -> int:
        """How many pressures it takes for each pitch."""
        return 2 if self.form == "three-node" else 4

    def sag(self, pitch: float, fractions: Array) -> Array:
        """At these fractions of a span, for a pascal at each of its three nodes."""
        s = 2 * fractions[:, None]
        shear, moment = -np.array([8 / 15, 3 / 5, 1]), np.array([4 / 15, 4 / 15, 1 / 3])
        powers = s ** np.array([6, 5, 4]) / [360, 120, 24]
        shapes = powers + shear * s**3 / 6 + moment * s**2 / 2
        return shapes @ PARABOLA * (pitch / 2) ** 4 / (self.youngs_modulus * self.thickness**3 / 12)

    def at_nodes(self, count: int) -> Array:
        """From the samples of pressure, the first and last on nodes, to that many nodes."""
        if self.form == "three-node":
            return np.eye(count)
        size = 2 * count - 1
        return sparse.diags_array(SMOOTHING, offsets=(-1, 0, 1), shape=(size, size)).toarray()[::2]


def bump_loads(pitch: float, count: int) -> Array:
    """From pressures at that many nodes to the load per width, were a bump under each of them."""
    stencil = sparse.diags_array(BUMP_STENCIL, offsets=range(-2, 3), shape=(count, count))
    return pitch / 2 * stencil.toarray()
