"""`calibrate`: physical parameters from measurements."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from aeropad.analyses.stages import Data, checked_frame
from aeropad.errors import InputError, blaming
from aeropad.fitting import calibration
from aeropad.fitting.data_checks import doubts
from aeropad.fitting.other_keys import Hardware, OtherKeys
from aeropad.fitting.samples import Samples
from aeropad.fitting.validation import compare
from aeropad.physics.arrays import Array
from aeropad.pipeline.result import Content, Result
from aeropad.pipeline.stages.measurements import read_measurements
from aeropad.pipeline.study.base import Source
from aeropad.pipeline.study.study import Study
from aeropad.pipeline.study.variables import Unit, Variable, full_key, with_values
from aeropad.pipeline.workers.solver import Solver
from aeropad.results.calibration import CalibrationView, Parameter
from aeropad.results.report.calibration_page import calibration_page
from aeropad.results.report.page import Page
from aeropad.results.tables import validation_table

UNITS = {"discharge_scale": Unit(""), "gap_offset": Unit("um", 1e-6), "permeability": Unit("m^2")}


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
    _nominal: Study

    def _source(self) -> str:
        return self._nominal.as_toml()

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
    """Fits the keys named by `fit` to `data`: a frame in SI units, or a map.csv."""
    solver = Solver.of(study, cache)
    study = solver.study
    is_file = isinstance(data, str | Path)
    with blaming("--fit"):
        own, variables = _requested(study, fit)
        others = _other_keys(study, variables)
    frame = read_measurements(Path(data), study) if is_file else checked_frame(study, data, True)
    samples = Samples.of(frame, measured=True)
    result = calibration.calibrate(study.pad, study.refinements, samples, list(own), others)
    values = {estimate.name: estimate.value for estimate in result.estimates}
    diameters = np.unique(samples.points.hole_diameter)
    fitted = _calibrated(study, values, variables, diameters)
    estimates = [replace(e, name=own.get(e.name, e.name)) for e in result.estimates]
    shown = [_own_unit(name, diameters) for name in own]
    shown += [v.unit([values[v.name]]) for v in variables]
    parameters = [
        Parameter(e.name, unit.plain, *(v / unit.size for v in (e.before, e.value, e.error)))
        for e, unit in zip(estimates, shown, strict=True)
    ]
    residuals = pd.concat(
        compare(name, "data", samples, predicted).assign(curve_supply=samples.curve_supply)
        for name, predicted in (("before", result.before), ("after", result.after))
    )
    true_diameters = samples.points.hole_diameter * values.get("hole_diameter", 1.0)
    cautions = fitted.cautions_at(replace(samples.points, hole_diameter=true_diameters))
    cautions += result.cautions + doubts(frame, study.pad, study.gas, solver.evaluate)
    return Calibrated(
        study=fitted,
        values={estimate.name: estimate.value for estimate in estimates},
        errors={estimate.name: estimate.error for estimate in estimates},
        _view=CalibrationView(parameters, result.correlations, residuals, study.gas, cautions),
        _sources={"study": study.name, "data": Path(data).name if is_file else "a frame"},
        _nominal=study,
    ).warned()


def _requested(study: Study, fit: str | Sequence[str]) -> tuple[dict[str, str], list[Variable]]:
    """The names given for those of PARAMETERS that are fitted, and all other keys."""
    words = (fit if isinstance(fit, str) else " ".join(fit)).lower().replace(",", " ").split()
    if not words:
        raise InputError("name a key to fit, as in --fit discharge_scale,gap_offset.")
    own_names = {full_key(name): name for name in calibration.PARAMETERS}
    by_key = {full_key(word): word for word in words}
    if given := by_key.keys() & {full_key("supply_pressure"), full_key("gap")}:
        raise InputError(f"the data give {given.pop()}. For an error in the gap, fit gap_offset.")
    own = {own_names[key]: word for key, word in by_key.items() if key in own_names}
    return own, [Variable.of(study, word) for key, word in by_key.items() if key not in own_names]


def _other_keys(study: Study, variables: list[Variable]) -> OtherKeys:
    for variable in variables:
        if variable.is_count:
            raise InputError(f"{variable.name} is a count, which cannot be fitted.")

    def hardware(values: Sequence[float]) -> Hardware:
        own = with_values(study, dict(zip(variables, values, strict=True))) if variables else study
        return Hardware(own.pad, own.gas)

    return OtherKeys([v.name for v in variables], [v.read(study) for v in variables], hardware)


def _own_unit(name: str, diameters: Array) -> Unit:
    if name != "hole_diameter":
        return UNITS[name]
    is_single = len(diameters) == 1 and diameters[0]
    return Unit("mm", 1e-3 / diameters[0]) if is_single else Unit("x nominal")


def _calibrated(
    study: Study, values: dict[str, float], variables: list[Variable], diameters: Array
) -> Study:
    changes: dict[str, Any] = {"name": f"{study.name.removesuffix('-calibrated')[:180]}-calibrated"}
    if "discharge_scale" in values:
        changes["feed.discharge_scale"] = float(f"{values['discharge_scale']:.7g}")
    if "permeability" in values:
        changes["feed.permeability"] = f"{values['permeability']:.6e} m^2"
    if "hole_diameter" in values:
        true = diameters * values["hole_diameter"]
        changes["sweep.hole_diameter"] = [f"{d * 1e3:.7g} mm" for d in true]
    if "gap_offset" in values:
        changes["pad.gap_offset"] = f"{values['gap_offset'] * 1e6:.7g} um"
    for variable in variables:
        changes |= variable.changes(study, float(f"{values[variable.name]:.7g}"))
    try:
        return study.replace(changes)
    except InputError as error:
        found = ", ".join(f"{name} = {value:.4g}" for name, value in values.items())
        raise InputError(
            f"the calibrated values ({found}, in SI units) do not suit the study: {error}"
        ) from error
