"""A cam's follower at the study's speed, and the speed at which it leaves the cam."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np
import pandas as pd

from aeropad.components.drive.equations.cam import Programme
from aeropad.components.drive.equations.follower import MOST_STEPS, Follower, Vibration
from aeropad.components.drive.keys import FollowerSection

COLUMNS = {
    "angle": "deg",
    "position": "mm",
    "velocity": "m_s",
    "error": "um",
    "contact_force": "N",
    "cam_torque": "Nm",
}
MOST_ROWS, FEWEST_PER_PERIOD, RPM = 7200, 12, 30 / math.pi


@dataclass(frozen=True, eq=False)
class Following:
    curve: pd.DataFrame
    cautions: list[str]
    natural_frequency: Annotated[float | None, "Hz"]
    damping_ratio: Annotated[float | None, ""]
    max_follower_error: Annotated[float, "um"]
    residual_vibration: Annotated[float | None, "um"]
    """The largest error while the cam dwells or rests."""
    least_contact_force: Annotated[float, "N"]
    peak_contact_force: Annotated[float, "N"]
    peak_cam_torque: Annotated[float, "Nm"]
    separation_speed: Annotated[float | None, "rpm"]
    rigid_separation_speed: Annotated[float, "rpm"]


def follow(section: FollowerSection, programme: Programme, speed: float) -> Following:
    follower = Follower(**dict(section))
    run, separation = follower.run(programme, speed), follower.separation_speed(programme)
    lift = programme.at(run.angle)
    curve = pd.DataFrame(run._asdict() | {"cam_torque": run.contact_force * lift.velocity})
    still = np.abs(run.error[(lift.velocity == 0) & (lift.acceleration == 0)])
    is_elastic = follower.stiffness is not None
    return Following(
        curve.iloc[:: max((len(curve) - 1) // MOST_ROWS, 1)].reset_index(drop=True),
        _cautions(follower, run, speed, separation),
        natural_frequency=follower.natural_rate / math.tau if is_elastic else None,
        damping_ratio=follower.damping_ratio if is_elastic else None,
        max_follower_error=float(np.abs(run.error).max()),
        residual_vibration=float(still.max()) if is_elastic and len(still) else None,
        least_contact_force=float(run.contact_force.min()),
        peak_contact_force=float(run.contact_force.max()),
        peak_cam_torque=float(curve["cam_torque"].abs().max()),
        separation_speed=separation,
        rigid_separation_speed=follower.rigid_separation_speed(programme),
    )


def _cautions(
    follower: Follower, run: Vibration, speed: float, separation: float | None
) -> list[str]:
    cautions = []
    if (lost := run.contact_force < 0).any():
        cautions.append(
            f"at {speed * RPM:.4g} rpm the follower leaves the cam at a cam angle of "
            f"{math.degrees(run.angle[lost][0]):.1f}°, so its curves do not hold. Run slower, or "
            f"load the spring by about {-run.contact_force.min():.3g} N more."
        )
    elif separation and separation < speed:
        cautions.append(
            f"on its way up to speed the follower can leave the cam, at {separation * RPM:.4g} "
            "rpm. Add damping, or compress the spring more."
        )
    if follower.stiffness and not follower.damping_ratio:
        cautions.append(
            "the follower has no damping, so its figures are of one turn from rest, and later "
            "turns may vibrate more. Give it damping for steady running."
        )
    if follower.stiffness and follower.natural_rate / speed > MOST_STEPS / FEWEST_PER_PERIOD:
        cautions.append(
            "the follower vibrates too fast to be resolved at this speed, so a jump in the "
            "acceleration may shake it more than is shown. Use a law with no jump."
        )
    return cautions
