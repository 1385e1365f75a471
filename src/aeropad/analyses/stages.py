"""The stages as functions on pandas frames in SI units. They write no files but the cache."""

from collections.abc import Mapping
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from aeropad.analyses.model import Model
from aeropad.errors import InputError, warn
from aeropad.fitting.samples import Samples, points_of
from aeropad.physics.points import check_points
from aeropad.pipeline.stages import identify as identify_stage
from aeropad.pipeline.stages import sweep as sweep_stage
from aeropad.pipeline.stages import validate as validate_stage
from aeropad.pipeline.stages.measurements import check_measurements
from aeropad.pipeline.study.study import Study
from aeropad.pipeline.workers.parallel import Runner
from aeropad.pipeline.workers.solver import Solver
from aeropad.tables import read_map

# A frame in SI units, or the path of a map.csv.
Data: TypeAlias = pd.DataFrame | str | Path


def sweep(
    study: Study, *, jobs: int | None = None, cache: bool = True, scheduler: str | None = None
) -> pd.DataFrame:
    """The finite-element map: a row for each hole diameter, supply and gap."""
    solver = Solver.of(study, cache, Runner(jobs, scheduler))
    warn(*solver.study.cautions)
    return sweep_stage.sweep(solver)


def identify(
    study: Study, data: Data, *, measured: bool = False, cache: bool = True
) -> dict[str, Model]:
    """The lumped models that apply, by name. `data` is a map, or measurements if `measured`."""
    solver = Solver.of(study, cache)
    found = identify_stage.identify(solver, _samples(solver.study, data, measured), measured)
    return {name: Model(surrogate) for name, surrogate in found.models.items()}


def validate(
    study: Study,
    data: Data,
    models: Mapping[str, Model],
    *,
    measured: bool = False,
    cache: bool = True,
) -> pd.DataFrame:
    """A row for each model and point, on `data` and on held-out points."""
    if not isinstance(models, Mapping) or not models:
        raise InputError("models must be a dict of models by name, as `identify` returns.")
    solver, surrogates = (
        Solver.of(study, cache),
        {n: m._surrogate for n, m in models.items()},
    )
    result = validate_stage.validate(
        solver, surrogates, _samples(solver.study, data, measured), measured
    )
    warn(*(f"{name} is left out, because {why}." for name, why in result.left_out.items()))
    return result.table


def _samples(study: Study, data: Data, measured: bool) -> Samples:
    return Samples.of(checked_frame(study, data, measured), measured)


def checked_frame(study: Study, data: Data, measured: bool) -> pd.DataFrame:
    if isinstance(data, str | Path):
        data = read_map(Path(data), study.gas, study.pad.is_preloaded)
    if not {"supply_pressure", "gap"} <= set(data) or not {"load", "mass_flow"} & set(data):
        raise InputError(
            "the data need the columns supply_pressure, gap, and load or mass_flow, "
            "in SI units. For a map.csv, pass its path."
        )
    if "hole_diameter" not in data:
        data = data.assign(hole_diameter=0.0)
    if measured:
        check_measurements(data, study)
    else:
        check_points(points_of(data), study.gas, bool(study.pad.feed.centres))
    return data
