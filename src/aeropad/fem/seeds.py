"""Vertices for the inside of the domain: rings round the holes, and a graded lattice elsewhere."""

import math

import numpy as np
from scipy.spatial import KDTree

from aeropad.fem.domain import Domain
from aeropad.fem.mesh import nearest_of, plane
from aeropad.fem.sizing import EDGES_PER_CIRCLE, GROWTH, Sizing
from aeropad.physics.arrays import Array
from aeropad.physics.bundle import Bundle
from aeropad.physics.points import groups

# Vertices keep this share of the local element size from curves and from each other.
SPACING = 0.6
ROW_PITCH = math.sqrt(3) / 2


def interior_vertices(domain: Domain, sizing: Sizing) -> Array:
    rings = _clear_of_curves(_rings(domain, sizing), domain, sizing)
    lattice = _clear_of_curves(_lattice(domain, sizing), domain, sizing)
    if len(rings):
        rings = _thinned(rings, sizing)
        lattice = lattice[nearest_of(rings, lattice)[0] > 1.25 * SPACING * sizing(lattice)]
    return np.concatenate([rings, lattice])


def _rings(domain: Domain, sizing: Sizing) -> Array:
    """Staggered rings, as far out as their hole sets the size."""
    found = [np.zeros(0, dtype=complex)]
    for diameter, holes in groups(domain.pad.hole_diameters(domain.diameter)):
        radius = diameter / 2
        count = math.ceil(math.log(sizing.largest / (GROWTH * radius)) / (ROW_PITCH * GROWTH))
        ring = np.arange(1, count + 1)[:, None]
        turn = np.arange(EDGES_PER_CIRCLE) + ring / 2
        offsets = (radius * np.exp(GROWTH * (ROW_PITCH * ring + 1j * turn))).ravel()
        places = domain.pad.centres[holes, None] + offsets
        found.append(places[sizing(places) >= 0.9 * GROWTH * np.abs(offsets)])
    return np.concatenate(found)


def _lattice(domain: Domain, sizing: Sizing) -> Array:
    """Nested triangular lattices, each of half the last one's pitch, as deep as the size asks."""
    # A point is a + b i in whole numbers, for the place pitch * (a / 2 + b * ROW_PITCH * i).
    pitch, corner = sizing.largest, domain.pad.shape.corner
    columns, rows = (
        math.ceil(2 * corner.real / pitch) + 2,
        math.ceil(corner.imag / pitch / ROW_PITCH) + 1,
    )
    a, b = np.meshgrid(np.arange(-columns, columns + 1), np.arange(-rows, rows + 1))
    points = (a + 1j * b)[(a + b) % 2 == 0]
    neighbours = np.array([0, 2, -2, 1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])
    is_new = np.ones(len(points), dtype=bool)
    found = []
    while len(points):
        places = pitch * (points.real / 2 + 1j * ROW_PITCH * points.imag)
        size = sizing(places)
        found.append(places[is_new & (size < 1.5 * pitch)])
        parents = 2 * points[(size < 1.2 * pitch) & (domain.depth(places) > -pitch)]
        points = np.unique(parents[:, None] + neighbours)
        is_new = (points.imag % 2 != 0) | ((points.real + points.imag) % 4 != 0)
        pitch /= 2
    return np.concatenate(found)


def _clear_of_curves(places: Array, domain: Domain, sizing: Sizing) -> Array:
    places = places[domain.depth(places) > 0]
    return places[Bundle(domain.curves).distance(places) > SPACING * sizing(places)]


def _thinned(places: Array, sizing: Sizing) -> Array:
    """Without the points that crowd an earlier one."""
    crowds = KDTree(plane(places)).query_ball_point(plane(places), SPACING * sizing(places))
    kept = np.zeros(len(places), dtype=bool)
    for number, crowd in enumerate(crowds):
        kept[number] = not kept[crowd].any()
    return places[kept]
