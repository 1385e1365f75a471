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


def film_solver(matrix: sparse.sparray) -> Solver:
    """Raises LinAlgError for a singular matrix."""
    unblocked = {"relax": 1, "panel_size": 1, "options": {"SymmetricMode": True}}
    try:
        factors = splu(matrix.tocsc(), "MMD_AT_PLUS_A", PIVOT_THRESHOLD, **unblocked)
    except RuntimeError as error:
        raise np.linalg.LinAlgError(str(error)) from error
    return factors.solve  # type: ignore[no-any-return]


@dataclass(frozen=True)
class Border:
    """The other blocks of [[film, right], [below, corner]], with the film eliminated."""

    right: Array
    below: Array
    inverse: Array
    """Of the Schur complement, which costs a solve of the film for each freedom."""

    @classmethod
    def of(cls, film: Solver, right: Array, below: Array, corner: Array) -> "Border":
        return cls(right, below, np.linalg.inv(corner - below @ film(right)))

    def solve(self, film: Solver, upper: Array, lower: Array) -> tuple[Array, Array]:
        """Exact with the film that it was made with, and close with one that is much the same."""
        freedoms = self.inverse @ (lower - self.below @ film(upper))
        return film(upper - self.right @ freedoms), freedoms
