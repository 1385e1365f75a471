"""`calibrate`: physical parameters from measurements."""

from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from aeropad.analyses.stages import Data, checked_frame
from aeropad.errors import InputError
from aeropad.fitting import calibration
from aeropad.fitting.calibration import Calibration
from aeropad.fitting.data_checks import doubts
from aeropad.fitting.samples import Samples
from aeropad.fitting.validation import compare
from aeropad.physics.arrays import Array
from aeropad.pipeline.result import Content, Result
from aeropad.pipeline.stages.measurements import read_measurements
from aeropad.pipeline.study.base import Source
from aeropad.pipeline.study.study import Study
from aeropad.pipeline.workers.solver import Solver
from aeropad.results.calibration import CalibrationView, Parameter
from aeropad.results.report.calibration_page import calibration_page
from aeropad.results.report.page import Page
from aeropad.results.tables import validation_table

# The unit in which each parameter is shown, and its size in SI units.
UNITS = {"discharge_scale": ("", 1.0), "gap_offset": ("um", 1e-6), "permeability": ("m^2", 1.0)}


@dataclass(frozen=True, eq=False, repr=False)
class Calibrated(Result):
    PAGE = "calibration.html"
    study: Study
    """With the fitted values."""
    values: dict[str, float]
    errors: dict[str, float]
    """The standard error of each value."""
    _view: CalibrationView
    _sources: dict[str, str]

    def _files(self) -> dict[str, Content]:
        residuals = self._view.residuals.drop(columns=["points", "curve_supply"])
        return {
            "calibrated.toml": self.study.as_toml(),
            "calibration.json": self._view.as_json() | self._sources,
            "residuals.csv": validation_table(residuals, self.study.gas),
        }

    def _layout(self) -> Page:
        return calibration_page(self._view)


def calibrate(
    study: Study | Source, data: Data, fit: str | Sequence[str], *, cache: bool = True
) -> Calibrated:
    """Fits the parameters named by `fit` to `data`: a frame in SI units, or a map.csv."""
    solver = Solver.of(study, cache)
    study = solver.study
    words = fit if isinstance(fit, str) else " ".join(fit)
    names = list(dict.fromkeys(words.lower().replace(",", " ").split()))
    is_file = isinstance(data, str | Path)
    frame = read_measurements(Path(data), study) if is_file else checked_frame(study, data, True)
    samples = Samples.of(frame, measured=True)
    result = calibration.calibrate(study.pad, study.gas, study.refinements, samples, names)
    diameters = np.unique(samples.points.hole_diameter)
    units = UNITS | {
        "hole_diameter": ("mm", 1e-3 / diameters[0])
        if len(diameters) == 1 and diameters[0]
        else ("x nominal", 1.0)
    }
    parameters = [
        Parameter(
            e.name,
            units[e.name][0],
            *(value / units[e.name][1] for value in (e.before, e.value, e.error)),
        )
        for e in result.estimates
    ]
    residuals = pd.concat(
        compare(name, "data", samples, predicted).assign(curve_supply=samples.curve_supply)
        for name, predicted in (("before", result.before), ("after", result.after))
    )
    view = CalibrationView(
        parameters,
        result.correlations,
        residuals,
        study.gas,
        result.cautions + doubts(frame, study.pad, study.gas, solver.evaluate),
    )
    return Calibrated(
        study=_calibrated(study, result, diameters),
        values={estimate.name: estimate.value for estimate in result.estimates},
        errors={estimate.name: estimate.error for estimate in result.estimates},
        _view=view,
        _sources={"study": study.name, "data": Path(data).name if is_file else "a frame"},
    ).warned()


def _calibrated(study: Study, result: Calibration, diameters: Array) -> Study:
    table = deepcopy(study.table)
    table["name"] = f"{study.name.removesuffix('-calibrated')[:180]}-calibrated"
    values = {estimate.name: estimate.value for estimate in result.estimates}
    if "discharge_scale" in values:
        table["feed"]["discharge_scale"] = float(f"{values['discharge_scale']:.7g}")
    if "permeability" in values:
        table["feed"]["permeability"] = f"{values['permeability']:.6e} m^2"
    if "hole_diameter" in values:
        table["sweep"]["hole_diameter"] = [
            f"{d * values['hole_diameter'] * 1e3:.7g} mm" for d in diameters
        ]
    if "gap_offset" in values:
        table["pad"]["gap_offset"] = f"{values['gap_offset'] * 1e6:.7g} um"
    try:
        return Study.of(study.path, table)
    except InputError as error:
        found = ", ".join(f"{name} = {value:.4g}" for name, value in values.items())
        raise InputError(
            f"the calibrated values ({found}, in SI units) do not suit the study: {error}"
        ) from error
