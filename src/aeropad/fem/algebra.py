"""The few modes that stand for a family of shifted systems."""

import numpy as np
from scipy import sparse

from aeropad.physics.arrays import Array
from aeropad.physics.matrices import factorise, modes_of

DECADES_PER_SHIFT = 2.0
VECTORS_PER_SHIFT = 10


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
    found, vectors = modes_of(basis.T @ (stiffness @ basis), basis.T @ (mass @ basis))
    return found, basis @ vectors


def _orthonormal(block: Array, earlier: list[Array]) -> Array:
    if earlier:
        basis = np.hstack(earlier)
        for _ in range(2):
            block = block - basis @ (basis.T @ block)
    return np.linalg.qr(block)[0]
