"""Where in a map a pad hammers, when the load that it carries is a mass."""

import pandas as pd

from aeropad.fem.film import Film
from aeropad.fem.in_time import dynamic_film
from aeropad.fitting.dynamic.building import network_of, usual_modes
from aeropad.fitting.dynamic.fields import learn_fields
from aeropad.lumped.dynamic.network import Scope
from aeropad.physics.arrays import Array
from aeropad.physics.gas import GRAVITY, Gas
from aeropad.physics.linear import Lags

COLUMNS = [
    "hole_diameter",
    "supply_pressure",
    "gap",
    "mass_kg",
    "stable",
    "hammers",
    "natural_frequency_Hz",
    "damping_ratio",
]


def own_load_verdicts(gas: Gas, supplies: Array, gaps: Array, film: Film) -> pd.DataFrame:
    """A row for each point with a positive load, from a network linearised there."""
    pad, full = film.geometry.pad, dynamic_film(film, gas)
    true_gaps = gaps + pad.gap_offset
    scope = Scope((true_gaps[0], true_gaps[-1]), (supplies[0], supplies[-1]))
    network = network_of(full, learn_fields(full, scope, is_linear=True), usual_modes(pad))
    rows = []
    for gap, position in zip(gaps, true_gaps[:, None], strict=True):
        for rest in network.placed(position).rests(supplies):
            if (mass := rest.forces[0] / GRAVITY) > 0:
                found = Lags.of(rest).along().stability(mass)
                verdict = (
                    found.is_stable,
                    found.hammers,
                    found.natural_frequency,
                    found.damping_ratio,
                )
                rows.append((film.geometry.diameter, rest.supply, gap, mass, *verdict))
    table = pd.DataFrame(rows, columns=COLUMNS)
    return table.astype(
        {"stable": bool, "hammers": bool, "natural_frequency_Hz": float, "damping_ratio": float}
    )
