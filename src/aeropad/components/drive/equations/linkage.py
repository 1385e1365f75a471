"""A four-bar linkage. Places are complex numbers, and rates are derivatives by the crank angle."""

import cmath
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from aeropad.errors import InputError
from aeropad.physics.arrays import Array


class Path(NamedTuple):
    place: Array
    rate: Array


class Link(NamedTuple):
    """A moving frame: its origin, the unit vector along it, and how fast that turns."""

    origin: Path
    direction: Array
    turning: Array

    def carry(self, point: complex) -> Path:
        """The path of the point along + i · across."""
        arm = point * self.direction
        return Path(self.origin.place + arm, self.origin.rate + 1j * self.turning * arm)


class Pose(NamedTuple):
    crank: Link
    coupler: Link
    rocker: Link

    @property
    def transmission_angle(self) -> Array:
        """The acute angle between coupler and rocker. At zero the crank cannot drive them."""
        return np.arcsin(np.minimum(abs((self.coupler.direction / self.rocker.direction).imag), 1))


@dataclass(frozen=True)
class FourBar:
    crank_pivot: complex
    rocker_pivot: complex
    crank: float
    coupler: float
    rocker: float
    side: int
    """+1 if the coupler's far joint lies left of the line from crank pin to rocker pivot, or -1."""

    @property
    def frame(self) -> float:
        return abs(self.rocker_pivot - self.crank_pivot)

    @property
    def kind(self) -> str:
        """By Grashof's rule."""
        kinds = ("double crank", "crank-rocker", "double rocker", "rocker-crank")
        lengths = np.array([self.frame, self.crank, self.coupler, self.rocker])
        spare = 1 - 2 * (lengths.min() + lengths.max()) / lengths.sum()
        if abs(spare) < 1e-9:
            return "change-point linkage"
        return kinds[lengths.argmin()] if spare > 0 else "triple rocker"

    def at(self, angle: Array) -> Pose:
        still = np.zeros_like(angle, dtype=complex)
        crank = Link(Path(self.crank_pivot + still, still), np.exp(1j * angle), 1 + still.real)
        pin = crank.carry(self.crank)
        span = self.rocker_pivot - pin.place
        cosine = (self.coupler**2 + abs(span) ** 2 - self.rocker**2) / (
            2 * self.coupler * abs(span)
        )
        coupler = self.coupler * span / abs(span) * np.exp(1j * self.side * np.arccos(cosine))
        rocker = coupler - span
        # Both links give their joint one velocity; along either, its own turning drops out.
        cross = (coupler.conjugate() * rocker).imag
        return Pose(
            crank,
            Link(pin, coupler / self.coupler, -(pin.rate * rocker.conjugate()).real / cross),
            Link(
                Path(self.rocker_pivot + still, still),
                rocker / self.rocker,
                -(pin.rate * coupler.conjugate()).real / cross,
            ),
        )

    def check_closes(self, first: float, last: float) -> None:
        """Refuses a sweep of the crank in which coupler and rocker come into line, or part."""
        towards = cmath.phase(self.rocker_pivot - self.crank_pivot)
        near, far = map(
            self._angle_at, (abs(self.coupler - self.rocker), self.coupler + self.rocker)
        )
        if near >= min(far, math.pi) or far <= 0:
            raise InputError(
                "the linkage cannot close at any crank angle, as one link is as long as the other "
                "three together. Shorten the longest, or lengthen the others."
            )
        if near < 0 and far > math.pi:
            return
        low = -far if near < 0 else near
        high = 2 * math.pi - near if far > math.pi else far
        arcs = [
            towards + sign * np.array([low, high])[::sign] + 2 * math.pi * turns
            for sign in (1, -1)
            for turns in range(-3, 4)
        ]
        start, end = min(arcs, key=lambda arc: max(arc[0] - first, first - arc[1]))
        if start < min(first, last) and max(first, last) < end:
            return
        stop = first if not start < first < end else end if last > first else start
        raise InputError(
            f"the linkage cannot close at a crank angle of {math.degrees(stop):.1f}°. Keep 'from' "
            f"and 'to' between {math.degrees(start):.1f}° and {math.degrees(end):.1f}°, where "
            "coupler and rocker come into line, or change the lengths."
        )

    def _angle_at(self, span: float) -> float:
        """From the frame, where the crank pin is `span` from the rocker pivot; ±inf if never."""
        cosine = (self.crank**2 + self.frame**2 - span**2) / (2 * self.crank * self.frame)
        if abs(cosine) > 1 + 1e-12:
            return -math.copysign(math.inf, cosine)
        return math.acos(min(max(cosine, -1), 1))


def mobility(links: int, joints: int) -> int:
    """Grübler's count for a plane mechanism whose joints each leave one freedom."""
    return 3 * (links - 1) - 2 * joints


class Zone(NamedTuple):
    """The narrowest straight band that holds a path."""

    width: float
    direction: float
    along: Array
    across: Array


def straightness(places: Array) -> Zone:
    def turned(direction: float) -> Array:
        return (places - places[0]) * np.exp(-1j * direction)

    def width(direction: float) -> float:
        return float(np.ptp(turned(direction).imag))

    trials, step = np.linspace(-math.pi / 2, math.pi / 2, 361, retstep=True)
    best = min(trials, key=width)
    best += minimize_scalar(
        lambda change: width(best + change), bounds=(-step, step), options={"xatol": 1e-13}
    ).x
    path = turned(best)
    return Zone(width(best), float(best), path.real, path.imag - path.imag.min() - width(best) / 2)
