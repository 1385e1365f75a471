"""The unrolled film as a mesh whose two cut edges share their unknowns."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from aeropad.components.journal.equations.bearing import Holes, Journal
from aeropad.errors import InputError
from aeropad.fem.mesh import Mesh, nearest_of
from aeropad.fem.meshing import Geometry, mesh_pad
from aeropad.fem.moving.grid import grid_mesh
from aeropad.fem.moving.space import Space
from aeropad.physics.arrays import Array
from aeropad.physics.balance import Nodes
from aeropad.physics.feeds.holes import HoleFeed
from aeropad.physics.pad import Pad
from aeropad.physics.shapes.rectangle import Rectangle

# These are of the coarsest mesh. Each quality halves its elements.
CELLS_AROUND, CELLS_PER_BUMP = 24, 2
# Rows of elements grow from the ends, where fast or thin films have a thin layer.
FIRST_ROW, WIDEST_ROW, ROW_GROWTH = 0.02, 0.6, 3.0
MOST_ELEMENTS = 150_000


def cells_around(journal: Journal, refinements: int) -> int:
    cells = CELLS_AROUND
    if journal.foil:
        bumps = journal.foil.corrugation
        # A foil's film is thin over a long arc, and ends at a line that the mesh does not follow.
        cells = CELLS_PER_BUMP * bumps.count * math.ceil(16 / bumps.count) if bumps else 36
    return int(cells * 2**refinements)


def space_of(journal: Journal, refinements: int) -> Space:
    """Only the half with z > 0 is meshed where the other mirrors it."""
    if isinstance(journal.feed, Holes):
        return _with_holes(journal, journal.feed, refinements)
    start = journal.foil.weld_angle if journal.foil else 0.0
    xs = journal.radius * (start + np.linspace(0, math.tau, cells_around(journal, refinements) + 1))
    rows = _rows(journal, journal.length / 2, refinements)
    mesh = grid_mesh(xs, np.concatenate([-rows[:0:-1], rows]) if journal.skew else rows)
    _check_size(len(mesh.elements))
    is_open = _at_ends(journal, mesh)
    if journal.foil:
        is_open |= np.abs(mesh.nodes.real[:, None] - xs[[0, -1]]).min(axis=1) < _tolerance(journal)
    unknown = _numbered(journal, mesh, is_open)
    middle = np.array([complex(xs.mean())])
    return Space.numbered(mesh, unknown, Nodes(None), middle, copies=1 if journal.skew else 2)


def _rows(journal: Journal, depth: float, refinements: int) -> Array:
    """Lines from `depth` inside the end z = L/2 up to it."""
    scale = min(journal.radius, journal.length / 2)
    first, growth = FIRST_ROW * scale, math.log(ROW_GROWTH)
    distances = np.geomspace(1e-3 * first, depth, 400) - 1e-3 * first
    distances[-1] = depth
    widest = WIDEST_ROW * np.maximum(scale, distances)
    sizes = np.minimum(first * growth / (ROW_GROWTH - 1) + growth * distances, widest)
    progress = np.cumsum(np.diff(distances, prepend=0.0) / sizes)
    marks = np.linspace(progress[-1], 0, math.ceil(progress[-1]) * 2**refinements + 1)
    return journal.length / 2 - np.interp(marks, progress, distances)


def _with_holes(journal: Journal, holes: Holes, refinements: int) -> Space:
    """A cell of a few holes is meshed as a pad, and repeated round the shaft.

    That mesher is finer than the grids of other journals, so the coarse quality takes wider cells
    and the standard one is not refined.
    """
    pitch, rows = math.pi * journal.diameter / holes.count, np.array(holes.rows)
    widest = math.pi * journal.diameter / (8 if refinements else 4)
    fitting = [n for n in range(1, holes.count + 1) if holes.count % n == 0]
    per_cell = max(n for n in fitting if n == 1 or n * pitch <= 1.001 * widest)
    across = pitch * (np.arange(per_cell) - (per_cell - 1) / 2)
    in_cell = (across[:, None] + 1j * rows).ravel()
    cell, is_half = _cell(journal, holes, in_cell, per_cell * pitch, max(refinements - 1, 0))
    start = journal.radius * holes.first_angle - across[0]
    shifts = start + per_cell * pitch * np.arange(holes.count // per_cell)
    _check_size(len(shifts) * len(cell.elements))
    mesh = _together([replace(cell, nodes=cell.nodes + shift) for shift in shifts])

    tolerance, centres = _tolerance(journal), (shifts[:, None] + in_cell).ravel()
    centres = centres[centres.imag > -tolerance] if is_half else centres
    distance, hole = nearest_of(centres, mesh.nodes)
    on_rim = distance < holes.diameter / 2 + tolerance
    unknown = _numbered(journal, mesh, _at_ends(journal, mesh) | on_rim)
    unknown[on_rim] = unknown.max() + 1 + hole[on_rim]
    counts, zeros = 1 + is_half * (centres.imag > tolerance), (0.0,) * len(centres)
    nodes = Nodes(holes.restrictor, tuple(counts.tolist()), zeros, zeros)
    return Space.numbered(mesh, unknown, nodes, centres, holes.diameter, copies=1 + is_half)


def _cell(
    journal: Journal, holes: Holes, centres: Array, width: float, refinements: int
) -> tuple[Mesh, bool]:
    """With strips of slender elements at the ends, and whether it is only the half with z > 0."""
    land = journal.length / 2 - np.abs(centres.imag).max() - holes.reach
    strip = min(land / 3, width / 12, journal.length / 12)
    feed = HoleFeed(tuple(centres.tolist()), holes.restrictor, holes.pocket)
    pad = Pad(Rectangle(width, journal.length - 2 * strip), feed)
    part = mesh_pad(Geometry(pad, holes.diameter, refinements))
    mesh, is_half = part.mesh, False
    for mirror in part.mirrors:
        if mirror.normal.imag and not journal.skew:
            is_half = True
        else:
            mesh = mesh.joined_with(mirror.reflect(mesh.nodes), pad.tolerance)
    corners, rows = mesh.nodes[np.unique(mesh.elements[:, :3])], _rows(journal, strip, refinements)
    parts = [mesh]
    for side in (1,) if is_half else (1, -1):
        xs = corners.real[np.abs(corners.imag - side * rows[0]) < _tolerance(journal)]
        parts.append(grid_mesh(np.sort(xs), np.sort(side * rows)))
    return _together(parts), is_half


def _together(parts: list[Mesh]) -> Mesh:
    """Nodes that coincide stay apart here, and get one unknown."""
    starts = np.cumsum([0, *(len(part.nodes) for part in parts)])
    elements = [
        part.elements + start for part, (start, _) in zip(parts, pairwise(starts), strict=True)
    ]
    return Mesh(np.concatenate([part.nodes for part in parts]), np.vstack(elements))


def _numbered(journal: Journal, mesh: Mesh, is_left_out: Array) -> Array:
    """One number for the nodes at each place on the sleeve, and -1 for those left out."""
    around = journal.radius * np.exp(1j * mesh.nodes.real / journal.radius)
    tree = KDTree(np.column_stack([around.real, around.imag, mesh.nodes.imag]))
    twins = tree.query_pairs(_tolerance(journal), output_type="ndarray")
    first = np.arange(len(mesh.nodes))
    np.minimum.at(first, twins[:, 1], twins[:, 0])
    unknown = np.full(len(first), -1)
    unknown[~is_left_out] = np.unique(first[~is_left_out], return_inverse=True)[1]
    return unknown


def _at_ends(journal: Journal, mesh: Mesh) -> Array:
    return np.abs(mesh.nodes.imag) > journal.length / 2 - _tolerance(journal)


def _tolerance(journal: Journal) -> float:
    return 1e-8 * journal.diameter


def _check_size(elements: int) -> None:
    if elements > MOST_ELEMENTS:
        raise InputError(
            f"the mesh would have {elements:,} elements, past the limit of {MOST_ELEMENTS:,}. "
            "Use a coarser mesh.quality, or fewer holes or bumps."
        )
