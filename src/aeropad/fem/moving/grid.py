"""A mesh of a rectangle whose elements may be slender, as thin layers along an edge want."""

import numpy as np

from aeropad.fem.mesh import Mesh
from aeropad.physics.arrays import Array


def grid_mesh(xs: Array, ys: Array) -> Mesh:
    """Two triangles in each cell between the rising lines `xs` and `ys`."""
    vertices = xs[:, None] + 1j * ys
    number = np.arange(vertices.size).reshape(vertices.shape)
    cells = np.stack([number[:-1, :-1], number[1:, :-1], number[1:, 1:], number[:-1, 1:]], axis=2)
    # Diagonals alternate, so that the mesh prefers no direction.
    is_odd = (np.indices(cells.shape[:2]).sum(axis=0) % 2 == 1)[..., None]
    cells = np.where(is_odd, np.roll(cells, 1, axis=2), cells)
    triangles = cells[..., [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    corners = vertices.ravel()[triangles]
    middles = (corners + np.roll(corners, -1, axis=1)) / 2
    return Mesh.from_triangles(vertices.ravel(), triangles, middles)
