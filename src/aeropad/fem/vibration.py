"""The Reynolds equation linearised about a steady film.

With u = u0 + u' exp(s t) and h = h0 + h' exp(s t), the film and the holes' balances read

    (resistance + s capacity) u' = -(opening + s squeeze) h'        F' = force_slopes @ u'

All of it is symmetric, so a few real modes give H(s) = -F'/h' for every frequency.
"""

import math
from dataclasses import replace

import numpy as np

from aeropad.fem.algebra import dominant_modes
from aeropad.fem.film import Film
from aeropad.fem.in_time import dynamic_film
from aeropad.fem.meshing import Geometry, edge_size_for
from aeropad.fem.moving import vibration as moving
from aeropad.physics.arrays import Array
from aeropad.physics.dynamic_film import FilmState
from aeropad.physics.gas import Gas
from aeropad.physics.linear import SEARCH_BAND, Lags, StateSpace
from aeropad.physics.matrices import factorise

SLOWEST_SHIFT = 0.3


def resolving(geometry: Geometry, gas: Gas, gap: float, frequency: float) -> Geometry:
    """The geometry with a mesh for the edge layer from which gas escapes within one cycle."""
    true_gap = gap + geometry.pad.gap_offset
    layer = true_gap * math.sqrt(gas.ambient_pressure / (24 * math.pi * gas.viscosity * frequency))
    size = edge_size_for(geometry.pad, 2.5 * layer)
    return replace(geometry, edge_size=min(geometry.edge_size, size))


def linearise(film: Film, gas: Gas, supply: float, gap: float, top_frequency: float) -> StateSpace:
    if film.system.pad.motion:
        return moving.linearise(film, gas, supply, gap, top_frequency)
    position = np.array([gap + film.system.pad.gap_offset])
    return lags_of(dynamic_film(film, gas).placed(position).rest(supply), top_frequency).along()


def lags_of(rest: FilmState, top_frequency: float) -> Lags:
    loads = np.column_stack([rest.opening, rest.squeeze, rest.force_slopes.T])
    band = 2 * np.pi * SLOWEST_SHIFT, 2 * np.pi * max(top_frequency, SEARCH_BAND[1])
    scaled = loads / np.linalg.norm(loads, axis=0)
    return Lags.of(rest, dominant_modes(rest.resistance, rest.capacity, scaled, band))


def response_at(rest: FilmState, frequencies: Array) -> Array:
    """H at a few frequencies in Hz, each by a solve of its own."""
    responses = []
    for s in 2j * np.pi * frequencies:
        solve = factorise(rest.resistance + s * rest.capacity)
        responses.append(rest.force_slopes @ solve(rest.opening + s * rest.squeeze))
    return np.array(responses)
