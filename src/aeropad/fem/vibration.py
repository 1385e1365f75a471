"""The Reynolds equation linearised about a steady film.

With u = u0 + u' exp(s t) and h = h0 + h' exp(s t), the film and the holes' balances read

    (conduction + s storage) u' = -(opening + s squeeze) h'        F' = force @ u'

All of it is symmetric, so a few real modes give H(s) = -F'/h' for every frequency.
"""

import math
from dataclasses import replace

import numpy as np
from scipy import sparse

from aeropad.fem.algebra import dominant_modes
from aeropad.fem.film import Film
from aeropad.fem.meshing import Geometry, edge_size_for
from aeropad.fem.system import at_gap, local_rise
from aeropad.physics.gas import Gas
from aeropad.physics.linear import SEARCH_BAND, StateSpace

SLOWEST_SHIFT = 0.3


def resolving(geometry: Geometry, gas: Gas, gap: float, frequency: float) -> Geometry:
    """The geometry with a mesh for the edge layer from which gas escapes within one cycle."""
    true_gap = gap + geometry.pad.gap_offset
    layer = true_gap * math.sqrt(gas.ambient_pressure / (24 * math.pi * gas.viscosity * frequency))
    size = edge_size_for(geometry.pad, 2.5 * layer)
    return replace(geometry, edge_size=min(geometry.edge_size, size))


def linearise(film: Film, gas: Gas, supply: float, gap: float, top_frequency: float) -> StateSpace:
    system, face = film.system, film.system.face
    state, square = film.steady_state(gas, supply, gap)
    gap += system.pad.gap_offset
    ambient, viscous = gas.ambient_pressure, 24 * gas.viscosity

    pressure = np.sqrt(ambient**2 + face.sampler @ square)
    storage = face.gram(viscous * (gap + local_rise(system.pad, face.places)) / (2 * pressure))
    for groove in system.groove_volumes:
        storage += groove.gram(viscous / (2 * np.sqrt(ambient**2 + groove.sampler @ square)))
    squeeze = face.sampler.T @ (viscous * face.weights * pressure)
    force = face.sampler.T @ (face.weights / (2 * pressure))
    conduction, opening = at_gap(system.conduction, gap), at_gap(system.gap_slope, gap) @ square

    live = slice(0, system.free)
    if system.nodes.restrictor:
        live = slice(None)
        by_square, by_gap = (slope[0] / gas.film_permeance for slope in state.inflow_slopes())
        conduction -= sparse.diags_array(np.concatenate([np.zeros(system.free), by_square]))
        opening[system.free :] -= by_gap

    loads = np.column_stack([opening, squeeze, force])[live]
    band = 2 * np.pi * SLOWEST_SHIFT, 2 * np.pi * max(top_frequency, SEARCH_BAND[1])
    scaled = loads / np.linalg.norm(loads, axis=0)
    rates, modes = dominant_modes(conduction[live, live], storage[live, live], scaled, band)
    opened, squeezed, forced = loads.T @ modes
    return StateSpace.of_lags(
        forced @ (opened / rates), rates, forced * (squeezed - opened / rates)
    )
