"""What a bearing does at one speed and load, whichever model says so."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from aeropad.components.journal.equations.whirl import Whirl
from aeropad.physics.arrays import Array

# Damping is Im H over the frequency, so a frequency of zero is taken as this share of the film's.
NEARLY_STATIC = 1e-6


@dataclass(frozen=True, eq=False)
class Point:
    speed: float
    """In rad/s."""
    offset: complex
    force: complex
    """Of the film on the shaft."""
    moment: complex
    mass_flow: float
    torque: float
    least_film: float
    frequency: float
    """Of the whirl, in Hz."""
    stiffness: Array
    damping: Array
    """dF = -(K + j nu C) d(x, y); the first index is the force's."""
    whirl: Whirl

    @property
    def power(self) -> float:
        return self.torque * self.speed

    @property
    def attitude(self) -> float | None:
        """From the load's line to the offset, the way the shaft turns."""
        return cmath.phase(-self.offset / self.force) if self.offset and self.force else None


def moving(frequency: float, rate: float) -> float:
    return max(frequency, NEARLY_STATIC * rate / math.tau)


def coefficients(response: Array, frequencies: Array | float) -> tuple[Array, Array]:
    """Stiffness and damping from H, whose last two axes are the force's and the motion's."""
    return response.real, response.imag / (math.tau * np.asarray(frequencies)[..., None, None])
