"""The sections that describe the pad. A new shape or feed is one more class and table entry."""

from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from aeropad import units
from aeropad.errors import InputError
from aeropad.physics.curves import Circle, Curve, Segment
from aeropad.physics.feeds import Pocket
from aeropad.physics.feeds.holes import HoleFeed, bolt_circle, grid
from aeropad.physics.feeds.porous import PorousFeed
from aeropad.physics.form import Form
from aeropad.physics.grooves import Groove
from aeropad.physics.restrictors import Restrictor
from aeropad.physics.shapes import Shape
from aeropad.physics.shapes.annulus import Annulus
from aeropad.physics.shapes.disc import Disc
from aeropad.physics.shapes.rectangle import Rectangle
from aeropad.pipeline.study.fields import (
    Angle,
    AnyCase,
    Count,
    Depth,
    Factor,
    Length,
    Place,
    Section,
    SignedLength,
    as_written,
    chosen_by,
    quantity,
)

MOST_HOLES = 256
MOST_GROOVE_POINTS = 100


class Outline(Section):
    shape: str
    gap_offset: SignedLength = as_written("0 um")


class RectangleSection(Outline):
    length: Length
    width: Length

    def build(self) -> Shape:
        return Rectangle(self.length, self.width)


class CircleSection(Outline):
    diameter: Length

    def build(self) -> Shape:
        return Disc(self.diameter)


class AnnulusSection(Outline):
    diameter: Length
    inner_diameter: Length

    @model_validator(mode="after")
    def _has_a_land(self) -> Self:
        if self.inner_diameter >= self.diameter:
            raise InputError("inner_diameter must be smaller than diameter.")
        return self

    def build(self) -> Shape:
        return Annulus(self.diameter, self.inner_diameter)


class HoleGrid(Section):
    columns: Count
    rows: Count
    edge_distance: Length
    filled: bool = False

    def centres(self, shape: Shape) -> tuple[complex, ...]:
        if not isinstance(shape, Rectangle):
            raise InputError(
                "a grid needs a rectangle. Use count and circle_diameter, or positions."
            )
        corner = shape.corner - self.edge_distance * (1 + 1j)
        if (self.columns > 1 and corner.real <= 0) or (self.rows > 1 and corner.imag <= 0):
            raise InputError("edge_distance leaves no room for the grid. Make it smaller.")
        _check_count(self.columns * self.rows if self.filled else max(self.columns, self.rows))
        return grid(corner, self.columns, self.rows, self.filled)


class HoleCircle(Section):
    count: Count
    circle_diameter: Length
    first_angle: Angle = as_written("0 deg")

    def centres(self, shape: Shape) -> tuple[complex, ...]:
        return bolt_circle(self.circle_diameter, self.count, self.first_angle)


class HoleList(Section):
    positions: Annotated[list[Place], Field(min_length=1)]

    def centres(self, shape: Shape) -> tuple[complex, ...]:
        return tuple(complex(*place) for place in self.positions)


def _layout(table: Any) -> Section:
    keys = table.keys() if isinstance(table, dict) else set()
    layouts: tuple[type[Section], ...] = (HoleGrid, HoleCircle, HoleList)
    return max(layouts, key=lambda layout: len(keys & layout.model_fields.keys())).model_validate(
        table
    )


def _check_count(count: int) -> None:
    if count > MOST_HOLES:
        raise InputError(f"more than the limit of {MOST_HOLES} holes. Use fewer, or a porous feed.")


class PocketSection(Section):
    diameter: Length
    depth: Depth


class HoleFeedSection(Section):
    restrictor: Literal["inherent", "orifice"]
    holes: Annotated[HoleGrid | HoleCircle | HoleList, BeforeValidator(_layout)]
    pocket: PocketSection | None = None
    discharge_scale: Factor = 1.0

    def build(self, shape: Shape) -> HoleFeed:
        centres = self.holes.centres(shape)
        _check_count(len(centres))
        pocket = Pocket(**dict(self.pocket)) if self.pocket and self.pocket.depth else None
        return HoleFeed(centres, Restrictor(self.restrictor, self.discharge_scale), pocket)


class PorousFeedSection(Section):
    restrictor: str
    permeability: Annotated[float, quantity(units.AREA, 1e-20, 1e-9)]
    thickness: Length
    porosity: Annotated[float, Field(strict=True, ge=0, le=0.9)] | None = None
    skin_share: Annotated[float, Field(strict=True, ge=0, le=0.999)] | None = None

    def build(self, shape: Shape) -> PorousFeed:
        return PorousFeed(self.permeability, self.thickness, self.porosity, self.skin_share or 0.0)


class GrooveSection(Section):
    points: Annotated[list[Place], Field(min_length=2, max_length=MOST_GROOVE_POINTS)] | None = None
    closed: bool = False
    diameter: Length | None = None
    centre: Place = as_written(("0 mm", "0 mm"))
    width: Length
    depth: Depth
    section: Annotated[Literal["triangular", "rectangular"], AnyCase] = "triangular"

    @model_validator(mode="after")
    def _has_one_path(self) -> Self:
        if (self.points is None) == (self.diameter is None):
            raise InputError("give either points, for a polyline, or diameter, for a circle.")
        if not self._path():
            raise InputError("all points are the same. Give two different ones.")
        return self

    def build(self) -> Groove:
        return Groove(self._path(), self.width, self.depth, self.section)

    def _path(self) -> tuple[Curve, ...]:
        if self.diameter:
            return (Circle(complex(*self.centre), self.diameter / 2),)
        places = [complex(*place) for place in self.points or ()]
        places += places[:1] if self.closed and len(places) > 2 else []
        return tuple(Segment(start, end) for start, end in pairwise(places) if start != end)


class FormSection(Section):
    tilt_x: Angle = as_written("0 urad")
    tilt_y: Angle = as_written("0 urad")
    flatness: Depth = as_written("0 um")
    profile: Annotated[Literal["convex", "concave"], AnyCase] | None = None

    @model_validator(mode="after")
    def _names_its_profile(self) -> Self:
        if self.flatness and not self.profile:
            raise InputError('a flatness error needs profile = "convex" or "concave".')
        return self

    def build(self) -> Form:
        return Form(
            self.tilt_x, self.tilt_y, -self.flatness if self.profile == "concave" else self.flatness
        )


SHAPES = {"rectangle": RectangleSection, "circle": CircleSection, "annulus": AnnulusSection}
FEEDS: dict[str, type[Section]] = {
    "inherent": HoleFeedSection,
    "orifice": HoleFeedSection,
    "porous": PorousFeedSection,
}
PadSection = Annotated[
    RectangleSection | CircleSection | AnnulusSection, chosen_by("shape", SHAPES, "rectangle")
]
FeedSection = Annotated[
    HoleFeedSection | PorousFeedSection, chosen_by("restrictor", FEEDS, "inherent")
]
