"""The sections for a pad's feed, grooves and form. A new feed is one more class and table entry."""

from abc import abstractmethod
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, SerializeAsAny, TypeAdapter, model_validator

from aeropad import units
from aeropad.errors import InputError
from aeropad.physics.curves import Circle, Curve, Segment
from aeropad.physics.feeds import Pocket
from aeropad.physics.feeds.holes import HoleFeed, HoleSize, bolt_circle, grid
from aeropad.physics.feeds.porous import PorousFeed
from aeropad.physics.form import Form
from aeropad.physics.grooves import Groove
from aeropad.physics.points import check_diameters
from aeropad.physics.restrictors import Restrictor
from aeropad.physics.shapes import Shape
from aeropad.physics.shapes.rectangle import Rectangle
from aeropad.pipeline.study.fields import (
    Angle,
    AnyCase,
    Count,
    Depth,
    Factor,
    Length,
    Section,
    as_written,
    chosen_by,
    quantity,
)
from aeropad.pipeline.study.figures import Layer, Outline, Place, drawing_of

MOST_HOLES = 256
MOST_GROOVE_POINTS = 100


class Layout(Section):
    diameter: Length | None = None
    diameter_ratio: Factor | None = None

    @model_validator(mode="after")
    def _has_one_size(self) -> Self:
        if self.diameter and self.diameter_ratio:
            raise InputError("give diameter or diameter_ratio, not both.")
        if self.diameter:
            check_diameters(np.array([self.diameter]))
        return self

    @abstractmethod
    def centres(self, shape: Shape) -> tuple[complex, ...]: ...

    @property
    def size(self) -> HoleSize:
        return (
            HoleSize(0.0, self.diameter) if self.diameter else HoleSize(self.diameter_ratio or 1.0)
        )


class HoleGrid(Layout):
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


class HoleCircle(Layout):
    count: Count
    circle_diameter: Length
    first_angle: Angle = as_written("0 deg")
    last_angle: Angle | None = None
    centre: Place | None = None

    def centres(self, shape: Shape) -> tuple[complex, ...]:
        holes = bolt_circle(self.circle_diameter, self.count, self.first_angle, self.last_angle)
        return tuple(hole + complex(*self.centre or ()) for hole in holes)


class HoleList(Layout):
    positions: Annotated[list[Place], Field(min_length=1)]

    def centres(self, shape: Shape) -> tuple[complex, ...]:
        return tuple(complex(*place) for place in self.positions)


def _layout(table: Any) -> Section:
    keys = table.keys() if isinstance(table, dict) else set()
    layouts: tuple[type[Section], ...] = (HoleGrid, HoleCircle, HoleList)
    return max(layouts, key=lambda layout: len(keys & layout.model_fields.keys())).model_validate(
        table
    )


AnyLayout = Annotated[HoleGrid | HoleCircle | HoleList, BeforeValidator(_layout)]
Hole = tuple[complex, HoleSize]


def _one_or_more(value: Any) -> Any:
    if not isinstance(value, list):
        return _layout(value)
    return TypeAdapter(Annotated[list[AnyLayout], Field(min_length=1)]).validate_python(value)


def _check_count(count: int) -> None:
    if count > MOST_HOLES:
        raise InputError(f"more than the limit of {MOST_HOLES} holes. Use fewer, or a porous feed.")


class PocketSection(Section):
    diameter: Length
    depth: Depth


class HoleFeedSection(Section):
    restrictor: Literal["inherent", "orifice"]
    holes: Annotated[SerializeAsAny[Any], BeforeValidator(_one_or_more)] | None = None
    pocket: PocketSection | None = None
    discharge_scale: Factor = 1.0

    def build(self, shape: Shape, drawn: list[Hole], origin: complex) -> HoleFeed:
        """`drawn` are the holes of a drawing, and the centres come out relative to `origin`."""
        layouts = [self.holes] if isinstance(self.holes, Layout) else self.holes or []
        holes = drawn + [(centre, own.size) for own in layouts for centre in own.centres(shape)]
        if not holes:
            raise InputError("is missing. Add it, or put circles on a drawing's layer HOLES.")
        _check_count(len(holes))
        centres = tuple(centre - origin for centre, _ in holes)
        sizes = tuple(size for _, size in holes)
        pocket = Pocket(**dict(self.pocket)) if self.pocket and self.pocket.depth else None
        restrictor = Restrictor(self.restrictor, self.discharge_scale)
        return HoleFeed(centres, restrictor, pocket, () if {*sizes} == {HoleSize()} else sizes)


class PorousFeedSection(Section):
    restrictor: str
    permeability: Annotated[float, quantity(units.AREA, 1e-20, 1e-9)]
    thickness: Length
    porosity: Annotated[float, Field(strict=True, ge=0, le=0.9)] | None = None
    skin_share: Annotated[float, Field(strict=True, ge=0, le=0.999)] | None = None

    def build(self, shape: Shape, drawn: list[Hole], origin: complex) -> PorousFeed:
        if drawn:
            raise InputError("a porous pad has no holes, but its drawing has. Remove that layer.")
        return PorousFeed(self.permeability, self.thickness, self.porosity, self.skin_share or 0.0)


class GrooveSection(Section):
    points: Annotated[list[Place], Field(min_length=2, max_length=MOST_GROOVE_POINTS)] | None = None
    closed: bool = False
    diameter: Length | None = None
    layer: Layer | None = None
    centre: Place = as_written(("0 mm", "0 mm"))
    width: Length
    depth: Depth
    section: Annotated[Literal["triangular", "rectangular"], AnyCase] = "triangular"

    @model_validator(mode="after")
    def _has_one_path(self) -> Self:
        if [self.points, self.diameter, self.layer].count(None) != 2:
            raise InputError(
                "give either points, for a polyline, or diameter, for a circle, or layer."
            )
        if not (self.layer or self._path()):
            raise InputError("all points are the same. Give two different ones.")
        return self

    def build(self, pad: Outline) -> Groove:
        path = self._path()
        if self.layer:
            drawing = drawing_of(pad)
            if not (path := drawing.sheet.curves(self.layer, drawing.tolerance)):
                raise InputError(f"the lines on layer '{self.layer}' have no length. Redraw them.")
        return Groove(path, self.width, self.depth, self.section)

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


FEEDS: dict[str, type[Section]] = {
    "inherent": HoleFeedSection,
    "orifice": HoleFeedSection,
    "porous": PorousFeedSection,
}
FeedSection = Annotated[
    HoleFeedSection | PorousFeedSection, chosen_by("restrictor", FEEDS, "inherent")
]
