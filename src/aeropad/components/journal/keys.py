"""The sections of a journal's study."""

import math
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from aeropad import units
from aeropad.errors import InputError
from aeropad.pipeline.study.base import Heading
from aeropad.pipeline.study.fields import (
    Angle,
    AnyCase,
    Factor,
    Length,
    Pressure,
    Section,
    SignedLength,
    as_written,
    chosen_by,
    quantity,
)
from aeropad.pipeline.study.geometry import PocketSection, PorousFeedSection
from aeropad.pipeline.study.motion import PadGasSection
from aeropad.pipeline.study.schema import MeshSection, ValidateSection

OWN_SECTIONS = {"journal": "journal run"}
STIFFNESS_PER_AREA = units.Dimension("stiffness per area", "N/m^3", "5e9 N/m^3")
MODULUS = units.Dimension("modulus", "Pa", "214 GPa")
MOST_HOLES = 96
Friction = Annotated[float, Field(strict=True, ge=0, le=1)]
Modulus = Annotated[float, quantity(MODULUS, 1e8, 2e12)]


class JournalSection(Section):
    diameter: Length
    length: Length
    clearance: Annotated[float, quantity(units.LENGTH, 0.1e-6, 1e-3)]
    supply_pressure: Pressure | None = None
    hole_diameter: Annotated[float, quantity(units.LENGTH, 9.99e-6, 20e-3)] | None = None
    tilt_x: Angle = as_written("0 urad")
    tilt_y: Angle = as_written("0 urad")
    least_film: Length | None = None
    rotor_mass: Annotated[float, quantity(units.MASS, 1e-6, 1e6)] | None = None

    @model_validator(mode="after")
    def _is_a_thin_film(self) -> Self:
        if self.clearance > self.diameter / 100:
            raise InputError(
                "the clearance is over 1 % of the diameter: no thin film. Check both units."
            )
        if not 0.05 <= self.length / self.diameter <= 20:
            raise InputError("the length must be from 0.05 to 20 diameters. Check both units.")
        if math.hypot(self.tilt_x, self.tilt_y) * self.length / 2 >= 0.99 * self.clearance:
            raise InputError("the tilt closes the film at the bearing's ends. Use a smaller one.")
        return self


class HoleRows(Section):
    count: Annotated[int, Field(strict=True, ge=3, le=MOST_HOLES)]
    rows: Annotated[list[SignedLength], Field(min_length=1, max_length=8)] = as_written(["0 mm"])
    first_angle: Angle = as_written("0 deg")

    @property
    def spacing(self) -> float:
        return min((b - a for a, b in pairwise(sorted(self.rows))), default=math.inf)


class RowFeedSection(Section):
    restrictor: Literal["inherent", "orifice"]
    holes: HoleRows
    pocket: PocketSection | None = None
    discharge_scale: Factor = 1.0


class BumpsSection(Section):
    count: Annotated[int, Field(strict=True, ge=4, le=100)]
    strips: Annotated[int, Field(strict=True, ge=1)] = 1
    radius: Length
    half_angle: Annotated[float, quantity(units.ANGLE, 0.05, 1.4)]
    thickness: Length
    youngs_modulus: Modulus
    poisson_ratio: Annotated[float, Field(strict=True, ge=0, lt=0.5)] = 0.29
    sleeve_friction: Friction = 0.1
    top_friction: Friction = 0.1
    ends: Annotated[Literal["blocked", "free"], AnyCase] = "blocked"

    @model_validator(mode="after")
    def _can_be_made(self) -> Self:
        if self.count % self.strips:
            raise InputError(
                f"{self.count} bumps do not make {self.strips} equal strips. Change either."
            )
        if self.thickness > self.radius / 5:
            raise InputError("the foil is too thick for an arch of this radius. Check both units.")
        return self


class TopSection(Section):
    thickness: Length | None = None
    youngs_modulus: Modulus | None = None
    sag: Annotated[Literal["three-node", "five-node", "none"], AnyCase] = "three-node"


class FoilSection(Section):
    stiffness_per_area: Annotated[float, quantity(STIFFNESS_PER_AREA, 1e6, 1e20)] | None = None
    bumps: BumpsSection | None = None
    top: TopSection | None = None
    deflection: Annotated[Literal["mean", "local"], AnyCase] = "mean"
    weld_angle: Angle = as_written("90 deg")
    loss_factor: Annotated[float, Field(strict=True, ge=0, le=2)] = 0.0

    @model_validator(mode="after")
    def _has_one_support(self) -> Self:
        if (self.stiffness_per_area is None) == (self.bumps is None):
            raise InputError("give either stiffness_per_area or a [foil.bumps] section.")
        if self.top and not self.bumps:
            raise InputError(
                "[foil.top] is for the sag between bumps. Add [foil.bumps], or remove it."
            )
        return self


class SpeedsAndLoads(Section):
    speed: Any
    load: Any


FEEDS: dict[str, type[Section]] = {
    "inherent": RowFeedSection,
    "orifice": RowFeedSection,
    "porous": PorousFeedSection,
}


class JournalDocument(Heading):
    journal: JournalSection
    feed: (
        Annotated[RowFeedSection | PorousFeedSection, chosen_by("restrictor", FEEDS, "inherent")]
        | None
    ) = None
    foil: FoilSection | None = None
    gas: PadGasSection = as_written({})
    sweep: SpeedsAndLoads | None = None
    mesh: MeshSection = as_written({})
    validation: ValidateSection = Field(default_factory=ValidateSection, alias="validate")
