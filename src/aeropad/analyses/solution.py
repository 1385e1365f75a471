"""A solved film, as Python users get it."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from aeropad import units
from aeropad.analyses.arguments import si_array
from aeropad.errors import InputError
from aeropad.fem.probing import PressureField
from aeropad.fitting.samples import frame_of, points_of
from aeropad.physics.arrays import Array
from aeropad.physics.points import OperatingPoints
from aeropad.pipeline.workers.solver import Solver
from aeropad.results.notebook import Displayed
from aeropad.tables.maps import point_facts

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


@dataclass(frozen=True, eq=False, repr=False)
class Solution(Displayed):
    hole_diameter: float
    supply_pressure: float
    gap: float
    load: float
    mass_flow: float
    stiffness: float
    frame: pd.DataFrame
    """The point as one row of a map, with all its columns."""
    _solver: Solver

    @classmethod
    def of(cls, solver: Solver, point: OperatingPoints) -> "Solution":
        frame = frame_of(point, solver.evaluate(point))
        names = *vars(point), "load", "mass_flow", "stiffness"
        return cls(**{name: float(frame[name][0]) for name in names}, frame=frame, _solver=solver)

    def pressure_at(self, x: ArrayLike, y: ArrayLike) -> Array:
        """Absolute pressure at places given as the study gives them; ambient off the pad."""
        try:
            places = si_array("x", x, units.LENGTH) + 1j * si_array("y", y, units.LENGTH)
        except ValueError as error:
            raise InputError(f"x and y must be lengths of matching shapes: {error}") from error
        if not np.isfinite(places).all():
            raise InputError("x and y must be finite.")
        return self._field.at(places - self._solver.study.pad.origin)[()]

    def figure(self) -> "Figure":
        """The pressure over the pad."""
        from aeropad.pipeline.stages.report import pad_view
        from aeropad.results.report.charts import as_figure
        from aeropad.results.report.pad_charts import pressure_chart

        point = self.hole_diameter, self.supply_pressure, self.gap
        return as_figure(pressure_chart(pad_view(self._solver, *point, self.gap)))

    @cached_property
    def _field(self) -> PressureField:
        (film,) = self._solver.films([self._solver.geometry(self.hole_diameter, self.gap)])
        return PressureField.of(film, self._solver.study.gas, self.supply_pressure, self.gap)

    def _headline(self) -> str:
        return (
            f"{self._solver.study.name}: {self.load:.5g} N at {points_of(self.frame).describe(0)}"
        )

    def _facts(self) -> dict[str, str]:
        return point_facts(self.frame, self._solver.study.gas)

    def _cautions(self) -> list[str]:
        return self._solver.study.cautions_at(points_of(self.frame))
