"""The foils that line a compliant bearing."""

import math
from dataclasses import dataclass
from typing import Literal

from aeropad.components.journal.equations.bumps import Bump
from aeropad.components.journal.equations.top_foil import TopFoil


@dataclass(frozen=True)
class Corrugation:
    """Evenly spaced bumps, in strips that are welded at the end toward which the shaft turns."""

    bump: Bump
    count: int
    strips: int
    top: TopFoil
    sags: bool = True

    @property
    def per_strip(self) -> int:
        return self.count // self.strips

    @property
    def has_friction(self) -> bool:
        return bool(self.bump.sleeve_friction or self.bump.top_friction)


@dataclass(frozen=True)
class Foil:
    support: float | Corrugation
    """A stiffness per area, or the bumps themselves."""
    deflection: Literal["mean", "local"] = "mean"
    weld_angle: float = math.pi / 2
    loss_factor: float = 0.0

    @property
    def corrugation(self) -> Corrugation | None:
        return self.support if isinstance(self.support, Corrugation) else None

    def describe(self) -> str:
        if isinstance(self.support, Corrugation):
            return f"foil on {self.support.count} bumps"
        return f"foil on {self.support:.4g} N/m³"
