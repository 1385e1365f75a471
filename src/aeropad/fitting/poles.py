"""A state-space model of few poles from a frequency response."""

import numpy as np

from aeropad.fitting.least_squares import Unknown, fit
from aeropad.physics.arrays import Array
from aeropad.physics.linear import StateSpace

MOST_POLES = 6
GOOD_ENOUGH = 2e-3
BAND = (1.0, 1e4)


def reduce_order(full: StateSpace, band: tuple[float, float] = BAND) -> tuple[StateSpace, float]:
    """The fewest poles that do, and the worst relative error of the complex H over the band.

    A film only diffuses, so its poles are real. Fitting their logarithms keeps them stable, and
    the static stiffness is kept exactly.
    """
    frequencies = np.geomspace(*band, 120)
    wanted, static, s = full.response(frequencies), full.static_stiffness, 2j * np.pi * frequencies
    low, high = np.log(2 * np.pi * np.array(band))

    def model_with(log_rates: Array) -> StateSpace:
        rates = np.sort(np.exp(log_rates))
        terms = s[:, None] / (s[:, None] + rates) / np.abs(wanted)[:, None]
        gains = np.linalg.lstsq(_parts(terms), _parts((wanted - static) / np.abs(wanted)), 1e-8)[0]
        return StateSpace.of_lags(static, rates, gains)

    def errors(log_rates: Array) -> Array:
        return (model_with(log_rates).response(frequencies) - wanted) / np.abs(wanted)

    for count in range(1, MOST_POLES + 1):
        starts = np.linspace(low + 2, high, count + 2)[1:-1]
        unknowns = [Unknown(start, low - 7, high + 3) for start in starts]
        log_rates = fit(lambda x: _parts(errors(x)), unknowns, x_scale=1.0, ftol=1e-4).values
        if (worst := float(np.abs(errors(log_rates)).max())) <= GOOD_ENOUGH:
            break
    return model_with(log_rates), worst


def _parts(values: Array) -> Array:
    return np.concatenate([values.real, values.imag])
