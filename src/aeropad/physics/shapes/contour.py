"""A region of any shape: a loop of segments and arcs, less the loops inside it."""

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from aeropad.physics.arrays import Array
from aeropad.physics.bundle import Bundle
from aeropad.physics.curves import Arc, Circle, Curve, Places, Segment, sample
from aeropad.physics.shapes import SMALLEST_PLATEAU, Plateau, Shape

# One circle, or segments and arcs of which each starts where the one before it ends.
Loop = tuple[Curve, ...]
PIXELS = 160


@dataclass(frozen=True)
class Corner:
    place: complex
    turn: float
    """The change of heading, positive where the region is convex."""
    side: float
    """The length of the shorter curve that meets here."""


@dataclass(frozen=True)
class Contour:
    loops: tuple[Loop, ...]
    """The outer one first. Each may run either way round."""
    name: str

    @classmethod
    def of(cls, shape: Shape) -> "Contour":
        if isinstance(shape, Contour):
            return shape
        is_round = isinstance(shape.edges[0], Circle)
        loops = tuple((edge,) for edge in shape.edges) if is_round else (shape.edges,)
        return cls(loops, shape.describe())

    @property
    def edges(self) -> tuple[Curve, ...]:
        return tuple(curve for loop in self.loops for curve in loop)

    @cached_property
    def corner(self) -> complex:
        return complex(np.abs(self._rim.real).max(), np.abs(self._rim.imag).max())

    @cached_property
    def reach(self) -> float:
        return float(np.abs(self._rim).max())

    @cached_property
    def breadth(self) -> float:
        """The diameter of the largest circle inside, roughly."""
        thinnest = 2 * self.area / sum(edge.length for edge in self.edges)
        return max(2 * float(self.clearance(raster(self)[0]).max()), thinnest)

    @property
    def area(self) -> float:
        return self._moments[0]

    @property
    def centroid(self) -> complex:
        return self._moments[1] / self.area

    def clearance(self, places: Places) -> Array:
        turns = sum(_subtended(edge, np.asarray(places)) for edge in self.edges) / math.tau
        return np.where(np.round(turns) % 2, 1, -1) * self._bundle.distance(places)

    def corners(self) -> Iterator[Corner]:
        for number, loop in enumerate(self.loops):
            sense = math.copysign(1.0, _moments(loop)[0]) * (-1 if number else 1)
            for before, after in zip(loop[-1:] + loop[:-1], loop, strict=True):
                if not isinstance(before, Circle) and not isinstance(after, Circle):
                    turn = sense * cmath.phase(after.heading(0.0) / before.heading(1.0))
                    yield Corner(after.start, turn, min(before.length, after.length))

    def moved(self, offset: complex, turn: complex = 1) -> "Contour":
        loops = tuple(tuple(curve.moved(offset, turn) for curve in loop) for loop in self.loops)
        return replace(self, loops=loops)

    def plateau(self, fed: Array) -> Plateau:
        return even_plateau(self, self.clearance, fed)

    def describe(self) -> str:
        return self.name

    @cached_property
    def _bundle(self) -> Bundle:
        return Bundle(self.edges)

    @cached_property
    def _rim(self) -> Array:
        return np.concatenate([sample(c, 1 if isinstance(c, Segment) else 720) for c in self.edges])

    @cached_property
    def _moments(self) -> tuple[float, complex]:
        parts = [_moments(loop) for loop in self.loops]
        signs = [math.copysign(1.0, a) * (-1 if n else 1) for n, (a, _) in enumerate(parts)]
        area, moment = np.array(signs) @ np.array(parts)
        return float(area.real), complex(moment)


def raster(shape: Shape) -> tuple[Array, float]:
    """The middles of the cells of a grid over the shape, and the area of a cell."""
    rim = np.concatenate([sample(edge, 16) for edge in shape.edges])
    x, y = (
        part.min() + np.ptp(part) * (np.arange(PIXELS) + 0.5) / PIXELS
        for part in (rim.real, rim.imag)
    )
    return (x + 1j * y[:, None]).ravel(), float(np.ptp(rim.real) * np.ptp(rim.imag)) / PIXELS**2


def even_plateau(shape: Shape, clearance: Callable[[Places], Array], fed: Array) -> Plateau:
    """A plateau that keeps one distance from all open edges: that of the nearest fed place."""
    places, cell = raster(shape)
    inward = clearance(places)
    land = float(np.clip(clearance(fed).min() / inward.max(), 0.02, 1 - SMALLEST_PLATEAU))
    land *= float(inward.max())

    def area_beyond(distance: float) -> float:
        return cell * float(np.clip((inward - distance) / math.sqrt(cell) + 0.5, 0, 1).sum())

    perimeter = (area_beyond(0.5 * land) - area_beyond(land)) / (0.5 * land)
    return Plateau(
        area=area_beyond(land),
        effective_area=cell * float(np.clip(inward / land, 0, 1).sum()),
        leakage=perimeter / (2 * land),
    )


def _moments(loop: Sequence[Curve]) -> tuple[float, complex]:
    """The area, positive if the loop runs anticlockwise, and its first moment."""
    area, moment = 0.0, 0j
    for curve in loop:
        if isinstance(curve, Circle):
            return math.pi * curve.radius**2, math.pi * curve.radius**2 * curve.centre
        triangle = (curve.start.conjugate() * curve.end).imag / 2
        area, moment = area + triangle, moment + triangle * (curve.start + curve.end) / 3
        if isinstance(curve, Arc):
            cap = curve.radius**2 * (curve.sweep - math.sin(curve.sweep)) / 2
            lever = 2 / 3 * (curve.radius * math.sin(curve.sweep / 2)) ** 3 * curve.middle
            area, moment = area + cap, moment + cap * curve.centre + lever
    return area, moment


def _subtended(curve: Curve, places: Array) -> Array:
    """The angle through which the line from each place to the curve turns along it."""
    if isinstance(curve, Circle):
        return math.tau * (np.abs(places - curve.centre) < curve.radius)
    angle = np.angle((curve.end - places) * np.conj(curve.start - places))
    if isinstance(curve, Segment):
        return angle
    is_within = np.abs(places - curve.centre) < curve.radius
    return np.where(is_within, angle % math.copysign(math.tau, curve.sweep), angle)
