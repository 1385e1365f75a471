"""The report. All physics that it shows is computed here, on a sample of a large map."""

from functools import partial

import numpy as np
import pandas as pd

from aeropad.fem.meshing import PadMesh
from aeropad.fem.pictures import drawn_mesh, pressure_raster
from aeropad.fitting.identification import Procedure
from aeropad.fitting.law_pairs import ratios_of
from aeropad.fitting.samples import Samples, frame_of
from aeropad.fitting.validation import compare
from aeropad.lumped.laws import GROOVED_PAD_LAW, LAW_KINDS
from aeropad.lumped.plateau import LawModel
from aeropad.physics.arrays import Array, thinned
from aeropad.physics.points import OperatingPoints, Performance
from aeropad.pipeline.result import origin_of
from aeropad.pipeline.stages.folder import STAGES, Record, Writers
from aeropad.pipeline.stages.identify import procedure_of
from aeropad.pipeline.stages.job import Job
from aeropad.pipeline.workers.solver import Solver
from aeropad.results.report.page import write_page
from aeropad.results.report.run_page import run_page
from aeropad.results.report.view import PadView, RunView
from aeropad.results.tables import read_with_axes

MOST_OPTIONS, MOST_GAPS, CURVE_POINTS = 8, 80, 45


def execute(job: Job, record: Record) -> Writers:
    page, origin = run_page(_view(job)), origin_of(job.study)
    return {"report.html": partial(write_page, page=page, origin=origin)}


def pad_view(
    solver: Solver, diameter: float, supply: float, gap: float, least_gap: float
) -> PadView:
    (film,) = solver.films([solver.geometry(diameter, least_gap)])
    drawn = drawn_mesh(PadMesh(film.geometry, film.system.mesh, film.mirrors))
    raster = pressure_raster(film, solver.study.gas, supply, gap)
    return PadView(solver.study.pad, diameter, supply, gap, *raster, *drawn)


def _view(job: Job) -> RunView:
    study, procedure = job.study, procedure_of(job.study)
    summary = job.summary
    models = {name: job.models[name] for name in summary["models"]}
    everything = Samples.of(job.map, job.is_measured)
    diameters, supplies = (
        thinned(np.unique(axis), MOST_OPTIONS)
        for axis in (everything.points.hole_diameter, everything.curve_supply)
    )
    rows = np.concatenate(
        [
            thinned(rows[np.argsort(everything.points.gap[rows], kind="stable")], MOST_GAPS)
            for (diameter, supply), rows in everything.curves().items()
            if diameter in diameters and supply in supplies
        ]
    )
    shown, valid = everything[rows], models[summary["best_model"]].valid
    smooth = OperatingPoints.grid(diameters, supplies, np.linspace(*valid.gap, CURVE_POINTS))
    reference = job.map.iloc[rows].assign(curve_supply=shown.curve_supply)
    coefficients = read_with_axes(job.folder.path / "coefficients.csv")
    if len(coefficients):
        reference["load_ratio"], reference["flow_ratio"] = _ratios(procedure, shown)
    middle = diameters[(len(diameters) - 1) // 2], supplies[len(supplies) // 2]
    gap = float(np.quantile(shown.points.gap, 0.3, method="nearest"))
    return RunView(
        gas=study.gas,
        picture=pad_view(job.solver, *middle, gap, valid.gap[0]),
        summary=summary,
        cautions=[caution for stage in STAGES[:-1] for caution in job.record(stage).cautions],
        valid_range=valid.describe(),
        diameters=diameters,
        supplies=supplies,
        is_thinned=len(shown) < len(everything),
        reference=reference,
        solved=_curves(smooth, job.solver.evaluate(smooth)) if job.is_measured else None,
        predictions={
            name: _curves(smooth, model.evaluate(smooth)) for name, model in models.items()
        },
        errors={
            name: compare(name, "grid", shown, model.evaluate(shown.points)).assign(
                curve_supply=shown.curve_supply
            )
            for name, model in models.items()
        },
        laws=_laws(job, procedure, smooth),
        coefficients=coefficients,
        hammer=read_with_axes(job.folder.path / "hammer.csv") if "hammer" in summary else None,
        ratio=study.ratio,
    )


def _curves(points: OperatingPoints, performance: Performance) -> pd.DataFrame:
    return frame_of(points, performance).assign(curve_supply=points.supply_pressure)


def _ratios(procedure: Procedure, samples: Samples) -> tuple[Array, Array]:
    return ratios_of(procedure.plateau_pad(samples), procedure.as_laws_see(samples))


def _laws(job: Job, procedure: Procedure, points: OperatingPoints) -> pd.DataFrame:
    frame = pd.DataFrame(vars(points)).assign(curve_supply=points.supply_pressure)
    for kind in LAW_KINDS:
        if kind in job.models and isinstance(core := job.models[kind].core, LawModel):
            seen = job.models[kind].as_core_sees(points)
            frame[f"{kind} load"], frame[f"{kind} flow"] = (
                core.load_law.at(seen)[0],
                core.flow_law.at(seen)[0],
            )
            if procedure.pad.grooves and procedure.ratio == "gauge":
                frame["empirical"] = GROOVED_PAD_LAW.at(seen.gap)[0]
    return frame
