"""Small vibrations about a state of rest: stiffness, modes and a state-space model."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg

from aeropad.components.stage.equations.carriage import Carriage
from aeropad.components.stage.equations.statics import Pose
from aeropad.components.stage.equations.supports import Support
from aeropad.physics.arrays import Array
from aeropad.physics.linear import Lags

# A film's state is dropped if its Hankel value is under this share of the greatest.
LEAST_HANKEL = 1e-5
# A root damped more than this dies out before it has swung once.
MOST_DAMPING = 0.95
# The carriage's participation is near 1 in its own modes, and near 0 in those of the gas alone.
LEAST_PARTICIPATION = 0.2


@dataclass(frozen=True)
class System:
    """d states/dt = a @ states + b @ inputs, and outputs = c @ states + d @ inputs."""

    a: Array
    b: Array
    c: Array
    d: Array

    def response(self, s: Array) -> Array:
        shifted = s[:, None, None] * np.eye(len(self.a)) - self.a
        return self.d + self.c @ np.linalg.solve(shifted, self.b[None])


@dataclass(frozen=True)
class Mode:
    frequency: float
    damping_ratio: float
    shape: Array
    """A motion, complex, turned so that its real part holds the most energy."""


@dataclass(frozen=True, eq=False)
class Linear:
    carriage: Carriage
    pads: list[System]
    """From the motion of each pad's seat to the forces that resist it."""

    @classmethod
    def about(cls, rest: Pose) -> "Linear":
        pads = [
            _mounted(support, _truncated(support.film.lags(position), support.film.lengths))
            for support, position in rest.placed
        ]
        return cls(rest.carriage, pads)

    @cached_property
    def pad_stiffnesses(self) -> list[Array]:
        """Static, of each film in series with its mount."""
        return [pad.response(np.zeros(1))[0] for pad in self.pads]

    @cached_property
    def stiffness(self) -> Array:
        return self.carriage.spring_stiffness + self._on_carriage(self.pad_stiffnesses)

    @cached_property
    def flexibility(self) -> Array:
        """From a steady wrench to the motion, with the drive holding its own place still."""
        held, holding = self.carriage.freedom.held, self.carriage.freedom.holding
        inverse = held @ np.linalg.solve(held.T @ self.stiffness @ held, held.T)
        return holding.T @ inverse @ holding

    def compliance(self, frequencies: Array) -> Array:
        """From a wrench to the motion, for each frequency in Hz. Free motions stay free."""
        s, carriage = 2j * np.pi * frequencies, self.carriage
        films = self._on_carriage([pad.response(s) for pad in self.pads])
        s = s[:, None, None]
        springs = carriage.spring_stiffness + s * carriage.spring_damping
        return np.linalg.inv(s**2 * carriage.body.mass_matrix + springs + films)

    def state_space(self) -> System:
        """From a wrench to the motion. The states are the motion, its rate, then the films'."""
        return self._system(np.eye(6))

    @property
    def poles(self) -> Array:
        """Without those of the free motions, which are zero."""
        return self._roots[0]

    @property
    def is_stable(self) -> bool:
        return bool((self.poles.real < 0).all())

    @cached_property
    def modes(self) -> list[Mode]:
        """Those that oscillate, the slowest first."""
        poles, shapes, shares = self._roots
        ratios, mass = -poles.real / np.abs(poles), self.carriage.body.mass_matrix
        is_own = (shares > LEAST_PARTICIPATION) & (ratios < MOST_DAMPING) | (ratios <= 0)
        swinging = np.flatnonzero(is_own & (poles.imag > 1e-3 * np.abs(poles)))
        modes = []
        for number in swinging[np.abs(poles[swinging]).argsort()]:
            shape = shapes[:, number]
            shape = shape * np.exp(-0.5j * np.angle(shape @ mass @ shape))
            shape /= np.sqrt((shape.conj() @ mass @ shape).real / self.carriage.body.mass)
            shape *= np.sign(shape.real[np.abs(shape.real).argmax()])
            modes.append(Mode(abs(poles[number]) / (2 * np.pi), float(ratios[number]), shape))
        return modes

    @cached_property
    def _roots(self) -> tuple[Array, Array, Array]:
        """The poles, their motions, and the carriage's participation in each."""
        system = self._system(held := self.carriage.freedom.held)
        poles, left, right = linalg.eig(system.a, left=True)
        parts = left.conj() * right
        shares = np.abs(parts[: 2 * held.shape[1]].sum(axis=0) / parts.sum(axis=0))
        return poles, system.c @ right, shares

    def _on_carriage(self, stiffnesses: list[Array]) -> Array:
        pairs = zip(self.carriage.couplings, stiffnesses, strict=True)
        return np.sum([coupling.T @ own @ coupling for coupling, own in pairs], axis=0)

    def _system(self, basis: Array) -> System:
        carriage, count = self.carriage, basis.shape[1]
        pairs = list(zip(carriage.couplings, self.pads, strict=True))
        pushed = np.linalg.solve(basis.T @ carriage.body.mass_matrix @ basis, basis.T)
        instant = carriage.spring_stiffness + self._on_carriage([pad.d for pad in self.pads])
        lagging = np.hstack([coupling.T @ pad.c for coupling, pad in pairs])
        resisting = np.hstack([instant @ basis, carriage.spring_damping @ basis, lagging])
        size = resisting.shape[1]
        films = [
            np.vstack([pad.b @ coupling for coupling, pad in pairs]) @ basis,
            np.zeros((size - 2 * count, count)),
            linalg.block_diag(*(pad.a for pad in self.pads)),
        ]
        return System(
            a=np.vstack([np.eye(count, size, count), -pushed @ resisting, np.hstack(films)]),
            b=np.pad(pushed, [(count, size - 2 * count), (0, 0)]),
            c=basis @ np.eye(count, size),
            d=np.zeros((6, 6)),
        )


def _truncated(lags: Lags, lengths: Array) -> System:
    """Balanced truncation, which keeps the static stiffness exact. The states are lengths."""
    rates = lags.rates
    if not len(rates):
        return System(np.zeros((0, 0)), lags.inputs, lags.outputs, lags.static)
    # Inputs and outputs of equal size keep the digits of the Gramians' roots.
    weights = np.sqrt(
        (np.linalg.norm(lags.outputs.T / lengths, axis=1) + 1e-150)
        / (np.linalg.norm(lags.inputs / lengths, axis=1) * rates + 1e-150)
    )
    b, c = lags.inputs * (rates * weights)[:, None], -lags.outputs / weights
    reached, seen = (_gramian_root(rows / lengths, rates) for rows in (b, c.T))
    left, values, right = np.linalg.svd(seen.T @ reached)
    kept = values > LEAST_HANKEL * values[0]
    scales = np.sqrt(values[kept] / values[0])
    into = (seen @ left[:, kept] / scales).T / values[0]
    out_of = reached @ right[kept].T / scales
    a, b, c = -into * rates @ out_of, into @ b, c @ out_of
    size = np.abs(np.linalg.solve(a, b / lengths)).max()
    return System(a, b / size, c * size, lags.static + c @ np.linalg.solve(a, b))


def _gramian_root(rows: Array, rates: Array) -> Array:
    values, vectors = np.linalg.eigh(rows @ rows.T / (rates[:, None] + rates))
    return vectors * np.sqrt(np.maximum(values, 0.0))


def _mounted(support: Support, film: System) -> System:
    giving = support.compliance(film.d)
    passed = np.eye(len(giving)) - giving @ film.d
    return System(
        a=film.a - film.b @ giving @ film.c,
        b=film.b @ passed,
        c=film.c - film.d @ giving @ film.c,
        d=film.d @ passed,
    )
