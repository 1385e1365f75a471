"""Closed loops: polygons with rounded corners, ring sectors, and the checks that they need."""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from aeropad.errors import InputError
from aeropad.physics.curves import Arc, Circle, Curve, Segment, all_crossings, bulged, describe
from aeropad.physics.shapes.contour import Contour, Loop

# Places nearer than this share of a loop's length are one place.
SAME_PLACE = 1e-9


def polygon(points: Sequence[complex], corner_radius: float = 0.0) -> Loop:
    """The first point may be repeated at the end."""
    places = [place for n, place in enumerate(points) if place != points[n - 1]]
    if len(places) < 3:
        raise InputError("a polygon needs three different points. Add some.")
    sides = tuple(Segment(places[n - 1], place) for n, place in enumerate(places))
    check_simple(sides)
    if not corner_radius:
        return sides
    check_simple(loop := _rounded(sides, corner_radius))
    return loop


def sector(inner_radius: float, radius: float, first_angle: float, sweep: float) -> Loop:
    outer = Arc(0j, radius, first_angle, sweep)
    if not inner_radius:
        return outer, Segment(outer.end, 0j), Segment(0j, outer.start)
    inner = Arc(0j, inner_radius, first_angle + sweep, -sweep)
    return outer, Segment(outer.end, inner.start), inner, Segment(inner.end, outer.start)


def check_simple(loop: Loop) -> None:
    """Refuse a loop that crosses or touches itself, or doubles back."""
    tolerance = SAME_PLACE * sum(curve.length for curve in loop)
    for one, other, place in all_crossings(loop, tolerance):
        joints = [loop[other].at(0.0)] if other == one + 1 else []
        joints += [loop[0].at(0.0)] if other - one == len(loop) - 1 else []
        if all(abs(place - joint) > 1e3 * tolerance for joint in joints):
            raise InputError(
                f"the outline crosses or touches itself at {describe(place)}. Go round it once, "
                "in order."
            )
    if len(loop) == 2 and all(isinstance(curve, Segment) for curve in loop):
        raise InputError(f"the outline at {describe(complex(loop[0].at(0.5)))} has no area.")


def regions(loops: Sequence[Loop], name: str) -> list[Contour]:
    """A loop that lies wholly inside a region is an island in it."""
    filled = sorted((Contour((loop,), name) for loop in loops), key=lambda region: -region.area)
    found: list[Contour] = []
    for region in filled:
        probes = np.concatenate([edge.at(np.linspace(0, 1, 33)) for edge in region.edges])
        tolerance = SAME_PLACE * region.reach
        for number, outer in enumerate(found):
            if outer.clearance(probes).min() > tolerance:
                found[number] = Contour(outer.loops + region.loops, name)
                break
        else:
            found.append(region)
    return found


def as_circle(loop: Loop) -> Loop:
    """Arcs that make up a circle, as that circle."""
    first = loop[0]
    if not isinstance(first, Arc):
        return loop
    is_circle = all(
        isinstance(curve, Arc) and abs(curve.centre - first.centre) < 1e-3 * first.radius
        for curve in loop
    )
    return (Circle(first.centre, first.radius),) if is_circle else loop


def _rounded(sides: Sequence[Segment], radius: float) -> Loop:
    turns = [cmath.phase(side.heading(0) / sides[n - 1].heading(0)) for n, side in enumerate(sides)]
    setbacks = [radius * abs(math.tan(turn / 2)) * (abs(turn) > 1e-4) for turn in turns]
    loop: list[Curve] = []
    for n, side in enumerate(sides):
        before, after = setbacks[n], setbacks[(n + 1) % len(sides)]
        if (left := 1 - (before + after) / side.length) < -SAME_PLACE:
            raise InputError(
                f"corner_radius does not fit the side from {describe(side.start)} to "
                f"{describe(side.end)}. Make it at most {radius / (1 - left) * 1e3:.4g} mm."
            )
        start = side.start + before * side.heading(0)
        if before:
            entry = side.start - before * sides[n - 1].heading(0)
            loop.append(bulged(entry, start, math.tan(turns[n] / 4)))
        if left > SAME_PLACE:
            loop.append(Segment(start, side.end - after * side.heading(0)))
    return as_circle(tuple(loop))
