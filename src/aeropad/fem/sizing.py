"""How large the coarsest mesh's elements are at each place."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aeropad.fem.domain import Domain
from aeropad.physics.arrays import Array
from aeropad.physics.bundle import Bundle
from aeropad.physics.curves import Arc, Circle, Curve, nearest
from aeropad.physics.pad import Pad
from aeropad.physics.shapes.contour import Contour

EDGES_PER_CIRCLE = 16
# Elements that grow at this rate with distance suit the logarithmic field round a hole.
GROWTH = 2 * math.pi / EDGES_PER_CIRCLE
EDGE_GROWTH, GROOVE_GROWTH = 0.6, 1.0
ELEMENTS_ACROSS = 6
GROOVE_CORNER_REFINEMENT = 12
# Where the film goes round a corner, its flux is infinite. Gentler turns than this matter little.
CORNER_REFINEMENT, LEAST_TURN = 8, math.radians(15)
# Between two walls an element spans this share of the land, down to this share of the largest.
LAND_SHARE, LAND_REFINEMENT = 0.6, 12
# Along a wide groove, elements are this many of its widths long.
GROOVE_WIDTHS = {"rectangular": 2.5, "triangular": 2.0}
Sources = list[tuple[Curve, float]]


@dataclass(frozen=True)
class Sizing:
    area: float
    largest: float
    at_edge: float
    sources: Sources
    """Round curves, or points as circles of no radius, each with the size on it."""
    edges: Sources
    grooves: Sources
    """The open edges, and the walls of wide grooves, from which the size grows faster."""
    walls: list[Bundle]
    """The outline, and each loop round an opening, a recess or a wide groove."""

    @classmethod
    def of(cls, domain: Domain, at_edge: float = math.inf) -> "Sizing":
        pad = domain.pad
        largest = pad.shape.breadth / ELEMENTS_ACROSS
        at_edge = min(at_edge, largest / 2)
        sources: Sources = [(circle, GROWTH * circle.radius) for circle in domain.circles]
        sources += _corners(pad, largest) + _narrows(domain)
        edges = [(edge, at_edge) for edge in pad.open_edges]
        grooves = [
            (wall, GROOVE_WIDTHS[groove.section] * groove.width)
            for groove in pad.wide_grooves
            for wall in groove.walls
        ]
        regions = [o.shape for o in pad.openings] + [recess.shape for recess in pad.recesses]
        walls = [pad.shape.edges, *(loop for region in regions for loop in region.loops)]
        walls += [groove.walls for groove in pad.wide_grooves]
        return cls(pad.shape.area, largest, at_edge, sources, edges, grooves, [*map(Bundle, walls)])

    def __call__(self, places: Array) -> Array:
        size = np.full(np.shape(places), self.largest)
        for growth, bundle in self._graded:
            size = np.minimum(size, growth * bundle.distance(places))
        if len(self.walls) > 1:
            land = np.sort([wall.distance(places) for wall in self.walls], axis=0)[:2].sum(axis=0)
            size = np.minimum(size, np.maximum(LAND_SHARE * land, self.largest / LAND_REFINEMENT))
        return size

    @property
    def expected_elements(self) -> float:
        """For the whole pad, good to a factor of about two."""
        per_square = 4 / math.sqrt(3)
        decades = sum(
            max(math.log(self.largest / size) - 1, 0) * _share_of_turn(curve)
            for curve, size in self.sources
        )
        return per_square * (
            self.area / self.largest**2
            + sum(curve.length / (EDGE_GROWTH * size) for curve, size in self.edges)
            + sum(curve.length / (GROOVE_GROWTH * size) for curve, size in self.grooves)
            + 2 * math.pi / GROWTH**2 * decades
        )

    @cached_property
    def _graded(self) -> list[tuple[float, Bundle]]:
        return [
            (growth, Bundle([curve for curve, _ in own], [size / growth for _, size in own]))
            for growth, own in (
                (GROWTH, self.sources),
                (EDGE_GROWTH, self.edges),
                (GROOVE_GROWTH, self.grooves),
            )
        ]


def _share_of_turn(curve: Curve) -> float:
    return abs(curve.sweep) / math.tau if isinstance(curve, Arc) else 1.0


def _corners(pad: Pad, largest: float) -> Sources:
    """The ends of narrow grooves, and the corners that the film goes round."""
    found: Sources = [
        (Circle(end, 0.0), largest / GROOVE_CORNER_REFINEMENT)
        for groove in pad.line_grooves
        for curve in groove.path
        if not isinstance(curve, Circle)
        for end in (curve.start, curve.end)
    ]
    turns = [(corner, -corner.turn) for corner in Contour.of(pad.shape).corners()]
    turns += [(c, c.turn) for opening in pad.openings for c in opening.shape.corners()]
    turns += [(c, abs(c.turn)) for recess in pad.recesses for c in recess.shape.corners()]
    for corner, turn in turns:
        if turn > LEAST_TURN:
            refinement = CORNER_REFINEMENT ** min(turn / (math.pi / 2), 1.5)
            found.append((Circle(corner.place, 0.0), min(largest, corner.side) / refinement))
    return found


def _narrows(domain: Domain) -> Sources:
    """Where a circle nearly touches another curve, the flow crowds into sqrt(radius * wall)."""
    found: Sources = []
    circles = [curve for curve in domain.curves if isinstance(curve, Circle)]
    centres, radii = (
        np.array([getattr(c, name) for c in circles]) for name in ("centre", "radius")
    )
    for other in domain.curves if circles else ():
        walls = np.abs(other.distance(centres) - radii)
        for number in np.flatnonzero(walls < radii / 2):
            circle = circles[number]
            if isinstance(other, Circle) and (other is circle or other.radius < circle.radius):
                continue
            place = complex(nearest(circle, nearest(other, circle.centre)))
            size = 0.4 * math.sqrt(circle.radius * max(walls[number], 1e-3 * circle.radius))
            found.append((Circle(place, 0.0), size))
    return found
