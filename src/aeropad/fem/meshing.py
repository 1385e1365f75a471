"""From a pad to its mesh. Each quality is the one before with every triangle split in four."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.spatial import Delaunay

from aeropad.errors import ComputationError, InputError
from aeropad.fem.domain import Domain, Mirror
from aeropad.fem.mesh import NODE_COORDINATES, SIDES, Mesh, jacobians, pair_keys, plane
from aeropad.fem.seeds import interior_vertices
from aeropad.fem.sizing import Sizing
from aeropad.fem.skeleton import Skeleton
from aeropad.physics.arrays import Array
from aeropad.physics.pad import Pad

# A porous film keeps dozens of modes over all its unknowns, and at this size a run needs 2 GB.
MOST_UNKNOWNS, MOST_POROUS_UNKNOWNS = 600_000, 250_000
MOST_FIELD_VALUES = 40_000_000
MOST_REPAIRS = 25


@dataclass(frozen=True)
class Geometry:
    """All that a mesh and its matrices depend on."""

    pad: Pad
    diameter: float
    refinements: int = 1
    edge_size: float = math.inf
    """Size of the coarsest mesh's elements at the open edge, where a thin layer asks for one."""

    @classmethod
    def for_gap(cls, pad: Pad, diameter: float, refinements: int, gap: float) -> "Geometry":
        """Resolves the thin layers at the edge, at the stated `gap` and all larger ones."""
        clearance, layers = gap - pad.closing_gap, []
        if pad.feed.seepage:
            # A tilted pad is that thin in one spot only, and little gas leaves there.
            typical = max(clearance, (gap + pad.gap_offset) / 4)
            layers.append(math.sqrt(typical**3 / pad.feed.seepage))
        if pad.form and (slope := pad.form.slope(pad.lowest_place, pad.shape)):
            # Where the edge nearly touches, h³ changes e-fold within a third of clearance / slope.
            wedge = clearance / slope / 6
            layers += [wedge] if wedge < pad.shape.breadth / 12 else []
        layers += pad.motion.layers(clearance, gap + pad.gap_offset, pad.shape.breadth)
        return cls(
            pad, diameter, refinements, edge_size_for(pad, min(layers)) if layers else math.inf
        )


def edge_size_for(pad: Pad, layer: float) -> float:
    """An element size that resolves a layer, in steps of two so that most gaps share a mesh."""
    halvings = max(0, math.ceil(math.log2(pad.shape.breadth / 32 / (0.8 * layer))))
    return pad.shape.breadth / 32 / 2**halvings


@dataclass(frozen=True)
class PadMesh:
    """The mesh of the part of a pad that `mirrors` complete."""

    geometry: Geometry
    mesh: Mesh
    mirrors: tuple[Mirror, ...]

    def whole(self) -> "PadMesh":
        mesh = self.mesh
        for mirror in self.mirrors:
            mesh = mesh.joined_with(mirror.reflect(mesh.nodes), self.geometry.pad.tolerance)
        return PadMesh(self.geometry, mesh, ())


def check_size(geometry: Geometry) -> None:
    """Refuse, before any meshing, a mesh past the limits."""
    pad = geometry.pad
    domain = Domain(pad, geometry.diameter)
    share = 1 if pad.form else 2 ** len(domain.mirrors)
    elements = Sizing.of(domain, geometry.edge_size).expected_elements * 4**geometry.refinements
    unknowns = 2 * elements / share
    most = MOST_POROUS_UNKNOWNS if pad.feed.seepage else MOST_UNKNOWNS
    limit = min(most, MOST_FIELD_VALUES * share // max(1, len(pad.feed.centres)))
    if unknowns > limit:
        thin_layer = ", larger gaps" if geometry.edge_size < pad.shape.breadth / 32 else ""
        raise InputError(
            f"the mesh would have about {unknowns:,.0f} unknowns, past the limit of {limit:,} for "
            f"this pad. Use a coarser mesh.quality{thin_layer}, fewer holes or a less slender pad."
        )


def mesh_pad(geometry: Geometry) -> PadMesh:
    pad = geometry.pad
    pad.check_layout(geometry.diameter)
    check_size(geometry)
    domain = Domain(pad, geometry.diameter)
    mesh = _conforming_mesh(domain, Sizing.of(domain, geometry.edge_size))
    for _ in range(geometry.refinements):
        mesh = mesh.refined(domain.circles, pad.tolerance)
    part = PadMesh(geometry, mesh, domain.mirrors)
    return part.whole() if pad.form else part


def _conforming_mesh(domain: Domain, sizing: Sizing) -> Mesh:
    """Delaunay does not enforce edges, so those that it misses or bends too far are split."""
    skeleton = Skeleton.of(domain, sizing)
    interior = interior_vertices(domain, sizing)
    for _ in range(MOST_REPAIRS):
        on_curves, keys, middles = skeleton.graph(domain.pad.tolerance)
        vertices = np.concatenate([on_curves, interior])
        triangles = _triangulate(vertices, domain)
        side_keys = pair_keys(triangles, np.roll(triangles, -1, axis=1))
        order = np.argsort(keys)
        edge = order[np.searchsorted(keys, side_keys, sorter=order).clip(max=len(keys) - 1)]
        on_curve = keys[edge] == side_keys
        corners = vertices[triangles]
        straight = corners[:, SIDES[:, ::2]].mean(axis=2)
        side_middles = np.where(on_curve, middles[edge], straight)
        faulty = ~np.isin(keys, side_keys)
        faulty[edge[on_curve & _is_folded(corners, side_middles)[:, None]]] = True
        if not faulty.any():
            used, triangles = np.unique(triangles, return_inverse=True)
            return Mesh.from_triangles(vertices[used], triangles.reshape(-1, 3), side_middles)
        trouble = complex(middles[faulty][0])
        skeleton = skeleton.split(faulty)
    raise ComputationError(
        f"the mesh cannot follow the pad near {domain.pad.where(trouble)}, where two curves touch "
        "or almost coincide. Move them apart or let them cross."
    )


def _triangulate(vertices: Array, domain: Domain) -> Array:
    # Far corners keep straight edges off the convex hull, where Qhull leaves flat triangles.
    far = 3 * domain.pad.shape.reach * np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])
    triangles = Delaunay(plane(np.concatenate([vertices, far]))).simplices
    triangles = triangles[(triangles < len(vertices)).all(axis=1)]
    return triangles[domain.depth(vertices[triangles].mean(axis=1)) > 0]


def _is_folded(corners: Array, middles: Array) -> Array:
    """Whether curving a triangle's sides leaves too little of it anywhere."""
    nearly_at_nodes = 0.97 * NODE_COORDINATES + 0.01
    scale = jacobians(np.hstack([corners, middles]), nearly_at_nodes)
    return scale.min(axis=1) < 0.005 * scale.max(axis=1)
