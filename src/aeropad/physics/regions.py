"""Parts of a pad's face that are sunk, or open to a set pressure."""

from dataclasses import dataclass

from aeropad.physics.shapes.contour import Contour


@dataclass(frozen=True)
class Recess:
    """Where recesses, pockets and grooves overlap, the deepest counts."""

    shape: Contour
    depth: float


@dataclass(frozen=True)
class Opening:
    """So deep that all of it is at one pressure. The film ends at its edge."""

    shape: Contour
    pressure: float | None = None
    """Absolute; None for a vent, which is at ambient."""
