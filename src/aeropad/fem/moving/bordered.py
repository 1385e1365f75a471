"""Solves a film's sparse equations together with the few dense ones of its freedoms."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from aeropad.physics.arrays import Array

Solver = Callable[[Array], Array]
# The diagonal is the pivot unless sliding has made it this small beside its column.
PIVOT_THRESHOLD = 1e-4


@dataclass(frozen=True)
class Border:
    """The other three blocks of [[film, right], [below, corner]]."""

    right: Array
    below: Array
    corner: Array


def bordered_solver(film: sparse.sparray, border: Border | None = None) -> Solver:
    """For right-hand sides with the film's rows first. Raises LinAlgError if it is singular."""
    unblocked = {"relax": 1, "panel_size": 1, "options": {"SymmetricMode": True}}
    try:
        factors = splu(film.tocsc(), "MMD_AT_PLUS_A", PIVOT_THRESHOLD, **unblocked)
    except RuntimeError as error:
        raise np.linalg.LinAlgError(str(error)) from error
    if border is None:
        return factors.solve  # type: ignore[no-any-return]
    size, reach = film.shape[0], factors.solve(border.right)
    inverse = np.linalg.inv(border.corner - border.below @ reach)

    def solve(sides: Array) -> Array:
        upper = factors.solve(sides[:size])
        lower = inverse @ (sides[size:] - border.below @ upper)
        return np.concatenate([upper - reach @ lower, lower])

    return solve
