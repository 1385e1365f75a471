"""Feed through a porous layer: Darcy flow straight across it, and no slip at its face."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from aeropad.physics.arrays import Array

# Quartic elements through the layer's thickness, finest at the face, where fast motions act.
ELEMENT_ENDS = (0.0, 0.04, 0.25, 1.0)
DEGREE = 4
LOBATTO_PLACES = np.array([-1.0, -((3 / 7) ** 0.5), 0.0, (3 / 7) ** 0.5, 1.0])
LOBATTO_WEIGHTS = np.array([9.0, 49.0, 64.0, 49.0, 9.0]) / 90


@dataclass(frozen=True)
class Ladder:
    """The layer under a unit of face, as levels from the film to the back."""

    conduction: Array
    """Over the layer's seepage."""
    depths: Array
    """The volume of gas at each level."""


@dataclass(frozen=True)
class PorousFeed:
    permeability: float
    thickness: float
    porosity: float | None = None
    """The pores' share of the layer's volume. It matters in time only."""
    skin_share: float = 0.0
    """The part of the layer's resistance that lies in a thin skin at the face."""
    centres: ClassVar[tuple[complex, ...]] = ()
    restrictor: ClassVar[None] = None
    pocket: ClassVar[None] = None

    @property
    def seepage(self) -> float:
        return 12 * self.permeability / self.thickness

    def ladder(self) -> Ladder:
        if not self.porosity:
            return Ladder(np.array([[1.0, -1.0], [-1.0, 1.0]]), np.zeros(2))
        powers = np.vander(LOBATTO_PLACES, increasing=True)
        slopes = (powers[:, :-1] * np.arange(1, DEGREE + 1)) @ np.linalg.inv(powers)[1:]
        first = 1 if self.skin_share else 0
        count = first + DEGREE * (len(ELEMENT_ENDS) - 1) + 1
        conduction, depths = np.zeros((count, count)), np.zeros(count)
        if self.skin_share:
            conduction[:2, :2] = np.array([[1, -1], [-1, 1]]) / self.skin_share
        for number, half in enumerate(np.diff(ELEMENT_ENDS) / 2):
            own = slice(first + DEGREE * number, first + DEGREE * (number + 1) + 1)
            conduction[own, own] += (
                (slopes.T * LOBATTO_WEIGHTS) @ slopes / half / (1 - self.skin_share)
            )
            depths[own] += LOBATTO_WEIGHTS * half * self.porosity * self.thickness
        return Ladder(conduction, depths)

    def describe(self) -> str:
        return (
            f"porous layer {self.thickness * 1e3:g} mm thick, "
            f"permeability {self.permeability:.4g} m²"
        )
