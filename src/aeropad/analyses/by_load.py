"""The gap at which the finite elements carry a load."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from aeropad.errors import ComputationError, InputError
from aeropad.fem.film import Film
from aeropad.physics.arrays import Array
from aeropad.physics.gas import Gas
from aeropad.physics.loading import gap_at_load
from aeropad.physics.pad import Pad
from aeropad.physics.points import GAP_LIMITS, OperatingPoints, Performance
from aeropad.pipeline.workers.solver import Solver

# A search by load starts this far from contact; real faces are rougher than that.
LEAST_CLEARANCE = 0.5e-6
# Steps are in the logarithm of the clearance. One of `LAST_STEP` leaves an error of its square.
LONGEST_STEP, LAST_STEP, MOST_STEPS = 0.5, 1e-5, 12


def gap_carrying(solver: Solver, diameter: float, supply: float, load: float) -> float:
    study = solver.study
    geometry = solver.geometry(diameter, study.gaps[0])
    if not study.pad.is_uniform and study.refinements:
        # Each trial gap costs such a pad a factorisation, so the coarsest mesh does the search.
        with suppress(InputError, ComputationError):
            (coarse,) = solver.films([replace(geometry, refinements=0)])
            rough = _searched(coarse, study.gas, supply, load)
            (film,) = solver.films([solver.geometry(diameter, rough)])
            if found := newton_gap(
                film, study.gas, supply, load, rough, LAST_STEP, with_tilts=False
            ):
                gap, there = found
                gap += float((there.load[0] - load) / there.stiffness[0])
                if solver.geometry(diameter, gap) == film.geometry:
                    return gap
    # A mesh may depend on the gap, which a first search then finds roughly.
    for _ in range(2):
        (film,) = solver.films([geometry])
        gap = _searched(film, study.gas, supply, load)
        if (geometry := solver.geometry(diameter, gap)) == film.geometry:
            break
    return gap


def trial_gaps(pad: Pad) -> Array:
    closing = max(pad.closing_gap, 0.0)
    return closing + np.geomspace(LEAST_CLEARANCE, GAP_LIMITS[1] - closing, 16)


def newton_gap(
    film: Film,
    gas: Gas,
    supply: float,
    load: float,
    gap: float,
    tolerance: float,
    with_tilts: bool = True,
) -> tuple[float, Performance] | None:
    """From a gap nearby, until the next step is under `tolerance`; None if the way is not clear."""
    closing, longest, last = max(film.geometry.pad.closing_gap, 0.0), LONGEST_STEP, 0.0
    for _ in range(MOST_STEPS):
        if not closing + LEAST_CLEARANCE / 2 < gap < GAP_LIMITS[1]:
            break
        there = film.evaluate(
            gas, OperatingPoints.of(film.geometry.diameter, supply, gap), with_tilts
        )
        if there.stiffness[0] <= 0:
            break
        step = (there.load[0] - load) / there.stiffness[0] / (gap - closing)
        if abs(step) < tolerance:
            return gap, there
        longest /= 2 if step * last < 0 else 1
        last = float(np.clip(step, -longest, longest))
        gap = closing + (gap - closing) * math.exp(last)
    return None


def _searched(film: Film, gas: Gas, supply: float, load: float) -> float:
    diameter, supplies, loads = np.array([[film.geometry.diameter], [supply], [load]])
    evaluate = partial(film.evaluate, gas, with_tilts=False)
    return float(gap_at_load(evaluate, diameter, supplies, loads, trial_gaps(film.geometry.pad))[0])
