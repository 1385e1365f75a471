"""The gap at which a pad carries a given load."""

import numpy as np
from scipy.optimize.elementwise import find_root

from aeropad.errors import ComputationError, InputError
from aeropad.physics.arrays import Array
from aeropad.physics.points import OperatingPoints, PadModel, describe_point


def gap_at_load(
    model: PadModel, diameter: Array, supply: Array, load: Array, trial_gaps: Array
) -> Array:
    """The largest gap at which the load falls through the given one, which is the stable one.

    `trial_gaps` ascend; they bound the search and bracket the roots. Where the model carries a
    load at none of them, or more than it at all of them, an InputError gives the limit.
    """
    carried = np.column_stack(
        [model.evaluate(OperatingPoints.of(diameter, supply, gap)).load for gap in trial_gaps]
    )
    # A load read back from a result file may exceed the end of its own curve by a rounding.
    enough = carried >= load[:, None] * (1 - 1e-12)
    if len(failed := np.flatnonzero(~enough.any(axis=1))):
        row = failed[0]
        raise InputError(
            f"the pad cannot carry {load[row]:g} N at {describe_point(diameter[row], supply[row])}"
            f". The most it carries there is {carried[row].max():.5g} N, at a gap of "
            f"{trial_gaps[carried[row].argmax()] * 1e6:.3g} µm. Lower the load or raise the supply."
        )
    if len(failed := np.flatnonzero(carried[:, -1] > load * (1 + 1e-12))):
        row = failed[0]
        raise InputError(
            f"{load[row]:g} N is too light at {describe_point(diameter[row], supply[row])}: the "
            f"pad still carries {carried[row, -1]:.5g} N at {trial_gaps[-1] * 1e6:.3g} µm, the "
            "largest gap searched. Raise the load or lower the supply."
        )
    below = len(trial_gaps) - 1 - np.argmax(enough[:, -2::-1], axis=1) - 1
    rows = np.arange(len(load))
    reachable = np.clip(load, carried[rows, below + 1], carried[rows, below])

    def excess(gap: Array, diameter: Array, supply: Array, load: Array) -> Array:
        return model.evaluate(OperatingPoints.of(diameter, supply, gap)).load / load - 1

    root = find_root(
        excess,
        (trial_gaps[below], trial_gaps[below + 1]),
        args=(diameter, supply, reachable),
        tolerances={"xrtol": 1e-12, "fatol": 1e-10},
    )
    if not root.success.all():
        raise ComputationError(f"no gap was found for {load[~root.success][0]:g} N.")
    return np.asarray(root.x)
