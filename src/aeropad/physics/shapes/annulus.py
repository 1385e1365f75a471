"""A ring-shaped pad, open to ambient on both sides."""

import math
from dataclasses import dataclass

import numpy as np

from aeropad.physics.arrays import Array
from aeropad.physics.curves import Circle, Curve, Places
from aeropad.physics.shapes import SMALLEST_PLATEAU, Plateau
from aeropad.physics.shapes.disc import Disc, cone_area


@dataclass(frozen=True)
class Annulus(Disc):
    inner_diameter: float

    @property
    def bore(self) -> float:
        return self.inner_diameter / 2

    @property
    def edges(self) -> tuple[Curve, ...]:
        return (*super().edges, Circle(0j, self.bore))

    @property
    def breadth(self) -> float:
        return self.reach - self.bore

    @property
    def area(self) -> float:
        return super().area - math.pi * self.bore**2

    def clearance(self, places: Places) -> Array:
        return np.minimum(super().clearance(places), np.abs(places) - self.bore)

    def plateau(self, fed: Array) -> Plateau:
        lands = np.array([np.abs(fed).min() - self.bore, self.reach - np.abs(fed).max()])
        lands *= min(1.0, (1 - SMALLEST_PLATEAU) * self.breadth / lands.sum())
        inner, outer = self.bore + float(lands[0]), self.reach - float(lands[1])
        return Plateau(
            area=math.pi * (outer**2 - inner**2),
            effective_area=cone_area(outer, self.reach) - cone_area(self.bore, inner),
            leakage=math.pi / math.log(self.reach / outer) + math.pi / math.log(inner / self.bore),
        )

    def describe(self) -> str:
        return f"annulus of diameters {self.inner_diameter * 1e3:g} and {self.diameter * 1e3:g} mm"
