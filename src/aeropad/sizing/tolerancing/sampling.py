"""The Monte Carlo, and its check against finite elements."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from aeropad.physics.arrays import Array
from aeropad.sizing.figures import FIGURES, Limit
from aeropad.sizing.tolerancing.effects import Effects, Workshop
from aeropad.sizing.tolerancing.surface import Surface

DISTRIBUTIONS = {
    "normal": "normal, with its tolerance at three standard deviations and cut off there",
    "uniform": "uniform within its tolerance",
}
CHECKS, SOLVED_SAMPLES, CONFIDENCE = 12, 200, 0.95
# The quadratic is given up if it misses a check by both this share of the figure's standard
# deviation, and this much on the graded scale.
MOST_ERROR_IN_DEVIATIONS, MOST_ERROR = 0.2, 0.003


@dataclass(frozen=True)
class MonteCarlo:
    distribution: str
    seed: int
    shares: Array
    """For each sample, the share of its tolerance that each cause and each hole takes."""
    figures: pd.DataFrame
    checks: pd.DataFrame | None
    """Some samples by finite elements; None if all of them are."""
    limits: Sequence[Limit]

    def meets(self, limit: Limit) -> Array:
        return np.asarray(limit.margin(self.figures) >= 0)

    @property
    def meets_all(self) -> Array:
        return np.all([self.figures["gap"].notna(), *map(self.meets, self.limits)], axis=0)

    @property
    def share(self) -> float:
        return float(self.meets_all.mean())

    @property
    def interval(self) -> tuple[float, float]:
        """Clopper and Pearson's, for the sampling error."""
        test = stats.binomtest(int(self.meets_all.sum()), len(self.figures))
        low, high = test.proportion_ci(CONFIDENCE)
        return float(low), float(high)

    @property
    def errors(self) -> pd.Series:
        """The largest difference of each figure from the finite elements."""
        if self.checks is None:
            return pd.Series(dtype=float)
        return (self.figures.loc[self.checks.index] - self.checks).abs().max().dropna()


def monte_carlo(
    shop: Workshop,
    effects: Effects,
    limits: Sequence[Limit],
    count: int,
    distribution: str,
    seed: int,
) -> MonteCarlo:
    """By the quadratic or, where that fails its check, by finite elements for fewer samples."""
    shares = _draw(distribution, seed, count, len(effects.plus))
    if effects.halves["gap"].notna().all():
        figures = Surface.through(shop, effects).at(shares)
        chosen = _to_check(figures, limits)
        checks = shop.samples(shares[chosen], "Checks").set_axis(chosen)
        estimate = MonteCarlo(distribution, seed, shares, figures, checks, limits)
        if _is_good(estimate, checks):
            return estimate
    shares = shares[:SOLVED_SAMPLES]
    figures = shop.samples(shares, "Samples")
    if not shop.with_dynamics:
        # The pad is far from hammer, or else the damping would have been solved.
        dynamic = [name for name in figures if FIGURES[name].is_dynamic]
        figures, limits = figures.drop(columns=dynamic), [x for x in limits if not x.is_hammer]
    return MonteCarlo(distribution, seed, shares, figures, None, limits)


def _draw(distribution: str, seed: int, count: int, width: int) -> Array:
    chances = np.random.default_rng(seed).random((count, width))
    if distribution == "uniform":
        return 2 * chances - 1
    tail = stats.norm.cdf(-3)
    return np.asarray(stats.norm.ppf(tail + chances * (1 - 2 * tail)) / 3)


def _to_check(figures: pd.DataFrame, limits: Sequence[Limit]) -> list[int]:
    """The samples that lie farthest out, where a quadratic is worst, and then the first ones."""
    worst = [int(np.argmin(limit.margin(figures))) for limit in limits]
    main = figures[["gap", "load", "stiffness", "flow"]]
    chosen = [*worst, *main.idxmin(), *main.idxmax(), *range(len(figures))[:CHECKS]]
    return sorted(list(dict.fromkeys(chosen))[:CHECKS])


def _is_good(estimate: MonteCarlo, checks: pd.DataFrame) -> bool:
    if checks["gap"].isna().any():
        return False
    judged = {"gap", "load", "stiffness", "flow"} | {x.figure.name for x in estimate.limits}
    for name, error in estimate.errors.filter(judged).items():
        figure, values = FIGURES[str(name)], estimate.figures[name]
        graded = figure.graded(values.mean() + error) - figure.graded(values.mean())
        if error > MOST_ERROR_IN_DEVIATIONS * values.std() and graded > MOST_ERROR:
            return False
    return True
