"""How gas enters the film. A new feed is a module with one class that meets `Feed`."""

from dataclasses import dataclass
from typing import Protocol

from aeropad.physics.restrictors import Restrictor


@dataclass(frozen=True)
class Pocket:
    """A round recess, concentric with its hole."""

    diameter: float
    depth: float


class Feed(Protocol):
    @property
    def centres(self) -> tuple[complex, ...]:
        """Where the holes are; empty for a feed without holes."""

    @property
    def restrictor(self) -> Restrictor | None:
        """What lies between the supply and the film's nodes; None where they are at supply."""

    @property
    def pocket(self) -> Pocket | None: ...

    @property
    def seepage(self) -> float:
        """s in div(h³ grad p²) = s (p² - P1²), in metres."""

    def describe(self) -> str: ...
