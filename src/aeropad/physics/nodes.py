"""The places of known or balanced pressure that a film joins.

A feed node is a hole, a class of holes that symmetry makes equal, or the back of a porous layer.
A held node stands for the openings that are kept at one pressure other than ambient.
"""

from dataclasses import dataclass

import numpy as np

from aeropad.physics.arrays import Array, Values
from aeropad.physics.gas import Gas
from aeropad.physics.restrictors import Restrictor, Throat

Rows = tuple[tuple[float, ...], ...]


@dataclass(frozen=True)
class RimTable:
    """What the holes open into, where that changes with their size: a row for each node.

    The columns belong to the swept `diameters`. Values are linear between them, and level beyond.
    """

    diameters: tuple[float, ...]
    gap_rises: Rows
    groove_sections: Rows

    def __post_init__(self) -> None:
        lengths = {len(row) for row in (*self.gap_rises, *self.groove_sections)}
        if lengths != {len(self.diameters)} or min(np.diff(self.diameters), default=0) <= 0:
            raise ValueError("a table of rims needs a value for each of its ascending diameters")

    def at(self, diameter: Values) -> tuple[Array, Array]:
        rises, sections = (
            np.stack([np.interp(diameter, self.diameters, row) for row in rows], axis=-1)
            for rows in (self.gap_rises, self.groove_sections)
        )
        return rises, sections


@dataclass(frozen=True)
class Nodes:
    restrictor: Restrictor | None
    """None holds the feed nodes at the supply pressure."""
    counts: tuple[int, ...] = (1,)
    gap_rises: tuple[float, ...] = (0.0,)
    """The gap at each node's restrictor, less the pad's gap."""
    groove_sections: tuple[float, ...] = (0.0,)
    """What grooves add to the curtain round each node's rim."""
    diameter_ratios: tuple[float, ...] = ()
    fixed_diameters: tuple[float, ...] = ()
    """A node's diameter is this plus its ratio times the swept one; by default, the swept one."""
    rims: RimTable | None = None
    """In place of `gap_rises` and `groove_sections`."""
    held: tuple[float, ...] = ()
    """The absolute pressures of the held nodes, which come after the feed's."""

    def __post_init__(self) -> None:
        for name, default in (("diameter_ratios", 1.0), ("fixed_diameters", 0.0)):
            object.__setattr__(self, name, getattr(self, name) or (default,) * len(self.counts))
        lists = [self.gap_rises, self.groove_sections, self.diameter_ratios, self.fixed_diameters]
        tables = [self.rims.gap_rises, self.rims.groove_sections] if self.rims else []
        if {*map(len, lists), *map(len, tables)} != {len(self.counts)}:
            raise ValueError("the lists that describe the nodes differ in length")
        if min(self.counts, default=0) < 1:
            raise ValueError("every node needs a count of at least 1")

    @property
    def size(self) -> int:
        """Feed nodes and held nodes together."""
        return len(self.counts) + len(self.held)

    def held_squares(self, gas: Gas) -> Array:
        return np.square(self.held) - gas.ambient_pressure**2

    def lowest_pressure(self, gas: Gas) -> float:
        return min([gas.ambient_pressure, *self.held])

    def diameters(self, swept: Values) -> Array:
        return np.asarray(swept)[..., None] * self.diameter_ratios + self.fixed_diameters

    def rim(self, swept: Values) -> tuple[Array, Array]:
        """Each node's gap rise and groove section at a swept diameter."""
        if self.rims:
            return self.rims.at(swept)
        return np.array(self.gap_rises), np.array(self.groove_sections)

    def throat(self, gas: Gas, diameter: Values, gap: Values) -> Throat:
        """For the swept `diameter` and the pad's true gap, with a last axis for the feed nodes."""
        if self.restrictor is None:
            raise ValueError("nodes at supply pressure have no throat")
        rises, sections = self.rim(diameter)
        local_gap = np.asarray(gap)[..., None] + rises
        return self.restrictor.throat(gas, self.diameters(diameter), local_gap, sections)
