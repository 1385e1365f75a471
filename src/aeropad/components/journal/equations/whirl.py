"""The mass at which a rigid rotor starts to whirl.

The rotor is stable while det(m s² + H(s)) has no root with Re s > 0. A root crosses the imaginary
axis only where an eigenvalue of H(j nu) is real, and then that eigenvalue is m nu².
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from aeropad.physics.arrays import Array, Values

Response = Callable[[Values], Array]
# A film has done all that it does by this many times its own rate, and the shaft's speed.
RATES_COVERED, SPEEDS_COVERED = 30.0, 4.0


@dataclass(frozen=True)
class Whirl:
    mass: float
    """For one bearing. Infinite where no mass whirls, and zero where every mass does."""
    frequency: float | None = None


def top_frequency(rate: float, speed: float) -> float:
    """In Hz, from the film's rate and the shaft's speed in rad/s."""
    return max(RATES_COVERED * rate, SPEEDS_COVERED * speed) / math.tau


def whirl_limit(response: Response, rate: float, speed: float) -> Whirl:
    """`response` gives H at frequencies in Hz."""
    top = top_frequency(rate, speed)
    near_half_speed = np.linspace(0.005, 1.2, 240) * speed / math.tau
    frequencies = np.union1d(
        np.geomspace(1e-6 * top, top, 200), near_half_speed[: 240 * bool(speed)]
    )
    static = np.linalg.eigvals(response(frequencies[0])[0].real)
    if ((static.real < 0) & (np.abs(static.imag) < -1e-3 * static.real)).any():
        return Whirl(0.0, 0.0)

    def eigenvalues(at: Values) -> Array:
        found = np.linalg.eigvals(response(at))
        return np.take_along_axis(found, found.imag.argsort(axis=1), axis=1)

    signs, limits = eigenvalues(frequencies).imag > 0, [Whirl(math.inf)]
    for at, branch in np.argwhere(signs[:-1] != signs[1:]):
        frequency = brentq(
            lambda f, own: eigenvalues(f)[0, own].imag,
            *frequencies[at : at + 2],
            args=(branch,),
            rtol=1e-9,
        )
        stiffness = max(float(eigenvalues(frequency)[0, branch].real), 0.0)
        limits.append(Whirl(stiffness / (math.tau * frequency) ** 2, frequency))
    return min(limits, key=lambda limit: limit.mass)
