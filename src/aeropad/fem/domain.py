"""The region to mesh: a pad with its holes cut out, halved by each mirror symmetry it has."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aeropad.fem.mesh import nearest_of
from aeropad.physics.arrays import Array
from aeropad.physics.bundle import Bundle
from aeropad.physics.curves import Arc, Circle, Curve, Segment, along
from aeropad.physics.pad import Pad
from aeropad.physics.points import groups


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
        """The symmetries of the outline and all that is on it. Tilt does not enter the mesh."""
        kept = (Mirror(normal) for normal in (1 + 0j, 1j) if self.pad.motion.keeps_mirror(normal))
        return tuple(mirror for mirror in kept if self._is_symmetric(mirror.reflect))

    @cached_property
    def curves(self) -> list[Curve]:
        """Every curve that the mesh must follow."""
        ends = [2j * self.pad.shape.reach * mirror.normal for mirror in self.mirrors]
        features = (curve for curves in self._features.values() for curve in curves)
        return [*self.pad.shape.edges, *features, *(Segment(-end, end) for end in ends)]

    @property
    def circles(self) -> list[Circle | Arc]:
        """The curves that are round."""
        return [curve for curve in self.curves if not isinstance(curve, Segment)]

    def depth(self, places: Array) -> Array:
        """Distance to the boundary, negative outside."""
        depth = self.pad.clearance(places)
        for diameter, holes in groups(self.pad.hole_diameters(self.diameter)):
            depth = np.minimum(depth, nearest_of(self.pad.centres[holes], places)[0] - diameter / 2)
        for mirror in self.mirrors:
            depth = np.minimum(depth, mirror.height(places))
        return depth

    @cached_property
    def _features(self) -> dict[object, list[Curve]]:
        """The curves inside the outline, by what a mirror image must have in common with them."""
        pad = self.pad
        found: dict[object, list[Curve]] = defaultdict(list)
        for rim, size in zip(pad.rims(self.diameter), pad.hole_sizes.T.tolist(), strict=True):
            found["hole", *size].append(rim)
        found["pocket"] += pad.pocket_rims
        for groove in pad.grooves:
            is_line, key = groove in pad.line_grooves, (groove.width, groove.depth, groove.section)
            found["path", is_line, key] += groove.path * (is_line or groove.section == "triangular")
            found["wall", key] += () if is_line else groove.walls
        for recess in pad.recesses:
            found["recess", recess.depth] += recess.shape.edges
        for opening in pad.openings:
            found["opening", opening.pressure] += opening.shape.edges
        return {key: curves for key, curves in found.items() if curves}

    def _is_symmetric(self, reflect: Callable[[Array], Array]) -> bool:
        return all(
            Bundle(curves).distance(reflect(along(curves, 64))).max() <= self.pad.tolerance
            for curves in (self.pad.shape.edges, *self._features.values())
        )
