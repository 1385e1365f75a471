"""The gap at which a pad carries a given load."""

import numpy as np
from scipy.optimize.elementwise import find_root

from aeropad.errors import ComputationError, InputError
from aeropad.physics.arrays import Array
from aeropad.physics.points import Evaluate, OperatingPoints, describe_point

# A load read back from a result file may exceed the end of its own curve by a rounding.
ROUNDING = 1e-12


def gap_at_load(
    evaluate: Evaluate, diameter: Array, supply: Array, load: Array, *searches: Array
) -> Array:
    """The largest gap at which the load falls through the given one, which is the stable one.

    A search is a list of ascending gaps that bracket the roots. Each is tried on the points that
    those before it left; for a point that is left at the end, an InputError gives the limit.
    """
    if not (np.isfinite(load) & (load > 0)).all():
        raise InputError("a load must be a positive number, as in '400 N'.")

    def carried_at(gap: Array, diameter: Array, supply: Array) -> Array:
        return evaluate(OperatingPoints.of(diameter, supply, gap)).load

    brackets, target = np.zeros((2, len(load))), load.copy()
    left = np.arange(len(load))
    for gaps in searches:
        carried = np.column_stack([carried_at(gap, diameter[left], supply[left]) for gap in gaps])
        wanted = load[left, None]
        falls = (carried[:, :-1] >= wanted * (1 - ROUNDING)) & (
            carried[:, 1:] <= wanted * (1 + ROUNDING)
        )
        last, rows = len(gaps) - 2 - np.argmax(falls[:, ::-1], axis=1), np.arange(len(left))
        brackets[:, left] = gaps[last], gaps[last + 1]
        target[left] = np.clip(load[left], carried[rows, last + 1], carried[rows, last])
        left, carried = left[~falls.any(axis=1)], carried[~falls.any(axis=1)]
        if not len(left):
            break
    else:
        where = describe_point(diameter[left[0]], supply[left[0]])
        raise InputError(_out_of_reach(load[left[0]], where, gaps, carried[0]))

    root = find_root(
        lambda gap, diameter, supply, load: carried_at(gap, diameter, supply) / load - 1,
        tuple(brackets),
        args=(diameter, supply, target),
        tolerances={"xrtol": 1e-12, "fatol": 1e-10},
    )
    if not root.success.all():
        raise ComputationError(f"no gap was found for {load[~root.success][0]:g} N.")
    return np.asarray(root.x)


def _out_of_reach(load: float, where: str, gaps: Array, carried: Array) -> str:
    if load > carried.max():
        return (
            f"the pad cannot carry {load:g} N at {where}. The most it carries there is "
            f"{carried.max():.5g} N, at a gap of {gaps[carried.argmax()] * 1e6:.3g} µm. "
            "Lower the load or raise the supply."
        )
    return (
        f"{load:g} N is too light at {where}: the pad still carries {carried[-1]:.5g} N at "
        f"{gaps[-1] * 1e6:.3g} µm, the largest gap searched. Raise the load or lower the supply."
    )
