"""`drive crank`."""

import math
from dataclasses import dataclass
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd

from aeropad.components.drive.equations.crank import SliderCrank
from aeropad.components.drive.files import DriveResult
from aeropad.components.drive.keys import CrankSection
from aeropad.components.drive.pages.crank import crank_page
from aeropad.components.drive.study import DriveStudy
from aeropad.pipeline.study.base import Source, at_key
from aeropad.results.report.page import Page

STEEPEST_ROD = math.radians(50)


@dataclass(frozen=True, eq=False, repr=False)
class CrankResult(DriveResult):
    PAGE = "crank.html"
    COLUMNS: ClassVar = {
        "angle": "deg",
        "time": "s",
        "travel": "mm",
        "velocity": "m_s",
        "acceleration": "m_s2",
        "rod_angle": "deg",
        "rod_rate": "rad_s",
        "rod_acceleration": "rad_s2",
    }
    stroke: Annotated[float, "mm"]
    advance_time: Annotated[float, "s"]
    return_time: Annotated[float, "s"]
    time_ratio: Annotated[float, ""]
    advance_angle: Annotated[float, "deg"]
    outer_dead_centre: Annotated[float, "deg"]
    inner_dead_centre: Annotated[float, "deg"]
    peak_velocity: Annotated[float, "m_s"]
    peak_acceleration: Annotated[float, "m_s2"]
    max_rod_angle: Annotated[float, "deg"]

    def _layout(self) -> Page:
        return crank_page(self.summary(), self._table)


def crank(study: DriveStudy | Source = "crank") -> CrankResult:
    """The motion of an offset slider-crank over one turn."""
    study = DriveStudy.load(study)
    section: CrankSection = study.section("crank")
    with at_key(study.label, "crank"):
        own = SliderCrank(section.radius, section.rod_length, section.offset, section.speed)
    angle, dense = np.linspace(0, math.tau, 721), own.at(np.linspace(0, math.tau, 72_001))
    advance, rod_angle = own.advance_angle, float(np.abs(dense.rod_angle).max())
    steep = (
        f"the rod leans by up to {math.degrees(rod_angle):.1f}°, so the slider may jam in its "
        "guide. Lengthen the rod, or lessen the offset."
    )
    return CrankResult(
        study,
        pd.DataFrame({"angle": angle, "time": angle / own.speed} | own.at(angle)._asdict()),
        [steep] if rod_angle > STEEPEST_ROD else [],
        stroke=own.stroke,
        advance_time=advance / own.speed,
        return_time=(math.tau - advance) / own.speed,
        time_ratio=advance / (math.tau - advance),
        advance_angle=advance,
        outer_dead_centre=own.dead_centres[0] % math.tau,
        inner_dead_centre=own.dead_centres[1],
        peak_velocity=float(np.abs(dense.velocity).max()),
        peak_acceleration=float(np.abs(dense.acceleration).max()),
        max_rod_angle=rod_angle,
    ).warned()
