"""Signs that measured data are not what they seem."""

from dataclasses import replace

import numpy as np
import pandas as pd

from aeropad.fitting.samples import Samples
from aeropad.physics.gas import Gas
from aeropad.physics.pad import Pad
from aeropad.physics.points import Evaluate

SMALLEST_GAPS = 3
# Where the load falls faster than this power of the gap, it speaks more of the gap than the supply.
STEEPEST = 0.7
SUSPECT_SHIFTS = (0.6, 1.5)


def doubts(frame: pd.DataFrame, pad: Pad, gas: Gas, solve: Evaluate) -> list[str]:
    samples, found = Samples.of(frame, measured=True), []
    points = samples.points
    never_zero = ["mass_flow"] if pad.is_preloaded else ["load", "mass_flow"]
    if len(zeros := np.flatnonzero((frame.filter(never_zero) == 0).any(axis=1))):
        found.append(
            f"readings of exactly 0 count as missing, since an open film gives none: {len(zeros)} "
            f"in all, the first at {points.describe(zeros[0])}."
        )
    most = pad.shape.area * (points.supply_pressure - gas.ambient_pressure)
    if len(excess := np.flatnonzero(samples.load > most)):
        found.append(
            f"the load of {samples.load[excess[0]]:.4g} N at {points.describe(excess[0])} is more "
            f"than the supply gives over the whole pad, {most[excess[0]]:.4g} N. Check the units, "
            "and that the study describes this pad."
        )
    shifted = _supply_caution(samples, gas, solve)
    return [*found, shifted] if shifted else found


def _supply_caution(samples: Samples, gas: Gas, solve: Evaluate) -> str | None:
    """At small gaps the holes are near the supply pressure, so the load shows what it was."""
    loaded = samples[~np.isnan(samples.load)]
    if not len(loaded):
        return None
    smallest = [
        rows[np.argsort(loaded.points.gap[rows])[:SMALLEST_GAPS]]
        for rows in loaded.curves().values()
    ]
    small = loaded[np.concatenate(smallest)]
    points, ambient = small.points, gas.ambient_pressure
    stated = solve(points)
    raised = solve(replace(points, supply_pressure=points.supply_pressure + ambient))
    telling = np.abs(stated.stiffness) * points.gap < STEEPEST * stated.load
    if not telling.any():
        return None
    shift = float(np.median(((small.load - stated.load) / (raised.load - stated.load))[telling]))
    if not SUSPECT_SHIFTS[0] < abs(shift) < SUSPECT_SHIFTS[1]:
        return None
    side, truth, label = (
        ("higher", "gauge", "absolute") if shift > 0 else ("lower", "absolute", "gauge")
    )
    return (
        f"the loads at small gaps suit a supply about {abs(shift) * ambient / 1e5:.1f} bar {side} "
        f"than the data state. Check whether {truth} pressures were read as {label}."
    )


def missing_quantity_cautions(samples: Samples) -> list[str]:
    cautions, diameters = [], samples.points.hole_diameter
    for name, values in (("load", samples.load), ("flow", samples.mass_flow)):
        if len(lacking := np.setdiff1d(diameters, diameters[~np.isnan(values)])):
            where = f" for holes of {lacking[0] * 1e3:g} mm" if lacking[0] else ""
            cautions.append(
                f"the data hold no {name}{where}, so the models' {name} is neither fitted nor "
                "validated there. Do not rely on it."
            )
    return cautions
