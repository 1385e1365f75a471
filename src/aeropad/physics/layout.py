"""Whether a pad's features fit together, and which grooves are too wide to be lines."""

from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np

from aeropad.errors import InputError
from aeropad.physics.arrays import Array
from aeropad.physics.curves import all_crossings, along
from aeropad.physics.grooves import Groove
from aeropad.physics.points import check_diameters
from aeropad.physics.shapes.contour import Contour, raster

if TYPE_CHECKING:
    from aeropad.physics.pad import Pad

# Thinner walls than this share of a hole's diameter cannot be made, and barely meshed.
THINNEST_WALL = 0.02
# A line lengthens the land by half the groove's width, so this bounds its error in flow by 2 %.
WIDEST_LINE = 0.04
# A hole this near a groove's centre line is on it.
CENTRED = 20e-6
# Holes up to this share of the pad's breadth in radius are allowed for beside a groove.
HOLE_REACH = 0.02
PLACES = 2880


def check_layout(pad: "Pad", diameter: float) -> None:
    _check_regions(pad)
    diameters = pad.hole_diameters(diameter)
    check_diameters(diameters)
    walls = THINNEST_WALL * diameters
    _check_circles(pad, "hole", diameters, walls)
    if pocket := pad.feed.pocket:
        if pocket.diameter < (diameters + 2 * walls).max():
            raise InputError(
                f"pockets of {pocket.diameter * 1e3:g} mm are no wider than their holes of "
                f"{diameters.max() * 1e3:g} mm. Widen the pockets or use smaller holes."
            )
        _check_circles(pad, "pocket", np.full(len(walls), pocket.diameter), walls)
    for number, groove in enumerate(pad.grooves, 1):
        clearance = pad.shape.clearance(places := along(groove.path, 4 * PLACES))
        if clearance.min() <= groove.width / 2:
            raise InputError(
                f"groove {number} leaves the pad at {pad.where(places[clearance.argmin()])}. Keep "
                "its whole width inside the edge; positions count from the pad's centre."
            )


def is_line(pad: "Pad", groove: Groove) -> bool:
    """Whether the width changes little: no land is short, and no neighbour touches just a side."""
    if not groove.depth:
        return True
    places, half = along(groove.path, PLACES), groove.width / 2
    if (lands := pad.clearance(places)).min() <= half:
        return False
    # The flow from each stretch goes as 1 / land, and so does its error.
    flows = (
        np.repeat([curve.length for curve in groove.path], len(places) // len(groove.path)) / lands
    )
    if np.average(groove.width / lands, weights=flows) > WIDEST_LINE:
        return False
    offsets = groove.offset(pad.centres)
    if ((offsets > CENTRED) & (offsets < half + HOLE_REACH * pad.shape.breadth)).any():
        return False
    if pad.feed.pocket and (np.abs(offsets - pad.feed.pocket.diameter / 2) < half).any():
        return False
    if any(abs(recess.shape.clearance(places).max()) < half for recess in pad.recesses):
        return False
    return not any(_grazes(pad, groove, other) for other in pad.grooves if other != groove)


def layout_cautions(pad: "Pad", diameters: Array) -> list[str]:
    """For these swept diameters."""
    found, (ratios, fixed) = [], pad.hole_sizes
    if len(fixed) and not ratios.any() and not np.isin(diameters, fixed).all():
        found.append("every hole has a diameter of its own, so the swept one changes nothing.")
    radii = (diameters[:, None] * ratios + fixed) / 2
    for groove in pad.line_grooves:
        # Only a hole larger than HOLE_REACH allows for can do this.
        offsets = groove.offset(pad.centres)
        if (is_cut := ((offsets > radii) & (offsets < radii + groove.width / 2)).any(axis=0)).any():
            found.append(
                f"the hole at {pad.where(pad.centres[is_cut][0])} cuts the side of a narrow "
                "groove, but counts as apart from it. Move it, or draw the groove as a recess."
            )
    return found


def _grazes(pad: "Pad", groove: Groove, other: Groove) -> bool:
    """Whether two grooves overlap though their centre lines do not meet."""
    pairs = (groove, other), (other, groove)
    apart = min(first.offset(along(second.path, 256)).min() for first, second in pairs)
    if apart >= (groove.width + other.width) / 2:
        return False
    meetings = all_crossings(groove.path + other.path, pad.tolerance)
    return not any(one < len(groove.path) <= two for one, two, _ in meetings)


def _check_circles(pad: "Pad", name: str, diameters: Array, walls: Array) -> None:
    centres = pad.centres
    is_out = pad.clearance(centres) < diameters / 2 + walls
    for hole, centre in enumerate(centres):
        size = f"{diameters[hole] * 1e3:g} mm across"
        if is_out[hole]:
            is_on_pad = pad.shape.clearance(centre) >= diameters[hole] / 2 + walls[hole]
            raise InputError(
                f"the {name} at {pad.where(centre)}, {size}, meets an opening. Move it."
                if is_on_pad
                else f"the {name} at {pad.where(centre)}, {size}, touches or crosses the pad's "
                "edge. Move it inward or make it smaller; positions count from "
                f"{'the origin of the outline' if pad.origin else 'the centre'}."
            )
        least = (diameters[:hole] + diameters[hole]) / 2 + walls[hole]
        if len(others := np.flatnonzero(np.abs(centres[:hole] - centre) < least)):
            raise InputError(
                f"the {name}s at {pad.where(centres[others[0]])} and {pad.where(centre)}, {size}, "
                "touch or overlap. Move them apart or make them smaller."
            )


def _check_regions(pad: "Pad") -> None:
    """Recesses and vents may run over the edge. An opening at another pressure would leak there."""
    outline = Contour.of(pad.shape)
    for name, regions in (("recess", pad.recesses), ("opening", pad.openings)):
        for region in regions:
            if _overlap(outline, region.shape)[0] < -pad.tolerance:
                raise InputError(
                    f"the {name} at {pad.where(region.shape.centroid)} lies off the pad. Check its "
                    "centre."
                )
    for opening in pad.openings:
        if opening.pressure is None:
            continue
        clearance = pad.shape.clearance(places := along(opening.shape.edges, PLACES))
        inside = opening.shape.clearance(edge := along(pad.shape.edges, PLACES))
        if min(clearance.min(), -inside.max()) < 1e3 * pad.tolerance:
            place = places[clearance.argmin()] if clearance.min() <= 0 else edge[inside.argmax()]
            raise InputError(
                f"an opening at {opening.pressure / 1e5:g} bar abs reaches the pad's edge at "
                f"{pad.where(place)}, where nothing would hold its pressure. Leave a land round it."
            )
    for first, second in combinations(pad.openings, 2):
        if first.pressure is None and second.pressure is None:
            continue
        depth, place = _overlap(first.shape, second.shape)
        if depth > -1e3 * pad.tolerance:
            raise InputError(
                f"two openings touch or overlap at {pad.where(place)}, which only vents may. "
                "Leave a land between them, or draw them as one."
            )
    if pad.openings and pad.clearance(raster(pad.shape)[0]).max() <= 0:
        raise InputError("the openings leave nothing of the pad. Make them smaller.")


def _overlap(first: Contour, second: Contour) -> tuple[float, complex]:
    """How far the edge of one region reaches into the other, and where."""
    places = [along(region.edges, PLACES // 4) for region in (first, second)]
    depths = np.concatenate([second.clearance(places[0]), first.clearance(places[1])])
    return float(depths.max()), complex(np.concatenate(places)[depths.argmax()])
