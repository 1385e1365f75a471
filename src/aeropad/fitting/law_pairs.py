"""The load law and the flow law of one curve."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from aeropad.fitting.law_fits import LawFit, fit_law, law_fit, unknowns_of
from aeropad.fitting.least_squares import fit
from aeropad.fitting.samples import Samples, frame_of
from aeropad.lumped.laws import FEWEST_GAPS, LAW_KINDS, Law, LawKind
from aeropad.lumped.network import Network
from aeropad.lumped.plateau import PlateauPad
from aeropad.physics.arrays import Array
from aeropad.physics.points import OperatingPoints

Source = Literal["load", "flow"]
SOURCES: tuple[Source, ...] = ("load", "flow")
Pair = tuple[LawFit, LawFit]
# Where the holes are choked the flow says nothing of its law, so it is drawn to its first guess.
PULL = 0.02


@dataclass(frozen=True)
class CurveTask:
    pad: PlateauPad
    samples: Samples
    guide: Network
    guide_points: OperatingPoints
    """Where the single-node model `guide` stands in for hole pressures that the samples lack."""


def fit_curve(task: CurveTask) -> dict[LawKind, Pair]:
    pad, samples = task.pad, task.samples
    if min(samples.distinct_gaps(ratio) for ratio in ratios_of(pad, samples)) >= FEWEST_GAPS:
        return {kind: fit_ratios(kind, pad, samples) for kind in LAW_KINDS}
    guide = Samples.of(frame_of(task.guide_points, task.guide.evaluate(task.guide_points)))
    return {
        kind: _fit_errors(pad, samples, fit_ratios(kind, pad, guide), guide.points.gap)
        for kind in LAW_KINDS
    }


def fit_ratios(kind: LawKind, pad: PlateauPad, samples: Samples) -> Pair:
    """Each law by plain least squares on its own ratio."""
    load, flow = (
        fit_law(kind, samples.points.gap[~np.isnan(ratio)], ratio[~np.isnan(ratio)])
        for ratio in ratios_of(pad, samples)
    )
    return load, flow


def ratios_of(pad: PlateauPad, samples: Samples) -> tuple[Array, Array]:
    hole = np.where(samples.hole_pressure > pad.gas.ambient_pressure, samples.hole_pressure, np.nan)
    return pad.ratios(samples.points.gap, samples.load, samples.mass_flow, hole)


def _fit_errors(pad: PlateauPad, samples: Samples, start: Pair, gaps: Array) -> Pair:
    """Both laws at once, on the errors in load and flow. A law with too few data stays."""
    kind, points = start[0].law.kind, samples.points
    borrowed = [LawFit(first.law, np.full(3, np.nan), np.nan, "borrowed") for first in start]
    is_free = [
        samples.distinct_gaps(known) >= FEWEST_GAPS for known in (samples.load, samples.mass_flow)
    ]
    if not any(is_free):
        return borrowed[0], borrowed[1]
    unknowns = [
        replace(unknown, vary=unknown.vary and free)
        for first, free in zip(start, is_free, strict=True)
        for unknown in unknowns_of(first.law, gaps)
    ]
    first_flow_ratio = start[1].law.at(points.gap)[0]

    def errors(values: Array) -> tuple[Array, Array, Array]:
        load, flow = (Law(kind, *part).at(points.gap) for part in (values[:3], values[3:]))
        drift = PULL * (flow[0] - first_flow_ratio)
        return *samples.errors(pad.performance(points, load, flow)), drift

    def residual(values: Array) -> Array:
        every = np.concatenate(errors(values))
        return every[~np.isnan(every)]

    result = fit(residual, unknowns, ftol=1e-3)
    load, flow = (
        law_fit(kind, result, slice(3 * k, 3 * k + 3), gaps, own[~np.isnan(own)])
        if is_free[k]
        else borrowed[k]
        for k, own in enumerate(errors(result.values)[:2])
    )
    return load, flow
