"""A smooth signal through the rows of a table."""

import numpy as np
from scipy.interpolate import CubicHermiteSpline, CubicSpline

from aeropad.physics.arrays import Array


def smooth(times: Array, values: Array) -> CubicHermiteSpline:
    """A cubic spline through each column, held back where it would ring beside a step or a kink."""
    slopes = CubicSpline(times, values)(times, 1)
    secants = (np.diff(values, axis=0).T / np.diff(times)).T
    before, after = np.concatenate([secants[:1], secants]), np.concatenate([secants, secants[-1:]])
    most = 3 * np.where(before * after <= 0, 0.0, np.minimum(np.abs(before), np.abs(after)))
    limited = np.sign(after) * np.clip(np.sign(after) * slopes, 0.0, most)
    # A peak whose curvature keeps its sign for three rows is a true one, and stays round.
    bends = np.sign(after - before)
    is_round = np.zeros(values.shape, dtype=bool)
    is_round[1:-1] = np.abs(bends[:-2] + bends[1:-1] + bends[2:]) == 3
    is_round &= np.abs(slopes) <= 1.5 * np.maximum(np.abs(before), np.abs(after))
    is_round[1:-1] &= before[:-2] * after[2:] < 0
    return CubicHermiteSpline(times, values, np.where(is_round, slopes, limited))
