"""The flow through restrictors in either direction, for a film can rise above its supply."""

from dataclasses import dataclass, replace

import numpy as np

from aeropad.physics.arrays import Array
from aeropad.physics.balance import Nodes
from aeropad.physics.gas import Gas
from aeropad.physics.restrictors import flow_function

SMALLEST_ROOT_DROP = 1e-7
DIFFERENCE = 1e-5


@dataclass(frozen=True)
class Inflow:
    """It works with s = ±sqrt(1 - lower / higher pressure), in which the law is smooth."""

    nodes: Nodes
    diameter: float
    gas: Gas
    supply: float

    def flow(self, square: Array, gaps: Array) -> Array:
        """Mass flow into each node, whose u is `square` and whose local gap is in `gaps`."""
        return self._flow(self._root_drop(square), gaps)

    def slopes(self, square: Array, gaps: Array) -> tuple[Array, Array]:
        """Derivatives of the flow by u and by the gap."""
        root, up, down = self._root_drop(square), 1 + DIFFERENCE, 1 - DIFFERENCE
        by_root = (self._flow(up * root, gaps) - self._flow(down * root, gaps)) / root
        by_gap = (self._flow(root, up * gaps) - self._flow(root, down * gaps)) / gaps
        return by_root / self._square_slope(root) / (up - down), by_gap / (up - down)

    def stepped(self, square: Array, step: Array) -> Array:
        """A Newton step along u or along s, whichever goes less far.

        The film is linear in u and the restrictor in s, and each overshoots along the other.
        """
        root = self._root_drop(square)
        root = np.clip(root + step / self._square_slope(root), -0.999, 0.999)
        along_root = self._pressure(root) ** 2 - self.gas.ambient_pressure**2 - square
        return square + np.where(np.abs(along_root) < np.abs(step), along_root, step)

    def _flow(self, root: Array, gaps: Array) -> Array:
        local = replace(self.nodes, gap_rises=tuple(gaps))
        upstream = np.maximum(self.supply, self._pressure(root))
        flux = np.sign(root) * upstream * flow_function(np.abs(root), self.gas)[0]
        throat = local.throat(self.gas, self.diameter, 0.0)
        return np.array(local.counts) * throat.mass_flow(flux / np.sqrt(self.gas.rt))

    def _root_drop(self, square: Array) -> Array:
        pressure = np.sqrt(self.gas.ambient_pressure**2 + square)
        drop = (self.supply - pressure) / np.maximum(self.supply, pressure)
        return np.copysign(np.maximum(np.sqrt(np.abs(drop)), SMALLEST_ROOT_DROP), drop)

    def _pressure(self, root: Array) -> Array:
        return self.supply * (1 - root**2) ** np.sign(root)

    def _square_slope(self, root: Array) -> Array:
        return -4 * self._pressure(root) ** 2 * np.abs(root) / (1 - root**2)
