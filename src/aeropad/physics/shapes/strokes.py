"""From the strokes of a drawing, in any order and direction, to curves and closed loops."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from aeropad.errors import InputError
from aeropad.physics.arrays import Array
from aeropad.physics.curves import Arc, Segment, bulged, describe
from aeropad.physics.shapes.contour import Loop
from aeropad.physics.shapes.loops import as_circle, check_simple

# Ends this near, in metres, are one point that was rounded in two ways.
SAME_END = 1e-7


@dataclass(frozen=True)
class Stroke:
    start: complex
    end: complex
    bulge: float = 0.0

    def reversed(self) -> "Stroke":
        return Stroke(self.end, self.start, -self.bulge)

    def curve(self) -> Segment | Arc:
        return bulged(self.start, self.end, self.bulge)


# The strokes of one entity, end to start.
Path = Sequence[Stroke]


def loops_of(paths: Sequence[Path], tolerance: float) -> list[Loop]:
    """Gaps up to `tolerance` are closed. An entity that is closed in itself is a loop by itself."""
    closed = [path for path in paths if path[0].start == path[-1].end]
    loose = [stroke for path in paths if path[0].start != path[-1].end for stroke in path]
    chains = [chain for path in closed for chain in _chained(welded(path, 0.0))]
    chains += _chained(welded(loose, tolerance)) if loose else []
    distinct = {frozenset(map(_identity, chain)): chain for chain in chains}
    loops = [as_circle(tuple(stroke.curve() for stroke in chain)) for chain in distinct.values()]
    for loop in loops:
        check_simple(loop)
    return loops


def welded(strokes: Sequence[Stroke], tolerance: float) -> list[Stroke]:
    """With ends that meet made equal, loose ones joined in pairs, and no stroke twice."""
    ends = _ends(strokes)
    crowds = _tree(ends).query_ball_point(_plane(ends), SAME_END)
    strokes = _with_ends(strokes, ends[[min(crowd) for crowd in crowds]])
    if not strokes:
        return []
    ends = _ends(strokes)
    _, which, counts = np.unique(ends, return_inverse=True, return_counts=True)
    if len(loose := np.flatnonzero(counts[which] == 1)):
        pairs = loose[_tree(ends[loose]).query_pairs(tolerance, output_type="ndarray")]
        free = set(loose.tolist())
        for one, other in pairs[np.argsort(np.abs(np.diff(ends[pairs])[:, 0]))].tolist():
            # The two ends of a short line are no gap.
            if {one, other} <= free and (one // 2 != other // 2):
                ends[[one, other]] = ends[[one, other]].mean()
                free -= {one, other}
    return _with_ends(strokes, ends)


def _chained(strokes: Sequence[Stroke]) -> list[list[Stroke]]:
    leaving: dict[complex, list[Stroke]] = {}
    for stroke in strokes:
        leaving.setdefault(stroke.start, []).append(stroke)
        leaving.setdefault(stroke.end, []).append(stroke.reversed())
    if loose := [place for place, ways in leaving.items() if len(ways) == 1]:
        nearest = sorted(loose[1:], key=lambda place: abs(place - loose[0]))[:1]
        other = "".join(f", {abs(z - loose[0]) * 1e3:.3g} mm from {describe(z)}" for z in nearest)
        raise InputError(
            f"the outline is open at {describe(loose[0])}{other}. Close it, or move a stray line "
            "to another layer."
        )
    if forks := [place for place, ways in leaving.items() if len(ways) > 2]:
        raise InputError(
            f"the outline branches or crosses itself at {describe(forks[0])}. Go round it once."
        )
    chains = []
    while leaving:
        chain = [leaving.pop(next(iter(leaving)))[0]]
        while ways := leaving.pop(chain[-1].end, None):
            chain.append(ways[1] if ways[0] == chain[-1].reversed() else ways[0])
        chains.append(chain)
    return chains


def _with_ends(strokes: Sequence[Stroke], ends: Array) -> list[Stroke]:
    moved = (
        replace(stroke, start=start, end=end)
        for stroke, (start, end) in zip(strokes, ends.reshape(-1, 2).tolist(), strict=True)
    )
    return list({_identity(s): s for s in moved if s.start != s.end}.values())


def _identity(stroke: Stroke) -> frozenset[tuple[complex, float]]:
    bulge = round(stroke.bulge, 6)
    return frozenset([(stroke.start, bulge), (stroke.end, -bulge)])


def _ends(strokes: Sequence[Stroke]) -> Array:
    return np.array([end for stroke in strokes for end in (stroke.start, stroke.end)])


def _plane(places: Array) -> Array:
    return np.column_stack([places.real, places.imag])


def _tree(places: Array) -> KDTree:
    return KDTree(_plane(places))
