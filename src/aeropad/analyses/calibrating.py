"""A calibration's files: the calibrated study, the estimates and the residuals."""

from collections.abc import Sequence
from copy import deepcopy
from pathlib import Path

import numpy as np
import pandas as pd

from aeropad.errors import InputError
from aeropad.files import write_json, write_text
from aeropad.fitting.calibration import Calibration, calibrate
from aeropad.fitting.data_checks import doubts
from aeropad.fitting.samples import Samples
from aeropad.fitting.validation import compare
from aeropad.physics.arrays import Array
from aeropad.pipeline.pages import publish
from aeropad.pipeline.stages.measurements import read_measurements
from aeropad.pipeline.study.study import Study
from aeropad.pipeline.workers.solver import Solver
from aeropad.results.calibration import CalibrationView, Parameter
from aeropad.results.report.calibration_page import calibration_page
from aeropad.results.tables import write_validation

# The unit in which each parameter is shown, and its size in SI units.
UNITS = {"discharge_scale": ("", 1.0), "gap_offset": ("um", 1e-6), "permeability": ("m^2", 1.0)}


def write_calibration(
    folder: Path, solver: Solver, data: Path, names: Sequence[str]
) -> tuple[CalibrationView, Path]:
    study = solver.study
    frame = read_measurements(data, study)
    samples = Samples.of(frame, measured=True)
    result = calibrate(study.pad, study.gas, study.refinements, samples, names)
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
    calibrated = _calibrated(study, result, diameters, folder / "calibrated.toml")
    write_text(folder / "calibrated.toml", calibrated.as_toml())
    write_json(
        folder / "calibration.json", view.as_json() | {"study": study.name, "data": data.name}
    )
    write_validation(
        folder / "residuals.csv", residuals.drop(columns=["points", "curve_supply"]), study.gas
    )
    return view, publish(folder / "calibration.html", calibrated, calibration_page, view)


def _calibrated(study: Study, result: Calibration, diameters: Array, path: Path) -> Study:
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
        return Study.of(path, table)
    except InputError as error:
        found = ", ".join(f"{name} = {value:.4g}" for name, value in values.items())
        raise InputError(
            f"the calibrated values ({found}, in SI units) do not suit the study: {error}"
        ) from error
