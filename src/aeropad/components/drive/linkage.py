"""`drive linkage`."""

import math
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar

import numpy as np
import pandas as pd

from aeropad.components.drive.equations.linkage import FourBar, Pose, mobility, straightness
from aeropad.components.drive.files import DriveResult, figures_in_units, table_in_units
from aeropad.components.drive.keys import LinkageSection
from aeropad.components.drive.pages.linkage import linkage_page, suspension_section
from aeropad.components.drive.study import DriveStudy
from aeropad.components.drive.suspension import RESPONSE_COLUMNS, Suspended, suspend
from aeropad.pipeline.result import Content
from aeropad.pipeline.study.base import Source, at_key
from aeropad.results.report.page import Page

POSITIONS, LEAST_TRANSMISSION = 1441, math.radians(30)


@dataclass(frozen=True, eq=False, repr=False)
class LinkageResult(DriveResult):
    PAGE = "linkage.html"
    COLUMNS: ClassVar = {
        **dict.fromkeys(("crank_angle", "coupler_angle", "rocker_angle"), "deg"),
        **dict.fromkeys(("x", "y", "along", "shock_compression"), "mm"),
        **dict.fromkeys(("x_rate", "y_rate"), "mm_per_rad"),
        "deviation": "um",
        "transmission_angle": "deg",
    }
    _joints: list[complex]
    suspension: Suspended | None
    kind: Annotated[str, ""]
    mobility: Annotated[int, ""]
    travel: Annotated[float, "mm"]
    straightness_error: Annotated[float, "um"]
    direction: Annotated[float, "deg"]
    least_transmission_angle: Annotated[float, "deg"]

    def _figures(self) -> dict[str, Any]:
        return super()._figures() | (figures_in_units(self.suspension) if self.suspension else {})

    def _responses(self) -> dict[str, pd.DataFrame]:
        runs = {"step": own.step, "sine": own.sine} if (own := self.suspension) else {}
        return {name: table_in_units(run, RESPONSE_COLUMNS) for name, run in runs.items()}

    def _files(self) -> dict[str, Content]:
        responses = {f"linkage_{name}.csv": run for name, run in self._responses().items()}
        return super()._files() | responses

    def _layout(self) -> Page:
        summary, table = self.summary(), self._table
        more = [suspension_section(table, self._responses())] if self.suspension else []
        return linkage_page(summary, table, self._joints, more)


def linkage(study: DriveStudy | Source = "linkage") -> LinkageResult:
    """The path of a four-bar's coupler point, and the response of a mass that it suspends."""
    study = DriveStudy.load(study)
    section: LinkageSection = study.section("linkage")
    pivots = complex(*section.crank_pivot), complex(*section.rocker_pivot)
    side = 1 if section.assembly == "left" else -1
    bars = FourBar(*pivots, section.crank, section.coupler, section.rocker, side)
    with at_key(study.label, "linkage"):
        bars.check_closes(section.first, section.to)
    angle = np.linspace(section.first, section.to, POSITIONS)
    pose = bars.at(angle)
    point = pose.coupler.carry(complex(*section.point))
    zone = straightness(point.place)
    curve = pd.DataFrame(
        {
            "crank_angle": angle,
            "x": point.place.real,
            "y": point.place.imag,
            "x_rate": point.rate.real,
            "y_rate": point.rate.imag,
            "along": zone.along,
            "deviation": zone.across,
            "coupler_angle": np.unwrap(np.angle(pose.coupler.direction)),
            "rocker_angle": np.unwrap(np.angle(pose.rocker.direction)),
            "rocker_ratio": pose.rocker.turning,
            "transmission_angle": pose.transmission_angle,
        }
    )
    cautions, suspended = _cautions(section, pose, curve), None
    if section.suspension:
        with at_key(study.label, "linkage.suspension"):
            suspended = suspend(section.suspension, angle, pose, point)
        curve["shock_compression"] = suspended.leverage.compression
        curve["motion_ratio"] = suspended.leverage.ratio
        cautions += suspended.cautions
    paths = (pose.coupler.origin, point, pose.coupler.carry(bars.coupler))
    return LinkageResult(
        study,
        curve,
        cautions,
        [pivots[0], *(path.place[POSITIONS // 2] for path in paths), pivots[1]],
        suspended,
        kind=bars.kind,
        mobility=mobility(links=4 + section.sliders, joints=4 + 2 * section.sliders),
        travel=float(np.ptp(zone.along)),
        straightness_error=zone.width,
        direction=zone.direction,
        least_transmission_angle=float(pose.transmission_angle.min()),
    ).warned()


def _cautions(section: LinkageSection, pose: Pose, curve: pd.DataFrame) -> list[str]:
    cautions = []
    if section.sliders:
        cautions.append(
            "a slider on the coupler overconstrains the linkage, which then moves only through "
            "its clearances. Leave the slider more play than the straightness error."
        )
    worst = curve.iloc[pose.transmission_angle.argmin()]
    # A suspension is driven from its point, not from its crank.
    if worst["transmission_angle"] < LEAST_TRANSMISSION and not section.suspension:
        cautions.append(
            f"the transmission angle falls to {math.degrees(worst['transmission_angle']):.1f}° at "
            f"a crank angle of {math.degrees(worst['crank_angle']):.1f}°, so the crank drives the "
            "rocker poorly there. Narrow the sweep, or change the lengths."
        )
    return cautions
