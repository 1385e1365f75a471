"""The stages as functions on pandas frames in SI units. They write no files but the cache."""

import warnings
from collections.abc import Mapping

import pandas as pd

from aeropad.errors import AeropadWarning, InputError
from aeropad.fitting.samples import Samples, points_of
from aeropad.physics.points import check_points
from aeropad.pipeline.cache import Cache
from aeropad.pipeline.measurements import check_measurements
from aeropad.pipeline.model import Model
from aeropad.pipeline.parallel import Runner
from aeropad.pipeline.solver import Solver
from aeropad.pipeline.stages import identify as identify_stage
from aeropad.pipeline.stages import sweep as sweep_stage
from aeropad.pipeline.stages import validate as validate_stage
from aeropad.pipeline.study.study import Study


def sweep(
    study: Study, *, jobs: int | None = None, cache: bool = True, scheduler: str | None = None
) -> pd.DataFrame:
    """The finite-element map: a row for each hole diameter, supply and gap."""
    return sweep_stage.sweep(Solver(study, Cache(cache), Runner(jobs, scheduler)))


def identify(
    study: Study, data: pd.DataFrame, *, measured: bool = False, cache: bool = True
) -> dict[str, Model]:
    """The lumped models that apply, by name. `data` is a map, or measurements if `measured`."""
    solver = Solver(study, Cache(cache), Runner())
    found = identify_stage.identify(solver, _samples(study, data, measured), measured)
    return {name: Model(surrogate) for name, surrogate in found.models.items()}


def validate(
    study: Study,
    data: pd.DataFrame,
    models: Mapping[str, Model],
    *,
    measured: bool = False,
    cache: bool = True,
) -> pd.DataFrame:
    """A row for each model and point, on `data` and on held-out points."""
    if not models:
        raise InputError("there are no models to validate. Pass those that `identify` returns.")
    solver, surrogates = (
        Solver(study, Cache(cache), Runner()),
        {n: m._surrogate for n, m in models.items()},
    )
    result = validate_stage.validate(solver, surrogates, _samples(study, data, measured), measured)
    for name, reason in result.left_out.items():
        warnings.warn(f"{name} is left out, because {reason}.", AeropadWarning, stacklevel=2)
    return result.table


def _samples(study: Study, data: pd.DataFrame, measured: bool) -> Samples:
    if not {"supply_pressure", "gap"} <= set(data) or not {"load", "mass_flow"} & set(data):
        raise InputError("the data need the columns supply_pressure, gap, and load or mass_flow.")
    if "hole_diameter" not in data:
        data = data.assign(hole_diameter=0.0)
    if measured:
        check_measurements(data, study)
    else:
        check_points(points_of(data), study.gas, bool(study.pad.feed.centres))
    return Samples.of(data, measured)
