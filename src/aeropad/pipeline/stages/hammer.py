"""The part of the validate stage that looks for pneumatic hammer over the sweep."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

import pandas as pd

from aeropad.fem.vibration import resolving
from aeropad.fitting.dynamic.hammer import own_load_verdicts
from aeropad.lumped.dynamic.network import TOP_FREQUENCY
from aeropad.physics.arrays import thinned
from aeropad.pipeline.cache import key_of
from aeropad.pipeline.fingerprint import fingerprint
from aeropad.pipeline.workers.solver import Solver

# The most diameters, supplies and gaps. Each point of a moving film takes a solution of its own.
SAMPLE, MOVING_SAMPLE = (8, 8, 30), (3, 2, 8)


def hammer_map(solver: Solver) -> pd.DataFrame:
    """On a sample of a large sweep, and on the coarsest mesh, which is good to about 0.1 %."""
    study = solver.study
    axes = study.diameters, study.supplies, study.gaps
    diameters, supplies, gaps = map(thinned, axes, MOVING_SAMPLE if study.is_moving else SAMPLE)
    geometries = [
        resolving(solver.geometry(diameter, gaps[0]), study.gas, gaps[0], TOP_FREQUENCY)
        for diameter in diameters
    ]
    coarse = [replace(own, refinements=0) for own in geometries]

    def verdicts(missing: list[int]) -> Iterable[tuple[int, pd.DataFrame]]:
        films = solver.films([coarse[at] for at in missing], "Coarse meshes")
        judge = partial(own_load_verdicts, study.gas, supplies, gaps)
        return enumerate(solver.runner.mapper("Hammer")(judge, films))

    points = supplies.tolist(), gaps.tolist()
    keys = [key_of("hammer", fingerprint(), own, study.gas, points) for own in coarse]
    tables = solver.cache.get_or_compute(keys, verdicts)
    return pd.concat(tables).sort_values(
        ["hole_diameter", "supply_pressure", "gap"], ignore_index=True
    )
