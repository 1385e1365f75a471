"""A mesh and a pressure field as plain arrays, for drawing."""

import numpy as np
from scipy.interpolate import LinearNDInterpolator

from aeropad.fem.film import Film
from aeropad.fem.mesh import Mesh, plane
from aeropad.physics.arrays import Array
from aeropad.physics.gas import Gas

PIXELS = 200


def pressure_raster(film: Film, gas: Gas, supply: float, gap: float) -> tuple[Array, Array, Array]:
    """x, y and the absolute pressure on that grid, which is ambient outside the pad."""
    system = film.system
    corner = system.pad.shape.corner
    pitch = 2 * max(corner.real, corner.imag) / PIXELS
    x, y = (
        np.linspace(-half, half, 2 * int(half / pitch + 2) + 1)
        for half in (corner.real, corner.imag)
    )
    places = (x + 1j * y[:, None]).ravel()
    for mirror in film.mirrors:
        places = np.where(mirror.height(places) < 0, mirror.reflect(places), places)
        # Off the mirror line, rounding cannot put a place outside the mesh.
        places = places + 1e3 * system.pad.tolerance * mirror.normal
    state, unknowns = film.steady_state(gas, supply, gap)
    nodes, square = system.mesh.nodes, system.spread @ unknowns
    if system.pad.feed.centres:
        nodes = np.concatenate([nodes, system.node_places])
        square = np.concatenate([square, state.square[0]])
    field = LinearNDInterpolator(plane(nodes), square, fill_value=0.0)(plane(places))
    field = np.where(system.pad.shape.clearance(places) > 0, field.clip(min=0.0), 0.0)
    return x, y, np.sqrt(gas.ambient_pressure**2 + field).reshape(len(y), len(x))


def edge_ends(mesh: Mesh) -> Array:
    """The two ends of every edge."""
    return mesh.nodes[mesh.edges[:, ::2]]
