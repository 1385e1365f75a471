"""The shapes that a pad, a recess or an opening can have."""

import cmath
import math
from abc import abstractmethod
from collections.abc import Set
from dataclasses import asdict
from functools import cache
from typing import Annotated, Any, Self

from pydantic import (
    BeforeValidator,
    Field,
    PlainSerializer,
    SerializeAsAny,
    create_model,
    model_validator,
)

from aeropad import units
from aeropad.errors import InputError
from aeropad.physics.curves import describe
from aeropad.physics.shapes import Shape
from aeropad.physics.shapes.annulus import Annulus
from aeropad.physics.shapes.contour import Contour
from aeropad.physics.shapes.disc import Disc
from aeropad.physics.shapes.loops import polygon, sector
from aeropad.physics.shapes.rectangle import Rectangle
from aeropad.pipeline.study import fields
from aeropad.pipeline.study.drawing import Drawn, role_of
from aeropad.pipeline.study.fields import Angle, AnyCase, Depth, Length, Section, as_written

MOST_POINTS = 500
# Gaps in a drawn outline up to this size are closed.
GAP_TOLERANCE = 0.05e-3
TELLING_KEYS = {
    "points": "polygon",
    "angle": "sector",
    "inner_diameter": "annulus",
    "diameter": "circle",
}


def _pair(value: Any) -> Any:
    if not isinstance(value, list | tuple) or len(value) != 2:
        given = f", not {len(value)} values" if isinstance(value, list) else ""
        raise InputError(f'a position is x and y{given}, as in ["20 mm", "-5 mm"].')
    return value


Place = Annotated[fields.Place, BeforeValidator(_pair)]
Layer = Annotated[str, AnyCase]
Radius = Annotated[float, fields.quantity(units.LENGTH, -1e-30, fields.LARGEST_LENGTH)]


class Figure(Section):
    shape: str


class WrittenFigure(Figure):
    """A figure that the study gives by its dimensions, and not in a drawing."""

    @abstractmethod
    def build(self) -> Shape:
        """In the coordinates that it is written in."""

    def outline(self, taken: set[str]) -> Shape:
        return self.build()

    def _unplaced(self, pad: "Outline") -> list[Contour]:
        return [Contour.of(self.build())]


class RectangleFigure(WrittenFigure):
    length: Length
    width: Length
    corner_radius: Radius | None = None

    def build(self) -> Shape:
        if (radius := self.corner_radius or 0.0) > min(self.length, self.width) / 2:
            raise InputError("corner_radius is more than half the shorter side. Make it smaller.")
        return Rectangle(self.length, self.width, radius)


class CircleFigure(WrittenFigure):
    diameter: Length

    def build(self) -> Shape:
        return Disc(self.diameter)


class AnnulusFigure(WrittenFigure):
    diameter: Length
    inner_diameter: Length

    @model_validator(mode="after")
    def _has_a_land(self) -> Self:
        if self.inner_diameter >= self.diameter:
            raise InputError("inner_diameter must be smaller than diameter.")
        return self

    def build(self) -> Shape:
        return Annulus(self.diameter, self.inner_diameter)


class SectorFigure(AnnulusFigure):
    inner_diameter: Radius
    angle: Angle
    first_angle: Angle | None = None

    def build(self) -> Shape:
        if not 0 < self.angle < math.tau - 1e-3:
            raise InputError('angle must lie between 0 and 360 deg. A whole ring is an "annulus".')
        first = -self.angle / 2 if self.first_angle is None else self.first_angle
        name = (
            f"sector of {math.degrees(self.angle):g}° between diameters "
            f"{self.inner_diameter * 1e3:g} and {self.diameter * 1e3:g} mm"
        )
        return Contour(
            (sector(self.inner_diameter / 2, self.diameter / 2, first, self.angle),), name
        )


class PolygonFigure(WrittenFigure):
    points: Annotated[list[Place], Field(min_length=3, max_length=MOST_POINTS)]
    corner_radius: Radius | None = None

    def build(self) -> Shape:
        loop = polygon([complex(*point) for point in self.points], self.corner_radius or 0.0)
        return _with_area(Contour((loop,), f"polygon of {len(set(self.points))} corners"))


class DrawingFigure(Figure):
    file: str | None = None
    unit: str | None = None
    gap_tolerance: Depth | None = None
    drawn: Drawn | None = None

    @property
    def tolerance(self) -> float:
        return GAP_TOLERANCE if self.gap_tolerance is None else self.gap_tolerance

    @property
    def sheet(self) -> Drawn:
        if self.drawn is None:
            raise InputError('a drawing needs its file, as in file = "pad.dxf".')
        return self.drawn

    def unnamed_outline(self, taken: set[str]) -> list[str]:
        """The layers of the outline, where the study names none."""
        free = [layer for layer in self.sheet.paths if layer not in taken]
        layers = [x for x in free if role_of(x) == "outline"] or [x for x in free if not role_of(x)]
        if not layers:
            known = ", ".join([*self.sheet.paths, *self.sheet.unread])
            raise InputError(
                f"no layer is named OUTLINE; the drawing has {known}. Name the right one, as in "
                'layers = { outline = "0" } for a pad, or layer = "0" for a recess or an opening.'
            )
        return layers


class Outline(Figure):
    gap_offset: fields.SignedLength = as_written("0 um")

    @abstractmethod
    def outline(self, taken: set[str]) -> Shape:
        """`taken` are the layers that recesses, openings and grooves name."""


class Layers(Section):
    outline: Layer | None = None
    holes: Layer | None = None


class DrawnOutline(DrawingFigure, Outline):
    layers: Layers | None = None

    def outline_layers(self, taken: set[str]) -> list[str]:
        if self.layers and self.layers.outline:
            return [self.layers.outline]
        return self.unnamed_outline(taken | {*self.hole_layers(taken)})

    def hole_layers(self, taken: set[str]) -> list[str]:
        if self.layers and self.layers.holes:
            return [self.layers.holes]
        return [layer for layer in self.sheet.named("holes") if layer not in taken]

    def outline(self, taken: set[str]) -> Contour:
        first, *others = self.sheet.regions(self.outline_layers(taken), self.tolerance, "drawing")
        if others:
            place = complex(others[0].edges[0].at(0.0))
            raise InputError(
                f"a second outline at {describe(place)} crosses the first or lies beside it. Keep "
                "one outline on its layer."
            )
        return _with_area(first)


class Placed(Figure):
    centre: Place = as_written(("0 mm", "0 mm"))
    rotation: Angle = as_written("0 deg")

    def contours(self, pad: Outline) -> list[Contour]:
        turn = cmath.rect(1.0, self.rotation)
        return [own.moved(complex(*self.centre), turn) for own in self._unplaced(pad)]

    @abstractmethod
    def _unplaced(self, pad: Outline) -> list[Contour]: ...


class DrawnPart(DrawingFigure, Placed):
    layer: Layer | None = None

    def _unplaced(self, pad: Outline) -> list[Contour]:
        own: DrawingFigure = self
        if self.file is None and self.layer:
            own = drawing_of(pad)
        layers = [self.layer] if self.layer else self.unnamed_outline(set())
        return own.sheet.regions(layers, own.tolerance, "drawing")


class RecessSection(Placed):
    depth: Depth


class OpeningSection(Placed):
    pressure: Annotated[fields.Pressure, PlainSerializer(asdict)] | None = None


def drawing_of(pad: Outline) -> DrawnOutline:
    if not isinstance(pad, DrawnOutline):
        raise InputError('a layer needs a pad with shape = "drawing". Give a shape instead.')
    return pad


def _with_area(contour: Contour) -> Contour:
    return Contour(contour.loops, f"{contour.name}, {contour.area * 1e6:.6g} mm²")


FIGURES: dict[str, type[Figure]] = {
    "rectangle": RectangleFigure,
    "circle": CircleFigure,
    "annulus": AnnulusFigure,
    "sector": SectorFigure,
    "polygon": PolygonFigure,
}


def _any_shape(use: type[Figure], drawn: type[Figure]) -> BeforeValidator:
    """A table with the keys of `use`, and those of the figure that its `shape` names."""

    @cache
    def sections() -> dict[str, type[Section]]:
        return {
            name: own if issubclass(own, use) else create_model(own.__name__, __base__=(own, use))
            for name, own in (FIGURES | {"drawing": drawn}).items()
        }

    def choose(table: Any) -> Any:
        default = _unstated_shape(table.keys()) if isinstance(table, dict) else "rectangle"
        return fields.chosen_by("shape", sections(), default).func(table)  # type: ignore[call-arg]

    return BeforeValidator(choose)


def _unstated_shape(keys: Set[str]) -> str:
    if keys & {"file", "layer"}:
        return "drawing"
    if "shape" not in keys and not keys & {"length", "width"}:
        for key, shape in TELLING_KEYS.items():
            if key in keys:
                raise InputError(f'{key} is not a key of a rectangle. Add shape = "{shape}".')
    return "rectangle"


PadSection = Annotated[SerializeAsAny[Outline], _any_shape(Outline, DrawnOutline)]
Recesses = list[Annotated[SerializeAsAny[RecessSection], _any_shape(RecessSection, DrawnPart)]]
Openings = list[Annotated[SerializeAsAny[OpeningSection], _any_shape(OpeningSection, DrawnPart)]]
