"""The stored forms of a gas and of a pad's nodes, for every file format that holds them."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, NonNegativeFloat, PositiveFloat

from aeropad.physics.gas import Gas
from aeropad.physics.nodes import Nodes, RimTable, Rows
from aeropad.physics.restrictors import Restrictor


class Part(BaseModel):
    """A part is written as `dataclasses.asdict` of what it builds."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, defer_build=True)


class GasPart(Part):
    ambient_pressure: PositiveFloat
    temperature: PositiveFloat
    gas_constant: PositiveFloat
    heat_capacity_ratio: Annotated[float, Field(gt=1)]
    viscosity: PositiveFloat
    standard_density: PositiveFloat

    def build(self) -> Gas:
        return Gas(**dict(self))


class RestrictorPart(Part):
    kind: Literal["inherent", "orifice"]
    discharge_scale: PositiveFloat
    reynolds_scale: PositiveFloat


class RimsPart(Part):
    diameters: tuple[PositiveFloat, ...]
    gap_rises: Rows
    groove_sections: Rows


class NodesPart(Part):
    restrictor: RestrictorPart | None
    counts: tuple[int, ...]
    gap_rises: tuple[float, ...]
    groove_sections: tuple[float, ...]
    diameter_ratios: tuple[NonNegativeFloat, ...] = ()
    fixed_diameters: tuple[NonNegativeFloat, ...] = ()
    rims: RimsPart | None = None
    held: tuple[PositiveFloat, ...] = ()

    def build(self) -> Nodes:
        restrictor = Restrictor(**dict(self.restrictor)) if self.restrictor else None
        rims = RimTable(**dict(self.rims)) if self.rims else None
        return Nodes(**dict(self) | {"restrictor": restrictor, "rims": rims})
