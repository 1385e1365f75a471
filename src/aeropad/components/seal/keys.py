"""The [seal] section. The defaults of the laws are Virgadamo's, for virgin PTFE."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from aeropad import units
from aeropad.errors import InputError
from aeropad.pipeline.study.fields import AnyCase, Length, Pressure, Section, as_written, quantity

FORCE_SLOPE = units.Dimension("force per pressure", "N/Pa", "17 N/bar")
MODULUS = units.Dimension("modulus", "Pa", "485 MPa")
Modulus = Annotated[float, quantity(MODULUS, 1e4, 2e12)]
Friction = Annotated[float, Field(strict=True, gt=0, le=3)]
Flag = Annotated[bool, Field(strict=True)]


def _plain(name: str) -> str:
    if not re.fullmatch(r"\w[\w .,%+/()-]{0,39}", name):
        raise InputError("needs up to 40 letters, digits and plain signs, and a letter first.")
    return name


def _numeral(value: Any) -> str:
    text = str(value).strip().upper()
    return {"1": "I", "2": "II"}.get(text, text)


class LawsSection(Section):
    force: Annotated[Literal["linear", "saturating"], AnyCase] = "linear"
    force_slope: Annotated[float, quantity(FORCE_SLOPE, 1e-12, 10.0)] = as_written("17.214 N/bar")
    force_intercept: Annotated[float, quantity(units.FORCE, -1e6, 1e6)] = as_written("8.9896 N")
    force_limit: Annotated[float, quantity(units.FORCE, 1e-3, 1e9)] | None = None
    gap_slope: Annotated[float, Field(strict=True, gt=0, le=1e4)] = 0.8134
    gap_intercept: Annotated[float, quantity(units.LENGTH, 0.0, 1e-3)] = as_written("0.754 um")

    @model_validator(mode="after")
    def _limit_if_saturating(self) -> Self:
        if (self.force == "saturating") != (self.force_limit is not None):
            raise InputError(
                'force = "saturating" and force_limit go together. '
                "`aeropad seal identify --law saturating` fits both from data."
            )
        return self


class FittedSection(Section):
    """What the laws were fitted on."""

    up_to: Pressure = as_written("8 bar gauge")
    bore: Length = as_written("50 mm")
    contact_length: Length = as_written("2.48 mm")
    modulus: Modulus = as_written("485 MPa")
    lip_thickness: Length = as_written("1.2 mm")
    interference: Length = as_written("0.57 mm")
    slip: Flag = False


class MaterialSection(Section):
    name: Annotated[str, AfterValidator(_plain)]
    modulus: Modulus
    friction_coefficient: Friction | None = None


class DesignSection(Section):
    vary: str | list[str] = "lip_thickness"
    leak: Annotated[float, quantity(units.VOLUME_FLOW, 1e-15, 1.0)] | None = None
    pressure: Pressure | None = None
    margin: Annotated[float, Field(strict=True, ge=0.01, le=5)] = 0.2
    materials: Annotated[list[MaterialSection], Field(max_length=50)] = as_written([])


class SealSection(Section):
    bore: Length
    contact_length: Length
    lip_thickness: Length
    interference: Length
    modulus: Modulus
    spring_stiffness: Annotated[float, quantity(units.STIFFNESS, 1.0, 1e12)]
    friction_coefficient: Friction
    variant: Annotated[Literal["I", "II"], BeforeValidator(_numeral)] = "I"
    slip: Flag = False
    pressure: Any = as_written({"from": "0 bar gauge", "to": "8 bar gauge", "step": "0.5 bar"})
    laws: LawsSection = as_written({})
    fitted: FittedSection = as_written({})
    design: DesignSection = as_written({})


OWN_SECTIONS = {"seal": "seal curve"}
