"""The distance to the nearest of many curves, for many places at once."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aeropad.physics.arrays import Array
from aeropad.physics.curves import Arc, Circle, Curve, Places, Segment

# Pairs of a place and a curve in one block, which then stays in the processor's cache.
BLOCK = 2**15
Measure = Callable[..., Array]


@dataclass(frozen=True)
class Bundle:
    curves: Sequence[Curve]
    handicaps: Sequence[float] = ()
    """A length that is added to the distance from each curve."""

    def distance(self, places: Places) -> Array:
        """Infinite if there is no curve."""
        flat = np.ravel(places)
        least = np.full(len(flat), np.inf)
        size = max(64, BLOCK // max(1, len(self.curves)))
        for first in range(0, len(flat), size):
            rows = slice(first, first + size)
            for measure, handicaps, columns in self._kinds:
                distances = measure(flat[rows], *columns) + handicaps
                least[rows] = np.minimum(least[rows], distances.min(axis=0))
        return least.reshape(np.shape(places))

    @cached_property
    def _kinds(self) -> list[tuple[Measure, Array, list[Array]]]:
        found = []
        pairs = list(zip(self.curves, self.handicaps or [0.0] * len(self.curves), strict=True))
        for kind, (measure, names) in _MEASURES.items():
            if own := [(curve, more) for curve, more in pairs if isinstance(curve, kind)]:
                columns = [_column(getattr(curve, name) for curve, _ in own) for name in names]
                found.append((measure, _column(more for _, more in own), columns))
        return found


def _column(values: Iterable[complex]) -> Array:
    return np.array(list(values))[:, None]


def _to_segments(places: Array, start: Array, end: Array) -> Array:
    length = np.abs(end - start)
    local = (places - start) * np.conj((end - start) / length)
    return np.abs(local - np.clip(local.real, 0.0, length))


def _to_circles(places: Array, centre: Array, radius: Array) -> Array:
    return np.abs(np.abs(places - centre) - radius)


def _to_arcs(places: Array, centre: Array, radius: Array, middle: Array, sweep: Array) -> Array:
    local = (places - centre) * np.conj(middle)
    local, end = local.real + 1j * np.abs(local.imag), np.exp(0.5j * np.abs(sweep))
    is_beside = (local * np.conj(end)).imag <= 0
    return np.where(is_beside, np.abs(np.abs(local) - radius), np.abs(local - radius * end))


_MEASURES: dict[type, tuple[Measure, tuple[str, ...]]] = {
    Segment: (_to_segments, ("start", "end")),
    Circle: (_to_circles, ("centre", "radius")),
    Arc: (_to_arcs, ("centre", "radius", "middle", "sweep")),
}
