"""The region to mesh: a pad with its holes cut out, halved by each mirror symmetry it has."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aeropad.fem.mesh import nearest_of
from aeropad.physics.arrays import Array
from aeropad.physics.curves import Circle, Curve, Segment, sample
from aeropad.physics.pad import Pad


@dataclass(frozen=True)
class Mirror:
    normal: complex

    def height(self, places: Array) -> Array:
        return np.real(places * self.normal.conjugate())

    def reflect(self, places: Array) -> Array:
        return places - 2 * self.normal * self.height(places)


@dataclass(frozen=True)
class Domain:
    pad: Pad
    diameter: float

    @cached_property
    def mirrors(self) -> tuple[Mirror, ...]:
        """The symmetries of outline, holes and grooves. Tilt does not enter the mesh."""
        return tuple(m for m in (Mirror(1 + 0j), Mirror(1j)) if self._is_symmetric(m.reflect))

    @cached_property
    def curves(self) -> list[Curve]:
        """Every curve that the mesh must follow."""
        pad = self.pad
        ends = [2j * pad.shape.reach * mirror.normal for mirror in self.mirrors]
        return [
            *pad.shape.edges,
            *pad.rims(self.diameter),
            *pad.pocket_rims,
            *(curve for groove in pad.grooves for curve in groove.path),
            *(Segment(-end, end) for end in ends),
        ]

    @property
    def circles(self) -> list[Circle]:
        return [curve for curve in self.curves if isinstance(curve, Circle)]

    def depth(self, places: Array) -> Array:
        """Distance to the boundary, negative outside."""
        depth = self.pad.shape.clearance(places)
        if self.pad.feed.centres:
            depth = np.minimum(depth, nearest_of(self.pad.centres, places)[0] - self.diameter / 2)
        for mirror in self.mirrors:
            depth = np.minimum(depth, mirror.height(places))
        return depth

    def _is_symmetric(self, reflect: Callable[[Array], Array]) -> bool:
        pad, tolerance = self.pad, self.pad.tolerance
        if pad.feed.centres and nearest_of(pad.centres, reflect(pad.centres))[0].max() > tolerance:
            return False
        for groove in pad.grooves:
            twins = [
                curve
                for other in pad.grooves
                if other.conductance == groove.conductance
                for curve in other.path
            ]
            for curve in groove.path:
                image = reflect(sample(curve, 64))
                if np.min([twin.distance(image) for twin in twins], axis=0).max() > tolerance:
                    return False
        return True
