"""Physical parameters of the finite-element model, fitted to measurements."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from aeropad.errors import ComputationError, InputError, suggest
from aeropad.fem.film import Film
from aeropad.fem.meshing import Geometry
from aeropad.fitting.least_squares import Fit, Unknown, fit
from aeropad.fitting.reduction import geometries_for, reduce_films
from aeropad.fitting.samples import Samples
from aeropad.lumped.surrogate import ValidRange
from aeropad.physics.arrays import Array
from aeropad.physics.feeds.holes import HoleFeed
from aeropad.physics.feeds.porous import PorousFeed
from aeropad.physics.gas import Gas
from aeropad.physics.pad import Pad
from aeropad.physics.points import OperatingPoints, Performance

# The largest factor by which each parameter may change; the gap offset is not a factor.
FACTOR_LIMITS = {"discharge_scale": 5.0, "hole_diameter": 2.0, "permeability": 100.0}
PARAMETERS = (*FACTOR_LIMITS, "gap_offset")
HIGH_CORRELATION = 0.95
POOR_FIT = 0.25
DIFFERENCE_STEP = 1e-4
Model = Callable[[Pad, OperatingPoints], Performance]


@dataclass(frozen=True)
class Estimate:
    """`hole_diameter` is the factor from the data's diameters to the true ones."""

    name: str
    before: float
    value: float
    error: float


@dataclass(frozen=True)
class Calibration:
    estimates: list[Estimate]
    correlations: Array
    before: Performance
    after: Performance
    cautions: list[str]


def calibrate(
    pad: Pad, gas: Gas, refinements: int, samples: Samples, names: Sequence[str]
) -> Calibration:
    """Least squares on the relative errors. A second pass meshes anew near the first's result."""
    _check_request(pad, samples, names)
    unit = float(np.median(samples.points.gap)) / 10
    start = _start(pad)

    def values_at(x: Array) -> dict[str, float]:
        return start | {
            name: start[name] + unit * shift
            if name == "gap_offset"
            else start[name] * math.exp(shift)
            for name, shift in zip(names, x.tolist(), strict=True)
        }

    def model_near(x: Array) -> Callable[[Array], Performance]:
        model = _smooth_model(*_applied(pad, samples.points, values_at(x)), gas, refinements)
        return lambda x: model(*_applied(pad, samples.points, values_at(x)))

    def fit_from(x: Array, model: Callable[[Array], Performance]) -> Fit:
        bounds = (_bounds(name, pad, samples, unit) for name in names)
        unknowns = [Unknown(value, *limits) for value, limits in zip(x, bounds, strict=True)]
        options = {"x_scale": 1.0, "xtol": 1e-7, "ftol": 1e-7}
        return fit(lambda x: samples.residuals(model(x)), unknowns, DIFFERENCE_STEP, **options)

    nominal = np.zeros(len(names))
    model = model_near(nominal)
    before, first = model(nominal), fit_from(nominal, model).values
    model = model_near(first)
    result = fit_from(first, model)
    if not result.converged:
        raise ComputationError("the calibration did not converge. Fit fewer parameters.")
    values = values_at(result.values)
    estimates = [
        Estimate(
            name,
            start[name],
            values[name],
            error * (unit if name == "gap_offset" else values[name]),
        )
        for name, error in zip(names, result.robust_errors().tolist(), strict=True)
    ]
    return Calibration(
        estimates, result.correlations, before, model(result.values), _cautions(names, result)
    )


def _start(pad: Pad) -> dict[str, float]:
    """The parameters that this pad has, at their present values."""
    start = {"gap_offset": pad.gap_offset}
    if isinstance(pad.feed, PorousFeed):
        start["permeability"] = pad.feed.permeability
    if isinstance(pad.feed, HoleFeed):
        start |= {"discharge_scale": pad.feed.restrictor.discharge_scale, "hole_diameter": 1.0}
    return start


def _check_request(pad: Pad, samples: Samples, names: Sequence[str]) -> None:
    for name in names or [""]:
        if name not in PARAMETERS:
            raise InputError(f"--fit: '{name}' is not a parameter. {suggest(name, PARAMETERS)}")
        if name not in _start(pad):
            raise InputError(f"--fit: this pad has no {name}. Use {' or '.join(_start(pad))}.")
    known = np.count_nonzero(~np.isnan([samples.load, samples.mass_flow]))
    if known <= len(names):
        raise InputError(f"{known} measured values cannot fix {len(names)} parameters. Add data.")


def _applied(
    pad: Pad, points: OperatingPoints, values: dict[str, float]
) -> tuple[Pad, OperatingPoints]:
    """The pad with these values, and the points at their true diameters and gaps."""
    feed = pad.feed
    if isinstance(feed, PorousFeed):
        feed = replace(feed, permeability=values["permeability"])
    if isinstance(feed, HoleFeed):
        restrictor = replace(feed.restrictor, discharge_scale=values["discharge_scale"])
        feed = replace(feed, restrictor=restrictor)
    diameters = points.hole_diameter * values.get("hole_diameter", 1.0)
    true = OperatingPoints(diameters, points.supply_pressure, points.gap + values["gap_offset"])
    return replace(pad, feed=feed, gap_offset=0.0), true


def _smooth_model(pad: Pad, points: OperatingPoints, gas: Gas, refinements: int) -> Model:
    """The film near this pad and these points. A new mesh at each step would spoil derivatives."""
    if not pad.feed.centres:
        geometry = Geometry.for_gap(pad, 0.0, refinements, points.gap.min())
        return lambda pad, points: Film.of(replace(geometry, pad=pad)).evaluate(gas, points)
    valid = ValidRange.of(points)
    # The diameters reach downward only, as larger holes might not fit.
    valid = replace(valid, hole_diameter=(0.7 * valid.hole_diameter[0], valid.hole_diameter[1]))
    network = reduce_films([*map(Film.of, geometries_for(pad, valid, refinements))], gas, valid)

    def evaluate(pad: Pad, points: OperatingPoints) -> Performance:
        nodes = replace(network.nodes, restrictor=pad.feed.restrictor)
        return replace(network, nodes=nodes).evaluate(points)

    return evaluate


def _bounds(name: str, pad: Pad, samples: Samples, unit: float) -> tuple[float, float]:
    if name in FACTOR_LIMITS:
        return -math.log(FACTOR_LIMITS[name]), math.log(FACTOR_LIMITS[name])
    gaps = samples.points.gap
    return -0.9 * (gaps.min() - pad.closing_gap) / unit, gaps.max() / unit


def _cautions(names: Sequence[str], result: Fit) -> list[str]:
    cautions = [
        f"{name} ended at the limit of its search, so the study or the data have another fault."
        for name, at_bound in zip(names, result.at_bound, strict=True)
        if at_bound
    ]
    if (misfit := np.sqrt(np.mean(result.residuals**2))) > POOR_FIT:
        cautions.append(
            f"the calibrated model still misses the data by {100 * misfit:.0f} % RMS, so its "
            "values mean little. Check the units, and that the study describes this pad."
        )
    if np.isnan(result.errors).any():
        cautions.append(f"the data do not determine {' and '.join(names)}. Fit fewer, or add data.")
    for (one, first), (other, second) in combinations(enumerate(names), 2):
        if abs(correlation := result.correlations[one, other]) > HIGH_CORRELATION:
            cautions.append(
                f"the data cannot tell {first} from {second} (correlation {correlation:.3f}). "
                "Fit only one of them, or add data at other gaps and supplies."
            )
    return cautions
