"""Diffusion along the motion, in the elements that hold a layer too thin for them.

Fast sliding leaves a layer just upstream of each edge, hole and step. Left unresolved, it makes
the pressure wiggle far upstream. This widens it to the element's size and touches nothing else,
so its error is of the order of that size, and it vanishes on a mesh that resolves the layer.
"""

import math
from dataclasses import dataclass

import numpy as np

from aeropad.fem.mesh import Mesh
from aeropad.fem.moving.space import Space
from aeropad.fem.quadrature import Quadrature
from aeropad.fem.system import System, local_rise
from aeropad.physics.arrays import Array
from aeropad.physics.gas import Gas

# An element's length over the layer's, at which a quadratic passes on the least of a wiggle.
PECLET = math.sqrt(12)
# Depths that differ by less than this are no step.
LEAST_STEP = 1e-9


@dataclass(frozen=True)
class Layers:
    slopes: Quadrature
    """Samples the derivative of u along the motion."""
    rises: Array
    reaches: Array
    """The speed times the length of each point's element along the motion."""

    @classmethod
    def of(cls, system: System, space: Space) -> "Layers":
        """`space` is the system's, without its grooves."""
        velocity, mesh = system.pad.motion.velocity, space.mesh
        places = space.points.places[space.flux_points]
        is_edge = system.spread[:, : system.free].sum(axis=1) == 0
        is_edge |= _on_step(mesh, system.pad.depth(places).reshape(len(mesh.elements), -1))
        each = len(places) // len(mesh.elements)
        rows = np.flatnonzero(np.repeat(is_edge[mesh.elements].any(axis=1), each))
        reaches = np.ptp((mesh.nodes[mesh.elements] * velocity.conjugate()).real, axis=1)
        along = (space.gradient[rows] * velocity.conjugate()).real / abs(velocity)
        return cls(
            Quadrature(along, space.areas[rows], places[rows]),
            local_rise(system.pad, places[rows]),
            np.repeat(reaches, each)[rows],
        )

    def conductivity(self, gas: Gas, supply: float, gap: float) -> tuple[Array, Array]:
        """What is added to the film's h³, and its derivative by the gap."""
        local, pressure = gap + self.rises, math.sqrt(gas.ambient_pressure * supply)
        wanted = 6 * gas.viscosity * self.reaches / (PECLET * pressure)
        # The square keeps the stiffness continuous where the diffusion sets in.
        short = np.maximum(1 - local**2 / wanted, 0.0)
        return wanted * local * short**2, short * (wanted * short - 4 * local**2)


def _on_step(mesh: Mesh, depths: Array) -> Array:
    """For each node, from each element's depths. Those of a sloping floor overlap, once widened."""
    lowest, highest = np.full((2, len(mesh.nodes)), [[np.inf], [-np.inf]])
    spread = np.ptp(depths, axis=1, keepdims=True)
    np.minimum.at(lowest, mesh.elements, depths.max(axis=1, keepdims=True) + spread)
    np.maximum.at(highest, mesh.elements, depths.min(axis=1, keepdims=True) - spread)
    return highest - lowest > LEAST_STEP
