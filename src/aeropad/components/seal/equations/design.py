"""One variable of a seal for a target leak, with a margin to lift-off.

In contact the leak depends on the design only through the sum of the two stiffnesses, and
lift-off only on the spring's stiffness times the interference.
"""

import math
from dataclasses import dataclass, replace

from scipy.optimize import brentq

from aeropad.components.seal.equations.lip import Seal
from aeropad.errors import InputError

VARIABLES = ("lip_thickness", "modulus", "spring_stiffness", "interference")


@dataclass(frozen=True)
class Target:
    mass_flow: float
    """The most that the pair may leak."""
    pressure: float
    margin: float
    """The share by which lift-off must lie above that pressure."""


def design(seal: Seal, variable: str, target: Target) -> Seal:
    """The thickest or softest lip, or the least preload, that keeps the leak and the margin."""
    force = float(seal.force_law.at(target.pressure * (1 + target.margin)))
    total = _total_stiffness(seal, target)
    if variable == "spring_stiffness":
        least = max(total - seal.material_stiffness, force / seal.interference)
        return replace(seal, spring_stiffness=least)
    if variable == "interference":
        if seal.material_stiffness + seal.spring_stiffness < total:
            raise InputError(
                "the seal leaks too much, and in this model the interference does not change the "
                "leak. Vary lip_thickness or modulus."
            )
        return replace(seal, interference=force / seal.spring_stiffness)
    if seal.lifting_force < force * (1 - 1e-9):
        raise InputError(
            f"the seal lifts off at {seal.lift_off_pressure / 1e5:.3g} bar gauge, within the "
            f"margin, and {variable} does not change that. Make the interference more than "
            f"{math.ceil(force / seal.spring_stiffness * 1e6) / 1e3:g} mm, or the spring stiffer."
        )
    if (factor := (total - seal.spring_stiffness) / seal.material_stiffness) <= 0:
        raise InputError("no lip in contact leaks as much as the target. Ask for less.")
    if variable == "modulus":
        return replace(seal, modulus=seal.modulus * factor)
    return replace(seal, lip_thickness=seal.lip_thickness / factor)


def _total_stiffness(seal: Seal, target: Target) -> float:
    def excess(gap: float) -> float:
        return float(min(seal.flows(gap, target.pressure))) - target.mass_flow

    if (least := excess(seal.gap_law.intercept)) >= 0:
        floor = (least + target.mass_flow) / seal.gas.litres_per_minute
        raise InputError(
            f"even a rigid lip leaks {floor:.3g} l/min at this pressure, through its roughness. "
            "Allow a larger leak."
        )
    if excess(seal.bore) < 0:
        raise InputError("the target is more than the open bore could pass. Check its unit.")
    gap = brentq(excess, seal.gap_law.intercept, seal.bore, xtol=1e-20)
    force = float(seal.force_law.at(target.pressure)) - seal.reference_force
    return float(seal.gap_law.slope * force / (gap - seal.gap_law.intercept))
