"""`drive cam`."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, ClassVar

import numpy as np
import pandas as pd

from aeropad import units
from aeropad.components.drive import following, measuring
from aeropad.components.drive.equations.cam import TURN, Cam, Limits, Programme
from aeropad.components.drive.files import DriveResult, figures_in_units, table_in_units
from aeropad.components.drive.keys import CamSection
from aeropad.components.drive.pages.cam import cam_page
from aeropad.components.drive.study import DriveStudy
from aeropad.errors import InputError
from aeropad.pipeline.result import Content
from aeropad.pipeline.study.base import Source, at_key
from aeropad.results.report.page import Page

SHORTEST_STROKE = math.radians(1)


@dataclass(frozen=True, eq=False, repr=False)
class CamResult(DriveResult):
    PAGE = "cam.html"
    COLUMNS: ClassVar = {
        **dict.fromkeys(("angle", "pressure_angle"), "deg"),
        **dict.fromkeys(("lift", "pitch_x", "pitch_y", "profile_x", "profile_y"), "mm"),
        "time": "s",
        "velocity": "m_s",
        "acceleration": "m_s2",
        "pitch_curvature": "per_m",
    }
    _cam: Cam
    follower: following.Following | None
    rig: measuring.Measured | None
    law: Annotated[str, ""]
    speed: Annotated[float, "rpm"]
    max_pressure_angle: Annotated[float, "deg"]
    rise_pressure_angle: Annotated[float, "deg"]
    return_pressure_angle: Annotated[float, "deg"]
    least_curvature_radius: Annotated[float, "mm"]
    least_curvature_radius_at: Annotated[float, "deg"]
    least_concave_radius: Annotated[float | None, "mm"]
    undercut: Annotated[bool, ""]
    least_pitch_radius: Annotated[float, "mm"]
    least_base_radius: Annotated[float, "mm"]
    sized_by: Annotated[str, ""]
    peak_velocity: Annotated[float, "m_s"]
    peak_acceleration: Annotated[float, "m_s2"]

    def _figures(self) -> dict[str, Any]:
        figures = super()._figures() | (figures_in_units(self.follower) if self.follower else {})
        return figures | ({"rig": figures_in_units(self.rig)} if self.rig else {})

    def _parts(self) -> dict[str, pd.DataFrame]:
        parts = {
            "follower": (self.follower, following.COLUMNS),
            "rig": (self.rig, measuring.COLUMNS),
        }
        return {name: table_in_units(own.curve, to) for name, (own, to) in parts.items() if own}

    def _files(self) -> dict[str, Content]:
        # ezdxf is slow to import, and only saving needs it.
        from aeropad.components.drive.drawing import cam_drawing

        parts = {f"cam_{name}.csv": table for name, table in self._parts().items()}
        return super()._files() | parts | {"cam.dxf": cam_drawing(self._cam)}

    def _layout(self) -> Page:
        return cam_page(self.summary(), self._table, self._parts(), self._cam.roller_radius)


def cam(study: DriveStudy | Source = "cam", *, data: str | Path | None = None) -> CamResult:
    """A disc cam's profile, size and follower. `data` is a rig's log to compare with it."""
    study = DriveStudy.load(study)
    section: CamSection = study.section("cam")
    with at_key(study.label, "cam"):
        programme, speed = _timed(section)
    own = Cam(programme, section.pitch_radius, section.roller_radius)
    limits = Limits(
        section.rise_angle_limit, section.return_angle_limit, section.curvature_radius_limit
    )
    least = {
        "pressure angle": own.pitch_radius_for_angles(limits),
        "curvature": own.pitch_radius_for_curvature(limits.curvature_radius),
    }
    sized_by = max(least, key=least.__getitem__)
    follower = following.follow(section.follower, programme, speed) if section.follower else None
    measured = measuring.measure(study, programme, data)
    cautions = _cautions(own, limits, least)
    cautions += [caution for part in (follower, measured) if part for caution in part.cautions]
    rising, returning = own.rise_pressure_angle.value, own.return_pressure_angle.value
    return CamResult(
        study,
        _curve(own, speed),
        cautions,
        own,
        follower,
        measured,
        law=programme.law.describe(),
        speed=speed,
        max_pressure_angle=max(rising, returning),
        rise_pressure_angle=rising,
        return_pressure_angle=returning,
        least_curvature_radius=own.least_curvature_radius.value,
        least_curvature_radius_at=own.least_curvature_radius.angle,
        least_concave_radius=own.least_concave_radius,
        undercut=own.undercuts,
        least_pitch_radius=least[sized_by],
        least_base_radius=least[sized_by] - own.roller_radius,
        sized_by=sized_by,
        peak_velocity=float(np.abs(programme.motion.velocity).max()) * speed,
        peak_acceleration=float(np.abs(programme.motion.acceleration).max()) * speed**2,
    ).warned()


def _timed(section: CamSection) -> tuple[Programme, float]:
    """The programme and the speed. Times make one turn together, which sets the usual speed."""
    spans = [section.rise, section.dwell, section.fall, *([section.rest] if section.rest else [])]
    sizes, kinds = [size for size, _ in spans], {kind for size, kind in spans if size}
    if len(kinds) > 1:
        raise InputError("give rise, dwell, return and rest all as times, or all as angles.")
    speed, total = section.speed, sum(sizes)
    if kinds == {units.ANGLE}:
        if total > TURN + 1e-3 or (section.rest and total < TURN - 1e-3):
            raise InputError(
                f"the timing adds up to {math.degrees(total):.5g}°, not 360°. Leave rest out, and "
                "it takes what remains of the turn."
            )
        total = total if section.rest else max(total, TURN)
    elif section.rest:
        speed = speed or TURN / (total or 1)
    else:
        raise InputError('with times, rest is needed too. Add it, as in rest = "0.5 s".')
    if speed is None:
        raise InputError('with angles, the speed is needed. Add it, as in speed = "300 rpm".')
    rise, dwell, fall = (size * TURN / (total or 1) for size in sizes[:3])
    if min(rise, fall) < SHORTEST_STROKE:
        raise InputError("rise and return must each take at least 1° of the turn. Lengthen them.")
    return Programme(section.built_law(), section.lift, rise, dwell, fall), speed


def _curve(own: Cam, speed: float) -> pd.DataFrame:
    angle = np.linspace(0, TURN, 1441)
    lift = own.programme.at(angle)
    outline = own.outline(angle, lift)
    return pd.DataFrame(
        {
            "angle": angle,
            "time": angle / speed,
            "lift": lift.position,
            "velocity": lift.velocity * speed,
            "acceleration": lift.acceleration * speed**2,
            "pressure_angle": outline.pressure_angle,
            "pitch_curvature": outline.curvature,
            "pitch_x": outline.pitch.real,
            "pitch_y": outline.pitch.imag,
            "profile_x": outline.profile.real,
            "profile_y": outline.profile.imag,
        }
    )


def _cautions(own: Cam, limits: Limits, least: dict[str, float]) -> list[str]:
    def larger(cause: str) -> str:
        return f"Make pitch_radius more than {math.ceil(least[cause] * 1e5 - 1e-6) / 100:g} mm"

    cautions = []
    radius, angle = own.least_curvature_radius
    if own.undercuts:
        roller = (radius + own.roller_radius) * 1e3
        cautions.append(
            f"the cam undercuts, worst at a cam angle of {math.degrees(angle):.1f}°, so it cannot "
            f"give this motion and cam.dxf has no profile. {larger('curvature')}, or "
            f"roller_radius less than {math.floor(roller * 100) / 100:g} mm."
        )
    elif radius < limits.curvature_radius:
        cautions.append(
            f"the profile's radius falls to {radius * 1e3:.3g} mm at a cam angle of "
            f"{math.degrees(angle):.1f}°, below its limit. {larger('curvature')}."
        )
    for stroke, (value, angle), limit in (
        ("rise", own.rise_pressure_angle, limits.rise_angle),
        ("return", own.return_pressure_angle, limits.return_angle),
    ):
        if value > limit + 1e-9:
            cautions.append(
                f"the pressure angle of the {stroke} reaches {math.degrees(value):.1f}° at a cam "
                f"angle of {math.degrees(angle):.1f}°, past its limit of {math.degrees(limit):g}°, "
                f"so the follower may jam. {larger('pressure angle')}, or lengthen the {stroke}."
            )
    return cautions
