"""The models' errors, on the map and on held-out points; and where the pad hammers."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from aeropad.fem.in_time import pore_cautions
from aeropad.files import write_json
from aeropad.fitting import validation
from aeropad.fitting.cross_validation import cross_validate
from aeropad.fitting.samples import Samples, frame_of
from aeropad.fitting.validation import Validation, held_out_points
from aeropad.lumped.surrogate import Surrogate
from aeropad.pipeline.stages.folder import Record, Writers
from aeropad.pipeline.stages.hammer import hammer_map
from aeropad.pipeline.stages.identify import procedure_of
from aeropad.pipeline.stages.job import Job
from aeropad.pipeline.workers.solver import Solver
from aeropad.results.hammer import hammer_cautions, hammer_summary
from aeropad.results.summary import summarise
from aeropad.results.tables import write_validation, write_with_axes


def validate(
    solver: Solver, models: dict[str, Surrogate], samples: Samples, is_measured: bool
) -> Validation:
    if is_measured:
        mapper = solver.runner.mapper("Cross-validation")
        return cross_validate(procedure_of(solver.study), models, samples, mapper)
    points = held_out_points(samples.points, solver.study.document.validation.seed)
    held_out = Samples.of(
        frame_of(points, solver.evaluate(points, "Held-out points", with_tilts=False))
    )
    return validation.validate(models, {"grid": samples, "held_out": held_out})


def execute(job: Job, record: Record) -> Writers:
    result = validate(job.solver, job.models, Samples.of(job.map, job.is_measured), job.is_measured)
    left_out = job.record("identify").left_out | result.left_out
    summary = summarise(result.table, job.study.name, job.is_measured, left_out)
    summary["pad"] = job.overview(summary["best_model"])
    writers: dict[str, Callable[[Path], None]] = {}
    if not job.is_measured and len(verdicts := hammer_map(job.solver)):
        summary["hammer"] = hammer_summary(verdicts)
        record.cautions = hammer_cautions(summary["hammer"]) + pore_cautions(job.study.pad)
        writers["hammer.csv"] = partial(write_with_axes, frame=verdicts)
    return writers | {
        "validation.csv": partial(write_validation, frame=result.table, gas=job.study.gas),
        "summary.json": partial(write_json, content=summary),
    }
