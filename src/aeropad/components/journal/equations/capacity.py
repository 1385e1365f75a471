"""The load that a bearing carries down to a stated least film."""

import math

import numpy as np

from aeropad.components.journal.equations.bearing import RPM
from aeropad.components.journal.equations.film import JournalFilm, OverloadError
from aeropad.components.journal.equations.running import Running
from aeropad.errors import InputError

MOST_TRIALS = 30
TOLERANCE = 1e-4


def at_least_film(
    film: JournalFilm, speed: float, wanted: float, near: Running | None = None
) -> Running:
    """Under the load that leaves the wanted film, or under the greatest if that leaves more."""
    journal = film.journal
    light = 0.01 * journal.supply * journal.diameter * journal.length
    light *= 1.0 if journal.feed else min(1.0, journal.bearing_number(speed))
    last = near if near and near.force.imag > 0 else film.under_load(speed, light, near)
    last = film.under_load(speed, last.force.imag, last) if last.force.real else last
    low, high, exponent = 0.0, math.inf, -0.5
    for _ in range(MOST_TRIALS):
        if abs(miss := math.log(wanted / last.least_film)) < TOLERANCE:
            return last
        low, high = (last.force.imag, high) if miss < 0 else (low, last.force.imag)
        if high < 1e-3 * light:
            break
        # The secant of ln film against ln load, kept inside what is known.
        load = last.force.imag * math.exp(np.clip(miss / exponent, -1.5, 1.5))
        before, load = last, load if low < load < high else (low + high) / 2
        try:
            last = film.under_load(speed, load, before)
        except OverloadError as error:
            if (last := error.reached).least_film > wanted:
                return _peak(last)
            if last.least_film <= 0:
                last, exponent = before, 2 * exponent
                continue
        growth = math.log(last.force.imag / before.force.imag)
        exponent = min(math.log(last.least_film / before.least_film) / (growth or 1.0), -0.01)
    raise InputError(
        f"at {speed / RPM:.6g} rpm no load leaves a least film of {wanted * 1e6:g} µm; under "
        f"{last.force.imag:.3g} N it is {last.least_film * 1e6:.3g} µm. Ask for a film nearer that."
    )


def _peak(near: Running) -> Running:
    """A long step stops a little short of the greatest load, and a short one hardly at all."""
    try:
        return near.film.under_load(near.speed, 1.02 * near.force.imag, near)
    except OverloadError as error:
        return error.reached
