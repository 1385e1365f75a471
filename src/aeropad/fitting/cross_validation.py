"""Held-out errors for measured data, where no fresh point can be solved."""

from functools import partial

import numpy as np
import pandas as pd

from aeropad.fitting.identification import Procedure, identify
from aeropad.fitting.mapper import Mapper
from aeropad.fitting.samples import FEWEST_MEASURED_GAPS, Samples
from aeropad.fitting.validation import Validation, validate
from aeropad.lumped.surrogate import Surrogate
from aeropad.physics.arrays import Array
from aeropad.physics.points import groups

FOLDS = 5


def cross_validate(
    procedure: Procedure, models: dict[str, Surrogate], samples: Samples, mapper: Mapper = map
) -> Validation:
    """`models` on all the data, and each fold predicted by models identified without it."""
    fold = assign_folds(samples)
    masks = [fold == number for number in np.unique(fold[fold >= 0])]
    parts = [validate(models, {"grid": samples})]
    parts += mapper(partial(_validate_fold, procedure, samples), masks)
    left_out = {name: reason for part in parts for name, reason in part.left_out.items()}
    table = pd.concat([part.table for part in parts], ignore_index=True)
    return Validation(table[table["model"].isin(models.keys() - left_out.keys())], left_out)


def assign_folds(samples: Samples) -> Array:
    """Every fifth gap goes into one fold, with its repeats. The ends get -1: they always stay."""
    fold = np.full(len(samples), -1)
    for _, rows in groups(samples.points.hole_diameter):
        fold[rows] = _folds_of(samples.points.gap[rows])
    for rows in samples.curves().values():
        # Gaps that interleave between curves could otherwise put a whole curve into one fold.
        if samples[rows].distinct_gaps() >= FEWEST_MEASURED_GAPS:
            fold[rows] = _folds_of(samples.points.gap[rows])
    return fold


def _folds_of(gaps: Array) -> Array:
    rank = np.unique(gaps, return_inverse=True)[1]
    return np.where((rank == 0) | (rank == rank.max()), -1, rank % FOLDS)


def _validate_fold(procedure: Procedure, samples: Samples, is_held: Array) -> Validation:
    return validate(identify(procedure, samples[~is_held]).models, {"held_out": samples[is_held]})
