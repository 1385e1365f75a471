"""The sections of a study file. A key added later must default to None: see `Study.digest`."""

from typing import Annotated, Any, Literal

from pydantic import Field, ValidationInfo, field_validator

from aeropad.errors import InputError
from aeropad.pipeline.study.base import Heading
from aeropad.pipeline.study.fields import AnyCase, Section, as_written
from aeropad.pipeline.study.figures import Openings, PadSection, Recesses
from aeropad.pipeline.study.geometry import FeedSection, FormSection, GrooveSection
from aeropad.pipeline.study.motion import MotionSection, PadGasSection

QUALITIES = ("coarse", "standard", "fine")
MOST_GROOVES = MOST_REGIONS = 50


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
    recesses: Annotated[Recesses, Field(max_length=MOST_REGIONS)] | None = None
    openings: Annotated[Openings, Field(max_length=MOST_REGIONS)] | None = None
    form: FormSection | None = None
    motion: MotionSection | None = None
    gas: PadGasSection = as_written({})
    sweep: SweepSection
    mesh: MeshSection = as_written({})
    identify: IdentifySection = as_written({})
    validation: ValidateSection = Field(default_factory=ValidateSection, alias="validate")

    @field_validator("grooves", "recesses", "openings", mode="before")
    @classmethod
    def _is_repeatable(cls, value: Any, info: ValidationInfo) -> Any:
        if isinstance(value, dict):
            name = info.field_name
            raise InputError(f"is a list, so head each entry [[{name}]], with double brackets.")
        return value
