"""A quadratic in all the causes, through finite-element solves, that answers for any sample."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd

from aeropad.physics.arrays import Array
from aeropad.sizing.figures import FIGURES
from aeropad.sizing.tolerancing.effects import Effects, Workshop


@dataclass(frozen=True)
class Surface:
    """It is in asinh(figure / scale): logarithmic for a figure that stays far from zero."""

    nominal: pd.Series
    scale: Array
    linear: Array
    square: Array
    """Both have a row for each cause and each hole."""
    pairs: list[tuple[int, int]]
    crossed: Array
    effects: Effects

    @classmethod
    def through(cls, shop: Workshop, effects: Effects) -> "Surface":
        nominal = shop.nominal
        small = np.array([FIGURES[name].small for name in nominal.index])
        scale = np.maximum(small, (effects.highest - effects.lowest).to_numpy() / 2)

        def graded(changes: pd.DataFrame) -> Array:
            values = (nominal + changes.fillna(0.0)).to_numpy(float)
            return np.arcsinh(values / scale) - np.arcsinh(nominal.to_numpy() / scale)

        plus, minus = graded(effects.plus), graded(effects.minus)
        pairs, crossed = list(combinations(range(len(shop.causes)), 2)), np.zeros((0, len(scale)))
        if pairs:
            alone, (first, second) = np.eye(len(shop.causes)), np.transpose(pairs)
            shares = np.vstack([alone, alone[first] + alone[second]])
            solved = graded(shop.samples(shares, "Pairs of causes") - nominal)
            crossed = solved[len(alone) :] - solved[first] - solved[second]
        return cls(nominal, scale, (plus - minus) / 2, (plus + minus) / 2, pairs, crossed, effects)

    def at(self, shares: Array) -> pd.DataFrame:
        """The figures for each row of shares of the tolerances."""
        graded = np.arcsinh(self.nominal.to_numpy() / self.scale)
        graded = graded + shares @ self.linear + shares**2 @ self.square
        for (first, second), crossed in zip(self.pairs, self.crossed, strict=True):
            graded += np.outer(shares[:, first] * shares[:, second], crossed)
        table = pd.DataFrame(self.scale * np.sinh(graded), columns=self.nominal.index)
        table["least_clearance"] = table["gap"] - self._closing_gap(shares)
        if "angular_stiffness" in table:
            table["angular_stiffness"] = table.filter(like="angular_stiffness_").min(axis=1)
        return table

    def _closing_gap(self, shares: Array) -> Array:
        """A tilt brings an edge nearer whichever way it goes, so this has a kink at zero."""
        nominal, plus, minus = (
            np.asarray(own["gap"] - own["least_clearance"])
            for own in (self.nominal, self.effects.plus, self.effects.minus)
        )
        return nominal + shares.clip(min=0) @ plus - shares.clip(max=0) @ minus
