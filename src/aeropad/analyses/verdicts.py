"""What the dynamics of a pad and of a component share: their arguments, verdicts and results."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from aeropad import units
from aeropad.analyses import arguments
from aeropad.analyses.arguments import Quantity
from aeropad.lumped.excitation import Excitation, linear_step_response
from aeropad.lumped.transient import CONTACT
from aeropad.physics.arrays import Array
from aeropad.physics.linear import StateSpace
from aeropad.pipeline.result import Result
from aeropad.results.vibration import Verdict


@dataclass(frozen=True, eq=False, repr=False)
class Vibration(Result):
    """A bearing about one state of rest."""

    gap: float
    load: float
    frequencies: Array
    response: Array
    """The complex H = -dF/dh at each frequency."""
    _verdict: Verdict

    @property
    def stiffness(self) -> Array:
        return self.response.real

    @property
    def damping(self) -> Array:
        return self.response.imag / (2 * np.pi * self.frequencies)

    @property
    def stable(self) -> bool:
        return self._verdict.stability.is_stable

    @property
    def natural_frequency(self) -> float | None:
        return self._verdict.stability.natural_frequency

    @property
    def damping_ratio(self) -> float | None:
        return self._verdict.stability.damping_ratio

    @property
    def critical_mass(self) -> float | None:
        return self._verdict.critical_mass


def excitation_of(
    mass: Quantity | None, step: Quantity | None, amplitude: Quantity | None, sine: Quantity | None
) -> Excitation:
    return Excitation(
        mass=arguments.optional("mass", mass, units.MASS),
        step=arguments.optional("step", step, units.FORCE, signed=True),
        amplitude=arguments.optional("amplitude", amplitude, units.FORCE),
        frequency=arguments.optional("sine", sine, units.FREQUENCY),
    )


def verdict_on(model: StateSpace, mass: float) -> Verdict:
    return Verdict(model.stability(mass), model.static_stiffness, model.critical_mass())


def linear_step_table(
    name: str, model: StateSpace, mass: float, step: float, gap: float, times: Array
) -> pd.DataFrame:
    """It ends where the motion is as large as the gap, since a linear model knows no contact."""
    with np.errstate(over="ignore", invalid="ignore"):
        change = linear_step_response(model, mass, step, times)
    valid = np.logical_and.accumulate(np.abs(change) < (1 - CONTACT) * gap)
    return pd.DataFrame({"model": name, "time_s": times, "gap_um": (gap + change) * 1e6})[valid]
