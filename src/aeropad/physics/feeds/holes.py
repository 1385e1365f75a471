"""Feed through round holes, and the usual ways to lay them out."""

import cmath
from collections import Counter
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from aeropad.physics.feeds import Pocket
from aeropad.physics.restrictors import Restrictor


@dataclass(frozen=True)
class HoleSize:
    """A diameter of `fixed` plus `ratio` times the swept one."""

    ratio: float = 1.0
    fixed: float = 0.0

    def describe(self) -> str:
        return f"{self.fixed * 1e3:g} mm" if self.fixed else f"{self.ratio:g} d"


@dataclass(frozen=True)
class HoleFeed:
    centres: tuple[complex, ...]
    restrictor: Restrictor
    pocket: Pocket | None = None
    sizes: tuple[HoleSize, ...] = ()
    """One for each hole, unless all have the swept diameter."""
    seepage: ClassVar[float] = 0.0

    def describe(self) -> str:
        count = len(self.centres)
        text = f"{count} {'hole' if count == 1 else 'holes'}, {self.restrictor.kind} restrictor"
        if self.sizes:
            sizes = (f"{n} of {size.describe()}" for size, n in Counter(self.sizes).items())
            text += f" ({', '.join(sizes)})"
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


def bolt_circle(
    diameter: float, count: int, first_angle: float = 0.0, last_angle: float | None = None
) -> tuple[complex, ...]:
    """All round, or evenly from the first angle to the last."""
    span, steps = (
        (cmath.tau, count) if last_angle is None else (last_angle - first_angle, count - 1)
    )
    return tuple(
        cmath.rect(diameter / 2, first_angle + span * hole / max(steps, 1)) for hole in range(count)
    )
