"""Segments and circles. A place in the pad's plane is the complex number x + iy, in metres."""

from dataclasses import dataclass

import numpy as np

from aeropad.physics.arrays import Array

Places = Array | complex


def describe(place: complex) -> str:
    x, y = (round(part * 1e3, 6) + 0.0 for part in (place.real, place.imag))
    return f"({x:g}, {y:g}) mm"


@dataclass(frozen=True)
class Segment:
    start: complex
    end: complex

    @property
    def length(self) -> float:
        return abs(self.end - self.start)

    def at(self, fraction: Array | float) -> Array:
        return np.asarray(self.start + fraction * (self.end - self.start))

    def fraction(self, places: Places) -> Array:
        """How far along the curve, from 0 to 1, its nearest point lies."""
        return np.clip(np.asarray((places - self.start) / (self.end - self.start)).real, 0.0, 1.0)

    def distance(self, places: Places) -> Array:
        return np.abs(places - self.at(self.fraction(places)))


@dataclass(frozen=True)
class Circle:
    centre: complex
    radius: float

    @property
    def length(self) -> float:
        return 2 * np.pi * self.radius

    def at(self, fraction: Array | float) -> Array:
        return np.asarray(self.centre + self.radius * np.exp(2j * np.pi * fraction))

    def fraction(self, places: Places) -> Array:
        return np.angle(np.asarray(places - self.centre)) / (2 * np.pi) % 1.0

    def distance(self, places: Places) -> Array:
        return np.abs(np.abs(places - self.centre) - self.radius)


Curve = Segment | Circle


def nearest(curve: Curve, places: Places) -> Array:
    return curve.at(curve.fraction(places))


def sample(curve: Curve, count: int = 720) -> Array:
    return curve.at(np.linspace(0.0, 1.0, count + 1))


def crossings(first: Curve, second: Curve, tolerance: float) -> list[complex]:
    """Where two curves meet, the ends of a shared stretch included."""
    candidates = _carrier_crossings(first, second, tolerance)
    for curve in (first, second):
        if isinstance(curve, Segment):
            candidates += [curve.start, curve.end]
    return [
        place
        for place in candidates
        if first.distance(place) <= tolerance and second.distance(place) <= tolerance
    ]


def _carrier_crossings(first: Curve, second: Curve, tolerance: float) -> list[complex]:
    """Crossings of the two curves with each segment extended to a whole line."""
    if isinstance(first, Segment):
        direction = (first.end - first.start) / first.length
        if isinstance(second, Circle):
            foot = first.start + direction * ((second.centre - first.start) / direction).real
            return _chord_ends(second, foot, direction, tolerance)
        start, end = (((z - first.start) / direction).imag for z in (second.start, second.end))
        return [] if abs(start - end) <= tolerance else [complex(second.at(start / (start - end)))]
    if isinstance(second, Segment):
        return _carrier_crossings(second, first, tolerance)
    span = abs(second.centre - first.centre)
    if span <= tolerance:
        return []
    direction = (second.centre - first.centre) / span
    along = (span**2 + first.radius**2 - second.radius**2) / (2 * span)
    return _chord_ends(first, first.centre + along * direction, 1j * direction, tolerance)


def _chord_ends(
    circle: Circle, middle: complex, direction: complex, tolerance: float
) -> list[complex]:
    offset = abs(middle - circle.centre)
    if offset >= circle.radius - tolerance / 2:
        return [middle]
    half = (circle.radius**2 - offset**2) ** 0.5
    return [middle - half * direction, middle + half * direction]
