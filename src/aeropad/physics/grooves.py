"""Narrow grooves, which conduct along their centre line."""

from dataclasses import dataclass
from typing import Literal

from aeropad.physics.curves import Curve


@dataclass(frozen=True)
class Groove:
    path: tuple[Curve, ...]
    width: float
    depth: float
    """At the deepest point."""
    section: Literal["triangular", "rectangular"] = "triangular"

    @property
    def area(self) -> float:
        return self._moment(1)

    @property
    def conductance(self) -> tuple[float, float, float]:
        """The integral across the section of (h + depth(y))³ - h³, as coefficients of 1, h, h²."""
        return self._moment(3), 3 * self._moment(2), 3 * self._moment(1)

    def _moment(self, power: int) -> float:
        fullness = 1 / (power + 1) if self.section == "triangular" else 1.0
        return fullness * self.width * self.depth**power
