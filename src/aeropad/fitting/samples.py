"""A map's rows as arrays, sorted into curves of one diameter and one supply."""

from dataclasses import dataclass, fields

import numpy as np
import pandas as pd

from aeropad.lumped.laws import FEWEST_GAPS, check_gap_count
from aeropad.physics.arrays import Array
from aeropad.physics.points import OperatingPoints, Performance, groups

# Measured supplies this close to each other are one setting of the regulator.
SUPPLY_SCATTER = 0.02
# Noise swamps a tiny reading, so its error counts against at least this share of the largest.
LEAST_SCALE = 0.01
# Cross-validation leaves one of them out.
FEWEST_MEASURED_GAPS = FEWEST_GAPS + 1


@dataclass(frozen=True)
class Samples:
    """NaN marks a value that the map lacks. An error is a difference over the matching scale."""

    points: OperatingPoints
    curve_supply: Array
    load: Array
    mass_flow: Array
    stiffness: Array
    hole_pressure: Array
    load_scale: Array
    flow_scale: Array
    stiffness_scale: Array

    @classmethod
    def of(cls, frame: pd.DataFrame, measured: bool = False) -> "Samples":
        points = points_of(frame)
        supply = _settings(points.supply_pressure) if measured else points.supply_pressure
        values = frame.reindex(columns=["load", "mass_flow", "stiffness", "hole_pressure"])
        peaks = values.abs().groupby([points.hole_diameter, supply]).transform("max")
        scales = np.maximum(values.abs(), LEAST_SCALE * peaks) if measured else values.abs()
        # A preloaded pad's load crosses zero, where an error relative to it would mean nothing.
        is_preloaded = "vacuum_mass_flow" in frame or (values["load"] < 0).any()
        if is_preloaded:
            scales["load"] = peaks["load"]
        if (values["mass_flow"] < 0).any():
            scales["mass_flow"] = peaks["mass_flow"]
        # An open film has some load and flow, so a zero is a meter below its range, or left off.
        values = values.where((values != 0) | (is_preloaded & (values.columns == "load")))
        arrays = *values.to_numpy(float).T, scales["load"], scales["mass_flow"], peaks["stiffness"]
        return cls(points, supply, *map(np.asarray, arrays))

    def __len__(self) -> int:
        return len(self.points)

    def __getitem__(self, rows: Array) -> "Samples":
        return Samples(*(getattr(self, field.name)[rows] for field in fields(self)))

    def curves(self) -> dict[tuple[float, float], Array]:
        """The rows of each pair of diameter and supply."""
        return {
            (diameter, supply): rows[within]
            for diameter, rows in groups(self.points.hole_diameter)
            for supply, within in groups(self.curve_supply[rows])
        }

    def distinct_gaps(self, known: Array | None = None) -> int:
        """How many gaps there are; with `known`, how many of them have that value."""
        return len(
            np.unique(self.points.gap if known is None else self.points.gap[~np.isnan(known)])
        )

    def check_enough_gaps(self, measured: bool) -> None:
        fewest = FEWEST_MEASURED_GAPS if measured else FEWEST_GAPS
        for diameter, rows in groups(self.points.hole_diameter):
            where = f" for holes of {diameter * 1e3:g} mm" if diameter else ""
            check_gap_count(self[rows].distinct_gaps(), fewest, where)

    def errors(self, performance: Performance) -> tuple[Array, Array]:
        """Relative errors in load and in flow."""
        return (
            (performance.load - self.load) / self.load_scale,
            (performance.mass_flow - self.mass_flow) / self.flow_scale,
        )

    def residuals(self, performance: Performance) -> Array:
        """The errors that exist, in one vector."""
        errors = np.concatenate(self.errors(performance))
        return errors[~np.isnan(errors)]


def points_of(frame: pd.DataFrame) -> OperatingPoints:
    return OperatingPoints.of(frame["hole_diameter"], frame["supply_pressure"], frame["gap"])


def frame_of(points: OperatingPoints, performance: Performance) -> pd.DataFrame:
    return pd.DataFrame(vars(points) | performance.columns())


def _settings(supplies: Array) -> Array:
    """Each supply replaced by the median of those close to it."""
    settings = np.empty_like(supplies)
    order = np.argsort(supplies)
    ascending, first = supplies[order], 0
    while first < len(order):
        end = int(np.searchsorted(ascending, ascending[first] * (1 + 2 * SUPPLY_SCATTER), "right"))
        jumps = np.flatnonzero(np.diff(np.log(ascending[first:end])) > SUPPLY_SCATTER / 2)
        end = first + 1 + int(jumps[0]) if len(jumps) else end
        settings[order[first:end]] = np.median(ascending[first:end])
        first = end
    return settings
