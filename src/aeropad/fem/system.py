"""The discrete Reynolds equation of one geometry, as polynomials in the gap.

The unknowns are u = p² - pa² at the mesh's free nodes, followed by u at the feed's nodes. Every
hole's rim is tied into one unknown, so its row of the residual is the hole's flow: a reaction,
which conserves mass exactly where a gradient on the rim would not. Matrices and weights count
all mirror images, so they stand for the whole pad.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse
from skfem import Basis, BilinearForm, ElementTriP2, MeshTri2
from skfem.helpers import dot, grad

from aeropad.fem.mesh import Mesh, nearest_of, plane
from aeropad.fem.meshing import PadMesh
from aeropad.fem.quadrature import Quadrature, along_edges, over_film
from aeropad.physics.arrays import Array
from aeropad.physics.balance import Nodes
from aeropad.physics.form import tilt_arms
from aeropad.physics.pad import Pad

Matrix: TypeAlias = sparse.csr_array
# Matrices by the power of the gap that multiplies them.
GapPolynomial = dict[int, Matrix]


@BilinearForm
def poiseuille(u: Any, v: Any, w: Any) -> Any:
    return w.conductivity * dot(grad(u), grad(v))


def at_gap(polynomial: GapPolynomial, gap: float) -> Matrix:
    return sum(gap**power * matrix for power, matrix in polynomial.items())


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
    """Over the film and the holes' mouths."""
    groove_volumes: list[Quadrature]
    groove_lines: list[tuple[tuple[float, ...], Quadrature]]

    @property
    def free(self) -> int:
        """How many unknowns come before the feed's nodes."""
        return int(self.spread.shape[1]) - len(self.nodes.counts)

    @property
    def gap_slope(self) -> GapPolynomial:
        return {power - 1: power * matrix for power, matrix in self.conduction.items() if power}


def local_rise(pad: Pad, places: Array) -> Array:
    """The local gap less the pad's gap: form error, and the depth of a pocket."""
    rise = pad.rise(places)
    if pocket := pad.feed.pocket:
        distance = nearest_of(pad.centres, places.ravel())[0].reshape(places.shape)
        rise = rise + pocket.depth * (distance < pocket.diameter / 2)
    return rise


def assemble(part: PadMesh) -> System:
    pad, diameter, copies = part.geometry.pad, part.geometry.diameter, 2 ** len(part.mirrors)
    triangles = MeshTri2(plane(part.mesh.nodes).T.copy(), part.mesh.elements.T.copy())
    basis = Basis(triangles, ElementTriP2())
    mesh = Mesh(triangles.doflocs[0] + 1j * triangles.doflocs[1], basis.element_dofs.T)
    is_open = pad.shape.clearance(mesh.nodes) <= 10 * pad.tolerance
    nodes, node_places = _feed_nodes(part)
    spread = _spread(part, mesh, is_open, node_places)

    def to_unknowns(rule: Quadrature, weight: Array | float = 1.0) -> Quadrature:
        return Quadrature(
            (rule.sampler @ spread).tocsr(), copies * weight * rule.weights, rule.places
        )

    x, y = np.asarray(basis.global_coordinates())
    grooves = []
    for groove in pad.grooves:
        edges = np.vstack([mesh.edges_on(curve, pad.tolerance) for curve in groove.path])
        values, slopes = along_edges(mesh, edges)
        share = _share(part, values.places)
        grooves.append(
            (groove, to_unknowns(values, share * groove.area), to_unknowns(slopes, share))
        )

    def conduction(arm: int | None) -> GapPolynomial:
        terms = [
            (
                power,
                copies
                * spread.T
                @ sparse.csr_array(poiseuille.assemble(basis, conductivity=c))
                @ spread,
            )
            for power, c in _conductivity(pad, x + 1j * y, (0, 0, 0, 1), arm).items()
        ]
        for groove, _, slopes in grooves:
            coefficients = _conductivity(pad, slopes.places, groove.conductance, arm)
            terms += [(power, slopes.gram(c)) for power, c in coefficients.items()]
        return _collect(terms)

    film = to_unknowns(over_film(mesh, is_open))
    feed_rows = sparse.eye_array(spread.shape[1], format="csr")[-len(node_places) :]
    mouths = Quadrature(feed_rows, np.pi * diameter**2 / 4 * np.array(nodes.counts), node_places)
    polynomial = conduction(None)
    if pad.feed.seepage:
        # Gas seeps in with the difference between u in the film and u behind the layer.
        across = film.sampler - feed_rows[np.zeros(len(film.weights), dtype=int)]
        seepage = Quadrature(across, film.weights, film.places).gram(pad.feed.seepage)
        polynomial = _collect([*polynomial.items(), (0, seepage)])
    return System(
        pad=pad,
        mesh=mesh,
        spread=spread,
        nodes=nodes,
        node_places=node_places,
        conduction=polynomial,
        tilt_slopes=[conduction(arm) for arm in (0, 1)] if pad.form else [],
        face=Quadrature.join([film, mouths]),
        groove_volumes=[volume for _, volume, _ in grooves],
        groove_lines=[(groove.conductance, slopes) for groove, _, slopes in grooves],
    )


def _collect(terms: list[tuple[int, Matrix]]) -> GapPolynomial:
    return {
        power: sparse.csr_array(sum(matrix for other, matrix in terms if other == power))
        for power in {power for power, _ in terms}
    }


def _conductivity(
    pad: Pad, places: Array, coefficients: Sequence[float], arm: int | None
) -> dict[int, Array]:
    """A polynomial in the local gap, or its derivative by a tilt, by powers of the pad's gap."""
    rise = local_rise(pad, places)
    term = np.polynomial.Polynomial(coefficients)
    factor = np.ones(places.shape)
    if arm is not None:
        term, factor = term.deriv(), tilt_arms(places)[arm]
    taylor = {}
    for power in range(term.degree() + 1):
        taylor[power] = factor * term(rise)
        term = term.deriv() / (power + 1)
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
        return Nodes(None), np.zeros(1, dtype=complex)
    meshed = np.ones(len(pad.centres), dtype=bool)
    for mirror in part.mirrors:
        meshed &= mirror.height(pad.centres) >= -pad.tolerance
    centres = pad.centres[meshed]
    nodes = Nodes(
        restrictor=pad.feed.restrictor,
        counts=tuple(int(count) for count in 2 ** len(part.mirrors) * _share(part, centres)),
        gap_rises=tuple(local_rise(pad, centres).tolist()),
        groove_sections=tuple(pad.groove_sections(part.geometry.diameter)[meshed].tolist()),
    )
    return nodes, centres


def _spread(part: PadMesh, mesh: Mesh, is_open: Array, node_places: Array) -> Matrix:
    pad = part.geometry.pad
    distance, hole = nearest_of(node_places, mesh.nodes)
    on_rim = (distance <= part.geometry.diameter / 2 + 10 * pad.tolerance) & bool(pad.feed.centres)
    is_free = ~is_open & ~on_rim
    unknown = np.where(on_rim, is_free.sum() + hole, np.cumsum(is_free) - 1)
    rows = np.flatnonzero(~is_open)
    shape = (len(mesh.nodes), int(is_free.sum()) + len(node_places))
    return sparse.csr_array((np.ones(len(rows)), (rows, unknown[rows])), shape=shape)
