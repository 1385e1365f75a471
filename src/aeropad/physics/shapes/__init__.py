"""Outlines of pads. A new shape is a module with one class that meets `Shape`."""

from dataclasses import dataclass
from typing import Protocol

from aeropad.physics.arrays import Array
from aeropad.physics.curves import Curve, Places

# One hole, or one row of them, encloses nothing, so the plateau is given at least this share.
SMALLEST_PLATEAU = 0.1


@dataclass(frozen=True)
class Plateau:
    """The lumped picture of a pad: P0 inside the ring of holes, falling linearly outside it."""

    area: float
    effective_area: float
    """S in F = S (P0 - pa)."""
    leakage: float
    """b/cx + a/cy in G = h³ (P0² - pa²) / (12 mu R T) * (b/cx + a/cy)."""


class Shape(Protocol):
    """A region. That of a pad has its centroid at the origin."""

    @property
    def edges(self) -> tuple[Curve, ...]:
        """The curves that are open to ambient."""

    @property
    def corner(self) -> complex:
        """The upper right corner of the least box about the origin that holds it."""

    @property
    def reach(self) -> float:
        """Distance from the centre to the farthest point."""

    @property
    def breadth(self) -> float:
        """The way across, which sets the size of elements."""

    @property
    def area(self) -> float: ...

    def clearance(self, places: Places) -> Array:
        """Distance to the nearest edge, negative outside."""

    def plateau(self, fed: Array) -> Plateau:
        """The lumped constants when the places `fed` are close to hole pressure."""

    def describe(self) -> str: ...
