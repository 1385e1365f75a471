"""A field's value at any place, from the curved element that holds it."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from aeropad.fem.domain import Mirror
from aeropad.fem.film import Film
from aeropad.fem.mesh import Mesh, plane, shape_functions
from aeropad.fem.system import node_at
from aeropad.physics.arrays import Array
from aeropad.physics.gas import Gas

# How many of the nearest elements are tried, first for all places and then for those left.
CANDIDATES = (3, 48)
INSIDE = -1e-9


def folded(places: Array, mirrors: tuple[Mirror, ...]) -> Array:
    for mirror in mirrors:
        places = np.where(mirror.height(places) < 0, mirror.reflect(places), places)
    return places


def probes(mesh: Mesh, mirrors: tuple[Mirror, ...], places: Array) -> sparse.csr_array:
    """From values at the nodes to values at `places`, which the mirrors fold into the mesh."""
    places = folded(places, mirrors)
    centres = KDTree(plane(mesh.nodes[mesh.elements].mean(axis=1)))
    element, depth = np.zeros(len(places), dtype=int), np.full(len(places), -np.inf)
    coordinates = np.zeros((len(places), 2))
    for count in CANDIDATES:
        rows = np.flatnonzero(depth < INSIDE)
        nearest = centres.query(plane(places[rows]), range(1, min(count, centres.n) + 1))[1]
        for tried in nearest.T:
            found, inside = _local_coordinates(mesh.nodes[mesh.elements[tried]], places[rows])
            wins = inside > depth[rows]
            better = rows[wins]
            element[better], depth[better], coordinates[better] = (
                tried[wins],
                inside[wins],
                found[wins],
            )
    values, starts = shape_functions(coordinates)[0].T.ravel(), 6 * np.arange(len(places) + 1)
    shape = len(places), len(mesh.nodes)
    return sparse.csr_array((values, mesh.elements[element].ravel(), starts), shape=shape)


def _local_coordinates(nodes: Array, places: Array) -> tuple[Array, Array]:
    """Newton's method on each element's map, and how far inside that element each place is."""
    coordinates = np.full((len(places), 2), 1 / 3)
    for _ in range(6):
        at, along_x, along_y = (
            np.einsum("ij,ji->i", nodes, f) for f in shape_functions(coordinates)
        )
        miss, area = places - at, (along_x.conj() * along_y).imag
        step = np.column_stack([(miss.conj() * along_y).imag, (along_x.conj() * miss).imag])
        coordinates = np.clip(coordinates + step / np.where(area, area, 1.0)[:, None], -0.5, 1.5)
    return coordinates, np.minimum(coordinates.min(axis=1), 1 - coordinates.sum(axis=1))


@dataclass(frozen=True)
class PressureField:
    film: Film
    ambient: float
    unknowns: Array

    @classmethod
    def of(cls, film: Film, gas: Gas, supply: float, gap: float) -> "PressureField":
        return cls(film, gas.ambient_pressure, film.steady_state(gas, supply, gap)[1])

    def at(self, places: Array) -> Array:
        """Ambient off the pad and in a vent, and their own pressure in mouths and openings."""
        film, system = self.film, self.film.system
        flat = folded(np.ravel(places), film.mirrors)
        node = node_at(film.geometry, system.nodes, system.node_places, flat)
        square = np.where(node >= 0, self.unknowns[system.free + node], 0.0)
        in_film = (system.pad.clearance(flat) > 0) & (node < 0)
        square[in_film] = probes(system.mesh, (), flat[in_film]) @ (system.spread @ self.unknowns)
        return np.sqrt(np.maximum(self.ambient**2 + square, 0.0)).reshape(np.shape(places))
