"""Where in a map a pad hammers, when the load that it carries is a mass."""

from collections.abc import Iterator

import pandas as pd

from aeropad.fem.film import Film
from aeropad.fem.in_time import dynamic_film
from aeropad.fem.vibration import linearise
from aeropad.fitting.dynamic.building import network_of, usual_modes
from aeropad.fitting.dynamic.fields import learn_fields
from aeropad.lumped.dynamic.network import TOP_FREQUENCY, Scope
from aeropad.physics.arrays import Array
from aeropad.physics.gas import GRAVITY, Gas
from aeropad.physics.linear import Lags, StateSpace
from aeropad.physics.points import OperatingPoints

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
# A supply, a gap, the load there and the film's small vibrations.
Loaded = tuple[float, float, float, StateSpace]


def own_load_verdicts(gas: Gas, supplies: Array, gaps: Array, film: Film) -> pd.DataFrame:
    """A row for each point with a positive load."""
    rows = []
    source = _of_moving_film if film.geometry.pad.motion else _of_network
    for supply, gap, load, model in source(gas, supplies, gaps, film):
        found = model.stability(mass := load / GRAVITY)
        verdict = found.is_stable, found.hammers, found.natural_frequency, found.damping_ratio
        rows.append((film.geometry.diameter, supply, gap, mass, *verdict))
    table = pd.DataFrame(rows, columns=COLUMNS)
    return table.astype(
        {"stable": bool, "hammers": bool, "natural_frequency_Hz": float, "damping_ratio": float}
    )


def _of_network(gas: Gas, supplies: Array, gaps: Array, film: Film) -> Iterator[Loaded]:
    pad, full = film.geometry.pad, dynamic_film(film, gas)
    true_gaps = gaps + pad.gap_offset
    scope = Scope((true_gaps[0], true_gaps[-1]), (supplies[0], supplies[-1]))
    network = network_of(full, learn_fields(full, scope, is_linear=True), usual_modes(pad))
    for gap, position in zip(gaps, true_gaps[:, None], strict=True):
        for rest in network.placed(position).rests(supplies):
            if rest.forces[0] > 0:
                yield rest.supply, gap, rest.forces[0], Lags.of(rest).along()


def _of_moving_film(gas: Gas, supplies: Array, gaps: Array, film: Film) -> Iterator[Loaded]:
    """No network knows sliding or slip, so the mesh itself is linearised at each point."""
    points = OperatingPoints.grid([film.geometry.diameter], supplies, gaps)
    loads = film.evaluate(gas, points).load
    for supply, gap, load in zip(points.supply_pressure, points.gap, loads, strict=True):
        if load > 0:
            yield supply, gap, load, linearise(film, gas, supply, gap, TOP_FREQUENCY)
