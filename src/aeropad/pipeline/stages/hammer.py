"""The part of the validate stage that looks for pneumatic hammer over the sweep."""

from dataclasses import replace
from functools import partial

import pandas as pd

from aeropad.fem.vibration import resolving
from aeropad.fitting.dynamic.hammer import own_load_verdicts
from aeropad.lumped.dynamic.network import TOP_FREQUENCY
from aeropad.physics.arrays import thinned
from aeropad.pipeline.workers.solver import Solver

MOST_DIAMETERS, MOST_SUPPLIES, MOST_GAPS = 8, 8, 30


def hammer_map(solver: Solver) -> pd.DataFrame:
    """On a sample of a large sweep, and on the coarsest mesh, which is good to about 0.1 %."""
    study = solver.study
    gaps, supplies = thinned(study.gaps, MOST_GAPS), thinned(study.supplies, MOST_SUPPLIES)
    geometries = [
        resolving(solver.geometry(diameter, gaps[0]), study.gas, gaps[0], TOP_FREQUENCY)
        for diameter in thinned(study.diameters, MOST_DIAMETERS)
    ]
    films = solver.films([replace(own, refinements=0) for own in geometries], "Coarse meshes")
    tables = solver.runner.mapper("Hammer")(
        partial(own_load_verdicts, study.gas, supplies, gaps), films
    )
    return pd.concat(tables).sort_values(
        ["hole_diameter", "supply_pressure", "gap"], ignore_index=True
    )
