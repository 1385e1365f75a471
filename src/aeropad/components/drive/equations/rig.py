"""A cam rig's encoder and probe against the design's lift."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.optimize import minimize_scalar

from aeropad.components.drive.equations.cam import TURN, Programme
from aeropad.errors import InputError
from aeropad.physics.arrays import Array

BINS, SPEED_BINS, LEAST_PER_TURN = 360, 36, 36
WINDOW, STRAY = 11, math.radians(5)


class Sensor(NamedTuple):
    """Straight between the voltages at its two ends."""

    first: float
    last: float
    span: float

    @property
    def gain(self) -> float:
        return (self.last - self.first) / self.span

    def read(self, voltage: Array) -> Array:
        return (voltage - self.first) / self.gain


@dataclass(frozen=True)
class Comparison:
    """The arrays are means over all turns, degree by degree of the design's angle."""

    angle: Array
    design: Array
    deviation: Array
    scatter: float
    """Of single samples about those means."""
    phase: float
    """The angle that the encoder has turned from its zero when the rise begins."""
    turns: float
    mean_speed: float
    speed_deviation: float
    strays: int


def compare(
    programme: Programme, time: Array, angle: Array, lift: Array, phase: float | None = None
) -> Comparison:
    """The probe's zero is fitted, and so is the phase unless it is given."""
    kept = _in_step(angle)
    time, angle, lift = time[kept], np.unwrap(angle[kept]), lift[kept]
    turns = abs(angle[-1] - angle[0]) / TURN if len(angle) else 0.0
    if kept.mean() < 0.8 or len(angle) < LEAST_PER_TURN * turns:
        raise InputError(
            f"the encoder's voltage is no steady ramp with at least {LEAST_PER_TURN} samples a "
            "turn. Check which column it is, its end voltages and the rate of sampling."
        )
    if turns < 0.97:
        raise InputError(f"the log covers {turns:.2f} of a turn. Record at least one whole turn.")
    angle = angle * np.sign(angle[-1] - angle[0])
    phase = _best_phase(programme, angle, lift) if phase is None else phase
    own = (angle - phase) % TURN
    deviation = lift - programme.at(own).position
    deviation -= np.median(deviation)
    bins = np.unique((own * BINS / TURN).astype(int), return_inverse=True)[1]
    centres, means = _means(bins, own), _means(bins, deviation)
    stretches = np.arange(len(time)) // max(round(len(time) / turns / SPEED_BINS), 1)
    speeds = np.diff(_means(stretches, angle)) / np.diff(_means(stretches, time))
    return Comparison(
        angle=centres,
        design=programme.at(centres).position,
        deviation=means,
        scatter=math.sqrt(np.sum((deviation - means[bins]) ** 2) / max(len(own) - len(means), 1)),
        phase=phase % TURN,
        turns=float(turns),
        mean_speed=float(turns * TURN / (time[-1] - time[0])),
        speed_deviation=float(speeds.std()),
        strays=int((~kept).sum()),
    )


def _in_step(angle: Array) -> Array:
    """False for a spike, and for a sample that caught the voltage on its way back to zero."""

    def wrapped(difference: Array) -> Array:
        return (difference + math.pi) % TURN - math.pi

    slip = angle - np.median(wrapped(np.diff(angle))) * np.arange(len(angle))
    neighbours = sliding_window_view(np.pad(slip, WINDOW // 2, mode="reflect"), WINDOW)
    return np.median(np.abs(wrapped(neighbours - slip[:, None])), axis=1) < STRAY


def _means(groups: Array, values: Array) -> Array:
    return np.bincount(groups, values) / np.bincount(groups)


def _best_phase(programme: Programme, angle: Array, lift: Array) -> float:
    """By the least absolute deviation, which a local fault or a jump hardly moves."""
    # Sorted first, as an even stride in time could meet the same few angles in every turn.
    some = np.argsort(angle % TURN)[:: 1 + len(angle) // 4000]

    def misfit(phase: float) -> float:
        deviation = lift[some] - programme.at(angle[some] - phase).position
        return float(np.abs(deviation - np.median(deviation)).mean())

    trials, step = np.linspace(0, TURN, 72, endpoint=False, retstep=True)
    best = min(trials, key=misfit)
    return float(
        minimize_scalar(misfit, bounds=(best - step, best + step), options={"xatol": 1e-8}).x
    )
