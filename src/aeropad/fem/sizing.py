"""How large the coarsest mesh's elements are at each place."""

import math
from dataclasses import dataclass

import numpy as np

from aeropad.fem.domain import Domain
from aeropad.physics.arrays import Array
from aeropad.physics.curves import Circle, Segment, nearest
from aeropad.physics.shapes import Shape

EDGES_PER_CIRCLE = 16
# Elements that grow at this rate with distance suit the logarithmic field round a hole.
GROWTH = 2 * math.pi / EDGES_PER_CIRCLE
EDGE_GROWTH = 0.6
ELEMENTS_ACROSS = 6
GROOVE_CORNER_REFINEMENT = 12


@dataclass(frozen=True)
class Sizing:
    shape: Shape
    largest: float
    at_edge: float
    sources: list[tuple[Circle, float]]
    """Circles, or points as circles of no radius, each with the size on it."""

    @classmethod
    def of(cls, domain: Domain, at_edge: float = math.inf) -> "Sizing":
        shape = domain.pad.shape
        largest = shape.breadth / ELEMENTS_ACROSS
        sources = [(circle, GROWTH * circle.radius) for circle in domain.circles]
        sources += [
            (Circle(end, 0.0), largest / GROOVE_CORNER_REFINEMENT)
            for groove in domain.pad.grooves
            for curve in groove.path
            if isinstance(curve, Segment)
            for end in (curve.start, curve.end)
        ]
        return cls(shape, largest, min(at_edge, largest / 2), sources + _narrows(domain))

    def __call__(self, places: Array) -> Array:
        inward = np.abs(self.shape.clearance(places))
        size = np.minimum(self.largest, self.at_edge + EDGE_GROWTH * inward)
        for circle, size_on_it in self.sources:
            size = np.minimum(size, size_on_it + GROWTH * circle.distance(places))
        return size

    @property
    def expected_elements(self) -> float:
        """For the whole pad, good to a factor of about two."""
        per_square = 4 / math.sqrt(3)
        perimeter = sum(edge.length for edge in self.shape.edges)
        decades = sum(max(math.log(self.largest / size) - 1, 0) for _, size in self.sources)
        return per_square * (
            self.shape.area / self.largest**2
            + perimeter / (EDGE_GROWTH * self.at_edge)
            + 2 * math.pi / GROWTH**2 * decades
        )


def _narrows(domain: Domain) -> list[tuple[Circle, float]]:
    """Where a circle nearly touches another curve, the flow crowds into sqrt(radius * wall)."""
    found = []
    for circle in domain.circles:
        for other in domain.curves:
            if isinstance(other, Circle) and (other is circle or other.radius < circle.radius):
                continue
            wall = abs(float(other.distance(circle.centre)) - circle.radius)
            if wall < circle.radius / 2:
                place = complex(nearest(circle, nearest(other, circle.centre)))
                size = 0.4 * math.sqrt(circle.radius * max(wall, 1e-3 * circle.radius))
                found.append((Circle(place, 0.0), size))
    return found
