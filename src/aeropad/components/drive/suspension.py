"""The spring and damper of a linkage's suspension, and its responses."""

import math
from dataclasses import dataclass, replace
from typing import Annotated

import numpy as np
import pandas as pd

from aeropad.components.drive.equations.linkage import Path, Pose
from aeropad.components.drive.equations.suspension import Leverage, Response, Suspension
from aeropad.components.drive.keys import SuspensionSection
from aeropad.errors import InputError
from aeropad.physics.arrays import Array

RESPONSE_COLUMNS = {"time": "s", "ground": "mm", "height": "mm", "compression": "mm", "force": "N"}
DEFAULT_SHARE = 0.2


@dataclass(frozen=True, eq=False)
class Suspended:
    leverage: Leverage
    step: pd.DataFrame
    sine: pd.DataFrame
    cautions: list[str]
    motion_ratio: Annotated[float, ""]
    spring_stiffness: Annotated[float, "N_per_mm"]
    spring_force_at_rest: Annotated[float, "N"]
    damping: Annotated[float, "Ns_per_m"]
    natural_frequency: Annotated[float, "Hz"]
    damping_ratio: Annotated[float, ""]
    step_overshoot: Annotated[float | None, ""]
    sine_frequency: Annotated[float, "Hz"]
    transmissibility: Annotated[float | None, ""]
    """Of small motions, in steady state. None at an undamped resonance."""


def suspend(section: SuspensionSection, angle: Array, pose: Pose, point: Path) -> Suspended:
    if not angle.min() < section.rest_angle < angle.max():
        raise InputError("rest_angle must lie between the linkage's 'from' and 'to'. Change it.")
    end = getattr(pose, section.shock_link).carry(complex(*section.shock_moving_end))
    shock = Path(end.place - complex(*section.shock_fixed_end), end.rate)
    own = _tuned(section, Leverage.of(angle, section.rest_angle, point, shock))
    rise, natural = own.leverage.rise, own.natural_rate / math.tau
    usual = DEFAULT_SHARE * min(rise.max(), -rise.min())
    if (height := section.step or usual) >= rise.max():
        raise InputError(
            f"the step is more than the {rise.max() * 1e3:.4g} mm that the point can rise from "
            "rest. Lower it, or widen the sweep."
        )
    frequency = section.sine_frequency or 2 * natural
    runs = {
        "step": own.after_step(height),
        "sine": own.under_sine(section.sine_amplitude or usual, math.tau * frequency),
    }
    frames = {name: pd.DataFrame(run._asdict())[[*RESPONSE_COLUMNS]] for name, run in runs.items()}
    gain = float(own.transmissibility(np.array(math.tau * frequency)))
    return Suspended(
        own.leverage,
        frames["step"],
        frames["sine"],
        [caution for name, run in runs.items() for caution in _cautions(own, name, run)],
        motion_ratio=own.leverage.rest_ratio,
        spring_stiffness=own.stiffness,
        spring_force_at_rest=own.rest_force,
        damping=own.damping,
        natural_frequency=natural,
        damping_ratio=own.damping_ratio,
        step_overshoot=(
            None if runs["step"].hits_stop else max(runs["step"].height.max() / height - 1, 0.0)
        ),
        sine_frequency=frequency,
        transmissibility=gain if gain < 1e9 else None,
    )


def _tuned(section: SuspensionSection, leverage: Leverage) -> Suspension:
    at_shock = section.mass / leverage.rest_ratio**2
    wanted = (math.tau * (section.natural_frequency or 0)) ** 2
    stiffness = section.stiffness or at_shock * (wanted - leverage.weight_stiffness)
    if stiffness <= 0:
        raise InputError(
            "the rising motion ratio alone gives a natural frequency of "
            f"{math.sqrt(leverage.weight_stiffness) / math.tau:.3g} Hz. Ask for a higher one."
        )
    own = Suspension(leverage, section.mass, stiffness, section.damping or 0.0)
    if not own.natural_rate:
        raise InputError(
            "the motion ratio falls so fast that the mass cannot rest on this spring. Make "
            f"stiffness more than {-at_shock * leverage.weight_stiffness / 1e3:.4g} N/mm."
        )
    if section.damping_ratio is None:
        return own
    return replace(own, damping=2 * section.damping_ratio * own.natural_rate * at_shock)


def _cautions(own: Suspension, name: str, run: Response) -> list[str]:
    slack = own.rest_force + own.stiffness * run.compression < 0
    faults = {
        "the point leaves the ground, and the curves hold no further": run.force < 0,
        "the spring is past its free length, and is taken to pull": slack,
        "the linkage reaches the end of its sweep, where the simulation stops": (
            (run.time == run.time[-1]) & run.hits_stop
        ),
    }
    return [
        f"after {run.time[when][0]:.3g} s of the {name} {fault}. Use a smaller {name}."
        for fault, when in faults.items()
        if when.any()
    ]
