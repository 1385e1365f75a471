"""Feed through round holes, and the usual ways to lay them out."""

import cmath
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from aeropad.physics.feeds import Pocket
from aeropad.physics.restrictors import Restrictor


@dataclass(frozen=True)
class HoleFeed:
    centres: tuple[complex, ...]
    restrictor: Restrictor
    pocket: Pocket | None = None
    seepage: ClassVar[float] = 0.0

    def describe(self) -> str:
        count = len(self.centres)
        text = f"{count} {'hole' if count == 1 else 'holes'}, {self.restrictor.kind} restrictor"
        if self.pocket:
            text += (
                f", pockets {self.pocket.diameter * 1e3:g} mm across "
                f"and {self.pocket.depth * 1e6:g} µm deep"
            )
        return text


def grid(corner: complex, columns: int, rows: int, filled: bool = False) -> tuple[complex, ...]:
    """The border (or all) of a grid from -corner to corner. A lone row or column is centred."""
    xs = np.linspace(-corner.real, corner.real, columns) if columns > 1 else [0.0]
    ys = np.linspace(-corner.imag, corner.imag, rows) if rows > 1 else [0.0]
    return tuple(
        complex(x, y)
        for row, y in enumerate(ys)
        for column, x in enumerate(xs)
        if filled or row in (0, rows - 1) or column in (0, columns - 1)
    )


def bolt_circle(diameter: float, count: int, first_angle: float = 0.0) -> tuple[complex, ...]:
    return tuple(
        cmath.rect(diameter / 2, first_angle + cmath.tau * hole / count) for hole in range(count)
    )
