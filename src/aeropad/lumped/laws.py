"""The laws L(h) that tie the plateau pressure P0 to the hole pressure P2.

As in the literature, their coefficients are for a gap in µm. The functions here take metres.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from aeropad.errors import InputError
from aeropad.lumped.tables import log_stencil, stencil
from aeropad.physics.arrays import Array, Values
from aeropad.physics.points import OperatingPoints

LawKind = Literal["exponential", "gaussian"]
LAW_KINDS: tuple[LawKind, ...] = ("exponential", "gaussian")
MICROMETRE = 1e-6
# Three coefficients, and one more value to judge them by.
FEWEST_GAPS = 4


def check_gap_count(count: int, fewest: int = FEWEST_GAPS, where: str = "") -> None:
    if count < fewest:
        raise InputError(
            f"too few gaps to fit{where}: {count}. Give at least {fewest} different gaps."
        )


@dataclass(frozen=True)
class Law:
    """L = a - b^(c/h) if exponential, L = a exp(-((h - b)/c)²) if Gaussian."""

    kind: LawKind
    a: Values
    b: Values
    c: Values

    def at(self, gap: Values) -> tuple[Array, Array]:
        """The ratio and its derivative by the gap."""
        h = np.asarray(gap) / MICROMETRE
        if self.kind == "exponential":
            exponent = self.c * np.log(self.b) / h
            power = np.exp(exponent)
            return self.a - power, power * exponent / gap
        distance = (h - self.b) / self.c
        value = self.a * np.exp(-(distance**2))
        return value, -2 * value * distance / (self.c * MICROMETRE)


# Quoted by Albano (2023) for pads whose holes a groove joins.
GROOVED_PAD_LAW = Law("exponential", 1.0, 0.02, 5.0)


@dataclass(frozen=True)
class LawTable:
    """A law for each diameter and supply; `coefficients` has a last axis for a, b and c."""

    kind: LawKind
    diameters: Array
    supplies: Array
    coefficients: Array

    def at(self, points: OperatingPoints) -> tuple[Array, Array]:
        """Interpolates the laws' values: their coefficients are too strongly correlated."""
        across = log_stencil(self.diameters, points.hole_diameter)
        along = stencil(self.supplies, points.supply_pressure)
        corners = across.index[:, :, None] * len(self.supplies) + along.index[:, None, :]
        law = Law(self.kind, *(self.coefficients[..., k].take(corners) for k in range(3)))
        weights = across.weights[:, :, None] * along.weights[:, None, :]
        values, slopes = law.at(points.gap[:, None, None])
        return np.einsum("nij,nij->n", weights, values), np.einsum("nij,nij->n", weights, slopes)
