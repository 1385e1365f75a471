"""A few terms that stand for the load integral over the whole film."""

import numpy as np

from aeropad.physics.arrays import Array

MOST_TERMS = 40
TOLERANCE = 2e-5


def choose_terms(candidates: Array, loads: Array, gross: Array) -> tuple[list[int], Array]:
    """The columns of `candidates` whose weighted sums give every column of `loads`, and weights.

    Rows are states of the film. One choice serves all loads, so that the weights can be
    interpolated between them. The method is simultaneous orthogonal matching pursuit.
    Errors count against `gross`, which is the load but for parts of it that cancel.
    """
    typical = np.exp(np.log(gross).mean(axis=1, keepdims=True))
    candidates, loads, gross = candidates / typical, loads / typical, gross / typical
    sizes = gross.mean(axis=0)
    rest, missing = candidates / np.linalg.norm(candidates, axis=0), loads / sizes
    chosen: list[int] = []
    while len(chosen) < MOST_TERMS and np.abs(missing * sizes / gross).max() > TOLERANCE:
        lengths = np.linalg.norm(rest, axis=0)
        # The small addition keeps out near-copies of chosen terms, which would need huge weights.
        gains = np.linalg.norm(missing.T @ rest, axis=0) / (lengths + 1e-6)
        chosen.append(int(gains.argmax()))
        direction = rest[:, chosen[-1], None] / lengths[chosen[-1]]
        rest = rest - direction * (direction.T @ rest)
        missing = missing - direction * (direction.T @ missing)
    return chosen, np.linalg.lstsq(candidates[:, chosen], loads)[0].T
