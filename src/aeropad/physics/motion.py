"""What takes a film off the linear path: a guide that slides, and a gas that slips at the walls."""

import cmath
import math
from dataclasses import dataclass

from aeropad.errors import InputError
from aeropad.physics.gas import Gas

ROOM_AIR_FREE_PATH = 66e-9
# A thinner edge layer than this share of the pad's breadth gets a mesh graded for that share.
THIN_LAYER = 0.01


@dataclass(frozen=True)
class Motion:
    """False for a still film without slip."""

    velocity: complex = 0j
    """Of the guide, past the pad."""
    mean_free_path: float = 0.0
    """At ambient pressure; zero for no slip."""
    relaxation: float = 0.0
    """pa / (6 mu) of a sliding film's gas. Times h² / U it is the thickness of the edge layer."""

    def __bool__(self) -> bool:
        return bool(self.velocity or self.mean_free_path)

    @property
    def keys(self) -> str:
        """The study's keys that ask for it, for messages."""
        given = {"motion.sliding_speed": self.velocity, "gas.slip": self.mean_free_path}
        return " and ".join(key for key, value in given.items() if value)

    def keeps_mirror(self, normal: complex) -> bool:
        return (self.velocity * normal.conjugate()).real == 0

    def layers(self, clearance: float, gap: float, breadth: float) -> list[float]:
        """The layer at the trailing edge that a mesh must be graded for, if there is one."""
        if not self.velocity:
            return []
        layer = self.relaxation * max(clearance, gap / 2) ** 2 / abs(self.velocity)
        return [THIN_LAYER * breadth] if layer < THIN_LAYER * breadth else []

    def refuse(self, user: str) -> None:
        """For whatever knows only the still film."""
        if self:
            raise InputError(f"{user} cannot take {self.keys}. Leave that out of the study.")

    def describe(self) -> list[str]:
        parts = []
        if self.velocity:
            angle = math.degrees(cmath.phase(self.velocity)) % 360
            parts.append(f"guide sliding at {abs(self.velocity):g} m/s, {angle:g}° from +x")
        if self.mean_free_path:
            parts.append(f"slip with a mean free path of {self.mean_free_path * 1e9:.3g} nm")
        return parts


def mean_free_path_of(gas: Gas) -> float:
    """At ambient pressure. It goes as mu sqrt(R T) / p, and is scaled from that of room air."""

    def measure(gas: Gas) -> float:
        return gas.viscosity * math.sqrt(gas.rt) / gas.ambient_pressure

    return ROOM_AIR_FREE_PATH * (measure(gas) / measure(Gas()))
