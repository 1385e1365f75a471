"""The map: from the finite-element solver, or from the user's data in its place."""

from functools import partial

import pandas as pd

from aeropad.errors import blaming
from aeropad.fem.meshing import check_size
from aeropad.fitting.data_checks import doubts, missing_quantity_cautions
from aeropad.fitting.samples import Samples, frame_of
from aeropad.pipeline.stages.folder import Record, Writers, file_hash
from aeropad.pipeline.stages.job import Job
from aeropad.pipeline.stages.measurements import check_fits_data, read_measurements
from aeropad.pipeline.workers.solver import Solver
from aeropad.tables.maps import write_map


def sweep(solver: Solver) -> pd.DataFrame:
    study = solver.study
    with blaming(study.label):
        check_size(solver.geometry(study.diameters[0], study.gaps[0]))
    return frame_of(study.points, solver.evaluate(study.points, "Sweep"))


def execute(job: Job, record: Record) -> Writers:
    gas, target = job.study.gas, job.folder.path / "map.csv"
    if job.data is None:
        record.cautions = job.study.cautions
        return {target.name: partial(write_map, frame=sweep(job.solver), gas=gas)}
    with blaming(job.study.label):
        check_fits_data(job.study)
    frame = read_measurements(job.data, job.study)
    samples = Samples.of(frame, measured=True)
    with blaming(str(job.data)):
        samples.check_enough_gaps(measured=True)
    solve = partial(job.solver.evaluate, label="Supply check")
    record.cautions = [
        *job.study.unsolved_cautions_at(samples.points),
        *doubts(frame, job.study.pad, gas, solve),
        *missing_quantity_cautions(samples),
    ]
    record.data_file = job.data.name
    if target.exists() and target.samefile(job.data):
        record.borrows_map, record.outputs = True, {target.name: file_hash(target) or ""}
        return {}
    return {target.name: partial(write_map, frame=frame, gas=gas)}
