"""A mesh with its unknowns, and the places at which the equation wants the gap."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from skfem.quadrature import get_quadrature_tri

from aeropad.fem.mesh import Mesh, shape_functions
from aeropad.fem.quadrature import Quadrature, over_film
from aeropad.physics.arrays import Array
from aeropad.physics.balance import Nodes

COORDINATES, WEIGHTS = get_quadrature_tri(4)
VALUES, ALONG_X, ALONG_Y = shape_functions(COORDINATES.T)


@dataclass(frozen=True)
class Space:
    """The unknowns are u at the mesh's free nodes, then at the feed's nodes, as in `System`."""

    mesh: Mesh
    spread: sparse.csr_array
    """From the unknowns to the mesh's nodes. An empty row is a node at ambient."""
    face: Quadrature
    """Over the film and the holes' mouths, from the unknowns, with all mirror images."""
    nodes: Nodes
    node_places: Array
    diameter: float
    """Of the holes."""
    copies: int = 1
    """How many mirror images of the mesh make the film."""

    @classmethod
    def numbered(
        cls,
        mesh: Mesh,
        unknown: Array,
        nodes: Nodes,
        node_places: Array,
        diameter: float = 0.0,
        copies: int = 1,
    ) -> "Space":
        """From each mesh node's unknown: -1 at ambient, and the same for nodes that are tied."""
        rows, count = np.flatnonzero(unknown >= 0), len(node_places)
        size = unknown.max() + 1 + (0 if nodes.restrictor else count)
        spread = sparse.csr_array((np.ones(len(rows)), (rows, unknown[rows])), (len(unknown), size))
        rule = over_film(mesh, unknown < 0)
        film = Quadrature((rule.sampler @ spread).tocsr(), copies * rule.weights, rule.places)
        at_nodes = sparse.eye_array(size, format="csr")[-count:]
        mouths = Quadrature(at_nodes, np.pi * diameter**2 / 4 * np.array(nodes.counts), node_places)
        face = Quadrature.join([film, mouths])
        return cls(mesh, spread, face, nodes, node_places, diameter, copies)

    @property
    def size(self) -> int:
        return int(self.spread.shape[1])

    @property
    def free(self) -> int:
        return self.size - len(self.node_places)

    @property
    def flux_points(self) -> slice:
        return slice(0, len(self.mesh.elements) * len(WEIGHTS))

    @property
    def node_points(self) -> slice:
        return slice(self.flux_points.stop + len(self.face.weights), None)

    @cached_property
    def points(self) -> Quadrature:
        """The points of the flux, those of `face`, then the feed's nodes. Only the face weighs."""
        rows = self._by_point(np.broadcast_to(VALUES, self._gradients.shape))
        places = (self.mesh.nodes[self.mesh.elements] @ VALUES).ravel()
        at_nodes = sparse.eye_array(self.size, format="csr")[self.free :]
        return Quadrature.join(
            [
                Quadrature(rows, np.zeros(len(places)), places),
                self.face,
                Quadrature(at_nodes, np.zeros(len(self.node_places)), self.node_places),
            ]
        )

    @cached_property
    def gradient(self) -> sparse.csr_array:
        """From the unknowns to grad u at the flux points, a vector being a complex number."""
        return self._by_point(self._gradients)

    @cached_property
    def areas(self) -> Array:
        """The weights of the flux points."""
        along_x, along_y = self._tangents
        return (self.copies * WEIGHTS * np.abs((along_x.conj() * along_y).imag)).ravel()

    def outflow(self, flux: Array) -> Array:
        """The integral of flux · grad v, for the function v of each unknown."""
        return (self.gradient.T @ (self.areas * flux.conj())).real

    def outflow_by_point(self, flux: Array) -> sparse.csc_array:
        """The same, with a column for the share of each of `points`."""
        weighted = self._gradients * (self.areas * flux.conj()).reshape(-1, 1, len(WEIGHTS))
        matrix = self._by_point(weighted.real)
        matrix.resize(len(self.points.places), self.size)
        return matrix.T

    def outflow_matrix(self, conductivity: Array, drift: Array) -> sparse.csr_array:
        """The matrix of `outflow` for the flux conductivity grad u + drift u."""
        by_element = (-1, 1, len(WEIGHTS))
        fluxes = (self.areas * conductivity).reshape(by_element) * self._gradients
        fluxes += (self.areas * drift).reshape(by_element) * VALUES
        # Viewed as pairs of reals, a product of complex rows is the sum of their dot products.
        local = self._gradients.view(float) @ fluxes.view(float).transpose(0, 2, 1)
        slots, columns, starts = self._pattern
        data = np.bincount(slots, local.ravel())[: len(columns)]
        return sparse.csr_array((data, columns, starts), shape=(self.size, self.size))

    def extents(self, direction: complex) -> Array:
        """For each flux point, how far its element reaches along a unit direction."""
        first, second, third = (self.mesh.nodes[self.mesh.elements[:, :3].T] / direction).real
        round_trip = np.abs(first - second) + np.abs(second - third) + np.abs(third - first)
        return np.repeat(round_trip / 2, len(WEIGHTS))

    def seepage(self, coefficient: float) -> sparse.csr_array:
        """The conduction of a porous layer that has the last unknown behind it."""
        behind = sparse.eye_array(self.size, format="csr")[np.full(len(self.face.weights), -1)]
        return Quadrature(self.face.sampler - behind, self.face.weights, self.face.places).gram(
            coefficient
        )

    @cached_property
    def _tangents(self) -> tuple[Array, Array]:
        nodes = self.mesh.nodes[self.mesh.elements]
        local = nodes - nodes[:, :1]
        return local @ ALONG_X, local @ ALONG_Y

    @cached_property
    def _gradients(self) -> Array:
        """Of each element's six functions, at each of its points."""
        along_x, along_y = (tangent[:, None, :] for tangent in self._tangents)
        turned = 1j * (ALONG_Y * along_x - ALONG_X * along_y)
        return np.ascontiguousarray(turned / (along_x.conj() * along_y).imag)

    @cached_property
    def _unknowns(self) -> Array:
        """Of each element's nodes, with -1 for those at ambient."""
        return (self.spread @ np.arange(1, self.size + 1)).astype(int)[self.mesh.elements] - 1

    @cached_property
    def _pattern(self) -> tuple[Array, Array, Array]:
        """Each element entry's slot in the matrix, then the matrix's columns and row starts."""
        rows, columns = self._unknowns[:, :, None], self._unknowns[:, None, :]
        keys = np.where((rows < 0) | (columns < 0), self.size**2, rows * self.size + columns)
        keys, slots = np.unique(keys.ravel(), return_inverse=True)
        keys = keys[keys < self.size**2]
        starts = np.searchsorted(keys, self.size * np.arange(self.size + 1))
        return slots, (keys % self.size).astype(np.int32), starts.astype(np.int32)

    def _by_point(self, entries: Array) -> sparse.csr_array:
        """A row for each flux point, from an array by element, function and point."""
        data = (entries * (self._unknowns >= 0)[:, :, None]).transpose(0, 2, 1).ravel()
        columns = np.repeat(self._unknowns.clip(0).astype(np.int32), len(WEIGHTS), axis=0).ravel()
        starts = np.arange(0, len(data) + 1, 6, dtype=np.int32)
        return sparse.csr_array((data, columns, starts), shape=(len(starts) - 1, self.size))
