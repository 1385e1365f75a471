"""Integration points over the film, the mouths of holes and the lines of grooves."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import leggauss
from scipy import sparse
from skfem.quadrature import get_quadrature_tri

from aeropad.fem.mesh import Mesh, jacobians, shape_functions
from aeropad.physics.arrays import Array

Rule = tuple[Array, Array]
ROTATIONS = np.array([[0, 1, 2, 3, 4, 5], [1, 2, 0, 4, 5, 3], [2, 0, 1, 5, 3, 4]])


@dataclass(frozen=True)
class Quadrature:
    """The integral of f(u) is weights @ f(sampler @ u)."""

    sampler: sparse.csr_array
    weights: Array
    places: Array

    @classmethod
    def join(cls, parts: Sequence["Quadrature"]) -> "Quadrature":
        return cls(
            sparse.vstack([part.sampler for part in parts], format="csr"),
            np.concatenate([part.weights for part in parts]),
            np.concatenate([part.places for part in parts]),
        )

    def __getitem__(self, rows: Array) -> "Quadrature":
        return Quadrature(self.sampler[rows], self.weights[rows], self.places[rows])

    def gram(self, factor: Array | float = 1.0) -> sparse.csr_array:
        """The matrix of the integral of factor * u * v."""
        return (self.sampler.T @ sparse.diags_array(self.weights * factor) @ self.sampler).tocsr()


def over_film(mesh: Mesh, is_open: Array) -> Quadrature:
    """u is smooth at an open edge, but p = sqrt(pa² + u) has a thin square-root layer there.

    Elements that touch the edge therefore get a rule that crowds toward it.
    """
    open_sides, open_corners = is_open[mesh.elements[:, 3:]], is_open[mesh.elements[:, :3]]
    by_side = open_sides.any(axis=1)
    by_corner = open_corners.any(axis=1) & ~by_side
    side_first = np.take_along_axis(mesh.elements, ROTATIONS[open_sides.argmax(axis=1)], 1)
    corner_last = np.take_along_axis(mesh.elements, ROTATIONS[open_corners.argmax(axis=1) - 2], 1)
    coordinates, weights = get_quadrature_tri(4)
    return Quadrature.join(
        [
            _over_elements(mesh, mesh.elements[~by_side & ~by_corner], (coordinates.T, weights)),
            _over_elements(mesh, side_first[by_side], _crowded_rule(toward_side=True)),
            _over_elements(mesh, corner_last[by_corner], _crowded_rule(toward_side=False)),
        ]
    )


def along_edges(mesh: Mesh, edges: Array) -> tuple[Quadrature, Quadrature]:
    """Two rules on the same points: one samples u, the other its derivative along the edges."""
    t, weights = _gauss(3)
    values = np.array([(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)])
    slopes = np.array([4 * t - 3, 4 - 8 * t, 4 * t - 1])
    speed = np.abs(mesh.nodes[edges] @ slopes)
    lengths, places = (speed * weights).ravel(), (mesh.nodes[edges] @ values).ravel()
    derivative = sparse.diags_array(1 / speed.ravel()) @ _sampler(mesh, edges, slopes)
    return (
        Quadrature(_sampler(mesh, edges, values), lengths, places),
        Quadrature(derivative, lengths, places),
    )


def _gauss(count: int) -> Rule:
    places, weights = leggauss(count)
    return (places + 1) / 2, weights / 2


def _crowded_rule(toward_side: bool) -> Rule:
    """A product rule, Gaussian in the square root of the distance from side 01 or corner 2."""
    root, root_weights = _gauss(5)
    along, along_weights = _gauss(3)
    y = root**2 if toward_side else 1 - root**2
    coordinates = np.column_stack([np.outer(1 - y, along).ravel(), np.repeat(y, len(along))])
    return coordinates, np.outer(2 * root * root_weights * (1 - y), along_weights).ravel()


def _over_elements(mesh: Mesh, elements: Array, rule: Rule) -> Quadrature:
    coordinates, weights = rule
    values, _, _ = shape_functions(coordinates)
    nodes = mesh.nodes[elements]
    areas = jacobians(nodes, coordinates) * weights
    return Quadrature(_sampler(mesh, elements, values), areas.ravel(), (nodes @ values).ravel())


def _sampler(mesh: Mesh, cells: Array, values: Array) -> sparse.csr_array:
    per_cell, points = values.shape
    rows = len(cells) * points
    data = np.tile(values.T.ravel(), len(cells))
    columns = np.repeat(cells, points, axis=0).ravel().astype(np.int32)
    starts = per_cell * np.arange(rows + 1, dtype=np.int32)
    return sparse.csr_array((data, columns, starts), shape=(rows, len(mesh.nodes)))
