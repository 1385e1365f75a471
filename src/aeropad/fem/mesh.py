"""A mesh of curved six-node triangles."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from aeropad.physics.arrays import Array
from aeropad.physics.curves import Arc, Circle, Curve, nearest

# A triangle's nodes are its corners 0, 1, 2, then the middles of the sides 01, 12 and 20.
SIDES = np.array([[0, 3, 1], [1, 4, 2], [2, 5, 0]])
NODE_COORDINATES = np.array([[0, 0], [1, 0], [0, 1], [0.5, 0], [0.5, 0.5], [0, 0.5]])
CHILDREN = np.array([[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]])


def shape_functions(coordinates: Array) -> tuple[Array, Array, Array]:
    """Values of the six functions at reference coordinates, and their two derivatives."""
    x, y = coordinates.T
    z, zero = 1 - x - y, np.zeros_like(x)
    return (
        np.array(
            [z * (2 * z - 1), x * (2 * x - 1), y * (2 * y - 1), 4 * z * x, 4 * x * y, 4 * y * z]
        ),
        np.array([1 - 4 * z, 4 * x - 1, zero, 4 * (z - x), 4 * y, -4 * y]),
        np.array([1 - 4 * z, zero, 4 * y - 1, -4 * x, 4 * x, 4 * (z - y)]),
    )


def jacobians(element_nodes: Array, coordinates: Array) -> Array:
    """The signed area scale of each element at each reference coordinate."""
    _, along_x, along_y = shape_functions(coordinates)
    local = element_nodes - element_nodes[:, :1]
    return np.imag(np.conj(local @ along_x) * (local @ along_y))


def pair_keys(first: Array, second: Array) -> Array:
    """One integer for each unordered pair of node numbers."""
    return np.minimum(first, second).astype(np.int64) << 32 | np.maximum(first, second)


def plane(places: Array) -> Array:
    return np.column_stack([places.real, places.imag])


@dataclass(frozen=True)
class Mesh:
    nodes: Array
    elements: Array
    """Six node numbers a row, anticlockwise."""

    @classmethod
    def from_triangles(cls, vertices: Array, triangles: Array, middles: Array) -> "Mesh":
        """`middles` places the middle of each triangle's three sides."""
        keys = pair_keys(triangles, np.roll(triangles, -1, axis=1))
        _, first, side = np.unique(keys.ravel(), return_index=True, return_inverse=True)
        nodes = np.concatenate([vertices, middles.ravel()[first]])
        return cls(nodes, np.hstack([triangles, len(vertices) + side.reshape(-1, 3)]))

    @cached_property
    def edges(self) -> Array:
        """Start, middle and end node of every edge, once."""
        sides = self.elements[:, SIDES].reshape(-1, 3)
        return sides[np.unique(sides[:, 1], return_index=True)[1]]

    def edges_on(self, curve: Curve, tolerance: float) -> Array:
        on_curve = curve.distance(self.nodes) <= 10 * tolerance
        return self.edges[on_curve[self.edges].all(axis=1)]

    def refined(self, circles: Sequence[Circle | Arc], tolerance: float) -> "Mesh":
        """Every triangle split in four, with the new nodes on `circles` moved onto them."""
        corners = NODE_COORDINATES[CHILDREN]
        values, _, _ = shape_functions((corners + np.roll(corners, -1, axis=1)).reshape(-1, 2) / 2)
        triangles = self.elements[:, CHILDREN].reshape(-1, 3)
        fine = Mesh.from_triangles(self.nodes, triangles, self.nodes[self.elements] @ values)
        start, middle, end = fine.edges.T
        keys = pair_keys(start, end)
        for circle in circles:
            arcs = self.edges_on(circle, tolerance)
            # from_triangles numbers middles in the order of their keys.
            halves = middle[np.searchsorted(keys, pair_keys(arcs[:, ::2], arcs[:, 1:2]).ravel())]
            fine.nodes[halves] = nearest(circle, fine.nodes[halves])
        return fine

    def joined_with(self, image: Array, tolerance: float) -> "Mesh":
        """This mesh together with its mirror image, whose nodes are at `image`."""
        apart = np.abs(image - self.nodes) > 20 * tolerance
        number = np.where(apart, len(self.nodes) + np.cumsum(apart) - 1, np.arange(len(apart)))
        mirrored = number[self.elements[:, [0, 2, 1, 5, 4, 3]]]
        return Mesh(
            np.concatenate([self.nodes, image[apart]]), np.vstack([self.elements, mirrored])
        )


def nearest_of(targets: Array, places: Array) -> tuple[Array, Array]:
    """For each place, the distance to the nearest target and that target's number."""
    return KDTree(plane(targets)).query(plane(places))
