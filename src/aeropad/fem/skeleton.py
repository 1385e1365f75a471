"""The edges that a mesh must contain: the domain's curves, cut where they meet and subdivided."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from aeropad.fem.domain import Domain
from aeropad.fem.mesh import pair_keys, plane
from aeropad.fem.sizing import Sizing
from aeropad.physics.arrays import Array
from aeropad.physics.curves import Curve, stretches


@dataclass(frozen=True)
class Skeleton:
    """Edge i runs along curves[owner[i]], between the two fractions in row i of `spans`."""

    curves: list[Curve]
    owner: Array
    spans: Array
    is_last: Array
    """Whether each edge ends its stretch, where other curves may meet it."""

    @classmethod
    def of(cls, domain: Domain, sizing: Sizing) -> "Skeleton":
        owners, spans = [], []
        for number, curve, start, end in _stretches(domain):
            fractions = _subdivide(curve, start, end, sizing)
            spans.append(np.column_stack([fractions[:-1], fractions[1:]]))
            owners.append(np.full(len(fractions) - 1, number))
        is_last = np.concatenate([np.arange(len(own)) == len(own) - 1 for own in owners])
        return cls(domain.curves, np.concatenate(owners), np.concatenate(spans), is_last)

    def places(self) -> Array:
        """Start, middle and end of each edge."""
        fractions = np.insert(self.spans, 1, self.spans.mean(axis=1), axis=1)
        places = np.empty(fractions.shape, dtype=complex)
        for number in np.unique(self.owner):
            places[self.owner == number] = self.curves[number].at(fractions[self.owner == number])
        return places

    def graph(self, tolerance: float) -> tuple[Array, Array, Array]:
        """The distinct vertices, and each edge's pair key and middle."""
        places = self.places()
        ends = places[:, ::2].ravel()
        close = KDTree(plane(ends)).query_ball_point(plane(ends), 4 * tolerance)
        kept, number = np.unique([min(group) for group in close], return_inverse=True)
        return ends[kept], pair_keys(*number.reshape(-1, 2).T), places[:, 1]

    def split(self, marked: Array) -> "Skeleton":
        """Each marked edge cut in two."""
        start, end = self.spans[marked].T
        lengths = np.array([curve.length for curve in self.curves])[self.owner[marked]]
        # Cuts at powers of two soon line up on two curves that meet at a sharp angle.
        step = 2 ** np.round(np.log2((end - start) * lengths / 2)) / lengths
        is_last = self.is_last[marked]
        cut = np.where(is_last, end - step, start + step)
        return replace(
            self,
            owner=np.concatenate([self.owner[~marked], self.owner[marked], self.owner[marked]]),
            spans=np.vstack(
                [self.spans[~marked], np.column_stack([start, cut]), np.column_stack([cut, end])]
            ),
            is_last=np.concatenate([self.is_last[~marked], np.zeros_like(is_last), is_last]),
        )


def _stretches(domain: Domain) -> list[tuple[int, Curve, float, float]]:
    """The parts of curves between crossings that lie in the domain, each once."""
    tolerance = domain.pad.tolerance
    candidates = [
        (number, domain.curves[number], start, end)
        for number, start, end in stretches(domain.curves, tolerance)
    ]
    middles = np.array([curve.at((start + end) / 2) for _, curve, start, end in candidates])
    inside = domain.depth(middles) >= -tolerance
    twins = KDTree(plane(middles)).query_ball_point(plane(middles), 4 * tolerance)
    return [part for row, part in enumerate(candidates) if inside[row] and min(twins[row]) == row]


def _subdivide(curve: Curve, start: float, end: float, sizing: Sizing) -> Array:
    """Fractions that cut a stretch into edges of the wanted sizes."""
    fractions = np.linspace(start, end, 65)
    while True:
        middles = (fractions[:-1] + fractions[1:]) / 2
        elements = np.diff(fractions) * curve.length / sizing(curve.at(middles))
        if elements.max() <= 0.5:
            break
        fractions = np.sort(np.concatenate([fractions, middles[elements > 0.5]]))
    progress = np.concatenate([[0.0], np.cumsum(elements)])
    count = max(1, math.ceil(progress[-1] - 1e-3))
    return np.interp(np.linspace(0, progress[-1], count + 1), progress, fractions)
