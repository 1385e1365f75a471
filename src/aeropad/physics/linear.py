"""Small vibrations of a bearing as a state-space model, and the stability of a mass on it."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from aeropad.physics.arrays import Array, Values
from aeropad.physics.dynamic_film import FilmState
from aeropad.physics.matrices import modes_of

# The limits of stability are sought between these frequencies, in Hz.
SEARCH_BAND = (1e-2, 1e5)


@dataclass(frozen=True)
class Stability:
    mass: float
    poles: Array
    """The roots of m s² + H(s), the least stable first."""
    natural_frequency: float | None
    damping_ratio: float | None
    """Both belong to the least damped oscillation; None if there is no oscillation at all."""

    @property
    def is_stable(self) -> bool:
        return bool(self.poles[0].real < 0)

    @property
    def hammers(self) -> bool:
        """Whether an oscillation grows. An unstable mass may instead drift away."""
        return self.damping_ratio is not None and self.damping_ratio <= 0


@dataclass(frozen=True)
class Lags:
    """H(s) = static + outputs @ diag(s / (s + rates)) @ inputs, from each motion to each force."""

    static: Array
    rates: Array
    outputs: Array
    inputs: Array

    @classmethod
    def of(cls, rest: FilmState, modes: tuple[Array, Array] | None = None) -> "Lags":
        """The film linearised about a state of rest. A mesh needs its `modes` given."""
        rates, shapes = modes or modes_of(rest.resistance, rest.capacity)
        opened, forced = shapes.T @ rest.opening / rates[:, None], rest.force_slopes @ shapes
        return cls(forced @ opened, rates, forced, shapes.T @ rest.squeeze - opened)

    def response(self, frequencies: Values) -> Array:
        """A matrix for each frequency in Hz."""
        s = 2j * np.pi * np.atleast_1d(frequencies)[:, None]
        return self.static + (self.outputs * (s / (s + self.rates))[:, None]) @ self.inputs

    def along(self, motion: int = 0) -> "StateSpace":
        gains = self.outputs[motion] * self.inputs[:, motion]
        return StateSpace.of_lags(self.static[motion, motion], self.rates, gains)


@dataclass(frozen=True)
class StateSpace:
    """H(s) = c (s - a)^-1 b + d, from the pad's approach -h' in metres to its force in newtons."""

    a: Array
    b: Array
    c: Array
    d: float

    @classmethod
    def of_lags(cls, static: float, rates: Array, gains: Array) -> "StateSpace":
        """H(s) = static + sum(gains * s / (s + rates))."""
        return cls(np.diag(-rates), rates, -gains, float(static + gains.sum()))

    @property
    def static_stiffness(self) -> float:
        return float(self.response(0.0)[0].real)

    def response(self, frequencies: Values) -> Array:
        """H at frequencies in Hz. Stiffness is its real part, damping Im H / (2 pi f)."""
        s = 2j * np.pi * np.atleast_1d(frequencies)
        if np.array_equal(self.a, np.diag(np.diag(self.a))):
            return self.b / (s[:, None] - np.diag(self.a)) @ self.c + self.d
        return (
            np.linalg.solve(s[:, None, None] * np.eye(len(self.b)) - self.a, self.b) @ self.c
            + self.d
        )

    def with_mass(self, mass: float) -> Array:
        """The system matrix of the states, the gap and its rate."""
        count = len(self.b)
        matrix = np.zeros((count + 2, count + 2))
        matrix[:count, :count], matrix[:count, count] = self.a, -self.b
        matrix[count, count + 1] = 1.0
        matrix[count + 1, : count + 1] = np.append(self.c, -self.d) / mass
        return matrix

    def stability(self, mass: float) -> Stability:
        poles = np.linalg.eigvals(self.with_mass(mass)).astype(complex)
        poles = poles[np.lexsort((-poles.imag, -poles.real))]
        swinging = poles[poles.imag > 1e-3 * np.abs(poles)]
        if not len(swinging):
            return Stability(mass, poles, None, None)
        ratios = -swinging.real / np.abs(swinging)
        frequency = abs(swinging[ratios.argmin()]) / (2 * np.pi)
        return Stability(mass, poles, float(frequency), float(ratios.min()))

    def critical_mass(self) -> float | None:
        """The least mass above which the bearing starts to hammer.

        A root crosses the imaginary axis only where the damping is zero, with m w² = Re H.
        """
        frequencies = np.geomspace(*SEARCH_BAND, 300)
        signs = np.sign(self.response(frequencies).imag)
        undamped = [
            brentq(lambda f: self.response(f)[0].imag, *frequencies[at : at + 2], rtol=1e-12)
            for at in np.flatnonzero(signs[:-1] != signs[1:])
        ]
        for mass in sorted(self.response(f)[0].real / (2 * np.pi * f) ** 2 for f in undamped):
            if (
                mass > 0
                and self.stability(0.99 * mass).is_stable > self.stability(1.01 * mass).is_stable
            ):
                return float(mass)
        return None
