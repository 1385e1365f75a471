"""The little algebra that a mesh's sparse matrices and a reduced model's dense ones share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from aeropad.physics.arrays import Array

# A NumPy array, or one of SciPy's sparse ones.
Matrix: TypeAlias = Any


def factorise(matrix: Matrix) -> Callable[[Array], Array]:
    """A solver. A sparse matrix must be symmetric and definite, so that it needs no pivoting."""
    if not sparse.issparse(matrix):
        factors = linalg.lu_factor(matrix, check_finite=False)
        return partial(linalg.lu_solve, factors, check_finite=False)
    # A plane mesh has small supernodes, so SuperLU's blocking only costs time.
    unblocked = {"relax": 1, "panel_size": 1, "options": {"SymmetricMode": True}}
    return splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, **unblocked).solve


def modes_of(stiffness: Array, mass: Array) -> tuple[Array, Array]:
    """Rates r and modes V with (stiffness + s mass)^-1 = V diag(1 / (r + s)) V.T."""
    # The slow modes matter most, and this way round they are the accurate ones.
    times, vectors = linalg.eigh(mass, stiffness)
    # A mode that stores nothing follows at once, as one of this rate does.
    times = np.maximum(times, 1e-15 * times.max())
    return 1 / times, vectors / np.sqrt(times)


def dense(matrix: Matrix) -> Array:
    return matrix.toarray() if sparse.issparse(matrix) else matrix


def gram(rows: Matrix, weights: Array) -> Matrix:
    """rows.T @ diag(weights) @ rows."""
    if sparse.issparse(rows):
        return (rows.T @ (sparse.diags_array(weights) @ rows)).tocsr()
    return (rows.T * weights) @ rows


def plus_diagonal(matrix: Matrix, diagonal: Array) -> Matrix:
    return matrix + (sparse.diags_array if sparse.issparse(matrix) else np.diag)(diagonal)


@dataclass(frozen=True)
class MatrixPolynomial:
    """The sum over t of prod(x ** powers[t]) * term t. Sparse terms share one `pattern`."""

    powers: Array
    terms: Array
    pattern: sparse.csr_array | None = None

    @classmethod
    def of_sparse(
        cls, powers: Sequence[Sequence[int]], terms: Sequence[Matrix]
    ) -> "MatrixPolynomial":
        pattern = sparse.csr_array(sum(abs(term) for term in terms))
        pattern.sort_indices()
        rows = np.repeat(np.arange(pattern.shape[0]), np.diff(pattern.indptr))
        values = [sparse.csr_array(term)[rows, pattern.indices] for term in terms]
        return cls(np.array(powers), np.array(values), pattern)

    def at(self, x: Array) -> Matrix:
        return self._combined(np.prod(x**self.powers, axis=1))

    def slope(self, x: Array, by: int) -> Matrix:
        lowered = np.maximum(self.powers - (np.arange(len(x)) == by), 0)
        return self._combined(self.powers[:, by] * np.prod(x**lowered, axis=1))

    def matrices(self) -> list[Matrix]:
        return [self._combined(one) for one in np.eye(len(self.terms))]

    def projected(self, basis: Array) -> "MatrixPolynomial":
        terms = np.array([basis.T @ (term @ basis) for term in self.matrices()])
        return MatrixPolynomial(self.powers, (terms + terms.transpose(0, 2, 1)) / 2)

    def _combined(self, factors: Array) -> Matrix:
        values = factors @ self.terms.reshape(len(factors), -1)
        if (pattern := self.pattern) is None:
            return values.reshape(self.terms.shape[1:])
        return sparse.csr_array((values, pattern.indices, pattern.indptr), shape=pattern.shape)
