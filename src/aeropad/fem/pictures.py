"""A mesh and a pressure field as plain arrays, for drawing."""

import numpy as np

from aeropad.fem.film import Film
from aeropad.fem.mesh import Mesh
from aeropad.fem.probing import PressureField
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
    return x, y, PressureField.of(film, gas, supply, gap).at(x + 1j * y[:, None])


def edge_ends(mesh: Mesh) -> Array:
    """The two ends of every edge."""
    return mesh.nodes[mesh.edges[:, ::2]]
