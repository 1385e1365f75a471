"""What each hole opens into, and from that the nodes of a pad."""

from collections.abc import Callable
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from aeropad.physics.arrays import Array
from aeropad.physics.curves import Circle, crossings
from aeropad.physics.nodes import Nodes, RimTable

if TYPE_CHECKING:
    from aeropad.physics.pad import Pad

RIM = np.exp(2j * np.pi * (np.arange(360) + 0.5) / 360)
# A table over the diameter is good to this share of the gap at a rim, for a gap of 10 µm.
TABLE_TOLERANCE, TYPICAL_GAP = 2e-4, 10e-6
FIRST_KNOTS, MOST_HALVINGS = 9, 6


def surroundings(pad: "Pad", holes: Array, swept: float) -> tuple[Array, Array]:
    """For the holes of these numbers: the gap rise, and the section that grooves add to it.

    Together they give the curtain round the rim. The part that goes all round, or nearly, counts
    as a rise, as it enters the Reynolds number too; so a hole wholly inside a groove has the same
    throat as one in a pocket.
    """
    centres, diameters = pad.centres[holes], pad.hole_diameters(swept)[holes]
    rim = np.pi * diameters
    least = mean = most = np.full(len(holes), pad.pocket_depth)
    if pad.recesses or pad.wide_grooves:
        places = centres[:, None] + diameters[:, None] / 2 * RIM
        depths = np.maximum(pad.recess_depth(places, rim[:, None] / len(RIM)), pad.pocket_depth)
        least, most = depths.min(axis=1), depths.max(axis=1)
        mean = least + (depths - least[:, None]).mean(axis=1)
    arms, deepest = _arms(pad, centres, diameters, mean)
    # A hole that is narrower than its groove has no more of a curtain than the groove's depth.
    arms = np.minimum(arms, rim * deepest)
    sections = rim * (mean - least), arms
    shares = _all_round(mean - least, most - least), _all_round(arms / rim, deepest)
    all_round = sections[0] * shares[0] + sections[1] * shares[1]
    return pad.rise(centres) + least + all_round / rim, sections[0] + sections[1] - all_round


def nodes_of(pad: "Pad", diameters: Array, classes: list[Array], counts: tuple[int, ...]) -> Nodes:
    """A node for each class of hole numbers, with their mean values, over these swept diameters."""
    holes, starts = np.concatenate(classes), np.cumsum([0, *map(len, classes)])

    def means(values: Array) -> Array:
        return np.add.reduceat(values, starts[:-1], axis=-1) / np.diff(starts)

    def at(swept: float) -> Array:
        return means(np.array(surroundings(pad, holes, swept)))

    low, high = float(np.min(diameters)), float(np.max(diameters))
    rises, sections = at((low + high) / 2)
    ratios, fixed = means(pad.hole_sizes[:, holes])
    table = None
    if low < high and (pad.grooves or pad.recesses):
        table = _tabulated(at, low, high, np.pi * (fixed + ratios * low))
    return Nodes(
        restrictor=pad.feed.restrictor,
        counts=counts,
        gap_rises=tuple(rises.tolist()),
        groove_sections=tuple(sections.tolist()),
        diameter_ratios=tuple(ratios.tolist()),
        fixed_diameters=tuple(fixed.tolist()),
        rims=table,
        held=pad.held,
    )


def _arms(pad: "Pad", centres: Array, diameters: Array, floors: Array) -> tuple[Array, Array]:
    """The summed section of the narrow grooves that leave each hole, and their greatest depth."""
    sections, deepest = np.zeros((2, len(centres)))
    for groove in pad.line_grooves:
        for hole in np.flatnonzero(groove.offset(centres) <= diameters / 2 + pad.tolerance):
            rim = Circle(complex(centres[hole]), diameters[hole] / 2)
            count = sum(len(crossings(curve, rim, pad.tolerance)) for curve in groove.path)
            sections[hole] += count * groove.moment(1, floors[hole])
            deepest[hole] = max(deepest[hole], groove.depth - floors[hole])
    return sections, deepest


def _all_round(mean: Array, most: Array) -> Array:
    """From 0 where a depth covers two thirds of the rim or less, to 1 where it covers it all."""
    return np.clip(3 * mean / np.where(most > 0, most, 1.0) - 2, 0.0, 1.0)


def _tabulated(
    at: Callable[[float], Array], low: float, high: float, rims: Array
) -> RimTable | None:
    """Halves the intervals in which a straight line misses. None if nothing changes."""
    values = {knot: at(knot) for knot in np.geomspace(low, high, FIRST_KNOTS).tolist()}
    per_length = np.array([np.ones(len(rims)), 1 / rims])
    if np.ptp(np.array([*values.values()]) * per_length, axis=0).max() < 1e-14:
        return None
    spans = list(pairwise(values))
    for _ in range(MOST_HALVINGS):
        missed = []
        for start, end in spans:
            value = at(middle := (start + end) / 2)
            error = np.abs(value - (values[start] + values[end]) / 2) * per_length
            if (error > TABLE_TOLERANCE * (TYPICAL_GAP + np.abs(value) * per_length)).any():
                values[middle] = value
                missed += [(start, middle), (middle, end)]
        spans = missed
    knots = sorted(values)
    rises, sections = np.stack([values[knot] for knot in knots], axis=-1).tolist()
    return RimTable(tuple(knots), tuple(map(tuple, rises)), tuple(map(tuple, sections)))
