"""The gap at which the finite elements carry a load."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from aeropad.errors import ComputationError, InputError
from aeropad.fem.film import Film
from aeropad.physics.gas import Gas
from aeropad.physics.loading import gap_at_load
from aeropad.physics.points import GAP_LIMITS, OperatingPoints
from aeropad.pipeline.workers.solver import Solver

# A search by load starts this far from contact; real faces are rougher than that.
LEAST_CLEARANCE = 0.5e-6
# Newton's method is trusted with steps up to the first share of the clearance. A step of the
# second leaves an error of its square.
LONGEST_STEP, LAST_STEP, MOST_STEPS = 0.1, 1e-5, 6


def gap_carrying(solver: Solver, diameter: float, supply: float, load: float) -> float:
    study = solver.study
    geometry = solver.geometry(diameter, study.gaps[0])
    if not study.pad.is_uniform and study.refinements:
        # Each trial gap costs such a pad a factorisation, so the coarsest mesh does the search.
        with suppress(InputError, ComputationError):
            (coarse,) = solver.films([replace(geometry, refinements=0)])
            rough = _searched(coarse, study.gas, supply, load)
            (film,) = solver.films([solver.geometry(diameter, rough)])
            exact = _refined(film, study.gas, supply, load, rough)
            if exact is not None and solver.geometry(diameter, exact) == film.geometry:
                return exact
    # A mesh may depend on the gap, which a first search then finds roughly.
    for _ in range(2):
        (film,) = solver.films([geometry])
        gap = _searched(film, study.gas, supply, load)
        if (geometry := solver.geometry(diameter, gap)) == film.geometry:
            break
    return gap


def _searched(film: Film, gas: Gas, supply: float, load: float) -> float:
    closing = max(film.geometry.pad.closing_gap, 0.0)
    trials = closing + np.geomspace(LEAST_CLEARANCE, GAP_LIMITS[1] - closing, 16)
    where = np.array([[film.geometry.diameter], [supply], [load]])
    return float(gap_at_load(partial(film.evaluate, gas, with_tilts=False), *where, trials)[0])


def _refined(film: Film, gas: Gas, supply: float, load: float, gap: float) -> float | None:
    clearance = gap - film.geometry.pad.closing_gap
    for _ in range(MOST_STEPS):
        point = OperatingPoints.of(film.geometry.diameter, supply, gap)
        found = film.evaluate(gas, point, with_tilts=False)
        excess, stiffness = found.load[0] - load, found.stiffness[0]
        if abs(excess) >= LONGEST_STEP * clearance * stiffness:
            return None
        gap += float(excess / stiffness)
        if abs(excess / stiffness) <= LAST_STEP * clearance:
            return gap
    return None
