"""A pad: its outline, feed, grooves, recesses, openings and form."""

import math
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from aeropad.errors import InputError
from aeropad.physics import layout
from aeropad.physics.arrays import Array, Values
from aeropad.physics.bundle import Bundle
from aeropad.physics.curves import Circle, Curve, Places, along, describe, sample
from aeropad.physics.feeds import Feed
from aeropad.physics.feeds.holes import HoleFeed, HoleSize
from aeropad.physics.form import Form
from aeropad.physics.grooves import Groove, covered
from aeropad.physics.motion import Motion
from aeropad.physics.nodes import Nodes
from aeropad.physics.regions import Opening, Recess
from aeropad.physics.rims import nodes_of, surroundings
from aeropad.physics.shapes import Plateau, Shape
from aeropad.physics.shapes.contour import even_plateau, raster


@dataclass(frozen=True)
class Pad:
    """Everything about a pad but the swept diameter. Places count from its outline's centroid."""

    shape: Shape
    feed: Feed
    grooves: tuple[Groove, ...] = ()
    form: Form | None = None
    """With a form, even a zero one, moments and angular stiffness are computed."""
    gap_offset: float = 0.0
    """The true gap less the stated one."""
    recesses: tuple[Recess, ...] = ()
    openings: tuple[Opening, ...] = ()
    origin: complex = 0j
    """Where the centroid lies in the coordinates that the user drew the pad in."""
    motion: Motion = field(default_factory=Motion)

    @property
    def centres(self) -> Array:
        return np.array(self.feed.centres, dtype=complex)

    @property
    def tolerance(self) -> float:
        """Places nearer than this are one place."""
        return 1e-9 * self.shape.reach

    @property
    def is_uniform(self) -> bool:
        """Whether the film has one gap all over and, if it is porous, one source."""
        if self.motion:
            return False
        has_two_sources = self.feed.seepage and self.held
        return not (
            self.feed.pocket or self.grooves or self.recesses or self.form or has_two_sources
        )

    @property
    def held(self) -> tuple[float, ...]:
        """The distinct pressures of the openings that are not at ambient, ascending."""
        return tuple(sorted({o.pressure for o in self.openings if o.pressure is not None}))

    @property
    def is_preloaded(self) -> bool:
        """Whether an opening has a pressure of its own, so that the load may have either sign."""
        return bool(self.held)

    @property
    def why_no_plateau(self) -> str | None:
        """The reason, if the P0/P2 picture does not apply."""
        if not self.feed.centres:
            return "a porous pad has no hole pressure P2 for a law to tie P0 to"
        return "one plateau pressure cannot stand for an opening's too" if self.held else None

    @property
    def open_edges(self) -> tuple[Curve, ...]:
        """The outline and the edges of the openings."""
        return (*self.shape.edges, *(edge for o in self.openings for edge in o.shape.edges))

    def clearance(self, places: Places) -> Array:
        """Distance to the nearest open edge, negative off the pad and in an opening."""
        clearance = self.shape.clearance(places)
        for opening in self.openings:
            clearance = np.minimum(clearance, -opening.shape.clearance(places))
        return clearance

    def where(self, place: complex) -> str:
        return describe(place + self.origin)

    def rise(self, places: Places) -> Array:
        """What tilt and flatness error add to the gap."""
        return (self.form or Form()).rise(places, self.shape)

    def depth(self, places: Array) -> Array:
        """What pockets, recesses and wide grooves add to it."""
        depth = self.recess_depth(places)
        if pocket := self.feed.pocket:
            distance = Bundle(self._circles(0.0)).distance(places)
            depth = np.maximum(depth, pocket.depth * (distance < pocket.diameter / 2))
        return depth

    def recess_depth(self, places: Array, blur: Values = 0.0) -> Array:
        """Of recesses and wide grooves, with steps smoothed over the length `blur`."""
        depth = np.zeros(places.shape)
        for recess in self.recesses:
            depth = np.maximum(depth, recess.depth * covered(recess.shape.clearance(places), blur))
        for groove in self.wide_grooves:
            depth = np.maximum(depth, groove.depth_at(places, blur))
        return depth

    @cached_property
    def line_grooves(self) -> tuple[Groove, ...]:
        return tuple(groove for groove in self.grooves if layout.is_line(self, groove))

    @cached_property
    def wide_grooves(self) -> tuple[Groove, ...]:
        return tuple(groove for groove in self.grooves if groove not in self.line_grooves)

    @cached_property
    def lowest_place(self) -> complex:
        return self.form.lowest_place(self.shape) if self.form else 0j

    @property
    def contact_gap(self) -> float:
        """The true gap at which the pad touches its guide."""
        return 0.0 - float(self.rise(self.lowest_place))

    @property
    def closing_gap(self) -> float:
        """The stated gap at which it does."""
        return self.contact_gap - self.gap_offset

    @property
    def pocket_depth(self) -> float:
        return self.feed.pocket.depth if self.feed.pocket else 0.0

    @property
    def pocket_rims(self) -> list[Circle]:
        return self._circles(self.feed.pocket.diameter) if self.feed.pocket else []

    @property
    def recess_volume(self) -> float:
        """The volume of all pockets, grooves and recesses, for a lumped model."""
        volume = sum(math.pi * rim.radius**2 for rim in self.pocket_rims) * self.pocket_depth
        volume += sum(g.area * curve.length for g in self.grooves for curve in g.path)
        for number, recess in enumerate(self.recesses):
            places = raster(recess.shape)[0]
            places = places[recess.shape.clearance(places) > 0]
            earlier = replace(self, recesses=self.recesses[:number], grooves=()).depth(places)
            added = np.maximum(recess.depth - earlier, 0.0) * (self.clearance(places) > 0)
            volume += recess.shape.area * float(added.mean())
        return volume

    @cached_property
    def plateau(self) -> Plateau:
        """The lumped constants of a pad with holes."""
        curves = [*self.pocket_rims, *(curve for g in self.grooves for curve in g.path)]
        rims = [along(r.shape.edges, 720) for r in self.recesses]
        # A recess that reaches an open edge, or holds no hole, is not at hole pressure.
        rims = [
            rim
            for rim, recess in zip(rims, self.recesses, strict=True)
            if self.clearance(rim).min() > self.tolerance
            and (recess.shape.clearance(self.centres) > 0).any()
        ]
        fed = np.concatenate([self.centres, *map(sample, curves), *rims])
        if self.openings:
            return even_plateau(self.shape, self.clearance, fed)
        return self.shape.plateau(fed)

    @cached_property
    def hole_sizes(self) -> Array:
        """A row of each hole's ratio to the swept diameter, and a row of what is fixed."""
        sizes = self.feed.sizes if isinstance(self.feed, HoleFeed) else ()
        sizes = sizes or (HoleSize(),) * len(self.feed.centres)
        return np.array([[size.ratio for size in sizes], [size.fixed for size in sizes]])

    def hole_diameters(self, swept: float) -> Array:
        return self.hole_sizes[0] * swept + self.hole_sizes[1]

    def rims(self, diameter: float) -> list[Circle]:
        return self._circles(self.hole_diameters(diameter))

    def groove_sections(self, diameter: float) -> Array:
        """For each hole, what grooves add to the curtain round its rim."""
        return surroundings(self, np.arange(len(self.centres)), diameter)[1]

    def nodes(
        self, diameters: Values, places: Array | None = None, counts: tuple[int, ...] = ()
    ) -> Nodes:
        """For the span of these swept diameters: a node for each hole, or for those at `places`."""
        if not self.feed.centres:
            return Nodes(None, held=self.held)
        places = self.centres if places is None else places
        holes = np.abs(places[:, None] - self.centres).argmin(axis=1)
        return nodes_of(self, np.asarray(diameters), [*holes[:, None]], counts or (1,) * len(holes))

    def equal_holes(self, diameters: Values) -> Nodes:
        """One node that stands for all holes, with their mean size, gap and groove section."""
        if not (count := len(self.centres)):
            return self.nodes(diameters)
        return nodes_of(self, np.asarray(diameters), [np.arange(count)], (count,))

    def describe(self) -> str:
        parts = [self.shape.describe(), self.feed.describe()]
        if self.grooves:
            parts.append("1 groove" if len(self.grooves) == 1 else f"{len(self.grooves)} grooves")
        if self.recesses:
            depths = sorted({recess.depth * 1e6 for recess in self.recesses})
            parts.append(
                f"{len(self.recesses)} {'recess' if len(self.recesses) == 1 else 'recesses'}, "
                f"{' and '.join(f'{depth:g}' for depth in depths)} µm deep"
            )
        for pressure, count in Counter(opening.pressure for opening in self.openings).items():
            state = "ambient" if pressure is None else f"{pressure / 1e5:g} bar abs"
            parts.append(f"{count} {'opening' if count == 1 else 'openings'} at {state}")
        if self.form:
            parts.append(
                f"tilt {self.form.tilt_x * 1e6:g} and {self.form.tilt_y * 1e6:g} µrad about x "
                f"and y, convexity {self.form.convexity * 1e6:g} µm"
            )
        return "; ".join(parts + self.motion.describe())

    def check_layout(self, diameter: float) -> None:
        """Refuse holes, pockets, grooves and openings that overlap or leave the pad."""
        layout.check_layout(self, diameter)

    def check_gap(self, gap: float) -> None:
        if gap <= self.closing_gap:
            raise InputError(
                f"at a gap of {gap * 1e6:g} µm the film closes at {self.where(self.lowest_place)}. "
                f"Use gaps above {self.closing_gap * 1e6:.4g} µm, or less tilt, flatness error "
                "or gap offset."
            )

    def _circles(self, diameters: Values) -> list[Circle]:
        radii = np.broadcast_to(np.divide(diameters, 2), len(self.feed.centres)).tolist()
        return list(map(Circle, self.feed.centres, radii))
