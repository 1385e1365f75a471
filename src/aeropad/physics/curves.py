"""Segments, arcs and circles. A place on the pad is the complex number x + iy, in metres."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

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

    def heading(self, fraction: float) -> complex:
        return (self.end - self.start) / self.length

    def moved(self, offset: complex, turn: complex = 1) -> "Segment":
        """Turned about the origin by a factor of size 1, and then shifted."""
        return Segment(turn * self.start + offset, turn * self.end + offset)

    def part(self, start: float, end: float) -> "Segment":
        return Segment(complex(self.at(start)), complex(self.at(end)))


@dataclass(frozen=True)
class Arc:
    centre: complex
    radius: float
    first_angle: float
    sweep: float
    """Positive anticlockwise, and less than a whole turn."""

    @property
    def start(self) -> complex:
        return complex(self.at(0.0))

    @property
    def end(self) -> complex:
        return complex(self.at(1.0))

    @property
    def middle(self) -> complex:
        """The direction from the centre to the arc's middle."""
        return cmath.rect(1.0, self.first_angle + self.sweep / 2)

    @property
    def length(self) -> float:
        return abs(self.sweep) * self.radius

    def at(self, fraction: Array | float) -> Array:
        angle = self.first_angle + self.sweep * fraction
        return np.asarray(self.centre + self.radius * np.exp(1j * angle))

    def fraction(self, places: Places) -> Array:
        angle = np.angle(np.asarray(places - self.centre) / self.middle)
        return np.clip(0.5 + angle / self.sweep, 0.0, 1.0)

    def distance(self, places: Places) -> Array:
        return np.abs(places - self.at(self.fraction(places)))

    def heading(self, fraction: float) -> complex:
        angle = self.first_angle + self.sweep * fraction
        return 1j * cmath.rect(math.copysign(1.0, self.sweep), angle)

    def moved(self, offset: complex, turn: complex = 1) -> "Arc":
        angle = self.first_angle + cmath.phase(turn)
        return Arc(turn * self.centre + offset, self.radius, angle, self.sweep)

    def part(self, start: float, end: float) -> "Arc":
        angle = self.first_angle + start * self.sweep
        return Arc(self.centre, self.radius, angle, (end - start) * self.sweep)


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

    def moved(self, offset: complex, turn: complex = 1) -> "Circle":
        return Circle(turn * self.centre + offset, self.radius)

    def part(self, start: float, end: float) -> "Circle | Arc":
        if end - start > 1 - 1e-12:
            return self
        return Arc(self.centre, self.radius, math.tau * start, math.tau * (end - start))


Curve = Segment | Arc | Circle
# An arc with a smaller bulge is straight for every purpose, and its centre is lost in rounding.
LEAST_BULGE = 1e-5


def bulged(start: complex, end: complex, bulge: float = 0.0) -> Segment | Arc:
    """The bulge is the tangent of a quarter of the angle swept, as in DXF."""
    if abs(bulge) < LEAST_BULGE:
        return Segment(start, end)
    centre = (start + end) / 2 + 1j * (end - start) * (1 / bulge - bulge) / 4
    return Arc(centre, abs(start - centre), cmath.phase(start - centre), 4 * math.atan(bulge))


def nearest(curve: Curve, places: Places) -> Array:
    return curve.at(curve.fraction(places))


def sample(curve: Curve, count: int = 720) -> Array:
    return curve.at(np.linspace(0.0, 1.0, count + 1))


def along(curves: Sequence[Curve], count: int) -> Array:
    """About `count` places on the curves, their ends among them."""
    return np.concatenate([sample(curve, max(16, count // len(curves))) for curve in curves])


def crossings(first: Curve, second: Curve, tolerance: float) -> list[complex]:
    """Where two curves meet, the ends of a shared stretch included."""
    candidates = _carrier_crossings(first, second, tolerance)
    for curve in (first, second):
        if not isinstance(curve, Circle):
            candidates += [curve.start, curve.end]
    return [
        place
        for place in candidates
        if first.distance(place) <= tolerance and second.distance(place) <= tolerance
    ]


def all_crossings(curves: Sequence[Curve], tolerance: float) -> Iterator[tuple[int, int, complex]]:
    """The numbers of two curves, ascending, with a place where they meet."""
    middles = np.array([c.centre if isinstance(c, Circle) else c.at(0.5) for c in curves])
    reaches = np.array([c.radius if isinstance(c, Circle) else c.length / 2 for c in curves])
    for one, curve in enumerate(curves):
        within = np.abs(middles[:one] - middles[one]) <= reaches[:one] + reaches[one] + tolerance
        for other in np.flatnonzero(within).tolist():
            for place in crossings(curves[other], curve, tolerance):
                yield other, one, place


def stretches(curves: Sequence[Curve], tolerance: float) -> list[tuple[int, float, float]]:
    """The parts of the curves between their crossings, as a curve's number and two fractions."""
    cuts: list[list[float]] = [[] if isinstance(c, Circle) else [0.0, 1.0] for c in curves]
    for one, other, place in all_crossings(curves, tolerance):
        for number in (one, other):
            cuts[number].append(float(curves[number].fraction(place)))
    found = []
    for number, curve in enumerate(curves):
        fractions = sorted(cuts[number]) or [0.0]
        fractions += [fractions[0] + 1] if isinstance(curve, Circle) else []
        found += [
            (number, start, end)
            for start, end in pairwise(fractions)
            if (end - start) * curve.length > 4 * tolerance
        ]
    return found


def _carrier_crossings(first: Curve, second: Curve, tolerance: float) -> list[complex]:
    """Crossings of the two curves, each extended to a whole line or circle."""
    if isinstance(first, Segment):
        direction = (first.end - first.start) / first.length
        if not isinstance(second, Segment):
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
    ahead = (span**2 + first.radius**2 - second.radius**2) / (2 * span)
    return _chord_ends(first, first.centre + ahead * direction, 1j * direction, tolerance)


def _chord_ends(
    circle: Circle | Arc, middle: complex, direction: complex, tolerance: float
) -> list[complex]:
    offset = abs(middle - circle.centre)
    if offset >= circle.radius - tolerance / 2:
        return [middle]
    half = (circle.radius**2 - offset**2) ** 0.5
    return [middle - half * direction, middle + half * direction]
