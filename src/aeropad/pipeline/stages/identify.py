"""The lumped models."""

from dataclasses import replace
from functools import partial

from aeropad.errors import blaming
from aeropad.fitting import identification
from aeropad.fitting.data_checks import missing_quantity_cautions
from aeropad.fitting.identification import Identification, Procedure
from aeropad.fitting.reduction import geometries_for, reduce_films
from aeropad.fitting.samples import Samples
from aeropad.lumped.surrogate import ValidRange
from aeropad.pipeline.stages.folder import Record, Writers
from aeropad.pipeline.stages.job import Job
from aeropad.pipeline.stages.measurements import check_fits_data
from aeropad.pipeline.study.study import Study
from aeropad.pipeline.workers.solver import Solver
from aeropad.results.model_file import write_model
from aeropad.results.tables import write_with_axes


def procedure_of(study: Study) -> Procedure:
    cautions = tuple(study.pad_cautions(study.points))
    return Procedure(study.pad, study.gas, study.ratio, study.is_published, study.name, cautions)


def identify(solver: Solver, samples: Samples, is_measured: bool) -> Identification:
    study, procedure = solver.study, procedure_of(solver.study)
    with blaming(study.label):
        samples.check_enough_gaps(is_measured)
        if is_measured:
            check_fits_data(study)
    if is_measured:
        more = missing_quantity_cautions(samples)
    else:
        more = study.film_cautions_at(samples.points)
    procedure = replace(procedure, cautions=(*procedure.cautions, *more))
    is_reversed = (samples.load < 0).any() or (samples.mass_flow < 0).any()
    if study.pad.motion.velocity and is_reversed and not is_measured:
        found = identification.without_models("sliding makes the load or the flow negative")
    else:
        found = identification.identify(procedure, samples, solver.runner.mapper("Laws"))
    if is_measured:
        reason = "it is reduced from the finite-element film, which a table does not give"
        return replace(found, left_out=found.left_out | {"network": reason})
    valid = ValidRange.of(samples.points)
    films = solver.films(geometries_for(study.pad, valid, study.refinements), "Network meshes")
    network = reduce_films(films, study.gas, valid, solver.runner.mapper("Network"))
    return replace(
        found, models={"network": procedure.surrogate("network", network, valid)} | found.models
    )


def execute(job: Job, record: Record) -> Writers:
    found = identify(job.solver, Samples.of(job.map, job.is_measured), job.is_measured)
    record.left_out = found.left_out
    doubtful = found.coefficients["status"].isin(["degenerate", "at_bound", "not_converged"])
    if doubtful.any():
        record.cautions.append(
            f"{doubtful.sum()} of {len(doubtful)} law fits are degenerate, at a bound or not "
            "converged, so their coefficients mean little. See the status in coefficients.csv."
        )
    return {"coefficients.csv": partial(write_with_axes, frame=found.coefficients)} | {
        f"models/{name}.json": partial(write_model, model=model)
        for name, model in found.models.items()
    }
