"""The finite elements at a single operating point."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from aeropad.errors import warn
from aeropad.fem.convergence import extrapolate
from aeropad.physics.loading import gap_at_load
from aeropad.physics.points import GAP_LIMITS, OperatingPoints, check_points
from aeropad.pipeline.study.schema import QUALITIES
from aeropad.pipeline.study.study import Study
from aeropad.pipeline.workers.solver import Solver

# A search by load starts this far from contact; real faces are rougher than that.
LEAST_CLEARANCE = 0.5e-6


def checked_point(study: Study, diameter: float, supply: float, gap: float) -> OperatingPoints:
    point = OperatingPoints.of(diameter, supply, gap)
    check_points(point, study.gas, bool(study.pad.feed.centres))
    study.pad.check_gap(gap)
    return point


def middle_point(
    study: Study, diameter: float | None, supply: float | None, gap: float | None
) -> OperatingPoints:
    """The middle of the sweep, for whatever is not given."""
    middle = (axis[(len(axis) - 1) // 2] for axis in (study.diameters, study.supplies, study.gaps))
    given = (diameter, supply, gap)
    return checked_point(
        study, *(own or default for own, default in zip(given, middle, strict=True))
    )


def find_point(
    solver: Solver, diameter: float, supply: float, gap: float | None, load: float | None
) -> OperatingPoints:
    """The point at a gap, or else at a load."""
    study = solver.study
    point = checked_point(study, diameter, supply, gap or study.gaps[0])
    if gap is None:
        closing = max(study.pad.closing_gap, 0.0)
        trials = closing + np.geomspace(LEAST_CLEARANCE, GAP_LIMITS[1] - closing, 16)
        # These pads' meshes depend on the gap, which the first search finds roughly.
        for _ in range(2 if study.pad.feed.seepage or study.pad.form else 1):
            (film,) = solver.films([solver.geometry(diameter, point.gap[0])])
            found = gap_at_load(
                partial(film.evaluate, study.gas),
                point.hole_diameter,
                point.supply_pressure,
                np.array([load]),
                trials,
            )
            point = replace(point, gap=found)
    warn(*study.pad.bore_cautions(diameter, point.gap[0]))
    return point


def refinement_table(solver: Solver, point: OperatingPoints) -> pd.DataFrame:
    gas, geometry = solver.study.gas, solver.geometry(point.hole_diameter[0], point.gap[0])
    films = solver.films([replace(geometry, refinements=level) for level in range(len(QUALITIES))])
    results = [film.evaluate(gas, point) for film in films]
    table = pd.DataFrame({"quality": QUALITIES, "unknowns": [film.system.free for film in films]})
    for name, header, values in (
        ("load", "load_N", [result.load[0] for result in results]),
        ("flow", "flow_l_min", [result.mass_flow[0] / gas.litres_per_minute for result in results]),
    ):
        estimate = extrapolate(values)
        table[header], table[f"{name}_error"] = values, estimate.errors
        table[f"{name}_order"] = np.array(
            [None] * (len(values) - 1) + [estimate.order], dtype=float
        )
    return table
