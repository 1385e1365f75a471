"""Feed through a porous layer: Darcy flow straight across it, and no slip at its face."""

from dataclasses import dataclass
from typing import ClassVar


@dataclass(frozen=True)
class PorousFeed:
    permeability: float
    thickness: float
    centres: ClassVar[tuple[complex, ...]] = ()
    restrictor: ClassVar[None] = None
    pocket: ClassVar[None] = None

    @property
    def seepage(self) -> float:
        return 12 * self.permeability / self.thickness

    def describe(self) -> str:
        return (
            f"porous layer {self.thickness * 1e3:g} mm thick, "
            f"permeability {self.permeability:.4g} m²"
        )
