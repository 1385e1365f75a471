"""A network's corrections for sliding and slip, from moving and still films on the same meshes."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from aeropad.fem.film import Film
from aeropad.fem.meshing import Geometry
from aeropad.fitting.mapper import Mapper
from aeropad.lumped.corrections import QUANTITIES, Corrections
from aeropad.lumped.tables import Table
from aeropad.physics.arrays import Array
from aeropad.physics.gas import Gas
from aeropad.physics.points import OperatingPoints

# In the logarithm of the gauge pressure.
SUPPLY_STEP = 0.25


def corrections_of(
    films: Sequence[Film], gas: Gas, supplies: Array, clearances: Array, mapper: Mapper = map
) -> Corrections:
    """`supplies` are above ambient, and `clearances` count from contact."""
    pad, nodes = films[0].geometry.pad, films[0].system.nodes
    suction = (gas.ambient_pressure - nodes.lowest_pressure(gas)) * pad.shape.area
    # Most of a mesh's error cancels in a share, so the next coarser does, but for a thin layer.
    gaps = clearances + pad.closing_gap
    is_thin = pad.motion.layers(clearances[0], gaps[0] + pad.gap_offset, pad.shape.breadth)
    level = max(films[0].geometry.refinements - (0 if is_thin else 1), 0)
    geometries = [replace(film.geometry, refinements=level) for film in films]
    at = partial(_shares, gas, gas.ambient_pressure + supplies, gaps, suction)
    diameters = np.array([geometry.diameter for geometry in geometries])
    shares = np.array(list(mapper(at, geometries))).round(7)
    return Corrections(supplies, Table(diameters, clearances, shares), suction)


def _shares(gas: Gas, supplies: Array, gaps: Array, suction: float, geometry: Geometry) -> Array:
    film = Film.of(geometry)
    points = OperatingPoints.of(geometry.diameter, supplies, gaps[:, None])
    moving, still = (own.evaluate(gas, points).columns() for own in (film, film.stilled()))
    bases = still | {"load": still["load"] + suction}
    shares = [
        (moving[name] - still[name]) / bases[name] if name in still else np.zeros(len(points))
        for name in QUANTITIES
    ]
    return np.transpose(shares).reshape(len(gaps), len(supplies), -1)
