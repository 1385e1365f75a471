"""Reduces a log of two ramps, up with the air on and down with it off, to a static curve.

The gap is the probes' mean with air less their mean without, at equal load. That cancels the
probes' offsets and the compliance of the frame.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.ndimage import median_filter

from aeropad.errors import InputError
from aeropad.tables.table import Numbers

Mask = NDArray[np.bool_]
MOST_ROWS = 200
_SAMPLES_A_ROW = 10
# A shorter log was written down point by point, so there is nothing to smooth or average.
_CONTINUOUS = 100
_NO_AIR_OFF = (
    "found no ramp with the air off, so the probes have no zero. Record the load going up with "
    "the air on, then coming down with the air off. If the file holds true gaps, drop --bench."
)


@dataclass(frozen=True)
class Curve:
    points: pd.DataFrame
    samples_on: int
    samples_off: int
    flow_zero: float
    is_reversed: bool


def reduce_log(log: pd.DataFrame, probes: list[str]) -> Curve:
    """`log` has the probes' columns, `load` and `mass_flow`. Any others are averaged alike."""
    if len(log) < 4:
        raise InputError("too few complete rows for two ramps. Record at least two loads on each.")
    log = log[~_spikes(log[[*probes, "load", "mass_flow"]])]
    level = _smoothed(log["load"].to_numpy())
    on, off, flow_zero = _split(log, level)
    zero = _averaged(log[off], level[off]).sort_values("load")
    margin = 0.01 * np.ptp(level)
    on &= (level >= zero["load"].min() - margin) & (level <= zero["load"].max() + margin)
    points = _averaged(log[on], level[on])
    if len(points) < 2:
        raise InputError(
            "the ramps with and without air share too few loads. Unload over the same range."
        )
    lifts = pd.DataFrame(
        {
            name: points[name] - np.interp(points["load"], zero["load"], zero[name])
            for name in probes
        }
    )
    sign = _direction(lifts)
    points = points.drop(columns=probes).assign(
        gap=sign * lifts.mean(axis=1), mass_flow=points["mass_flow"] - flow_zero
    )
    return Curve(points.sort_values("gap"), int(on.sum()), int(off.sum()), flow_zero, sign < 0)


def _smoothed(values: Numbers, window: int | None = None) -> Numbers:
    """A running median, which leaves ramps and steps as they are."""
    if len(values) < _CONTINUOUS:
        return values
    window = window or min(max(len(values) // 400, 5), 1001) | 1
    return median_filter(values, window, mode="nearest")


def _noise(values: Numbers) -> float:
    """The standard deviation of white noise, from second differences, which ignore a ramp."""
    if len(values) < _CONTINUOUS / 2:
        return 0.0
    return float(1.4826 * np.median(np.abs(np.diff(values, 2))) / np.sqrt(6))


def _spikes(channels: pd.DataFrame) -> Mask:
    """Samples at which a channel jumps away and straight back, as when a probe drops out."""
    found = np.zeros(len(channels), bool)
    for values in channels.to_numpy().T:
        smooth = _smoothed(np.ascontiguousarray(values), 5)
        found |= np.abs(values - smooth) > max(8 * _noise(values), 0.02 * np.ptp(smooth))
    return found


def _split(log: pd.DataFrame, level: Numbers) -> tuple[Mask, Mask, float]:
    """The samples with the air on, those with it off, and what the flow meter reads for none."""
    flow = _smoothed(log["mass_flow"].to_numpy())
    position = np.arange(len(log))
    top = level >= level.max() - max(3 * _noise(log["load"].to_numpy()), 0.002 * np.ptp(level))
    first_top, last_top = position[top][[0, -1]]
    descent = flow[last_top + 1 :]
    if not descent.size or level[last_top:].min() > level.max() - 0.1 * np.ptp(level):
        raise InputError(_NO_AIR_OFF)
    resting = np.median(descent)
    full = flow[: last_top + 1].max() - resting
    scatter = 1.4826 * np.median(np.abs(descent - resting))
    if full <= 0 or abs(resting) > 0.25 * full or scatter > 0.05 * full:
        raise InputError(_NO_AIR_OFF)
    flowing = flow - resting > max(5 * scatter, 0.002 * full)
    on = flowing & (position <= last_top)
    off = ~flowing & (position >= first_top)
    # The film takes a while to build up at the start, and to bleed away at the top.
    on[: np.argmax(flow - resting >= 0.97 * full)] = False
    arrival = np.median(flow[top][:5] if len(log) >= _CONTINUOUS else flow[first_top]) - resting
    on &= ~top | (flow - resting >= 0.9 * arrival - 2 * scatter)
    settling = position[off & top]
    off[settling[: len(settling) // 2]] = False
    return on, off, float(log["mass_flow"][off].mean())


def _averaged(samples: pd.DataFrame, level: Numbers) -> pd.DataFrame:
    """Means over equal bands of load, in rising order. A dwell falls into a single band."""
    if len(samples) < _CONTINUOUS / 2:
        return samples.groupby(level).mean().reset_index(drop=True)
    count = min(max(len(samples) // _SAMPLES_A_ROW, 25), MOST_ROWS)
    bands = samples.groupby(
        np.digitize(level, np.linspace(level.min(), level.max(), count + 1)[1:-1])
    )
    sizes = bands.size()
    # A band that the load only brushed has too few samples to average its noise away.
    return bands.mean()[sizes >= sizes.median() / 3].reset_index(drop=True)


def _direction(lifts: pd.DataFrame) -> float:
    """1 if the probes read more as the pad lifts, -1 if less. They must all see it sink."""
    half = len(lifts) // 2
    travel = lifts.iloc[:half].mean() - lifts.iloc[half:].mean()
    typical = travel.median()
    for name, own in travel.items():
        if not typical or not 0.25 < own / typical < 4:
            raise InputError(
                f"{name} does not follow the pad as a probe should. Check its unit, or name "
                'each true probe as in --column "gap=2 [um]" --column "gap=3 [um]".'
            )
    sign = float(np.sign(typical))
    if (sign * lifts.mean(axis=1) <= 0).any():
        raise InputError(
            "the probes read no higher with air than without at some loads, so the pad touched "
            "or the probes drifted. Delete the rows at those loads, or record the log again."
        )
    return sign
