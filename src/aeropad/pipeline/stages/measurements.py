"""A user's data, checked against the study that is to describe them."""

from pathlib import Path

import numpy as np
import pandas as pd

from aeropad.errors import InputError, blaming
from aeropad.fitting.identification import ONE_NODE_IS_TOO_FEW
from aeropad.fitting.samples import points_of
from aeropad.physics.points import check_points
from aeropad.pipeline.study.study import MOST_DIAMETERS, Study
from aeropad.tables import read_map

MOST_ROWS = 100_000


def read_measurements(path: Path, study: Study) -> pd.DataFrame:
    frame = read_map(path, study.gas, study.pad.is_preloaded)
    with blaming(str(path)):
        check_measurements(frame, study)
    return frame


def check_fits_data(study: Study) -> None:
    if study.pad.held:
        raise InputError(
            f"no lumped model can be fitted to a table alone, since {ONE_NODE_IS_TOO_FEW}. Fit the "
            "study to the data with `aeropad calibrate`, and run the calibrated study."
        )


def check_measurements(frame: pd.DataFrame, study: Study) -> None:
    if study.is_published:
        raise InputError("the published procedure is for its own map only. Use another study.")
    if len(frame) > MOST_ROWS:
        raise InputError(f"{len(frame):,} rows are past the limit of {MOST_ROWS:,}. Average them.")
    points, has_holes = points_of(frame), bool(study.pad.feed.centres)
    if has_holes != points.hole_diameter.any():
        raise InputError(
            f"the pad of {study.label} has holes, but the data have no hole diameter. Import them "
            'with --value "hole_diameter=0.5 mm", or name a porous study.'
            if has_holes
            else f"the data have hole diameters, but the pad of {study.label} is porous. Name "
            "the study that describes this pad."
        )
    if len(np.unique(points.hole_diameter)) > MOST_DIAMETERS:
        raise InputError(f"more than the limit of {MOST_DIAMETERS} hole diameters. Round them.")
    check_points(points, study.gas, has_holes)
    study.pad.check_gap(points.gap.min())
    study.pad.check_layout(points.hole_diameter.max())
