"""A pad: its outline, feed, grooves and form, and whether they fit together."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aeropad.errors import InputError
from aeropad.physics.arrays import Array
from aeropad.physics.balance import Nodes
from aeropad.physics.curves import Circle, Places, crossings, describe, sample
from aeropad.physics.feeds import Feed
from aeropad.physics.form import Form
from aeropad.physics.grooves import Groove
from aeropad.physics.shapes import Plateau, Shape

# Thinner walls than this share of a hole's diameter cannot be made, and barely meshed.
THINNEST_WALL = 0.02


@dataclass(frozen=True)
class Pad:
    """Everything about a pad but the diameter of its holes, which is swept."""

    shape: Shape
    feed: Feed
    grooves: tuple[Groove, ...] = ()
    form: Form | None = None
    """With a form, even a zero one, moments and angular stiffness are computed."""
    gap_offset: float = 0.0
    """The true gap less the stated one."""

    @property
    def centres(self) -> Array:
        return np.array(self.feed.centres, dtype=complex)

    @property
    def tolerance(self) -> float:
        """Places nearer than this are one place."""
        return 1e-9 * self.shape.reach

    @property
    def is_uniform(self) -> bool:
        """Whether a change of gap only scales the film's conductance."""
        return not (self.feed.pocket or self.grooves or self.form)

    def rise(self, places: Places) -> Array:
        """What tilt and flatness error add to the gap."""
        return (self.form or Form()).rise(places, self.shape)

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
        return self.rims(self.feed.pocket.diameter) if self.feed.pocket else []

    @property
    def recess_volume(self) -> float:
        """The volume of all pockets and grooves."""
        pockets = sum(math.pi * rim.radius**2 for rim in self.pocket_rims) * self.pocket_depth
        return pockets + sum(g.area * curve.length for g in self.grooves for curve in g.path)

    @cached_property
    def plateau(self) -> Plateau:
        """The lumped constants of a pad with holes."""
        recesses = [*self.pocket_rims, *(curve for g in self.grooves for curve in g.path)]
        return self.shape.plateau(np.concatenate([self.centres, *map(sample, recesses)]))

    def equal_holes(self, diameter: float) -> Nodes:
        """One node that stands for all holes, with their mean gap and groove section."""
        if not self.feed.centres:
            return Nodes(None)
        return Nodes(
            restrictor=self.feed.restrictor,
            counts=(len(self.centres),),
            gap_rises=(float(self.rise(self.centres).mean()) + self.pocket_depth,),
            groove_sections=(float(self.groove_sections(diameter).mean()),),
        )

    def rims(self, diameter: float) -> list[Circle]:
        return [Circle(centre, diameter / 2) for centre in self.feed.centres]

    def groove_sections(self, diameter: float) -> Array:
        """For each hole, the summed cross-section of the groove arms that leave it."""
        return np.array(
            [
                sum(
                    groove.area * len(crossings(curve, rim, self.tolerance))
                    for groove in self.grooves
                    for curve in groove.path
                )
                for rim in self.rims(diameter)
            ],
            dtype=float,
        )

    def describe(self) -> str:
        parts = [self.shape.describe(), self.feed.describe()]
        if self.grooves:
            parts.append("1 groove" if len(self.grooves) == 1 else f"{len(self.grooves)} grooves")
        if self.form:
            parts.append(
                f"tilt {self.form.tilt_x * 1e6:g} and {self.form.tilt_y * 1e6:g} µrad about x "
                f"and y, convexity {self.form.convexity * 1e6:g} µm"
            )
        return "; ".join(parts)

    def check_layout(self, diameter: float) -> None:
        """Refuse holes, pockets and grooves that overlap or leave the pad."""
        wall = THINNEST_WALL * diameter
        self._check_circles("hole", diameter, wall)
        if pocket := self.feed.pocket:
            if pocket.diameter < diameter + 2 * wall:
                raise InputError(
                    f"pockets of {pocket.diameter * 1e3:g} mm are no wider than their holes of "
                    f"{diameter * 1e3:g} mm. Widen the pockets or use smaller holes."
                )
            self._check_circles("pocket", pocket.diameter, wall)
        for number, groove in enumerate(self.grooves, 1):
            places = np.concatenate([sample(curve, 7200) for curve in groove.path])
            worst = places[np.argmin(self.shape.clearance(places))]
            if self.shape.clearance(worst) <= groove.width / 2:
                raise InputError(
                    f"groove {number} leaves the pad at {describe(worst)}. Keep its whole width "
                    "inside the edge; positions count from the pad's centre."
                )

    def check_gap(self, gap: float) -> None:
        if gap <= self.closing_gap:
            raise InputError(
                f"at a gap of {gap * 1e6:g} µm the film closes at {describe(self.lowest_place)}. "
                f"Use gaps above {self.closing_gap * 1e6:.4g} µm, or less tilt, flatness error "
                "or gap offset."
            )

    def nodes(self, diameters: Array) -> Nodes:
        """A node for each hole."""
        if not self.feed.centres:
            return Nodes(None)
        return Nodes(
            restrictor=self.feed.restrictor,
            counts=(1,) * len(self.centres),
            gap_rises=tuple((self.rise(self.centres) + self.pocket_depth).tolist()),
            groove_sections=tuple(self.groove_sections(diameters.min()).tolist()),
        )

    def _check_circles(self, name: str, diameter: float, wall: float) -> None:
        size = f"{diameter * 1e3:g} mm across"
        for index, centre in enumerate(self.feed.centres):
            if self.shape.clearance(centre) < diameter / 2 + wall:
                raise InputError(
                    f"the {name} at {describe(centre)}, {size}, touches or crosses the pad's "
                    "edge. Move it inward or make it smaller; positions count from the centre."
                )
            for other in self.feed.centres[:index]:
                if abs(other - centre) < diameter + wall:
                    raise InputError(
                        f"the {name}s at {describe(other)} and {describe(centre)}, {size}, touch "
                        "or overlap. Move them apart or make them smaller."
                    )
