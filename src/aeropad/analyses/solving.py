"""`solve` and `converge`: the finite elements at a single operating point."""

from dataclasses import replace

import numpy as np
import pandas as pd

from aeropad import units
from aeropad.analyses import arguments
from aeropad.analyses.arguments import Quantity
from aeropad.analyses.by_load import gap_carrying
from aeropad.analyses.solution import Solution
from aeropad.errors import warn
from aeropad.fem.convergence import extrapolate
from aeropad.physics.points import OperatingPoints, check_points
from aeropad.pipeline.study.base import Source
from aeropad.pipeline.study.schema import QUALITIES
from aeropad.pipeline.study.study import Study
from aeropad.pipeline.workers.solver import Solver


def solve(
    study: Study | Source,
    *,
    hole_diameter: Quantity | None = None,
    supply_pressure: Quantity | None = None,
    gap: Quantity | None = None,
    load: Quantity | None = None,
    cache: bool = True,
) -> Solution:
    """The film at a gap or at a load. What the study has only one of may be left out."""
    solver = Solver.of(study, cache)
    point = find_point(solver, hole_diameter, supply_pressure, gap, load)
    return Solution.of(solver, point)


def converge(
    study: Study | Source,
    *,
    hole_diameter: Quantity | None = None,
    supply_pressure: Quantity | None = None,
    gap: Quantity | None = None,
    cache: bool = True,
) -> pd.DataFrame:
    """A row for each quality of mesh, with estimated errors. The point is the sweep's middle."""
    solver = Solver.of(study, cache)
    own = solver.study
    middle = [axis[(len(axis) - 1) // 2 :][:1] for axis in (own.diameters, own.supplies, own.gaps)]
    point = checked_point(
        own,
        arguments.diameter(hole_diameter, middle[0]),
        arguments.supply(supply_pressure, own.gas, middle[1]),
        arguments.optional("gap", gap, units.LENGTH) or middle[2][0],
    )
    return _refinements(solver, point)


def checked_point(study: Study, diameter: float, supply: float, gap: float) -> OperatingPoints:
    point = OperatingPoints.of(diameter, supply, gap)
    check_points(point, study.gas, bool(study.pad.feed.centres))
    study.pad.check_gap(gap)
    return point


def find_point(
    solver: Solver,
    diameter: Quantity | None,
    supply: Quantity | None,
    gap: Quantity | None,
    load: Quantity | None,
    warns: bool = True,
) -> OperatingPoints:
    """The point at a gap, or else at a load."""
    study = solver.study
    diameter = arguments.diameter(diameter, study.diameters)
    supply = arguments.supply(supply, study.gas, study.supplies)
    gap, load = arguments.gap_or_load(gap, load, study.gaps)
    point = checked_point(study, diameter, supply, gap or study.gaps[0])
    if gap is None:
        point = replace(point, gap=np.array([gap_carrying(solver, diameter, supply, load or 0.0)]))
    if warns:
        warn(*study.cautions_at(point))
    return point


def _refinements(solver: Solver, point: OperatingPoints) -> pd.DataFrame:
    gas, geometry = solver.study.gas, solver.geometry(point.hole_diameter[0], point.gap[0])
    films = solver.films([replace(geometry, refinements=level) for level in range(len(QUALITIES))])
    results = [film.evaluate(gas, point) for film in films]
    peak = 0.0
    if solver.study.pad.is_preloaded:
        curve = OperatingPoints.of(point.hole_diameter, point.supply_pressure, solver.study.gaps)
        peak = float(np.abs(films[0].evaluate(gas, curve).load).max())
    table = pd.DataFrame({"quality": QUALITIES, "unknowns": [film.system.free for film in films]})
    table = table.assign(**{name: axis[0] for name, axis in vars(point).items()})
    for name, column, unit in (("load", "load", 1.0), ("flow", "mass_flow", gas.litres_per_minute)):
        values = [getattr(result, column)[0] for result in results]
        estimate = extrapolate([value / unit for value in values], peak if name == "load" else 0.0)
        table[column], table[f"{name}_error"] = values, estimate.errors
        table[f"{name}_order"] = np.array(
            [None] * (len(values) - 1) + [estimate.order], dtype=float
        )
    return table
