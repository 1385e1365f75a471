"""A pad whose holes each have a diameter of their own."""

from dataclasses import replace
from typing import cast

import numpy as np

from aeropad.errors import InputError
from aeropad.fem.mesh import nearest_of
from aeropad.physics.arrays import Array
from aeropad.physics.feeds.holes import HoleFeed, HoleSize
from aeropad.physics.regions import Recess
from aeropad.physics.shapes.contour import Contour
from aeropad.sizing.cases import quick_film
from aeropad.sizing.design import Design


def diameters(design: Design) -> Array:
    return design.study.pad.hole_diameters(design.diameter)


def with_diameters(design: Design, own: Array) -> Design:
    """The study's keys do not say this, so it is the last change that a design can take."""
    pad = design.study.pad
    if not isinstance(pad.feed, HoleFeed) or own.min() <= 0:
        raise InputError("a hole would have no diameter. Check the unit of its tolerance.")
    sizes = tuple(HoleSize(0.0, diameter) for diameter in own.tolist())
    pad = replace(pad, feed=replace(pad.feed, sizes=sizes))
    return replace(design, study=replace(design.study, pad=pad))


def with_one_shut(design: Design, hole: int) -> Design:
    """The hole is gone, and its pocket stays."""
    pad = with_diameters(design, diameters(design)).study.pad
    feed = cast(HoleFeed, pad.feed)
    centres = feed.centres[:hole] + feed.centres[hole + 1 :]
    sizes = feed.sizes[:hole] + feed.sizes[hole + 1 :]
    left = [Recess(Contour(((rim,),), "pocket"), pad.pocket_depth) for rim in pad.pocket_rims]
    feed = replace(feed, centres=centres, sizes=sizes)
    pad = replace(pad, feed=feed, recesses=(*pad.recesses, *left[hole : hole + 1]))
    return replace(design, study=replace(design.study, pad=pad))


def twins(design: Design, gap: float) -> Array:
    """For each hole, the number of the one that stands for all its mirror images."""
    centres = folded = design.study.pad.centres
    for mirror in quick_film(design, gap).mirrors:
        folded = np.where(mirror.height(folded) < 0, mirror.reflect(folded), folded)
    return nearest_of(centres, folded)[1]
