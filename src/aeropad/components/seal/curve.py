"""`seal curve`."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from aeropad.components.seal.files import curve_table
from aeropad.components.seal.pages.curve import curve_page
from aeropad.components.seal.study import SealStudy, lift_off_in_bar
from aeropad.pipeline.result import Content, Result
from aeropad.pipeline.study.base import Source
from aeropad.results.report.page import Page


@dataclass(frozen=True, eq=False, repr=False)
class CurveResult(Result):
    PAGE = "seal.html"
    study: SealStudy

    @property
    def curve(self) -> pd.DataFrame:
        """In SI units, against the absolute pressure."""
        seal, gauge = self.study.seal, self.study.gauge_pressures
        return pd.DataFrame(
            {"pressure": gauge + seal.gas.ambient_pressure} | seal.at(gauge)._asdict()
        )

    @property
    def lift_off_pressure(self) -> float:
        """Absolute; infinite if the air's force saturates first."""
        return self.study.seal.lift_off_pressure + self.study.seal.gas.ambient_pressure

    def summary(self) -> dict[str, Any]:
        """The content of seal.json."""
        seal = self.study.seal
        return self.study.heading(self.study.cautions_at(self.study.gauge_pressures)) | {
            "force_law": self.study.section.laws.force,
            "lift_off_pressure_bar_gauge": lift_off_in_bar(seal),
            "spring_preload_N": seal.lifting_force,
            "material_stiffness_N_per_m": seal.material_stiffness,
        }

    @property
    def _table(self) -> pd.DataFrame:
        return curve_table(self.study.seal, self.study.gauge_pressures)

    def _files(self) -> dict[str, Content]:
        return {"seal.csv": self._table, "seal.json": self.summary()}

    def _layout(self) -> Page:
        return curve_page(self.summary(), self._table)


def curve(study: SealStudy | Source = "seal") -> CurveResult:
    """Contact force, friction, gap and leak against pressure."""
    return CurveResult(SealStudy.load(study)).warned()
