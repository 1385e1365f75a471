"""Where the pads end that can be made, as planes that a search can slide along."""

from dataclasses import dataclass

import numpy as np

from aeropad.physics.arrays import Array
from aeropad.sizing.design import without_numbers
from aeropad.sizing.optimising.problem import Point, Problem

HALVINGS = 13
# The search keeps this far off, in shares of the spans, so that a plane may stand for a curve.
DISTANCE = 0.004


@dataclass(frozen=True)
class Wall:
    reason: str
    normal: Array
    """A unit vector into the wall."""
    offset: float

    def margin(self, shares: Array) -> float:
        return float(self.offset - self.normal @ shares)


def walls_round(problem: Problem, point: Point) -> list[Wall]:
    """Each passes through the places where one key alone runs into the same obstacle."""
    here = np.array(point.shares)
    found: dict[str, tuple[str, Array]] = {}
    for number in range(len(here)):
        for end in (0.0, 1.0):
            if hit := _first_obstacle(problem, point, number, end):
                distance, reason = hit
                kind = without_numbers(reason)
                if kind in found and found[kind][1][number]:
                    kind += f"{number}"
                found.setdefault(kind, (reason, np.zeros(len(here))))[1][number] = 1 / distance
    walls = []
    for reason, slopes in found.values():
        distance = 1 / float(np.linalg.norm(slopes))
        normal = slopes * distance
        walls.append(Wall(reason, normal, normal @ here + max(distance - DISTANCE, 0.0)))
    return walls


def _first_obstacle(
    problem: Problem, point: Point, number: int, end: float
) -> tuple[float, str] | None:
    """How far one key can go toward an end of its span, and what stops it."""
    shares = np.array(point.shares)

    def obstacle(share: float) -> str:
        return problem.obstacle(
            point.moved_to(np.where(np.arange(len(shares)) == number, share, shares))
        )

    if not (reason := obstacle(end)):
        return None
    free, blocked = shares[number], end
    for _ in range(HALVINGS):
        middle = (free + blocked) / 2
        if own := obstacle(middle):
            blocked, reason = middle, own
        else:
            free = middle
    return (free + blocked) / 2 - shares[number], reason
