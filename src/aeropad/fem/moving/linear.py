"""Small vibrations of a moving film, for any list of motions x of its gap.

    (conduction + s storage) u' = -(opening + s squeeze) x        F' = force @ u' = -H(s) x

The matrices are not symmetric and the modes are complex, so a basis comes from responses.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg, sparse

from aeropad.fem.moving.bordered import Border, Solver, film_solver
from aeropad.fem.moving.equation import State
from aeropad.fem.quadrature import Quadrature
from aeropad.physics.arrays import Array, Values

DECADES_PER_SHIFT = 1.5
VECTORS_PER_SHIFT = 6


@dataclass(frozen=True)
class Wall:
    """How a compliant wall answers a small pressure. Complex values give it a loss factor."""

    give: complex = 0.0
    shapes: sparse.csr_array | None = None
    """From the wall's coordinates to the gap, at the space's points."""
    loading: sparse.csr_array | None = None
    """From the pressure at those points to the wall's loads."""
    compliance: Array | None = None
    """From its loads to its coordinates."""


@dataclass(frozen=True)
class Reduced:
    """H(s) = c (s - a)^-1 b + d, with a row and a column for each motion."""

    a: Array
    b: Array
    c: Array
    d: Array

    def response(self, frequencies: Values) -> Array:
        """H at each of the frequencies, in Hz."""
        poles, outputs, inputs = self._modes
        lags = 1 / (2j * np.pi * np.atleast_1d(frequencies)[:, None, None] - poles)
        return (outputs * lags) @ inputs + self.d

    @cached_property
    def _modes(self) -> tuple[Array, Array, Array]:
        poles, modes = np.linalg.eig(self.a)
        return poles, self.c @ modes, np.linalg.solve(modes, self.b)


@dataclass(frozen=True)
class Linearised:
    """Without the unknowns that are held. `opening` and `squeeze` have a column for each motion,
    then one for each coordinate of a wall, and `wall` gives those coordinates from u'.
    """

    conduction: sparse.csr_array
    storage: sparse.csr_array
    opening: Array
    squeeze: Array
    force: Array
    wall: Array

    def response(self, frequencies: Values) -> Array:
        """H at each of the frequencies, in Hz, at the cost of one factorisation each."""
        shifts = 2j * np.pi * np.atleast_1d(frequencies)
        motions = slice(0, len(self.force))
        return np.array(
            [
                self.force @ self._solver(s)((self.opening + s * self.squeeze)[:, motions])
                for s in shifts
            ]
        )

    def reduced(self, lowest: float, highest: float) -> Reduced:
        """A few states that give H from zero to `highest` Hz, by a rational Krylov space.

        Below `lowest` H should have little left to do; the film's slowest rate is a good value.
        """
        count, basis = len(self.force), self._basis(lowest, highest)
        wall = self.wall @ basis
        opening, squeeze = basis.T @ self.opening, basis.T @ self.squeeze
        conduction = basis.T @ (self.conduction @ basis) + opening[:, count:] @ wall
        storage = basis.T @ (self.storage @ basis) + squeeze[:, count:] @ wall
        a, opened, squeezed = (
            np.linalg.solve(storage, part)
            for part in (-conduction, opening[:, :count], squeeze[:, :count])
        )
        force = self.force @ basis
        return Reduced(a, opened + a @ squeezed, force, force @ squeezed)

    def _basis(self, lowest: float, highest: float) -> Array:
        count = len(self.force)
        shifts = max(1, int(np.ceil(np.log10(highest / lowest) / DECADES_PER_SHIFT)))
        blocks = []
        for frequency in np.geomspace(lowest, highest, 2 * shifts + 1)[1::2]:
            s = 2j * np.pi * frequency
            solve = self._solver(s)
            block = solve((self.opening + s * self.squeeze)[:, :count])
            source = self._stored(block) - self.squeeze[:, :count]
            found = np.linalg.qr(block)[0]
            for _ in range(VECTORS_PER_SHIFT - 1):
                block = solve(source)
                block = np.linalg.qr(block - found @ (found.conj().T @ block))[0]
                found, source = np.hstack([found, block]), self._stored(block)
            blocks += [found.real, found.imag]
        return linalg.qr(np.hstack(blocks), mode="economic", check_finite=False)[0]

    def _stored(self, fields: Array) -> Array:
        return self.storage @ fields + self.squeeze[:, len(self.force) :] @ (self.wall @ fields)

    def _solver(self, s: complex) -> Solver:
        film, count = film_solver(self.conduction + s * self.storage), len(self.wall)
        if not count:
            return film
        right = (self.opening + s * self.squeeze)[:, len(self.force) :]
        border = Border.of(film, right, self.wall, -np.eye(count))
        return lambda sides: border.solve(film, sides, np.zeros((count, 1)))[0]


def linearise(
    state: State,
    motions: Array,
    conduction_slopes: Sequence[sparse.csr_array] = (),
    volumes: Sequence[Quadrature] = (),
    wall: Wall | None = None,
) -> Linearised:
    """About a solved film. A motion is a row: how the gap grows with it, at the space's points.

    `conduction_slopes` are the derivatives of the problem's further conduction by the motions,
    and `volumes` are rules whose weights are fixed volumes of gas, such as those of grooves.
    """
    wall, points, gas = wall or Wall(), state.problem.space.points, state.problem.gas
    viscous, slope = 24 * gas.viscosity, state.pressure_slope
    by_rate = points.sampler.T @ sparse.diags_array(viscous * points.weights * state.pressure)
    depth = state.gap + wall.give * state.pressure
    conduction, storage = state.by_square, points.gram(viscous * depth / (2 * state.pressure))
    if wall.give:
        conduction = conduction + wall.give * (state.by_gap @ slope)
    for volume in volumes:
        pressure = np.sqrt(gas.ambient_pressure**2 + volume.sampler @ state.square)
        storage = storage + volume.gram(viscous / (2 * pressure))
    opening, squeeze = state.by_gap @ motions.T, by_rate @ motions.T
    for column, matrix in enumerate(conduction_slopes):
        opening[:, column] += matrix @ state.square
    follows = np.zeros((0, len(state.square)))
    if wall.shapes is not None and wall.compliance is not None:
        opening = np.hstack([opening, (state.by_gap @ wall.shapes).toarray()])
        squeeze = np.hstack([squeeze, (by_rate @ wall.shapes).toarray()])
        follows = wall.compliance @ (wall.loading @ slope)
    live = np.flatnonzero(~state.is_fixed)
    return Linearised(
        conduction=conduction[live][:, live],
        storage=storage[live][:, live],
        opening=opening[live],
        squeeze=squeeze[live],
        force=((motions * points.weights) @ slope)[:, live],
        wall=follows[:, live],
    )
