"""The hardware of a journal bearing."""

import math
from dataclasses import dataclass

from aeropad.components.journal.equations.foil import Foil
from aeropad.physics.feeds import Pocket
from aeropad.physics.feeds.porous import PorousFeed
from aeropad.physics.gas import Gas
from aeropad.physics.restrictors import Restrictor

RPM = math.tau / 60


@dataclass(frozen=True)
class Holes:
    """Rows of evenly spaced holes, at axial places that count from the middle."""

    count: int
    rows: tuple[float, ...]
    diameter: float
    restrictor: Restrictor
    pocket: Pocket | None = None
    first_angle: float = 0.0

    @property
    def reach(self) -> float:
        """The radius of a hole with its pocket."""
        return (self.pocket.diameter if self.pocket else self.diameter) / 2

    def describe(self) -> str:
        rows = "1 row" if len(self.rows) == 1 else f"{len(self.rows)} rows"
        text = (
            f"{rows} of {self.count} {self.restrictor.kind} holes {self.diameter * 1e3:g} mm wide"
        )
        return text + " with pockets" * bool(self.pocket)


@dataclass(frozen=True)
class Journal:
    diameter: float
    length: float
    clearance: float
    """Radial."""
    gas: Gas
    supply: float
    """Ambient for a bearing with no feed."""
    feed: Holes | PorousFeed | None = None
    foil: Foil | None = None
    skew: complex = 0j
    """What the shaft's offset grows by, for each metre along z."""
    mean_free_path: float = 0.0
    """At ambient pressure; zero for no slip."""

    @property
    def radius(self) -> float:
        return self.diameter / 2

    @property
    def kind(self) -> str:
        return {Holes: "holes", PorousFeed: "porous"}.get(type(self.feed), "none")

    @property
    def seepage(self) -> float:
        return self.feed.seepage if isinstance(self.feed, PorousFeed) else 0.0

    @property
    def rate(self) -> float:
        """About how fast a disturbance drains from the centred film, in rad/s."""
        curvature = 1 / self.radius**2 + (math.pi / self.length) ** 2
        conductance = self.clearance**2 * curvature + self.seepage / self.clearance
        return (self.gas.ambient_pressure + self.supply) * conductance / (24 * self.gas.viscosity)

    def bearing_number(self, speed: float) -> float:
        slenderness = self.radius / self.clearance
        return 6 * self.gas.viscosity * speed * slenderness**2 / self.gas.ambient_pressure

    def rigid_film(self, offset: complex) -> float:
        """The least film that a sleeve with no give leaves, which is at one of its ends."""
        return self.clearance - max(
            abs(offset + end * self.skew * self.length / 2) for end in (-1, 1)
        )

    def describe(self) -> str:
        parts = [
            f"journal {self.diameter * 1e3:g} mm across and {self.length * 1e3:g} mm long, "
            f"clearance {self.clearance * 1e6:g} µm"
        ]
        if self.feed:
            parts.append(f"{self.feed.describe()}, at {self.supply / 1e5:g} bar abs")
        else:
            parts.append(self.foil.describe() if self.foil else "self-acting")
        if self.skew:
            parts.append(f"misaligned by {abs(self.skew) * 1e6:.4g} µrad")
        return "; ".join(parts)
