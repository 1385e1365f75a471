"""What both dynamics commands show of a linear model."""

import numpy as np
import pandas as pd

from aeropad.lumped.excitation import linear_step_response
from aeropad.lumped.transient import CONTACT
from aeropad.physics.arrays import Array
from aeropad.physics.linear import StateSpace
from aeropad.results.vibration import Verdict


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
