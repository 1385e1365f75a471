"""Sparse factorisation, and the few modes that stand for a family of shifted systems."""

from collections.abc import Callable

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from aeropad.physics.arrays import Array

DECADES_PER_SHIFT = 2.0
VECTORS_PER_SHIFT = 10


def factorise(matrix: sparse.csr_array) -> Callable[[Array], Array]:
    """A solver for a symmetric positive definite matrix, which needs no pivoting."""
    # A plane mesh has small supernodes, so SuperLU's blocking only costs time.
    unblocked = {"relax": 1, "panel_size": 1, "options": {"SymmetricMode": True}}
    factors = splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, **unblocked)
    return factors.solve  # type: ignore[no-any-return]


def dominant_modes(
    stiffness: sparse.csr_array, mass: sparse.csr_array, loads: Array, rates: tuple[float, float]
) -> tuple[Array, Array]:
    """Rates r and modes V with (stiffness + s mass)^-1 loads = V diag(1 / (r + s)) V.T loads.

    This holds to about 1e-7 for |s| within `rates`, real or imaginary, at the cost of one
    factorisation for every two decades (a rational Krylov space).
    """
    low, high = np.log10(rates)
    count = max(1, int(np.ceil((high - low) / DECADES_PER_SHIFT)))
    blocks: list[Array] = []
    for shift in np.logspace(low, high, 2 * count + 1)[1::2]:
        solve = factorise(stiffness + shift * mass)
        block = solve(loads)
        for _ in range(VECTORS_PER_SHIFT):
            block = _orthonormal(block, blocks)
            blocks.append(block)
            block = solve(mass @ block)
    basis = np.linalg.qr(np.hstack(blocks))[0]
    # The slow modes matter most, and this way round they are the accurate ones.
    times, vectors = linalg.eigh(basis.T @ (mass @ basis), basis.T @ (stiffness @ basis))
    kept = times > 1e-15 * times.max()
    return 1 / times[kept], basis @ vectors[:, kept] / np.sqrt(times[kept])


def _orthonormal(block: Array, earlier: list[Array]) -> Array:
    if earlier:
        basis = np.hstack(earlier)
        for _ in range(2):
            block = block - basis @ (basis.T @ block)
    return np.linalg.qr(block)[0]
