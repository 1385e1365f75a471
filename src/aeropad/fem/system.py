"""The discrete Reynolds equation of one geometry, as polynomials in the gap.

The unknowns are u = p² - pa² at the mesh's free nodes, then at the feed's nodes, then at the held
nodes. Every hole's rim is tied into one unknown, so its row of the residual is the hole's flow: a
reaction, which conserves mass exactly where a gradient on the rim would not. Matrices and weights
count all mirror images, so they stand for the whole pad.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import add
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse
from skfem import Basis, BilinearForm, ElementTriP2, MeshTri2
from skfem.helpers import dot, grad

from aeropad.fem.mesh import Mesh, nearest_of, plane
from aeropad.fem.meshing import Geometry, PadMesh
from aeropad.fem.moving.space import Space
from aeropad.fem.quadrature import Quadrature, along_edges, over_film
from aeropad.physics.arrays import Array
from aeropad.physics.form import tilt_arms
from aeropad.physics.grooves import Groove
from aeropad.physics.nodes import Nodes
from aeropad.physics.pad import Pad
from aeropad.physics.points import groups

Matrix: TypeAlias = sparse.csr_array
# Matrices by the power of the gap that multiplies them.
GapPolynomial = dict[int, Matrix]


@BilinearForm
def poiseuille(u: Any, v: Any, w: Any) -> Any:
    return w.conductivity * dot(grad(u), grad(v))


def at_gap(polynomial: GapPolynomial, gap: float) -> Matrix:
    return sum(gap**power * matrix for power, matrix in polynomial.items())


def slope_of(polynomial: GapPolynomial) -> GapPolynomial:
    return {power - 1: power * matrix for power, matrix in polynomial.items() if power}


@dataclass(frozen=True)
class System:
    pad: Pad
    mesh: Mesh
    spread: Matrix
    """From the unknowns to the mesh's nodes."""
    nodes: Nodes
    node_places: Array
    conduction: GapPolynomial
    tilt_slopes: list[GapPolynomial]
    """Derivatives of `conduction` by the tilts about x and y; empty for a pad without a form."""
    face: Quadrature
    """Over the film, the holes' mouths and the openings that are not at ambient."""
    grooves: list[Groove]
    """The groove that each stretch below is part of."""
    groove_volumes: list[Quadrature]
    groove_lines: list[tuple[tuple[float, ...], Quadrature]]
    """For each stretch of narrow groove: its conductance by powers of the local gap, and the rule
    that samples du/ds."""

    @property
    def free(self) -> int:
        """How many unknowns come before the feed's nodes."""
        return int(self.spread.shape[1]) - self.nodes.size

    @property
    def gap_slope(self) -> GapPolynomial:
        return slope_of(self.conduction)


def local_rise(pad: Pad, places: Array) -> Array:
    """The local gap less the pad's gap: form error, and the depth of a pocket or recess."""
    return pad.rise(places) + pad.depth(places)


def assemble(part: PadMesh) -> System:
    pad = part.geometry.pad
    triangles = MeshTri2(plane(part.mesh.nodes).T.copy(), part.mesh.elements.T.copy())
    basis = Basis(triangles, ElementTriP2())
    mesh = Mesh(triangles.doflocs[0] + 1j * triangles.doflocs[1], basis.element_dofs.T)
    is_open = pad.clearance(mesh.nodes) <= 10 * pad.tolerance
    nodes, node_places = _feed_nodes(part)
    spread = _spread(part, mesh, is_open, nodes, node_places)
    assembly = _Assembly(part, basis, mesh, spread)
    film = assembly.on_unknowns(over_film(mesh, is_open))
    node_rows = sparse.eye_array(spread.shape[1], format="csr")[-nodes.size :]
    conduction = assembly.conduction(None)
    if pad.feed.seepage:
        # Gas seeps in with the difference between u in the film and u behind the layer.
        across = film.sampler - node_rows[np.zeros(len(film.weights), dtype=int)]
        seepage = Quadrature(across, film.weights, film.places).gram(pad.feed.seepage)
        conduction = _collect([*conduction.items(), (0, seepage)])
    return System(
        pad=pad,
        mesh=mesh,
        spread=spread,
        nodes=nodes,
        node_places=node_places,
        conduction=conduction,
        tilt_slopes=[assembly.conduction(arm) for arm in (0, 1)] if pad.form else [],
        face=Quadrature.join([film, _over_nodes(part.geometry, nodes, node_places, node_rows)]),
        grooves=[line.groove for line in assembly.lines],
        groove_volumes=[line.volume for line in assembly.lines],
        groove_lines=[(line.conductance, line.slopes) for line in assembly.lines],
    )


@dataclass(frozen=True)
class _Line:
    """A narrow groove under one depth of recess. Its conductance goes with `slopes`."""

    groove: Groove
    conductance: tuple[float, ...]
    slopes: Quadrature
    volume: Quadrature


@dataclass(frozen=True)
class _Assembly:
    part: PadMesh
    basis: Basis
    mesh: Mesh
    spread: Matrix

    @property
    def pad(self) -> Pad:
        return self.part.geometry.pad

    @property
    def copies(self) -> int:
        return 1 << len(self.part.mirrors)

    def on_unknowns(self, rule: Quadrature, weight: Array | float = 1.0) -> Quadrature:
        sampler = (rule.sampler @ self.spread).tocsr()
        return Quadrature(sampler, self.copies * weight * rule.weights, rule.places)

    @cached_property
    def lines(self) -> list[_Line]:
        found = []
        for groove in self.pad.line_grooves:
            edges = np.vstack([self.mesh.edges_on(c, self.pad.tolerance) for c in groove.path])
            values, slopes = along_edges(self.mesh, edges)
            share = _share(self.part, values.places)
            for floor, rows in groups(self.pad.depth(values.places)):
                volume = self.on_unknowns(values[rows], share[rows] * groove.moment(1, floor))
                slope = self.on_unknowns(slopes[rows], share[rows])
                found.append(_Line(groove, groove.conductance_below(floor), slope, volume))
        return found

    def conduction(self, arm: int | None) -> GapPolynomial:
        """That of the film and the narrow grooves, or its derivative by a tilt."""
        terms = []
        for power, values in _conductivity(*self._film_points, (0, 0, 0, 1), arm).items():
            terms.append((power, self._film_matrix(values)))
        for line in self.lines:
            places = line.slopes.places
            powers = _conductivity(places, local_rise(self.pad, places), line.conductance, arm)
            terms += [(power, line.slopes.gram(values)) for power, values in powers.items()]
        return _collect(terms)

    def _film_matrix(self, conductivity: Array) -> Matrix:
        if self.pad.is_uniform:
            matrix = sparse.csr_array(poiseuille.assemble(self.basis, conductivity=conductivity))
            return self.copies * self.spread.T @ matrix @ self.spread
        # Any other pad has up to ten matrices, which share their gradients and their pattern.
        return self._space.outflow_matrix(conductivity.ravel(), np.zeros(conductivity.size))

    @cached_property
    def _space(self) -> Space:
        no_face = Quadrature(self.spread[:0], np.zeros(0), np.zeros(0))
        return Space(self.mesh, self.spread, no_face, Nodes(None), np.zeros(0), 0.0, self.copies)

    @cached_property
    def _film_points(self) -> tuple[Array, Array]:
        x, y = np.asarray(self.basis.global_coordinates())
        return x + 1j * y, local_rise(self.pad, x + 1j * y)


def _over_nodes(geometry: Geometry, nodes: Nodes, places: Array, rows: Matrix) -> Quadrature:
    """The mouths of the holes and the held openings, each of which is at its node's pressure."""
    mouths = np.pi / 4 * nodes.diameters(geometry.diameter) ** 2 * nodes.counts
    held = [opening for opening in geometry.pad.openings if opening.pressure]
    numbers = [
        *range(len(places)),
        *(len(places) + nodes.held.index(o.pressure or 0) for o in held),
    ]
    return Quadrature(
        rows[np.array(numbers)],
        np.append(mouths, [opening.shape.area for opening in held]),
        np.append(places, [opening.shape.centroid for opening in held]),
    )


def _collect(terms: list[tuple[int, Matrix]]) -> GapPolynomial:
    return {
        power: sparse.csr_array(reduce(add, (matrix for other, matrix in terms if other == power)))
        for power in {power for power, _ in terms}
    }


def _conductivity(
    places: Array, rise: Array, coefficients: Sequence[float], arm: int | None
) -> dict[int, Array]:
    """A polynomial in the local gap, or its derivative by a tilt, by powers of the pad's gap."""
    factor = np.ones(places.shape)
    if arm is not None:
        coefficients = [power * value for power, value in enumerate(coefficients)][1:]
        factor = tilt_arms(places)[arm]
    taylor = {
        power: factor
        * sum(
            math.comb(own, power) * coefficients[own] * rise ** (own - power)
            for own in range(power, len(coefficients))
            if coefficients[own]
        )
        for power in range(len(coefficients))
    }
    return {power: values for power, values in taylor.items() if values.any()}


def _share(part: PadMesh, places: Array) -> Array:
    """What lies on a mirror line belongs to the mesh by half."""
    share = np.ones(len(places))
    for mirror in part.mirrors:
        share[np.abs(mirror.height(places)) <= 10 * part.geometry.pad.tolerance] /= 2
    return share


def _feed_nodes(part: PadMesh) -> tuple[Nodes, Array]:
    pad = part.geometry.pad
    if not pad.feed.centres:
        return pad.nodes(0.0), np.zeros(1, dtype=complex)
    centres = pad.centres
    for mirror in part.mirrors:
        centres = centres[mirror.height(centres) >= -pad.tolerance]
    counts = tuple(int(count) for count in 2 ** len(part.mirrors) * _share(part, centres))
    return pad.nodes(part.geometry.diameter, centres, counts), centres


def node_at(geometry: Geometry, nodes: Nodes, node_places: Array, places: Array) -> Array:
    """The number of the node whose mouth or opening holds each place, or else -1."""
    pad, node = geometry.pad, np.full(len(places), -1)
    for diameter, holes in groups(nodes.diameters(geometry.diameter)) if pad.feed.centres else ():
        distance, nearest = nearest_of(node_places[holes], places)
        node = np.where(distance <= diameter / 2 + 10 * pad.tolerance, holes[nearest], node)
    for opening in pad.openings:
        if opening.pressure is not None:
            is_inside = opening.shape.clearance(places) >= -10 * pad.tolerance
            node[is_inside] = len(node_places) + nodes.held.index(opening.pressure)
    return node


def _spread(part: PadMesh, mesh: Mesh, is_open: Array, nodes: Nodes, node_places: Array) -> Matrix:
    node = node_at(part.geometry, nodes, node_places, mesh.nodes)
    is_free = ~is_open & (node < 0)
    unknown = np.where(is_free, np.cumsum(is_free) - 1, is_free.sum() + node)
    rows = np.flatnonzero(is_free | (node >= 0))
    shape = (len(mesh.nodes), int(is_free.sum()) + nodes.size)
    return sparse.csr_array((np.ones(len(rows)), (rows, unknown[rows])), shape=shape)
