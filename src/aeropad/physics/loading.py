"""The gap at which a pad carries a given load."""

import numpy as np
from scipy.optimize.elementwise import find_root

from aeropad.errors import ComputationError, InputError
from aeropad.physics.arrays import Array
from aeropad.physics.points import Evaluate, OperatingPoints, describe_point

# A load read back from a result file may exceed the end of its own curve by a rounding.
ROUNDING = 1e-12


def gap_at_load(
    evaluate: Evaluate,
    diameter: Array,
    supply: Array,
    load: Array,
    *searches: Array,
    is_strict: bool = True,
) -> Array:
    """Tries each search of `find_gaps` on the points that those before it left.

    For a point that is left at the end, an InputError gives the limit, or NaN if not `is_strict`.
    """
    is_load = np.isfinite(load)
    if is_strict and not is_load.all():
        raise InputError("a load must be a number, as in '400 N'.")
    found, left = np.full(len(load), np.nan), np.flatnonzero(is_load)
    for gaps in searches:
        if len(left):
            found[left] = find_gaps(evaluate, diameter[left], supply[left], load[left], gaps)
            left = left[np.isnan(found[left])]
    if not (is_strict and len(left)):
        return found
    where = diameter[left[0]], supply[left[0]]
    carried = evaluate(OperatingPoints.of(*where, gaps)).load
    raise InputError(_out_of_reach(load[left[0]], describe_point(*where), gaps, carried))


def find_gaps(
    evaluate: Evaluate, diameter: Array, supply: Array, load: Array, gaps: Array
) -> Array:
    """The largest gap at which the load falls through the given one, which is the stable one.

    `gaps` ascend and bracket the roots. NaN marks a load that is not met between them.
    """

    def carried_at(gap: Array, diameter: Array, supply: Array) -> Array:
        return evaluate(OperatingPoints.of(diameter, supply, gap)).load

    carried, rounding = np.full((len(load), len(gaps)), np.nan), ROUNDING * np.abs(load)
    # From the largest gap, and no further than needed: the thinnest films are the hardest.
    for column in reversed(range(len(gaps))):
        carried[:, column] = carried_at(gaps[column], diameter, supply)
        falls = (carried[:, :-1] >= (load - rounding)[:, None]) & (
            carried[:, 1:] <= (load + rounding)[:, None]
        )
        if falls.any(axis=1).all():
            break
    found = np.full(len(load), np.nan)
    if len(rows := np.flatnonzero(falls.any(axis=1))):
        last = len(gaps) - 2 - np.argmax(falls[rows, ::-1], axis=1)
        target = np.clip(load[rows], carried[rows, last + 1], carried[rows, last])
        # A load of zero is a difference of forces, which set the size of its error.
        scale = np.maximum(np.abs(target), np.abs(carried[rows, last]) * (target <= 0))
        root = find_root(
            lambda gap, d, supply, load, scale: (carried_at(gap, d, supply) - load) / scale,
            (gaps[last], gaps[last + 1]),
            args=(diameter[rows], supply[rows], target, np.where(scale, scale, 1.0)),
            tolerances={"xrtol": 1e-12, "fatol": 1e-10},
        )
        if not root.success.all():
            raise ComputationError(f"no gap was found for {target[~root.success][0]:g} N.")
        found[rows] = root.x
    return found


def _out_of_reach(load: float, where: str, gaps: Array, carried: Array) -> str:
    if load > carried.max():
        at_end = ", the smallest searched" if carried.argmax() == 0 else ""
        return (
            f"the pad cannot carry {load:g} N at {where}. The most it carries there is "
            f"{carried.max():.5g} N, at a gap of {gaps[carried.argmax()] * 1e6:.3g} µm{at_end}. "
            "Lower the load or raise the supply."
        )
    if load <= 0 < carried.min():
        return (
            f"a load must be positive, as the pad pushes at every gap searched at {where}. Only a "
            "vacuum opening lets it pull."
        )
    if carried.min() < 0:
        return (
            f"the pad cannot hold a load of {load:g} N at {where}. It pulls with about "
            f"{-carried.min():.4g} N at most, at {gaps[carried.argmin()] * 1e6:.3g} µm. Raise the "
            "load or deepen the vacuum."
        )
    return (
        f"{load:g} N is too light at {where}: the pad still carries {carried[-1]:.5g} N at "
        f"{gaps[-1] * 1e6:.4g} µm, the largest gap searched. Raise the load or lower the supply."
    )
