"""How far each model is from its reference, on the map and on points that no fit has seen."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from aeropad.errors import ComputationError
from aeropad.fitting.samples import Samples
from aeropad.lumped.surrogate import Surrogate
from aeropad.physics.arrays import Array
from aeropad.physics.loading import find_gaps
from aeropad.physics.points import OperatingPoints, Performance

QUANTITIES = ("load", "flow", "stiffness")
HELD_OUT_DIAMETERS, HELD_OUT_SUPPLIES, HELD_OUT_GAPS = 6, 4, 12
# A search by load costs twenty evaluations, so it runs on a sample of a large map.
MOST_BY_LOAD = 2000


@dataclass(frozen=True)
class Validation:
    table: pd.DataFrame
    """A row for each model and point, with each quantity's reference, prediction and error."""
    left_out: dict[str, str]


def held_out_points(grid: OperatingPoints, seed: int) -> OperatingPoints:
    """Points between the nodes on every axis that has more than one."""
    # Each axis has its own stream, so that one more gap or supply leaves the diameters alone.
    for_diameters, for_supplies, for_gaps = np.random.default_rng(seed).spawn(3)
    parts = [
        OperatingPoints.grid(
            [diameter],
            np.unique(_between(grid.supply_pressure, HELD_OUT_SUPPLIES, for_supplies)),
            np.unique(_between(grid.gap, HELD_OUT_GAPS, for_gaps)),
        )
        for diameter in _between(grid.hole_diameter, HELD_OUT_DIAMETERS, for_diameters)
    ]
    return OperatingPoints.join(parts)


def _between(values: Array, count: int, random: np.random.Generator) -> Array:
    """Spread evenly over the intervals, the first and last among them, and clear of their ends."""
    nodes = np.unique(values)
    if len(nodes) == 1:
        return np.repeat(nodes, count)
    interval = ((np.arange(count) + random.random(count)) / count * (len(nodes) - 1)).astype(int)
    interval[[0, -1]] = 0, len(nodes) - 2
    return nodes[interval] + random.uniform(0.2, 0.8, count) * np.diff(nodes)[interval]


def compare(name: str, points: str, samples: Samples, predicted: Performance) -> pd.DataFrame:
    """`points` is 'grid' or 'held_out'."""
    stiffness_error = (predicted.stiffness - samples.stiffness) / samples.stiffness_scale
    columns = {"model": name, "points": points, **vars(samples.points)}
    for quantity, reference, prediction, error in zip(
        QUANTITIES,
        (samples.load, samples.mass_flow, samples.stiffness),
        (predicted.load, predicted.mass_flow, predicted.stiffness),
        (*samples.errors(predicted), stiffness_error),
        strict=True,
    ):
        columns[f"{quantity}_reference"] = reference
        columns[f"{quantity}_prediction"] = prediction
        columns[f"{quantity}_error"] = error
    return pd.DataFrame(columns)


def _by_load(model: Surrogate, samples: Samples) -> dict[str, Array]:
    """The gap at which the model carries each reference load; NaN if none in its range does."""
    gaps, points = np.full(len(samples), np.nan), samples.points
    if len(rows := np.flatnonzero(~np.isnan(samples.load))):
        rows = rows[:: math.ceil(len(rows) / MOST_BY_LOAD)]
        where = points.hole_diameter[rows], points.supply_pressure[rows]
        gaps[rows] = find_gaps(model.evaluate, *where, samples.load[rows], model.searches[0])
    return {"gap_prediction": gaps, "gap_error": gaps / points.gap - 1}


def validate(models: dict[str, Surrogate], references: dict[str, Samples]) -> Validation:
    """Each model is solved from its own equations, and sees nothing of a reference but points."""
    tables, left_out = [], {}
    for name, model in models.items():
        try:
            tables += [
                compare(name, points, samples, model.evaluate(samples.points)).assign(
                    **_by_load(model, samples)
                )
                for points, samples in references.items()
            ]
        except ComputationError as error:
            left_out[name] = str(error).rstrip(".")
    if not tables:
        raise ComputationError(f"no model can be solved: {next(iter(left_out.values()))}.")
    return Validation(pd.concat(tables, ignore_index=True), left_out)
