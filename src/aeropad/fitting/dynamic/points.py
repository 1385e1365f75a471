"""A few integration points, with positive weights, that stand for all of a film's."""

import numpy as np
from scipy import linalg

from aeropad.fitting.dynamic.fields import Fields
from aeropad.physics.arrays import Array
from aeropad.physics.dynamic_film import DynamicFilm

INTEGRALS_PER_POINT, CANDIDATES_PER_POINT = 4, 12
# Mouths, pockets, grooves and openings are few among the points, so all kinds get a share.
LEAST_CANDIDATES = 1500


def choose_points(
    film: DynamicFilm, fields: Fields, basis: Array, count: int
) -> tuple[Array, Array]:
    """Rows of the film's points, and a factor on the weight of each."""
    random = np.random.default_rng(count)
    integrands = _integrands(film, fields, basis, INTEGRALS_PER_POINT * count, random)
    importance = np.abs(integrands).mean(axis=0, dtype=float)
    chances = importance / importance.sum() + 1 / len(importance)
    wanted = min(max(CANDIDATES_PER_POINT * count, LEAST_CANDIDATES), len(chances))
    candidates = random.choice(len(chances), wanted, replace=False, p=chances / chances.sum())
    candidates = candidates[importance[candidates] > 0]
    targets = integrands.sum(axis=1, dtype=float)
    chosen, factors = _positive_fit(integrands[:, candidates].astype(float), targets, count)
    return candidates[chosen], factors


def _integrands(
    film: DynamicFilm, fields: Fields, basis: Array, count: int, random: np.random.Generator
) -> Array:
    """Rows of the kinds that the equations hold, at random states, each of unit absolute sum."""
    sampler, ambient = film.points.sampler, film.gas.ambient_pressure
    values = np.ascontiguousarray((sampler @ basis).T, dtype=np.float32)
    coordinates = linalg.lstsq(basis.T @ basis, basis.T @ fields.responses)[0].T.astype(np.float32)
    rows = np.empty((count, values.shape[1]), dtype=np.float32)
    levers, per_state = film.levers.astype(np.float32), 8
    for first in range(0, count, per_state):
        state = fields.states[first // per_state % len(fields.states)]
        picked = coordinates[random.integers(len(coordinates), size=4)]
        own = random.standard_normal((2, len(values))).astype(np.float32)
        a, b, c, swing, d, e = np.vstack([picked, own]) @ values
        # A squeezed or a drawn film, round a state of rest.
        steady = state.pressures.astype(np.float32)
        squeezed = (
            steady**2 + random.uniform(-0.6, 1.5) * swing / np.abs(swing).max() * steady.max() ** 2
        )
        pressure = np.sqrt(np.maximum(squeezed, 0.4 * steady**2), dtype=np.float32)
        volume, lever = state.frame.volumes.astype(np.float32), levers[random.integers(len(levers))]
        kinds = [
            lever * (steady - ambient),
            lever * (pressure - steady),
            lever * a * pressure,
            lever * b / steady,
            volume * c * (pressure - steady),
            volume * a * b / steady,
            volume * c * c / pressure,
            volume * d * e / steady,
        ]
        rows[first : first + per_state] = kinds[: count - first]
    rows /= np.abs(rows).sum(axis=1, keepdims=True) + np.float32(1e-35)
    rows[per_state - 1 :: per_state] *= np.float32(0.1)
    return rows


def _positive_fit(columns: Array, targets: Array, count: int) -> tuple[Array, Array]:
    """Lawson and Hanson's method, stopped at `count` columns, which SciPy's cannot be."""
    lengths = np.linalg.norm(columns, axis=0)
    columns = columns / lengths
    chosen, weights = np.zeros(0, dtype=int), np.zeros(0)
    for _ in range(count):
        gains = (targets - columns[:, chosen] @ weights) @ columns
        gains[chosen] = 0.0
        if len(chosen) >= count or gains.max() < 1e-9:
            break
        # Several at a time, since each round costs a factorisation.
        new = np.argsort(-gains)[: min(count - len(chosen), 1 + len(chosen) // 12)]
        chosen, weights = np.append(chosen, new), np.append(weights, np.zeros(len(new)))
        products, wanted = columns[:, chosen].T @ columns[:, chosen], targets @ columns[:, chosen]
        kept = np.arange(len(chosen))
        while True:
            trial = linalg.solve(
                products[np.ix_(kept, kept)] + 1e-13 * np.eye(len(kept)),
                wanted[kept],
                assume_a="pos",
            )
            if (trial > 0).all():
                break
            shares = np.where(trial <= 0, weights / np.maximum(weights - trial, 1e-300), np.inf)
            weights += shares.min() * (trial - weights)
            stays = shares > shares.min()
            kept, weights = kept[stays], weights[stays]
        chosen, weights = chosen[kept], trial
    return chosen, weights / lengths[chosen]
