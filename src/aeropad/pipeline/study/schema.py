"""The sections of a study file. A key added later must default to None: see `Study.digest`."""

from typing import Annotated, Any, Literal

from pydantic import Field

from aeropad import units
from aeropad.physics.gas import Gas
from aeropad.pipeline.study.base import Heading
from aeropad.pipeline.study.fields import (
    AnyCase,
    Section,
    as_written,
    quantity,
)
from aeropad.pipeline.study.geometry import FeedSection, FormSection, GrooveSection, PadSection

QUALITIES = ("coarse", "standard", "fine")
MOST_GROOVES = 50
AIR = Gas()


class GasSection(Section):
    ambient_pressure: Annotated[float, quantity(units.PRESSURE, 100.0, 5e6)] = as_written(
        f"{AIR.ambient_pressure:g} Pa"
    )
    temperature: Annotated[float, quantity(units.TEMPERATURE, 50.0, 2000.0)] = as_written(
        f"{AIR.temperature} K"
    )
    gas_constant: Annotated[float, quantity(units.GAS_CONSTANT, 10.0, 1e4)] = as_written(
        f"{AIR.gas_constant} J/(kg*K)"
    )
    heat_capacity_ratio: Annotated[float, Field(strict=True, gt=1.01, le=1.7)] = (
        AIR.heat_capacity_ratio
    )
    viscosity: Annotated[float, quantity(units.VISCOSITY, 1e-6, 1e-3)] = as_written(
        f"{AIR.viscosity} Pa*s"
    )
    standard_density: Annotated[float, quantity(units.DENSITY, 0.01, 100.0)] = as_written(
        f"{AIR.standard_density} kg/m^3"
    )


class SweepSection(Section):
    """Gauge pressures need the ambient one, so the axes are read once the gas is known."""

    hole_diameter: Any = None
    supply_pressure: Any
    gap: Any


class MeshSection(Section):
    quality: Annotated[Literal["coarse", "standard", "fine"], AnyCase] = "standard"


class IdentifySection(Section):
    ratio: Annotated[Literal["gauge", "absolute"], AnyCase] | None = None
    procedure: Annotated[Literal["default", "published"], AnyCase] = "default"


class ValidateSection(Section):
    seed: Annotated[int, Field(strict=True, ge=0)] = 0


class Document(Heading):
    pad: PadSection
    feed: FeedSection
    grooves: Annotated[list[GrooveSection], Field(max_length=MOST_GROOVES)] = as_written([])
    form: FormSection | None = None
    gas: GasSection = as_written({})
    sweep: SweepSection
    mesh: MeshSection = as_written({})
    identify: IdentifySection = as_written({})
    validation: ValidateSection = Field(default_factory=ValidateSection, alias="validate")
