"""Physical parameters of the finite-element model, fitted to measurements."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations

import numpy as np

from aeropad.errors import ComputationError, InputError
from aeropad.fem.film import Film
from aeropad.fem.meshing import Geometry
from aeropad.fitting.least_squares import Fit, Unknown, fit
from aeropad.fitting.other_keys import Hardware, Linearised, OtherKeys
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
# Any other key moves in steps that change the results by about half a percent.
MOST_PASSES, LONGEST_MOVE, SETTLED = 15, 40.0, 0.05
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
    pad: Pad, refinements: int, samples: Samples, names: Sequence[str], others: OtherKeys
) -> Calibration:
    """Least squares on the relative errors. Each pass meshes anew near the last one's result.

    `names` are of PARAMETERS. The estimates of the `others` follow theirs.
    """
    _check_request(pad, samples, names, len(others.names))
    own = _Parameters(pad, samples, names, refinements)
    near = partial(Linearised.about, others, samples)
    shifts = np.zeros(len(names))
    model = near(own.model_near(shifts), shifts, np.array(others.starts), None)
    before = model.at(shifts, np.zeros(len(others.names)))
    for number in range(MOST_PASSES):
        result = _fit(model, own.unknowns(shifts), samples)
        shifts, moves = np.split(result.values, [len(names)])
        errors = np.split(result.robust_errors(), [len(names)])
        if number and (np.abs(moves) <= np.fmax(SETTLED, errors[1] / 10)).all():
            break
        model = near(own.model_near(shifts), shifts, model.reachable(moves), model.steps)
    else:
        raise ComputationError(_unsettled(others.names, model.values))
    if not result.converged:
        raise ComputationError("the calibration did not converge. Fit fewer parameters.")
    values, spreads = model.values + moves * model.steps, errors[1] * np.abs(model.steps)
    more = map(Estimate, others.names, others.starts, values.tolist(), spreads.tolist())
    return Calibration(
        [*own.estimates(shifts, errors[0]), *more],
        result.correlations,
        before,
        model.at(shifts, moves),
        _cautions([*names, *others.names], result),
    )


def _fit(model: Linearised, own: list[Unknown], samples: Samples) -> Fit:
    def residuals(x: Array) -> Array:
        return samples.residuals(model.at(x[: len(own)], x[len(own) :]))

    unknowns = own + [Unknown(0.0, -LONGEST_MOVE, LONGEST_MOVE)] * len(model.steps)
    return fit(residuals, unknowns, DIFFERENCE_STEP, x_scale=1.0, xtol=1e-7, ftol=1e-7)


def _unsettled(names: Sequence[str], values: Array) -> str:
    last = ", ".join(f"{name} = {value:.4g}" for name, value in zip(names, values, strict=True))
    return (
        f"the calibration did not settle; it ended at {last}, in SI units. The data may ask for a "
        "pad that cannot exist. Start nearer with --set, or fit other keys."
    )


@dataclass(frozen=True)
class _Parameters:
    """Those of PARAMETERS that are fitted. A shift is the logarithm of a factor, or an offset."""

    pad: Pad
    samples: Samples
    names: Sequence[str]
    refinements: int

    @property
    def offset_unit(self) -> float:
        return float(np.median(self.samples.points.gap)) / 10

    def values_at(self, shifts: Array) -> dict[str, float]:
        start = _start(self.pad)
        return {
            name: start[name] + self.offset_unit * shift
            if name == "gap_offset"
            else start[name] * math.exp(shift)
            for name, shift in zip(self.names, shifts.tolist(), strict=True)
        }

    def model_near(self, near: Array) -> Callable[[Hardware], Callable[[Array], Performance]]:
        """For any pad and gas, the results at the data's points as a function of the shifts."""

        def of(hardware: Hardware) -> Callable[[Array], Performance]:
            def applied(shifts: Array) -> tuple[Pad, OperatingPoints]:
                values = _start(hardware.pad) | self.values_at(shifts)
                return _applied(hardware.pad, self.samples.points, values)

            model = _smooth_model(*applied(near), hardware.gas, self.refinements, bool(self.names))
            return lambda shifts: model(*applied(shifts))

        return of

    def unknowns(self, shifts: Array) -> list[Unknown]:
        bounds = (_bounds(name, self.pad, self.samples, self.offset_unit) for name in self.names)
        return [Unknown(shift, *limits) for shift, limits in zip(shifts, bounds, strict=True)]

    def estimates(self, shifts: Array, errors: Array) -> list[Estimate]:
        start, values = _start(self.pad), self.values_at(shifts)
        sizes = values | {"gap_offset": self.offset_unit}
        return [
            Estimate(name, start[name], values[name], error * sizes[name])
            for name, error in zip(self.names, errors.tolist(), strict=True)
        ]


def _start(pad: Pad) -> dict[str, float]:
    """The parameters that this pad has, at their present values."""
    start = {"gap_offset": pad.gap_offset}
    if isinstance(pad.feed, PorousFeed):
        start["permeability"] = pad.feed.permeability
    if isinstance(pad.feed, HoleFeed):
        start |= {"discharge_scale": pad.feed.restrictor.discharge_scale, "hole_diameter": 1.0}
    return start


def _check_request(pad: Pad, samples: Samples, names: Sequence[str], others: int) -> None:
    for name in names:
        if name not in _start(pad):
            raise InputError(f"--fit: this pad has no {name}. Use {' or '.join(_start(pad))}.")
    known, count = (
        np.count_nonzero(~np.isnan([samples.load, samples.mass_flow])),
        len(names) + others,
    )
    if known <= count:
        raise InputError(f"{known} measured values cannot fix {count} parameters. Add data.")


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


def _smooth_model(
    pad: Pad, points: OperatingPoints, gas: Gas, refinements: int, is_wide: bool
) -> Model:
    """The film near this pad and these points. A new mesh at each step would spoil derivatives."""
    if not pad.feed.centres:
        geometry = Geometry.for_gap(pad, 0.0, refinements, points.gap.min())
        return lambda pad, points: Film.of(replace(geometry, pad=pad)).evaluate(gas, points)
    valid = ValidRange.of(points)
    if is_wide:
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
