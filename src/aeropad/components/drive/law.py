"""`drive law`."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, ClassVar

import numpy as np
import pandas as pd

from aeropad.components.drive.equations.laws import Law, motion_law
from aeropad.components.drive.files import DriveResult
from aeropad.components.drive.keys import MotionSection
from aeropad.components.drive.pages.law import law_page
from aeropad.components.drive.study import DriveStudy
from aeropad.errors import blaming
from aeropad.pipeline.study.base import Source
from aeropad.pipeline.study.reading import bundled_names
from aeropad.results.report.page import Page


@dataclass(frozen=True, eq=False, repr=False)
class LawResult(DriveResult):
    """The curve is of a move of 1 in a time of 1. The peaks need a lift and a duration."""

    PAGE = "law.html"
    COLUMNS: ClassVar = {}
    _law: Law
    law: Annotated[str, ""]
    fractions: Annotated[list[float], ""]
    cv: Annotated[float, ""]
    ca: Annotated[float, ""]
    ck: Annotated[float, ""]
    cj: Annotated[float | None, ""]
    peak_velocity: Annotated[float | None, "m_s"]
    peak_acceleration: Annotated[float | None, "m_s2"]

    def _layout(self) -> Page:
        return law_page(self._law, self.summary(), self._table)


def law_study(name: DriveStudy | Source, overrides: Sequence[str] | None = ()) -> DriveStudy:
    """Of a law's name, or of a study with [motion]."""
    if isinstance(name, str):
        is_study = Path(name).is_file() or name.lower().endswith(".toml")
        if not is_study and name.lower() not in bundled_names():
            known = motion_law(name).name
            name = {"name": known, "motion": {"law": known}}
    return DriveStudy.load(name, overrides)


def law(
    name: DriveStudy | Source = "motion", *, fractions: Sequence[float] | str | None = None
) -> LawResult:
    """The curves and peak coefficients of a law, given by its name or by a study."""
    study = law_study(name)
    section: MotionSection = study.section("motion")
    chosen = section.built_law()
    if fractions is not None:
        with blaming("fractions"):
            chosen = motion_law(section.law, fractions)
        study = study.replace({"motion.fractions": chosen.fractions})
    time, lift, duration = np.linspace(0, 1, 1001), section.lift, section.duration
    return LawResult(
        study,
        pd.DataFrame({"time": time} | chosen.at(time)._asdict()),
        [],
        chosen,
        law=chosen.name,
        fractions=list(chosen.fractions),
        cv=chosen.cv,
        ca=chosen.ca,
        ck=chosen.ck,
        cj=None if chosen.has_jumps else chosen.cj,
        peak_velocity=chosen.cv * lift / duration if lift and duration else None,
        peak_acceleration=chosen.ca * lift / duration**2 if lift and duration else None,
    )
